"""The forms of site.yaml and of a river's file. They have every key of the model but its commands."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, get_type_hints

from werkzeug.datastructures import MultiDict

from builder.desk.forms import Field, Form, Tree
from builder.desk.setup.labels import label_of
from builder.desk.setup.towns import full_name, town_named, why_unknown
from builder.model.captions import typed_as
from builder.model.places import Gauge, Municipality
from builder.model.site import Fetch, Heartbeat, Mail, Settings
from builder.sources.yaml_files import shape_keys

# These are on whenever they are in the file. A blank would be dropped, so each is given a key.
SWITCHED_ON: dict[str, Tree] = {
    "fetch": {"feed": Fetch.feed},
    "heartbeat": {"minutes": str(Heartbeat.minutes)},
    "mail": {"security": Mail.security},
}
_BAD_READINGS = "1行に1語ずつ、「臥龍橋 がりょうばし」の形で書いてください。同じ語は1回だけです。"


def is_command(key: str) -> bool:
    """Every account on the machine can reach the desk, so no form shows or sets one."""
    return key.endswith("command")


@dataclass(frozen=True)
class SetupForm(Form):
    """Its further controls are switch (a group that is on or off), town, towns and readings."""

    keys: Sequence[str] = ()  # those of the file's top that this page has

    def _fields(self, shape: type, tree: Tree, prefix: str) -> list[Field]:
        hints = get_type_hints(shape, include_extras=True)
        keys = [key for key in (shape_keys(shape) if prefix else self.keys) if not is_command(key)]
        if shape is Municipality:
            keys.remove("code")  # it follows from the name
        fields = []
        for key in keys:
            own, held = Field(prefix + key, label_of(shape, key), ""), tree.get(key, "")
            if (shape, key) == (Gauge, "municipalities"):
                fields += self._town_fields(own, held or [])
            else:
                fields.append(self._field(shape, own, hints[key], held))
        return fields

    def _field(self, shape: type, own: Field, hint: Any, held: Any) -> Field:
        if own.key == "languages" and (typed := typed_as(hint)):
            others = {tag: name for tag, name in typed.choices.items() if tag != "en"}
            picked = [str(typed.parse(tag)) for tag in held]
            return replace(own, control="picks", options=others, picked=picked)
        if own.key == "readings":
            return replace(own, control="readings", value=_readings_text(held))
        own = super()._field(shape, own, hint, held)
        if shape is Settings and own.key in SWITCHED_ON:
            return replace(own, control="switch", value="true" if held != "" else "false")
        return replace(own, control="town") if (shape, own.key) == (Municipality, "name") else own

    def _row(self, rows: Field, shape: type, index: int, tree: Tree) -> Field:
        without_hint = replace(rows, label=rows.label.partition("（")[0])
        return super()._row(without_hint, shape, index, tree)

    def _town_fields(self, own: Field, held: list[Tree]) -> list[Field]:
        """A table of what is said of each municipality, and the choice of them."""
        rows = [self._row(own, Municipality, index, town) for index, town in enumerate(held)]
        rows = [replace(row, children=row.children[1:]) for row in rows]  # without the name
        return [
            Field(own.name, "市区町村ごとの情報", "grid", children=rows, fixed=True),
            replace(
                own,
                control="towns",
                options={
                    code: full_name(code, town["name"]) for code, town in self._offered.items()
                },
                picked=[town["code"] for town in held if "code" in town],
                value="、".join(town["name"] for town in held if "code" not in town),
            ),
        ]

    @property
    def _offered(self) -> dict[str, Tree]:
        """The municipalities of the river's stations, without any one station's districts."""
        gauges = [*(self.tree.get("stations") or ()), *(self.tree.get("other_stations") or ())]
        named = [town for gauge in gauges for town in gauge.get("municipalities") or ()]
        coded = [town for town in named if "code" in town]
        return {t["code"]: {k: v for k, v in t.items() if k != "districts"} for t in coded}

    def _filled(self, fields: Sequence[Field], tree: Tree, posted: "MultiDict[str, str]") -> Tree:
        usual = [own for own in fields if own.control not in ("switch", "towns")]
        new = super()._filled(usual, tree, posted)
        for own in fields:
            before, after = tree.get(own.key, ""), new.get(own.key, "")
            if own.control == "switch":
                after = self._switched(own, before, posted)
            elif own.control == "towns":
                after = self._chosen(own, after, posted)
            elif own.control == "readings" and isinstance(after, str):
                after = _readings(after) or after
            elif own.control == "town" and after != before:
                town = town_named(after)
                new["code"], after = town.get("code", ""), town["name"]
            if after != new.get(own.key, ""):
                new[own.key] = after
        return new

    def _switched(self, own: Field, before: Any, posted: "MultiDict[str, str]") -> Any:
        """Typing in a group that is off turns it on, so that nothing typed is lost."""
        after = self._filled(own.children, before or {}, posted)
        is_edited = after != (before or {})
        if is_edited and any(after.values()):
            return after
        if own.name not in posted:
            return ""
        return SWITCHED_ON[own.key] if is_edited or before == "" else before

    def _chosen(self, own: Field, held: Any, posted: "MultiDict[str, str]") -> Any:
        ticked = [code for code in posted.getlist(f"{own.name}:") if code in own.options]
        own_towns = {town["code"]: town for town in held if "code" in town}
        towns = {code: town for code, town in own_towns.items() if code in ticked}
        named = map(town_named, re.findall(r"[^\s,、，]+", posted.get(own.name, own.value)))
        known = self._offered | own_towns
        for town in (*(known[code] for code in ticked), *named):
            key = town.get("code", town["name"])
            towns.setdefault(key, known.get(key, town))
        return list(towns.values()) or ""

    def faults(self) -> Iterator[tuple[str, str]]:
        """Faults that the file's own validation would word badly, each with its field's name."""
        for own in every_field(self.fields):
            if own.control == "towns" and own.value:
                yield from ((own.name, why_unknown(name)) for name in own.value.split("、"))
            elif own.control == "readings" and own.value and not _readings(own.value):
                yield own.name, _BAD_READINGS
        for index, town in enumerate(self.tree.get("municipalities") or ()):
            if town.get("name") and not town.get("code"):
                yield f"municipalities.{index}.name", why_unknown(town["name"])


def every_field(fields: Sequence[Field]) -> Iterator[Field]:
    for own in fields:
        yield own
        yield from every_field(own.children)


def in_model_order(shape: Any, tree: Any) -> Any:
    """A form's tree comes back with its keys sorted, and a file should read as the manual does."""
    if isinstance(tree, list):
        return [in_model_order(shape, row) for row in tree]
    if not (isinstance(tree, dict) and (keys := shape_keys(shape))):
        return tree
    return {key: in_model_order(keys.get(key), tree[key]) for key in keys | tree if key in tree}


def _readings_text(held: Any) -> str:
    if isinstance(held, str):
        return held
    return "\n".join(f"{word} {reading}" for word, reading in held.items())


def _readings(text: str) -> dict[str, str] | None:
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    pairs = [re.fullmatch(r"(.+?)[\s:：]+([^\s:：]+)", line) for line in lines]
    found = {pair[1]: pair[2] for pair in pairs if pair}
    return found if len(found) == len(lines) else None

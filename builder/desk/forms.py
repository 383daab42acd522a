"""A form for any shape of the model, over the tree of its YAML file.

What the form does not show, and what nobody has changed, stays in the tree as it was typed.
"""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args, get_origin, get_type_hints

from werkzeug.datastructures import MultiDict

from builder.model.captions import labels, typed_as
from builder.model.fields import Flag, Level, Typed
from builder.model.flood import MainText, Overflow, RainPeriod, Station
from builder.model.notation import Gap, folded, narrow
from builder.model.places import Gauge, Municipality, Office, RainStation
from builder.model.record import RainReading, Record
from builder.problems import InvalidError
from builder.sources.postal import directory
from builder.sources.yaml_files import shape_keys

Tree = dict[str, Any]
# The keys of these shapes that a record's form shows.
_SHOWN: dict[type, tuple[str, ...]] = {
    Station: ("level", "text", "values", "flooding"),
    Municipality: ("code", "name", "districts"),
    Office: ("name", "role", "contact"),
    MainText: ("text",),
    RainPeriod: ("start", "end", "amount", "forecast"),
}
_NEVER = ("area", "draft", "status", "action", "corrects", "issuers")
_IF_GIVEN = (
    "stations",
    "texts",
    "name",
    "headline",
    "form",
)  # in a record; else the river's file supplies them
_FIRST, _LAST = (
    ("public", "level", "event", "headline", "stations"),
    ("serial", "issued", "notice", "attachments"),
)
_FOLDED = ("flood_water", "rain_stations")
_GRIDS = (Gauge, Municipality, Office, RainStation, RainPeriod, RainReading)
_LEVELS = {"0": "解除・レベル2未満", **{str(n): f"レベル{n}" for n in (2, 3, 4, 5)}}


@dataclass
class Field:
    """`control` is text, prose, words, flag, select, picks, group, rows or grid."""

    name: str  # its place in the tree, with dots between the steps
    label: str
    control: str
    value: str = ""
    options: Mapping[str, str] = field(default_factory=dict)
    picked: Sequence[str] = ()
    children: Sequence["Field"] = ()
    fixed: bool = False  # no row can be added or removed

    @property
    def key(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def open(self) -> bool:
        return bool(self.children) and self.key not in _FOLDED

    @property
    def cells(self) -> Iterator["Field"]:
        for child in self.children:
            yield from child.cells if child.children else (child,)


@dataclass(frozen=True)
class Form:
    shape: type
    tree: Tree
    towns: Sequence[Tree] = ()  # the area's municipalities
    sentences: Sequence[str] = ()  # the stage's standard instructions
    hidden: Sequence[str] = ()  # a record's keys that are not for staff to set

    @property
    def fields(self) -> list[Field]:
        return self._fields(self.shape, self.tree, "")

    def _fields(self, shape: type, tree: Tree, prefix: str) -> list[Field]:
        named, hints = labels(shape), get_type_hints(shape, include_extras=True)
        keys = list(_SHOWN.get(shape, named))
        if issubclass(shape, Record):
            asked = (*tree, *shape.NEEDS)
            keys = [k for k in keys if k not in _NEVER and (k in asked or k not in _IF_GIVEN)]
            keys.sort(key=lambda k: (k not in _FIRST) + (k in _LAST) + 2 * (k == "offices"))
            if tree.get("action") in ("cancel", "取消"):
                keys = ["notice", "serial", "issued"]
            keys = [key for key in keys if key not in self.hidden]
        return [
            self._field(shape, Field(prefix + key, named[key], ""), hints[key], tree.get(key, ""))
            for key in keys
        ]

    def _field(self, shape: type, own: Field, hint: Any, held: Any) -> Field:
        inner, typed = shape_keys(shape)[own.key], typed_as(hint)
        items = held if isinstance(held, list) else []
        if own.key == "instructions":
            own.control, own.options = "picks", {str(n): s for n, s in enumerate(self.sentences, 1)}
            own.picked = [item for item in items if isinstance(item, str) and item in own.options]
            own.value = "\n".join(str(item) for item in items if item not in own.picked)
        elif inner and _is_list(hint):
            own.control, own.fixed = (
                "grid" if inner in _GRIDS else "rows",
                inner in (Station, MainText),
            )
            own.children = [self._row(own, inner, n, _keys(item)) for n, item in enumerate(items)]
        elif inner:
            own.control, own.children = "group", self._fields(inner, _keys(held), f"{own.name}.")
        elif _is_list(hint):
            own.control = "words"
            gap = " " if own.key == "values" else "、"
            own.value = gap.join(str(item or Gap.MISSING) for item in items)
        else:
            assert typed
            own.value = held if isinstance(held, str) else ""
            _scalar(own, hint, typed, getattr(shape, own.key, ""))
        return own

    def _row(self, rows: Field, shape: type, index: int, tree: Tree) -> Field:
        name = f"{rows.name}.{index}"
        label = str(tree.get("name") or f"{rows.label}（{index + 1}）")
        return Field(name, label, "group", children=self._fields(shape, tree, f"{name}."))

    def filled(self, posted: "MultiDict[str, str]") -> Tree:
        return self._filled(self.fields, self.tree, posted)

    def _filled(self, fields: Sequence[Field], tree: Tree, posted: "MultiDict[str, str]") -> Tree:
        before, tree = tree, dict(tree)
        for own in fields:
            held = tree.get(own.key, "")
            typed = posted.get(own.name, own.value).replace("\r\n", "\n").strip()
            same = typed == own.value.strip()
            new: Any = typed
            if own.control == "group":
                new = self._filled(own.children, _keys(held), posted)
                same = new == _keys(held)
            elif own.control in ("rows", "grid"):
                rows = zip(own.children, held, strict=False)
                new = [self._filled(row.children, _keys(item), posted) for row, item in rows]
                same = not new
            elif own.control == "flag":
                new = "true" if own.name in posted else "false"
                same = new == own.value
            elif own.control == "words":
                numbers = own.key == "values"
                words = re.split(r"[\s、]+" if numbers else r"\s*[,、，]\s*", typed)
                new = [narrow(word) if numbers else word for word in words if word]
            elif own.control == "picks":
                picked = [pick for pick in posted.getlist(f"{own.name}:") if pick in own.options]
                same = same and sorted(picked) == sorted(own.picked)
                new = [*picked, *filter(str.strip, typed.split("\n"))]
            if not same:
                tree[own.key] = new
        is_town = tuple(own.key for own in fields) == _SHOWN[Municipality]
        return self._with_its_code(before, tree) if is_town else tree

    def _with_its_code(self, before: Tree, town: Tree) -> Tree:
        """A name that is typed over another must not keep that one's code, which decides who is warned."""
        name = town.get("name", "")
        if name == before.get("name", "") or town.get("code", "") != before.get("code", ""):
            return town
        codes = [known["code"] for known in self.towns if folded(known["name"]) == folded(name)]
        codes = codes or directory().named(name)
        return {**town, "code": codes[0] if len(codes) == 1 else "", "reading": ""}

    def rearranged(self, tree: Tree, act: str) -> str:
        """Carries out a button of a list: add:PLACE, remove:PLACE or move:PLACE. Gives the place to show."""
        verb, _, place = act.partition(":")
        if verb == "show":  # the browser puts back a form that it had kept
            return place
        *steps, last = place.split(".")
        holder: Any = tree
        for step in steps:
            if isinstance(holder, dict) and not holder.get(step):
                holder[step] = {}
            holder = holder[int(step) if isinstance(holder, list) else step]
        if verb == "add":
            overflow = shape_keys(self.shape).get(place) is Overflow
            rows = holder[last] = holder.get(last) or []
            rows.append({"municipalities": list(self.towns)} if overflow else {})
            return f"{place}.{len(rows) - 1}"
        row = holder.pop(int(last))
        if verb == "move":
            other = "other_stations" if steps == ["stations"] else "stations"
            tree[other] = [*(tree.get(other) or ()), row]
        return ".".join(steps)


def _scalar(own: Field, hint: Any, typed: Typed, default: object) -> None:
    own.control = "flag" if hint == Flag else "prose" if typed.prose else "text"
    options = _LEVELS if hint == Level | None else typed.choices
    if options or hint == Flag:
        with contextlib.suppress(InvalidError):
            meant = typed.parse(own.value) if own.value else default
            own.value = "" if meant is None else str(meant).lower()
    if options:
        own.control = "select"
        own.options = ({} if default else {"": "（なし）"}) | dict(options)
        own.options = (
            {own.value: own.value} | own.options if own.value not in own.options else own.options
        )


def _is_list(hint: Any) -> bool:
    return get_origin(hint) is tuple or any(get_origin(arg) is tuple for arg in get_args(hint))


def _keys(held: object) -> Tree:
    return held if isinstance(held, dict) else {}


def without_blank_rows(tree: Any) -> Any:
    if isinstance(tree, dict):
        return {key: without_blank_rows(value) for key, value in tree.items()}
    if isinstance(tree, list):
        rows = map(without_blank_rows, tree)
        return [row for row in rows if not isinstance(row, dict) or any(row.values())]
    return tree

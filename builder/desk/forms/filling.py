"""Puts what a form posts into its tree.

What the form does not show, and what nobody has changed, stays in the tree as it was typed.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from werkzeug.datastructures import MultiDict

from builder.desk.forms.field import Field
from builder.desk.forms.form import Form
from builder.desk.forms.towns import town_named, why_unknown
from builder.desk.forms.trees import Tree, keys_in, switched_on
from builder.model.labels import Control
from builder.model.notation import folded, narrow
from builder.problems import quoted

_ALL = ("すべて", "全て", "全部")
_BAD_GLOSSARY = "1行に1語ずつ、「臥龍橋 がりょうばし」の形で書いてください。同じ語は1回だけです。"


def filled(form: Form, posted: "MultiDict[str, str]") -> Tree:
    return _Filling(form, posted).tree(form.fields, form.tree)


class _Filling:
    def __init__(self, form: Form, posted: "MultiDict[str, str]") -> None:
        self._towns, self._posted = form.towns, posted

    def tree(self, fields: Sequence[Field], before: Tree) -> Tree:
        after = dict(before)
        for field in fields:
            held = before.get(field.key, "")
            if (value := self._value(field, held)) == held:
                continue
            after[field.key] = value
            if field.control is Control.TOWN:
                after = self._with_its_code(before, after)
        return after

    def _value(self, field: Field, held: Any) -> Any:
        match field.control:
            case Control.GROUP:
                return self.tree(field.children, keys_in(held)) or held
            case Control.SWITCH:
                return self._switched(field, keys_in(held))
            case Control.ROWS | Control.GRID | Control.FILES:
                return self._rows(field, held) or held
            case Control.TOWNS:
                return self._chosen_towns(field, self._rows(field, held))
            case Control.FLAG:
                state = "true" if field.name in self._posted else "false"
                return held if state == field.value else state
        typed, ticked = self._typed(field), self._ticked(field)
        was_ticked = [pick for pick in field.picked if pick in field.options]
        if typed == field.value.strip() and sorted(ticked) == sorted(was_ticked):
            return held
        return _read(field, typed, ticked)

    def _typed(self, field: Field) -> str:
        return self._posted.get(field.name, field.value).replace("\r\n", "\n").strip()

    def _ticked(self, field: Field) -> list[str]:
        return [pick for pick in self._posted.getlist(f"{field.name}:") if pick in field.options]

    def _rows(self, field: Field, held: Any) -> list[Tree]:
        return [self.tree(row.children, keys_in(held[int(row.key)])) for row in field.children]

    def _switched(self, field: Field, before: Tree) -> Any:
        """Typing in a group that is off turns it on, so that nothing typed is lost."""
        after = self.tree(field.children, before)
        if after != before and any(after.values()):
            return after
        if field.name not in self._posted:
            return ""
        return after if any(after.values()) else switched_on(field.shape)

    def _with_its_code(self, before: Tree, town: Tree) -> Tree:
        """A name that is typed over another must not keep that one's code, which decides who is warned."""
        likely = [known for known in self._towns if folded(known["name"]) == folded(town["name"])]
        found = likely[0] if len(likely) == 1 else town_named(town["name"])
        return town | {"name": found["name"], "code": found.get("code", ""), "reading": ""}

    def _chosen_towns(self, field: Field, rows: list[Tree]) -> Any:
        listed = {town["code"]: town for town in rows}
        known = {town["code"]: town for town in self._towns} | listed
        ticked = self._ticked(field)
        named = map(town_named, re.findall(r"[^\s,、，]+", self._typed(field)))
        towns = {code: town for code, town in listed.items() if code in ticked}
        for town in (*(known[code] for code in ticked), *named):
            key = town.get("code", town["name"])
            towns.setdefault(key, known.get(key, town))
        return list(towns.values()) or ""


def _read(field: Field, typed: str, ticked: list[str]) -> Any:
    """What cannot be read stays as it was typed, and is shown again with its fault."""
    match field.control:
        case Control.NUMBERS:
            return [narrow(word) for word in re.findall(r"[^\s、]+", typed)]
        case Control.WORDS:
            return [word for word in re.split(r"\s*[,、，]\s*", typed) if word]
        case Control.NAMES:
            return _values_named(typed, field.options)
        case Control.PICKS | Control.INSTRUCTIONS:
            return [*ticked, *filter(str.strip, typed.split("\n"))]
        case Control.GLOSSARY:
            return _glossary(typed) or typed
    return typed


def _values_named(typed: str, options: Mapping[str, str]) -> list[str]:
    if folded(typed) in _ALL:
        return []
    known = {folded(word): value for value in options for word in (value, options[value])}
    words = [typed] if folded(typed) in known else re.findall(r"[^\s、,，]+", typed)
    return list(dict.fromkeys(known.get(folded(word), word) for word in words))


def _glossary(text: str) -> dict[str, str] | None:
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    pairs = [re.fullmatch(r"(.+?)[\s:：]+([^\s:：]+)", line) for line in lines]
    found = {pair[1]: pair[2] for pair in pairs if pair}
    return found if len(found) == len(lines) else None


def unread(form: Form) -> Iterator[tuple[Field, str]]:
    """What was typed and could not be read. The file's own checks would word it badly."""
    for field in form.named.values():
        if not field.value:
            continue
        if field.control is Control.TOWNS:
            yield from ((field, why_unknown(name)) for name in field.value.split("、"))
        elif field.control is Control.TOWN and not _row_of(field, form.tree).get("code"):
            yield field, why_unknown(field.value)
        elif field.control is Control.GLOSSARY and not _glossary(field.value):
            yield field, _BAD_GLOSSARY
        elif field.control is Control.NAMES:
            words = field.value.split("、")
            for value in (v for word in words for v in _values_named(word, field.options)):
                if value not in field.options:
                    yield field, f"{quoted(value)} は選択肢にありません。"


def _row_of(field: Field, tree: Any) -> Tree:
    for step in field.name.split(".")[:-1]:
        tree = tree[int(step) if isinstance(tree, list) else step]
    return keys_in(tree)

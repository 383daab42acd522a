"""Lays out a form for any shape of the model, over the tree of its YAML file."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, get_args, get_origin

from builder.desk.forms.field import Field, every_field
from builder.desk.forms.towns import full_name
from builder.desk.forms.trees import Tree, keys_in, rows_in
from builder.model.fields import Typed
from builder.model.labels import Control, Label, Shown, hints, labels, typed_as
from builder.model.notation import Gap, parse_flag, parse_level
from builder.problems import InvalidError
from builder.sources.yaml_files import shape_keys

_LEVELS = {"0": "解除・レベル2未満", **{str(level): f"レベル{level}" for level in (2, 3, 4, 5)}}


@dataclass(frozen=True)
class Form:
    shape: type
    tree: Tree
    keys: Sequence[str]  # those of the file's top that this form has
    # By key: the choices that depend on the site or the record, in place of those of its type.
    choices: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    towns: Sequence[Tree] = ()  # the municipalities that staff are likely to mean

    @cached_property
    def fields(self) -> list[Field]:
        return self._fields(self.shape, self.keys, self.tree, "")

    @cached_property
    def named(self) -> dict[str, Field]:
        return {one.name: one for one in every_field(self.fields)}

    def _fields(self, shape: type, keys: Sequence[str], tree: Tree, prefix: str) -> list[Field]:
        return [self._field(shape, key, prefix + key, tree.get(key, "")) for key in keys]

    def _field(self, shape: type, key: str, name: str, held: Any) -> Field:
        label, typed = labels(shape)[key], typed_as(hints(shape)[key])
        control = label.control or _control_for(shape, key)
        blank = Field(name, label, control, shape=shape_keys(shape)[key])
        if blank.shape:
            return self._with_children(blank, held)
        assert typed
        choices = self.choices.get(key, _choices_of(typed))
        if control in (Control.FLAG, Control.SELECT):
            return _chosen(blank, held, typed, choices, getattr(shape, key, ""))
        return _typed(replace(blank, options=choices), held, typed)

    def _with_children(self, parent: Field, held: Any) -> Field:
        if parent.control in (Control.GROUP, Control.SWITCH):
            children = self._inside(parent, parent.name, keys_in(held))
            return replace(parent, children=children, value="true" if held else "")
        rows = [keys_in(row) for row in rows_in(held)]
        children = [self._row(parent, index, row) for index, row in enumerate(rows)]
        if parent.control is not Control.TOWNS:
            return replace(parent, children=children)
        return replace(
            parent,
            children=[child for child, town in zip(children, rows, strict=True) if "code" in town],
            options={town["code"]: full_name(town["code"], town["name"]) for town in self.towns},
            picked=[town["code"] for town in rows if "code" in town],
            value="、".join(town["name"] for town in rows if "code" not in town),
        )

    def _row(self, parent: Field, index: int, tree: Tree) -> Field:
        name, number = f"{parent.name}.{index}", index + 1
        is_line = parent.control is Control.GRID
        nameless = f"{number}行目" if is_line else f"{parent.label.name}（{number}）"
        label = Label(str(tree.get("name") or nameless))
        return Field(name, label, Control.GROUP, children=self._inside(parent, name, tree))

    def _inside(self, parent: Field, name: str, tree: Tree) -> list[Field]:
        assert parent.shape
        keys = parent.label.keys or shown_keys(parent.shape)
        return self._fields(parent.shape, keys, tree, f"{name}.")


def shown_keys(shape: type) -> list[str]:
    return [key for key, label in labels(shape).items() if label.shown is not Shown.NEVER]


def _control_for(shape: type, key: str) -> Control:
    hint = hints(shape)[key]
    if shape_keys(shape)[key]:
        return Control.ROWS if _is_list(hint) else Control.GROUP
    if _is_list(hint):
        return Control.WORDS
    typed = typed_as(hint)
    assert typed
    if typed.parse is parse_flag:
        return Control.FLAG
    if _choices_of(typed):
        return Control.SELECT
    return Control.PROSE if typed.prose else Control.TEXT


def _is_list(hint: Any) -> bool:
    return get_origin(hint) is tuple or any(get_origin(arg) is tuple for arg in get_args(hint))


def _choices_of(typed: Typed) -> Mapping[str, str]:
    return _LEVELS if typed.parse is parse_level else typed.choices


def _chosen(
    blank: Field, held: Any, typed: Typed, choices: Mapping[str, str], default: object
) -> Field:
    """What is none of the choices is shown as it stands, so that saving does not change it."""
    value = held if isinstance(held, str) else ""
    with contextlib.suppress(InvalidError):
        meant = typed.parse(value) if value else default
        value = "" if meant is None else str(meant).lower()
    options = dict(choices) if default else {"": "（なし）", **choices}
    if value not in options:
        options = {value: value, **options}
    return replace(blank, value=value, options=options)


def _typed(blank: Field, held: Any, typed: Typed) -> Field:
    items = [str(item or Gap.MISSING) for item in rows_in(held)]
    match blank.control:
        case Control.NUMBERS:
            return replace(blank, value=" ".join(items))
        case Control.WORDS | Control.NAMES:
            return replace(blank, value="、".join(blank.options.get(item, item) for item in items))
        case Control.PICKS:
            return replace(blank, picked=[str(typed.parse(item)) for item in items])
        case Control.INSTRUCTIONS:
            picked = [item for item in items if item in blank.options]
            others = [item for item in items if item not in picked]
            return replace(blank, picked=picked, value="\n".join(others))
        case Control.GLOSSARY if isinstance(held, dict):
            lines = (f"{word} {reading}" for word, reading in held.items())
            return replace(blank, value="\n".join(lines))
    return replace(blank, value=held if isinstance(held, str) else "")

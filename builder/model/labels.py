"""What a key is called in Japanese, and how a form asks for it. Each field carries its own.

Labels serve the desk's forms, the comments in a draft, editors' hints and the reference of keys.
"""

from collections.abc import Iterator
from dataclasses import dataclass, is_dataclass
from enum import Enum, IntEnum, StrEnum, auto
from functools import cache
from typing import Any, get_args, get_type_hints

from builder.model.fields import Typed
from builder.problems import KeyPath


class Control(StrEnum):
    # These follow from a field's type, so a label need not name them.
    TEXT = auto()
    PROSE = auto()
    FLAG = auto()
    SELECT = auto()
    WORDS = auto()  # a list, typed with 、 between its items
    GROUP = auto()  # the fields of a shape
    ROWS = auto()  # a list of shapes, each in a box of its own
    # A label names these.
    NUMBERS = auto()  # a list, typed with spaces between its items
    NAMES = auto()  # like WORDS, but each item is the name of a choice
    PICKS = auto()  # a tick for each choice
    INSTRUCTIONS = auto()  # a tick for each standard sentence, and a box for others
    GLOSSARY = auto()  # a word and its reading on each line
    TOWN = auto()  # a municipality's name, which gives its code
    TOWNS = auto()  # municipalities, ticked or named
    SWITCH = auto()  # a group that is on or off
    GRID = auto()  # a list of shapes as a table
    FILES = auto()  # like ROWS, but a row is added by choosing a file


class Shown(Enum):
    ALWAYS = auto()
    FOLDED = auto()  # closed until it is wanted
    IF_GIVEN = auto()  # only if the file has the key, or its kind needs it
    NEVER = auto()


class Part(IntEnum):
    """Where a field stands on a record's form, from the top."""

    OPENING = auto()
    BODY = auto()
    CLOSING = auto()
    CONTACTS = auto()


class SetupPage(StrEnum):
    SITE = auto()
    HOST = auto()
    UNATTENDED = auto()


@dataclass(frozen=True)
class Label:
    """A key without one has no field on any form."""

    name: str
    hint: str = ""
    control: Control | None = None
    shown: Shown = Shown.ALWAYS
    part: Part = Part.BODY
    page: SetupPage = SetupPage.SITE  # for a key of site.yaml
    keys: tuple[str, ...] = ()  # those of the shape inside that the form shows. By default, all
    fixed: bool = False  # no row can be added or removed
    starts_full: bool = False  # in a new row, it lists every municipality of the area
    written: str = ""  # how to write it in a file, where the form's control makes that plain

    def __str__(self) -> str:
        return f"{self.name}（{self.hint}）" if self.hint else self.name


@cache
def hints(shape: type) -> dict[str, Any]:
    return get_type_hints(shape, include_extras=True)


@cache
def labels(shape: type) -> dict[str, Label]:
    """In the order of the shape's fields."""
    return {
        key: mark
        for key, hint in hints(shape).items()
        for mark in getattr(hint, "__metadata__", ())
        if isinstance(mark, Label)
    }


def labels_along(shape: type, key_path: KeyPath) -> Iterator[tuple[str, Label | None]]:
    """Each step of a key path with its label. A step that is no key, such as a row's, has none."""
    inner: type | None = shape
    for step in map(str, key_path):
        if inner and step in hints(inner):
            yield step, labels(inner).get(step)
            inner = _shape_in(hints(inner)[step])
        else:
            yield step, None


def label_at(shape: type, key_path: KeyPath) -> Label | None:
    """The label of the last key in a key path."""
    found = [label for _, label in labels_along(shape, key_path) if label]
    return found[-1] if found else None


def _shape_in(hint: Any) -> type | None:
    if isinstance(hint, type) and is_dataclass(hint):
        return hint
    return next(filter(None, map(_shape_in, get_args(hint))), None)


def typed_as(hint: Any) -> Typed | None:
    """How a key's values are read, wherever in its type that is said."""
    if isinstance(hint, Typed):
        return hint
    return next(filter(None, map(typed_as, get_args(hint))), None)


def captions(shape: type) -> dict[str, str]:
    """The labels for one who writes the file, with what a form shows by its controls."""
    found = {}
    for key, label in labels(shape).items():
        typed = typed_as(hints(shape)[key])
        written = "／".join(typed.choices.values()) if typed and typed.choices else label.written
        found[key] = f"{label}：{written}" if written else str(label)
    return found

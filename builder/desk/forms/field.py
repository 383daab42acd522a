"""One field of a form, as a template shows it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from builder.model.labels import Control, Label, Shown


@dataclass(frozen=True)
class Field:
    name: str  # its key path, with dots between the steps
    label: Label
    control: Control
    value: str = ""
    options: Mapping[str, str] = field(default_factory=dict)  # the word for each value
    picked: Sequence[str] = ()
    children: Sequence["Field"] = ()  # a group's fields, or a list's rows
    shape: type | None = None  # of the group, or of each row

    @property
    def key(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def is_row(self) -> bool:
        return self.key.isdigit()

    @property
    def is_folded(self) -> bool:
        return self.label.shown is Shown.FOLDED

    @property
    def cells(self) -> Iterator["Field"]:
        """A row's fields, with those of any group in it."""
        for child in self.children:
            if child.control is Control.GROUP:
                yield from child.cells
            else:
                yield child


def every_field(fields: Sequence[Field]) -> Iterator[Field]:
    for one in fields:
        yield one
        yield from every_field(one.children)

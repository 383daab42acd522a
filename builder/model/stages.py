"""A warning's stage, and the standard sentences that go with it."""

import re
from collections.abc import Mapping
from typing import Annotated, NamedTuple

from builder.model.fields import Typed, choice
from builder.model.labels import Control, Label
from builder.model.notation import narrow, parse_prose

LIFTED = "lifted"  # the stage that ends a warning, in every kind that has stages
BLANK = re.compile(r"{(\w+)}")


class Stage(NamedTuple):
    name: str
    gravity: int  # on the scale of alert levels; the graver warning is mailed first
    instructions: tuple[str, ...] = ()  # numbered from 1, with blanks such as {station}
    usual: tuple[int, ...] = ()  # the instructions that a draft starts with


def names_of(stages: Mapping[str, Stage]) -> dict[str, str]:
    return {key: stage.name for key, stage in stages.items()}


def one_of(stages: Mapping[str, Stage]) -> Typed:
    return choice(names_of(stages))


def _parse_instruction(typed: str) -> int | str:
    digits = narrow(typed)
    return int(digits) if re.fullmatch(r"[0-9]{1,3}", digits) else parse_prose(typed)


# The number of one of the form's standard sentences, or a sentence of the office's own.
Instruction = Annotated[int | str, Typed(_parse_instruction, prose=True)]
Instructions = Annotated[
    tuple[Instruction, ...],
    Label("指示", "定型文の番号か、自由文", control=Control.INSTRUCTIONS, written="例: [1, 2]"),
]

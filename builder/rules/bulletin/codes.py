"""JMA's codes for rivers and offices, which a typed record's telegram gives where they are known.

They come from the record's edition alone. A code that an earlier bulletin gave could change with
that bulletin, and would rewrite this record's XML without a new version in the register.
"""

from collections.abc import Sequence
from typing import NamedTuple

from builder.model.notation import folded
from builder.model.places import Office, Region, River


class Codes(NamedTuple):
    rivers: Sequence[Region] = ()
    offices: Sequence[Office] = ()

    @classmethod
    def given_by(cls, river: River | None) -> "Codes":
        return cls(river.rivers, river.offices) if river else cls()

    def of_river(self, name: str) -> str:
        return _code(name, self.rivers)

    def of_office(self, name: str) -> str:
        return _code(name, self.offices)


def _code(name: str, named: Sequence[Region | Office]) -> str:
    return next((one.code for one in named if one.code and folded(one.name) == folded(name)), "")

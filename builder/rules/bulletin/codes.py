"""JMA's codes for rivers and offices, which a typed record's telegram gives where they are known.

They are kept beside the record and not in it, so that learning one changes no record in the register.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from builder.model.flood import FloodBulletin
from builder.model.notation import folded
from builder.model.places import Office, Region, River


class Codes(NamedTuple):
    """Pairs of a folded name and its code."""

    rivers: tuple[tuple[str, str], ...] = ()
    offices: tuple[tuple[str, str], ...] = ()

    def with_those_of(self, source: River | FloodBulletin | None) -> "Codes":
        if not source:
            return self
        return Codes(_added(self.rivers, source.rivers), _added(self.offices, source.offices))

    def of_river(self, name: str) -> str:
        return dict(self.rivers).get(folded(name), "")

    def of_office(self, name: str) -> str:
        return dict(self.offices).get(folded(name), "")


def _added(
    known: Iterable[tuple[str, str]], named: Sequence[Region | Office]
) -> tuple[tuple[str, str], ...]:
    given = {folded(thing.name): thing.code for thing in named if thing.code}
    return tuple((dict(known) | given).items())

"""Where a record came from, so that a fault can name its file and line."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from builder.problems import Fault, Place, Problem

T_co = TypeVar("T_co", covariant=True)
# Where fetch puts the telegrams of an area that it does not follow, when they warn the site's towns.
UNFOLLOWED = "bulletins/_unfollowed/"


@dataclass(frozen=True)
class Origin:
    file: str
    lines: dict[Place, int]
    within: Place = ()  # the part of the file that `lines` describes

    @property
    def unfollowed(self) -> bool:
        return self.file.startswith(UNFOLLOWED)

    def line(self, place: Place) -> int:
        while place and place not in self.lines:
            place = place[:-1]
        return self.lines.get(place, 1)

    def at(self, place: Place) -> "Origin":
        """Returns an origin that points only at the line of `place`."""
        return Origin(self.file, {(): self.line(place)}, place)

    def locate(self, fault: Fault) -> Problem:
        return Problem(
            self.file,
            self.line(fault.place),
            fault.text,
            fault.warning,
            fault.urgent,
            (*self.within, *fault.place),
            fault.code,
            fault.form_wording,
        )


@dataclass(frozen=True)
class Sourced(Generic[T_co]):
    value: T_co
    origin: Origin
    telegram: bytes = b""
    ticks: frozenset[str] = frozenset()  # of a typed record: the oddities that staff confirmed

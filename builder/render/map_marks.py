"""Finds room on a panel for digits and names, none over another."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from builder.model.atlas import Bounds
from builder.render.map_projection import Spot
from builder.rules.state import State

FONT, CHIP = 24, 30
_SHARED_WITHIN = 1.5 * CHIP
_DOT = 12  # marks the place that a chip was moved away from


class MapLabel(NamedTuple):
    x: int
    y: int
    text: str
    station: bool = False


class Chip(NamedTuple):
    """A place's level in a square, and perhaps its name beside that."""

    x: int  # the middle of the whole
    y: int
    name: str
    moved_from: Spot | None = None  # a line leads back to here

    @property
    def width(self) -> int:
        return CHIP + (FONT * len(self.name) + 10 if self.name else 0)


class Warned(NamedTuple):
    """A place that needs a digit."""

    spot: Spot
    name: str
    state: State

    def can_share(self, other: "Warned") -> bool:
        return self.state == other.state and math.dist(self.spot, other.spot) < _SHARED_WITHIN


class Room:
    def __init__(self, width: int, height: int) -> None:
        self.whole = Bounds(0, 0, width, height)
        self._taken: list[Bounds] = []

    def take(self, x: int, y: int, wide: int, high: int) -> bool:
        box = Bounds(x - wide / 2, y - high / 2, x + wide / 2, y + high / 2)
        inside = self.whole.holds(box.west, box.south) and self.whole.holds(box.east, box.north)
        if free := inside and not any(box.meets(other) for other in self._taken):
            self._taken.append(box)
        return free

    def label(self, x: int, y: int, text: str, beside: int, within: Bounds) -> MapLabel | None:
        """`beside` is the size of any mark at the point. The label's centre must be in `within`."""
        wide, high = FONT * len(text), FONT + 6
        down, across = (high + beside) // 2 + 1, (wide + beside) // 2 + 2
        steps = [(0, down), (0, -down), (across, 0), (-across, 0)]
        for dx, dy in steps if beside else [(0, 0), (0, 14), (0, -14)]:
            spot = x + dx, y + dy
            if within.holds(*spot) and self.take(*spot, wide, high):
                return MapLabel(*spot, text)
        return None

    def digits(self, warned: Mapping[str, Warned]) -> dict[str, Chip]:
        """Puts each digit on its place if there is room, in the order given.

        A crowded place shares a nearby digit of the same state, or else its digit is moved aside.
        """
        chips = {
            c: Chip(*place.spot, "")
            for c, place in warned.items()
            if self.take(*place.spot, CHIP, CHIP)
        }
        marked = [warned[code] for code in chips]
        crowded = {}
        for code, place in warned.items():
            if not any(place.can_share(other) for other in marked):
                crowded[code] = place
                marked.append(place)
        return chips | self._placed(crowded, warned.values(), named=False)

    def named_digits(self, warned: Mapping[str, Warned]) -> dict[str, Chip]:
        return self._placed(warned, (), named=True)

    def _placed(
        self, places: Mapping[str, Warned], others: Collection[Warned], named: bool
    ) -> dict[str, Chip]:
        """Puts each chip as near to its place as it can, without covering another place's dot."""
        dots = {
            code: Bounds(*place.spot, *place.spot).grown(_DOT / 2) for code, place in places.items()
        }
        self._taken += dots.values()
        chips = {}
        for code, place in places.items():
            chip = Chip(*place.spot, place.name if named else "")
            self._taken.remove(dots[code])
            if not self.take(*place.spot, chip.width, CHIP):
                self._taken.append(dots[code])
                chip = self._moved(chip, place, others)
            chips[code] = chip
        return chips

    def _moved(self, chip: Chip, place: Warned, others: Collection[Warned]) -> Chip:
        """Avoids places with a higher level, where the chip would seem to understate that level."""
        graver = [other.spot for other in others if other.state.last_known > place.state.last_known]
        for spot in _around(place.spot, chip.width):
            understates = any(math.dist(spot, other) < CHIP for other in graver)
            if not understates and self.take(*spot, chip.width, CHIP):
                return Chip(*spot, chip.name, place.spot)
        return chip  # a full panel: an overlap is better than no digit


def _around(spot: Spot, width: int) -> Iterator[Spot]:
    """Yields possible centres for a chip of this width, in widening rings around the spot."""
    for distance in range(CHIP // 2 + _DOT, 400, 14):
        for step in range(24):
            angle = math.tau * step / 24
            across = (distance + (width - CHIP) / 2) * math.cos(angle)
            yield spot[0] + round(across), spot[1] + round(distance * math.sin(angle))

"""The boundaries that maps are drawn from, and where a station stands among them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from builder.model.notation import narrow

UNITS_A_DEGREE = 10_000
Coordinates = tuple[int, int]  # longitude and latitude, in those units
Polyline = Sequence[int]  # x and y alternately


class Bounds(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @property
    def longer_side(self) -> float:
        return max(self.east - self.west, self.north - self.south)

    def holds(self, x: float, y: float) -> bool:
        return self.west <= x <= self.east and self.south <= y <= self.north

    def grown(self, by: float) -> "Bounds":
        return Bounds(self.west - by, self.south - by, self.east + by, self.north + by)

    def meets(self, other: "Bounds") -> bool:
        across = self.west <= other.east and other.west <= self.east
        return across and self.south <= other.north and other.south <= self.north

    @classmethod
    def around(cls, boxes: Sequence["Bounds"]) -> "Bounds":
        wests, souths, easts, norths = zip(*boxes, strict=True)
        return cls(min(wests), min(souths), max(easts), max(norths))


class Outline(NamedTuple):
    name: str
    centre: Coordinates  # inside its largest part
    core: Bounds  # that part and those near it, without remote islands
    extent: Bounds
    rings: Sequence[Polyline]


class Atlas(NamedTuple):
    credit: str  # for the boundaries
    towns: dict[str, Outline]
    prefectures: dict[str, Outline]  # only for a site that is mapped by prefecture first
    rivers: dict[str, Sequence[Polyline]]  # by area code
    cities: dict[str, str]  # the city of each ward that has no outline
    river_credit: str = ""
    publisher: str | None = None  # credit detected in the imported files; None in an older atlas

    @property
    def full_credit(self) -> str:
        return "、".join(dict.fromkeys(filter(None, (self.credit, self.river_credit))))


_ANGLE = r"(\d{2,3}(?:\.\d+)?)(?:[°度](?:(\d\d?(?:\.\d+)?)['′’分](?:(\d\d?(?:\.\d+)?))?)?)?"


def parse_position(text: str) -> Coordinates | None:
    """Reads 北緯34°09′47″ 東経132°10′44″ or 34.163, 132.179. Any other text gives None."""
    angles = [
        float(degrees) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
        for degrees, minutes, seconds in re.findall(
            _ANGLE, narrow(re.sub(r"(?<=\d)\s+(?=\d)", ",", text))
        )
    ]
    if len(angles) != 2 or not (20 < min(angles) < 46 and 122 < max(angles) < 154):
        return None
    return round(max(angles) * UNITS_A_DEGREE), round(min(angles) * UNITS_A_DEGREE)

"""A municipality's rivers and stations as they stand all year. No level or passing doubt is in them."""

from enum import StrEnum
from typing import NamedTuple

from builder.model.places import Municipality
from builder.model.thresholds import Mark
from builder.rules.present.towns import Cause, TownStatus
from builder.rules.state import Doubt
from builder.rules.timeline.station_list import StationFacts, StationList


class Coverage(StrEnum):
    """Whether the site has a river's bulletins for a municipality."""

    CARRIED = "carried"
    NOT_CARRIED = "not_carried"
    FORMER = "former"  # the river no longer covers it


class CoveringStation(NamedTuple):
    name: str
    rivers: tuple[str, ...]
    marks: dict[str, Mark]
    districts: list[tuple[str, str]]  # under the municipality, its city or a ward


class RiverAllYear(NamedTuple):
    name: str
    coverage: Coverage
    places: dict[str, str]  # the municipality's name by its code, and its city's or wards'
    station_list: StationList  # the whole river's

    @property
    def identity(self) -> object:
        """Changes with anything in it."""
        return self.name, self.coverage.value, self.places, self.station_list.digest

    @property
    def stations(self) -> list[CoveringStation]:
        """A station that covers no known municipality speaks for the whole area."""
        if self.coverage is Coverage.FORMER:
            return []
        return [
            CoveringStation(station.name, station.rivers, station.marks, self._districts(station))
            for station in self.station_list.stations
            if not station.districts or not station.districts.keys().isdisjoint(self.places)
        ]

    def _districts(self, station: StationFacts) -> list[tuple[str, str]]:
        listed = ((name, station.districts.get(code, "")) for code, name in self.places.items())
        return [(name, districts) for name, districts in listed if districts]


def rivers_all_year(status: TownStatus) -> tuple[RiverAllYear, ...]:
    """In order of code, which no bulletin changes."""
    by_area: dict[str, list[Cause]] = {}
    for cause in status.with_relatives:
        by_area.setdefault(cause.area.code, []).append(cause)
    return tuple(_river(status.town, by_area[code]) for code in sorted(by_area))


def _river(town: Municipality, causes: list[Cause]) -> RiverAllYear:
    area = causes[0].area
    relatives = sorted(
        (cause.through.code, cause.through.name) for cause in causes if cause.through
    )
    places = {town.code: town.name} | dict(relatives)
    return RiverAllYear(area.name, _coverage(causes), places, area.station_list)


def _coverage(causes: list[Cause]) -> Coverage:
    present = [cause for cause in causes if not cause.former]
    if not present:
        return Coverage.FORMER
    if any(Doubt.NOT_CARRIED in cause.state.doubts for cause in present):
        return Coverage.NOT_CARRIED
    return Coverage.CARRIED

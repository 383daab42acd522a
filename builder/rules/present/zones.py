"""The districts of a municipality that each station's flood zone, and each overflow, names."""

from collections.abc import Sequence
from typing import NamedTuple

from builder.model.places import Municipality
from builder.rules.present.town_rivers import OverflowSite, TownRiver
from builder.rules.timeline.summary import StationNow

_UNKNOWN_RANK = 1  # above "below 2", and below any level


class StationZone(NamedTuple):
    river: TownRiver
    station: StationNow
    lists: list[tuple[Municipality, str]]  # under the municipality, or under its city or ward

    @property
    def rank(self) -> int:
        """Higher is worse. A station whose level is unknown may be at its river's."""
        if self.station.level is None:
            return self.river.cause.state.last_known or _UNKNOWN_RANK
        return self.station.level or (_UNKNOWN_RANK if self.river.state.doubts else 0)


class Zones(NamedTuple):
    overflows: list[tuple[TownRiver, OverflowSite]]
    stations: list[StationZone]

    @property
    def name_a_district(self) -> bool:
        """Without any list, there is nothing to look a district up in."""
        by_overflow = any(site.districts for _, site in self.overflows)
        return by_overflow or any(zone.lists for zone in self.stations)


def town_zones(rivers: Sequence[TownRiver]) -> Zones:
    overflows = [(river, site) for river in rivers for site in river.threatening_sites]
    stations = [_zone(river, station) for river in rivers for station in river.stations]
    return Zones(overflows, stations)


def _zone(river: TownRiver, station: StationNow) -> StationZone:
    listed = [place for place in river.places if station.districts.get(place.code)]
    return StationZone(river, station, [(place, station.districts[place.code]) for place in listed])

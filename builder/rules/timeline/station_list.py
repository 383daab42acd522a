"""What is true of an area's stations all year: their thresholds, and the districts that they cover."""

from collections.abc import Sequence
from typing import NamedTuple

from builder.model.places import Gauge
from builder.model.thresholds import Mark
from builder.register.area import Register
from builder.rules.bulletin import coverage
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.revisions import carried_over
from builder.system.cache import digest


class StationFacts(NamedTuple):
    name: str
    rivers: tuple[str, ...]
    marks: dict[str, Mark]  # by the threshold's key
    districts: dict[str, str]  # by the code of each municipality that it covers


class StationList(NamedTuple):
    stations: tuple[StationFacts, ...] = ()
    readings: dict[str, str] = {}  # noqa: RUF012 (never changed)
    digest: str = ""  # of both, so that a build need not read them to see that they stand


def station_list(register: Register, current: Sequence[Issue]) -> StationList:
    """The river's file, with what the `current` records add to it. It holds no level or reading."""
    river = register.river
    told: Sequence[Gauge] = ()
    for issue in current:  # oldest first, so the newest wins
        stations = [column.station for column in issue.table.columns] if issue.table else []
        today = carried_over(stations, issue.edition, register.today, register)
        told = coverage.known_stations(today, told)
    # One that only has a 水防警報 warns no municipality.
    others = [gauge for gauge in river.other_stations if gauge.municipalities] if river else []
    described = [*river.stations, *others] if river else []
    gauges = [*coverage.known_stations(described, told)]
    # Those that only records name are sorted, since each record may give them in another order.
    gauges[len(described) :] = sorted(gauges[len(described) :], key=lambda g: (g.code, g.name))
    listed = tuple(map(_listed, gauges))
    readings = {gauge.name: gauge.reading for gauge in gauges if gauge.reading}
    if river and river.readings:
        readings |= river.readings
    return StationList(listed, readings, digest(listed, readings))


def _listed(gauge: Gauge) -> StationFacts:
    towns = sorted(gauge.municipalities, key=lambda town: town.code)
    return StationFacts(
        gauge.name,
        gauge.rivers,
        {mark.key: mark for mark in gauge.marks if mark.band},
        {town.code: "、".join(town.districts) for town in towns if town.has_code},
    )

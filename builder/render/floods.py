"""One flood over time: its bulletins, each municipality's levels and each station's readings."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from builder.model.flood import Station
from builder.model.notation import Gap
from builder.model.places import Municipality
from builder.rules.bulletin import coverage
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.summary import Entry, entry

Point = tuple[datetime, Decimal | Gap]


class Hydrograph(NamedTuple):
    station: Station
    readings: tuple[Point, ...]
    forecasts: tuple[Point, ...]


class Flood(NamedTuple):
    path: str
    entries: tuple[Entry, ...]  # oldest first
    towns: tuple[Municipality, ...]
    hydrographs: tuple[Hydrograph, ...]

    @property
    def peak(self) -> int | None:
        return max((e.level for e in self.entries if e.level is not None), default=None)


def flood_path(area: str, flood: str) -> str:
    return f"rivers/{area}/{flood}/"


def floods(issues: Sequence[Issue]) -> list[Flood]:
    """Oldest first."""
    groups: dict[str, list[Issue]] = {}
    for issue in issues:
        if issue.flood and issue.state != "corrected":
            groups.setdefault(issue.flood, []).append(issue)
    return [_flood(group) for group in groups.values()]


def _flood(issues: list[Issue]) -> Flood:
    tables = [issue.table for issue in issues if issue.table]
    sound = [
        i.table for i in issues if i.table and i.state != "withdrawn" and not i.record.withdrawn
    ]
    towns = coverage.united(*((row.municipality for row in table.rows) for table in tables))
    graphs = []
    for column in sound[-1].columns if sound else ():
        found = (coverage.find(column.station, [c.station for c in t.columns]) for t in sound)
        readings = {s.times[0]: s.values[0] for s in found if s and s.values}
        latest = column.station if sound[-1] is tables[-1] else None
        forecasts = tuple(zip(latest.times[1:], latest.values[1:], strict=False)) if latest else ()
        if any(isinstance(value, Decimal) for value in readings.values()):
            graphs.append(Hydrograph(column.station, tuple(sorted(readings.items())), forecasts))
    return Flood(
        flood_path(issues[0].record.area, issues[0].flood),
        tuple(map(entry, issues)),
        tuple(town for town in towns if town.has_code),
        tuple(graphs),
    )

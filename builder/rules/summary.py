"""What the site-wide pages need to know of an area, so that they never read its archive."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from builder.model.fighting import FightingWarning
from builder.model.places import Gauge, Municipality, River
from builder.model.surge import SurgeWarning
from builder.rules import coverage
from builder.rules.board import StageChange
from builder.rules.gauge import GaugeNow, gauge_now
from builder.rules.history import Issue

RECENT = 20  # records with a level, and as many without, that an area lends to lists and feeds


class Entry(NamedTuple):
    """A record as lists and feeds name it."""

    path: str
    area: str
    kind: str
    title: str
    number: str
    summary: str
    markup: str
    issuers: tuple[str, ...]
    issued: datetime
    updated: datetime
    action: str
    state: str
    has_level: bool
    level: int | None
    levels: dict[str, int | None]  # by municipality code
    draft: bool

    @property
    def revision(self) -> str:
        return f"{self.path}@{self.updated:%Y%m%d%H%M%S}{self.action[0]}"


class StationNow(NamedTuple):
    name: str
    rivers: tuple[str, ...]
    level: int | None
    districts: dict[str, str]  # by municipality code, for each that the station covers
    gauge: GaugeNow | None
    lifted: bool  # the reading is the all-clear's, and may be long past


class AreaSummary(NamedTuple):
    code: str
    name: str
    readings: dict[str, str]
    unreadable: bool
    alerts: tuple[Entry, ...]  # the latest of each series that states a level
    warnings: tuple[Entry, ...]  # 水防警報 in force
    recent: tuple[Entry, ...]  # newest first
    drills: tuple[Entry, ...]
    towns: tuple[Municipality, ...]
    stations: tuple[StationNow, ...]
    offices: tuple[str, ...]
    gauges: tuple[str, ...]
    stages: tuple[StageChange, ...]


def entry(issue: Issue) -> Entry:
    record, table = issue.record, issue.table
    rows = [row for row in table.rows if row.municipality.has_code] if table else []
    return Entry(
        issue.path,
        record.area,
        record.TYPE,
        record.title,
        record.number,
        record.summary,
        record.markup,
        record.issuers,
        record.issued,
        record.updated,
        record.action,
        issue.state,
        table is not None,
        table.level if table else None,
        {row.municipality.code: row.level for row in rows},
        record.draft,
    )


def unverified(issues: Sequence[Issue]) -> list[Issue]:
    """With a record unread, no earlier one may pass for the latest."""
    return [i._replace(state="unverified") if i.state == "current" else i for i in issues]


def area_readings(river: River | None, issues: Sequence[Issue]) -> dict[str, str]:
    """Readings that the metadata and the records give. A word read two ways gets none."""
    gauges: list[Gauge] = [*river.stations, *river.other_stations] if river else []
    gauges += [c.station for issue in issues if issue.table for c in issue.table.columns]
    named = [
        *gauges,
        *(town for gauge in gauges for town in gauge.municipalities),
        *(office for issue in issues for office in issue.record.offices),
        *((river, *river.offices, *river.rain_stations) if river else ()),
    ]
    readings: dict[str, str] = {}
    for name, reading in {(thing.name, thing.reading) for thing in named if thing.reading}:  # type: ignore[attr-defined]
        readings[name] = "" if name in readings else reading
    return dict(sorted(readings.items())) | ((river and river.readings) or {})


def summarise(
    code: str, river: River | None, issues: Sequence[Issue], unreadable: bool
) -> AreaSummary:
    live = [i for i in issues if not i.record.drill and i.state != "corrected"]
    latest = [i for i in live if i.state in ("current", "unverified")]
    alerts = [i for i in latest if i.table]
    levelled, others = [i for i in live if i.table], [i for i in live if not i.table]
    shown = {id(i) for i in (*levelled[-RECENT:], *others[-RECENT:], *alerts)}
    metadata = river.stations if river else ()
    towns = coverage.united(
        *(gauge.municipalities for gauge in metadata),
        *((row.municipality for row in i.table.rows) for i in levelled if i.table),
    )
    return AreaSummary(
        code=code,
        name=river.name if river else issues[-1].record.area_name,
        readings=area_readings(river, latest),
        unreadable=unreadable,
        alerts=tuple(map(entry, alerts)),
        warnings=tuple(
            entry(i)
            for i in latest
            if isinstance(i.record, FightingWarning | SurgeWarning)
            and (i.record.in_force or i.record.withdrawn)
            and not unreadable
        ),
        recent=tuple(entry(i) for i in reversed(live) if id(i) in shown),
        drills=tuple(map(entry, [i for i in reversed(issues) if i.record.drill][:RECENT])),
        towns=tuple(replace(town, districts=()) for town in towns if town.has_code),
        stations=_stations_now(metadata, alerts, levelled, unreadable),
        offices=tuple(o.name for o in river.offices if o.role == "river") if river else (),
        gauges=tuple(gauge.name for gauge in metadata),
        stages=tuple(
            StageChange.of(i.record)
            for i in issues
            if isinstance(i.record, FightingWarning) and i.state != "corrected"
        ),
    )


def _stations_now(
    metadata: Sequence[Gauge], alerts: Sequence[Issue], levelled: Sequence[Issue], unreadable: bool
) -> tuple[StationNow, ...]:
    def now(gauge: Gauge, level: int | None, reading: GaugeNow | None, lifted: bool) -> StationNow:
        districts = {town.code: "、".join(town.districts) for town in gauge.municipalities}
        if unreadable:
            level, reading = None, None
        return StationNow(gauge.name, gauge.rivers, level, districts, reading, lifted)

    stations: list[StationNow] = []
    shown: list[Gauge] = []
    for issue in alerts:
        assert issue.table
        same = [i for i in levelled if issue.flood and i.flood == issue.flood and i is not issue]
        before = [c.station for c in same[-1].table.columns] if same and same[-1].table else []
        for column in issue.table.columns:
            station = column.station
            reading = gauge_now(station, coverage.find(station, before)) if station.values else None
            stations.append(now(station, column.level, reading, issue.table.level == 0))
            shown.append(station)
    stations += [
        now(gauge, 0, None, False) for gauge in metadata if not coverage.find(gauge, shown)
    ]
    return tuple(stations)

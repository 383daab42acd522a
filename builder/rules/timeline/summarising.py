"""Works out an area's summary: above all, what its standing records claim for each municipality."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from datetime import datetime

from builder.model.flood import FloodBulletin, Station
from builder.model.kinds import KINDS
from builder.model.notation import station_key
from builder.model.origin import Sourced
from builder.model.places import Gauge, River
from builder.model.record import Record, TextFormat
from builder.register.area import Register
from builder.rules.bulletin import coverage, crests
from builder.rules.bulletin.gauge import GaugeNow, gauge_now
from builder.rules.state import Doubt
from builder.rules.timeline.covered_towns import covered_towns, former_towns, mentions
from builder.rules.timeline.issue import Issue, RecordState, SeriesKey
from builder.rules.timeline.lifted import LiftedFloods
from builder.rules.timeline.revisions import towns_of
from builder.rules.timeline.series import Series
from builder.rules.timeline.stages import StageChange
from builder.rules.timeline.standing import Standing
from builder.rules.timeline.station_list import station_list
from builder.rules.timeline.summary import (
    RECENT,
    AreaSummary,
    Claim,
    StationNow,
    area_readings,
    entry,
)

# The warnings that state no level, which the site lists apart as 水防警報.
_WARNINGS = {kind.TYPE for kind in KINDS.values() if kind.CAN_BE_LIFTED and not kind.STATES_LEVEL}


def summarise(
    register: Register,
    issues: Sequence[Issue],
    series: Mapping[SeriesKey, Series],
    standing: Sequence[Standing],
    sources: Mapping[str, Sourced[Record]],
    lifted: LiftedFloods,
) -> AreaSummary:
    river = register.river
    real = [i for i in issues if not i.record.drill and i.state != RecordState.CORRECTED]
    current = [issue for issue in real if issue.state == RecordState.CURRENT]
    levelled = [issue for issue in real if issue.table]
    recent = _recent(real)
    unfollowed = {path for path, source in sources.items() if source.origin.unfollowed}
    gauges = river.stations if river else ()
    standing = [stands for stands in standing if stands.key.levelled]
    retired = _is_retired(register, real) and not any(map(_may_warn, standing))
    named = sorted((*lifted.mentions, *mentions(levelled, sources)), key=lambda m: m.placed)
    towns = {} if retired else covered_towns(register, named, standing)
    followed = {town.code for m in named if not m.unfollowed for town in m.towns}
    of_unfollowed = {town.code for m in named if m.unfollowed for town in m.towns}
    followed |= {town.code for town in towns_of(gauges)}
    newest_first = (sources[issue.path] for issue in reversed(real) if not issue.record.withdrawn)
    return AreaSummary(
        code=river.code if river else issues[-1].record.area,
        name=river.name if river else issues[-1].record.area_name,
        towns=tuple(towns.values()),
        claims=tuple(_claims(standing, [*towns], river)),
        described=river is not None,
        readings=area_readings(register, current),
        warnings=tuple(entry(issue) for issue in current if _is_open_warning(issue.record)),
        warnings_unread=any(
            one_series.unread
            for key, one_series in series.items()
            if key.kind in _WARNINGS and not key.drill
        ),
        recent=tuple(map(entry, recent)),
        complete_since=_complete_since(levelled, {issue.path for issue in recent}),
        drills=tuple(map(entry, [i for i in reversed(issues) if i.record.drill][:RECENT])),
        stations=_stations_now(river, standing, levelled),
        offices=tuple(o.name for o in river.offices if o.role == "river") if river else (),
        gauges=() if retired else tuple(gauge.name for gauge in gauges),
        floods=tuple(s.issue.flood for s in standing if s.issue and s.issue.flood),
        stages=() if retired else tuple(_stage_changes(register, issues)),
        followed=bool(river or sources.keys() - unfollowed or followed),
        unfollowed_towns=frozenset((towns.keys() & of_unfollowed) - followed),
        unfollowed_in_force=any(
            i.path in unfollowed and i.table and i.table.level != 0 for i in current
        ),
        name_in_telegrams=next(
            (s.value.area_name for s in newest_first if s.telegram), lifted.name_in_telegrams
        ),
        former_names=river.former_names if river else (),
        former_towns=tuple(former_towns(register, named, towns).values()),
        retired=retired,
        station_list=station_list(register, current),
    )


def as_high_as_rivals(
    summary: AreaSummary, rivals: Mapping[str, Sized], register: Register
) -> AreaSummary:
    """Two offices may each have edited one record. Until one file goes, whom either warned is warned."""

    def raised(claim: Claim) -> Claim:
        if not (claim.entry and claim.entry.path in rivals):
            return claim
        path = claim.entry.path
        newest = {line.digest: line for line in reversed(register.versions(path, private=False))}
        disputed = [*newest.values()][: len(rivals[path]) + 1]
        levels = {
            town: max(level, *(line.levels.get(town, 0) for line in disputed), 0)
            for town, level in claim.levels.items()
        }
        return claim._replace(levels=levels)

    return summary._replace(claims=tuple(map(raised, summary.claims)))


def _is_retired(register: Register, real: Sequence[Issue]) -> bool:
    """A river whose file is deleted is retired, unless its bulletins come as telegrams."""
    if register.river:
        return register.river.retired
    had_a_file = bool(real) and register.river_of(real[-1].edition) is not None
    return had_a_file and real[-1].record.markup != TextFormat.PLAIN


def _may_warn(stands: Standing) -> bool:
    table = stands.issue and stands.issue.table
    return bool(stands.doubts or (table and table.level))


def _stage_changes(register: Register, issues: Iterable[Issue]) -> Iterator[StageChange]:
    """Without those of stations that have been removed, which later 発令状況 do not list."""
    today = register.river.gauges if register.river else ()
    for issue in issues:
        if issue.state != RecordState.CORRECTED and (change := StageChange.of(issue, register)):
            then = register.river_of(issue.edition)
            was_listed = then and any(g.is_among([issue.record.series]) for g in then.gauges)
            is_listed = any(gauge.is_among([change.station]) for gauge in today)
            if is_listed or not was_listed:
                yield change


def _is_open_warning(record: Record) -> bool:
    return record.TYPE in _WARNINGS and not record.lifts


def _recent(issues: Sequence[Issue]) -> list[Issue]:
    """Newest first. One that still sets a level is kept, however old."""
    levelled = [issue for issue in issues if issue.table]
    others = [issue for issue in issues if not issue.table]
    standing = [issue for issue in levelled if issue.state == RecordState.CURRENT]
    kept = {issue.path for issue in (*levelled[-RECENT:], *others[-RECENT:], *standing)}
    return [issue for issue in reversed(issues) if issue.path in kept]


def _complete_since(levelled: Sequence[Issue], kept: set[str]) -> datetime | None:
    """When the last warning that is not among the recent records came to an end."""
    since, in_force = None, set[SeriesKey]()
    for issue in levelled:
        key = issue.key
        if key in in_force:
            since = issue.placed
        if issue.path not in kept and issue.table and issue.table.level != 0:
            in_force.add(key)
        else:
            in_force.discard(key)
    return levelled[-1].placed if in_force else since


def _claims(
    standing: Sequence[Standing], towns: Sequence[str], river: River | None
) -> Iterator[Claim]:
    gauges = river.gauges if river else ()
    claims = [(stands.key.kind, _claim(stands, towns, gauges)) for stands in standing]
    of_arrivals = {code for kind, c in claims if kind != FloodBulletin.TYPE for code in c.levels}
    for kind, claim in claims:
        if kind == FloodBulletin.TYPE:
            # No station is known for a municipality that only an earlier flood's overflow named.
            unlisted = {code: claim.level for code in towns if code not in of_arrivals}
            claim = claim._replace(levels=unlisted | claim.levels)
        yield claim
    if river and not (river.carried or river.retired):
        yield Claim(None, 0, dict.fromkeys(towns, 0), (Doubt.NOT_CARRIED,))


def _claim(stands: Standing, towns: Sequence[str], gauges: Sequence[Gauge]) -> Claim:
    issue, names = stands.issue, stands.stations
    if not (issue and issue.table):
        named = [gauge for gauge in gauges if gauge.is_among(names or ())]
        codes = [town.code for gauge in named for town in gauge.municipalities] or towns
        level = stands.unread_level
        return Claim(None, level, dict.fromkeys(codes, level), stands.doubts)
    listed, level = entry(issue), issue.table.level or 0
    if names is None:
        return Claim(listed, level, {c: n or 0 for c, n in listed.levels.items()}, stands.doubts)
    stated = [
        (level if column.level is None else column.level, column.station.municipalities)
        for column in issue.table.columns
        if column.station.is_among(names)
    ]
    levels: dict[str, int] = {}
    for station_level, covered in stated:
        for code in [town.code for town in covered if town.has_code] or towns:
            levels[code] = max(station_level, levels.get(code, 0))
    return Claim(listed, max(station_level for station_level, _ in stated), levels, stands.doubts)


def _stations_now(
    river: River | None, standing: Sequence[Standing], issues: Sequence[Issue]
) -> tuple[StationNow, ...]:
    gauges = river.stations if river else ()
    stations: dict[tuple[str, str], StationNow] = {}
    shown: dict[str, Gauge] = {}
    announced = max((stands.unread_level for stands in standing), default=0)
    for stands in standing:
        if not ((issue := stands.issue) and issue.table):
            continue
        before = _stations_before(issue, issues)
        for column in issue.table.columns:
            station, name = column.station, station_key(column.station.name)
            if stands.stations is not None and not station.is_among(stands.stations):
                continue
            # Of two records that may each be the newest, the higher is shown.
            other = stations.get((stands.key.kind, name))
            if other and (other.level or 0) >= (column.level or 0):
                continue
            reading = gauge_now(station, coverage.find(station, before)) if station.values else None
            lifted = issue.table.level == 0
            withdrawal_has_lapsed = issue.record.withdrawn and not stands.doubts
            level = 0 if withdrawal_has_lapsed else column.level
            stations[stands.key.kind, name] = _station_now(station, river, level, reading, lifted)
            shown[name] = station
    silent = [gauge for gauge in gauges if not coverage.find(gauge, [*shown.values()])]
    calm = (_station_now(gauge, river, level=0, reading=None, lifted=False) for gauge in silent)
    known = (*stations.values(), *calm)
    # Any station may be the one at the level that an unread telegram has announced.
    return tuple(s._replace(level=None) if (s.level or 0) < announced else s for s in known)


def _stations_before(issue: Issue, issues: Sequence[Issue]) -> list[Station]:
    """Returns the stations as the previous bulletin of the same flood reported them."""
    same_flood = (other for other in reversed(issues) if issue.flood and other.flood == issue.flood)
    table = next((other.table for other in same_flood if other.placed < issue.placed), None)
    return [column.station for column in table.columns] if table else []


def _station_now(
    gauge: Gauge, river: River | None, level: int | None, reading: GaugeNow | None, lifted: bool
) -> StationNow:
    districts = {town.code: "、".join(town.districts) for town in gauge.municipalities}
    crest = crests.highest(crests.crests_of(gauge, river))
    return StationNow(
        gauge.name, gauge.rivers, level, districts, reading, lifted, gauge.position, crest
    )

"""Step two, an area's records: its floods, which record is newest, and what the newest say."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from builder.model.arrival import Arrival
from builder.model.flood import FloodBulletin
from builder.model.origin import Origin, Sourced
from builder.model.places import Gauge
from builder.model.record import Action, Record
from builder.model.unread import Unread
from builder.problems import Fault, Problem, error
from builder.register import identity
from builder.register.area import Register
from builder.register.identity import Distinct
from builder.register.lines import RegisterLine
from builder.rules.bulletin import completion, coverage
from builder.rules.timeline.attachments import with_attachments
from builder.rules.timeline.completing import forecasts_among
from builder.rules.timeline.issue import LEVELLED, Issue, SeriesKey
from builder.rules.timeline.lifted import FORECASTS, LiftedFloods
from builder.rules.timeline.series import Series, series
from builder.rules.timeline.stages import OfficeLog, OfficeLogs, StageChange, board_rows
from builder.rules.timeline.standing import Standing, as_of_today, standing
from builder.rules.timeline.station_names import names_an_operator, with_known_names
from builder.rules.timeline.summarising import as_high_as_rivals, summarise
from builder.rules.timeline.summary import AreaSummary
from builder.rules.timeline.versions import AttachmentDigest, with_versions


class Timeline(NamedTuple):
    issues: list[Issue]  # oldest first
    series: dict[SeriesKey, Series]
    standing: list[Standing]
    summary: AreaSummary | None  # all that the next step reads; None if nothing names the area
    sources: dict[str, Sourced[Record]]  # by path
    # First issues that a 訂正 or 取消 at the same path has replaced.
    originals: dict[str, Sourced[Record]]
    rivals: dict[str, list[Sourced[Record]]]  # files at the same path that say something else
    attached_in: dict[str, list[tuple[Origin, int]]]  # where each attachment is written
    problems: list[Problem]
    register: Register
    new_lines: list[RegisterLine]  # for the versions that the register lacks

    @property
    def unread(self) -> set[str]:
        """The files that could hold the area's newest level, and cannot be read."""
        return {
            file
            for key, one_series in self.series.items()
            if key.levelled
            for file in one_series.unread
        }


class Timelines(NamedTuple):
    """The site is made as if the private records did not exist, so nothing of them can reach it."""

    whole: Timeline  # as the office knows the area
    public: Timeline
    private_issues: list[Issue]  # those that are private, or have a private file of attachments


class AreaRecords(NamedTuple):
    """All that an area's timeline is made from."""

    records: Sequence[Sourced[Record]]
    unread: Sequence[Sourced[Unread]]
    register: Register  # with the river
    attached: AttachmentDigest
    sample: bool
    logs: OfficeLogs
    private_logs: OfficeLogs  # with the private 水防警報 too
    lifted: LiftedFloods = LiftedFloods()  # in place of their records, which are left out


def timelines(area: AreaRecords, now: datetime) -> Timelines:
    private = [sourced.value for sourced in area.records if not sourced.value.public]
    logs = area.private_logs if private else area.logs
    whole, register = _timeline(area, logs, now), area.register
    refused = whole.sources.keys() - {issue.path for issue in whole.issues}
    fitting = {path: _edition_to_try(whole.sources[path].value, register) for path in refused}
    if any(edition != register.edition_of(path) for path, edition in fitting.items()):
        register.rebind(fitting)
        whole = _timeline(area, logs, now)
    if not private:
        return Timelines(whole, whole, [])
    published = [sourced for sourced in area.records if sourced.value.public]
    supplemented = {identity.record_path(r) for r in private if r.ADDS_TO_BULLETIN}
    return Timelines(
        whole,
        _timeline(area._replace(records=published), area.logs, now),
        [
            issue._replace(history=None) if issue.record.public else issue
            for issue in whole.issues
            if not issue.record.public or issue.path in supplemented
        ],
    )


def _edition_to_try(refused: Record, register: Register) -> str:
    """A record may have been edited to name a station that only today's edition has.

    A drill is bound to none, and takes the last that had its stations, so that it stops no build.
    """
    if not (refused.drill and register.river):
        return register.today
    stations = getattr(refused, "stations", ()) or [Gauge(name=refused.series)]
    for name, edition in reversed(register.editions.items()):
        gauges = edition.river.gauges if edition.river else ()
        if all(coverage.find(station, gauges) for station in stations):
            return name
    return register.today


def _timeline(area: AreaRecords, logs: OfficeLogs, now: datetime) -> Timeline:
    register = area.register
    records, unread = with_known_names(area.records, area.unread, register)
    found = identity.distinct(s for s in records if not s.value.ADDS_TO_BULLETIN)
    named = dict(_with_issuers(found, register))
    refused = list(_refused(found, named))
    left_out = [Sourced(Unread.of(s.value), s.origin) for s, _ in refused if not s.value.draft]
    every_series = _series(named, [*unread, *left_out], register, area.lifted, now)
    stands = standing(every_series, now, area.sample)
    current = {one.issue.path: one.issue for one in stands if one.issue}
    issues = [
        current.get(i.path, i) for one_series in every_series.values() for i in one_series.issues
    ]
    issues.sort(key=lambda issue: issue.placed)
    sources = {path: kept.sourced for path, kept in found.items()}
    supplements = [sourced for sourced in records if sourced.value.ADDS_TO_BULLETIN]
    issues, attached_in, unattached = with_attachments(issues, sources, supplements)
    issues = [_with_board(issue, register, logs) for issue in issues]
    issues, new_lines = with_versions(issues, sources, register, area.attached, now, area.sample)
    by_path = {issue.path: issue for issue in issues}
    stands = [s._replace(issue=by_path[s.issue.path]) if s.issue else s for s in stands]
    stands = [as_of_today(one, register) for one in stands]
    rivals = {path: kept.disputed_by for path, kept in found.items() if kept.disputed_by}
    summary = None
    if register.river or issues:
        summary = summarise(register, issues, every_series, stands, sources, area.lifted)
        summary = as_high_as_rivals(summary, rivals, register)
    return Timeline(
        issues=issues,
        series=every_series,
        standing=stands,
        summary=summary,
        sources=sources,
        originals={
            path: kept.original
            for path, kept in found.items()
            if kept.original and kept.sourced.value.action != Action.ISSUE
        },
        rivals=rivals,
        attached_in=attached_in,
        problems=[
            *(sourced.origin.locate(fault) for sourced, fault in refused),
            *(problem for one_series in every_series.values() for problem in one_series.problems),
            *unattached,
        ],
        register=register,
        new_lines=new_lines,
    )


def stand_alone(area: AreaRecords) -> bool:
    """Whether each record's names are its own or its edition's, and never another record's."""

    def has_its_issuer(record: Record) -> bool:
        edition = area.register.edition_of(identity.record_path(record))
        return bool(area.register.river_of(edition) or (record.area_name and record.offices))

    records = (s.value for s in area.records if not s.value.ADDS_TO_BULLETIN)
    has_operators = names_an_operator(area.records, area.unread, area.register)
    return not has_operators and all(map(has_its_issuer, records))


def _with_board(issue: Issue, register: Register, logs: OfficeLogs) -> Issue:
    if not (change := StageChange.of(issue, register)):
        return issue
    log = logs.get(change.office, OfficeLog((), ()))
    return issue._replace(
        board=board_rows(change, log, register.board(issue.path, private=not issue.record.public))
    )


def _with_issuers(found: dict[str, Distinct], register: Register) -> Iterator[tuple[str, Distinct]]:
    """Each record with its area's name and issuers. One whose area nothing names is left out."""
    earlier: dict[bool, Record] = {}
    for path, kept in sorted(found.items(), key=lambda pair: pair[1].sourced.value.issued):
        record = kept.sourced.value
        before = earlier.get(record.drill) or earlier.get(False)
        record = completion.with_issuer(
            record, register.editions[register.edition_of(path)], before
        )
        if not record.area_name and (record.withdrawn or kept.sourced.telegram):
            record = replace(record, area_name=record.area)
        if record.area_name:
            earlier[record.drill] = record
            yield path, kept._replace(sourced=replace(kept.sourced, value=record))


def _refused(
    found: dict[str, Distinct], named: dict[str, Distinct]
) -> Iterator[tuple[Sourced[Record], Fault]]:
    for path, kept in found.items():
        yield from ((other, identity.dispute(kept.sourced)) for other in kept.disputed_by)
        if path not in named:
            yield kept.sourced, _no_such_area(kept.sourced.value.area)


def _no_such_area(code: str) -> Fault:
    return error(
        ("area",),
        f"No file in rivers/ has the code {code}.\nCorrect the code, add the river, or give area_name.",
        f"コード {code} の河川が rivers にありません。\nコードを直すか、河川を足すか、area_name を書いてください。",
        f"コード {code} の区域がありません。\n「設定」で区域を足してください。",
    )


def _series(
    records: dict[str, Distinct],
    unread: Iterable[Sourced[Unread]],
    register: Register,
    lifted: LiftedFloods,
    now: datetime,
) -> dict[SeriesKey, Series]:
    grouped: dict[SeriesKey, dict[str, Distinct]] = {}
    for path, kept in records.items():
        key = SeriesKey.of(kept.sourced.value, register.edition_of(path), register)
        grouped.setdefault(key, {})[path] = kept
    lost: dict[SeriesKey, list[Sourced[Unread]]] = {}
    for sourced in unread:
        for key in _possible_series(sourced.value, grouped, register):
            lost.setdefault(key, []).append(sourced)
    found: dict[SeriesKey, Series] = {}
    forecasts = [*lifted.forecasts]
    # Flood bulletins go first, since the other kinds learn the area's stations from them.
    for key in sorted({*grouped, *lost}, key=lambda key: (key.kind != FloodBulletin.TYPE, key)):
        before = lifted if key == FORECASTS else LiftedFloods()
        of_series = grouped.get(key, {}), lost.get(key, ())
        found[key] = series(
            key, *of_series, register, forecasts, now, before.versions, before.earlier
        )
        forecasts += forecasts_among(found[key].issues)
    return found


def _possible_series(
    lost: Unread, known: Iterable[SeriesKey], register: Register
) -> set[SeriesKey]:
    if lost.kind or lost.station:
        kind = lost.kind or Arrival.TYPE
        return {SeriesKey.named(lost.drill, kind, lost.station, register.today, register)}
    flood = SeriesKey(lost.drill, FloodBulletin.TYPE, "")
    return {flood, *(key for key in known if key.kind in LEVELLED and key.drill == lost.drill)}

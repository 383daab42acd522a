"""The last look at a draft: its time and serial, what has come since, and what must be confirmed."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.checks import order, records, ticked, typed
from builder.drafting import concerns, revising
from builder.drafting.concerns import Concern
from builder.drafting.drills import drills_under_way
from builder.drafting.merging import Difference
from builder.drafting.requests import Act, Area
from builder.drafting.trial import Trial, as_issued, trial
from builder.drafting.waiting import Draft
from builder.model.occasion import Question
from builder.model.plain import plain
from builder.model.record import Record
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.problems import Fault, Problem, ProblemCode, errors_in
from builder.rules.bulletin.overflow import overflows
from builder.rules.timeline.issue import Issue, RecordState
from builder.rules.timeline.summary import Entry
from builder.sources.files import read_file

_STALE = timedelta(hours=2)  # an hourly reading may be well over an hour old
_DAY = timedelta(days=1)


class Review(NamedTuple):
    data: bytes  # the file, as it would be issued now
    trial: Trial
    record: Record | None  # None where it cannot be issued
    problems: list[Problem]  # those that need confirming are urgent
    arrivals: list[Entry]
    offers: list[Difference]
    concerns: list[Concern]

    @property
    def errors(self) -> list[Problem]:
        """Why it cannot be issued. An unreadable draft has only warnings, so they count as errors."""
        return errors_in(self.problems) or [replace(p, warning=False) for p in self.problems]

    @property
    def log_detail(self) -> str:
        assert self.record
        name = f"{self.record.title} {self.record.number}"
        if not self.record.public:
            name += "（非公開）"
        return name + "".join(f"\n確認：{c.text.ja.splitlines()[0]}" for c in self.concerns)


def review(reader: ContentReader, content: Content, draft: Draft, now: datetime) -> Review:
    area = Area.as_far_as_read(content, draft.area)
    data = as_issued(draft.name, draft.data, _identity(area, draft, now) if area else {})
    found, sourced = trial(reader, content, draft.name, data), read_file(draft.name, data).sourced
    arrivals = _arrivals(area, draft) if area else []
    offers = revising.offers(area, draft, now) if area else []
    if errors_in(found.problems) or not sourced:
        return Review(data, found, None, found.problems, arrivals, offers, [])
    record = found.issue.record if found.issue else sourced.value
    after = Area.as_far_as_read(found.content, record.area)
    faults = [] if draft.telegram else [*_unprinted(record), *_stale_reading(record, draft)]
    if found.issue and after:
        faults += _oddities(after, found.issue, content, now)
    found_here = {fault.text: sourced.origin.locate(fault) for fault in faults}
    problems = [*found_here.values(), *(p for p in found.problems if p.text not in found_here)]
    is_past = _is_past(area, after, found)
    to_confirm = [
        *_during_drill(record, content, now),
        *([concerns.WITHDRAWAL] if record.withdrawn else []),
        *_lowering(area, after, record, found),
        *_out_of_turn(area, draft, record, is_past, arrivals),
        *(_unlike_the_proposal(offers) if draft.takes_the_clock else ()),
        *(_overflows_left_out(area, record, arrivals) if draft.takes_the_clock else ()),
        *(_withdrawn_overflows(area, record, arrivals) if draft.takes_the_clock else ()),
        *(Concern(problem.text, problem=problem) for problem in problems if problem.urgent),
    ]
    if found.issue and after and not draft.telegram:  # it is issued only once all are ticked
        written = after.timeline.sources[found.issue.path]
        data = ticked.remembering(data, written, (c.problem for c in to_confirm if c.problem))
    return Review(data, found, record, problems, arrivals, offers, to_confirm)


def _identity(area: Area, draft: Draft, now: datetime) -> dict[str, str]:
    """The clock's time and the next serial. A withdrawal keeps the serial that it withdraws."""
    if not draft.takes_the_clock:
        return {}
    serial, issued = area.next_identity(revising.blank_request(draft, now))
    next_serial = {} if draft.basis.act is Act.WITHDRAW else {"serial": str(serial)}
    return next_serial | {"issued": plain(issued)}


def _arrivals(area: Area, draft: Draft) -> list[Entry]:
    if draft.telegram:
        return []
    if draft.basis.known is not None:
        return area.arrived_since(draft.basis.known, draft.drill)
    entries = area.entries(draft.drill)
    return [entry for entry in entries if draft.issued and entry.updated >= draft.issued]


def _unprinted(record: Record) -> Iterator[Fault]:
    if not record.withdrawn:
        yield from record.unprinted()


def _stale_reading(record: Record, draft: Draft) -> Iterator[Fault]:
    observed = getattr(record, "observed", None)
    if not (observed and draft.basis.act.has_readings) or record.issued - observed <= _STALE:
        return
    meant = observed + _DAY
    is_a_day_behind = abs(record.issued - meant) <= _STALE
    yield concerns.stale_reading(observed, meant if is_a_day_behind else None)


def _oddities(area: Area, issue: Issue, content: Content, now: datetime) -> Iterator[Fault]:
    """The warnings that staff must confirm. Unlike a build, this treats a drill like a real record."""
    if issue.state != RecordState.CURRENT:
        return
    written = area.timeline.sources[issue.path].value
    series = area.timeline.series[issue.key]
    faults = [*records.in_any(issue, written, content.site.settings.sample)]
    faults += order.against_the_clock(issue, now)
    for standing in series.standing:
        if standing.path == issue.path:
            faults += typed.likely_slips(standing, series)
    for fault in faults:
        is_ten_times_off = fault.code is ProblemCode.TEN_TIMES_OFF
        if fault.urgent or is_ten_times_off:
            yield fault._replace(urgent=True)


def _during_drill(record: Record, content: Content, now: datetime) -> Iterator[Concern]:
    if not record.drill and (names := "、".join(drills_under_way(content, now))):
        yield concerns.during_a_drill(names)


def _lowering(
    before: Area | None, after: Area | None, record: Record, found: Trial
) -> Iterator[Concern]:
    """Checks the area and stations too, since another river may keep a municipality's level up."""
    levels = [
        (c.name, c.before.last_known, c.after.last_known) for c in found.changes if not c.drops_out
    ]
    if before and after:
        was, will_be = before.station_levels(record.drill), after.station_levels(record.drill)
        stations = [(name, level, will_be.get(name, 0)) for name, level in was.items()]
        whole = before.summary.name, before.level(record.drill), after.level(record.drill)
        levels = [whole, *stations, *levels]
    below_two = "不明" if record.withdrawn else "2未満"  # a withdrawal is not an all-clear
    fallen = [f"{name} {old}→{new or below_two}" for name, old, new in levels if new < old]
    fallen += [f"{c.name} {c.before.last_known}→対象外" for c in found.changes if c.drops_out]
    if listed := "、".join(fallen):
        yield concerns.lowering(listed)


def _is_past(before: Area | None, after: Area | None, found: Trial) -> bool:
    """Whether it leaves all that is in force as it is. Withdrawing an earlier record may not."""
    if not found.issue or found.issue.state == RecordState.CURRENT:
        return False
    if not (before and after):
        return True
    is_same_in_force = before.in_force(found.issue.key) == after.in_force(found.issue.key)
    return is_same_in_force and not any(change.lowers for change in found.changes)


def _out_of_turn(
    area: Area | None, draft: Draft, record: Record, is_past: bool, arrivals: list[Entry]
) -> Iterator[Concern]:
    series = area.series_of(record) if area else None
    arrived = {entry.path for entry in arrivals}
    is_overtaken = series and any(issue.path in arrived for issue in series.issues)
    is_first_bulletin = Question.FORECASTS in record.ASKS and record.serial == 1
    if is_past:
        yield concerns.PAST_RECORD
    elif draft.basis.act is Act.CORRECT and is_overtaken:
        yield concerns.CORRECTION_OVERTAKEN
    elif draft.takes_the_clock and is_first_bulletin and record.lifts:
        yield concerns.NOTHING_TO_LIFT


def _unlike_the_proposal(offers: list[Difference]) -> Iterator[Concern]:
    """A higher level than is suggested is questioned only if it is left over, and nobody chose it."""
    levels = [o for o in offers if o.path[-1] == "level" and str(o.new).isdigit()]
    if higher := [str(o.new) for o in levels if str(o.new) > str(o.ours)]:
        yield concerns.below_the_proposal(max(higher))
    if lower := [int(o.new) for o in levels if str(o.new) < str(o.ours) and not o.edited]:
        yield concerns.above_the_proposal(max(lower))


def _overflows_left_out(
    area: Area | None, record: Record, arrivals: list[Entry]
) -> Iterator[Concern]:
    """No level need fall when a draft replaces a bulletin that told of another overflow."""
    series = area.series_of(record) if area else None
    arrived = {entry.path for entry in arrivals}
    unseen = [issue.record for issue in series.standing if issue.path in arrived] if series else []
    kept = {overflow.site for overflow in overflows(record)}
    sites = [o.site for other in unseen for o in overflows(other) if o.site not in kept]
    if listed := "、".join(sites):
        yield concerns.overflows_left_out(listed)


def _withdrawn_overflows(
    area: Area | None, record: Record, arrivals: list[Entry]
) -> Iterator[Concern]:
    """A draft carries on the overflows of the bulletin before, which may be withdrawn since."""
    if not (area and (series := area.series_of(record))):
        return
    withdrawals = {entry.placed for entry in arrivals if entry.withdrawn}
    withdrawn = [
        issue.record
        for issue in series.issues
        if issue.state == RecordState.WITHDRAWN and issue.placed in withdrawals
    ]
    standing = [issue.record for issue in series.standing if not issue.record.withdrawn]
    gone = _sites(withdrawn) - _sites(standing)
    if listed := "、".join(o.site for o in overflows(record) if o.site in gone):
        yield concerns.overflows_withdrawn(listed)


def _sites(bulletins: list[Record]) -> set[str]:
    return {overflow.site for bulletin in bulletins for overflow in overflows(bulletin)}

"""The last look at a draft: its time and serial, what has come since, and what must be confirmed."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.checks import order, records, typed
from builder.drafting import revising
from builder.drafting.merging import Difference
from builder.drafting.requests import Act, Area, drills_under_way
from builder.drafting.trial import Trial, as_issued, trial
from builder.drafting.waiting import Draft
from builder.model.occasion import Question
from builder.model.plain import plain
from builder.model.record import Record
from builder.model.times import day_time, month_time
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.problems import Fault, Problem, alarm, errors_in
from builder.problems.language import Text
from builder.rules.bulletin.overflow import overflows
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.summary import Entry
from builder.sources.files import read_file

_STALE = timedelta(hours=2)  # an hourly reading may be well over an hour old
_DAY = timedelta(days=1)
_AS_IT_IS = Text("I have checked it, and it is right", "確かめた。このままでよい")


class Concern(NamedTuple):
    """Something that staff must confirm, with its own tick box, before the draft is issued."""

    text: Text
    tick: Text = _AS_IT_IS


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
        name = f"{self.record.title} {self.record.number}" + "（非公開）" * (not self.record.public)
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
    own = {fault.text: sourced.origin.locate(fault) for fault in faults}
    problems = [*own.values(), *(p for p in found.problems if p.text not in own)]
    concerns = [
        *_during_drill(record, content, now),
        *_lowering(area, after, record, found),
        *_out_of_turn(area, draft, record, found.issue, arrivals),
        *_below_the_proposal(draft, offers),
        *(_overflows_left_out(area, record, arrivals) if draft.takes_the_clock else ()),
        *(Concern(problem.text) for problem in problems if problem.urgent),
    ]
    return Review(data, found, record, problems, arrivals, offers, concerns)


def _identity(area: Area, draft: Draft, now: datetime) -> dict[str, str]:
    """The clock's time and the next serial. A withdrawal keeps the serial that it withdraws."""
    if not draft.takes_the_clock:
        return {}
    serial, issued = area.next_identity(revising.blank_request(draft, now))
    own = {} if draft.basis.act is Act.WITHDRAW else {"serial": str(serial)}
    return own | {"issued": plain(issued)}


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
    en, ja = "Check the date and time.", "日付と時刻を確かめてください。"
    if abs(record.issued - (next_day := observed + _DAY)) <= _STALE:
        en = f"The date has changed. Is it {next_day:%Y-%m-%d %H:%M}?"
        ja = f"日付が変わっています。{day_time(next_day)}の誤りではありませんか。"
    yield alarm(
        ("observed",),
        f"The reading was taken at {observed:%Y-%m-%d %H:%M}, over two hours before the time of issue.\n{en}",
        f"観測日時が{month_time(observed)}で、発表の2時間より前です。\n{ja}",
    )


def _oddities(area: Area, issue: Issue, content: Content, now: datetime) -> Iterator[Fault]:
    """The warnings that staff must confirm. Unlike a build, this treats a drill like a real record."""
    if issue.state != "current":
        return
    written = area.timeline.sources[issue.path].value
    series = area.timeline.series[issue.key]
    faults = [*records.in_any(issue, written, content.site.settings.sample)]
    faults += order.against_the_clock(issue, now)
    for own in series.standing:
        faults += typed.likely_slips(own, series) if own.path == issue.path else ()
    for fault in faults:
        is_ten_times_off = fault.place[-1:] in (("values",), ("water_level",))
        if fault.urgent or is_ten_times_off:
            yield fault._replace(urgent=True)


def _during_drill(record: Record, content: Content, now: datetime) -> Iterator[Concern]:
    if not record.drill and (names := "、".join(drills_under_way(content, now))):
        yield Concern(
            Text(f"A drill is under way on {names}.", f"{names} で訓練中です。"),
            Text("This is real, and not a drill", "訓練ではなく、本物の発表です"),
        )


def _lowering(
    before: Area | None, after: Area | None, record: Record, found: Trial
) -> Iterator[Concern]:
    """Checks the area and stations too, since another river may keep a municipality's level up."""
    if record.withdrawn:
        yield Concern(
            Text("A withdrawal is not an all-clear.", "取消は、解除ではありません。"),
            Text("Withdraw the record", "発表を取り消してよい"),
        )
        return
    levels = [
        (c.name, c.before.last_known, c.after.last_known) for c in found.changes if not c.drops_out
    ]
    if before and after:
        was, will_be = before.station_levels(record.drill), after.station_levels(record.drill)
        stations = [(name, level, will_be.get(name, 0)) for name, level in was.items()]
        whole = before.summary.name, before.level(record.drill), after.level(record.drill)
        levels = [whole, *stations, *levels]
    fallen = [f"{name} {old}→{new or '2未満'}" for name, old, new in levels if new < old]
    fallen += [f"{c.name} {c.before.last_known}→対象外" for c in found.changes if c.drops_out]
    if listed := "、".join(fallen):
        yield Concern(
            Text(
                f"The level falls: {listed.replace('2未満', 'below 2').replace('対象外', 'not covered')}",
                f"レベルが下がります：{listed}",
            ),
            Text("Lower the level", "レベルを下げてよい"),
        )


def _out_of_turn(
    area: Area | None, draft: Draft, record: Record, issue: Issue | None, arrivals: list[Entry]
) -> Iterator[Concern]:
    series = area.series_of(record) if area else None
    arrived = {entry.path for entry in arrivals}
    is_overtaken = series and any(own.path in arrived for own in series.issues)
    is_first_bulletin = Question.FORECASTS in record.ASKS and record.serial == 1
    if issue and issue.state != "current":
        yield Concern(
            Text(
                "A newer record stays in force. This one changes no level.",
                "これより新しい発表があります。いまのレベルは変わりません。",
            ),
            Text("Add it as a past record", "過去の発表として載せる"),
        )
    elif draft.basis.act is Act.CORRECT and is_overtaken:
        yield Concern(
            Text(
                "This correction is a copy of an earlier record. Issuing it would replace a newer record that has arrived since.",
                "この訂正は前の発表の写しです。発表すると、その後に届いた発表に取って代わります。",
            )
        )
    elif draft.takes_the_clock and is_first_bulletin and record.lifts:
        yield Concern(
            Text(
                "This is an all-clear, but no bulletin is in force.",
                "解除の発表ですが、発表中の洪水予報はありません。",
            )
        )


def _below_the_proposal(draft: Draft, offers: list[Difference]) -> Iterator[Concern]:
    levels = [(str(o.new), str(o.own)) for o in offers if o.path[-1] == "level"]
    higher = [new for new, own in levels if new.isdigit() and new > own]
    if higher and draft.takes_the_clock:
        yield Concern(
            Text(
                f"The criteria now suggest level {max(higher)}, which is higher than this draft's.",
                f"いまの水位と発表からの案はレベル{max(higher)}で、この文案より高くなっています。",
            )
        )


def _overflows_left_out(
    area: Area | None, record: Record, arrivals: list[Entry]
) -> Iterator[Concern]:
    """No level need fall when a draft replaces a bulletin that told of another overflow."""
    series = area.series_of(record) if area else None
    arrived = {entry.path for entry in arrivals}
    unseen = [own.record for own in series.standing if own.path in arrived] if series else []
    kept = {overflow.site for overflow in overflows(record)}
    sites = [o.site for other in unseen for o in overflows(other) if o.site not in kept]
    if listed := "、".join(sites):
        yield Concern(
            Text(
                f"A bulletin that has arrived since tells of an overflow that this one leaves out: {listed}",
                f"後から届いた発表の氾濫発生箇所が、この文案にありません：{listed}",
            )
        )

"""The view of each of an area's own pages."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from builder.model.published import ListedRecord
from builder.model.record import Record
from builder.problems import InvalidError, Problem
from builder.register.identity import changed_at
from builder.render.floods import Flood, floods, reported
from builder.render.history import PastItem, past_floods
from builder.render.views import FloodView, RecordView, RiverView, View
from builder.rules.report.periods import Period, by_flood, notices_by_flood, over_by, periods
from builder.rules.timeline import Timeline
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.stages import board
from builder.rules.timeline.summary import AreaSummary, area_readings, entry
from builder.sources.attachments import AttachableFile, read_attachment


class EarlierRecords(NamedTuple):
    """What other pages and files list of floods whose own views are not made again."""

    floods: tuple[Flood, ...] = ()  # oldest first
    records: tuple[tuple[datetime, ListedRecord], ...] = ()  # each with the time that places it
    periods: tuple[Period, ...] = ()
    history: tuple[PastItem, ...] = ()

    def extended(self, issues: Sequence[Issue], sample: bool) -> "EarlierRecords":
        later = floods(issues)
        records = (*self.records, *((issue.placed, listed_record(issue)) for issue in issues))
        return EarlierRecords(
            floods=(*self.floods, *later),
            records=tuple(sorted(records, key=lambda pair: pair[0])),
            periods=(*self.periods, *periods(issues)),
            history=(*self.history, *past_floods(later, issues, sample)),
        )


def area_views(
    summary: AreaSummary,
    published_register: bytes,
    listed: EarlierRecords,
    timeline: Timeline,
    root: Path,
    attachable: Mapping[str, AttachableFile],
    sample: bool,
) -> tuple[dict[str, View], list[Problem]]:
    """Returns the views by folder, and any problems with attachments. `listed` has every flood."""
    records, problems = record_views(timeline.issues, timeline, root, attachable)
    views: dict[str, View] = {**records}
    bulletins = by_flood(timeline.issues)
    during = notices_by_flood(listed.periods, timeline.issues)
    for flood in listed.floods:
        if issues := bulletins.get(flood.stamp):
            end, river = over_by(flood.stamp, listed.periods), timeline.register.river
            whole, report = reported(flood, issues, during.get(flood.stamp, ()), river, end, sample)
            readings = records[flood.entries[-1].path].readings
            views[flood.path] = FloodView(whole, report, summary.name, readings)
    others = [entry(issue) for issue in reversed(timeline.issues) if not issue.flood]
    drills = tuple(e for e in others if e.path.startswith("drills/"))
    notices = tuple(e for e in others if not e.path.startswith("drills/"))
    river_view = RiverView(
        area=summary,
        river=timeline.register.river,
        floods=listed.floods[::-1],
        notices=notices,
        drills=drills,
        records=tuple(record for _, record in reversed(listed.records)),
        register=published_register,
    )
    return views | {f"rivers/{summary.code}/": river_view}, problems


def record_views(
    issues: Iterable[Issue],
    timeline: Timeline,
    root: Path,
    attachable: Mapping[str, AttachableFile],
) -> tuple[dict[str, RecordView], list[Problem]]:
    """Returns the views by folder, and any problems with attachments."""
    views, problems, register = {}, [], timeline.register
    for issue in issues:
        attached = []
        written_in = timeline.attached_in[issue.path]
        for attachment, (origin, index) in zip(issue.record.attachments, written_in, strict=True):
            try:
                attached.append(read_attachment(root, attachment, attachable))
            except InvalidError as failure:
                problems.append(origin.locate(failure.fault(("attachments", index))))
        river = register.river_of(issue.edition)
        views[issue.path] = RecordView(
            issue=issue,
            readings=area_readings(register, [issue]),
            links=river.links if river else (),
            attachments=tuple(attached),
            sources=_sources(issue, timeline),
            board=board(issue),
        )
    return views, problems


def listed_record(issue: Issue) -> ListedRecord:
    level = issue.level or 0
    return ListedRecord(issue.path, changed_at(issue.record), level)


def _sources(issue: Issue, timeline: Timeline) -> tuple[bytes | Record, ...]:
    """The original is published only for a record with a level, whose 訂正 needs it for ordering.

    A rival is published so that another office's `catch-up` keeps both.
    """
    original = timeline.originals.get(issue.path) if issue.table else None
    found = filter(
        None, (timeline.sources[issue.path], original, *timeline.rivals.get(issue.path, ()))
    )
    return tuple(sourced.telegram or sourced.value for sourced in found)

"""Finds the period during which an area's result stays valid if no file changes."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from builder.checks.order import in_the_future_until
from builder.model.record import Action
from builder.rules.timeline import Timeline
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.newest import AHEAD
from builder.rules.timeline.series import withdrawal_lapses_at


class Span(NamedTuple):
    start: datetime
    end: datetime

    def covers(self, time: datetime) -> bool:
        return self.start <= time < self.end


def steady_span(timeline: Timeline, now: datetime) -> Span:
    turns = list(_turning_times(timeline))
    return Span(
        max((time for time in turns if time <= now), default=datetime.min.replace(tzinfo=UTC)),
        min((time for time in turns if time > now), default=datetime.max.replace(tzinfo=UTC)),
    )


def _turning_times(timeline: Timeline) -> Iterator[datetime]:
    for series in timeline.series.values():
        for slot in series.slots:
            yield slot.issued - AHEAD
            if slot.last.action == Action.CANCEL:
                yield withdrawal_lapses_at(slot)
        yield from (version.issued + LAPSE for slot in series.newest for version in slot.versions)
    for issue in timeline.issues:
        if issue.state == RecordState.CURRENT:
            yield issue.record.issued + LAPSE
            yield in_the_future_until(issue.record)

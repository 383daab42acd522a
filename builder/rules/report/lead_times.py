"""How long before a threshold was reached its level had been announced.

The river reached the threshold after the last reading below it, and no later than the first reading
at or above it. So a lead time has two bounds, and the readings may not tell which came first.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum, auto
from typing import NamedTuple

from builder.model.thresholds import Mark
from builder.rules.report.hydrographs import Announcement, Hydrograph


class Order(StrEnum):
    """When the level was announced, against when the river reached its threshold."""

    BEFORE = auto()
    AFTER = auto()
    EITHER = auto()  # the readings cannot tell
    UNKNOWN = auto()  # a bulletin that may have announced it sooner is missing, or does not tell
    NOT_READ = auto()  # it was announced, and no reading reached the threshold
    NOT_ANNOUNCED = auto()  # it was not in force when the threshold was read, or at any time after


class Reading(NamedTuple):
    time: datetime
    value: Decimal


class LeadTime(NamedTuple):
    mark: Mark
    below: Reading | None  # the last reading before it was reached
    reached: Reading | None
    announced: Announcement | None
    is_in_doubt: bool  # the level may have been announced sooner

    @property
    def most(self) -> timedelta | None:
        """From the announcement to the reading that reached the threshold. Negative if it came after."""
        return self.reached.time - self.announced.time if self.reached and self.announced else None

    @property
    def least(self) -> timedelta | None:
        return self.below.time - self.announced.time if self.below and self.announced else None

    @property
    def order(self) -> Order:
        if not self.reached:
            return Order.NOT_READ
        if self.least is not None and self.least >= timedelta():
            return Order.BEFORE
        if self.is_in_doubt:
            return Order.UNKNOWN
        if self.most is None:
            return Order.NOT_ANNOUNCED
        return Order.AFTER if self.most <= timedelta() else Order.EITHER


def lead_times(graph: Hydrograph) -> list[LeadTime]:
    """For each threshold of level 2 or more that was reached, or whose level was announced."""
    if not graph.announcements:
        return []
    readings = [(Reading(*point), graph.marks_at(point[0])) for point in graph.observations]
    marks = (mark for mark in graph.station.marks if mark.band and mark.band >= 2)
    found = (_lead_time(mark, readings, graph.announcements) for mark in marks)
    return [lead for lead in found if lead.reached or lead.announced]


def without_threshold(graph: Hydrograph) -> list[Announcement]:
    """The first announcement of each level that has no lead time, since no threshold is set for it."""
    bands = {mark.band for mark in graph.station.marks}
    first: dict[int, Announcement] = {}
    for announcement in graph.announcements:
        if announcement.level and announcement.level not in bands:
            first.setdefault(announcement.level, announcement)
    return [first[level] for level in sorted(first)]


def _lead_time(
    mark: Mark,
    readings: Sequence[tuple[Reading, Sequence[Mark]]],
    announcements: Sequence[Announcement],
) -> LeadTime:
    below = reached = None
    for reading, marks in readings:
        then = next((other for other in marks if other.key == mark.key), mark)
        if reading.value >= then.value:
            mark, reached = then, reading
            break
        below = reading
    level = mark.band or 0
    if not reached:
        first = next((one for one in announcements if (one.level or 0) >= level), None)
        return LeadTime(mark, below=None, reached=None, announced=first, is_in_doubt=False)
    return LeadTime(mark, below, reached, *_announced(level, reached.time, announcements))


def _announced(
    level: int, read_at: datetime, announcements: Sequence[Announcement]
) -> tuple[Announcement | None, bool]:
    """The bulletin since which the level had stood at that time, or else the next to announce it.

    Also whether a bulletin that is missing, or that does not tell, may have announced it sooner.
    """
    standing = max(sum(one.time <= read_at for one in announcements) - 1, 0)
    is_at_level = [(one.level or 0) >= level for one in announcements]
    if not any(is_at_level[standing:]):
        return None, _may_hide_a_level(announcements[standing:], read_at)
    first = is_at_level.index(True, standing)
    while first and is_at_level[first - 1] and not announcements[first].follows_a_gap:
        first -= 1
    before = announcements[max(min(standing, first - 1), 0) : first]
    found = announcements[first]
    return found, found.follows_a_gap or _may_hide_a_level(before, read_at)


def _may_hide_a_level(announcements: Sequence[Announcement], read_at: datetime) -> bool:
    return any(
        one.level is None or (one.follows_a_gap and one.time > read_at) for one in announcements
    )

"""Which flood a 水防警報, a 水位到達情報 or a report belongs to. None of them says so itself."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import Issue, RecordState

# Crews are put on standby before the first bulletin, and stood down after the all-clear.
AROUND = timedelta(hours=24)


class Period(NamedTuple):
    flood: str  # the stamp that names it
    start: datetime  # of its first bulletin
    end: datetime  # of its last
    is_lifted: bool

    def distance(self, time: datetime) -> timedelta:
        return max(self.start - time, time - self.end, timedelta())

    def reaches(self, time: datetime) -> bool:
        return self.start - AROUND <= time <= self.end + (AROUND if self.is_lifted else LAPSE)


def by_flood(issues: Iterable[Issue]) -> dict[str, list[Issue]]:
    """The flood bulletins among them, in the order given."""
    groups: dict[str, list[Issue]] = {}
    for issue in issues:
        if issue.flood:
            groups.setdefault(issue.flood, []).append(issue)
    return groups


def periods(issues: Iterable[Issue]) -> list[Period]:
    return [
        Period(flood, bulletins[0].placed, bulletins[-1].placed, _lifts(bulletins[-1]))
        for flood, bulletins in by_flood(issues).items()
    ]


def _lifts(bulletin: Issue) -> bool:
    return bulletin.table is not None and bulletin.table.level == 0


def over_by(flood: str, floods: Sequence[Period]) -> datetime:
    """Its all-clear. Without one, it lasts until it lapses or the next flood begins."""
    period = next(period for period in floods if period.flood == flood)
    if period.is_lifted:
        return period.end
    return min([period.end + LAPSE, *(later.start for later in floods if later.start > period.end)])


def notices_by_flood(floods: Sequence[Period], issues: Iterable[Issue]) -> dict[str, list[Issue]]:
    """Each real record that is no flood bulletin goes to the nearest flood that reaches it."""
    found: dict[str, list[Issue]] = {}
    for issue in issues:
        if issue.flood or issue.record.drill:
            continue
        if flood := nearest_flood(floods, issue.placed):
            found.setdefault(flood, []).append(_as_past(issue))
    return found


def nearest_flood(floods: Sequence[Period], time: datetime) -> str:
    """Empty if none reaches that time."""
    reaching = (period for period in floods if period.reaches(time))
    nearest = min(reaching, key=lambda period: period.distance(time), default=None)
    return nearest.flood if nearest else ""


def _as_past(notice: Issue) -> Issue:
    """A report does not say whether a notice still stands, so next year's leaves it as it is."""
    return (
        notice._replace(state=RecordState.SUPERSEDED)
        if notice.state == RecordState.CURRENT
        else notice
    )

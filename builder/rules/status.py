"""The present level of each area and municipality, across the whole site."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from builder.model.places import Municipality
from builder.rules import coverage
from builder.rules.summary import AreaSummary, Entry


def highest(levels: Iterable[int | None]) -> int | None:
    """Unknown beats "below 2", and yields only to a level that is known to be in force."""
    levels = list(levels)
    return max(filter(None, levels), default=None if None in levels else 0)


def urgency(level: int | None) -> float:
    """Sorts the worst first. Unknown comes after the levels in force and before calm."""
    return -1.5 if level is None else -level


def area_level(area: AreaSummary) -> int | None:
    if area.unreadable:
        return None
    return highest(
        level for alert in area.alerts for level in (alert.level, *alert.levels.values())
    )


class Cause(NamedTuple):
    """What one area says of a municipality."""

    area: AreaSummary
    level: int | None
    entry: Entry | None


class TownStatus(NamedTuple):
    town: Municipality
    level: int | None
    causes: tuple[Cause, ...]  # worst first

    @property
    def uncertain(self) -> bool:
        """Whether the true level may be higher than the one shown."""
        return any(cause.level is None for cause in self.causes)

    @property
    def areas(self) -> list[AreaSummary]:
        return list({cause.area.code: cause.area for cause in self.causes}.values())


def town_statuses(
    areas: Sequence[AreaSummary], configured: Sequence[Municipality]
) -> list[TownStatus]:
    """In order of code. `configured` are the municipalities that site.yaml describes."""
    causes: dict[str, list[Cause]] = {}
    for area in areas:
        for town in area.towns:
            alerts = [alert for alert in area.alerts if town.code in alert.levels]
            alerts = [alert for alert in alerts if alert.level != 0] or alerts[-1:]
            found = [Cause(area, alert.levels[town.code], alert) for alert in alerts]
            found = found or [Cause(area, _unlisted_level(area), None)]
            if area.unreadable:
                found = [Cause(area, None, None)]
            causes.setdefault(town.code, []).extend(found)
    statuses = []
    for town in sorted(
        coverage.united(*(a.towns for a in areas), configured), key=lambda t: t.code
    ):
        if town.code in causes:  # a municipality on no river has no level to give, not even 0
            ranked = sorted(causes[town.code], key=_worst_and_newest)
            statuses.append(TownStatus(town, highest(c.level for c in ranked), tuple(ranked)))
    return statuses


def _unlisted_level(area: AreaSummary) -> int | None:
    """For a municipality that only an earlier flood's overflow named: no station is known for it."""
    return highest(alert.level for alert in area.alerts if alert.kind == "flood")


def _worst_and_newest(cause: Cause) -> tuple[float, float]:
    return urgency(cause.level), -cause.entry.issued.timestamp() if cause.entry else 0

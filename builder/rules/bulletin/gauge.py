"""What a gauge's numbers say. None of it ever sets an alert level."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from builder.model.flood import Station
from builder.model.places import Gauge, Mark


class Height(NamedTuple):
    """Where a value stands among a gauge's thresholds. One equal to a threshold has reached it."""

    band: int
    reached: Mark | None
    bar: tuple[float, ...]  # how full each of the bar form's four columns is


def standings(gauge: Gauge, values: Iterable[object]) -> list[Height]:
    marks = sorted(gauge.marks, key=lambda mark: (mark.value, mark.band or 0))
    starts = [gauge.threshold(key) for key in ("standby", "advisory", "evacuation", "danger")]
    top = gauge.threshold("design")
    edges = [*starts, gauge.threshold("overflow") if top is None else top]
    spans = [
        (start, next((edge for edge in edges[column + 1 :] if edge is not None), None))
        for column, start in enumerate(starts)
    ]
    found = []
    for value in values:
        if not isinstance(value, Decimal):
            found.append(Height(0, None, (0, 0, 0, 0)))
            continue
        passed = [mark for mark in marks if value >= mark.value]
        highest = max([mark.band or 0 for mark in passed], default=0)
        shares = tuple([_share(value, *span) for span in spans])
        found.append(Height(highest, passed[-1] if passed else None, shares))
    return found


def _share(value: Decimal, start: Decimal | None, end: Decimal | None) -> float:
    """Apportioned (按分) between two thresholds, and full at once where they are equal."""
    if start is None:
        return float(end is not None and value >= end)
    if value < start:
        return 0
    return 1 if end is None or value >= end else float((value - start) / (end - start))


def bands(gauge: Gauge, values: Iterable[object]) -> list[int]:
    edges = [(mark.band, mark.value) for mark in gauge.marks if mark.band]
    return [
        max([band for band, edge in edges if value >= edge], default=0)
        if isinstance(value, Decimal)
        else 0
        for value in values
    ]


def band(gauge: Gauge, value: object) -> int:
    return bands(gauge, [value])[0]


def _direction(change: Decimal) -> str:
    return "rising" if change > 0 else "falling" if change < 0 else "steady"


def trend(station: Station) -> str:
    """The issued trend, or else the direction from the reading to the first forecast, or ""."""
    if station.trend or station.present is None or not station.forecasts:
        return station.trend
    return _direction(station.forecasts[0][1] - station.present)


class Point(NamedTuple):
    time: datetime
    value: Decimal


class Crossing(NamedTuple):
    """The first forecast that reaches a threshold. No time between two forecasts is worked out."""

    time: datetime
    mark: Mark
    exceeds: bool  # else it is equal to the threshold
    after_gap: bool  # the value before it is missing, so the river may get there much sooner


class GaugeNow(NamedTuple):
    """A reading and its forecasts, with what a resident needs to make sense of them."""

    value: Decimal | None
    observed: datetime | None
    measure: str
    unit: str
    stated_trend: str
    since_last: tuple[timedelta, Decimal] | None
    next_forecast: tuple[timedelta, Decimal] | None
    passed: tuple[str, Decimal] | None
    ahead: tuple[str, Decimal] | None  # sites' copies of older layouts read this
    marks: tuple[Mark, ...]
    crossings: tuple[Crossing, ...]
    peak: Point | None  # the highest forecast, when it is first reached
    last: Point | None
    has_gaps: bool  # among the forecasts

    @property
    def trend(self) -> str:
        """The issued trend, or else the direction that the last change and next forecast share."""
        changes = filter(None, (self.since_last, self.next_forecast))
        directions = {_direction(change) for _, change in changes}
        return self.stated_trend or (directions.pop() if len(directions) == 1 else "")


def gauge_now(station: Station, earlier: Station | None) -> GaugeNow:
    value, observed = station.present, station.times[0] if station.times else None
    forecasts = [Point(*forecast) for forecast in station.forecasts]
    since_last = next_forecast = passed = ahead = None
    if value is not None:
        since_last = _change_since(earlier, Point(observed, value)) if observed else None
        if observed and forecasts:
            next_forecast = (forecasts[0].time - observed, forecasts[0].value - value)
        if mark := standings(station, [value])[0].reached:
            passed = (mark.name, value - mark.value)
        if above := [mark for mark in station.marks if mark.value > value]:
            mark = min(above, key=lambda mark: mark.value)
            ahead = (mark.name, mark.value - value)
    return GaugeNow(
        value=value,
        observed=observed,
        measure=station.measure,
        unit=station.unit,
        stated_trend=station.trend,
        since_last=since_last,
        next_forecast=next_forecast,
        passed=passed,
        ahead=ahead,
        marks=tuple(station.marks),
        crossings=tuple(_crossings(station)),
        peak=max(forecasts, key=lambda point: point.value, default=None),
        last=forecasts[-1] if forecasts else None,
        has_gaps=len(forecasts) < len(station.values[1:]),
    )


def _change_since(earlier: Station | None, now: Point) -> tuple[timedelta, Decimal] | None:
    if not (earlier and earlier.times) or earlier.present is None:
        return None
    span = now.time - earlier.times[0]
    return (span, now.value - earlier.present) if span > timedelta() else None


def _crossings(station: Station) -> Iterator[Crossing]:
    """If one forecast reaches several thresholds, only the most serious is reported."""
    reading = station.present
    ahead = [mark for mark in station.marks if reading is None or mark.value > reading]
    steps = zip(station.times[1:], pairwise(station.values), strict=False)
    for time, (before, value) in steps:
        if not isinstance(value, Decimal):
            continue
        if reached := [mark for mark in ahead if value >= mark.value]:
            mark = max(reached, key=lambda mark: mark.band or 0)
            yield Crossing(time, mark, value > mark.value, not isinstance(before, Decimal))
            ahead = [mark for mark in ahead if mark not in reached]

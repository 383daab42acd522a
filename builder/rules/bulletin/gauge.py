"""What a gauge's numbers say. None of it ever sets an alert level."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from builder.model.flood import Station
from builder.model.places import Gauge
from builder.model.record import Direction
from builder.model.thresholds import Mark


class Height(NamedTuple):
    """Where a value stands among a gauge's thresholds. One equal to a threshold has reached it."""

    band: int
    reached: Mark | None
    bar: tuple[float, ...]  # how full each of the bar form's four columns is


class Scale:
    """A gauge's thresholds, laid out once for placing many values among them."""

    def __init__(self, gauge: Gauge) -> None:
        self._marks = sorted(gauge.marks, key=lambda mark: (mark.value, mark.band or 0))
        self._edges = [mark.value for mark in self._marks]
        self._steps: list[tuple[int, Mark | None]] = [(0, None)]
        for mark in self._marks:
            self._steps.append((max(self._steps[-1][0], mark.band or 0), mark))

    def reached(self, value: object) -> tuple[int, Mark | None]:
        """The value's band, and the highest threshold that it has reached."""
        return self._steps[bisect_right(self._edges, value) if isinstance(value, Decimal) else 0]

    def shares(self, value: object) -> tuple[float, ...]:
        """How full each of the bar form's four columns is."""
        if not isinstance(value, Decimal):
            return (0, 0, 0, 0)
        return tuple([_share(value, start, end) for start, end in self._columns])

    @cached_property
    def _columns(self) -> list[tuple[Decimal | None, Decimal | None]]:
        """Each runs from its threshold to the next that is set."""
        values = {mark.key: mark.value for mark in self._marks}
        end = values.get("design", values.get("overflow"))
        columns = []
        for key in ("danger", "evacuation", "advisory", "standby"):
            columns.append((values.get(key), end))
            end = values.get(key, end)
        return columns[::-1]


def standings(gauge: Gauge, values: Iterable[object]) -> list[Height]:
    scale = Scale(gauge)
    return [Height(*scale.reached(value), scale.shares(value)) for value in values]


def _share(value: Decimal, start: Decimal | None, end: Decimal | None) -> float:
    """Apportioned (按分) between two thresholds, and full at once where they are equal."""
    if start is None:
        return 1.0 if end is not None and value >= end else 0.0
    if value < start:
        return 0
    return 1 if end is None or value >= end else float((value - start) / (end - start))


def bands(gauge: Gauge, values: Iterable[object]) -> list[int]:
    scale = Scale(gauge)
    return [scale.reached(value)[0] for value in values]


def band(gauge: Gauge, value: object) -> int:
    return bands(gauge, [value])[0]


def _direction(change: Decimal) -> str:
    if change == 0:
        return Direction.STEADY
    return Direction.RISING if change > 0 else Direction.FALLING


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
        if mark := Scale(station).reached(value)[1]:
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
        if passed := [mark for mark in ahead if value >= mark.value]:
            mark = max(passed, key=lambda mark: mark.band or 0)
            yield Crossing(time, mark, value > mark.value, not isinstance(before, Decimal))
            ahead = [mark for mark in ahead if mark not in passed]

"""What a gauge's numbers say. None of it ever sets an alert level."""

from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from builder.model.flood import Station
from builder.model.places import Gauge, Mark


def reached(gauge: Gauge, value: object) -> Mark | None:
    """The highest threshold reached. A value equal to a threshold has reached it."""
    marks = [m for m in gauge.marks if isinstance(value, Decimal) and value >= m.value]
    # 計画高水位 is a design figure, which in places lies below the warning thresholds.
    return max(marks, key=lambda mark: (mark.value, mark.band or 0), default=None)


def band(gauge: Gauge, value: object) -> int:
    marks = (m for m in gauge.marks if isinstance(value, Decimal) and value >= m.value)
    return max((mark.band or 0 for mark in marks), default=0)


def bar(gauge: Gauge, value: object) -> list[Decimal]:
    """How full each of the bar form's four columns is, apportioned (按分) between thresholds."""
    starts = [gauge.threshold(key) for key in ("standby", "advisory", "evacuation", "danger")]
    top = gauge.threshold("design")
    edges = [*starts, gauge.threshold("overflow") if top is None else top]
    shares = []
    for column, start in enumerate(starts):
        end = next((edge for edge in edges[column + 1 :] if edge is not None), None)
        if not isinstance(value, Decimal):
            share = Decimal(0)
        elif start is None:
            share = Decimal(end is not None and value >= end)
        elif end is None or end <= start:
            share = Decimal(value >= start)
        else:
            share = min(max((value - start) / (end - start), Decimal(0)), Decimal(1))
        shares.append(share)
    return shares


def direction(change: Decimal) -> str:
    return "rising" if change > 0 else "falling" if change < 0 else "steady"


def trend(station: Station) -> str:
    """As issued; else from the reading to the first forecast; else unknown."""
    if station.trend or station.present is None or not station.forecasts:
        return station.trend
    return direction(station.forecasts[0][1] - station.present)


class GaugeNow(NamedTuple):
    """A reading, with what a resident needs to make sense of it."""

    value: Decimal | None
    observed: datetime | None
    measure: str
    unit: str
    stated_trend: str
    since_last: tuple[timedelta, Decimal] | None
    next_forecast: tuple[timedelta, Decimal] | None
    passed: tuple[str, Decimal] | None
    ahead: tuple[str, Decimal] | None


def gauge_now(station: Station, earlier: Station | None) -> GaugeNow:
    value, observed = station.present, station.times[0] if station.times else None
    since_last = next_forecast = passed = ahead = None
    if value is not None:
        if earlier and earlier.present is not None and observed and earlier.times[0] < observed:
            since_last = (observed - earlier.times[0], value - earlier.present)
        if observed and (forecasts := station.forecasts):
            next_forecast = (forecasts[0][0] - observed, forecasts[0][1] - value)
        if mark := reached(station, value):
            passed = (mark.name, value - mark.value)
        if above := [mark for mark in station.marks if mark.value > value]:
            mark = min(above, key=lambda mark: mark.value)
            ahead = (mark.name, mark.value - value)
    return GaugeNow(
        value,
        observed,
        station.measure,
        station.unit,
        station.trend,
        since_last,
        next_forecast,
        passed,
        ahead,
    )

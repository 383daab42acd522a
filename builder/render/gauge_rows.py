"""A station's values as the rows of a table. A run of missing values is one row."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from builder.model.flood import Station
from builder.model.notation import Gap
from builder.model.times import clock_time, day_time
from builder.rules.bulletin.gauge import Scale, trend
from builder.rules.report.hydrographs import TimedValue

_Wording = Callable[[datetime], str]


class ValueRow(NamedTuple):
    when: str
    has_reading: bool
    has_forecast: bool
    steps: int  # how many times it stands for
    value: Decimal | Gap
    band: int
    reached: str  # the name of the highest threshold that the value has reached


class BarRow(NamedTuple):
    when: str
    has_reading: bool
    has_forecast: bool
    value: Decimal | Gap
    trend: str  # on the last reading's row alone
    reached: str
    shares: tuple[float, ...]  # how full each column is
    tip: int  # the column in which the bar ends, counted from 0; -1 if it has not begun


def value_rows(
    station: Station, readings: Sequence[TimedValue], forecasts: Sequence[TimedValue]
) -> Iterator[ValueRow]:
    return _rows(Scale(station), readings, forecasts, day_digits, _digits)


def bar_rows(
    station: Station, readings: Sequence[TimedValue], forecasts: Sequence[TimedValue]
) -> Iterator[BarRow]:
    scale = Scale(station)
    rows = list(_rows(scale, readings, forecasts, day_time, clock_time))
    last_reading = sum(row.has_reading for row in rows) - 1
    for index, row in enumerate(rows):
        shares = scale.shares(row.value)
        yield BarRow(
            when=row.when,
            has_reading=row.has_reading,
            has_forecast=row.has_forecast,
            value=row.value,
            trend=trend(station) if index == last_reading else "",
            reached=row.reached,
            shares=shares,
            tip=min(row.band, len(shares)) - 1,
        )


def _rows(
    scale: Scale,
    readings: Sequence[TimedValue],
    forecasts: Sequence[TimedValue],
    with_day: _Wording,
    without_day: _Wording,
) -> Iterator[ValueRow]:
    points = [*readings, *forecasts]
    for first, last in _runs(points):
        start, value = points[first]
        when = with_day(start)
        if last > first:
            when += _until(start, points[last][0], with_day, without_day)
        band, mark = scale.reached(value)
        yield ValueRow(
            when=when,
            has_reading=first < len(readings),
            has_forecast=last >= len(readings),
            steps=last - first + 1,
            value=value,
            band=band,
            reached=mark.name if mark else "",
        )


def _runs(points: Sequence[TimedValue]) -> list[tuple[int, int]]:
    """The index of each row's first point, and of its last."""
    runs: list[tuple[int, int]] = []
    before = None
    for index, (_, value) in enumerate(points):
        if value is before and isinstance(value, Gap):
            runs[-1] = (runs[-1][0], index)
        else:
            runs.append((index, index))
        before = value
    return runs


def _until(start: datetime, end: datetime, with_day: _Wording, without_day: _Wording) -> str:
    return f"～{without_day(end) if end.date() == start.date() else with_day(end)}"


def _digits(time: datetime) -> str:
    return f"{time.hour:02}:{time.minute:02}"


def day_digits(time: datetime) -> str:
    return f"{time.day}日{_digits(time)}"

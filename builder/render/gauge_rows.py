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
    points, past, scale = [*readings, *forecasts], len(readings), Scale(station)
    for first, last in _runs(points):
        start, value = points[first]
        when = day_digits(start)
        if last > first:
            when += _until(start, points[last][0], day_digits, _digits)
        band, mark = scale.reached(value)
        reached = mark.name if mark else ""
        yield ValueRow(
            when=when,
            has_reading=first < past,
            has_forecast=last >= past,
            steps=last - first + 1,
            value=value,
            band=band,
            reached=reached,
        )


def bar_rows(
    station: Station, readings: Sequence[TimedValue], forecasts: Sequence[TimedValue]
) -> Iterator[BarRow]:
    points, past, scale = [*readings, *forecasts], len(readings), Scale(station)
    for first, last in _runs(points):
        start, value = points[first]
        when = day_time(start)
        if last > first:
            when += _until(start, points[last][0], day_time, clock_time)
        band, mark = scale.reached(value)
        reached = mark.name if mark else ""
        arrow = trend(station) if first < past <= last + 1 else ""
        shares = scale.shares(value)
        tip = min(band, len(shares)) - 1
        yield BarRow(
            when=when,
            has_reading=first < past,
            has_forecast=last >= past,
            value=value,
            trend=arrow,
            reached=reached,
            shares=shares,
            tip=tip,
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

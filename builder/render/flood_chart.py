"""The Plotly figure of a flood's report: every forecast, drawn over what was then read.

Readings are never joined, since nothing is known of the river between two of them.
"""

from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import groupby

from builder.render.charts import INK, RIGHT, ChartLabel, Frame, Trace
from builder.rules.report.hydrographs import Hydrograph, TimedValue

_FORECAST = "#0b4f9e"
_INSET = 9
_LEADER = 32  # from the end of a label to the plot
_STRIP_TOP, _STRIP_BOTTOM = 39, 56  # in pixels below the plot
# Levels that are past wear no colours. Each grey is darker than the one below it.
_GREYS = {2: "#f1f4f7", 3: "#dde3e8", 4: "#bcc5ce", 5: "#949fab"}
_MOST_TICKS = 6
_DIGIT, _LINE_HEIGHT = 7, 11  # in pixels


class _TimeAxis:
    def __init__(self, times: list[datetime], left: int) -> None:
        self._start, self._end, self._left = min(times), max(times), left

    def x(self, time: datetime) -> float:
        span = self._end - self._start
        share = (time - self._start) / span if span else 0.5
        return round(self._left + _INSET + share * (RIGHT - self._left - 2 * _INSET), 2)

    def ticks(self) -> Iterator[tuple[float, str]]:
        hours = (self._end - self._start) / timedelta(hours=1)
        days = 24 * (hours // (24 * _MOST_TICKS) + 1)
        step = timedelta(hours=next((h for h in (1, 2, 3, 6, 12) if hours / h < _MOST_TICKS), days))
        midnight = self._start.replace(hour=0, minute=0, second=0)
        time, day = midnight - (midnight - self._start) // step * step, None
        if time > self._end:
            yield self.x(self._start), f"{self._start.hour}:{self._start:%M}<br>{self._start.day}日"
        while time <= self._end:
            yield self.x(time), f"{time.hour}時" + (f"<br>{time.day}日" if time.day != day else "")
            time, day = time + step, time.day


def label_room(graph: Hydrograph) -> int:
    """The width of the thresholds' names, by which report.css crops a stretched drawing."""
    return Frame(graph.station, _points(graph)).left - _LEADER


def _points(graph: Hydrograph) -> list[TimedValue]:
    forecasts = (point for row in graph.rows for point in row.forecasts)
    return [
        *graph.readings,
        *graph.observations,
        *(point for point in forecasts if isinstance(point[1], Decimal)),
    ]


def flood_figure(graph: Hydrograph) -> str:
    frame = Frame(graph.station, _points(graph))
    times = [*(time for time, _ in _points(graph)), *(one.time for one in graph.announcements)]
    axis = _TimeAxis(times, frame.left)
    strip, strip_labels = _level_strip(graph, frame, axis)
    return frame.figure(
        ticks=[*axis.ticks()],
        series=[_forecasts(graph, axis), _readings(graph, axis), _crests(graph, axis)],
        labels=[*_serials(graph, frame, axis), *strip_labels],
        shapes=strip,
    )


def _forecasts(graph: Hydrograph, axis: _TimeAxis) -> Trace:
    """One trace for all, which draws faster. Each line breaks at a gap, and after its last value."""
    x: list[float | None] = []
    y: list[float | None] = []
    for row in graph.rows:
        if row.reading and row.highest_forecast:
            for time, value in (row.reading, *row.forecasts):
                x.append(axis.x(time) if isinstance(value, Decimal) else None)
                y.append(float(value) if isinstance(value, Decimal) else None)
            x.append(None)
            y.append(None)
    return {
        "name": "forecast",
        "x": x,
        "y": y,
        "connectgaps": False,
        "mode": "lines+markers",
        "line": {"color": _FORECAST, "width": 1.3, "dash": "3px,2px"},
        "marker": {"size": 3.5, "color": "#ffffff", "line": {"color": _FORECAST, "width": 1}},
    }


def _readings(graph: Hydrograph, axis: _TimeAxis) -> Trace:
    return {
        "name": "reading",
        "x": [axis.x(time) for time, _ in graph.known_readings],
        "y": [float(value) for _, value in graph.known_readings],
        "mode": "markers",
        "marker": {"size": 8, "color": INK, "line": {"color": "#ffffff", "width": 1}},
    }


def _crests(graph: Hydrograph, axis: _TimeAxis) -> Trace:
    outline = {"color": "#ffffff", "width": 1}
    return {
        "name": "crest",
        "x": [axis.x(crest.time) for crest in graph.crests],
        "y": [float(crest.value) for crest in graph.crests],
        "mode": "markers",
        "marker": {"symbol": "triangle-up", "size": 12, "color": INK, "line": outline},
    }


def _serials(graph: Hydrograph, frame: Frame, axis: _TimeAxis) -> Iterator[ChartLabel]:
    """Each forecast's serial, at the end of its line, unless it would cover a reading or a serial."""
    taken = [(axis.x(time), float(value)) for time, value in graph.observations]
    for row in graph.rows:
        ends = [(time, value) for time, value in row.forecasts if isinstance(value, Decimal)]
        if not ends:
            continue
        x, y = axis.x(ends[-1][0]) + 1.5, float(ends[-1][1])
        half_width = _DIGIT * len(str(row.serial)) / 2
        middle = x + half_width
        near = (y0 for x0, y0 in taken if abs(middle - x0) < half_width + _DIGIT)
        if all(abs(y - y0) > _LINE_HEIGHT * frame.per_pixel for y0 in near):
            taken.append((middle, y))
            yield ChartLabel(x, y, f"<b>{row.serial}</b>", "right", _FORECAST)


def _level_strip(
    graph: Hydrograph, frame: Frame, axis: _TimeAxis
) -> tuple[list[Trace], list[ChartLabel]]:
    """Under the times, the station's level from each bulletin to the next."""
    if not graph.announcements:
        return [], []
    changes = [(level, next(run)[0]) for level, run in groupby(_levels(graph), lambda one: one[1])]
    ends = [*(time for _, time in changes[1:]), graph.announcements[-1].time]
    middle = frame.below((_STRIP_TOP + _STRIP_BOTTOM) / 2)
    shapes: list[Trace] = []
    labels = [ChartLabel(frame.left - _LEADER, middle, "発表のレベル", "left")]
    for (level, start), end in zip(changes, ends, strict=True):
        if level == 0:
            continue
        x0 = axis.x(start)
        x1 = axis.x(end) if end > start else x0 + _INSET  # the last bulletin has no end yet
        shapes.append(
            {
                "type": "rect",
                "layer": "below",
                "x0": x0,
                "x1": x1,
                "yref": "paper",
                "y0": frame.share_below(_STRIP_BOTTOM),
                "y1": frame.share_below(_STRIP_TOP),
                "fillcolor": _GREYS.get(level or 0, "#ffffff"),
                "line": {"color": INK, "width": 0.7},
            }
        )
        if x1 - x0 >= _DIGIT:
            labels.append(ChartLabel((x0 + x1) / 2, middle, f"<b>{level or '?'}</b>", "center"))
    return shapes, labels


def _levels(graph: Hydrograph) -> Iterator[tuple[datetime, int | None]]:
    """A level is unknown from the bulletin before missing serials to the one after them."""
    following = [*(one.follows_a_gap for one in graph.announcements[1:]), False]
    for one, gap_follows in zip(graph.announcements, following, strict=True):
        yield one.time, None if gap_follows else one.level

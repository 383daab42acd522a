"""Plotly figures for a station. The browser draws them to SVG."""

import json
from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from html import escape
from itertools import pairwise
from typing import Any, NamedTuple

from builder.model.flood import Station
from builder.model.thresholds import Mark
from builder.rules.report.hydrographs import TimedValue

# About a phone's width, so that the text is shown there at its own size.
WIDTH, HEIGHT = 340, 300
_TOP, _BOTTOM, _FONT, _LABEL_HEIGHT = 6, 58, 12, 36
RIGHT = WIDTH - 6  # the plot's edge, which leaves room for half of the last time's label
_USUAL_MARGIN = 118  # the plots of one sheet line up, with room for a heading on their left
_MOST_COLUMNS = 7  # of values side by side on A4
_PLOT_HEIGHT = HEIGHT - _TOP - _BOTTOM
INK = "#111111"
# Each tint is darker than the one below it, so the bands keep their order in grey.
TINTS = {1: "#f1f6fa", 2: "#f9f3a6", 3: "#ffc2b3", 4: "#dba1db", 5: "#9d97a3"}
_ABOVE_DESIGN = "#bf86c4"
_LINES = {1: "#767676", 2: "#8a8300", 3: "#d92200", 4: "#aa00aa", 5: "#0c000c"}
_CHIPS = {1: "#ffffff", 2: "#f2e700", 3: "#ff2800", 4: "#aa00aa", 5: "#0c000c"}

Trace = dict[str, Any]


class ChartLabel(NamedTuple):
    x: float
    y: float
    words: str
    side: str
    colour: str = INK


class Frame:
    """A station's thresholds around its values. x is in pixels, and y is the gauge's scale."""

    def __init__(self, station: Station, points: Sequence[TimedValue]) -> None:
        self._unit, self._points = station.unit, points
        self._marks = sorted(station.marks, key=lambda mark: mark.value)
        values = (*(mark.value for mark in self._marks), *(value for _, value in points))
        heights = [float(value) for value in values if isinstance(value, Decimal)]
        low, high = min(heights, default=0), max(heights, default=1)
        pad = (high - low) * 0.11 or 0.5
        self._low, self._high = low - pad, high + pad
        self.per_pixel = (self._high - self._low) / _PLOT_HEIGHT
        self.left = _margin(self._marks, points, station.unit)  # the labels are left of the plot

    def below(self, pixels: float) -> float:
        """The y that is this far below the plot."""
        return self._low - pixels * self.per_pixel

    def share_below(self, pixels: float) -> float:
        """The same in Plotly's `paper` units, in which a shape may lie outside the plot."""
        return -pixels / _PLOT_HEIGHT

    def figure(
        self,
        ticks: Sequence[tuple[float, str]],
        series: Sequence[Trace],
        labels: Sequence[ChartLabel],
        shapes: Sequence[Trace] = (),
    ) -> str:
        """The figure as JSON."""
        marks, left, low, high = self._marks, self.left, self._low, self._high
        wanted = [(float(mark.value) - low) / self.per_pixel for mark in marks]
        heights = spread(wanted, _LABEL_HEIGHT, _PLOT_HEIGHT)
        placed = [(m, low + p * self.per_pixel) for m, p in zip(marks, heights, strict=True)]
        layout = {
            "width": WIDTH,
            "height": HEIGHT,
            "margin": {"l": 0, "r": 0, "t": _TOP, "b": _BOTTOM},
            "showlegend": False,
            "font": {"size": _FONT, "color": INK},
            "xaxis": {
                "range": [0, WIDTH],
                "tickvals": [x for x, _ in ticks],
                "ticktext": [label for _, label in ticks],
                "tickangle": 0,
                "ticks": "outside",
                "ticklen": 3,
                "showgrid": False,
                "zeroline": False,
            },
            "yaxis": {"range": [low, high], "type": "linear", "visible": False},
            "shapes": [*_bands(marks, left, low, high), *_leaders(placed, left), *shapes],
        }
        lettering = [
            *_names(placed, self._unit, left, self.per_pixel),
            *(() if marks else _scale(self._points, self._unit, left)),
            *labels,
        ]
        traces = [_chips(placed, left), *series, _lettering(lettering)]
        return json.dumps({"data": traces, "layout": layout}, ensure_ascii=False)


def level_chart(station: Station) -> str:
    """A bulletin's figure: its reading, and its forecasts."""
    points = list(zip(station.times, station.values, strict=True))
    frame = Frame(station, points)
    left, start, end = frame.left, min(station.times), max(station.times)
    # Each point is in the middle of an equal column, so that its value can stand above it.
    inset = max((RIGHT - left) / len(points) / 2, 15)

    def x(time: datetime) -> float:
        share = (time - start) / (end - start) if end > start else 0.5
        return round(left + inset + share * (RIGHT - left - 2 * inset), 2)

    labels = _footer(station, has_forecast=len(points) > 1, y=frame.below(47))
    if not any(isinstance(value, Decimal) for value in station.values):
        labels.append(
            ChartLabel((left + RIGHT) / 2, frame.below(-9), f"<b>{points[0][1]}</b>", "center")
        )
    ticks = [(x(time), label) for time, label in _ticks(station.times)]
    return frame.figure(ticks, _series([(x(time), value) for time, value in points]), labels)


class ValueColumns(NamedTuple):
    """In percent of a chart's width, up to its plot's right edge."""

    start: float  # where the plot begins
    character: float  # the room for each character of the longest value


def value_columns(
    station: Station, readings: Sequence[TimedValue], forecasts: Sequence[TimedValue]
) -> ValueColumns | None:
    """None unless the values are few and evenly spaced, so that each can stand above its point."""
    points = [*readings, *forecasts]
    times = [time for time, _ in points]
    if len(times) > _MOST_COLUMNS or not _are_evenly_spaced(times):
        return None
    start = 100 * _margin(station.marks, points, station.unit) / RIGHT
    longest = max(len(str(value)) for _, value in points)
    return ValueColumns(round(start, 1), round((100 - start) / len(points) / longest, 2))


def _are_evenly_spaced(times: Sequence[datetime]) -> bool:
    """Near enough for each point to be within its column: JMA's first step may be 70 minutes."""
    step = (times[-1] - times[0]) / max(len(times) - 1, 1)
    return all(abs(time - times[0] - step * n) <= step / 2 for n, time in enumerate(times))


def _margin(marks: Sequence[Mark], points: Sequence[TimedValue], unit: str) -> int:
    """Room for the labels, reckoned for the widest of the system fonts."""
    values = [str(mark.value) for mark in marks] or [str(value) for _, value in points]
    names = [_FONT * min(len(mark.name), 12) for mark in marks]
    figures = [round(_FONT * 0.75 * len(value + unit)) + 4 for value in values]
    return max(max(*names, *figures, 0) + (34 if marks else 6), _USUAL_MARGIN)


def _bands(marks: Sequence[Mark], left: int, low: float, high: float) -> list[Trace]:
    across = {"x0": left, "x1": RIGHT, "layer": "below"}
    edges = [*(float(mark.value) for mark in marks), high]
    shapes: list[Trace] = []
    band = 0
    for mark, (bottom, top) in zip(marks, pairwise(edges), strict=True):
        band = max(band, mark.band or 0)
        tint = _ABOVE_DESIGN if not mark.band and band == 4 else TINTS[band or 1]
        shapes.append(
            {
                "type": "rect",
                **across,
                "y0": bottom,
                "y1": top,
                "fillcolor": tint,
                "line": {"width": 0},
            }
        )
    for mark in marks:
        y, line = float(mark.value), {"color": _LINES[mark.band or 5], "width": 1.2}
        shapes.append({"type": "line", **across, "y0": y, "y1": y, "line": line})
    frame = {"color": _LINES[1], "width": 1}
    return [*shapes, {"type": "rect", **across, "y0": low, "y1": high, "line": frame}]


def spread(wanted: Sequence[float], gap: float, room: float) -> list[float]:
    """Ascending positions, moved as little as will keep them `gap` apart within 0 to `room`."""
    groups: list[list[float]] = []
    for index, position in enumerate(wanted):
        groups.append([position - index * gap])
        while len(groups) > 1 and _mean(groups[-2]) > _mean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    bases = [_mean(group) for group in groups for _ in group]
    most = room - gap / 2 - (len(wanted) - 1) * gap
    return [min(max(base, gap / 2), most) + index * gap for index, base in enumerate(bases)]


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def _leaders(placed: Sequence[tuple[Mark, float]], left: int) -> list[Trace]:
    return [
        {
            "type": "path",
            "path": f"M{left - 29},{y:f}L{left - 12},{y:f}L{left},{mark.value}",
            "layer": "below",
            "line": {"color": _LINES[mark.band or 5], "width": 1.2},
        }
        for mark, y in placed
    ]


def _chips(placed: Sequence[tuple[Mark, float]], left: int) -> Trace:
    chips = [(y, _CHIPS[mark.band]) for mark, y in placed if mark.band]
    square = {"symbol": "square", "size": 17, "line": {"color": INK, "width": 0.7}}
    return {
        "x": [left - 21] * len(chips),
        "y": [y for y, _ in chips],
        "mode": "markers",
        "marker": square | {"color": [colour for _, colour in chips]},
    }


def _names(
    placed: Sequence[tuple[Mark, float]], unit: str, left: int, per_pixel: float
) -> Iterator[ChartLabel]:
    for mark, y in placed:
        words = f"{escape(mark.name, quote=False)}<br><b>{mark.value}</b> {unit}"
        yield ChartLabel(left - 32, y + 2 * per_pixel, words, "left")
        if mark.band:
            ink = "#ffffff" if mark.band > 2 else "#000000"
            yield ChartLabel(left - 21, y, f"<b>{mark.band}</b>", "center", ink)


def _scale(points: Sequence[TimedValue], unit: str, left: int) -> list[ChartLabel]:
    """With no threshold to read the height from, the extremes are labelled."""
    values = sorted(value for _, value in points if isinstance(value, Decimal))
    ends = dict.fromkeys(values[:1] + values[-1:])
    return [ChartLabel(left - 3, float(value), f"{value} {unit}", "left") for value in ends]


def _series(values: Sequence[tuple[float, object]]) -> list[Trace]:
    def line(points: Sequence[tuple[float, object]], **style: object) -> Trace:
        heights = [float(value) if isinstance(value, Decimal) else None for _, value in points]
        return {"x": [x for x, _ in points], "y": heights, "connectgaps": False, **style}

    hollow = {"size": 8, "color": "#ffffff", "line": {"color": INK, "width": 1.6}}
    solid = {
        "size": 12,
        "color": INK,
        "line": {"color": "#ffffff", "width": 1},
    }
    return [
        line(
            values,
            mode="lines",
            line={"color": INK, "width": 1.8, "dash": "4px,3px"},
        ),
        line(values[1:], name="forecast", mode="markers", marker=hollow),
        line(
            values[:1],
            name="reading",
            mode="lines+markers",
            marker=solid,
            line={"color": INK, "width": 2.2},
        ),
    ]


def _footer(station: Station, has_forecast: bool, y: float) -> list[ChartLabel]:
    zero = station.zero_elevation
    labels = [ChartLabel(RIGHT, y, "● 現況　○ 予測" if has_forecast else "● 現況", "left")]
    if zero is not None:
        labels.append(ChartLabel(2, y, f"ゼロ点高 EL={zero}m", "right"))
    return labels


def _lettering(labels: Sequence[ChartLabel]) -> Trace:
    """Unlike annotations, a text trace is placed without measuring the machine's fonts."""
    return {
        "x": [label.x for label in labels],
        "y": [label.y for label in labels],
        "text": [label.words for label in labels],
        "textposition": [f"middle {label.side}" for label in labels],
        "textfont": {"color": [label.colour for label in labels]},
        "mode": "text",
        "cliponaxis": False,
    }


def _ticks(times: Sequence[datetime]) -> list[tuple[datetime, str]]:
    start, end = min(times), max(times)
    ticks, day, last = [], None, None
    for time in times:
        label = ""
        if last is None or (time - last) * 4 >= end - start:
            label = f"{time.hour}:{time:%M}" + (f"<br>{time.day}日" if time.day != day else "")
            day, last = time.day, time
        ticks.append((time, label))
    return ticks

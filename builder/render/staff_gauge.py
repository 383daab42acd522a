"""The small picture of a station's reading among its thresholds and its highest crest."""

from decimal import Decimal
from typing import NamedTuple

from builder.model.places import Crest
from builder.model.thresholds import Mark
from builder.rules.bulletin.gauge import GaugeNow

HEIGHT, _MARGIN, _LINE = 132, 10, 17


class Rung(NamedTuple):
    mark: Mark
    y: int
    top: int  # of the band that begins at it
    label: int  # moved apart where thresholds are close


class CrestLine(NamedTuple):
    crest: Crest
    y: int
    label: int


class StaffGauge(NamedTuple):
    water: int
    rungs: list[Rung]
    crest: CrestLine | None


def staff_gauge(now: GaugeNow | None, crest: Crest | None = None) -> StaffGauge | None:
    marks = sorted((m for m in now.marks if m.band), key=lambda m: m.value) if now else []
    if not (now and marks and now.value is not None):
        return None
    lines: list[Mark | Crest] = [*marks, crest] if crest else [*marks]
    lines.sort(key=lambda line: line.value)
    low, high = min(now.value, lines[0].value), max(now.value, lines[-1].value)
    span = float(high - low) or 1

    def y(value: Decimal) -> int:
        return round(HEIGHT - 2 * _MARGIN - float(value - low) / span * (HEIGHT - 3 * _MARGIN))

    labels = dict(zip(lines, _apart([y(line.value) for line in lines]), strict=True))
    heights = [y(mark.value) for mark in marks]
    rungs = map(Rung, marks, heights, [*heights[1:], 0], [labels[mark] for mark in marks])
    crest_line = CrestLine(crest, y(crest.value), labels[crest]) if crest else None
    return StaffGauge(y(now.value), list(rungs), crest_line)


def _apart(heights: list[int]) -> list[int]:
    """From the bottom up, each label's y."""
    labels: list[int] = []
    for index, height in enumerate(heights):
        lowest = labels[-1] - _LINE if labels else HEIGHT
        labels.append(max(min(height, lowest), _MARGIN + _LINE * (len(heights) - 1 - index)))
    return labels

"""From longitude and latitude to a panel of a map."""

import math
from collections.abc import Iterable, Mapping
from operator import sub

from builder.model.atlas import UNITS_A_DEGREE, Bounds, Outline, Polyline

Spot = tuple[int, int]  # across and down a panel
_EDGE = 4  # a shape that reaches no further than this into a panel counts as out of view


def frames(outlines: Mapping[str, Outline], codes: Iterable[str], gap: float) -> list[Bounds]:
    """Returns a box for each group of places within `gap` degrees of one another, largest first."""
    groups: list[tuple[Bounds, int]] = []
    for code in codes:
        box, count = outlines[code].core, 1
        while near := [g for g in groups if g[0].meets(box.grown(gap * UNITS_A_DEGREE))]:
            groups = [group for group in groups if group not in near]
            box = Bounds.around([box, *(other for other, _ in near)])
            count += sum(places for _, places in near)
        groups.append((box, count))
    groups.sort(key=lambda group: (-group[1], group[0]))
    return [box.grown(max(box.longer_side, 600) * (0.03 + 0.07 / count)) for box, count in groups]


class Projection:
    """The frame, centred in a panel of this width and of a height within these limits."""

    def __init__(self, frame: Bounds, width: int, lowest: int, tallest: int) -> None:
        squeeze = math.cos(math.radians((frame.south + frame.north) / 2 / UNITS_A_DEGREE))
        wide, high = (frame.east - frame.west) * squeeze, frame.north - frame.south
        self._y = min(width / wide, tallest / high)
        self._x = self._y * squeeze
        self.width, self.height = width, max(round(high * self._y), lowest)
        across, down = self.width / self._x / 2, self.height / self._y / 2
        x, y = (frame.west + frame.east) / 2, (frame.south + frame.north) / 2
        self.view = Bounds(x - across, y - down, x + across, y + down)

    def point(self, x: float, y: float) -> Spot:
        return round((x - self.view.west) * self._x), round((self.view.north - y) * self._y)

    def in_view(self, outlines: Mapping[str, Outline]) -> dict[str, Outline]:
        """As `Bounds.meets`, written out, since every map asks it of all the nation's outlines."""
        west, south, east, north = self.view
        return {
            code: outline
            for code, outline in outlines.items()
            if (box := outline.extent).west <= east
            and west <= box.east
            and box.south <= north
            and south <= box.north
        }

    def box(self, box: Bounds) -> Bounds:
        return Bounds(*self.point(box.west, box.north), *self.point(box.east, box.south))

    def middle(self, outline: Outline) -> Spot | None:
        """Its centre; or, where that is out of view, the middle of its widest stretch in view."""
        inner = self.view.grown(-_EDGE / self._x)
        if inner.holds(*outline.centre):
            return self.point(*outline.centre)
        if not inner.meets(outline.extent):
            return None
        south = max(inner.south, outline.extent.south)
        north = min(inner.north, outline.extent.north)
        stretches = [
            (max(west, inner.west), min(east, inner.east), y)
            for y in (
                south + (north - south) * share for share in (0.5, 0.3, 0.7, 0.1, 0.9, 0.01, 0.99)
            )
            for west, east in _stretches(outline.rings, y)
            if west < inner.east and east > inner.west
        ]
        if not stretches:
            return None
        west, east, y = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
        return self.point((west + east) / 2, y)

    def path(self, lines: Iterable[Polyline], grid: int, end: str) -> str:
        """An SVG path, snapped to a grid so that borders match, and clamped just outside the panel."""
        west, north, across, down = self.view.west, self.view.north, self._x / grid, self._y / grid
        right, bottom, found = self.width // grid + 4, self.height // grid + 4, []
        for line in lines:
            xs = _within([round((x - west) * across) for x in line[::2]], -4, right)
            ys = _within([round((north - y) * down) for y in line[1::2]], -4, bottom)
            steps = _steps(xs, ys)
            least_steps = 2 if end else 1  # a ring needs two to enclose anything
            if len(steps) >= least_steps:
                moves = " ".join([f"{dx * grid} {dy * grid}" for dx, dy in steps])
                found.append(f"M{xs[0] * grid} {ys[0] * grid}l{moves}{end}".replace(" -", "-"))
        return "".join(found)


def _steps(xs: list[int], ys: list[int]) -> list[Spot]:
    """The moves from each point to the next, with those along one straight line joined."""
    steps, across, down = [], 0, 0
    for dx, dy in zip(map(sub, xs[1:], xs), map(sub, ys[1:], ys), strict=True):
        if across * dy == down * dx:
            across, down = across + dx, down + dy
        else:
            steps.append((across, down))
            across, down = dx, dy
    return [*steps, (across, down)] if across or down else steps


def _within(values: list[int], least: int, most: int) -> list[int]:
    return [least if value < least else most if value > most else value for value in values]


def _stretches(rings: Iterable[Polyline], y: float) -> Iterable[tuple[float, float]]:
    """Where a line of latitude enters and leaves a shape."""
    crossings = []
    for ring in rings:
        from_x, from_y = ring[-2:]
        for to_x, to_y in zip(ring[::2], ring[1::2], strict=True):
            if (from_y < y) != (to_y < y):
                crossings.append(from_x + (to_x - from_x) * (y - from_y) / (to_y - from_y))
            from_x, from_y = to_x, to_y
    crossings.sort()
    return zip(crossings[::2], crossings[1::2], strict=True)

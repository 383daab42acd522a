"""Invented boundaries: a block for each prefecture, and in it a wavy cell for each municipality."""

import json
import math
import shutil
from itertools import groupby, pairwise

from benchmark.archive import municipalities
from builder.pipeline.content_reader import ContentReader
from builder.sources.folder import ATLAS

_CELL, _ACROSS, _POINTS = 0.15, 6, 25  # degrees; cells in a block's row; points on a cell's side


def _ring(column, row):
    corners = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1)]
    points = [
        ((x * _POINTS + (to_x - x) * n) / _POINTS, (y * _POINTS + (to_y - y) * n) / _POINTS)
        for (x, y), (to_x, to_y) in pairwise([*corners, corners[0]])
        for n in range(_POINTS)
    ]
    return [
        [130 + _CELL * (x + 0.04 * math.sin(19 * y)), 31 + _CELL * (y + 0.04 * math.sin(23 * x))]
        for x, y in (*points, points[0])
    ]


def write_map(content, now):
    from builder.imports.boundaries import import_map  # Shapely does not load under Wine

    features, heights = [], [0] * 8
    for block, (_, towns) in enumerate(groupby(municipalities(), lambda town: town.code[:2])):
        towns, stack = list(towns), block % len(heights)
        for number, town in enumerate(towns):
            row, column = divmod(number, _ACROSS)
            ring = _ring(stack * _ACROSS + column, heights[stack] + row)
            geometry = {"type": "Polygon", "coordinates": [ring]}
            features.append({"properties": {"code": town.code}, "geometry": geometry})
        heights[stack] += math.ceil(len(towns) / _ACROSS)
    # Beside the content, with its rivers alone: to read the records too would take minutes.
    mapped = content.with_name("mapped")
    shutil.copytree(content / "rivers", mapped / "rivers")
    path = content.with_name("boundaries.json")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    import_map(ContentReader(mapped).read(now), [path], "模式図")
    (mapped / ATLAS).rename(content / ATLAS)

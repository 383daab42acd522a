"""GeoJSON and TopoJSON, as 国土数値情報 and JMA publish them."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from builder.problems import limits
from builder.sources import file_faults
from builder.sources.folder import read_bytes

_CODES = ("N03_007", "regioncode", "area_code", "code", "CODE")
_NAMES = ("N03_005", "N03_004", "N03_003", "regionname", "name")
CREDITS = {
    "N03_007": "「国土数値情報（行政区域データ）」（国土交通省）を加工して作成",
    "regioncode": "「予報区等GISデータ」（気象庁）を加工して作成",
}


class Feature(NamedTuple):
    code: str
    name: str
    geometry: dict[str, Any]  # as in GeoJSON
    credit: str  # "" unless its property names show who published it


def read_features(path: Path) -> list[Feature]:
    """The features that have a code. Land in no municipality (所属未定地) has none."""
    data = read_bytes(path, limits.BOUNDARY_BYTES)
    try:
        try:
            document = json.loads(data)
        except UnicodeDecodeError:
            document = json.loads(data.decode("cp932"))
        return list(filter(None, map(_feature, _features(document))))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as failure:
        raise file_faults.not_boundaries(getattr(failure, "lineno", 1)) from None


def _features(document: dict[str, Any]) -> Iterable[dict[str, Any]]:
    if document["type"] == "Topology":
        return _topology(document)
    return [document] if document["type"] == "Feature" else list(document["features"])


def _feature(feature: dict[str, Any]) -> Feature | None:
    keys = {"id": feature.get("id"), **(feature.get("properties") or {})}
    # If there is a key for the code, even an empty one, `id` is only a row number.
    named = [key for key in _CODES if key in keys] or ["id"]
    key = next((key for key in named if keys[key]), "")
    if not (key and feature.get("geometry")):
        return None
    name = next((str(keys[key]) for key in _NAMES if keys.get(key)), "")
    code = str(keys[key]).removesuffix(".0")  # a GIS may keep it as a real number
    return Feature(code, name, dict(feature["geometry"]), CREDITS.get(key, ""))


def _topology(document: dict[str, Any]) -> Iterator[dict[str, Any]]:
    arcs = document["arcs"]
    if transform := document.get("transform"):
        (wide, high), (west, south) = transform["scale"], transform["translate"]
        steps = (accumulate(arc, lambda a, b: (a[0] + b[0], a[1] + b[1])) for arc in arcs)
        arcs = [[(p[0] * wide + west, p[1] * high + south) for p in arc] for arc in steps]

    def joined(numbers: Sequence[Any]) -> list[Any]:
        if numbers and not isinstance(numbers[0], int):
            return list(map(joined, numbers))
        pieces = [arcs[n] if n >= 0 else arcs[~n][::-1] for n in numbers]
        # Each piece begins with the point that the one before it ends with.
        points = [point for piece in pieces[:1] for point in piece]
        return points + [point for piece in pieces[1:] for point in piece[1:]]

    def geometry(shape: dict[str, Any]) -> dict[str, Any] | None:
        if "geometries" in shape:
            return {"type": shape["type"], "geometries": list(map(geometry, shape["geometries"]))}
        if "arcs" in shape:
            return {"type": shape["type"], "coordinates": joined(shape["arcs"])}
        return None

    for layer in document["objects"].values():
        for shape in layer.get("geometries", [layer]):
            yield shape | {"geometry": geometry(shape)}

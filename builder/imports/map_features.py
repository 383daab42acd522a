"""The usable polygons and lines in a file of boundaries, and the municipality that each belongs to."""

import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import shapely
from shapely.errors import ShapelyError

from builder.model.municipal_codes import candidates
from builder.problems import ContentError, InvalidError
from builder.sources.boundaries import read_features
from builder.sources.postal import directory

Geometry = Any
_JAPAN = shapely.box(122, 20, 154, 46)
# How the names of JMA's forecast regions end: 宗谷地方, 宗谷北部, 鹿児島県（奄美地方除く）.
_REGION = re.compile("(?:地方|地域|地区|部|[都道府県島])(?:（.*）)?$")


class MapFeature(NamedTuple):
    code: str
    name: str
    credit: str
    geometry: Geometry  # valid, and not empty

    @property
    def is_polygon(self) -> bool:
        return bool(self.geometry.geom_type.endswith("Polygon"))


def read_map_features(file: Path) -> list[MapFeature]:
    try:
        return [
            MapFeature(feature.code, feature.name, feature.credit, geometry)
            for feature in read_features(file)
            for geometry in _checked_parts(feature.geometry)
        ]
    except InvalidError as failure:
        raise ContentError([failure.at(file.name)]) from None


def municipality_code(feature: MapFeature, ours: Collection[str]) -> str:
    """Part of a municipality gets the whole one's code. So does a ward that the site does not name."""
    options = candidates(feature.code)
    named = [code for code in options if directory().agrees(code, feature.name)]
    # A region's six digits can pass for five and a check digit: 011011 is 宗谷北部 and 札幌市中央区.
    is_region = len(feature.code) == 6 and not named and _REGION.search(feature.name)
    if is_region or not options:
        return ""
    known = [code for code in options if code in ours or code in directory().places]
    code = (named or known or options)[0]
    return code if code in ours else directory().city_of(code) or code


def _checked_parts(geometry: dict[str, Any]) -> list[Geometry]:
    try:
        parts = [part for part in _parts(geometry) if not part.is_empty]
    except (ShapelyError, ValueError, LookupError, TypeError, OverflowError) as failure:
        raise _unreadable_coordinates() from failure
    if not all(_JAPAN.contains(part.envelope) for part in parts):
        raise _outside_japan()
    return parts


def _parts(geometry: dict[str, Any]) -> Iterator[Geometry]:
    """Lines and polygons, without those that simplifying has left with no length or area."""
    match geometry["type"]:
        case "GeometryCollection":
            for member in filter(None, geometry["geometries"]):
                yield from _parts(member)
        case "LineString":
            yield _line(geometry["coordinates"])
        case "MultiLineString":
            yield from map(_line, geometry["coordinates"])
        case "Polygon":
            yield _polygon(geometry["coordinates"])
        case "MultiPolygon":
            yield from map(_polygon, geometry["coordinates"])


def _points(positions: Sequence[Any] | None) -> list[tuple[float, float]]:
    return [(float(x), float(y)) for x, y, *_ in positions or ()]


def _line(positions: Sequence[Any] | None) -> Geometry:
    points = _points(positions)
    return shapely.LineString(points if len(set(points)) > 1 else None)


def _polygon(rings: Sequence[Any] | None) -> Geometry:
    shell, *holes = map(_points, rings or [None])
    if len(set(shell)) < 3:
        return shapely.Polygon()
    polygon = shapely.Polygon(shell, [hole for hole in holes if len(set(hole)) > 2])
    return shapely.make_valid(polygon, method="structure", keep_collapsed=False)


def _unreadable_coordinates() -> InvalidError:
    return InvalidError(
        "A shape's coordinates cannot be read.\nExport the file again.",
        "図形の座標を読めません。\nファイルを書き出し直してください。",
    )


def _outside_japan() -> InvalidError:
    return InvalidError(
        "A shape lies outside Japan.\nExport it in longitude and latitude (JGD2011 or WGS 84).",
        "日本の外にある図形があります。\n経度・緯度（JGD2011 か WGS 84）で書き出してください。",
    )

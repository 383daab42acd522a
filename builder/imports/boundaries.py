"""Cuts an office's boundaries down to what the site's maps need."""

from collections.abc import Collection, Sequence
from pathlib import Path

import shapely

from builder.imports.map_features import Geometry, MapFeature, municipality_code, read_map_features
from builder.model.atlas import UNITS_A_DEGREE, Atlas, Bounds, Outline, Polyline
from builder.model.municipal_codes import PREFECTURES
from builder.pipeline.content import Content
from builder.problems import UsageError, limits
from builder.sources.atlas import atlas_bytes
from builder.sources.boundaries import CREDITS
from builder.sources.folder import ATLAS
from builder.sources.postal import directory
from builder.system.files import replace_file

# In degrees. The first is about a pixel of a municipality's map, and doubles until the file fits.
_DETAIL, _PREFECTURE_DETAIL, _NEIGHBOURHOOD = 0.002, 0.025, 0.2
# How far a map can reach beyond what it frames, as a multiple of that place's longer side.
_BEYOND_A_TOWN, _BEYOND_A_GROUP = 1.6, 0.8
_NATIONAL = 150  # municipalities; a site with more, in over three prefectures, maps those first


def import_map(content: Content, files: Sequence[Path], credit: str) -> Atlas:
    """Municipalities and river lines are each replaced only if the files have some."""
    ours = {status.town.code for status in content.present.towns}
    areas = {area.code for area in content.present.areas}
    features = [feature for file in files for feature in read_map_features(file)]
    polygons = [feature for feature in features if feature.is_polygon]
    lines = [feature for feature in features if not feature.is_polygon and feature.code in areas]

    atlas = content.site.atlas or Atlas("", {}, {}, {}, {})
    towns = _by_municipality(polygons, ours)
    if not (towns or (lines and atlas.towns)):
        raise _not_municipalities(polygons[0]) if polygons else _none_of_ours()
    if lines:
        river_credit = credit or _publishers(lines) or atlas.river_credit
        atlas = atlas._replace(rivers=_rivers(lines), river_credit=river_credit)
    if towns:
        atlas = _with_boundaries(_with_credit(atlas, polygons, credit), towns, ours)
    if not atlas.credit:
        raise _no_credit()
    if len(data := atlas_bytes(atlas)) > limits.FILE_BYTES:
        raise _too_large()
    replace_file(content.context.root / ATLAS, data)
    return atlas


def _none_of_ours() -> UsageError:
    return UsageError(
        "These files have none of the site's municipalities.\n"
        "Add the rivers first. A shape's code belongs in N03_007, regioncode or code.",
        "このサイトの市区町村が、1つも入っていません。\n"
        "先に区域を登録してください。市区町村コードは、属性 N03_007・regioncode・code のどれかに入れます。",
    )


def _not_municipalities(example: MapFeature) -> UsageError:
    named = f"{example.code} {example.name}".strip()[:60]
    return UsageError(
        f"These shapes are not municipalities: the first is {named}.\n"
        "Choose the layer of municipalities, such as 行政区域 or JMA's 市町村等.",
        f"市区町村の図形ではありません（最初の図形は {named}）。\n"
        "「行政区域」や気象庁の「市町村等」など、市区町村のデータを選んでください。",
    )


def _publishers(features: Sequence[MapFeature]) -> str:
    return "、".join(sorted({feature.credit for feature in features} - {""}))


def _with_credit(atlas: Atlas, polygons: Sequence[MapFeature], typed: str) -> Atlas:
    """A typed credit stays until another is typed, or the files are plainly another publisher's."""
    publisher = _publishers(polygons)
    was_typed = atlas.credit not in ("", *CREDITS.values())
    same_publisher = atlas.publisher in (None, publisher)
    stays = not publisher or (was_typed and same_publisher)
    credit = typed or (atlas.credit if stays else publisher)
    return atlas._replace(credit=credit, publisher=publisher)


def _rivers(lines: Sequence[MapFeature]) -> dict[str, Sequence[Polyline]]:
    rivers: dict[str, Sequence[Polyline]] = {}
    for line in lines:
        simple = shapely.get_parts(line.geometry.simplify(_DETAIL))
        rivers[line.code] = [*rivers.get(line.code, ()), *map(_line, simple)]
    return rivers


def _by_municipality(
    polygons: Sequence[MapFeature], ours: Collection[str]
) -> dict[str, list[MapFeature]]:
    towns: dict[str, list[MapFeature]] = {}
    for polygon in polygons:
        if code := municipality_code(polygon, ours):
            towns.setdefault(code, []).append(polygon)
    return towns


def _with_boundaries(atlas: Atlas, towns: dict[str, list[MapFeature]], ours: set[str]) -> Atlas:
    wards = {code: directory().city_of(code) for code in sorted(ours - towns.keys())}
    drawn = towns.keys() & {*ours, *wards.values()}
    if not drawn:
        raise _none_of_ours()
    whole = {code: _united(parts) for code, parts in sorted(towns.items())}
    names = {code: parts[-1].name for code, parts in towns.items()}
    national = len(ours) > _NATIONAL and len({code[:2] for code in ours}) > 3
    atlas = atlas._replace(
        prefectures=_prefectures(whole) if national else {},
        cities={ward: city for ward, city in wards.items() if city in drawn},
    )
    near = _within_reach(whole, drawn)
    for doubled in range(6):
        atlas = atlas._replace(towns=_outlines(near, names, _DETAIL * 2**doubled))
        if len(atlas_bytes(atlas)) <= limits.FILE_BYTES:
            break
    return atlas


def _united(parts: Sequence[MapFeature]) -> Geometry:
    geometries = [part.geometry for part in parts]
    return geometries[0] if len(parts) == 1 else shapely.union_all(geometries)


def _within_reach(whole: dict[str, Geometry], ours: Collection[str]) -> dict[str, Geometry]:
    """All the land that a map of the site could show. Any that was left out would look like sea."""
    towns = [Bounds(*part.bounds) for part in shapely.get_parts([whole[code] for code in ours])]
    joined = shapely.union_all([shapely.box(*box.grown(_NEIGHBOURHOOD)) for box in towns])
    groups = [Bounds(*group.bounds) for group in shapely.get_parts(joined)]
    reach = [box.grown(_BEYOND_A_TOWN * box.longer_side) for box in towns]
    reach += [box.grown(_BEYOND_A_GROUP * box.longer_side) for box in groups]
    tree, codes = shapely.STRtree(list(whole.values())), list(whole)
    _, found = tree.query([shapely.box(*box) for box in reach], "intersects")
    return {codes[n]: whole[codes[n]] for n in sorted(set(found))}


def _prefectures(whole: dict[str, Geometry]) -> dict[str, Outline]:
    united = {
        code: shapely.union_all([geometry for town, geometry in whole.items() if town[:2] == code])
        for code in sorted({town[:2] for town in whole} & PREFECTURES.keys())
    }
    return _outlines(united, PREFECTURES, _PREFECTURE_DETAIL)


def _outlines(
    geometries: dict[str, Geometry], names: dict[str, str], detail: float
) -> dict[str, Outline]:
    """Simplified together, so that neighbours keep their common border."""
    kept = {}
    for code, geometry in geometries.items():
        parts = sorted(shapely.get_parts(geometry), key=lambda part: -part.area)
        solid = [
            shapely.Polygon(
                p.exterior, [r for r in p.interiors if shapely.Polygon(r).area > detail**2]
            )
            for index, p in enumerate(parts)
            if not p.is_empty and (not index or p.area > (2 * detail) ** 2)
        ]
        if solid:
            kept[code] = shapely.MultiPolygon(solid)
    simple: Geometry = shapely.coverage_simplify(list(kept.values()), detail)
    places = directory().places
    return {
        code: _outline(places[code].name if code in places else names[code], geometry)
        for code, geometry in zip(kept, simple, strict=True)
    }


def _outline(name: str, geometry: Geometry) -> Outline:
    main, *rest = parts = sorted(shapely.get_parts(geometry), key=lambda part: -part.area)
    reach = max(main.area**0.5 / 2, 0.05)
    core = shapely.MultiPolygon([main, *(p for p in rest if p.distance(main) < reach)])
    x, y = _line(_middle(main))[:2]
    boxes = (
        Bounds(*(round(n * UNITS_A_DEGREE) for n in extent.bounds)) for extent in (core, geometry)
    )
    rings = [_line(ring)[:-2] for part in parts for ring in (part.exterior, *part.interiors)]
    return Outline(name, (x, y), next(boxes), next(boxes), rings)


def _middle(polygon: Geometry) -> Geometry:
    """An oblong is as roomy all along its length, so its centre is preferred."""
    radius, centre = shapely.maximum_inscribed_circle(polygon), polygon.centroid
    return centre if polygon.contains(centre.buffer(0.9 * radius.length)) else radius


def _line(geometry: Geometry) -> Polyline:
    return [round(n * UNITS_A_DEGREE) for point in geometry.coords for n in point]


def _no_credit() -> UsageError:
    return UsageError(
        "The files do not say who published them.\nGive the credit with --credit.",
        "ファイルから出典が分かりません。\n出典を入力してください（コマンドでは --credit）。",
    )


def _too_large() -> UsageError:
    return UsageError(
        "The map is too large even when simplified.\nThin out the river lines.",
        "簡略化しても、地図が大きすぎます。\n川の線を減らしてください。",
    )

"""Finds a river or municipality that seems to have several codes, and doubts the lower level."""

from collections.abc import Iterable, Mapping, Sequence

from builder.model.directory import Directory
from builder.model.notation import folded, station_key
from builder.model.places import Municipality
from builder.rules.present.towns import Cause
from builder.rules.state import Doubt, State, gathered
from builder.rules.timeline.summary import AreaSummary


def area_groups(areas: Iterable[AreaSummary]) -> list[list[AreaSummary]]:
    """In each group, the likeliest mistake comes first."""
    by_name: dict[str, list[list[AreaSummary]]] = {}
    for area in areas:
        groups = by_name.setdefault(folded(area.name), [])
        joined = [group for group in groups if any(_seem_one(area, other) for other in group)]
        groups[:] = [group for group in groups if group not in joined]
        groups.append([*(other for group in joined for other in group), area])
    found = (group for groups in by_name.values() for group in groups if len(group) > 1)
    return [sorted(group, key=lambda area: (area.described, area.code)) for group in found]


def _seem_one(one: AreaSummary, other: AreaSummary) -> bool:
    """Japan has several 荒川, so a shared name is not enough."""
    if one.described and other.described:
        return not set(map(station_key, one.gauges)).isdisjoint(map(station_key, other.gauges))
    if not (one.towns and other.towns):
        return one.described or other.described or bool(one.towns or other.towns)
    return not {town.code for town in one.towns}.isdisjoint(town.code for town in other.towns)


def areas_in_doubt(group: Sequence[AreaSummary]) -> dict[str, AreaSummary]:
    """Returns, by code, the areas with a lower level than one that may be the same river."""
    result = {}
    for area in group:
        higher = [other for other in group if other.state.last_known > area.state.last_known]
        claims = [c for other in higher if _seem_one(area, other) for c in other.claims if c.level]
        borrowed = [
            claim._replace(
                levels={t.code: claim.levels.get(t.code, claim.level) for t in area.towns}
            )
            for claim in claims
        ]
        if borrowed:
            result[area.code] = area._replace(claims=(*area.claims, *borrowed)).doubted(
                Doubt.NAMESAKE
            )
    return result


def town_groups(towns: Iterable[Municipality], directory: Directory) -> list[list[Municipality]]:
    groups: dict[str, list[Municipality]] = {}
    for town in towns:
        groups.setdefault(directory.place_key(town), []).append(town)
    return [group for group in groups.values() if len(group) > 1]


def towns_in_doubt(
    group: Sequence[Municipality], causes: Mapping[str, list[Cause]]
) -> dict[str, list[Cause]]:
    """Returns, by code, new causes for each municipality whose level is below a namesake's."""
    levels = {t.code: max(cause.state.last_known for cause in causes[t.code]) for t in group}
    result = {}
    for town in group:
        borrowed = [
            cause._replace(through=other)
            for other in group
            for cause in causes[other.code]
            if levels[other.code] > levels[town.code] and cause.state.last_known
        ]
        if borrowed:
            result[town.code] = [_doubted(cause) for cause in (*causes[town.code], *borrowed)]
    return result


def _doubted(cause: Cause) -> Cause:
    doubts = gathered(cause.state.doubts, [Doubt.NAMESAKE])
    return cause._replace(state=State.of(cause.state.last_known, doubts))

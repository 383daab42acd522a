"""While a river's file cannot be read, its municipalities are those that the site last published."""

from collections.abc import Collection, Mapping

from builder.model.published import PublishedArea, PublishedSite
from builder.rules.bulletin import coverage
from builder.rules.state import Doubt
from builder.rules.timeline.summary import AreaSummary, Claim


def with_unread_rivers(
    areas: Mapping[str, AreaSummary], unread: Collection[str], published: PublishedSite
) -> dict[str, AreaSummary]:
    """`unread` are the codes in such files. "" stands for a file that may be any river's."""
    result = dict(areas)
    for code, before in published.areas.items():
        area = areas.get(code) or AreaSummary(code, before.name, ())
        if not area.described and (code in unread or "" in unread):
            result[code] = _as_published(area, before)
    return dict(sorted(result.items()))


def _as_published(area: AreaSummary, before: PublishedArea) -> AreaSummary:
    only_in_file = {town.code for town in before.towns} - {town.code for town in area.towns}
    towns, claims = coverage.united(before.towns, area.towns), list(area.claims)
    if not before.carried:
        claims.append(Claim(None, 0, dict.fromkeys(sorted(only_in_file), 0), (Doubt.NOT_CARRIED,)))
    # Which station covers whom is not known, so anyone may be at the area's level.
    if area.state.alarming:
        level = area.state.last_known
        claims.append(Claim(None, level, {town.code: level for town in towns}, (Doubt.UNREAD,)))
    return area._replace(towns=towns, claims=tuple(claims))

"""Step three, the whole site: the level and doubts of each area, then of each municipality."""

from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from builder.model.directory import Directory
from builder.model.places import Municipality
from builder.model.published import PublishedSite
from builder.model.site import Outage
from builder.rules.bulletin import coverage
from builder.rules.present import missing, namesakes, outages
from builder.rules.present.towns import TownStatus, causes_by_town, no_longer_covered, with_wards
from builder.rules.present.unread_rivers import with_unread_rivers
from builder.rules.state import Doubt
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import AreaSummary, Claim
from builder.rules.town_readings import TownReadings


class Present(NamedTuple):
    areas: tuple[AreaSummary, ...]  # in order of code, as are the towns
    towns: tuple[TownStatus, ...]
    unreadable: bool  # a record is unread whose area cannot be told
    emptied: bool
    namesake_areas: list[list[AreaSummary]]
    namesake_towns: list[list[Municipality]]
    site_towns: frozenset[str]  # excludes those named only by unfollowed areas
    steady_until: datetime  # when an outage next puts an area with typed records in doubt

    @property
    def lost(self) -> list[Claim]:
        return [
            c for a in self.areas for c in a.claims if c.entry and c.entry.state == RecordState.LOST
        ]


def present(
    summaries: Iterable[AreaSummary],
    nameless: Collection[str],
    unread_rivers: Collection[str],
    paths: Container[str],
    published: PublishedSite,
    configured: Sequence[Municipality],
    directory: Directory,
    readings: TownReadings,
    outage: Outage | None,
    now: datetime,
) -> Present:
    """`nameless` are the area codes, or "", of unread records that fit no summary.

    `unread_rivers` are those of the river files that cannot be read.
    `paths` are those of the content's records; `configured`, the municipalities of site.yaml.
    """
    areas, unreadable = _with_unread(summaries, nameless, published)
    emptied = not nameless and missing.emptied(areas, published)
    areas = missing.with_lost_records(areas, paths, published)
    areas = with_unread_rivers(areas, unread_rivers, published)
    areas, steady_until = outages.with_outage(areas, outage, now)
    site_towns = _site_towns(areas, configured)
    areas = {code: _carried_only_for(site_towns, area) for code, area in areas.items()}
    namesake_areas = namesakes.area_groups(area for area in areas.values() if not area.retired)
    for group in namesake_areas:
        areas |= namesakes.areas_in_doubt(group)

    causes = causes_by_town(areas.values())
    covered = set(causes)
    former = list(no_longer_covered(areas.values(), covered))
    for town, cause in former:
        causes.setdefault(town.code, []).append(cause)
    named = coverage.united(
        *(area.towns for area in areas.values()), (town for town, _ in former), configured
    )
    # A municipality on no river has no level to give, not even 0.
    on_a_river = sorted((t for t in named if t.code in causes), key=lambda town: town.code)
    towns = {
        town.code: readings.filled(town, (cause.area.readings for cause in causes[town.code]))
        for town in on_a_river
    }
    causes = with_wards(causes, towns, directory)
    namesake_towns = namesakes.town_groups(
        (t for t in towns.values() if t.code in covered), directory
    )
    for same_town in namesake_towns:
        causes |= namesakes.towns_in_doubt(same_town, causes)
    return Present(
        areas=tuple(areas.values()),
        towns=tuple(TownStatus.of(town, causes[code]) for code, town in towns.items()),
        unreadable=unreadable,
        emptied=emptied,
        namesake_areas=namesake_areas,
        namesake_towns=namesake_towns,
        site_towns=site_towns,
        steady_until=steady_until,
    )


def _with_unread(
    summaries: Iterable[AreaSummary], nameless: Collection[str], published: PublishedSite
) -> tuple[dict[str, AreaSummary], bool]:
    """The areas by code; and whether a record of no known area has put them all in doubt."""
    areas = {area.code: area for area in summaries}
    for code in published.areas.keys() & nameless:
        before = published.areas[code]
        areas[code] = AreaSummary(code, before.name, before.towns).doubted(Doubt.UNREAD)
    if all(code in areas for code in nameless):
        return areas, False
    return {code: area.doubted(Doubt.UNREAD) for code, area in areas.items()}, True


def _site_towns(
    areas: Mapping[str, AreaSummary], configured: Sequence[Municipality]
) -> frozenset[str]:
    codes = {town.code for town in configured}
    for area in areas.values():
        if area.carried:
            codes |= {town.code for town in area.towns} - area.unfollowed_towns
    return frozenset(codes)


def _carried_only_for(site_towns: frozenset[str], area: AreaSummary) -> AreaSummary:
    """An unfollowed area's next flood is kept only if it warns one of the site's own towns."""
    others = sorted(area.unfollowed_towns - site_towns)
    if not area.carried or (area.followed and not others):
        return area
    note = Claim(None, 0, dict.fromkeys(others, 0), (Doubt.NOT_CARRIED,))
    return area._replace(claims=(*area.claims, note))

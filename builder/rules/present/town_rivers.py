"""A municipality's rivers, each with its bulletins in force, overflow sites and stations."""

from collections.abc import Iterable
from itertools import dropwhile, takewhile
from typing import NamedTuple

from builder.model.flood import FloodedPlace
from builder.model.notation import folded
from builder.model.places import Municipality
from builder.rules.present.towns import Cause, TownStatus
from builder.rules.state import State, worst
from builder.rules.timeline.summary import AreaSummary, Entry, StationNow


class OverflowSite(NamedTuple):
    name: str
    threatens: bool  # its list names this municipality
    districts: tuple[str, ...]
    entry: Entry  # the last bulletin to give that list


class TownBulletin(NamedTuple):
    entry: Entry
    level: int  # for this municipality
    sites: list[OverflowSite]
    overflowed: bool  # confirmed, and not merely feared
    flood_water: list[FloodedPlace]  # the places in this municipality


class TownRiver(NamedTuple):
    area: AreaSummary
    state: State  # the municipality's, counting this river alone
    cause: Cause  # the worst of this river's causes
    places: list[Municipality]  # the municipality, and any city or ward that it is warned through
    bulletins: list[TownBulletin]  # none on a calm day
    stations: list[StationNow]  # those that cover the municipality, worst first

    @property
    def unconfirmed(self) -> bool:
        return self.state.unconfirmed

    @property
    def last_confirmed(self) -> Entry | None:
        """The record that its last known level comes from."""
        entry = self.cause.entry
        return entry if entry and not entry.withdrawn else None

    @property
    def threatening_sites(self) -> list[OverflowSite]:
        return [site for bulletin in self.bulletins for site in bulletin.sites if site.threatens]

    @property
    def flood(self) -> str:
        """The flood that is under way, or ""."""
        return next((b.entry.flood for b in self.bulletins if b.entry.flood), "")

    @property
    def gauged_stations(self) -> list[StationNow]:
        """An all-clear's reading is left out, since it may be long past."""
        return [station for station in self.stations if station.gauge and not station.lifted]

    @property
    def overflowed(self) -> bool:
        return any(bulletin.overflowed for bulletin in self.bulletins)


def town_rivers(status: TownStatus) -> list[TownRiver]:
    """Worst first."""
    return [_river(status, area) for area in status.areas]


def _river(status: TownStatus, area: AreaSummary) -> TownRiver:
    causes = [cause for cause in status.causes if cause.area.code == area.code]
    places = {status.town.code: status.town} | {
        c.through.code: c.through for c in causes if c.through
    }
    codes = set(places)
    bulletins: dict[str, TownBulletin] = {}
    for cause in causes:
        if cause.entry and cause.entry.level:
            bulletins.setdefault(cause.entry.path, _bulletin(cause, cause.entry, places))
    stations = [s for s in area.stations if _speaks_for(s, codes) and not causes[0].former]
    stations.sort(key=lambda station: -(station.level or 0))
    state = worst(cause.state for cause in causes)
    return TownRiver(area, state, causes[0], [*places.values()], [*bulletins.values()], stations)


def _speaks_for(station: StationNow, codes: set[str]) -> bool:
    speaks_for_whole_area = bool(station.level) and not station.districts
    return speaks_for_whole_area or not codes.isdisjoint(station.districts)


def _bulletin(cause: Cause, entry: Entry, places: dict[str, Municipality]) -> TownBulletin:
    standing, codes = _since_level_five(cause.area, entry), set(places)
    sites: dict[str, OverflowSite] = {}
    for told in standing:
        for name in dict.fromkeys(overflow.site for overflow in told.overflows):
            sites.setdefault(name, _site(told, name, codes))
    overflowed = any(not codes.isdisjoint(told.overflowed) for told in standing)
    threatening_first = sorted(sites.values(), key=lambda site: not site.threatens)
    level = cause.state.last_known
    is_threatened = any(site.threatens for site in threatening_first)
    water = _flood_water(standing, [*places.values()], cause.area, is_threatened)
    return TownBulletin(entry, level, threatening_first, overflowed and level == 5, water)


def _flood_water(
    standing: list[Entry], towns: list[Municipality], area: AreaSummary, is_threatened: bool
) -> list[FloodedPlace]:
    """From the last forecast of it. A place has no code, so it is known by a municipality's name.

    One that names none, such as a crossroads, is told to each municipality that the overflow threatens.
    """
    forecast = next((entry.flood_water for entry in standing if entry.flood_water), ())
    return [
        place
        for place in forecast
        if _is_in(place, towns) or (is_threatened and not _is_in(place, area.towns))
    ]


def _is_in(place: FloodedPlace, towns: Iterable[Municipality]) -> bool:
    return any(folded(town.name) in folded(place.name) for town in towns)


def _site(entry: Entry, name: str, codes: set[str]) -> OverflowSite:
    lists = [overflow.municipalities for overflow in entry.overflows if overflow.site == name]
    threatened = [town for listed in lists for town in listed if town.code in codes]
    districts = dict.fromkeys(district for town in threatened for district in town.districts)
    return OverflowSite(name, bool(threatened), tuple(districts), entry)


def _since_level_five(area: AreaSummary, entry: Entry) -> list[Entry]:
    """Newest first. An overflow stands while level 5 does, though later bulletins may not list it."""
    if entry.level != 5 or not entry.flood:
        return [entry]
    from_this = dropwhile(lambda other: other.path != entry.path, area.recent)
    of_flood = (other for other in from_this if other.flood == entry.flood)
    earlier = [other for other in of_flood if not (other.withdrawn or other.taken_back)]
    return [entry, *takewhile(lambda other: other.level == 5, earlier)]

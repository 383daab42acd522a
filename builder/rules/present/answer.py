"""What a municipality's reader needs to know. Every page, language, feed, file and mail only words it."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from functools import cached_property

from builder.model.flood import FloodedPlace
from builder.model.places import Municipality
from builder.rules.present.town_rivers import OverflowSite, TownRiver, town_rivers
from builder.rules.present.towns import Cause, TownStatus
from builder.rules.present.zones import Zones, town_zones
from builder.rules.state import Doubts, Situation, State
from builder.rules.timeline.summary import Entry


class Caveat(StrEnum):
    """What a short answer says beside a level that is in doubt."""

    MAY_HAVE_CHANGED = "may_have_changed"
    ANOTHER_RIVER_UNKNOWN = "another_river_unknown"
    ANOTHER_RIVER_NOT_CARRIED = "another_river_not_carried"


@dataclass(frozen=True)
class Answer:
    """Its parts are worked out on first use, since a national table needs few of them."""

    status: TownStatus

    @property
    def town(self) -> Municipality:
        return self.status.town

    @property
    def state(self) -> State:
        """Over all of its rivers."""
        return self.status.state

    @property
    def level(self) -> int | None:
        """The level to show and to act on. A doubt never hides a warning, but it does hide calm."""
        return self.state.last_known or (None if self.state.doubts else 0)

    @cached_property
    def situation(self) -> Situation:
        has_bulletin = any(cause.entry and cause.entry.level for cause in self.status.causes)
        return self.state.situation(has_bulletin)

    @property
    def leading(self) -> Cause:
        """Where the level comes from."""
        return self.status.causes[0]

    @property
    def bulletin(self) -> Entry | None:
        """The record in force that the level comes from, if it can be read."""
        entry = self.leading.entry
        return entry if entry and entry.level and self.level is not None else None

    @property
    def issued(self) -> datetime | None:
        """The level's time. An all-clear gives none, since it may be months old."""
        return self.bulletin.issued if self.bulletin else None

    @cached_property
    def warnings(self) -> list[Cause]:
        """One for each record that warns the municipality, worst first."""
        by_record: dict[str, Cause] = {}
        for cause in self.status.causes:
            if cause.entry and cause.state.last_known:
                by_record.setdefault(cause.entry.path, cause)
        return [*by_record.values()]

    @property
    def sources(self) -> list[Cause]:
        """The warnings; or else the last record, such as an all-clear or a withdrawal."""
        return self.warnings or ([self.leading] if self.leading.entry else [])

    @property
    def next_river(self) -> Cause | None:
        """The worst warning on a river other than the first warning's."""
        return next((c for c in self.warnings if c.area.code != self.warnings[0].area.code), None)

    @cached_property
    def rivers(self) -> list[TownRiver]:
        """Worst first."""
        return town_rivers(self.status)

    @cached_property
    def rivers_in_force(self) -> list[TownRiver]:
        return [river for river in self.rivers if river.bulletins]

    @cached_property
    def zones(self) -> Zones:
        return town_zones(self.rivers)

    @property
    def leading_river_in_doubt(self) -> bool:
        """Whether the river that gives the level is in doubt itself, and not only another."""
        return self.state.unconfirmed and self.rivers[0].unconfirmed

    @property
    def caveat(self) -> Caveat | None:
        """No river can raise level 5, so one that is not carried is no caveat to that."""
        if self.leading_river_in_doubt:
            return Caveat.MAY_HAVE_CHANGED
        if self.state.unconfirmed:
            return Caveat.ANOTHER_RIVER_UNKNOWN
        return Caveat.ANOTHER_RIVER_NOT_CARRIED if self.state.may_be_higher else None

    @property
    def has_several_bulletins(self) -> bool:
        return sum(len(river.bulletins) for river in self.rivers) > 1

    @property
    def overflow_sites(self) -> list[OverflowSite]:
        bulletins = (bulletin for river in self.rivers for bulletin in river.bulletins)
        return [site for bulletin in bulletins for site in bulletin.sites]

    @property
    def flood_water(self) -> list[FloodedPlace]:
        bulletins = (bulletin for river in self.rivers for bulletin in river.bulletins)
        return [place for bulletin in bulletins for place in bulletin.flood_water]

    @property
    def has_forecast(self) -> bool:
        stations = (station for river in self.rivers_in_force for station in river.gauged_stations)
        return any(station.gauge and station.gauge.peak for station in stations)

    @property
    def overflowed(self) -> list[str]:
        """The names of the rivers whose overflow is confirmed."""
        rivers = self.rivers if self.level == 5 else []
        return [river.area.name for river in rivers if river.overflowed]

    @property
    def doubted_rivers(self) -> list[list[TownRiver]]:
        """Grouped by their doubts, so that a reason is given once."""
        groups: dict[Doubts, list[TownRiver]] = {}
        if not self.state.doubts:  # spares working out the rivers
            return []
        for river in self.rivers:
            if river.state.doubts:
                groups.setdefault(river.state.doubts, []).append(river)
        return [*groups.values()]

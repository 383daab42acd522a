"""Floods that were lifted long ago, reduced to the little that later records depend on.

With that in their place, the rules give every other record what they would with the floods
themselves. `still_fits` checks that, since a late arrival may belong among them.
"""

from collections.abc import Sequence
from itertools import groupby, takewhile
from typing import NamedTuple, TypeVar

from builder.model.flood import FloodBulletin
from builder.model.origin import Sourced
from builder.model.record import Record
from builder.rules.bulletin import Earlier, coverage
from builder.rules.timeline.completing import ForecastStations, forecasts_among
from builder.rules.timeline.covered_towns import Mention, mentions
from builder.rules.timeline.floods import Flood, Version
from builder.rules.timeline.issue import Issue, RecordState, SeriesKey
from builder.rules.timeline.series import Series
from builder.rules.timeline.summary import RECENT

D = TypeVar("D", ForecastStations, Mention)
FORECASTS = SeriesKey(drill=False, kind=FloodBulletin.TYPE, station="")


class LiftedFloods(NamedTuple):
    versions: tuple[Version, ...] = ()  # in their floods' order
    flood_count: int = 0
    earlier: Earlier = Earlier()  # what the next flood inherits
    forecasts: tuple[ForecastStations, ...] = ()  # each that says anything new of the stations
    mentions: tuple[Mention, ...] = ()  # likewise, of the municipalities
    name_in_telegrams: str = ""

    def still_fits(self, series: Series) -> bool:
        """Whether they are still the series' first floods, whole, and play no part in the present."""
        paths = [version.key for version in self.versions]
        consulted = {*series.unread, *(v.key for slot in series.newest for v in slot.versions)}
        return (
            _paths(series.floods[: self.flood_count]) == paths
            and consulted.isdisjoint(paths)
            and _fill_the_lists(series.issues)
        )

    def extended(
        self, floods: Sequence[Flood], series: Series, sources: dict[str, Sourced[Record]]
    ) -> "LiftedFloods":
        """With the `floods` that come next."""
        paths = set(_paths(floods))
        issues = [issue for issue in series.issues if issue.path in paths]
        real = [issue for issue in issues if issue.state != RecordState.CORRECTED]
        telegrams = [
            sources[i.path] for i in real if sources[i.path].telegram and not i.record.withdrawn
        ]
        forecasts = [
            forecast._replace(stations=coverage.known_stations(forecast.stations, ()))
            for forecast in forecasts_among(issues)
        ]
        return LiftedFloods(
            versions=(*self.versions, *_versions(floods)),
            flood_count=self.flood_count + len(floods),
            earlier=series.inherited[self.flood_count + len(floods) - 1],
            forecasts=_without_repeats((*self.forecasts, *forecasts)),
            mentions=_without_repeats((*self.mentions, *mentions(real, sources))),
            name_in_telegrams=telegrams[-1].value.area_name
            if telegrams
            else self.name_in_telegrams,
        )


def lifted_long_ago(series: Series, already: int) -> list[Flood]:
    """The floods after the first `already` that no list of recent records reaches back to."""
    read = {issue.path for issue in series.issues}
    consulted = {issue.path for issue in series.standing} | {
        slot.last.key for slot in series.newest
    }

    def is_over(flood: Flood) -> bool:
        paths = set(_paths([flood]))
        return paths <= read and paths.isdisjoint(consulted)

    floods = list(takewhile(is_over, series.floods[already:]))
    while floods and not (floods[-1][-1].lifts and _fill_the_lists(_after(floods, series))):
        floods.pop()
    return floods


def _after(floods: Sequence[Flood], series: Series) -> list[Issue]:
    paths = set(_paths(floods))
    return [issue for issue in series.issues if issue.path not in paths]


def _fill_the_lists(issues: Sequence[Issue]) -> bool:
    """Whether they hold all the recent records, and a warning before those."""
    listed = [issue for issue in issues if issue.state != RecordState.CORRECTED]
    return any(issue.table and issue.table.level for issue in listed[:-RECENT])


def _versions(floods: Sequence[Flood]) -> list[Version]:
    return [version for flood in floods for slot in flood for version in slot.versions]


def _paths(floods: Sequence[Flood]) -> list[str]:
    return [version.key for version in _versions(floods)]


def _without_repeats(dated: Sequence[D]) -> tuple[D, ...]:
    """Of a run that differs only in its first field, the time, the first is kept."""
    return tuple(next(run) for _, run in groupby(dated, lambda item: item[1:]))

"""Finds which of an area's records are current, for which stations, and with what doubts."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from builder.model.arrival import Arrival
from builder.model.notation import station_key
from builder.register.area import Register
from builder.rules.state import Doubt, Doubts, gathered
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import Issue, RecordState, SeriesKey
from builder.rules.timeline.revisions import table_today
from builder.rules.timeline.series import Series


class Standing(NamedTuple):
    key: SeriesKey
    issue: Issue | None  # None where the series has nothing but a doubt
    stations: frozenset[str] | None  # by `station_key`; None for all that the record's table holds
    doubts: Doubts
    unread_level: int = 0  # with no issue: what a telegram that cannot be read has announced

    def doubted(self, doubt: Doubt) -> "Standing":
        return self._replace(doubts=gathered(self.doubts, [doubt]))


def standing(series: Mapping[SeriesKey, Series], now: datetime, sample: bool) -> list[Standing]:
    found = [stands for key, one_series in series.items() for stands in _of_series(key, one_series)]
    arrivals = [stands for stands in found if _is_real_arrival(stands)]
    found = [stands for stands in found if not _is_real_arrival(stands)]
    found += _newest_for_each_station(arrivals)
    return [
        stands.doubted(Doubt.OVERDUE) if not sample and _is_overdue(stands, now) else stands
        for stands in found
    ]


def as_of_today(stands: Standing, register: Register) -> Standing:
    """With the table that the present rests on, which differs from the issued one after a revision."""
    if not ((issue := stands.issue) and issue.table):
        return stands
    table = table_today(issue.table, issue.edition, register, whole_area=stands.stations is None)
    return stands._replace(issue=issue._replace(table=table))


def _is_real_arrival(stands: Standing) -> bool:
    return stands.key.levelled and stands.key.kind == Arrival.TYPE


def _of_series(key: SeriesKey, series: Series) -> Iterator[Standing]:
    if series.unread_level or (series.unread and not series.standing):
        station = frozenset([key.station]) if key.station else None
        yield Standing(key, None, station, series.doubts, series.unread_level)
    speakers = [(i, _named(i) if _is_for_named_only(i) else None) for i in series.standing]
    if not key.station:
        speakers += _earlier_for_other_stations(series)
    for issue, stations in speakers:
        yield Standing(key, issue._replace(state=RecordState.CURRENT), stations, series.doubts)


def _earlier_for_other_stations(series: Series) -> Iterator[tuple[Issue, frozenset[str]]]:
    """A 水位到達情報 speaks only for the stations that it names, so earlier ones may speak for others."""
    newest = [issue for issue in series.standing if not issue.record.withdrawn]
    if not (newest and all(issue.stations for issue in newest)):
        return
    spoken_for = {name for issue in newest for name in _named(issue)}
    last_words = {(issue.placed, issue.serial): issue for issue in series.issues}
    earlier = [*last_words.values()]
    for issue in reversed(earlier[: earlier.index(newest[-1])]):
        if issue.record.withdrawn or issue in newest:
            continue
        if not issue.stations:
            return
        if left := _named(issue) - spoken_for:
            yield issue, left
            spoken_for |= left


def _named(issue: Issue) -> frozenset[str]:
    return frozenset(map(station_key, issue.stations))


def _is_for_named_only(issue: Issue) -> bool:
    table = issue.table
    return bool(table and issue.stations and len(table.columns) == len(issue.stations))


def _newest_for_each_station(arrivals: Sequence[Standing]) -> Iterator[Standing]:
    """A station may be named in its own series and in the area's. The later record counts."""
    area_wide_is_unread = any(Doubt.UNREAD in s.doubts for s in arrivals if not s.key.station)
    for stands in arrivals:
        stands = stands.doubted(Doubt.UNREAD) if area_wide_is_unread else stands
        time_is_in_doubt = Doubt.UNREAD in stands.doubts or Doubt.DISORDER in stands.doubts
        if not (stands.issue and stands.stations) or time_is_in_doubt:
            yield stands
        elif left := stands.stations - _named_after(stands.issue, arrivals):
            yield stands._replace(stations=left)


def _named_after(issue: Issue, arrivals: Sequence[Standing]) -> set[str]:
    sure = (stands.issue for stands in arrivals if stands.issue and not stands.doubts)
    later = (other for other in sure if other.placed > issue.placed and not other.record.withdrawn)
    return {name for other in later for name in _named(other)}


def _is_overdue(stands: Standing, now: datetime) -> bool:
    issue = stands.issue
    if not (issue and issue.table and issue.table.level):
        return False
    # Under any other doubt on its series, something may have come after it.
    nothing_followed = set(stands.doubts) <= {Doubt.CONTRADICTION}
    return nothing_followed and now >= issue.record.issued + LAPSE

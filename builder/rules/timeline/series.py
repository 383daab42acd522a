"""One series of an area's records, such as its flood bulletins or one station's 水防警報."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.model.arrival import Arrival
from builder.model.flood import FloodBulletin
from builder.model.notation import station_key
from builder.model.origin import Sourced
from builder.model.places import Gauge
from builder.model.record import Record
from builder.model.times import stamp
from builder.model.unread import Unread
from builder.problems import Problem
from builder.register import identity
from builder.register.area import History, Register
from builder.register.identity import Distinct
from builder.register.lines import BoardRows
from builder.rules.bulletin import Bulletin, Earlier, bulletin, completion
from builder.rules.bulletin.overflow import takes_back
from builder.rules.bulletin.table import Table
from builder.rules.state import Doubt, Doubts, gathered
from builder.rules.timeline.floods import LAPSE, Flood, Place, Version, sort_into_floods
from builder.rules.timeline.newest import candidates, is_passed
from builder.rules.timeline.revisions import carried_over, name_today

# If a flood's only bulletin is withdrawn, readers are told for this long that one may follow.
LONE_WITHDRAWAL = timedelta(hours=3)
LEVELLED = (FloodBulletin.TYPE, Arrival.TYPE)


class SeriesKey(NamedTuple):
    drill: bool
    kind: str
    station: str  # today's name, by `station_key`; "" where the records are for the whole area

    @classmethod
    def of(cls, record: Record, edition: str, register: Register) -> "SeriesKey":
        station = name_today(record.series, edition, register)
        return cls(record.drill, record.TYPE, station_key(station))

    @property
    def levelled(self) -> bool:
        """Whether the series sets municipalities' levels."""
        return self.kind in LEVELLED and not self.drill


class Issue(NamedTuple):
    """A record in its place. `state` is current, superseded, corrected or withdrawn."""

    record: Record
    path: str
    key: SeriesKey
    edition: str
    version: str
    table: Table | None
    state: str
    flood: str
    placed: datetime  # the issue time of the bulletin that it is, corrects or withdraws
    serial: int  # likewise, since a 取消 may give none
    stations: tuple[str, ...] = ()  # those that a 水位到達情報 names, as they are called today
    withdrawn_at: datetime | None = None
    taken_back: bool = False  # a later serial corrects it
    digest: str = ""  # of all that it says
    history: History | None = None  # None for what binds nothing: a drill, a draft or a sample
    board: BoardRows | None = None  # of a 水防警報

    @property
    def contradictory(self) -> bool:
        """Some part of it gives a higher level than its kind does."""
        if not self.table or self.record.withdrawn:
            return False
        return self.table.level != getattr(self.record, "level", None)


class Forecast(NamedTuple):
    """A flood bulletin, as far as the other kinds learn the area's stations from it."""

    issued: datetime
    drill: bool
    edition: str
    stations: Sequence[Gauge]


def forecasts_among(issues: Iterable[Issue]) -> list[Forecast]:
    return [
        Forecast(record.issued, record.drill, issue.edition, record.stations)
        for issue in issues
        if isinstance(record := issue.record, FloodBulletin) and not record.withdrawn
    ]


class Series(NamedTuple):
    issues: list[Issue]  # oldest first
    floods: list[Flood]
    newest: list[Place]  # more than one where that is in doubt
    standing: list[Issue]  # those that may be in force, with the 取消 of any; newest last
    doubts: Doubts
    unread: list[str]  # the files that may be newer
    unread_level: int  # the highest that any of those is known to announce
    problems: list[Problem]
    inherited: list[Earlier]  # what each flood leaves to the next

    @property
    def places(self) -> list[Place]:
        return [place for flood in self.floods for place in flood]


def series(
    key: SeriesKey,
    records: Mapping[str, Distinct],
    unread: Sequence[Sourced[Unread]],
    register: Register,
    forecasts: Sequence[Forecast],
    now: datetime,
    set_aside: Sequence[Version] = (),
    earlier: Earlier = Earlier(),  # noqa: B008 (never changed)
) -> Series:
    """`forecasts` are the area's flood bulletins, from which the other kinds learn its stations.

    `set_aside` are the first records of the series, which are only sorted. `earlier` is what they left.
    """
    versions = [*set_aside, *(_version(path, found) for path, found in records.items())]
    dated = [lost for lost in unread if lost.value.issued and lost.value.serial]
    floods = sort_into_floods([*versions, *(_unread_version(lost, versions) for lost in dated)])
    newest, in_disorder = candidates(floods, now, own_serials=not key.station)
    issues, problems, inherited = _issues(
        key, floods, newest, records, register, forecasts, earlier, now
    )
    consulted = _back_to_one_that_stands(floods, newest, issues)
    read = {
        place: [issues[v.key] for v in place.versions if v.key in issues] for place in consulted
    }
    last_words = {place: own[-1] for place, own in read.items() if own}
    standing = [i for place, i in last_words.items() if place in newest or not i.record.withdrawn]
    unread_files = [
        *_unread_files(consulted, issues, records),
        *(
            lost.origin.file
            for lost in unread
            if lost not in dated
            and not is_passed(lost.value.serial, lost.value.issued, floods, newest)
        ),
    ]
    withdrawn = [place for place, issue in last_words.items() if issue.record.withdrawn]
    doubts = {
        Doubt.UNREAD: bool(unread_files),
        Doubt.WITHDRAWN: not all(_has_lapsed(p, floods, bool(key.station), now) for p in withdrawn),
        Doubt.DISORDER: in_disorder,
        Doubt.CONTRADICTION: any(issue.contradictory for issue in standing),
    }
    found = gathered(doubt for doubt, holds in doubts.items() if holds)
    announced = (lost.value.level for lost in unread if lost.origin.file in unread_files)
    level = max(announced, default=0)
    return Series(
        [*issues.values()],
        floods,
        newest,
        standing,
        found,
        unread_files,
        level,
        problems,
        inherited,
    )


def _version(path: str, found: Distinct) -> Version:
    record = found.sourced.value
    return Version(
        key=path,
        serial=record.serial,
        issued=record.issued,
        action=record.action,
        replaces_original=found.original is not None,
        in_force=None if record.withdrawn else record.in_force,
        level=None if record.withdrawn else getattr(record, "level", None),
        original_level=getattr(found.original.value, "level", None) if found.original else None,
        is_telegram=bool(found.sourced.telegram),
        sent=record.sent,
        observed=completion.observed(record),
    )


def _unread_version(lost: Sourced[Unread], read: Sequence[Version]) -> Version:
    """An unread file with the serial and time of a readable record shares that record's place."""
    serial, issued = lost.value.serial, lost.value.issued
    assert issued
    is_known = any((version.serial, version.issued) == (serial, issued) for version in read)
    return Version(
        lost.origin.file, serial, issued, "correction" if is_known else lost.value.action
    )


def _issues(
    key: SeriesKey,
    floods: Sequence[Flood],
    newest: Sequence[Place],
    records: Mapping[str, Distinct],
    register: Register,
    forecasts: Sequence[Forecast],
    earlier: Earlier,
    now: datetime,
) -> tuple[dict[str, Issue], list[Problem], list[Earlier]]:
    """Completes the records, oldest first. Only station data carries over to the next flood."""
    issues: dict[str, Issue] = {}
    problems: list[Problem] = []
    inherited: list[Earlier] = []
    for flood in floods:
        began, withdrawals = None, dict[int, datetime]()
        for place in flood:
            paths = [version.key for version in place.versions if version.key in records]
            usable: dict[str, Bulletin] = {}
            for path in paths:
                sourced, record = records[path].sourced, records[path].sourced.value
                is_recent = record.in_force or now < record.issued + LAPSE
                may_stand = place in newest and path == paths[-1] and is_recent
                edition = register.edition_of(path)
                withdrawn = {serial for serial, at in withdrawals.items() if at <= record.issued}
                known = _under(edition, earlier, key, register)._replace(
                    flood=_without_withdrawn(earlier.flood, withdrawn),
                    forecast_stations=_forecast_stations(record, edition, forecasts, register),
                )
                made = bulletin(sourced, register.river_of(edition), known, may_stand)
                problems += map(sourced.origin.locate, made.faults)
                usable |= {path: made} if made.is_usable else {}
            began = began or (place.issued if usable else None)
            for issue in _in_place(key, place, usable, records, register, began or place.issued):
                issues[issue.path] = issue
                if issue.withdrawn_at:
                    withdrawals[issue.serial] = issue.withdrawn_at
                if issue.record.withdrawn:  # it says nothing of the stations, whatever its edition
                    earlier = earlier._replace(previous=usable[issue.path])
                elif issue.state == "withdrawn" or issue.path == [*usable][-1]:
                    earlier = _under(issue.edition, earlier, key, register).after(
                        usable[issue.path]
                    )
        issues |= _taken_back(flood, issues, _without_withdrawn(earlier.flood, withdrawals))
        inherited.append(earlier := Earlier(earlier.stations, earlier.edition))
    return issues, problems, inherited


def _under(edition: str, earlier: Earlier, key: SeriesKey, register: Register) -> Earlier:
    """A station's own series keeps a station that has been removed, so that it can still be lifted."""
    start = earlier.edition or edition
    stations, before_previous = (
        carried_over(known, start, edition, register, keep_removed=bool(key.station))
        for known in (earlier.stations, earlier.stations_before_previous)
    )
    return earlier._replace(
        stations=stations, edition=edition, stations_before_previous=before_previous
    )


def _without_withdrawn(records: Sequence[Record], serials: Container[int]) -> tuple[Record, ...]:
    """A 訂正 takes nothing back once it has been withdrawn itself."""
    return tuple(
        replace(record, corrects=None, notice="") if record.serial in serials else record
        for record in records
    )


def _taken_back(
    flood: Flood, issues: Mapping[str, Issue], records: Sequence[Record]
) -> dict[str, Issue]:
    corrections = [record for record in records if record.corrected_serial]
    paths = (version.key for place in flood for version in place.versions if version.key in issues)
    return {
        path: issues[path]._replace(taken_back=True)
        for path in paths
        if any(takes_back(correction, issues[path].record) for correction in corrections)
    }


def _forecast_stations(
    record: Record, edition: str, forecasts: Sequence[Forecast], register: Register
) -> Sequence[Gauge]:
    for forecast in reversed(forecasts):
        if forecast.issued <= record.issued and (record.drill or not forecast.drill):
            return carried_over(forecast.stations, forecast.edition, edition, register)
    return ()


def _in_place(
    key: SeriesKey,
    place: Place,
    versions: Mapping[str, Bulletin],
    written: Mapping[str, Distinct],
    register: Register,
    began: datetime,
) -> Iterator[Issue]:
    records = [version.record for version in versions.values()]
    for index, (path, (record, table, stations, _)) in enumerate(versions.items()):
        edition = register.edition_of(path)
        issue = Issue(
            record=record,
            path=path,
            key=key,
            edition=edition,
            version=identity.version(written[path].sourced.value),
            table=table,
            state="superseded",
            flood=stamp(began) if isinstance(record, FloodBulletin) and not record.drill else "",
            placed=place.issued,
            serial=place.serial,
            stations=tuple(name_today(name, edition, register) for name in stations),
        )
        amendments = [later for later in records[index + 1 :] if later.action != "issue"]
        if not amendments:
            yield issue
        elif all(amendment.withdrawn for amendment in amendments):
            yield issue._replace(state="withdrawn", withdrawn_at=amendments[0].updated)
        else:
            yield issue._replace(state="corrected")


def _back_to_one_that_stands(
    floods: Sequence[Flood], newest: Sequence[Place], issues: Mapping[str, Issue]
) -> list[Place]:
    """Where the newest is withdrawn or unread, the one before it may still be in force."""
    places, consulted = [place for flood in floods for place in flood], set()
    for candidate in newest:
        for place in reversed(places[: places.index(candidate) + 1]):
            consulted.add(place)
            read = [issues[version.key] for version in place.versions if version.key in issues]
            if read and not read[-1].record.withdrawn:
                break
    return [place for place in places if place in consulted]


def _unread_files(
    places: Sequence[Place], issues: Mapping[str, Issue], records: Mapping[str, Distinct]
) -> Iterator[str]:
    for key in (place.last.key for place in places if place.last.key not in issues):
        if key not in records:
            yield key
        elif not records[key].sourced.value.draft:
            yield records[key].sourced.origin.file


def _has_lapsed(
    withdrawn: Place, floods: Sequence[Flood], shares_serials: bool, now: datetime
) -> bool:
    """Whether a withdrawal has ceased to be a doubt, since its flood had no other bulletin."""
    flood = next(flood for flood in floods if withdrawn in flood)
    before = [p for p in flood[: flood.index(withdrawn)] if p.last.action != "cancel"]
    had_no_other = before[-1].lifts if before else flood[0].serial == 1 or shares_serials
    return had_no_other and now >= withdrawal_lapses_at(withdrawn)


def withdrawal_lapses_at(place: Place) -> datetime:
    return max(place.last.issued, place.last.sent or place.last.issued) + LONE_WITHDRAWAL

"""Completes each record of a series from its edition and from the records before it."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from builder.model.flood import FloodBulletin
from builder.model.places import Gauge, River
from builder.model.record import Action, Record
from builder.model.times import stamp
from builder.problems import Problem
from builder.register import identity
from builder.register.area import Register
from builder.register.identity import Distinct
from builder.rules.bulletin import Bulletin, Earlier, bulletin
from builder.rules.bulletin.codes import Codes
from builder.rules.bulletin.overflow import takes_back
from builder.rules.timeline.floods import LAPSE, Flood, Slot
from builder.rules.timeline.issue import Issue, RecordState, SeriesKey
from builder.rules.timeline.revisions import carried_over, name_today


class ForecastStations(NamedTuple):
    """A flood bulletin, as far as the other kinds learn the area's stations from it."""

    issued: datetime
    drill: bool
    edition: str
    stations: Sequence[Gauge]


def forecasts_among(issues: Iterable[Issue]) -> list[ForecastStations]:
    return [
        ForecastStations(record.issued, record.drill, issue.edition, record.stations)
        for issue in issues
        if isinstance(record := issue.record, FloodBulletin) and not record.withdrawn
    ]


def completed(
    key: SeriesKey,
    floods: Sequence[Flood],
    newest: Sequence[Slot],
    records: Mapping[str, Distinct],
    register: Register,
    forecasts: Sequence[ForecastStations],
    earlier: Earlier,
    now: datetime,
) -> tuple[dict[str, Issue], list[Problem], list[Earlier]]:
    """Completes the records, oldest first. Only station data carries over to the next flood."""
    issues: dict[str, Issue] = {}
    problems: list[Problem] = []
    inherited: list[Earlier] = []
    for flood in floods:
        began, withdrawals = None, dict[int, datetime]()
        for slot in flood:
            paths = [version.key for version in slot.versions if version.key in records]
            usable: dict[str, Bulletin] = {}
            replaced: dict[str, dict[str, Bulletin]] = {}
            for path in paths:
                sourced, record = records[path].sourced, records[path].sourced.value
                is_recent = record.in_force or now < record.issued + LAPSE
                may_stand = slot in newest and path == paths[-1] and is_recent
                edition = register.edition_of(path)
                withdrawn = {serial for serial, at in withdrawals.items() if at <= record.issued}
                known = _under(edition, earlier, key, register)._replace(
                    flood=_without_withdrawn(earlier.flood, withdrawn),
                    forecast_stations=_forecast_stations(record, edition, forecasts, register),
                )
                made = bulletin(sourced, register.river_of(edition), known, may_stand)
                problems += map(sourced.origin.locate, made.faults)
                if made.is_usable:
                    usable[path] = made
                    replaced[path] = dict(
                        _replaced(records[path], register.river_of(edition), known)
                    )
            if usable and not began:
                began = slot.issued
            for issue in _issues_in_slot(
                key, slot, usable, records, register, began or slot.issued
            ):
                issues[issue.path] = _with_replaced(issue, replaced[issue.path])
                if issue.withdrawn_at:
                    withdrawals[issue.serial] = issue.withdrawn_at
                if issue.record.withdrawn:  # it says nothing of the stations, whatever its edition
                    earlier = earlier._replace(previous=usable[issue.path])
                elif issue.state == RecordState.WITHDRAWN or issue.path == [*usable][-1]:
                    earlier = _under(issue.edition, earlier, key, register).after(
                        usable[issue.path]
                    )
        issues |= _taken_back(flood, issues, _without_withdrawn(earlier.flood, withdrawals))
        earlier = Earlier(earlier.stations, earlier.edition)
        inherited.append(earlier)
    return issues, problems, inherited


def _replaced(
    found: Distinct, river: River | None, known: Earlier
) -> Iterator[tuple[str, Bulletin]]:
    """Each with its `version`. Their faults are not raised, since a 訂正 or 取消 has already mended them."""
    last = found.sourced.value
    for sourced in found.replaced:
        named = replace(sourced.value, area_name=sourced.value.area_name or last.area_name)
        made = bulletin(replace(sourced, value=named), river, known, False)
        if made.is_usable:
            yield identity.version(sourced.value), made


def _with_replaced(issue: Issue, replaced: Mapping[str, Bulletin]) -> Issue:
    if not replaced:
        return issue
    following = [*(made.record for made in replaced.values()), issue.record][1:]
    versions = (
        issue._replace(
            record=made.record,
            table=made.table,
            version=version,
            digest=identity.facts_digest(made.record),
            state=RecordState.WITHDRAWN if later.withdrawn else RecordState.CORRECTED,
            withdrawn_at=later.updated if later.withdrawn else None,
        )
        for (version, made), later in zip(replaced.items(), following, strict=True)
    )
    return issue._replace(replaced=tuple(versions))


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
    paths = (version.key for slot in flood for version in slot.versions if version.key in issues)
    return {
        path: issues[path]._replace(taken_back=True)
        for path in paths
        if any(takes_back(correction, issues[path].record) for correction in corrections)
    }


def _forecast_stations(
    record: Record, edition: str, forecasts: Sequence[ForecastStations], register: Register
) -> Sequence[Gauge]:
    for forecast in reversed(forecasts):
        if forecast.issued <= record.issued and (record.drill or not forecast.drill):
            return carried_over(forecast.stations, forecast.edition, edition, register)
    return ()


def _issues_in_slot(
    key: SeriesKey,
    slot: Slot,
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
            state=RecordState.SUPERSEDED,
            flood=stamp(began) if isinstance(record, FloodBulletin) and not record.drill else "",
            placed=slot.issued,
            serial=slot.serial,
            stations=tuple(name_today(name, edition, register) for name in stations),
            codes=Codes.given_by(register.river_of(edition)),
        )
        amendments = [later for later in records[index + 1 :] if later.action != Action.ISSUE]
        if not amendments:
            yield issue
        elif all(amendment.withdrawn for amendment in amendments):
            yield issue._replace(state=RecordState.WITHDRAWN, withdrawn_at=amendments[0].updated)
        else:
            yield issue._replace(state=RecordState.CORRECTED)

"""The municipalities that an area covers today, and those that it once did."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from builder.model.origin import Sourced
from builder.model.places import Municipality
from builder.model.record import Record
from builder.register.area import Register
from builder.rules.bulletin import coverage
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.revisions import towns_of, towns_taken_off
from builder.rules.timeline.standing import Standing

Towns = dict[str, Municipality]  # by code


class Mention(NamedTuple):
    """The municipalities in a record's table."""

    placed: datetime
    towns: tuple[Municipality, ...]
    written: frozenset[str]  # the codes of those that the record itself gives a station
    edition: str
    taken_back: bool
    unfollowed: bool


def mentions(issues: Iterable[Issue], sources: Mapping[str, Sourced[Record]]) -> list[Mention]:
    return [
        Mention(
            issue.placed,
            tuple(row.municipality for row in issue.table.rows),
            _listed_for_stations(sources[issue.path].value),
            issue.edition,
            issue.taken_back,
            sources[issue.path].origin.unfollowed,
        )
        for issue in issues
        if issue.table
    ]


def _listed_for_stations(written: Record) -> frozenset[str]:
    gauges = (*getattr(written, "stations", ()), getattr(written, "gauge", None))
    return frozenset(town.code for town in towns_of([gauge for gauge in gauges if gauge]))


def covered_towns(
    register: Register, named: Sequence[Mention], standing: Sequence[Standing]
) -> Towns:
    """Those that are still warned count, whatever has become of the river's file."""
    tables = (s.issue.table for s in standing if s.issue and s.issue.table)
    warned = _by_code(row.municipality for table in tables for row in table.rows if row.level)
    listed = towns_of(register.river.stations) if register.river else []
    # Today's file speaks for a municipality that it lists, or has dropped, and not an older record.
    settled = {
        edition: towns_taken_off(edition, register) | {town.code for town in listed}
        for edition in {mention.edition for mention in named} - {register.today}
    }
    ever_taken_off = towns_taken_off(next(iter(register.editions)), register)
    told = (
        town
        for mention in named
        for town in mention.towns
        if not (mention.taken_back or town.code in settled.get(mention.edition, ()))
        if town.code in mention.written or town.code not in ever_taken_off
    )
    towns = _by_code((*listed, *told))
    return towns | {code: town for code, town in warned.items() if code not in towns}


def former_towns(register: Register, named: Sequence[Mention], covered: Towns) -> Towns:
    rivers = (edition.river for edition in register.editions.values() if edition.river)
    listed = (town for river in rivers for town in towns_of(river.stations))
    ever = (*listed, *(town for mention in named for town in mention.towns))
    return _by_code(town for town in ever if town.code not in covered)


def _by_code(towns: Iterable[Municipality]) -> Towns:
    united = coverage.united(towns)
    return {town.code: replace(town, districts=()) for town in united if town.has_code}

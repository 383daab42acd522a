"""What a revision of the river changes: not an issued record, but what the next one inherits, and the present."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from builder.model.flood import Station
from builder.model.places import Gauge, Municipality, River
from builder.register.area import Register
from builder.rules.bulletin import coverage
from builder.rules.bulletin.table import Column, Table, lookup_table

G = TypeVar("G", bound=Gauge)


def name_today(name: str, edition: str, register: Register) -> str:
    """Of the station that a record of this edition calls `name`."""
    if not name:
        return name
    for then, river in _steps_to_today(edition, register):
        name = _name_in(river, name, then)
    return name


def _steps_to_today(edition: str, register: Register) -> Iterator[tuple[River | None, River]]:
    """Each revision since, as the river before and after it. An edition's own former names are one too."""
    then = register.river_of(edition)
    for river in filter(None, (*register.rivers_between(edition, register.today), register.river)):
        if river is not then or any(gauge.former_names for gauge in river.gauges):
            yield then, river
        then = river


def _name_in(river: River, name: str, then: River | None) -> str:
    if any(gauge.is_among([name]) for gauge in river.gauges):
        return name
    described = (gauge for gauge in then.gauges if gauge.is_among([name])) if then else iter(())
    successor = _successor(next(described, Gauge(name=name)), then, river)
    return successor.name if successor else name


def _successor(gauge: Gauge, then: River | None, river: River) -> Gauge | None:
    codes = [other.code for other in then.gauges] if then else []
    return coverage.find(gauge, river.gauges, shared_code=codes.count(gauge.code) > 1)


def carried_over(
    stations: Sequence[G], start: str, end: str, register: Register, keep_removed: bool = False
) -> Sequence[G]:
    """What records of the edition `start` knew of their stations, for a record of the edition `end`.

    Only what bulletins themselves said carries over, and not even that where a revision has taken
    the station away, or a municipality off it.
    """
    if start == end or not (river := register.river_of(end)):
        return stations
    for then in register.rivers_between(start, end):
        revised = (_revised(station, then, river, keep_removed) for station in stations)
        stations = [station for station in revised if station]
    return stations


def _revised(station: G, then: River, river: River, keep_removed: bool) -> G | None:
    if not (described := coverage.find(station, then.gauges)):
        return station
    if not (successor := _successor(described, then, river)):
        return station if keep_removed else None
    from_file: dict[str, Any] = {
        fact.name: getattr(successor, fact.name)
        for fact in coverage.STATION_FACTS
        if getattr(station, fact.name) == getattr(described, fact.name)
    }
    listed = {town.key: town for town in described.municipalities}
    still_listed = {town.key for town in successor.municipalities}
    towns = tuple(
        town
        for town in station.municipalities
        if town.key not in listed or (town.key in still_listed and town != listed[town.key])
    )
    name = station.name if successor.is_among([described.name]) else successor.name
    towns = coverage.united(successor.municipalities, towns)
    return replace(station, **from_file, name=name, municipalities=towns)


def towns_taken_off(edition: str, register: Register) -> set[str]:
    """The codes of those that the river's file has listed since this edition, and lists no more."""
    if not register.river:
        return set()
    earlier = register.rivers_between(edition, register.today)
    listed = {town.code for river in earlier for town in towns_of(river.gauges)}
    return listed - {town.code for town in towns_of(register.river.gauges)}


def towns_of(gauges: Sequence[Gauge]) -> list[Municipality]:
    return [town for gauge in gauges for town in gauge.municipalities]


def table_today(table: Table, edition: str, register: Register, whole_area: bool) -> Table:
    """A standing record's table as the present takes it, with today's names. It errs high.

    A municipality that has been added to a warned station is warned at once, and one that has been
    taken off it stays warned. Each station keeps the thresholds that it was issued with.
    """
    for then, river in _steps_to_today(edition, register):
        table = _table_in(river, table, then, whole_area)
    return table


def _table_in(river: River, table: Table, then: River | None, whole_area: bool) -> Table:
    stations = [_station_in(river, column, then) for column in table.columns]
    unstated = {s.name for s, c in zip(stations, table.columns, strict=True) if c.level is None}
    if whole_area:
        added = [gauge for gauge in river.stations if not coverage.find(gauge, stations)]
        # A warned station that is gone may be one of the new ones, renamed without `former_names`.
        if any(station.level and not coverage.find(station, river.gauges) for station in stations):
            unstated |= {gauge.name for gauge in added}
        is_of_use = (s for s in stations if table.level or coverage.find(s, river.gauges))
        stations = [*is_of_use, *coverage.known_stations(added, ())]
    overflowed = [row.municipality for row in table.rows if row.overflowed]
    warned = {row.municipality.key: row for row in table.rows if row.level}
    also = [row.municipality for row in warned.values()]
    today = lookup_table(table.level, stations, unstated, overflowed, also)
    rows = (
        row._replace(level=max(row.level or 0, warned[row.municipality.key].level or 0))
        if row.municipality.key in warned
        else row
        for row in today.rows
    )
    return today._replace(rows=tuple(rows))


def _station_in(river: River, column: Column, then: River | None) -> Station:
    station = column.station
    revised = station
    if then:
        revised = _revised(station, then, river, keep_removed=True) or station
    listed = coverage.find(revised, river.gauges)
    towns = coverage.united(
        () if column.level == 0 else station.municipalities,
        listed.municipalities if listed else (),
        revised.municipalities,
    )
    name = _name_in(river, station.name, then)
    return replace(station, name=name, municipalities=towns, position=revised.position)

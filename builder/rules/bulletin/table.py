"""The lookup table (早見表): the level of each station and municipality in one record.

A cell is blank below 2, and - where the station does not cover the municipality. 現況 is the band
that the reading has reached, but never above the announced level. 予測 is filled where only the
forecast accounts for the level. 新着 marks a rise from below 2, and 更新 any other change.
"""

from collections.abc import Collection, Sequence
from datetime import timedelta
from enum import StrEnum, auto
from typing import NamedTuple

from builder.model.flood import Station
from builder.model.places import Municipality
from builder.rules.bulletin import coverage, gauge


class Novelty(StrEnum):
    """How a column or a row differs from the previous bulletin's."""

    NEW = auto()  # 新着
    UPDATED = auto()  # 更新


class Observed(NamedTuple):
    """The 現況 cell."""

    level: int
    flooding: str = ""


class Forecast(NamedTuple):
    """The 予測 cell: `level` is announced because the gauge will reach `band` `within` a time."""

    level: int
    band: int
    within: timedelta


class Column(NamedTuple):
    station: Station
    level: int | None
    present: Observed | None
    forecast: Forecast | None
    mark: Novelty | None = None


class Cell(NamedTuple):
    covered: bool
    level: int | None


class Row(NamedTuple):
    municipality: Municipality
    level: int | None
    cells: tuple[Cell, ...]
    overflowed: bool
    mark: Novelty | None = None


class Table(NamedTuple):
    level: int | None
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    breakdown_known: bool
    compared: bool = False  # with the previous bulletin's, for 新着 and 更新

    @property
    def uncharted(self) -> list[Station]:
        """Stations at a level whose municipalities nothing has named."""
        return [c.station for c in self.columns if c.level and not c.station.municipalities]


def lookup_table(
    level: int | None,
    stations: Sequence[Station],
    unstated: Collection[str] = (),
    overflowed: Sequence[Municipality] = (),
    also: Sequence[Municipality] = (),
) -> Table:
    """`level` is the area's, or None for a withdrawn record.

    `overflowed` are in the path of an overflow that still stands. `also` get a row even if no station
    covers them. A municipality takes the area's level wherever its own cannot be told.
    """
    known = level is not None and (not level or any((s.level or 0) >= level for s in stations))
    columns = tuple(
        _column(station, known=known and not (level and station.name in unstated))
        for station in stations
    )
    covers = [{town.key for town in station.municipalities} for station in stations]
    in_path = {town.key for town in overflowed}
    # A warned station that covers no known municipality speaks for the whole area.
    everywhere = [station.level or 0 for station in stations if not station.municipalities]
    rows = []
    for town in coverage.united(*(s.municipalities for s in stations), also, overflowed):
        cells = tuple(
            Cell(town.key in keys, column.level if town.key in keys else 0)
            for keys, column in zip(covers, columns, strict=True)
        )
        covering_levels = [cell.level for cell in cells if cell.covered]
        takes_areas_level = (
            not known or not covering_levels or None in covering_levels or town.key in in_path
        )
        levels = [*covering_levels, *everywhere, level if takes_areas_level else 0]
        highest = None if level is None else max(each or 0 for each in levels)
        rows.append(Row(town, highest, cells, town.key in in_path))
    return Table(level, columns, tuple(rows), known)


def _column(station: Station, known: bool) -> Column:
    level = station.level or (0 if known else None)
    if not level:
        return Column(station, level, None, None)
    if level == 5:
        return Column(station, 5, Observed(5, station.flooding), None)
    bands = gauge.bands(station, station.values)
    now = min(bands[0], level) if bands else 0
    forecast = None
    if now < level:
        ahead = list(zip(station.times, bands, strict=False))[1:]
        # Levels 3 and 4 are announced on a forecast of the band above them.
        deciding_band = level + 1 if level > 2 else level
        target = min(max((band for _, band in ahead), default=0), deciding_band)
        if target >= level:
            first = next(time for time, band in ahead if band >= target)
            forecast = Forecast(level, target, first - station.times[0])
    return Column(station, level, Observed(now) if now >= 2 else None, forecast)


CALM = Table(level=0, columns=(), rows=(), breakdown_known=True)


def marked(table: Table, previous: Table) -> Table:
    """Adds 新着 and 更新. Before 第1号 the previous table is `CALM`."""
    stations = [column.station for column in previous.columns]
    was = {id(column.station): column for column in previous.columns}
    earlier = [was.get(id(coverage.find(column.station, stations))) for column in table.columns]
    columns = tuple(
        column._replace(
            mark=_mark(column.level, old.level if old else 0, _says(column) != _says(old))
        )
        for column, old in zip(table.columns, earlier, strict=True)
    )
    position = {id(column): index for index, column in enumerate(previous.columns)}
    old_rows = {row.municipality.key: row for row in previous.rows}
    # A new row was at the area's level before, if the previous table's breakdown was unknown.
    level_without_a_row = 0 if previous.breakdown_known else previous.level
    rows = []
    for row in table.rows:
        old = old_rows.get(row.municipality.key)
        cells = [old.cells[position[id(c)]].level if old and c else 0 for c in earlier]
        changed = cells != [cell.level for cell in row.cells]
        before = old.level if old else level_without_a_row
        rows.append(row._replace(mark=_mark(row.level, before, changed)))
    return table._replace(columns=columns, rows=tuple(rows), compared=True)


def _says(column: Column | None) -> object:
    """What is compared for 更新. It omits the hours to a crossing, which fall with every bulletin."""
    return (column.present, column.forecast and column.forecast[:2]) if column else (None, None)


def _mark(level: int | None, before: int | None, changed: bool) -> Novelty | None:
    if level and before == 0:
        return Novelty.NEW
    return Novelty.UPDATED if changed or level != before else None

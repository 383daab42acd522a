"""What a record's lookup table shows in each municipality's row, and what it must say of itself."""

from enum import StrEnum, auto
from typing import NamedTuple

from builder.rules.bulletin.table import Cell, Novelty, Row, Table


class NoLevel(StrEnum):
    UNKNOWN = auto()
    OUTSIDE = auto()  # the station does not cover the municipality


ShownCell = int | NoLevel  # a number is the level


class ShownRow(NamedTuple):
    code: str
    name: str
    has_page: bool
    level: int | None
    mark: Novelty | None
    cells: list[ShownCell]
    states_level: bool  # no cell shows the row's level, and colour must not carry it alone
    has_footnote: bool  # the level comes from an overflow


class ShownLookup(NamedTuple):
    rows: list[ShownRow]
    has_unknown_station: bool
    uncharted: list[str]  # the warned stations whose municipalities nothing names
    has_footnote: bool
    gravest: list[str]  # the municipalities at the record's own level


def shown_lookup(table: Table, links_to_towns: bool) -> ShownLookup:
    charted = [bool(column.station.municipalities) for column in table.columns]
    rows = [_row(row, charted, links_to_towns) for row in table.rows]
    return ShownLookup(
        rows=rows,
        has_unknown_station=any(column.level is None for column in table.columns),
        uncharted=[station.name for station in table.uncharted],
        has_footnote=any(row.has_footnote for row in rows),
        gravest=[row.name for row in rows if row.level == table.level],
    )


def _row(row: Row, charted: list[bool], links_to_towns: bool) -> ShownRow:
    town = row.municipality
    cells = list(map(_cell, row.cells, charted))
    states_level = bool(row.level) and row.level not in cells
    return ShownRow(
        code=town.code,
        name=town.name,
        has_page=links_to_towns and town.has_code,
        level=row.level,
        mark=row.mark,
        cells=cells,
        states_level=states_level,
        has_footnote=states_level and row.overflowed,
    )


def _cell(cell: Cell, is_charted: bool) -> ShownCell:
    if not is_charted or cell.level is None:
        return NoLevel.UNKNOWN
    return cell.level if cell.covered else NoLevel.OUTSIDE

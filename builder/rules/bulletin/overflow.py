"""Where the river has overflowed, and whom that threatens. A feared overflow is not confirmed."""

from collections.abc import Sequence

from builder.model.flood import FloodBulletin, FloodedPlace, Flooding, Overflow
from builder.model.places import Municipality
from builder.model.record import Record
from builder.rules.bulletin import coverage
from builder.rules.bulletin.table import Row, Table

Towns = tuple[Municipality, ...]


def overflows(record: Record) -> tuple[Overflow, ...]:
    return record.overflows if isinstance(record, FloodBulletin) else ()


def flood_water(record: Record) -> tuple[FloodedPlace, ...]:
    """The places for which the water's arrival and depth are forecast."""
    forecast = record.flood_water if isinstance(record, FloodBulletin) else None
    return forecast.places if forecast else ()


def takes_back(record: Record, earlier: Record) -> bool:
    """Whether it is the 訂正 of `earlier`, under a later serial of the same flood."""
    return record.corrected_serial == earlier.serial != record.serial


def towns_in_path(flood: Sequence[Record]) -> tuple[Towns, Towns]:
    """Those of the overflows that stand at the flood's last record, and those of all that it has had.

    An overflow stands for as long as the area is at level 5, unless a 訂正 takes it back.
    """
    standing: Towns = ()
    ever: Towns = ()
    for index, record in enumerate(flood):
        if not isinstance(record, FloodBulletin) or record.withdrawn:
            continue
        if record.overflows or standing:
            if any(takes_back(later, record) for later in flood[index + 1 :]):
                continue
            listed = (overflow.municipalities for overflow in record.overflows)
            standing = coverage.united(standing if record.level == 5 else (), *listed)
            ever = coverage.united(ever, standing)
    return standing, ever


def confirmed_for(record: Record, table: Table) -> tuple[str, ...]:
    """The codes of the municipalities whose level 5 comes from an overflow that is confirmed."""
    at_five = [row for row in table.rows if row.level == 5]
    return tuple(row.municipality.code for row in at_five if _is_confirmed(record, table, row))


def _is_confirmed(record: Record, table: Table, row: Row) -> bool:
    by_station = [column.station.flooding for column in table.columns]
    by_covering_station = [
        said for said, cell in zip(by_station, row.cells, strict=True) if cell.covered
    ]
    if any(by_covering_station) and not row.overflowed:
        return Flooding.CONFIRMED in by_covering_station
    if any(by_station):
        return Flooding.CONFIRMED in by_station
    # The emergency version has a headline and no stations.
    return "《氾濫発生》" in record.summary or bool(overflows(record))

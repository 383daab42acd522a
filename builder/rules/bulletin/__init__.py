"""Step one, a single record: what its stations cover, its levels and its lookup table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from builder.model.arrival import Arrival
from builder.model.flood import FloodBulletin, Flooding, Station
from builder.model.notation import Gap
from builder.model.origin import Sourced
from builder.model.places import Gauge, River
from builder.model.record import Record, TextFormat
from builder.model.station_record import StationRecord
from builder.problems import Fault
from builder.rules.bulletin import completion, coverage, overflow, slips
from builder.rules.bulletin.table import CALM, Table, lookup_table, marked


class Bulletin(NamedTuple):
    record: Record  # with what it leaves out filled in
    table: Table | None = None  # None for the kinds that state no level
    stations: tuple[str, ...] = ()  # those that a 水位到達情報 names
    faults: tuple[Fault, ...] = ()

    @property
    def is_usable(self) -> bool:
        return all(fault.warning for fault in self.faults)


class Earlier(NamedTuple):
    """All that a record takes from those before it. A later one never changes an earlier one."""

    stations: Sequence[Gauge] = ()  # as its own series has described them
    edition: str = ""  # the one that those descriptions rest on
    forecast_stations: Sequence[Gauge] = ()  # as the area's last flood bulletin did
    previous: Bulletin | None = None  # this and the fields below reset with each flood
    stations_before_previous: Sequence[Gauge] = ()
    flood: tuple[Record, ...] = ()

    def after(self, last: Bulletin) -> "Earlier":
        record, stations = last.record, self.stations
        if last.table:
            shown = [column.station for column in last.table.columns]
            stations = coverage.all_stations(shown, stations) if last.stations else shown
        elif isinstance(record, StationRecord) and record.gauge:
            stations = [record.gauge]
        return self._replace(
            stations=stations,
            previous=last,
            stations_before_previous=self.stations,
            flood=(*self.flood, record),
        )

    def stations_for(self, record: Record) -> Sequence[Gauge]:
        """A 訂正 does not inherit what the bulletin that it corrects said of a station."""
        if self.previous and overflow.takes_back(record, self.previous.record):
            return self.stations_before_previous
        return self.stations


def bulletin(
    sourced: Sourced[Record], river: River | None, earlier: Earlier, may_stand: bool
) -> Bulletin:
    """`may_stand` is whether the record could be the one that sets the current level."""
    record, known = sourced.value, _known_stations(sourced.value, river, earlier)
    if isinstance(record, StationRecord):
        record = completion.complete_station_record(record, known)
    faults = () if sourced.telegram else slips.in_typed(sourced, record, known, may_stand)
    if not all(fault.warning for fault in faults):
        return Bulletin(record, faults=faults)
    if isinstance(record, FloodBulletin):
        return _flood_bulletin(record, known, river, earlier)._replace(faults=faults)
    if isinstance(record, Arrival):
        return _arrival(record, known)._replace(faults=faults)
    return Bulletin(record, faults=faults)


def _known_stations(record: Record, river: River | None, earlier: Earlier) -> Sequence[Gauge]:
    known: Sequence[Gauge] = river.stations if river else ()
    if record.series:
        others = river.other_stations if river else ()
        known = coverage.known_stations((*known, *others), earlier.forecast_stations)
    elif (
        river and record.markup == TextFormat.PLAIN
    ):  # a telegram may report any station of the river
        reported = getattr(record, "stations", ())
        others = tuple(gauge for gauge in river.other_stations if coverage.find(gauge, reported))
        known = coverage.each_once((*known, *others)) if others else known
    return coverage.known_stations(known, earlier.stations_for(record))


def _flood_bulletin(
    issued: FloodBulletin, known: Sequence[Gauge], river: River | None, earlier: Earlier
) -> Bulletin:
    previous = earlier.previous
    level_before = previous.table.level if previous and previous.table else None
    form = river.form if river else "chart"
    record = completion.complete_flood(issued, known, level_before or 0, form)
    overflowed, once_overflowed = overflow.towns_in_path((*earlier.flood, record))
    table = lookup_table(
        completion.stated_level(record),
        record.stations,
        completion.unstated(issued, record.stations) | completion.possibly_renamed(issued, river),
        overflowed,
        once_overflowed,
    )
    before = _table_before(record, previous)
    return Bulletin(record, marked(table, before) if before else table)


def _table_before(record: FloodBulletin, previous: Bulletin | None) -> Table | None:
    """The table to compare with for 新着 and 更新, or None if the previous serial is missing."""
    if record.withdrawn:
        return None
    if not previous:
        return CALM if record.serial == 1 else None
    follows = previous.record.serial == record.serial - 1 and not previous.record.withdrawn
    return previous.table if follows else None


def _arrival(issued: Arrival, known: Sequence[Gauge]) -> Bulletin:
    """Applies to the stations that it names, or to the whole area if they do not explain its level."""
    if issued.gauge:
        station = _station_of(issued, issued.gauge)
        area = () if station.municipalities else coverage.united(*(g.municipalities for g in known))
        table = lookup_table(station.level, [station], also=area)
        return Bulletin(issued, table, (station.name,))
    record = completion.complete_arrival(issued, known)
    named = record.stations[: len(issued.stations)]
    level = completion.stated_level(record)
    unstated = completion.unstated(issued, record.stations)
    table = lookup_table(level, named, unstated)
    if not named or not table.breakdown_known or table.uncharted:
        table = lookup_table(level, record.stations, unstated)
    return Bulletin(record, table, tuple(station.name for station in named))


def _station_of(record: Arrival, gauge: Gauge) -> Station:
    was_read = record.observed and record.water_level != Gap.MISSING
    reported = Station(
        name=record.station,
        level=completion.stated_level(record),
        values=(record.water_level,) if was_read else (),
        times=(record.observed,) if record.observed else (),
        trend=record.trend,
        flooding=Flooding.CONFIRMED if record.event == "overflow" else "",
    )
    return coverage.filled(reported, replace(gauge, name=record.station))

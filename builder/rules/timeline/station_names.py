"""Gives a station one name in all of an area's records, with or without its operator.

It comes before all else, since a station's name decides which series a record is in.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from builder.model.notation import station_key
from builder.model.origin import Sourced
from builder.model.places import Gauge
from builder.model.record import Record
from builder.model.station_names import meant, operator_of, split_operator
from builder.model.station_record import StationRecord
from builder.model.unread import Unread
from builder.register.area import Register
from builder.register.identity import record_path


def with_known_names(
    records: Sequence[Sourced[Record]], unread: Sequence[Sourced[Unread]], register: Register
) -> tuple[Sequence[Sourced[Record]], Sequence[Sourced[Unread]]]:
    if not names_an_operator(records, unread, register):
        return records, unread
    described = {n: e.river.gauges if e.river else () for n, e in register.editions.items()}
    known = {edition: _KnownStations(gauges) for edition, gauges in described.items()}
    in_order = sorted(records, key=lambda sourced: (sourced.value.issued, repr(sourced.value)))
    named = [replace(sourced, value=_as_bound(sourced, known, register)) for sourced in in_order]
    today = known[register.today]
    return named, [replace(lost, value=today.named_unread(lost.value)) for lost in unread]


def names_an_operator(
    records: Sequence[Sourced[Record]], unread: Sequence[Sourced[Unread]], register: Register
) -> bool:
    rivers = (edition.river for edition in register.editions.values() if edition.river)
    names = {
        *(gauge.name for river in rivers for gauge in river.gauges),
        *(name for sourced in records for name in _names_in(sourced.value)),
        *(sourced.value.station for sourced in unread),
    }
    return any(split_operator(name).operator for name in names)


def _as_bound(
    sourced: Sourced[Record], known: Mapping[str, "_KnownStations"], register: Register
) -> Record:
    """A station's name is part of its record's path, so each edition's spelling is tried."""
    named = {edition: stations.named(sourced) for edition, stations in known.items()}
    bound = (r for edition, r in named.items() if register.edition_of(record_path(r)) == edition)
    return next(bound, named[register.today])


def _names_in(record: Record) -> list[str]:
    return [
        record.series,
        *(station.name for station in getattr(record, "stations", ())),
        *(name for text in getattr(record, "texts", ()) for name in text.stations),
    ]


class _KnownStations:
    """Those of the river's file, and those that the records so far have described."""

    def __init__(self, described: Sequence[Gauge]) -> None:
        self._described = described
        self._gauges = {station_key(gauge.name): gauge for gauge in described}

    def named(self, sourced: Sourced[Record]) -> Record:
        record = sourced.value
        if isinstance(record, StationRecord) and record.gauge:  # it describes a station of its own
            described = replace(record.gauge, name=record.station or record.gauge.name)
            self._gauges.setdefault(station_key(described.name), described)
            return record
        listed = getattr(record, "stations", ())
        new_names = {
            station_key(station.name): self._name_of(station, listed)
            for station in listed
            if not (sourced.telegram and self._stays_as_issued(station))
        }
        stations = [replace(s, name=new_names.get(station_key(s.name), s.name)) for s in listed]
        for station in stations:
            self._gauges.setdefault(station_key(station.name), station)

        def name_of(name: str) -> str:
            return new_names.get(station_key(name)) or self._name_of(Gauge(name=name), stations)

        keys: dict[str, Any] = {"stations": tuple(stations)} if stations else {}
        if record.series:
            keys["station"] = name_of(record.series)
        if texts := getattr(record, "texts", ()):
            keys["texts"] = tuple(replace(t, stations=(*map(name_of, t.stations),)) for t in texts)
        return replace(record, **keys)

    def named_unread(self, lost: Unread) -> Unread:
        return replace(lost, station=self._name_of(Gauge(name=lost.station), ()))

    def _stays_as_issued(self, station: Gauge) -> bool:
        """A telegram's station is found by its code, where the river's file has it."""
        return bool(station.code) and any(g.code == station.code for g in self._described)

    def _name_of(self, written: Gauge, beside: Sequence[Gauge]) -> str:
        gauge = meant(written, self._gauges.values(), beside)
        if not gauge or gauge.is_among([written.name]):
            return written.name
        # Once 上橋 has been written 上橋(国), a later 上橋(県) is another station.
        if not operator_of(gauge):
            self._gauges[station_key(gauge.name)] = replace(gauge, operator=operator_of(written))
        return gauge.name

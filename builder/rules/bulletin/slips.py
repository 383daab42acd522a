"""Slips in a typed record that would show a level too low, or in the wrong place."""

import re
from collections.abc import Iterator, Sequence

from builder.model.flood import FloodBulletin, Station, tagged_level
from builder.model.notation import folded, station_key
from builder.model.origin import Sourced
from builder.model.places import Gauge
from builder.model.record import Record
from builder.model.station_record import StationRecord
from builder.problems import Fault, KeyPath
from builder.rules.bulletin import coverage, slip_faults

_DRILL = re.compile(
    r"[【〔［\[（(《＜<]\s*(訓練|演習|試験|テスト)\s*[】〕］\]）)》＞>]|これは(訓練|演習)です"
)
_PROSE = ("headline", "text", "announcement", "situation", "remarks", "notice")


def in_typed(
    sourced: Sourced[Record], completed: Record, known: Sequence[Gauge], may_stand: bool
) -> tuple[Fault, ...]:
    if (wrong := tuple(_in_references(sourced.value, known))) or completed.withdrawn:
        return wrong
    worded = _in_wording(sourced.value, ("status",) in sourced.origin.lines)
    # Wording misleads only while the record may be current. After that, its faults are warnings.
    return *completed.faults(), *(fault._replace(warning=not may_stand) for fault in worded)


def _in_references(record: Record, known: Sequence[Gauge]) -> Iterator[Fault]:
    if record.corrects and record.corrects >= record.serial:
        yield slip_faults.corrects_a_later_serial(record.serial, record.corrects)
    if isinstance(record, StationRecord) and record.station and not record.gauge:
        yield from _unknown_station(Gauge(name=record.station), known, ("station",))
    if not isinstance(record, FloodBulletin) or record.withdrawn:
        return
    names = [folded(station.name) for station in record.stations]
    for index, station in enumerate(record.stations):
        here: KeyPath = ("stations", index)
        if known and not station.municipalities:
            yield from _unknown_station(station, known, (*here, "name"))
        if folded(station.name) in names[:index] and not station.code:
            yield slip_faults.listed_twice((*here, "name"), station.name)
        yield from _station_faults(record, station, here)
    listed = {station.name for station in (*record.stations, *known)}
    for index, text in enumerate(record.texts):
        for name in text.stations:
            if station_key(name) not in map(station_key, listed):
                yield slip_faults.no_such_station(
                    name, sorted(listed), ("texts", index, "stations")
                )


def _in_wording(record: Record, status_given: bool) -> Iterator[Fault]:
    """Where the record's words and its keys disagree."""
    texts: dict[KeyPath, object] = {(key,): getattr(record, key, "") for key in _PROSE}
    for key in ("stations", "texts"):
        texts |= {(key, n, "text"): part.text for n, part in enumerate(getattr(record, key, ()))}
    drilled = [key_path for key_path, text in texts.items() if _DRILL.search(str(text))]
    if drilled and not status_given:
        yield slip_faults.reads_as_a_drill(drilled[0])
    if not isinstance(record, FloodBulletin):
        return
    for index, text in enumerate(record.texts):
        if (tagged_level(text.text) or 0) > (record.level or 0):
            yield slip_faults.above_area(("texts", index, "text"))
    for index, station in enumerate(record.stations):
        station_texts = [text.text for text in record.texts if station.is_among(text.stations)]
        stated = max(filter(None, map(tagged_level, (station.text, *station_texts))), default=None)
        if stated and station.level not in (None, stated):
            yield slip_faults.text_of_another_level(index, station.level, stated)
        elif (stated or 0) > (record.level or 0):
            yield slip_faults.above_area(("stations", index, "level"))


def _station_faults(record: FloodBulletin, station: Station, here: KeyPath) -> Iterator[Fault]:
    if (station.level or 0) > (record.level or 0):
        yield slip_faults.above_area((*here, "level"))
    if station.values and not station.times and not record.observed:
        yield slip_faults.values_without_a_time(here)
    times = station.times
    if times and (len(times) != len(station.values) or list(times) != sorted(set(times))):
        yield slip_faults.times_do_not_match(here)


def _unknown_station(station: Gauge, known: Sequence[Gauge], key_path: KeyPath) -> Iterator[Fault]:
    if not coverage.find(station, known):
        yield slip_faults.no_such_station(station.name, [gauge.name for gauge in known], key_path)

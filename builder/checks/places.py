"""What looks wrong in how stations and municipalities are described."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from builder.checks import place_faults
from builder.model.directory import Directory
from builder.model.flood import Station
from builder.model.notation import folded
from builder.model.origin import Sourced
from builder.model.places import Gauge, Municipality, River
from builder.model.record import Record
from builder.problems import Fault, KeyPath
from builder.rules.bulletin import coverage
from builder.rules.bulletin.places import misfit
from builder.rules.report.hydrographs import Hydrograph
from builder.rules.timeline.issue import Issue

_INCREDIBLE = 5  # times the highest threshold: a crest that has lost its decimal point


def in_river(river: River, directory: Directory) -> Iterator[Fault]:
    for key, gauges in (("stations", river.stations), ("other_stations", river.other_stations)):
        yield from _in_municipalities(gauges, key, directory)
        for index, gauge in enumerate(gauges):
            yield from in_thresholds(gauge, (key, index))
            yield from _in_crests(gauge, (key, index))


def in_record(
    written: Sourced[Record], river: River | None, directory: Directory
) -> Iterator[Fault]:
    stations = getattr(written.value, "stations", ())
    yield from _in_municipalities(stations, "stations", directory)
    if written.telegram:  # in a typed record, an unknown station is an error
        yield from _unknown_stations(stations, river)


def _unknown_stations(stations: Sequence[Station], river: River | None) -> Iterator[Fault]:
    if not (river and river.stations):
        return
    for index, station in enumerate(stations):
        if not coverage.find(station, river.gauges):
            yield place_faults.unknown_station(index, station.name, urgent=bool(station.level))


def against_telegrams(river: River, newest_name: str) -> Iterator[Fault]:
    """JMA's feed gives names and no codes, so fetch needs the name if a download fails."""
    if newest_name and folded(newest_name) not in map(folded, (river.name, *river.former_names)):
        yield place_faults.named_otherwise_by_jma(newest_name)


def _in_municipalities(gauges: Sequence[Gauge], key: str, directory: Directory) -> Iterator[Fault]:
    towns: dict[tuple[str, str], tuple[Municipality, KeyPath]] = {}
    for index, gauge in enumerate(gauges):
        for number, town in enumerate(gauge.municipalities):
            towns.setdefault((town.code, town.name), (town, (key, index, "municipalities", number)))
    for town, key_path in towns.values():
        if text := misfit(town, directory):
            yield Fault(key_path, text, warning=True)


def in_thresholds(gauge: Gauge, key_path: KeyPath) -> Iterator[Fault]:
    marks = gauge.marks
    banded = [mark for mark in marks if mark.band]
    design = [mark for mark in marks if mark.key in ("danger", "design")]
    for low, high in (*pairwise(banded), *pairwise(design)):
        if high.value < low.value:
            yield place_faults.thresholds_out_of_order(key_path, low, high)


def _in_crests(gauge: Gauge, key_path: KeyPath) -> Iterator[Fault]:
    top = max(gauge.marks, key=lambda mark: mark.value, default=None)
    for index, crest in enumerate(gauge.crests):
        if top and crest.value > _INCREDIBLE * top.value > 0:
            yield place_faults.crest_too_high(
                (*key_path, "crests", index, "value"), crest.value, top
            )


def crests_below_readings(river: River, graphs: Iterable[Hydrograph]) -> Iterator[Fault]:
    """The faults are in the river's file. `graphs` are from the reports of its floods."""
    for graph in graphs:
        if not (graph.crest and graph.highest and graph.crest_is_too_low):
            continue
        time, reading = graph.highest
        today = coverage.find(graph.station, river.gauges)
        for key, gauges in (("stations", river.stations), ("other_stations", river.other_stations)):
            if today and today in gauges and graph.crest in today.crests:
                crest = key, gauges.index(today), "crests", today.crests.index(graph.crest), "value"
                yield place_faults.crest_too_low(crest, graph.crest.value, reading, time)


def misplaced_crests(written: Record) -> Iterator[Fault]:
    for index, station in enumerate(getattr(written, "stations", ())):
        if station.crests:
            yield place_faults.crests_in_a_record(("stations", index), station.name)
    if (gauge := getattr(written, "gauge", None)) and gauge.crests:
        yield place_faults.crests_in_a_record(("gauge",), gauge.name)


def without_readings(
    river: River | None, issues: Sequence[Issue], readings: Mapping[str, str]
) -> tuple[str, ...]:
    gauges = [
        *(river.stations if river else ()),
        *(column.station for issue in issues if issue.table for column in issue.table.columns),
    ]
    names = [
        river.name if river else issues[-1].record.area_name,
        *(gauge.name for gauge in gauges),
        *(town.name for gauge in gauges for town in gauge.municipalities),
    ]
    return tuple(n for n in dict.fromkeys(names) if not readings.get(n) and re.search("[一-鿿]", n))

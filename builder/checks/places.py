"""What looks wrong in how stations and municipalities are described."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from builder.model.directory import Directory
from builder.model.flood import Station
from builder.model.notation import folded
from builder.model.origin import Sourced
from builder.model.places import Gauge, Municipality, River
from builder.model.record import Record
from builder.problems import Fault, Place, alarm, quoted, warning
from builder.rules.bulletin import coverage
from builder.rules.bulletin.places import misfit
from builder.rules.timeline.issue import Issue


def in_river(river: River, directory: Directory) -> Iterator[Fault]:
    for key, gauges in (("stations", river.stations), ("other_stations", river.other_stations)):
        yield from _in_municipalities(gauges, key, directory)
        for index, gauge in enumerate(gauges):
            yield from in_thresholds(gauge, (key, index))


def in_record(
    written: Sourced[Record], river: River | None, directory: Directory
) -> Iterator[Fault]:
    stations = getattr(written.value, "stations", ())
    yield from _in_municipalities(stations, "stations", directory)
    if written.telegram:  # in a typed record, an unknown station is an error
        yield from _unknown_stations(stations, river)


def _unknown_stations(own: Sequence[Station], river: River | None) -> Iterator[Fault]:
    known = river.gauges if river and river.stations else ()
    for index, station in enumerate(own if known else ()):
        if not coverage.find(station, known):
            report = alarm if station.level else warning
            yield report(
                ("stations", index),
                f"The river's file has no station {quoted(station.name)}.\nAdd it there, or correct its name. While a flood bulletin warns of it, the file's stations that the bulletin omits are shown as unknown.",
                f"河川のファイルに観測所 {quoted(station.name)} がありません。\n足すか、名前を直してください。洪水予報でこの観測所にレベルがある間、電文にない観測所は「不明」と表示します。",
            )


def against_telegrams(river: River, newest_name: str) -> Iterator[Fault]:
    """JMA's feed gives names and no codes, so fetch needs the name if a download fails."""
    if newest_name and folded(newest_name) not in map(folded, (river.name, *river.former_names)):
        name = quoted(newest_name)
        yield warning(
            ("name",),
            f"JMA's telegrams call this area {name}.\nUse that name, or check that the code is this river's.",
            f"気象庁の電文では、この区域の名前は {name} です。\n名前を合わせるか、コードがこの川のものかを確かめてください。",
        )


def _in_municipalities(gauges: Sequence[Gauge], key: str, directory: Directory) -> Iterator[Fault]:
    towns: dict[tuple[str, str], tuple[Municipality, Place]] = {}
    for index, gauge in enumerate(gauges):
        for number, town in enumerate(gauge.municipalities):
            towns.setdefault((town.code, town.name), (town, (key, index, "municipalities", number)))
    for town, place in towns.values():
        if text := misfit(town, directory):
            yield Fault(place, text, warning=True)


def in_thresholds(gauge: Gauge, place: Place) -> Iterator[Fault]:
    marks = [mark for mark in gauge.marks if mark.band]
    design = [mark for mark in gauge.marks if mark.key in ("danger", "design")]
    for low, high in (*pairwise(marks), *pairwise(design)):
        if high.value < low.value:
            yield warning(
                (*place, "thresholds", high.key),
                f"Thresholds are out of order: {high.name} {high.value} is below {low.name} {low.value}.\nCheck both.",
                f"基準値の順が逆です。{high.name} {high.value} が {low.name} {low.value} より低くなっています。\n両方を確かめてください。",
            )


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


def missing_readings(names: Sequence[str]) -> Fault:
    """One warning for the whole site, since no level depends on furigana."""
    listed, more = "、".join(names[:8]), max(len(names) - 8, 0)
    return warning(
        (),
        f"No reading (furigana) is given for {listed}{f' and {more} more' * bool(more)}.\nAdd the key reading in the river's file, or add the word to readings.yaml.",
        f"読みがなのない名前があります: {listed}{f' ほか{more}件' * bool(more)}\n河川のファイルに reading を書くか、readings.yaml に足してください。",
    )

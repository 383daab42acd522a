"""Likely typing mistakes in a record that is in force. Staff decide; nothing is corrected."""

import re
from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from itertools import pairwise

from builder.checks import typed_faults
from builder.model.flood import FloodBulletin, Station
from builder.model.record import Direction, TextFormat
from builder.problems import Fault, KeyPath
from builder.rules.bulletin import coverage, gauge
from builder.rules.timeline.issue import Issue, RecordState
from builder.rules.timeline.series import Series

# Standard phrases, each with the levels at which it may be used.
_WORDS = {
    "災害が発生して|氾濫が発生(?!す)|氾濫しているおそれ": (5,),
    "これは、避難指示の発令の目安": (4,),
    "「?氾濫危険(水位|流量)」?に到達(しま|し、|して)": (4, 5),
    "これは、高齢者等避難の発令の目安": (3,),
    "「?避難判断(水位|流量)」?に到達(し、|しました。)": (3, 4, 5),
    "「?氾濫注意(水位|流量)」?を下回": (0,),
    "「?氾濫注意(水位|流量)」?(に到達し、|付近の)": (2,),
}


def likely_slips(issue: Issue, series: Series) -> Iterator[Fault]:
    """Telegrams are not questioned, and neither are copies of them."""
    record = issue.record
    if record.withdrawn or record.markup == TextFormat.PLAIN:
        return
    yield from record.slips()
    if isinstance(record, FloodBulletin):
        yield from _of_bulletin(record, _bulletin_before(issue, series))
        yield from _omissions(record)


def _bulletin_before(issue: Issue, series: Series) -> FloodBulletin | None:
    for other in reversed(series.issues[: series.issues.index(issue)]):
        is_earlier = other.flood == issue.flood and other.serial < issue.serial
        if (
            is_earlier
            and other.state == RecordState.SUPERSEDED
            and not other.taken_back
            and isinstance(other.record, FloodBulletin)
        ):
            return other.record
    return None


def _omissions(record: FloodBulletin) -> Iterator[Fault]:
    """Every bulletin but the emergency version must give rainfall and a contact."""
    if not any(station.values for station in record.stations):
        return
    if not record.rainfall:
        yield typed_faults.NO_RAINFALL
    if not any(office.contact for office in record.offices):
        yield typed_faults.NO_CONTACT


def _of_bulletin(record: FloodBulletin, before: FloodBulletin | None) -> Iterator[Fault]:
    yield from _of_words(record.headline, record.level or 0, ("headline",))
    for index, station in enumerate(record.stations):
        level = station.level or 0
        for text in record.texts:
            if station.level is not None and station.is_among(text.stations):
                yield from _of_words(text.text, level, ("stations", index, "text"))
        band = gauge.band(station, station.present)
        # 避難判断水位 that has stopped rising is level 2 by the criteria.
        excused = (band, level) == (3, 2) and gauge.trend(station) != Direction.RISING
        if band > max(level, 1) and not excused:
            mark = next(mark.name for mark in station.marks if mark.band == band)
            yield typed_faults.reading_above_level(
                index, station.name, station.present, mark, level
            )
        if jump := _jump(station, coverage.find(station, before.stations) if before else None):
            yield typed_faults.jump(index, station.name, *jump)


def _of_words(text: str, level: int, key_path: KeyPath) -> Iterator[Fault]:
    for pattern, levels in _WORDS.items():
        if (found := re.search(pattern, text)) and level not in levels:
            yield typed_faults.words_of_another_level(key_path, found[0], level)
            return


def _jump(station: Station, earlier: Station | None) -> tuple[Decimal, Decimal] | None:
    """An implausible step, measured against the height from 氾濫注意水位 to 氾濫危険水位."""
    low, high = station.threshold("advisory"), station.threshold("danger")
    if low is None or high is None or high <= low:
        return None
    last = zip(earlier.times[:1], earlier.values[:1], strict=False) if earlier else ()
    timed = (*last, *zip(station.times, station.values, strict=False))
    points = [(time, value) for time, value in timed if isinstance(value, Decimal)]
    for (start, before), (end, after) in pairwise(points):
        hours = max((end - start) / timedelta(hours=1), 1)
        change = float((after - before) / (high - low))
        if change > 2 * hours or -change > max(hours / 3, 1):  # rivers fall more slowly
            return before, after
    return None

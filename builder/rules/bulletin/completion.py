"""Fills in what a record leaves to the river's metadata and to earlier records."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TypeVar

from builder.model.arrival import Arrival
from builder.model.flood import (
    KIND_CODES,
    RENAMED,
    FloodBulletin,
    Flooding,
    MainText,
    Rain,
    Station,
    kind_level,
    level_words,
    tagged_level,
)
from builder.model.notation import GARBLED
from builder.model.places import Edition, Gauge, River
from builder.model.record import Record, TextFormat
from builder.model.station_record import StationRecord
from builder.rules.bulletin import coverage

R = TypeVar("R", bound=Record)
L = TypeVar("L", FloodBulletin, Arrival)
Levelled = FloodBulletin | Arrival
_FEARED = re.compile("《氾濫切迫》|(発生|氾濫)しているおそれ")
_CONFIRMED = re.compile(
    "《氾濫発生》|災害が発生しています|氾濫しています|発生を確認|氾濫が発生しました"
)


def with_issuer(record: R, edition: Edition, earlier: Record | None) -> R:
    river, publisher = edition.river, edition.publisher
    if river:
        known_name, known = river.name, river.offices
    elif earlier:
        known_name, known = earlier.area_name, earlier.offices
    else:
        known_name, known = "", ()
    name = record.area_name or known_name
    if not record.IS_JOINT:
        known = tuple(office for office in known if office.role == "river")
    offices = record.offices or known
    issuers = record.issuers or tuple(office.name for office in offices)
    if publisher and not issuers:
        issuers = (publisher,)
    return replace(record, area_name=name, offices=offices, issuers=issuers)


def complete_flood(
    record: FloodBulletin, known: Sequence[Gauge], before: int, form: str
) -> FloodBulletin:
    """`before` is the area's level in the previous bulletin, which the kind's name depends on."""
    record = replace(record, form=record.form or form)
    if record.rainfall == Rain():  # a draft's blank that was never filled in
        record = replace(record, rainfall=None)
    if record.withdrawn:
        stations = coverage.all_stations((), known)
        return replace(record, level=None, stations=stations, texts=(), overflows=())
    assert record.level is not None
    record = _with_stations(record, [_timed(record, s) for s in record.stations], known)
    return with_kind(record, _kind_code(record, before))


def with_kind(record: FloodBulletin, usual_code: str) -> FloodBulletin:
    """Fills in whichever of the kind's code, name and condition the record leaves out."""
    if record.name and record.kind_code:
        return record
    code = record.kind_code if record.kind_code in KIND_CODES else usual_code
    kind = KIND_CODES[code]
    name, condition = kind.old_name, kind.old_condition
    if record.issued >= RENAMED and not re.match("氾濫|はん濫", record.name):
        name = kind.name
        condition = name.removesuffix("（氾濫水の予報）") + (
            "（発表）" if code in ("20", "30", "40") else ""
        )
    return replace(
        record,
        kind_code=record.kind_code or code,
        name=record.name or name,
        condition=record.condition or condition,
    )


def complete_arrival(record: Arrival, known: Sequence[Gauge]) -> Arrival:
    """Completes an area-wide 水位到達情報. The stations that it names come first."""
    if record.withdrawn:
        named = [replace(station, level=None) for station in record.stations]
        return replace(record, stations=coverage.all_stations(named, known))
    return _with_stations(record, record.stations, known)


def _with_stations(record: L, reported: Sequence[Station], known: Sequence[Gauge]) -> L:
    stations: tuple[Station, ...] = coverage.all_stations(reported, known)
    texts = (*filter(None, (_main_text(s, record.texts) for s in stations)), *record.texts)
    stations = tuple(_with_level(station, texts, record) for station in stations)
    return replace(record, stations=stations, texts=texts)


def stated_level(record: Levelled) -> int | None:
    """The area's level: the highest that any part of the record gives. None if it is withdrawn."""
    if record.withdrawn:
        return None
    texts = (record.headline, getattr(record, "text", ""), *(t.text for t in record.texts))
    levels = (
        *(record.level, kind_level("", record.name)),
        *map(tagged_level, texts),
        *(station.level for station in record.stations),
    )
    return max(level or 0 for level in levels)


def unstated(typed: Levelled, stations: Sequence[Station]) -> set[str]:
    """Names the completed `stations` that have no level and cannot be assumed to be below 2."""
    # JMA leaves the tag off a station that has fallen below 2. A person may just have forgotten it.
    doubtful = {
        *(station.name for station in typed.stations if station.text),
        *(
            name
            for text in typed.texts
            if typed.markup == TextFormat.MARKDOWN or GARBLED in text.text or not text.text
            for name in text.stations
        ),
    }
    if typed.markup == TextFormat.PLAIN and any(
        tagged_level(t.text) and not t.stations for t in typed.texts
    ):
        doubtful |= {station.name for station in stations}  # that text may be about any of them
    return {
        station.name for station in stations if station.level is None and station.is_among(doubtful)
    }


def possibly_renamed(issued: FloodBulletin, river: River | None) -> set[str]:
    """If a telegram warns of a station that the river's file lacks, it may be any that it omits."""
    if not river or issued.markup != TextFormat.PLAIN:
        return set()
    matches = [coverage.find(station, river.stations) for station in issued.stations]
    warned_of_unknown = any(
        station.level and not (match or coverage.find(station, river.other_stations))
        for station, match in zip(issued.stations, matches, strict=True)
    )
    omitted = {gauge.name for gauge in river.stations if gauge not in matches}
    return omitted if warned_of_unknown else set()


def observed(record: Record) -> datetime | None:
    """When the record's readings were taken."""
    times = (station.times[0] for station in getattr(record, "stations", ()) if station.times)
    return getattr(record, "observed", None) or max(times, default=None)


def _kind_code(record: FloodBulletin, before: int) -> str:
    level = record.level or 0
    if level == 5:
        return "53" if record.flood_water else "51"
    if level == 2 and before > 2:
        return "22"
    if not level:
        return "10"
    has_risen = level > before
    return f"{level}0" if has_risen else f"{level}1"


def _timed(record: FloodBulletin, station: Station) -> Station:
    if station.times or not record.observed:
        return station
    step = timedelta(minutes=record.step_minutes)
    times = tuple(record.observed + step * n for n in range(len(station.values)))
    return replace(station, times=times)


def _main_text(station: Station, shared: Sequence[MainText]) -> MainText | None:
    """A station's own text, with the form's opening 【警戒レベル…】 added if it is missing."""
    text = station.text
    stated = station.level and any(
        station.is_among(t.stations) and tagged_level(t.text) == station.level for t in shared
    )
    if station.level and not tagged_level(text) and (text or not stated):
        place = f"（{station.location}）" if station.location else ""
        text = f"【{level_words(station.level)}】{station.full_name}{place}受け持ち区間　{text}"
    return MainText(text=text.strip(), stations=(station.name,)) if text else None


def _with_level(station: Station, texts: Sequence[MainText], record: Levelled) -> Station:
    station_texts = [text.text for text in texts if station.is_among(text.stations)]
    level = max(
        filter(None, (station.level, *map(tagged_level, station_texts))), default=station.level
    )
    flooding = station.flooding
    if level == 5 and not flooding:
        # The headline speaks for the whole area, so a station's own text comes first.
        flooding = _flooding_in("".join(station_texts)) or _flooding_in(record.headline)
    return replace(station, level=level, text="", flooding=flooding)


def _flooding_in(words: str) -> str:
    if _CONFIRMED.search(words):
        return Flooding.CONFIRMED
    return Flooding.FEARED if _FEARED.search(words) else ""


def complete_station_record(record: StationRecord, known: Sequence[Gauge]) -> StationRecord:
    if not record.station:
        return record
    gauge = record.gauge or Gauge(name=record.station)
    if match := coverage.find(replace(gauge, name=record.station), known):
        name = record.station if gauge.is_among(match.former_names) else match.name
        return replace(record, station=name, gauge=coverage.filled(gauge, match))
    return replace(record, gauge=gauge)

"""Fills in what a record leaves to the river's metadata and to earlier records."""

import difflib
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import TypeVar

from builder.model.arrival import Arrival
from builder.model.flood import (
    KIND_CODES,
    RENAMED,
    FloodBulletin,
    MainText,
    Station,
    level_words,
    prefix_level,
)
from builder.model.notation import narrow
from builder.model.places import Gauge, River
from builder.model.record import Record, StationRecord
from builder.problems import Fault, Place, error, quoted
from builder.rules import coverage

R = TypeVar("R", bound=Record)
_FEARED = re.compile("《氾濫切迫》|(発生|氾濫)しているおそれ")
_CONFIRMED = re.compile(
    "《氾濫発生》|災害が発生しています|氾濫しています|発生を確認|氾濫が発生しました"
)


def with_issuer(record: R, river: River | None, earlier: Record | None, publisher: str) -> R:
    name = record.area_name or (river and river.name) or (earlier and earlier.area_name) or ""
    known = river.offices if river else earlier.offices if earlier else ()
    if not isinstance(record, FloodBulletin):  # only flood bulletins are issued jointly
        known = tuple(office for office in known if office.role == "river")
    offices = record.offices or known
    issuers = (
        record.issuers or tuple(o.name for o in offices) or ((publisher,) if publisher else ())
    )
    return replace(record, area_name=name, offices=offices, issuers=issuers)


def complete_flood(
    record: FloodBulletin, known: Sequence[Gauge], before: int, form: str
) -> FloodBulletin:
    """`before` is the area's level in the previous bulletin, which the kind's name depends on."""
    record = replace(record, form=record.form or form)
    if record.withdrawn:
        stations = coverage.all_stations((), known)
        return replace(record, level=None, stations=stations, texts=(), overflows=())
    assert record.level is not None
    stations = coverage.all_stations([_timed(record, s) for s in record.stations], known)
    texts = (*filter(None, (_main_text(s, record.texts) for s in stations)), *record.texts)
    stations = tuple(_with_level(station, texts, record) for station in stations)
    record = replace(record, stations=stations, texts=texts)
    if record.name and record.kind_code:
        return record
    code = record.kind_code if record.kind_code in KIND_CODES else _kind_code(record, before)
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


def _kind_code(record: FloodBulletin, before: int) -> str:
    level = record.level or 0
    if level == 5:
        return "53" if record.flood_water else "51"
    if level == 2 and before > 2:
        return "22"
    return f"{level}{int(before >= level)}" if level else "10"


def _timed(record: FloodBulletin, station: Station) -> Station:
    if station.times or not record.observed:
        return station
    step = timedelta(minutes=record.step_minutes)
    times = tuple(record.observed + step * n for n in range(len(station.values)))
    return replace(station, times=times)


def _main_text(station: Station, shared: Sequence[MainText]) -> MainText | None:
    """A station's own text, opened as the form opens it."""
    text = station.text
    stated = station.level and any(
        station.name in t.stations and prefix_level(t.text) == station.level for t in shared
    )
    if station.level and not prefix_level(text) and (text or not stated):
        place = f"（{station.location}）" if station.location else ""
        text = f"【{level_words(station.level)}】{station.full_name}{place}受け持ち区間　{text}"
    return MainText(text=text.strip(), stations=(station.name,)) if text else None


def _with_level(station: Station, texts: Sequence[MainText], record: FloodBulletin) -> Station:
    own = [text.text for text in texts if station.name in text.stations]
    level = station.level
    if level is None and record.markup == "markdown":
        level = max(filter(None, map(prefix_level, own)), default=None)
    level = prefix_level(station.text) if level is None else level
    flooding = station.flooding
    # The headline speaks for the whole area, so a station's own text comes first.
    for words in ("".join(own), record.headline) if level == 5 else ():
        said = (
            "confirmed" if _CONFIRMED.search(words) else "feared" if _FEARED.search(words) else ""
        )
        flooding = flooding or said
    return replace(station, level=level, text="", flooding=flooding)


def complete_station_record(record: StationRecord, known: Sequence[Gauge]) -> StationRecord:
    if not record.station:
        if isinstance(record, Arrival):
            return replace(record, stations=coverage.all_stations(record.stations, known))
        return record
    gauge = record.gauge or Gauge(name=record.station)
    if match := coverage.find(replace(gauge, name=record.station), known):
        return replace(record, station=match.name, gauge=coverage.filled(gauge, match))
    return replace(record, gauge=gauge)


def reference_faults(record: Record, known: Sequence[Gauge]) -> Iterator[Fault]:
    """Slips in a typed record that would show a level too low or in the wrong place."""
    if isinstance(record, StationRecord) and record.station and not record.gauge:
        yield from _unknown_station(Gauge(name=record.station), known, ("station",))
    if not isinstance(record, FloodBulletin) or record.withdrawn:
        return
    names = [narrow(station.name) for station in record.stations]
    for index, station in enumerate(record.stations):
        here: Place = ("stations", index)
        if known and not station.municipalities:
            yield from _unknown_station(station, known, (*here, "name"))
        if narrow(station.name) in names[:index] and not station.code:
            yield error(
                (*here, "name"),
                f"{quoted(station.name)} is listed twice.\nKeep one.",
                f"{quoted(station.name)} が2回あります。\n1つにしてください。",
            )
        yield from _station_faults(record, station, here)
    listed = {station.name for station in (*record.stations, *known)}
    for index, text in enumerate(record.texts):
        for name in sorted(set(text.stations) - listed):
            yield _no_such_station(name, sorted(listed), ("texts", index, "stations"))
        if (prefix_level(text.text) or 0) > (record.level or 0):
            yield _above_area(("texts", index, "text"))


def _station_faults(record: FloodBulletin, station: Station, here: Place) -> Iterator[Fault]:
    prefixes = [
        prefix_level(station.text),
        *(prefix_level(text.text) for text in record.texts if station.name in text.stations),
    ]
    stated = max(filter(None, prefixes), default=None)
    if stated and station.level not in (None, stated):
        yield error(
            (*here, "level"),
            f"level is {station.level}, but the text opens with level {stated}.\nCorrect one of them.",
            f"level は {station.level} ですが、主文の書き出しはレベル{stated}です。\nどちらかを直してください。",
        )
    if (station.level or stated or 0) > (record.level or 0):
        yield _above_area((*here, "level"))
    if station.values and not station.times and not record.observed:
        yield error(
            (*here, "values"),
            "The values have no time.\nAdd observed, the time of the first value, to the record.",
            "値の時刻がありません。\n最初の値の時刻を observed に書いてください。",
        )
    times = station.times
    if times and (len(times) != len(station.values) or list(times) != sorted(set(times))):
        yield error(
            (*here, "times"),
            "times does not match values.\nGive one time for each value, earliest first.",
            "times と values が対応していません。\n値と同じ数の時刻を、早い順に書いてください。",
        )


def _above_area(place: Place) -> Fault:
    return error(
        place,
        "A station's level is above the area's.\nSet the area's level to that of its highest station.",
        "観測所のレベルが予報区域のレベルを上回っています。\n区域の level を最も高い観測所に合わせてください。",
    )


def _unknown_station(station: Gauge, known: Sequence[Gauge], place: Place) -> Iterator[Fault]:
    if not coverage.find(station, known):
        yield _no_such_station(station.name, [gauge.name for gauge in known], place)


def _no_such_station(name: str, names: Sequence[str], place: Place) -> Fault:
    listed = "、".join(difflib.get_close_matches(name, names, 1) or names) or "-"
    return error(
        place,
        f"The area has no station {quoted(name)}.\nCorrect the name ({listed}), or add the station to the file in rivers/.",
        f"この区域に観測所 {quoted(name)} はありません。\n名前を直す（{listed}）か、rivers のファイルに観測所を足してください。",
    )

"""Slips in a typed record that would show a level too low, or in the wrong place."""

import difflib
import re
from collections.abc import Iterator, Sequence

from builder.model.flood import FloodBulletin, Station, tagged_level
from builder.model.notation import folded, station_key
from builder.model.origin import Sourced
from builder.model.places import Gauge
from builder.model.record import Record, StationRecord
from builder.problems import Fault, Place, error, quoted
from builder.rules.bulletin import coverage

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
        yield error(
            ("corrects",),
            f"第{record.serial}号 cannot correct 第{record.corrects}号.\nGive the serial of the earlier record that this one corrects, or delete corrects.",
            f"第{record.serial}号で第{record.corrects}号は訂正できません。\n訂正する前の発表の番号を書くか、corrects を消してください。",
        )
    if isinstance(record, StationRecord) and record.station and not record.gauge:
        yield from _unknown_station(Gauge(name=record.station), known, ("station",))
    if not isinstance(record, FloodBulletin) or record.withdrawn:
        return
    names = [folded(station.name) for station in record.stations]
    for index, station in enumerate(record.stations):
        here: Place = ("stations", index)
        if known and not station.municipalities:
            yield from _unknown_station(station, known, (*here, "name"))
        if folded(station.name) in names[:index] and not station.code:
            yield error(
                (*here, "name"),
                f"{quoted(station.name)} is listed twice.\nKeep one.",
                f"{quoted(station.name)} が2回あります。\n1つにしてください。",
            )
        yield from _station_faults(record, station, here)
    listed = {station.name for station in (*record.stations, *known)}
    for index, text in enumerate(record.texts):
        for name in text.stations:
            if station_key(name) not in map(station_key, listed):
                yield _no_such_station(name, sorted(listed), ("texts", index, "stations"))


def _in_wording(record: Record, status_given: bool) -> Iterator[Fault]:
    """Where the record's words and its keys disagree."""
    texts: dict[Place, object] = {(key,): getattr(record, key, "") for key in _PROSE}
    for key in ("stations", "texts"):
        texts |= {(key, n, "text"): part.text for n, part in enumerate(getattr(record, key, ()))}
    drilled = [place for place, text in texts.items() if _DRILL.search(str(text))]
    if drilled and not status_given:
        yield error(
            drilled[0],
            "This reads as a drill, but would be published as real.\nAdd status: drill; or status: normal if it is real.",
            "訓練のような文ですが、本物の発表として公開されます。\n訓練なら status: 訓練、本物なら status: 通常 と書き足してください。",
        )
    if not isinstance(record, FloodBulletin):
        return
    for index, text in enumerate(record.texts):
        if (tagged_level(text.text) or 0) > (record.level or 0):
            yield _above_area(("texts", index, "text"))
    for index, station in enumerate(record.stations):
        own = [text.text for text in record.texts if station.is_among(text.stations)]
        stated = max(filter(None, map(tagged_level, (station.text, *own))), default=None)
        if stated and station.level not in (None, stated):
            yield error(
                ("stations", index, "level"),
                f"level is {station.level}, but the text opens with level {stated}.\nCorrect one of them.",
                f"level は {station.level} ですが、主文の書き出しはレベル{stated}です。\nどちらかを直してください。",
            )
        elif (stated or 0) > (record.level or 0):
            yield _above_area(("stations", index, "level"))


def _station_faults(record: FloodBulletin, station: Station, here: Place) -> Iterator[Fault]:
    if (station.level or 0) > (record.level or 0):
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

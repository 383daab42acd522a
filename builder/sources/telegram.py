"""JMA's flood telegram (VXKO) and water-level telegram (VXSU) to the model."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from builder.model import notation
from builder.model.arrival import Arrival
from builder.model.fields import choice
from builder.model.flood import (
    Basin,
    FloodBulletin,
    FloodedPlace,
    FloodWater,
    Overflow,
    Rain,
    RainPeriod,
    kind_level,
)
from builder.model.notation import GARBLED
from builder.model.origin import Origin, Sourced
from builder.model.places import ROLES, Office, Region
from builder.model.record import ACTIONS, STATUSES, Action, Record, TextFormat
from builder.model.times import parse_time
from builder.problems import ContentError, InvalidError, KeyPath, Problem, quoted
from builder.sources import telegram_faults
from builder.sources.telegram_stations import StationReader, municipalities
from builder.sources.text import GARBLED_WORDS
from builder.sources.xml_tree import (
    Element,
    Values,
    as_utf8,
    find,
    find_all,
    may_be_garbled,
    name_of,
    parse_xml,
    text_of,
)

FLOOD, WATER_LEVEL = "指定河川洪水予報", "水位周知河川に関する情報"
# Elements that are read as words, and so may hold a garbled character.
_WORDS = {
    "Text",
    "Notice",
    "Name",
    "Title",
    "City",
    "SubCityList",
    "Location",
    "ChargeSection",
    "ContactInfo",
    "Remark",
    "PublishingOffice",
    "EditorialOffice",
}
_rainfall = partial(notation.parse_value, units="mm")


def telegram_kind(title: str) -> str:
    """FLOOD, WATER_LEVEL or "". JMA marks a new edition after the title, as in 気象警報・注意報（Ｈ２７）."""
    return next((kind for kind in (FLOOD, WATER_LEVEL) if title.strip().startswith(kind)), "")


def read_telegram(file: str, text: str) -> tuple[Sourced[Record], list[Problem]]:
    """The record, and a warning for each part of it that had to be left out."""
    data = as_utf8(text)
    root = parse_xml(data)
    head, control = find(root, "Head"), find(root, "Control")
    title = text_of(root, "Control/Title")
    kind = telegram_kind(text_of(root, "Head/InfoKind") if GARBLED in title else title)
    line = root.sourceline or 1
    if not title and name_of(root) == "Report":
        raise telegram_faults.lacks("Control/Title", line)
    if control is None or not kind:
        raise _another_telegram(title or name_of(root), line)
    if head is None:
        raise telegram_faults.lacks("Head", line)
    values = Values()
    if title != kind:
        values.warn(
            control,
            f"The title {quoted(title)} is new to Hayami, so parts of the telegram may not be shown.",
            f"{quoted(title)} は未対応の版のため、電文の一部を表示できていないおそれがあります。",
        )
    if may_be_garbled(data):
        _take_out_garbled(root, values)
    body = find(root, "Body")
    body = root.makeelement("Body") if body is None else body
    stations = StationReader(body, values)
    keys: dict[str, Any] = _envelope(control, head, values) | {
        "notice": "\n".join(text_of(notice, ".") for notice in find_all(body, "Notice")),
        "offices": _offices(body, values),
        "stations": stations.stations,
        "texts": stations.texts,
    }
    record: Record
    if kind == FLOOD:
        record = FloodBulletin(**keys, **_flood_keys(head, body, values))
    else:
        outlook = text_of(body, "MeteorologicalInfos/MeteorologicalInfo/Item/Kind/Property/Text")
        record = Arrival(**keys, remarks=outlook)
    if values.faults:
        raise ContentError(fault.at(file) for fault in values.faults)
    lines: dict[KeyPath, int] = {(): head.sourceline or 1, **stations.lines}
    for key, path in (
        ("serial", "Head/Serial"),
        ("issued", "Head/ReportDateTime"),
        ("notice", "Body/Notice"),
    ):
        if (element := find(root, path)) is not None:
            lines[(key,)] = element.sourceline or 1
    warnings = [replace(warning.at(file), warning=True) for warning in values.warnings]
    return Sourced(record, Origin(file, lines), data), warnings


def _take_out_garbled(root: Element, values: Values) -> None:
    """A garbled code or attribute no longer says what its element is, so that could be misread."""
    garbled = root.xpath("//*[contains(text(), $mark) or @*[contains(., $mark)]]", mark=GARBLED)
    for part in garbled:
        en, ja = f"{name_of(part)} is garbled.", f"{name_of(part)} が文字化けしています。"
        if name_of(part) in _WORDS and GARBLED not in "".join(part.attrib.values()):
            values.warn(part, *GARBLED_WORDS)
        elif _says_who_is_warned(part):
            values.fail(part, en, ja)
        elif (parent := part.getparent()) is not None:
            values.leave_out(part, en, ja)
            parent.remove(part)


def _says_who_is_warned(part: Element) -> bool:
    """A municipality's code does not count, since its name can stand in for it."""
    within = {name_of(part), *(name_of(ancestor) for ancestor in part.iterancestors())}
    return bool(within & {"Information", "Warning"}) and name_of(part) != "CityCode"


def area_item(head: Element) -> Element:
    """The headline's item that names the area and its kind; the head itself if there is none."""
    blocks = find_all(head, "Headline/Information")
    block = next((b for b in blocks if re.search("予報区域|発表区間", b.get("type", ""))), head)
    return head if (found := find(block, "Item")) is None else found


def _envelope(control: Element, head: Element, values: Values) -> dict[str, Any]:
    action = values.needed(head, "InfoType", choice(ACTIONS).parse)
    # A 取消 may come with no serial, no kind and no area but its EventID.
    read = values.optional if action == Action.CANCEL else values.needed
    # Only a 訂正 or 取消 is put in order by the time at which it was sent.
    read_sent = values.displayed if action == Action.ISSUE else values.needed
    item = area_item(head)
    code, name = text_of(item, "Kind/Code"), text_of(item, "Kind/Name")
    level = kind_level(code, name)
    if level is None and action != Action.CANCEL:
        _refuse_kind(item, f"{code} {name}".strip(), values)
    area = values.optional(item, "Areas/Area/Code", notation.parse_code)
    return {
        "area": area or values.needed(head, "EventID", notation.parse_code),
        "area_name": text_of(item, "Areas/Area/Name"),
        "serial": read(head, "Serial", notation.parse_serial) or 0,
        "issued": values.needed(head, "ReportDateTime", parse_time),
        "sent": read_sent(control, "DateTime", parse_time),
        "status": values.needed(control, "Status", choice(STATUSES).parse),
        "action": action,
        "markup": TextFormat.PLAIN,
        "issuers": tuple(filter(None, re.split("[ \xa0\n]", text_of(control, "PublishingOffice")))),
        "level": level,
        "name": name,
        "headline": values.displayed(head, "Headline/Text", notation.parse_prose) or "",
    }


def _refuse_kind(item: Element, kind: str, values: Values) -> None:
    if kind:
        values.fail(
            item,
            f"The kind {quoted(kind)} has no known level.",
            f"種別 {quoted(kind)} のレベルが分かりません。",
        )
    else:
        values.missing(item, "Headline/Information/Item/Kind")


def _flood_keys(head: Element, body: Element, values: Values) -> dict[str, Any]:
    def regions(kind: str) -> tuple[Region, ...]:
        areas = find_all(head, f"Headline/Information[@type='{FLOOD}（{kind}）']/Item/Areas/Area")
        return tuple(Region(name=text_of(a, "Name"), code=text_of(a, "Code")) for a in areas)

    kind = f"Headline/Information[@type='{FLOOD}（予報区域）']/Item/Kind"
    return {
        "kind_code": text_of(head, f"{kind}/Code"),
        "condition": text_of(head, f"{kind}/Condition"),
        "special": text_of(body, "Comment/Text") == "臨時",
        "rivers": regions("河川"),
        "prefectures": regions("府県予報区等"),
        "overflows": tuple(
            Overflow(
                site=re.sub(
                    "からの氾濫による.*", "", text_of(item, "Kind/Property/Text"), flags=re.S
                ),
                municipalities=municipalities(find_all(item, "Areas/Area"), values),
            )
            for item in find_all(body, "Warning/Item")
            if text_of(item, "Kind/Code") == "2"
        ),
        "flood_water": _flood_water(body, values),
        "rainfall": _rain(body, values),
    }


def _offices(body: Element, values: Values) -> tuple[Office, ...]:
    return tuple(
        Office(
            name=text_of(office, "Name"),
            code=text_of(office, "Code"),
            role="weather" if office.get("type") == ROLES["weather"] else "river",
            contact=text_of(office, "ContactInfo"),
            # A link that is not a web address is left out, and does not stop a warning.
            url=Values().displayed(office, "URI", notation.parse_url) or "",
        )
        for office in find_all(body, "OfficeInfo/Office")
    )


def _texts(body: Element, infos: str) -> str:
    found = find_all(body, f"{infos}/MeteorologicalInfo/Item/Kind/Property/Text")
    return "\n".join(text_of(text, ".") for text in found)


def _duration(typed: str) -> timedelta:
    match = re.fullmatch(
        r"P(?:(\d{1,3})D)?(?:T(?:(\d{1,4})H)?(?:(\d{1,5})M)?(?:(\d{1,6})S)?)?", typed
    )
    if not match:
        raise telegram_faults.not_a_duration(typed)
    days, hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)


def _rain(body: Element, values: Values) -> Rain | None:
    infos = "MeteorologicalInfos[@type='雨量情報']"
    basins = []
    for series in find_all(body, f"{infos}/TimeSeriesInfo"):
        spans: dict[str | None, tuple[datetime, datetime, str]] = {}
        for define in find_all(series, "TimeDefines/TimeDefine"):
            length = values.displayed(define, "Duration", _duration) or timedelta()
            if start := values.displayed(define, "DateTime", parse_time):
                spans[define.get("timeId")] = (start, start + length, text_of(define, "Name"))
        for item in find_all(series, "Item"):
            periods: list[RainPeriod] = []
            for rain in find_all(item, "Kind/Property/PrecipitationPart/Precipitation"):
                if rain.get("refID") not in spans:
                    values.leave_out(
                        rain, "The rainfall has no period.", "雨量に対応する期間がありません。"
                    )
                    continue
                start, end, label = spans[rain.get("refID")]
                amount = values.displayed(rain, ".", _rainfall)
                periods.append(
                    RainPeriod(
                        start=start,
                        end=end,
                        amount=notation.Gap.MISSING if amount is None else amount,
                        forecast="見込み" in label if label else bool(periods),
                        label=label,
                    )
                )
            basins.append(Basin(name=text_of(item, "Area/Name"), periods=tuple(periods)))
    text = _texts(body, infos)
    return Rain(text=text, basins=tuple(basins)) if text or basins else None


def _flood_water(body: Element, values: Values) -> FloodWater | None:
    def label(part: Element, path: str) -> str:
        return "" if (element := find(part, path)) is None else element.get("description", "")

    infos = "MeteorologicalInfos[@type='氾濫水の予報']"
    places = tuple(
        FloodedPlace(
            name=text_of(part, "FloodAssumptionArea"),
            arrival=values.displayed(part, "AttainmentTime", parse_time),
            arrival_label=label(part, "AttainmentTime"),
            depth_from=values.displayed(part, "FloodDepth[@bound='以上']", notation.parse_number),
            depth_below=values.displayed(part, "FloodDepth[@bound='未満']", notation.parse_number),
            deepest=values.displayed(part, "AttainmentDeepestTime", parse_time),
            deepest_label=label(part, "AttainmentDeepestTime"),
        )
        for block in find_all(body, infos)
        for part in find_all(block, ".//FloodAssumptionPart")
    )
    text = _texts(body, infos)
    return FloodWater(text=text, places=places) if text or places else None


def _another_telegram(title: str, line: int) -> InvalidError:
    return InvalidError(
        f"This is {quoted(title)}, not a {FLOOD} (VXKO) or {WATER_LEVEL} (VXSU).\nMove the file out of bulletins/.",
        f"これは {quoted(title)} です。読めるのは{FLOOD}（VXKO）と{WATER_LEVEL}（VXSU）だけです。\nbulletins の外へ移してください。",
        line,
    )

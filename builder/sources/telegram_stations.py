"""Gathers what four parts of a telegram's Body say about each station."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from builder.model import notation
from builder.model.flood import FLOODING, MainText, Station, tagged_level
from builder.model.municipal_codes import PLACEHOLDER, parse_municipal_code
from builder.model.notation import Gap
from builder.model.places import Municipality, Section
from builder.model.record import TRENDS
from builder.model.thresholds import THRESHOLDS, threshold_keys
from builder.model.times import parse_time
from builder.problems import KeyPath, limits, quoted
from builder.sources.xml_tree import Element, Values, find, find_all, name_of, text_of

_GAPS = {gap.value: gap for gap in Gap}


def _words(parent: Element) -> tuple[str, ...]:
    """U+3000 is part of a place's name, so it does not separate."""
    words = re.split("[ \xa0\n\t、]+", text_of(parent, "SubCityList"))
    return tuple(word for word in (w.removesuffix("-").strip() for w in words) if word)


def municipalities(rows: Sequence[Element], values: Values) -> tuple[Municipality, ...]:
    found: dict[str, Municipality] = {}
    for row in rows:
        values.within(row, len(rows), limits.MUNICIPALITIES, "municipalities", "市区町村")
        name = text_of(row, "City")
        # A legible name can stand in for a code that is not.
        read_code = values.displayed if name and notation.GARBLED not in name else values.optional
        town = Municipality(
            code=read_code(row, "CityCode", parse_municipal_code) or PLACEHOLDER,
            name=name or text_of(row, "Prefecture") or text_of(row, "Name"),
            districts=_words(row),
        )
        if earlier := found.get(town.key):
            town = replace(town, districts=earlier.districts + town.districts)
        found[town.key] = town
    return tuple(found.values())


class StationReader:
    """The parts list stations in different orders, so they are joined by code and name."""

    def __init__(self, body: Element, values: Values) -> None:
        self._values = values
        self._found: list[dict[str, Any]] = []
        self.lines: dict[KeyPath, int] = {}
        for series in find_all(body, "MeteorologicalInfos[@type='水位・流量情報']/TimeSeriesInfo"):
            self._series(series)
        for part in find_all(body, "AdditionalInfo/FloodForecastAddition/HydrometricStationPart"):
            self._details(part)
        items = find_all(body, "Warning/Item")
        self.texts = tuple(filter(None, map(self._main_text, items)))
        self._districts(items)
        self.stations = tuple(Station(**keys) for keys in self._found)

    def _station(self, element: Element, listed: bool = False) -> dict[str, Any]:
        """Finds or adds the station. If `listed`, a new name is never matched by its code alone."""
        name, code = text_of(element, "Name"), text_of(element, "Code")
        if not name:
            report = self._values.warn if code else self._values.fail
            report(element, "A station has no name.", "観測所の名前がありません。")
            name = code
        by_name = [
            s for s in self._found if notation.station_key(s["name"]) == notation.station_key(name)
        ]
        by_code = [s for s in self._found if code and s["code"] == code]
        matches = [s for s in by_name if s["code"] in (code, "") or not code]
        if not matches and not listed:
            if len(by_code) == 1:
                matches = by_code
            elif len(by_name) == 1:
                matches = by_name
        if matches:
            station = matches[0]
        else:
            self.lines["stations", len(self._found)] = element.sourceline or 1
            self._found.append(station := {"name": name, "code": code})
            self._values.within(element, len(self._found), limits.STATIONS, "stations", "観測所")
        if location := text_of(element, "Location"):
            station.setdefault("location", location)
        return station

    def _series(self, series: Element) -> None:
        defines = find_all(series, "TimeDefines/TimeDefine")
        self._values.within(series, len(defines), limits.TIME_STEPS, "time steps", "時刻")
        steps = {
            d.get("timeId"): self._values.displayed(d, "DateTime", parse_time) for d in defines
        }
        # Without the first time, a forecast would pass for the reading.
        has_first = any([*steps.values()][:1])
        times = {step: time for step, time in steps.items() if time and has_first}
        for item in find_all(series, "Item"):
            where = find(item, "Station")
            station = self._station(item if where is None else where, listed=True)
            readings = {
                element.get("refID"): element
                for element in item.iter("{*}WaterLevel", "{*}Discharge")
                if element.get("type") != "レベル"
            }
            if not readings.keys() <= times.keys():
                self._values.leave_out(
                    item, "A value has no time.", "値に対応する時刻がありません。"
                )
            if not (readings and times):
                continue
            station["times"] = tuple(times.values())
            station["values"] = tuple(self._value(readings.get(step)) for step in times)
            first = readings.get(next(iter(times), None))
            condition = "" if first is None else first.get("condition")
            station["trend"] = next((k for k, word in TRENDS.items() if word == condition), "")
            discharge = name_of(next(iter(readings.values()))) == "Discharge"
            station["quantity"] = "discharge" if discharge else "level"

    def _value(self, element: Element | None) -> object:
        if element is None:
            return Gap.MISSING
        if gap := _GAPS.get(element.get("condition", "")):
            return gap
        value = self._values.displayed(element, ".", notation.parse_value)
        return Gap.MISSING if value is None else value

    def _details(self, part: Element) -> None:
        area = part if (found := find(part, "Area")) is None else found
        station = self._station(area)
        if "flood_zone" in station:  # matched by a code that several stations share
            station = self._station(area, listed=True)
        station["flood_zone"] = _words(area)
        sections = [_section(element) for element in find_all(part, "ChargeSection")]
        station["sections"] = tuple(section for section in sections if section.text)
        station["rivers"] = tuple(dict.fromkeys(s.river for s in sections if s.river))
        remark = text_of(part, "Remark")
        if zero := re.search(r"ゼロ点高：(-?\d{1,7}(?:\.\d{1,6})?)m", remark):
            station["zero_elevation"] = notation.parse_number(zero[1])
        station["flooding"] = next((k for k, w in FLOODING.items() if f"氾濫：{w}" in remark), "")
        by_quantity: dict[str, dict[str, Any]] = {}
        for element in find_all(part, "Criteria/*"):
            name = re.sub(r"^レベル\d", "", element.get("type", "")).replace("はん濫", "氾濫")
            key = next((key for key, stem, _ in THRESHOLDS if name.startswith(stem)), None)
            quantity = "discharge" if name_of(element) == "Discharge" else "level"
            thresholds = by_quantity.setdefault(quantity, {})
            if element.get("condition") == "無効":
                continue
            # A threshold with an unknown name is stored as the design level, under that name.
            if key is None and "design" in thresholds:
                self._values.leave_out(
                    element,
                    f"The threshold {quoted(name)} is not known.",
                    f"基準値 {quoted(name)} の種類が分かりません。",
                )
                continue
            if key in (None, "design"):
                thresholds["design_name"] = name
            thresholds[key or "design"] = self._values.displayed(
                element, ".", notation.parse_threshold
            )
        station |= threshold_keys(by_quantity, station.get("quantity", ""))

    def _main_text(self, item: Element) -> MainText | None:
        found = (
            p for p in find_all(item, "Kind/Property") if text_of(p, "Type") in ("主文", "概況")
        )
        paragraphs = (self._values.optional(p, "Text", notation.parse_prose) for p in found)
        text, named = "\n".join(filter(None, paragraphs)), find_all(item, "Stations/Station")
        if not text:
            if not named or _lists_districts(item):
                return None
            self._values.warn(
                item,
                "A station's main text is missing, so its level is not known.",
                "観測所の主文がないため、そのレベルが分かりません。",
            )
        stations = [self._station(element) for element in named]
        # Stations may be left out, and then only the text names them.
        stations = stations or [
            station
            for station in self._found
            if re.search(rf"[の】]{re.escape(station['name'])}((基準|水位|流量)観測所|（)", text)
        ]
        for station in stations:
            if level := tagged_level(text):
                station["level"] = max(level, station.get("level", 0))
            if not station.get("rivers"):
                station["rivers"] = tuple(text_of(a, "Name") for a in find_all(item, "Areas/Area"))
        return MainText(text=text, stations=tuple(dict.fromkeys(s["name"] for s in stations)))

    def _districts(self, items: list[Element]) -> None:
        rows: dict[int, list[Element]] = {}
        for item in items:
            code = text_of(item, "Kind/Code")
            general = code == "1"
            if general or (not code and _lists_districts(item)):
                for row in find_all(item, "Areas/Area"):
                    # In VXKO the row names its station; in VXSU the item does.
                    for where in [row] if general else find_all(item, "Stations/Station"):
                        rows.setdefault(id(self._station(where)), []).append(row)
        for station in self._found:
            station["municipalities"] = municipalities(rows.get(id(station), []), self._values)


def _lists_districts(item: Element) -> bool:
    has_the_type = text_of(item, "Kind/Property/Type") == "浸水想定地区"
    return has_the_type or text_of(item, "Kind/Code") in ("1", "2")


def _section(element: Element) -> Section:
    lines = [line.strip() for line in text_of(element, ".").splitlines() if line.strip()]
    river = lines.pop(0) if lines and not re.match("[左右両]岸", lines[0]) else ""
    return Section(river=river, text="\n".join(lines))

"""Makes river metadata from station tables."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from builder.model import notation
from builder.model.directory import Directory
from builder.model.municipal_codes import candidates, parse_municipal_code
from builder.model.notation import folded, narrow, station_key
from builder.model.places import (
    DUTY_THRESHOLDS,
    THRESHOLDS,
    Gauge,
    Municipality,
    Office,
    Region,
    River,
    Section,
    threshold_keys,
)
from builder.model.station_names import meant, operator_of, share_bare_name, split_operator
from builder.problems import InvalidError, Problem, quoted
from builder.problems.language import Text
from builder.rules.bulletin import coverage
from builder.rules.bulletin.places import misfit
from builder.sources.station_lists import DISCHARGE, Listed, Tables

T = TypeVar("T")


class Importer:
    def __init__(self, tables: Tables, existing: Sequence[River], directory: Directory) -> None:
        self._tables = tables
        self._names = {river.code: river.name for river in existing} | tables.area_names
        self._directory = Directory(directory.places | tables.towns)
        # Where staff have already named a municipality, their name and reading stand.
        self._towns = {
            town.code: town
            for river in existing
            for gauge in river.stations
            for town in gauge.municipalities
        }
        self.rivers: dict[str, River] = {}
        self.problems: dict[str, list[Problem]] = {}  # by area; "" where it cannot be told
        self.own: set[str] = set()  # areas that an office's own list names
        self._owners: dict[str, str] = {}
        self._existing = {river.code: river for river in existing}
        self._official_codes = {c for area in tables.station_codes.values() for c in area.values()}
        self._rows_of: dict[tuple[str, str, str], list[Gauge]] = {}
        for listed in tables.stations:
            self._rows_of.setdefault(_list_and_area(listed), []).append(_written(listed))
        for listed in tables.stations:
            self._code = ""
            self._add(listed)

    def _note(self, listed: Listed, text: Text, warning: bool = False, line: int = 0) -> None:
        self.problems.setdefault(self._code, []).append(
            Problem(listed.file, line or listed.line, text, warning)
        )

    def _read(self, listed: Listed, key: str, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(listed.cells[key]) if key in listed.cells else None
        except InvalidError as failure:
            self._note(listed, failure.text)
            return None

    def _add(self, listed: Listed) -> None:
        cells = listed.cells
        code = self._read(listed, "area_code", notation.parse_code) or ""
        code = code.zfill(12) if len(code) == 11 and code.isdigit() else code
        name = cells.get("area_name") or self._names.get(code, "")
        named = [c for c, known in self._names.items() if narrow(known) == narrow(name)]
        self._code = code = code or (named[0] if len(named) == 1 else "")
        if not (code and name):
            text = Text(
                "The row does not say which forecast area it is in.\nFill in 予報区域コード and 予報区域名.",
                "どの予報区域の行か分かりません。\n「予報区域コード」と「予報区域名」を入れてください。",
            )
            return self._note(listed, text)
        self._names.setdefault(code, name)
        self.own |= set() if listed.national else {code}
        readings = {r: self._river_reading(r, code) for r, _, _ in listed.sections}
        river = River(
            code=code,
            name=name,
            reading=self._tables.readings.get(code, ""),
            offices=tuple(
                map(
                    self._office,
                    filter(None, cells.get("offices", "").replace("\n", " ").split(" ")),
                )
            ),
            rivers=tuple(filter(None, (self._coded_river(river, code) for river in readings))),
            stations=(self._gauge(listed, name),),
            readings={word: reading for word, reading in readings.items() if reading} or None,
        )
        if earlier := self.rivers.get(code):
            for text in differences(earlier, river, renames=False):
                self._note(listed, text, warning=True)
        self.rivers[code] = merged(earlier, river, renames=False) if earlier else river
        return None

    def _office(self, name: str) -> Office:
        weather = name.endswith(("気象台", "気象庁", "測候所"))
        return Office(
            name=name,
            code=self._tables.office_codes.get(name, ""),
            role="weather" if weather else "river",
        )

    def _namesakes(self, name: str, area: str) -> dict[str, str]:
        """Readings by code. Many rivers share a name, so only the area's own river system counts."""
        listed = self._tables.river_readings.get(name, ())
        return {code: reading for code, reading in listed if code[:6] == area[:6]}

    def _river_reading(self, name: str, area: str) -> str:
        found = set(self._namesakes(name, area).values())
        return found.pop() if len(found) == 1 else ""

    def _coded_river(self, name: str, area: str) -> Region | None:
        codes = list(self._namesakes(name, area))
        return Region(name=name, code=codes[0]) if len(codes) == 1 else None

    def _gauge(self, listed: Listed, area_name: str) -> Gauge:
        cells = listed.cells
        found: dict[str, dict[str, Any]] = {}
        for key, _, _ in (*THRESHOLDS, *DUTY_THRESHOLDS):
            for quantity, column, unit in (
                ("level", key, "m"),
                ("discharge", key + DISCHARGE, "m3/s"),
            ):
                parse = partial(notation.parse_threshold, units=unit)
                if (value := self._read(listed, column, parse)) is not None:
                    found.setdefault(quantity, {})[key] = value
        words: dict[str, Any] = {
            key: notation.parse_line(cells.get(key, "")[:1000])
            for key in ("reading", "location", "address", "position")
        }
        sections = [
            Section(river=r, left=_one_line(a), right=_one_line(b)) for r, a, b in listed.sections
        ]
        written = replace(
            _written(listed), name=self._read(listed, "name", notation.parse_name) or ""
        )
        beside = self._rows_of[_list_and_area(listed)]
        in_code_table = self._tables.station_codes.get(folded(area_name), {})
        official = meant(written, (Gauge(name=name) for name in in_code_table), beside)
        official_code = in_code_table[official.name] if official else ""
        name = self._station_name(written, beside, official, listed.national)
        return Gauge(
            name=name,
            operator="" if split_operator(name).operator else operator_of(written),
            code=self._station_code(listed, f"{area_name} {name}", official_code),
            rivers=tuple(dict.fromkeys(_one_line(s.river) for s in sections if s.river)),
            zero_elevation=self._read(listed, "zero_elevation", notation.parse_threshold),
            sections=tuple(section for section in sections if section.lines),
            municipalities=coverage.united(
                filter(None, (self._town(listed, *town) for town in listed.towns))
            ),
            **words,
            **threshold_keys(found),
        )

    def _station_name(
        self, written: Gauge, beside: Sequence[Gauge], official: Gauge | None, is_jmas: bool
    ) -> str:
        """Its existing name, if any. A new name keeps its operator only if another station shares it."""
        rivers = filter(None, (self._existing.get(self._code), self.rivers.get(self._code)))
        known = {g.name: g for river in rivers for g in river.gauges}
        if same := meant(written, known.values(), beside) or official:
            is_taken = same is official and same.name in known
            return written.name if is_taken or same.is_among([written.name]) else same.name
        others = (*known.values(), *(g for g in beside if not g.is_among([written.name])))
        has_namesake = any(share_bare_name(written, other) for other in others)
        return written.name if is_jmas or has_namesake else split_operator(written.name).bare

    def _station_code(self, listed: Listed, who: str, official: str) -> str:
        code = self._read(listed, "code", notation.parse_code) or ""
        code = code.zfill(17) if len(code) == 16 and code.isdigit() else code
        owner = self._owners.setdefault(official or code, who)
        if code and official and code != official:
            text = Text(
                f"Conflict: {who} has the code {code} here, and {official} in JMA's code table.\nThe code table's is used.",
                f"不一致：{who} のコードは、この表では {code}、気象庁のコード表では {official} です。\nコード表の方を使います。",
            )
        elif code and narrow(owner) != narrow(who):
            text = Text(
                f"Conflict: {who} and {owner} both have the code {code}.\nBoth are kept. Excel rounds a code to 15 digits unless its cell is text; check them, or import WaterLevelStation.csv too.",
                f"不一致：{who} と {owner} のコードがどちらも {code} です。\nどちらも取り込みます。Excel は、文字列でないセルのコードを15桁に丸めます。両方を確かめるか、WaterLevelStation.csv も読み込んでください。",
            )
        elif len(code) == 17 and self._official_codes and code not in self._official_codes:
            text = Text(
                f"{who}: the code {code} is not in JMA's code table.\nCheck it; it is kept as listed.",
                f"{who} のコード {code} は、気象庁のコード表にありません。\n表のとおりに取り込みます。確かめてください。",
            )
        else:
            return official or code
        self._note(listed, text, warning=True)
        return official or code

    def _town(self, listed: Listed, line: int, name: str, typed: str) -> Municipality | None:
        try:
            code = self._code_of(name, typed)
        except InvalidError as failure:
            self._note(listed, failure.text, line=line)
            return None
        known = self._towns.get(code) or self._directory.places.get(code)
        if not (name or known):
            text = Text(
                f"The municipality {code} has no name.\nAdd the column 市区町村名.",
                f"市区町村 {code} の名前がありません。\n「市区町村名」の列を足してください。",
            )
            self._note(listed, text, line=line)
            return None
        # JMA numbers the parts of a municipality in its sixth and seventh digits.
        part = re.fullmatch(rf"{code}(?!00)\d\d", notation.code_digits(typed))
        if known and (not name or part or self._directory.agrees(code, name)):
            return Municipality(code=code, name=known.name, reading=known.reading)
        town = Municipality(code=code, name=name)
        if conflict := misfit(town, self._directory):
            self._note(listed, conflict, True, line)
        return town

    def _code_of(self, name: str, typed: str) -> str:
        """Uses the name when the code is missing, or has lost its leading zero."""
        if typed:
            named = [code for code in candidates(typed) if self._directory.agrees(code, name)]
            return named[0] if len(named) == 1 else parse_municipal_code(typed)
        named = [code for code, town in self._towns.items() if folded(town.name) == folded(name)]
        if len(named := named or self._directory.named(name)) != 1:
            raise InvalidError(
                f"The code of {quoted(name)} cannot be found from its name alone.\nAdd the column 市区町村コード, or begin the name with its prefecture.",
                f"{quoted(name)} のコードを名前から決められません。\n「市区町村コード」の列を足すか、都道府県名から書いてください。",
            )
        return named[0]


def _list_and_area(listed: Listed) -> tuple[str, str, str]:
    code = listed.cells.get("area_code", "")
    return listed.file, code, "" if code else listed.cells.get("area_name", "")


def _written(listed: Listed) -> Gauge:
    return Gauge(name=listed.cells["name"])


def _one_line(text: str) -> str:
    return " ".join(text.split("\n"))


def _stated(shape: Any) -> dict[str, Any]:
    return {key: value for key, value in vars(shape).items() if value not in (None, "", ())}


def _pairs(old: River, new: River, renames: bool) -> Iterator[tuple[Gauge | None, Gauge]]:
    """Pairs of old (or None) and new station. With `renames`, a unique code is enough to match."""
    codes = [gauge.code for gauge in new.stations]
    for gauge in new.stations:
        match = coverage.find(gauge, old.stations, not renames or codes.count(gauge.code) > 1)
        if match and gauge.is_among(match.former_names):  # the list is older than the rename
            gauge = replace(gauge, name=match.name)
        if match and gauge.thresholds and match.measure != gauge.measure:
            gauge = gauge.in_other_quantity() if match.thresholds else gauge
        yield match, gauge


def merged(old: River, new: River, renames: bool = True) -> River:
    """Values that `new` gives replace those of `old`. All others are kept."""
    stations = list(old.stations)
    for match, gauge in _pairs(old, new, renames):
        if not match:
            stations.append(gauge)
            continue
        for key in ("thresholds", "other_thresholds"):
            if (before := getattr(match, key)) and (now := getattr(gauge, key)):
                both: dict[str, Any] = {key: replace(before, **_stated(now))}
                gauge = replace(gauge, **both)
        gauge = replace(
            coverage.filled(gauge, match), former_names=_former_names(match, gauge.name)
        )
        stations[stations.index(match)] = gauge
    name = old.name if new.name in old.former_names else new.name
    names = {narrow(office.name) for office in old.offices}
    return replace(
        old,
        name=name,
        former_names=_former_names(old, name),
        reading=new.reading or old.reading,
        offices=old.offices + tuple(o for o in new.offices if narrow(o.name) not in names),
        rivers=tuple({river.name: river for river in (*old.rivers, *new.rivers)}.values()),
        stations=tuple(stations),
        readings=(old.readings or {}) | (new.readings or {}) or None,
    )


def _former_names(old: Gauge | River, name: str) -> tuple[str, ...]:
    """A list that gives a code a new name has renamed it."""
    names = dict.fromkeys((*old.former_names, old.name))
    return tuple(former for former in names if station_key(former) != station_key(name))


def differences(old: River, new: River, renames: bool = True) -> Iterator[Text]:
    """The figures that the two state differently."""
    for match, gauge in _pairs(old, new, renames):
        for mark in gauge.marks if match else ():
            if match and (before := match.threshold(mark.key)) not in (None, mark.value):
                yield Text(
                    f"Conflict: {mark.name} of {gauge.name} was {before}, and is now listed as {mark.value}.\nCheck which is right.",
                    f"不一致：{gauge.name} の{mark.name}は {before} でしたが、この表では {mark.value} です。\nどちらが正しいか確かめてください。",
                )

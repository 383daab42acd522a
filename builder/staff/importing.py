"""Makes river metadata from station tables."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from builder.language import Text
from builder.model import notation
from builder.model.municipal_codes import PREFECTURES, candidates, parse_municipal_code
from builder.model.notation import narrow
from builder.model.places import THRESHOLDS, Gauge, Municipality, Office, River, Section, Thresholds
from builder.problems import InvalidError, Problem, quoted
from builder.rules import coverage
from builder.sources.station_lists import Listed, Tables

T = TypeVar("T")


class Importer:
    def __init__(self, tables: Tables, existing: Sequence[River]) -> None:
        self._tables = tables
        self._names = {river.code: river.name for river in existing} | tables.area_names
        self._towns = {
            town.code: (town.name, town.reading)
            for river in existing
            for gauge in river.stations
            for town in gauge.municipalities
        } | tables.towns
        self.rivers: dict[str, River] = {}
        self.problems: dict[str, list[Problem]] = {}  # by area; "" where it cannot be told
        self._owners: dict[str, str] = {}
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
            stations=(self._gauge(listed, name),),
            readings={word: reading for word, reading in readings.items() if reading} or None,
        )
        if earlier := self.rivers.get(code):
            for text in differences(earlier, river):
                self._note(listed, text, warning=True)
        self.rivers[code] = merged(earlier, river) if earlier else river
        return None

    def _office(self, name: str) -> Office:
        weather = name.endswith(("気象台", "気象庁", "測候所"))
        return Office(
            name=name,
            code=self._tables.office_codes.get(name, ""),
            role="weather" if weather else "river",
        )

    def _river_reading(self, name: str, area: str) -> str:
        """Rivers of one name are read differently, so only the area's own river system counts."""
        found = {
            reading
            for code, reading in self._tables.river_readings.get(name, ())
            if code[:6] == area[:6]
        }
        return found.pop() if len(found) == 1 else ""

    def _gauge(self, listed: Listed, area_name: str) -> Gauge:
        cells = listed.cells
        levels: dict[str, Any] = {
            key: self._read(listed, key, notation.parse_threshold) for key, _, _ in THRESHOLDS
        }
        thresholds = Thresholds(**levels)
        words: dict[str, Any] = {
            key: notation.parse_line(cells.get(key, "")[:1000])
            for key in ("reading", "location", "address", "position", "quantity")
        }
        sections = [
            Section(river=r, left=_one_line(a), right=_one_line(b)) for r, a, b in listed.sections
        ]
        return Gauge(
            name=self._read(listed, "name", notation.parse_name) or "",
            code=self._station_code(listed, area_name),
            rivers=tuple(dict.fromkeys(_one_line(s.river) for s in sections if s.river)),
            zero_elevation=self._read(listed, "zero_elevation", notation.parse_threshold),
            thresholds=None if thresholds == Thresholds() else thresholds,
            sections=tuple(section for section in sections if section.lines),
            municipalities=coverage.united(
                filter(None, (self._town(listed, *town) for town in listed.towns))
            ),
            **words,
        )

    def _station_code(self, listed: Listed, area_name: str) -> str:
        name = listed.cells["name"]
        code = self._read(listed, "code", notation.parse_code) or ""
        code = code.zfill(17) if len(code) == 16 and code.isdigit() else code
        official = self._tables.station_codes.get((narrow(area_name), narrow(name)))
        who = f"{area_name} {name}"
        owner = self._owners.setdefault(official or code, who)
        if code and official and code != official:
            text = Text(
                f"Conflict: {who} has the code {code} here, and {official} in JMA's code table.\nThe code table's is used.",
                f"不一致：{who} のコードは、この表では {code}、気象庁のコード表では {official} です。\nコード表の方を使います。",
            )
        elif code and narrow(owner) != narrow(who):
            text = Text(
                f"Conflict: {who} and {owner} both have the code {code}.\nCheck both, or import WaterLevelStation.csv too.",
                f"不一致：{who} と {owner} のコードがどちらも {code} です。\n両方を確かめるか、WaterLevelStation.csv も読み込んでください。",
            )
        elif (
            len(code) == 17
            and self._tables.station_codes
            and code not in self._tables.station_codes.values()
        ):
            text = Text(
                f"{who}: the code {code} is not in JMA's code table.\nCheck it; it is kept as listed.",
                f"{who} のコード {code} は、気象庁のコード表にありません。\n表のとおりに取り込みます。確かめてください。",
            )
        else:
            return official or code
        self._note(listed, text, warning=True)
        return official or code

    def _town(self, listed: Listed, line: int, name: str, typed: str) -> Municipality | None:
        options = candidates(typed) if typed else list(self._towns)
        named = [
            code
            for code in options
            if code in self._towns and _same_town(code, self._towns[code][0], name)
        ]
        try:
            if len(named) != 1 and not typed:
                raise InvalidError(
                    f"The code of {quoted(name)} cannot be told from its name.\nAdd the column 市区町村コード.",
                    f"{quoted(name)} のコードを名前から決められません。\n「市区町村コード」の列を足してください。",
                )
            code = named[0] if len(named) == 1 else parse_municipal_code(typed)
            known, reading = self._towns.get(code, ("", ""))
            if not (name or known):
                raise InvalidError(
                    f"The municipality {code} has no name.\nAdd the column 市区町村名.",
                    f"市区町村 {code} の名前がありません。\n「市区町村名」の列を足してください。",
                )
        except InvalidError as failure:
            self._note(listed, failure.text, line=line)
            return None
        if name and known and not named:
            text = Text(
                f"Conflict: {code} is {known}, but is listed as {quoted(name)}.\nCheck the code and the name.",
                f"不一致：{code} は {known} ですが、表では {quoted(name)} です。\nコードと名前を確かめてください。",
            )
            self._note(listed, text, True, line)
        return Municipality(code=code, name=known or name, reading=reading)


def _one_line(text: str) -> str:
    return " ".join(text.split("\n"))


def _same_town(code: str, known: str, typed: str) -> bool:
    """A list may put the prefecture or county first, and spell ヶ either way."""
    known, typed = (narrow(name).replace("ヶ", "ケ") for name in (known, typed))
    typed = typed.removeprefix(PREFECTURES.get(code[:2], ""))
    return typed == known or typed.endswith(f"郡{known}")


def _stated(shape: Any) -> dict[str, Any]:
    return {key: value for key, value in vars(shape).items() if value not in (None, "", ())}


def merged(old: River, new: River) -> River:
    """What the new one states wins; all else stays."""
    stations = list(old.stations)
    for gauge in new.stations:
        if not (match := coverage.find(gauge, stations)):
            stations.append(gauge)
            continue
        if match.thresholds and gauge.thresholds:
            gauge = replace(
                gauge, thresholds=replace(match.thresholds, **_stated(gauge.thresholds))
            )
        stations[stations.index(match)] = coverage.filled(gauge, match)
    names = {narrow(office.name) for office in old.offices}
    return replace(
        old,
        name=new.name,
        reading=new.reading or old.reading,
        offices=old.offices + tuple(o for o in new.offices if narrow(o.name) not in names),
        stations=tuple(stations),
        readings=(old.readings or {}) | (new.readings or {}) or None,
    )


def differences(old: River, new: River) -> Iterator[Text]:
    """The figures that the two state differently."""
    for gauge in new.stations:
        match = coverage.find(gauge, old.stations)
        for mark in gauge.marks if match else ():
            if match and (before := match.threshold(mark.key)) not in (None, mark.value):
                yield Text(
                    f"Conflict: {mark.name} of {gauge.name} was {before}, and is now listed as {mark.value}.\nCheck which is right.",
                    f"不一致：{gauge.name} の{mark.name}は {before} でしたが、この表では {mark.value} です。\nどちらが正しいか確かめてください。",
                )

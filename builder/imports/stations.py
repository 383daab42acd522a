"""Makes river metadata from station tables."""

import re
from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from builder.imports import station_faults
from builder.imports.merging import differences, merged
from builder.model import notation
from builder.model.directory import Directory
from builder.model.municipal_codes import candidates, parse_municipal_code
from builder.model.notation import folded, narrow
from builder.model.places import Gauge, Municipality, Office, Region, River, Section
from builder.model.station_names import meant, operator_of, share_bare_name, split_operator
from builder.model.thresholds import DUTY_THRESHOLDS, THRESHOLDS, threshold_keys
from builder.problems import InvalidError, Problem
from builder.problems.language import Text
from builder.rules.bulletin import coverage
from builder.rules.bulletin.places import misfit
from builder.sources.station_lists import DISCHARGE, ListedStation, Tables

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
        self.in_office_lists: set[str] = set()  # the areas that are not only in JMA's tables
        self._owners: dict[str, str] = {}
        self._existing = {river.code: river for river in existing}
        self._official_codes = {c for area in tables.station_codes.values() for c in area.values()}
        self._rows_of: dict[tuple[str, str, str], list[Gauge]] = {}
        for listed in tables.stations:
            self._rows_of.setdefault(_list_and_area(listed), []).append(_written(listed))
        for listed in tables.stations:
            self._code = ""
            self._add(listed)

    def _note(
        self, listed: ListedStation, text: Text, warning: bool = False, line: int = 0
    ) -> None:
        self.problems.setdefault(self._code, []).append(
            Problem(listed.file, line or listed.line, text, warning)
        )

    def _read(
        self, listed: ListedStation, key: str, parse: Callable[[str], T], heading: str = ""
    ) -> T | None:
        """`heading` names the column, where a row has several that look alike."""
        try:
            return parse(listed.cells[key]) if key in listed.cells else None
        except InvalidError as failure:
            problem = Problem(listed.file, listed.line, failure.text)
            if heading:
                problem = station_faults.in_column(problem, heading, listed.cells.get("name", ""))
            self.problems.setdefault(self._code, []).append(problem)
            return None

    def _add(self, listed: ListedStation) -> None:
        cells = listed.cells
        code = self._read(listed, "area_code", notation.parse_code) or ""
        code = _with_its_zero(code, 12, self._existing)
        name = cells.get("area_name") or self._names.get(code, "")
        named = [c for c, known in self._names.items() if narrow(known) == narrow(name)]
        self._code = code = code or (named[0] if len(named) == 1 else "")
        if not (code and name):
            return self._note(listed, station_faults.NO_AREA)
        self._names.setdefault(code, name)
        if not listed.national:
            self.in_office_lists.add(code)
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
            for difference in differences(earlier, river, renames=False):
                self._note(listed, station_faults.threshold_differs(*difference), warning=True)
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

    def _gauge(self, listed: ListedStation, area_name: str) -> Gauge:
        cells = listed.cells
        found: dict[str, dict[str, Any]] = {}
        for key, stem, _ in (*THRESHOLDS, *DUTY_THRESHOLDS):
            for quantity, column, unit, heading in (
                ("level", key, "m", f"{stem}水位"),
                ("discharge", key + DISCHARGE, "m3/s", f"{stem}流量"),
            ):
                parse = partial(notation.parse_threshold, units=unit)
                if (value := self._read(listed, column, parse, heading)) is not None:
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
            code=self._station_code(listed, area_name, name, official_code),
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
        if written.name in known:
            return written.name
        if same := meant(written, known.values(), beside) or official:
            is_taken = same is official and same.name in known
            return written.name if is_taken or same.is_among([written.name]) else same.name
        others = (*known.values(), *(g for g in beside if not g.is_among([written.name])))
        has_namesake = any(share_bare_name(written, other) for other in others)
        return written.name if is_jmas or has_namesake else split_operator(written.name).bare

    def _station_code(self, listed: ListedStation, area_name: str, name: str, official: str) -> str:
        code = self._read(listed, "code", notation.parse_code) or ""
        river = self._existing.get(self._code)
        in_file = [gauge.code for gauge in river.gauges if gauge.name == name] if river else []
        code, who = _with_its_zero(code, 17, in_file), f"{area_name} {name}"
        owner = self._owners.setdefault(official or code, who)
        if code and official and code != official:
            text = station_faults.code_differs_from_jmas(who, code, official)
        elif code and narrow(owner) != narrow(who):
            text = station_faults.code_shared(who, owner, code)
        elif len(code) == 17 and self._official_codes and code not in self._official_codes:
            text = station_faults.code_unknown_to_jma(who, code)
        else:
            return official or code
        self._note(listed, text, warning=True)
        return official or code

    def _town(self, listed: ListedStation, line: int, name: str, typed: str) -> Municipality | None:
        try:
            code = self._code_of(name, typed)
        except InvalidError as failure:
            self._note(listed, failure.text, line=line)
            return None
        known = self._towns.get(code) or self._directory.places.get(code)
        if not (name or known):
            self._note(listed, station_faults.town_without_name(code), line=line)
            return None
        # JMA numbers the parts of a municipality in its sixth and seventh digits.
        part = re.fullmatch(rf"{code}(?!00)\d\d", notation.code_digits(typed))
        if known and (not name or part or self._directory.agrees(code, name)):
            return Municipality(code=code, name=known.name, reading=known.reading)
        town = Municipality(code=code, name=name)
        if conflict := misfit(town, self._directory):
            self._note(listed, conflict, warning=True, line=line)
        return town

    def _code_of(self, name: str, typed: str) -> str:
        """Uses the name when the code is missing, or has lost its leading zero."""
        if typed:
            named = [code for code in candidates(typed) if self._directory.agrees(code, name)]
            return named[0] if len(named) == 1 else parse_municipal_code(typed)
        named = [code for code, town in self._towns.items() if folded(town.name) == folded(name)]
        if len(named := named or self._directory.named(name)) != 1:
            raise station_faults.town_without_code(name)
        return named[0]


def _with_its_zero(code: str, digits: int, known: Container[str]) -> str:
    """A spreadsheet drops the zero that begins one of JMA's codes."""
    lost_it = len(code) == digits - 1 and code.isdigit() and code not in known
    return f"0{code}" if lost_it else code


def _list_and_area(listed: ListedStation) -> tuple[str, str, str]:
    code = listed.cells.get("area_code", "")
    return listed.file, code, "" if code else listed.cells.get("area_name", "")


def _written(listed: ListedStation) -> Gauge:
    return Gauge(name=listed.cells["name"])


def _one_line(text: str) -> str:
    return " ".join(text.split("\n"))

"""JMA's station workbook and code tables, and an office's own station list."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

from builder.model.directory import OfficialName
from builder.model.notation import folded, narrow
from builder.problems import InvalidError, Problem
from builder.sources import table_faults
from builder.sources.tables import SpreadsheetRow, read_sheets

_FLOODING = "(氾|はん)(濫|らん)"
_MEASURE = "(水位|流量)?"
_THRESHOLDS = {
    "standby": f"((水防団)?待機|レベル1){_MEASURE}",
    "advisory": f"(({_FLOODING})?注意|レベル2){_MEASURE}",
    "evacuation": f"(避難判断|レベル3){_MEASURE}",
    "danger": f"(({_FLOODING})?危険|レベル4){_MEASURE}",
    "overflow": f"({_FLOODING}発生|レベル5){_MEASURE}",
    "design": r"計画高(水|水位|水流量)?|h\.?w\.?l\.?",
    "watch": f"監視{_MEASURE}",
    "dispatch": f"出動{_MEASURE}",
}
# The names in 水防法. A list may give one beside today's name, which then counts.
_STATUTORY = {"standby": "(通報|指定)水位", "advisory": "警戒水位", "danger": "洪水特別警戒水位"}
DISCHARGE = " discharge"  # ends the key of a threshold's column that is in m³/s
_COLUMNS = {
    "area_code": "予報区域コード|洪水予報区域コード|区域コード|area",
    "area_name": "(洪水)?予報区域?名?|区域名?",
    "offices": "発表官署|発表者",
    "manager": "manager",
    "name": "基準観測地点名?|(基準|水位|基準水位)?観測[所局]名?|station_name|station",
    "code": "基準観測地点コード|(水位)?観測所コード|station_code",
    "reading": "(観測所名?の?)?(よみ|読み|ヨミ|ふりがな|フリガナ|よみがな|読みがな|読み仮名)",
    "river": "(受け持ち区間|対象)?河川名?",
    "location": "所在地|所在市区?町村",
    "address": "住所",
    "position": "位置|緯度経度",
    "left": "受け持ち区間\\(左岸\\)|左岸",
    "right": "受け持ち区間\\(右岸\\)|右岸",
    "towns": "洪水浸水想定区域を含む市区町村名.*",
    "town_name": "(対象)?市区?町村?名?|city_name",
    "town_code": "(対象)?市区?町村?コード|(全国)?(地方公共)?団体コード|city_code",
    "zero_elevation": "(ゼロ|零)点高",
    **_THRESHOLDS,
}
_IN_CODE_TABLES = {"area_code", "area_name", "river", "town_code", "town_name", "reading"}
# What a row may add to the station above it.
_CONTINUED = {"river", "left", "right", "towns", "town_name", "town_code"}
_IGNORED = re.compile("河川コード|備考|番号|no\\.?|")
_UNIT = re.compile(r"(単位:?|水位|流量)?[(\[]?((t\.?p\.?|el\.?)?c?m|m3/s(ec)?|メートル|-*)?[)\]]?")
_TOTAL = re.compile(r"([合小総]|総合)?計([(:]?\d+\w*\)?)?")
_KANA = re.compile(r"[ぁ-ヿ\W]*")


@dataclass
class ListedStation:
    """A station as one table's rows give it."""

    file: str
    line: int
    cells: dict[str, str]
    national: bool  # it is from JMA's table of all areas
    sections: list[tuple[str, str, str]] = field(default_factory=list)
    towns: list[tuple[int, str, str]] = field(default_factory=list)  # line, name, code


@dataclass
class Tables:
    stations: list[ListedStation] = field(default_factory=list)
    readings: dict[str, str] = field(default_factory=dict)  # of areas, by code
    # By a river's name, the code and reading of each river that has it.
    river_readings: dict[str, set[tuple[str, str]]] = field(default_factory=dict)
    towns: dict[str, OfficialName] = field(default_factory=dict)  # by code
    # By the area's folded name, and then by the station's.
    station_codes: dict[str, dict[str, str]] = field(default_factory=dict)
    area_names: dict[str, str] = field(default_factory=dict)
    office_codes: dict[str, str] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    def read(self, path: Path, required: bool) -> None:
        """`required` is false for a file that was merely found in a folder."""
        try:
            known, nameless = False, []
            for rows in read_sheets(path):
                if self._stations(path.name, rows):
                    known = True
                elif header := next(filter(_describes_stations, _headers(rows)), None):
                    nameless.append(header.line)
                else:
                    known |= self._codes(rows)
            harmless = known or not required
            for line in nameless:
                self.problems.append(
                    Problem(path.name, line, table_faults.NO_STATION_HEADING, warning=harmless)
                )
            if not (harmless or nameless):
                raise table_faults.unknown_table()
        except InvalidError as failure:
            self.problems.append(failure.at(path.name))

    def _codes(self, rows: list[SpreadsheetRow]) -> bool:
        """JMA's code tables. The length of the code tells which is which."""
        # With headings, the name is under the first @name. Without, some tables skip a column.
        headed = next((cells.index("@name") for _, cells in rows if "@name" in cells), 0)
        found = False
        for _, (code, *cells) in rows:
            if not code.isdecimal():
                continue
            start = headed or (1 if len(code) in (4, 5, 11, 12) else 2)
            name, beside = (*cells, "", "", "")[start - 1 : start + 1]
            if 5 < len(code) < 13 and not _KANA.fullmatch(beside):
                continue  # in the tables of places, a reading follows the name
            if len(code) in (16, 17):
                self.station_codes.setdefault(folded(beside), {})[name] = code.zfill(17)
            elif len(code) in (11, 12):
                self.area_names[code.zfill(12)], self.readings[code.zfill(12)] = name, beside
            elif len(code) in (9, 10):
                self.river_readings.setdefault(name, set()).add((code.zfill(10), beside))
            elif len(code) in (6, 7):
                if name and code.endswith("00"):
                    self.towns[code.zfill(7)[:5]] = OfficialName(name, beside)
            elif len(code) in (4, 5) and name and not any(cells[start:]):
                self.office_codes[name] = code
            else:
                continue
            found = True
        return found

    def _stations(self, file: str, rows: list[SpreadsheetRow]) -> bool:
        for header in _headers(rows):
            keys = _columns(header.cells)
            if "name" in keys:
                body = [row for row in rows[rows.index(header) :] if row.cells != header.cells]
                units = body[0].cells if body and _is_units(body[0]) else []
                headings = [
                    a + b for a, b in zip(header.cells, [*units, *[""] * len(keys)], strict=False)
                ]
                keys = list(map(_with_quantity, keys, headings))
                self._check_header(file, SpreadsheetRow(header.line, headings), keys)
                self._rows(file, keys, [r for r in body if r.cells != units and not _is_total(r)])
                return True
        return False

    def _check_header(self, file: str, header: SpreadsheetRow, keys: list[str]) -> None:
        for index, (cell, key) in enumerate(zip(header.cells, keys, strict=True)):
            if key and (key in keys[:index] or "cm" in narrow(cell).lower()):
                raise table_faults.repeated_or_not_in_metres(cell, header.line)
            if not key and not _IGNORED.fullmatch(narrow(cell).lower()):
                text = table_faults.unread_column(cell)
                self.problems.append(Problem(file, header.line, text, warning=True))

    def _rows(self, file: str, keys: list[str], rows: list[SpreadsheetRow]) -> None:
        """Merged cells leave blanks: a row without a station's name continues the one above."""
        area: dict[str, str] = {}
        station: ListedStation | None = None
        names: list[str] = []
        for line, cells in rows:
            row = {key: cell for key, cell in zip(keys, cells, strict=False) if key and cell}
            if "towns" not in keys and any(cells[len(keys) :]):
                raise table_faults.more_cells_than_headings(line)
            named = {k: v for k, v in row.items() if k in ("area_code", "area_name", "offices")}
            area = named if named.keys() - {"offices"} else area | named
            if "name" in row:
                station = ListedStation(
                    file, line, area | row, national="towns" in keys or "manager" in keys
                )
                self.stations.append(station)
            elif not station or row.keys() - _CONTINUED:
                if sum(map(bool, cells)) > 1:  # a lone cell is a note
                    self.problems.append(Problem(file, line, table_faults.NO_STATION_NAME))
                continue
            if row.keys() & {"river", "left", "right"}:
                station.sections.append(
                    (row.get("river", ""), row.get("left", ""), row.get("right", ""))
                )
            if "towns" in keys:  # JMA's workbook: a row of names, and their codes in a row below
                across = cells[keys.index("towns") :]
                if any(re.fullmatch(r"[\d.]+", cell) for cell in across):
                    station.towns += [
                        (line, n, c) for n, c in zip_longest(names, across, fillvalue="") if n or c
                    ]
                elif any(across):
                    names = across
            listed = (_split(row.get(key, "")) for key in ("town_name", "town_code"))
            station.towns += [
                (line, name, code) for name, code in zip_longest(*listed, fillvalue="")
            ]


def _headers(rows: list[SpreadsheetRow]) -> Iterator[SpreadsheetRow]:
    return (row for row in rows[:30] if sum(map(bool, _columns(row.cells))) > 1)


def _describes_stations(header: SpreadsheetRow) -> bool:
    return any(key and key not in _IN_CODE_TABLES for key in _columns(header.cells))


def _with_quantity(key: str, heading: str) -> str:
    is_discharge = key in _THRESHOLDS and re.search("流量|m3", narrow(heading))
    return key + DISCHARGE if is_discharge else key


def _is_units(row: SpreadsheetRow) -> bool:
    return all(_UNIT.fullmatch(narrow(cell).lower()) for cell in row.cells)


def _is_total(row: SpreadsheetRow) -> bool:
    return bool(_TOTAL.fullmatch(narrow(next(filter(None, row.cells)))))


def _split(cell: str) -> list[str]:
    return [word for word in re.split(r"[、，,;・/\s]+", cell) if word]


def _columns(headings: list[str]) -> list[str]:
    """The key of each column, or "" for one that is not read."""
    keys = [_column(heading, _COLUMNS) for heading in headings]
    for index, heading in enumerate(headings):
        if not keys[index] and (statutory := _column(heading, _STATUTORY)) not in keys:
            keys[index] = statutory
    return keys


def _column(heading: str, patterns: dict[str, str]) -> str:
    whole = narrow(heading).lower()
    without_unit = re.sub(r"\(.*\)$|\[.*\]$|【.*】$|〔.*〕$|c?m$|m3/s$", "", whole)
    without_level = re.sub(r"^レベル\d", "", without_unit)
    for text in (whole.replace("-", "_"), without_level, without_unit):
        for key, pattern in patterns.items():
            if text.replace("_", "") == key.replace("_", "") or re.fullmatch(pattern, text):
                return key
    return ""

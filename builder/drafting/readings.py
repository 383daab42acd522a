"""A request as the fields of a form, and back. A draft keeps them, so that it can be drafted anew."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from builder.drafting.requests import Act, FieldsError, Request, parse_values
from builder.model.notation import parse_count, parse_line, parse_prose, parse_serial
from builder.model.occasion import Question
from builder.model.plain import plain
from builder.model.times import parse_time
from builder.problems import InvalidError
from builder.problems.language import Text

T = TypeVar("T")
# By field name. A name includes its station's, so reordering stations cannot misplace a reading.
Fields = dict[str, list[str]]
FLAGS = ("flood_water", "receded", "special", "rain_passed", "emergency")
_WORDS = ("station", "stage", "cause", "rain_text", "note")


class _Reader:
    """Reads every field, and gathers what is wrong in each."""

    def __init__(self, fields: Fields) -> None:
        self._fields = fields
        self.faults: dict[str, Text] = {}

    def one(self, name: str, parse: Callable[[str], T], default: T) -> T:
        typed = "\t".join(self._fields.get(name, ()))
        try:
            return parse(typed) if typed.strip() else default
        except InvalidError as failure:
            self.faults[name] = failure.text
            return default

    def rows(self, group: str, parse: Callable[[str], T], blank: T) -> dict[str, T]:
        names = (name for name in self._fields if name.startswith(f"{group}:"))
        return {name.partition(":")[2]: self.one(name, parse, blank) for name in names}

    def filled_rows(self, group: str, parse: Callable[[str], T]) -> dict[str, T]:
        return {name: row for name, row in self.rows(group, parse, None).items() if row}


def read_request(fields: Fields, blank: Request, stations: Sequence[str]) -> Request:
    """`blank` gives whatever is left empty."""
    read = _Reader(fields)
    station = read.one("station", parse_line, blank.station)
    values = read.filled_rows("values", parse_values)
    if Question.FORECASTS not in blank.kind.ASKS:
        values = {station: values[""]} if "" in values else {}
    elif values:
        values = dict.fromkeys(stations, parse_values("-")) | values
    step = partial(parse_count, least=1, most=1440, units="分")
    request = replace(
        blank,
        station=station,
        values=values,
        observed=read.one("observed", parse_time, blank.observed),
        observed_is_given="observed" in fields,
        step_minutes=read.one("step", step, blank.step_minutes),
        overflows=read.filled_rows("overflow", parse_line),
        districts=read.rows("districts", parse_districts, ()),
        cause=read.one("cause", parse_line, ""),
        flood_water="flood_water" in fields,
        receded="receded" in fields,
        special="special" in fields,
        rain_passed="rain_passed" in fields,
        emergency="emergency" in fields,
        stage=read.one("stage", parse_line, ""),
        rain_text=read.one("rain_text", parse_prose, ""),
        rain_since=read.one("rain_since", parse_time, None),
        rain=read.filled_rows("rain", partial(parse_values, units="mm|ミリ")),
        contacts=read.filled_rows("contact", parse_line),
        note=read.one("note", parse_prose, ""),
        serial=read.one("serial", parse_serial, 0),
        issued=read.one("issued", parse_time, blank.issued),
    )
    if read.faults:
        raise FieldsError(read.faults)
    return request


def parse_districts(typed: str) -> tuple[str, ...]:
    return tuple(filter(None, re.split(r"\s*[,、，]\s*", parse_line(typed))))


def fields_of(request: Request) -> Fields:
    fields: Fields = {key: [getattr(request, key)] for key in _WORDS}
    fields |= {key: ["on"] for key in FLAGS if getattr(request, key)}
    fields |= {"observed": [plain(request.observed)], "step": [str(request.step_minutes)]}
    if request.rain_since:
        fields["rain_since"] = [plain(request.rain_since)]
    if request.act is Act.ENTER:
        fields |= {"serial": [str(request.serial)], "issued": [plain(request.issued)]}
    has_a_table = Question.FORECASTS in request.kind.ASKS
    for name, values in request.values.items():
        fields[f"values:{name if has_a_table else ''}"] = plain(values)
    fields |= {f"rain:{name}": plain(amounts) for name, amounts in request.rain.items()}
    fields |= {f"overflow:{name}": [place] for name, place in request.overflows.items()}
    fields |= {f"districts:{town}": ["、".join(names)] for town, names in request.districts.items()}
    return fields | {f"contact:{name}": [contact] for name, contact in request.contacts.items()}


def to_tree(fields: Fields) -> dict[str, str]:
    """With each row's cells as one value, so that a merge takes the row whole."""
    return {name: "\t".join(cells) for name, cells in fields.items()}


def from_tree(tree: Mapping[str, object]) -> Fields:
    filled = {name: str(text) for name, text in tree.items() if text or name not in FLAGS}
    return {name: text.split("\t") for name, text in filled.items()}


def fields_in(tree: Mapping[str, Any], act: Act) -> Fields:
    """The fields as the draft's file has them, since staff may have edited them there."""
    names = {key: key for key in ("observed", "station", "stage")}
    names |= {"step_minutes": "step", "water_level": "values:"}
    if act is Act.ENTER:
        names |= {"serial": "serial", "issued": "issued"}
    fields = {name: [str(tree[key])] for key, name in names.items() if tree.get(key)}
    if isinstance(rainfall := tree.get("rainfall"), dict):
        fields["rain_text"] = [str(rainfall.get("text", ""))]
    for station in tree.get("stations") or ():
        if isinstance(station, dict) and isinstance(values := station.get("values"), list):
            fields[f"values:{station.get('name')}"] = list(map(str, values))
    return fields

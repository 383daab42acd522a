"""Corrects and completes municipalities from the directory, and reports codes that do not fit."""

import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

from builder.model.arrival import Arrival
from builder.model.directory import Directory
from builder.model.flood import FloodBulletin, Station
from builder.model.municipal_codes import PLACEHOLDER
from builder.model.notation import folded
from builder.model.places import Gauge, Municipality, River
from builder.model.record import TextFormat
from builder.problems import quoted
from builder.problems.language import Text
from builder.rules.bulletin import coverage

T = TypeVar("T")
_HOLDERS = ("stations", "other_stations", "overflows", "gauge", "municipalities")
_THREATENED = re.compile("あり、((?:[^、。]{1,15}[市区町村]、)*[^、。]{1,15}[市区町村])では浸水")
# It begins with a prefecture, county or city, and so is more than the name of a district.
_ADDRESS = re.compile("北海道|東京都|.{2,3}[府県]|.+?郡.+[町村]|.+?市(?!街|場|$)")


def standardised(value: T, directory: Directory) -> T:
    """Returns a record, river or settings with its municipalities corrected and completed."""
    found: Any = _with_each_town(value, directory.standardised)
    if isinstance(found, FloodBulletin | Arrival) and found.markup == TextFormat.PLAIN:
        found = _with_codes_from_names(found, directory)
    if isinstance(found, FloodBulletin):
        found = _with_towns_named_in_text(found, directory)
    if isinstance(found, FloodBulletin | Arrival | River):
        found = _with_towns_of_flood_zones(found, directory)
    if isinstance(found, River):
        found = _in_centimetres(replace(found, stations=coverage.each_once(found.stations)))
    result: T = found
    return result


def _with_each_town(value: T, mend: Callable[[Municipality], Municipality]) -> T:
    found: Any = value
    if isinstance(value, Municipality):
        found = mend(value)
    elif isinstance(value, tuple):
        items = tuple([_with_each_town(item, mend) for item in value])
        found = value if all(map(operator.is_, items, value)) else items
    else:
        held = {key: part for key in _HOLDERS if (part := getattr(value, key, None))}
        mended = {key: _with_each_town(part, mend) for key, part in held.items()}
        if any(mended[key] is not held[key] for key in held):
            found = replace(found, **mended)
    result: T = found
    return result


def _with_codes_from_names(record: FloodBulletin | Arrival, directory: Directory) -> object:
    """A municipality has no page, and so no level, without its code."""
    lists = (*record.stations, *getattr(record, "overflows", ()))
    towns: list[Municipality] = [town for listed in lists for town in listed.municipalities]
    if all(town.has_code for town in towns):
        return record
    prefectures = {place.code[:2] for place in (*towns, *getattr(record, "prefectures", ()))}

    def coded(town: Municipality) -> Municipality:
        everywhere = [] if town.has_code else directory.named(town.name)
        found = [code for code in everywhere if code[:2] in prefectures]
        if prefectures == {PLACEHOLDER[:2]}:  # the telegram names no prefecture
            found = everywhere
        return replace(town, code=found[0]) if len(found) == 1 else town

    return _with_each_town(record, coded)


def _with_towns_named_in_text(record: FloodBulletin, directory: Directory) -> FloodBulletin:
    """A 氾濫水の予報 lists no station's municipalities, though its main text still names them."""
    flooded = [town for overflow in record.overflows for town in overflow.municipalities]
    prefectures = {p.code[:2] for p in record.prefectures} | {town.code[:2] for town in flooded}

    def town(name: str) -> Municipality:
        found = [code for code in directory.named(name) if code[:2] in prefectures]
        listed = [town.code for town in flooded if town.code in found]
        if len(found := listed or found) != 1:
            return Municipality(code=PLACEHOLDER, name=name)
        return Municipality(code=found[0], name=directory.places[found[0]].name)

    def named(station: Station) -> Station:
        station_texts = (
            t.text for t in record.texts if len(t.stations) == 1 and station.is_among(t.stations)
        )
        if station.municipalities or not (said := _THREATENED.search("\n".join(station_texts))):
            return station
        return replace(station, municipalities=tuple(map(town, said[1].split("、"))))

    if record.markup != TextFormat.PLAIN or all(
        station.municipalities for station in record.stations
    ):
        return record
    return replace(record, stations=tuple(map(named, record.stations)))


def _with_towns_of_flood_zones(
    value: FloodBulletin | Arrival | River, directory: Directory
) -> object:
    """Adds the municipalities of each flood zone: after an overflow, a telegram lists only its path."""
    keys = ("stations", "other_stations")
    lists = {key: getattr(value, key) for key in keys if getattr(value, key, ())}
    towns = [town for gauges in lists.values() for gauge in gauges for town in gauge.municipalities]
    prefectures = sorted(
        {region.code[:2] for region in (*towns, *getattr(value, "prefectures", ()))}
    )
    changes: dict[str, Any] = {
        key: tuple(_with_towns_of_zone(gauge, prefectures, directory) for gauge in gauges)
        for key, gauges in lists.items()
    }
    return replace(value, **changes)


def _with_towns_of_zone(gauge: Gauge, prefectures: list[str], directory: Directory) -> Gauge:
    towns = {town.key: town for town in gauge.municipalities}
    cities_of_wards = set(map(directory.city_of, towns))
    for code, district in _zone_districts(gauge, prefectures, directory):
        city = directory.city_of(code)
        if code not in towns and city in towns:
            ward = directory.places[code].name.removeprefix(directory.places[city].name)
            code, district = city, ward + district
        if code not in towns and code not in cities_of_wards:
            towns[code] = Municipality(code=code, name=directory.places[code].name)
        if (
            code in towns
            and district
            and folded(district) not in map(folded, towns[code].districts)
        ):
            towns[code] = replace(towns[code], districts=(*towns[code].districts, district))
    return replace(gauge, municipalities=tuple(towns.values())) if gauge.flood_zone else gauge


def _zone_districts(
    gauge: Gauge, prefectures: list[str], directory: Directory
) -> Iterator[tuple[str, str]]:
    """Each name in the flood zone, with its municipality's code.

    In 富山県高岡市万葉地区、国吉地区 the second name is in the municipality of the first.
    """
    listed = [town for town in gauge.municipalities if town.code in directory.places]
    code = listed[0].code if len(listed) == len(gauge.municipalities) == 1 else ""
    for address in gauge.flood_zone:
        named_town = next((town for town in listed if address.startswith(town.name)), None)
        found, district = directory.at_address(address, prefectures)
        if found:
            code = found
        elif named_town:
            code, district = named_town.code, address.removeprefix(named_town.name)
        elif _ADDRESS.match(address):
            code = ""
        else:
            district = address
        if code:
            yield code, district


def _in_centimetres(river: River) -> River:
    """Pads thresholds to two decimals, because a spreadsheet saves 6.00 as 6."""

    def padded(gauge: Gauge) -> Gauge:
        if gauge.quantity == "discharge" or not gauge.thresholds:
            return gauge
        values: dict[str, Any] = {
            k: v + Decimal("0.00")
            for k, v in vars(gauge.thresholds).items()
            if isinstance(v, Decimal)
        }
        return replace(gauge, thresholds=replace(gauge.thresholds, **values))

    stations, others = (
        tuple(map(padded, gauges)) for gauges in (river.stations, river.other_stations)
    )
    return replace(river, stations=stations, other_stations=others)


def misfit(town: Municipality, directory: Directory) -> Text | None:
    """What to tell staff where the code is retired, or belongs to another name."""
    if not town.has_code or directory.agrees(town.code, town.name):
        return None
    code, name = town.code, quoted(town.name)
    cause = Text(
        f"{code} ({town.name}) is not a code today.",
        f"{code}（{town.name}）は、現在は使われていないコードです。",
    )
    if place := directory.places.get(code):
        cause = Text(
            f"{code} is {place.name}, but is listed as {name}.",
            f"{code} は {place.name} のコードですが、名前が {name} です。",
        )
    fix = Text("Check the code and the name.", "コードと名前を確かめてください。")
    if meant := directory.meant(town):
        right = directory.places[meant].name
        fix = Text(
            f"{right} is {meant}. Correct the code.",
            f"{right} は {meant} です。コードを直してください。",
        )
    return Text(f"{cause.en}\n{fix.en}", f"{cause.ja}\n{fix.ja}")

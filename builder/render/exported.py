"""A typed flood bulletin as its telegram gives it, with the rivers, prefectures and codes filled in."""

from dataclasses import replace

from builder.model.flood import FloodBulletin
from builder.model.places import Municipality, Region
from builder.rules.bulletin.codes import Codes

# JMA divides Hokkaido, Kagoshima and Okinawa into regions that a municipality's code does not tell.
_DIVIDED = ("01", "46", "47")


def exported(record: FloodBulletin, codes: Codes) -> FloodBulletin:
    stations = () if record.withdrawn else record.stations
    names = dict.fromkeys(name for station in stations for name in station.rivers)
    rivers = record.rivers or tuple(Region(name=name) for name in names)
    towns = (town for station in stations for town in station.municipalities if town.has_code)
    prefectures = {town.prefecture: _prefecture_code(town) for town in towns}
    return replace(
        record,
        rivers=tuple(
            replace(river, code=river.code or codes.of_river(river.name)) for river in rivers
        ),
        prefectures=record.prefectures
        or tuple(Region(name=name, code=code) for name, code in prefectures.items()),
        offices=tuple(
            replace(office, code=office.code or codes.of_office(office.name))
            for office in record.offices
        ),
    )


def _prefecture_code(town: Municipality) -> str:
    return "" if town.code[:2] in _DIVIDED else f"{town.code[:2]}0000"

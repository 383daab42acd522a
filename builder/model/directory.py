"""Today's municipalities, to check and complete those that content names."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from builder.model.municipal_codes import PREFECTURES, candidates
from builder.model.notation import folded, narrow
from builder.model.places import Municipality


class OfficialName(NamedTuple):
    name: str  # without its county; a ward's begins with its city's
    reading: str


@lru_cache(maxsize=4096)
def bare_name(code: str, name: str) -> str:
    """The name as it is compared: without the prefecture or county that a list may put first."""
    name = folded(name).removeprefix(PREFECTURES.get(code[:2], ""))
    return re.sub("^.+?郡(?=.+[町村]$)", "", name)


@lru_cache(maxsize=4096)
def _stem(code: str, name: str) -> str:
    """A town that becomes a city keeps its stem, and gets a new code."""
    return re.sub("[市町村]$", "", bare_name(code, name))


class Directory:
    def __init__(
        self, places: dict[str, OfficialName], counties: Mapping[str, OfficialName] = {}
    ) -> None:
        self.places, self._counties = places, counties
        self.counties = {code: county.name for code, county in counties.items()}
        self._cities = sorted(c for c, place in places.items() if has_wards(c, place.name))

    @cached_property
    def _by_stem(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for code, place in self.places.items():
            found.setdefault(code[:2] + _stem(code, place.name), []).append(code)
        return found

    def agrees(self, code: str, name: str) -> bool:
        """Whether the name is that of the code's municipality, or of a part of it."""
        if code not in self.places:
            return False
        official_name = folded(self.places[code].name)
        if city := self.places.get(self.city_of(code)):
            return bare_name(code, name) in (official_name, official_name.removeprefix(city.name))
        return folded(name) == official_name or bare_name(code, name).startswith(official_name)

    def readings(self, code: str, name: str) -> dict[str, str]:
        """The reading of `name` and of the listed name, if both name the code's whole municipality."""
        if not (place := self.places.get(code)):
            return {}
        spellings = {folded(place.name): place.reading}
        if county := self._counties.get(code):
            spellings[folded(county.name + place.name)] = county.reading + place.reading
        if city := self.places.get(self.city_of(code)):
            ward = folded(place.name.removeprefix(city.name))
            spellings[ward] = place.reading.removeprefix(city.reading)
        if reading := spellings.get(folded(name)):
            return {place.name: place.reading, name: reading}
        is_after_its_prefecture = folded(name).removeprefix(PREFECTURES[code[:2]]) in spellings
        return {place.name: place.reading} if is_after_its_prefecture else {}

    def named(self, name: str) -> list[str]:
        """The codes that have this very name."""
        name = folded(name)
        return [
            code
            for code, place in self.places.items()
            if name.endswith(official_name := folded(place.name))
            and official_name in (name, bare_name(code, name))
        ]

    def at_address(self, address: str, prefectures: Iterable[str]) -> tuple[str, str]:
        """The code of the municipality that an address begins with, and the rest; or two blanks.

        A bare 朝日町 may be a district, so a town counts only after its prefecture or county.
        """
        address = narrow(address)
        named = next((code for code, name in PREFECTURES.items() if address.startswith(name)), "")
        address = address.removeprefix(PREFECTURES.get(named, ""))
        for end in reversed([found.end() for found in re.finditer("[市区町村]", address)]):
            name = address[:end]
            may_be_a_district = not named and not re.search("市|郡", name)
            for prefecture in [named] if named else prefectures:
                code = self._by_name.get((prefecture, bare_name(prefecture, name)))
                if code and not may_be_a_district:
                    return code, address[end:]
        return "", ""

    @cached_property
    def _by_name(self) -> dict[tuple[str, str], str]:
        return {(code[:2], folded(place.name)): code for code, place in self.places.items()}

    def city_of(self, code: str) -> str:
        """The designated city of a ward, even a retired one; "" for any other code."""
        if code[2] != "1" or code in self._cities:
            return ""
        return max((c for c in self._cities if c[:3] == code[:3] and c < code), default="")

    def wards(self, city: str) -> list[str]:
        is_designated = city in self._cities
        return [code for code in self.places if self.city_of(code) == city] if is_designated else []

    def standardised(self, town: Municipality) -> Municipality:
        """Restores a code's leading zero if the name fits, and gives a part its municipality's name."""
        if not (place := self.places.get(town.code)) or place.name != town.name:
            code = next((c for c in candidates(town.code) if self.agrees(c, town.name)), "")
            if code and town.has_code:
                name = self.places[code].name
                is_a_part = folded(town.name).removeprefix(folded(name)) not in (
                    "",
                    folded(town.name),
                )
                official = self.places[code] if is_a_part else OfficialName(town.name, town.reading)
                return replace(town, code=code, name=official.name, reading=official.reading)
        return town

    def meant(self, town: Municipality) -> str:
        """The code of its own prefecture that the municipality's name points to, or ""."""
        if self.agrees(town.code, town.name):
            return town.code
        found = self._by_stem.get(town.code[:2] + _stem(town.code, town.name), ())
        return max(found, key=lambda code: self.agrees(code, town.name), default="")

    def place_key(self, town: Municipality) -> str:
        """Two codes with the same key are probably the same municipality."""
        return self.meant(town) or town.code[:2] + _stem(town.code, town.name)


def has_wards(code: str, name: str) -> bool:
    return code[2] == "1" and name.endswith("市")

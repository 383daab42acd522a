"""Which of the site's areas a telegram may be about, when only the feed's entry can be read.

The feed gives a river's name and no code, and the site's name for a river may not be JMA's. So a
name that matches nothing is not yet another's. The file's name gives the issuer's prefecture.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from builder.model.municipal_codes import PREFECTURES
from builder.model.notation import folded
from builder.sources.jma_names import jma_name

# An area's code begins with its prefecture, or with the bureau that manages its river system.
# These are the prefectures of each bureau's areas in JMA's table of stations.
_BUREAUS = {
    "81": "01",
    "82": "02 03 04 05 06 07",
    "83": "08 09 10 11 12 13 14 19 22",
    "84": "07 15 16 17 20 21",
    "85": "20 21 22 23 24",
    "86": "18 24 25 26 27 28 29 30",
    "87": "31 32 33 34 35",
    "88": "36 37 38 39",
    "89": "40 41 42 43 44 45 46",
}


class KnownArea(NamedTuple):
    code: str
    name: str = ""  # the site's; "" where it has none
    name_in_telegrams: str = ""  # "" until one is stored
    towns: frozenset[str] = frozenset()  # its municipalities' codes
    former_names: tuple[str, ...] = ()

    @property
    def is_jmas(self) -> bool:
        """JMA's areas have codes of ten or twelve digits; the office's own are not in its feed."""
        return bool(re.fullmatch(r"\d{10,12}", self.code))

    def is_called(self, river: str) -> bool:
        names = filter(None, (self.name, self.name_in_telegrams, *self.former_names))
        return _name_key(river) in map(_name_key, names)

    def may_lie_in(self, prefectures: frozenset[str]) -> bool:
        known = {town[:2] for town in self.towns} or self._region
        return not (prefectures and known) or not prefectures.isdisjoint(known)

    def may_be_issued_in(self, prefectures: frozenset[str]) -> bool:
        """A weather office may issue for a neighbour's river, as Osaka's does for 宇治川 in Kyoto."""
        return self.may_lie_in(prefectures) or not prefectures.isdisjoint(self._region)

    @property
    def _region(self) -> frozenset[str]:
        start = self.code[:2]
        return frozenset(PREFECTURES.keys() & _BUREAUS.get(start, start).split())


class Heading(NamedTuple):
    """What an entry says of its river. Either part may be empty."""

    prefectures: frozenset[str]
    river: str

    @classmethod
    def of(cls, url: str, words: str) -> "Heading":
        """`words` begin with the telegram's title: 【筑後川下流部氾濫警戒情報】."""
        title, closed, _ = folded(words).partition("】")
        river = re.split("レベル|氾濫|はん濫", title.removeprefix("【"))[0] if closed else ""
        name = jma_name(url)
        return cls(name.prefectures if name else frozenset(), river)

    @property
    def key(self) -> str:
        return f"{','.join(sorted(self.prefectures))}/{self.river}"


def possible_areas(
    heading: Heading, areas: Mapping[str, KnownArea], learnt_code: str | None
) -> list[str]:
    """`learnt_code` is the area of a telegram that came under this heading, if one has been read."""
    if learnt_code and learnt_code in areas:
        return [learnt_code]
    near = [area for area in areas.values() if area.may_be_issued_in(heading.prefectures)]
    if named := [area.code for area in near if area.is_called(heading.river)]:
        return named
    if learnt_code:
        return []
    # Once a telegram has shown what JMA calls an area, any other name is another river's.
    unsure = [a for a in near if a.is_jmas and not (a.name_in_telegrams and heading.river)]
    return [
        area.code
        for area in unsure
        if area.may_lie_in(heading.prefectures) or _rivers_in(area.name) & _rivers_in(heading.river)
    ]


def _name_key(name: str) -> str:
    """錦川水系錦川下流部 and 錦川（下流） have one key."""
    without_system = re.sub(r"^.+水系(?=.)", "", folded(name))
    return re.sub(r"\W|(?<=流)部", "", without_system)


def _rivers_in(name: str) -> set[str]:
    return set(re.findall(r"\w+?川", re.sub("水系|及び", " ", folded(name))))

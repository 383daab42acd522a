"""Which of JMA's telegrams the site wants."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from builder.model.record import Record
from builder.model.site import Fetch
from builder.pipeline.content import Content
from builder.problems import ContentError, UsageError, errors_in
from builder.rules.bulletin.places import standardised
from builder.rules.timeline.summary import AreaSummary
from builder.sources.folder import FileRole
from builder.sources.postal import directory
from builder.sources.sorting import of_role
from builder.watch.matching import KnownArea


class Subscription(NamedTuple):
    settings: Fetch
    followed: Mapping[str, KnownArea]  # by code
    unfollowed_in_force: Mapping[str, KnownArea]  # kept until they are lifted
    towns: frozenset[str]  # the site's own municipalities
    areas_of_towns: frozenset[str]  # the areas that the content says those lie on
    unreadable_files: frozenset[str]

    def is_warned_by(self, record: Record) -> bool:
        """Whether the record warns a municipality of the site. JMA does change areas' codes."""
        if record.drill or not record.in_force:
            return False
        if record.area in self.areas_of_towns:
            return True
        if towns := list(_towns_named_in(record)):
            return any(_is_among(code, self.towns) for code in towns)
        # It names no municipality, so only its own name can tell whether it is one of our rivers.
        return any(area.is_called(record.area_name) for area in self.followed.values())

    def areas_sharing_towns_with(self, unreadable: bytes) -> list[str]:
        """The followed areas that have a municipality whose code is in the telegram."""
        codes = {code.decode() for code in re.findall(rb"<CityCode>(\d{5})", unreadable)}
        return [
            area.code
            for area in self.followed.values()
            if any(_is_among(code, area.towns) for code in codes)
        ]


def _is_among(code: str, towns: frozenset[str]) -> bool:
    """A ward and its city are one place."""
    city_of = directory().city_of
    return any(code in (town, city_of(town)) or city_of(code) == town for town in towns)


def _towns_named_in(record: Record) -> Iterator[str]:
    record = standardised(record, directory())
    for part in (*getattr(record, "stations", ()), *getattr(record, "overflows", ())):
        yield from (town.code for town in part.municipalities if town.has_code)


def subscription(content: Content) -> Subscription:
    if not content.settings_sound:
        raise ContentError(errors_in(content.problems))
    settings, areas = content.site.settings.fetch or Fetch(), content.present.areas
    known = {area.code: _known(area) for area in areas if area.followed}
    # A river whose file has a fault must not lose its telegrams meanwhile.
    rivers = (file.area for file in of_role(content.files, FileRole.RIVER).values())
    retired = {area.code for area in areas if area.retired}
    if not (codes := settings.areas or {*known, *rivers} - {"", *retired}):
        raise UsageError(
            "No area is configured.\nAdd rivers with hayami import-stations, or list fetch.areas in site.yaml.",
            "取得する区域がありません。\nhayami import-stations で河川を登録するか、site.yaml の fetch.areas に書いてください。",
        )
    return Subscription(
        settings,
        {code: known.get(code, KnownArea(code)) for code in codes},
        {a.code: _known(a) for a in areas if a.unfollowed_in_force and a.code not in codes},
        content.present.site_towns,
        frozenset(area.code for area in areas if area.followed and area.towns),
        frozenset(name for name, file in content.files.items() if not file.sound),
    )


def _known(area: AreaSummary) -> KnownArea:
    towns = frozenset(town.code for town in area.towns)
    return KnownArea(area.code, area.name, area.name_in_telegrams, towns, area.former_names)

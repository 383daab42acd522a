"""All that each group of files is rendered from. Equal views give equal files."""

from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from builder.model.atlas import Atlas
from builder.model.places import Link, Municipality, River
from builder.model.published import ListedRecord, SiteState
from builder.model.record import Record
from builder.model.site import Page, Settings
from builder.render.floods import Flood, FloodReport
from builder.render.history import AreaYear
from builder.rules.present.all_year import RiverAllYear
from builder.rules.present.towns import TownStatus
from builder.rules.state import State
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.stages import Board
from builder.rules.timeline.summary import AreaSummary, Entry
from builder.sources.atlas import read_atlas
from builder.sources.attachments import Attached
from builder.sources.folder import ATLAS

_atlas = lru_cache(maxsize=1)(read_atlas)


class Site(NamedTuple):
    """What every page may depend on."""

    settings: Settings
    glossary: dict[str, str]
    pages: tuple[Page, ...]
    files: dict[str, bytes]  # layouts and assets, overrides applied

    @property
    def atlas(self) -> Atlas | None:
        return _atlas(data) if (data := self.files.get(ATLAS)) else None

    @property
    def mapped_prefectures(self) -> Collection[str]:
        return self.atlas.prefectures if self.atlas else ()


class RecordView(NamedTuple):
    issue: Issue
    readings: dict[str, str]
    links: tuple[Link, ...]
    attachments: tuple[Attached, ...]
    # The record, then any first issue that it replaced: each a telegram's bytes, or as it was typed.
    sources: tuple[bytes | Record, ...]
    board: Board | None
    area: AreaSummary | None = None  # set if the record is current and its area is in doubt

    @property
    def telegram(self) -> bytes:
        """Empty for a typed record."""
        return self.sources[0] if isinstance(self.sources[0], bytes) else b""


class FloodView(NamedTuple):
    flood: Flood
    report: FloodReport
    area_name: str
    readings: dict[str, str]
    area: AreaSummary | None = None  # as for a record
    with_pdf: bool = False  # only for the office's files: the site has no PDF of a flood


class RiverView(NamedTuple):
    area: AreaSummary
    river: River | None
    floods: tuple[Flood, ...]  # newest first, without their hydrographs
    notices: tuple[Entry, ...]
    drills: tuple[Entry, ...]
    records: tuple[ListedRecord, ...] = ()
    register: bytes = b""  # register.json; empty for an area that is gone from the content


class HistoryView(NamedTuple):
    """One fiscal year over all rivers. The newest is the index of history/, and lists the others."""

    year: int | None  # None while the site has no record
    is_newest: bool
    earlier: tuple[tuple[int, int], ...] = ()  # each year with its number of floods, newest first
    areas: tuple[AreaYear, ...] = ()  # read only when the year is to be rendered


class TownView(NamedTuple):
    status: TownStatus


class TownDataView(NamedTuple):
    """A municipality's status.json and feed, which a neighbour's level does not change."""

    status: TownStatus


class WallSheetView(NamedTuple):
    """A municipality's sheet for the wall. It holds no level, so few bulletins change it."""

    town: Municipality
    rivers: tuple[RiverAllYear, ...]


class PrefectureView(NamedTuple):
    """Only a site that is mapped by prefecture has these."""

    towns: tuple[TownStatus, ...]
    neighbours: dict[str, State]  # as for a municipality


class TableView(NamedTuple):
    """The site-wide lookup table."""

    areas: tuple[AreaSummary, ...]
    towns: tuple[TownStatus, ...]
    unreadable: bool
    state: SiteState


class HomeView(NamedTuple):
    """The index, the other site-wide lists, the feed and the status files."""

    areas: tuple[AreaSummary, ...]
    towns: tuple[TownStatus, ...]
    unreadable: bool
    state: SiteState


class SearchedStation(NamedTuple):
    name: str
    rivers: tuple[str, ...]
    districts: dict[str, str]  # by municipality code


class SearchedArea(NamedTuple):
    code: str
    name: str
    former_names: tuple[str, ...]
    readings: dict[str, str]
    stations: tuple[SearchedStation, ...]


class SearchView(NamedTuple):
    """The names that the search finds. It holds no level, so few bulletins change it."""

    areas: tuple[SearchedArea, ...]
    towns: tuple[Municipality, ...]


class StandingView(NamedTuple):
    """The explanatory pages and the 404 page."""

    names: tuple[str, ...]


class NeighbourhoodsView(NamedTuple):
    """The neighbourhoods and postal codes of some municipalities of one prefecture."""

    codes: tuple[str, ...]


class ExamplesView(NamedTuple):
    """The examples for webmasters, which owe nothing to the site's records."""


class AssetsView(NamedTuple):
    """Scripts and images."""


View = (
    RecordView
    | FloodView
    | RiverView
    | HistoryView
    | TownView
    | TownDataView
    | WallSheetView
    | PrefectureView
    | TableView
    | HomeView
    | SearchView
    | StandingView
    | NeighbourhoodsView
    | ExamplesView
    | AssetsView
)

"""Lists the site as groups of files that are rendered together, in the order of publishing."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from enum import IntEnum
from itertools import groupby
from typing import NamedTuple

from builder.model.site import Settings
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.history import KeptYear
from builder.render import examples, views
from builder.render.floods import flood_path
from builder.render.languages import languages
from builder.render.maps import Surroundings
from builder.render.search import search_view
from builder.rules.present.all_year import rivers_all_year
from builder.rules.present.towns import TownStatus
from builder.rules.state import State
from builder.rules.timeline.summary import AreaSummary
from builder.system.cache import digest, unpack

_RECORDS = ("bulletins/", "notices/", "drills/")
_CALM = State().urgency


class Turn(IntEnum):
    """The order of publishing: new records before the pages that list them, the archive last."""

    ASSETS = 0
    NEWS = 1  # a record that is in force, or new to the site
    INDEX = 2
    TABLE = 3
    PLACES_IN_FORCE = 4
    CALM_PLACES = 5
    ARCHIVE = 6


class PageGroup(NamedTuple):
    name: str  # its folder, or what the paths of its files begin with
    key: object  # changes whenever its files could
    turn: Turn
    urgency: tuple[int, bool, bool] = _CALM  # sorts the groups within one turn
    view: views.View | None = None  # None for an area's pages, whose views are made on demand
    doubted: AreaSummary | None = None  # the area, with any doubts from outside its own files

    @property
    def record(self) -> bool:
        return self.name.startswith(_RECORDS)

    def whole_view(self, packed: Mapping[str, bytes]) -> views.View | bytes:
        """The view of an area's page stays packed until rendering, unless a doubt must be added."""
        if self.view is not None:
            return self.view
        view = packed[self.name]
        return unpack(view)._replace(area=self.doubted) if self.doubted else view

    def entrances(self, settings: Settings) -> tuple[str, ...]:
        """Its files that are linked from files published before them."""
        if isinstance(self.view, views.StandingView):
            return tuple(f"pages/{name}/index.html" for name in self.view.names)
        if self.turn == Turn.INDEX:
            lists = (f"{name}/index.html" for name in ("rivers", "municipalities", "warnings"))
            return ("index.html", "easy.html", "en.html", *lists, "feed.xml")
        if isinstance(self.view, views.TownView):
            names = ("index", *(language.name for language in languages(settings)))
            return tuple(f"{self.name}{name}.html" for name in names)
        if isinstance(self.view, views.ExamplesView):
            folders = (self.name, *(example.folder for example in examples.EXAMPLES))
            return tuple(f"{folder}index.html" for folder in folders)
        is_a_river = self.name.startswith("rivers/") and self.name.count("/") == 2
        if is_a_river:
            return f"{self.name}index.html", f"{self.name}embed.html"
        linked = self.name.endswith("/") and self.turn != Turn.ASSETS and not self.record
        return (f"{self.name}index.html",) if linked else ()


def page_groups(content: Content, now: datetime) -> list[PageGroup]:
    present = content.present
    of_areas = {g.name: g for area in present.areas for g in _of_area(content, area)}
    # A river page's view holds the area's whole summary, so its key also serves for the summary.
    rivers = {area.code: of_areas[f"rivers/{area.code}/"].key for area in present.areas}
    whole = digest(present.unreadable, list(rivers.values()), now)
    everything = present.areas, present.towns, present.unreadable, content.state
    standing = views.StandingView(tuple(page.name for page in content.site.pages))
    searched = search_view(present.areas, present.towns)
    return [
        PageGroup("assets/", "", Turn.ASSETS, view=views.AssetsView()),
        PageGroup("pages/", "", Turn.CALM_PLACES, view=standing),
        PageGroup("", whole, Turn.INDEX, view=views.HomeView(*everything)),
        PageGroup("hayamihyo/", whole, Turn.TABLE, view=views.TableView(*everything)),
        PageGroup("places.js", digest(searched), Turn.CALM_PLACES, view=searched),
        PageGroup(examples.FOLDER, "", Turn.ARCHIVE, view=views.ExamplesView()),
        *of_areas.values(),
        *_of_towns(content, rivers),
        *_of_history(content),
    ]


def whole_views(
    groups: list[PageGroup], reader: ContentReader, content: Content
) -> list[views.View | bytes]:
    packed = reader.views(content, [group.name for group in groups if group.view is None])
    return [_with_its_year(group.whole_view(packed), content) for group in groups]


def flood_view(folder: str, reader: ContentReader, content: Content) -> views.FloodView:
    groups = [group for group in page_groups(content, content.context.now) if group.name == folder]
    (view,) = whole_views(groups, reader, content)
    found = unpack(view) if isinstance(view, bytes) else view
    assert isinstance(found, views.FloodView), folder
    return found


def _with_its_year(view: views.View | bytes, content: Content) -> views.View | bytes:
    if isinstance(view, views.HistoryView):
        return view._replace(areas=content.fiscal_year(view.year))
    return view


def _place_group(name: str, key: object, state: State, view: views.View | None = None) -> PageGroup:
    turn = Turn.PLACES_IN_FORCE if state.alarming else Turn.CALM_PLACES
    return PageGroup(name, key, turn, state.urgency, view)


def _of_area(content: Content, area: AreaSummary) -> Iterator[PageGroup]:
    river, state = f"rivers/{area.code}/", area.state
    keys = content.areas[area.code].pages if area.code in content.areas else {}
    floods = {flood_path(area.code, flood) for flood in area.floods}
    records = {entry.path: State() for entry in area.warnings}
    records |= {claim.entry.path: claim.state() for claim in area.claims if claim.entry}
    doubt = digest(area.claims, area.towns, area.name) if state.doubts else ""
    if not keys:  # the area is on the published site, but gone from the content
        yield _place_group(river, doubt, state, views.RiverView(area, None, (), (), ()))
    for name, key in keys.items():
        if name == river or name in floods:
            yield _place_group(name, key + doubt, state)._replace(doubted=area if doubt else None)
        elif name in records:
            doubted = area if doubt and any(entry.path == name for entry in area.alerts) else None
            turn = Turn.NEWS if state.alarming or area.warnings else Turn.ARCHIVE
            yield PageGroup(name, key + doubt, turn, records[name].urgency, doubted=doubted)
        else:
            yield PageGroup(name, key, Turn.ARCHIVE)


def _of_towns(content: Content, rivers: dict[str, object]) -> Iterator[PageGroup]:
    states = {status.town.code: status.state for status in content.present.towns}
    surroundings = Surroundings(content.site.atlas, states)
    mapped = content.site.mapped_prefectures
    for code, group in groupby(content.present.towns, lambda status: status.town.code[:2]):
        statuses = tuple(group)
        codes = tuple(status.town.code for status in statuses)
        towns = [town_group for status in statuses for town_group in _of_town(status, rivers)]
        yield from map(_wall_sheet, statuses)  # first, since their pages link to them
        yield from towns
        if code in mapped:
            worst = min((status.state for status in statuses), key=lambda state: state.urgency)
            whole = views.PrefectureView(statuses, surroundings.of(codes))
            key = digest([town.key for town in towns], whole.neighbours)
            yield _place_group(f"prefectures/{code}/", key, worst, whole)
        # No level is in this key, so a bulletin neither reads the postal data nor rewrites it.
        postal = views.NeighbourhoodsView(codes)
        yield PageGroup(f"assets/neighbourhoods/{code}", codes, Turn.ARCHIVE, view=postal)


def _of_town(status: TownStatus, rivers: dict[str, object]) -> Iterator[PageGroup]:
    folder, state = f"municipalities/{status.town.code}/", status.state
    causes = [
        (rivers[cause.area.code], cause.state, cause.through) for cause in status.with_relatives
    ]
    key = digest((status.town, causes))
    yield _place_group(f"{folder}status.json", key, state, views.TownDataView(status))
    yield _place_group(folder, key, state, views.TownView(status))


def _of_history(content: Content) -> Iterator[PageGroup]:
    """A group for each fiscal year. The newest comes last, since it links to the others."""
    years: dict[int, list[KeptYear]] = {}
    for _, area in sorted(content.areas.items()):
        for year, kept in area.years.items():
            years.setdefault(year, []).append(kept)
    newest = max(years, default=None)
    earlier = sorted(years.keys() - {newest}, reverse=True)
    for year in earlier:
        view = views.HistoryView(year, is_newest=False)
        yield PageGroup(f"history/{year}", digest(years[year]), Turn.ARCHIVE, view=view)
    counts = tuple((year, sum(kept.floods for kept in years[year])) for year in earlier)
    index = views.HistoryView(newest, is_newest=True, earlier=counts)
    yield PageGroup("history/", digest(index, years.get(newest or 0)), Turn.ARCHIVE, view=index)


def _wall_sheet(status: TownStatus) -> PageGroup:
    """No level is in its key, so a bulletin does not render it again."""
    town, rivers = status.town, rivers_all_year(status)
    key = digest((town.name, town.reading, [river.identity for river in rivers]))
    view = views.WallSheetView(town, rivers)
    return _place_group(f"municipalities/{town.code}/sheet.html", key, status.state, view)


def kept_folders(content: Content) -> tuple[str, ...]:
    """The folders to keep because they hold pages of lost records, until --forget is used."""
    codes = {f"{claim.entry.area}/" for claim in content.present.lost if claim.entry}
    if content.present.emptied:
        codes.add("")  # every area's
    folders = [f"{top}/{code}" for code in codes for top in ("bulletins", "notices", "rivers")]
    return (*folders, "pages/") if folders else ()  # every page links to the standing ones

"""The site as parts: groups of files that are rendered and published together."""

from collections.abc import Iterable
from typing import NamedTuple

from builder.pipeline.area import ARCHIVE
from builder.pipeline.cache import digest, unpack
from builder.pipeline.content import Content
from builder.render import views
from builder.rules.status import town_statuses

ASSETS, HOME, TABLE, STANDING = "assets/", "", "hayamihyo/", "pages/"
_RECORDS = ("bulletins/", "notices/", "drills/")
_LARGE = 100  # municipalities
# Every page links to these.
_LANDMARKS = (
    "index.html",
    "rivers/index.html",
    "municipalities/index.html",
    "warnings/index.html",
    "feed.xml",
)


class Published(NamedTuple):
    """What was last written for a part."""

    key: str
    paths: tuple[str, ...]
    fingerprint: int
    complete: bool  # no chart or PDF is missing
    dated: tuple[str, ...]  # the paths that give the time of generation
    generated: str
    blobs: tuple[str, ...]  # its charts and PDF in the cache


def is_record(folder: str) -> bool:
    return folder.startswith(_RECORDS)


class Parts:
    """Each part's folder, with a key that changes whenever its files could."""

    def __init__(self, content: Content) -> None:
        self._content = content
        areas = content.summaries
        self.towns = tuple(town_statuses(areas, content.site.settings.municipalities))
        self.site = content.site._replace(large=len(self.towns) > _LARGE)
        self._views: dict[str, views.View] = {
            ASSETS: views.AssetsView(),
            STANDING: views.StandingView(),
            HOME: views.HomeView(areas, self.towns, content.unreadable),
            TABLE: views.TableView(areas, self.towns, content.unreadable),
        }
        # A summary is whole in the view of its river's page, so that key stands for it.
        summed = {
            area.code: content.areas[area.code].parts[f"rivers/{area.code}/"][0] for area in areas
        }
        whole = digest(content.unreadable, "".join(summed.values()))
        self.keys = {
            ASSETS: ("", ARCHIVE),
            STANDING: ("", ARCHIVE),
            HOME: (whole, ARCHIVE),
            TABLE: (whole, -1.2),
        }
        for status in self.towns:
            folder = f"municipalities/{status.town.code}/"
            self._views[folder] = views.TownView(status)
            key = digest([summed[area.code] for area in status.areas])
            self.keys[folder] = (key, ARCHIVE if status.level == 0 else -1)
        for plan in content.areas.values():
            self.keys |= plan.parts

    def prepare(self, folders: Iterable[str]) -> None:
        """Plans the areas whose views these parts need, and that this run has skipped so far."""
        codes = {folder.split("/")[1] for folder in folders if folder not in self._views}
        self._content.plan(sorted(codes - self._content.views.keys()))

    def source(self, folder: str) -> views.View | bytes:
        """The part's view, packed if it is an area's."""
        return (
            self._views[folder]
            if folder in self._views
            else self._content.views[folder.split("/")[1]][folder]
        )

    def view(self, folder: str) -> views.View:
        self.prepare([folder])
        source = self.source(folder)
        return unpack(source) if isinstance(source, bytes) else source

    def entrances(self, folder: str) -> tuple[str, ...]:
        """The part's files that are linked from parts published before it."""
        if folder == STANDING:
            return tuple(f"pages/{page.name}/index.html" for page in self._content.site.pages)
        if folder == HOME:
            return _LANDMARKS
        return () if folder == ASSETS or is_record(folder) else (f"{folder}index.html",)

    def order(self, folder: str, exists: bool) -> tuple[int, float]:
        """Records precede the pages that list them. What is in force leads, and the archive trails."""
        rank = self.keys[folder][1]
        if folder == ASSETS:
            return 0, rank
        if is_record(folder):
            return (1 if rank < ARCHIVE or not exists else 5), rank
        if folder in (HOME, TABLE):
            return 2, folder == TABLE
        return (3 if rank < ARCHIVE else 4), rank

"""A site's layouts, loaded. They hold markup and wording, and no rules."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any, NamedTuple

from builder.model.record import TextFormat
from builder.problems import Problem
from builder.render import maps
from builder.render.ruby import Readings
from builder.render.sheet import Sheet
from builder.render.templates import Templates
from builder.rules.state import State
from builder.rules.timeline.summary import AreaSummary, Entry

FEED_LENGTH = 100
_NEVER = datetime(1970, 1, 1, tzinfo=UTC)  # dates a feed that has no records


class Rendered(NamedTuple):
    files: dict[str, bytes]
    sheet: Sheet | None = None


class Layouts:
    """Renders files, and collects what is wrong in the site's own layouts as it goes."""

    def __init__(self, templates: Templates, now: datetime) -> None:
        self._templates = templates
        self.site, self.glossary = templates.site, templates.glossary
        self.has_site_copies = templates.has_site_copies
        self.now = templates.now = now
        self.problems: set[Problem] = set()

    def try_unused(self) -> None:
        """Finds what is wrong in layouts that no page may need today."""
        self.problems.update(self._templates.syntax_problems())
        self.placeholder("index.html")

    def placeholder(self, path: str) -> bytes:
        """A temporary file for `path`, so that links to it work until the real one is written."""
        if path == "feed.xml":
            return self.feed("", "", [])[path]
        return self.file("placeholder.html", path)[path]

    def file(
        self, layout: str, path: str, words: Mapping[str, str] | None = None, **context: Any
    ) -> dict[str, bytes]:
        context.setdefault("root", "../" * path.count("/"))
        context.setdefault("markup", TextFormat.MARKDOWN)
        context.setdefault("readings", Readings(words, self.glossary) if words else self.glossary)
        context["path"] = path.removesuffix("index.html")
        data, problems = self._templates.render(layout, context)
        self.problems.update(problems)
        return {path: data}

    def sheet(self, folder: str, name: str, date: datetime) -> Sheet:
        settings = self.site.settings
        return Sheet(folder, name, date, settings.address(folder) if settings.base_url else "")

    def feed(
        self, folder: str, title: str, entries: Sequence[Entry], town: str = "", **more: Any
    ) -> dict[str, bytes]:
        updated = max((entry.updated for entry in entries), default=_NEVER)
        context: dict[str, Any] = {
            "folder": folder,
            "title": title,
            "entries": entries,
            "updated": updated,
        }
        return self.file("feed.xml", f"{folder}feed.xml", town=town, **context, **more)

    def map(
        self,
        states: Mapping[str, State],
        areas: Sequence[AreaSummary],
        neighbours: Mapping[str, State] | None = None,
    ) -> maps.Map | None:
        atlas = self.site.atlas
        return maps.town_map(atlas, states, areas, neighbours) if atlas else None

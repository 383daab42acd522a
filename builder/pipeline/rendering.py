"""Renders a group's files, with the charts and PDF that the browser has already made."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from builder.pipeline.issued_pdfs import issued_name
from builder.problems import Problem
from builder.render.layouts import Layouts
from builder.render.record_pages import figures
from builder.render.renderer import render
from builder.render.sheet import Sheet
from builder.render.templates import Templates
from builder.render.views import Site, View
from builder.system.cache import Cache, digest, unpack

PRINTS = "blobs"  # the section of the cache that holds charts and PDFs


class PrintJob(NamedTuple):
    key: str
    html: str
    sheet: Sheet
    files: dict[str, bytes]  # as rendered, with the link to the PDF still in the page


class RenderedGroup(NamedTuple):
    files: dict[str, bytes]
    prints: tuple[str, ...]  # the keys of its charts and PDF
    undrawn: dict[str, str]  # figures by key
    unprinted: PrintJob | None
    problems: tuple[Problem, ...]  # faults in the site's own layouts
    issued_name: str  # where the office keeps its first PDF, if it does

    @property
    def complete(self) -> bool:
        return not (self.undrawn or self.unprinted)

    def pdf(self, folder: str) -> bytes | None:
        """Of the record or the flood at `folder`."""
        found = (self.files.get(f"{folder}{name}.pdf") for name in ("notice", "bulletin", "report"))
        return next(filter(None, found), None)


@dataclass(frozen=True)
class GroupRenderer:
    """Holds no Jinja objects, because it is pickled and sent to worker processes."""

    key: str  # a digest of the inputs that all groups share
    site: Site = field(compare=False)
    now: datetime = field(compare=False)
    prints: Cache = field(compare=False)
    charts: bool
    pdfs: bool

    @classmethod
    def of(
        cls, site: Site, now: datetime, prints: Cache, charts: bool, pdfs: bool
    ) -> "GroupRenderer":
        key = digest(site._replace(files={}), list(site.files), *site.files.values(), charts, pdfs)
        return cls(key, site, now, prints, charts, pdfs)

    def layouts(self) -> Layouts:
        return Layouts(_loaded(self), self.now)

    def render(self, view: View | bytes, fresh: Mapping[str, bytes] = {}) -> RenderedGroup:
        """`fresh` holds the charts just drawn, in case the cache cannot keep them."""
        view = unpack(view) if isinstance(view, bytes) else view
        wanted = figures(view) if self.charts else []
        keys = [_key(figure) for figure in wanted]
        drawn = [(fresh.get(key) or self.prints.get(key) or b"").decode() for key in keys]
        undrawn = {
            key: figure for key, figure, svg in zip(keys, wanted, drawn, strict=True) if not svg
        }
        layouts = self.layouts()
        files, sheet = render(layouts, view, drawn)
        pdf = unprinted = None
        if sheet and self.pdfs and not undrawn:
            html = sheet.printable(self.site.files | files)
            keys.append(key := _key(html, sheet.date))
            if (pdf := self.prints.get(key)) is None:
                unprinted = PrintJob(key, html, sheet, files)
        finished = sheet.finished(files, pdf) if sheet else files
        return RenderedGroup(
            finished, tuple(keys), undrawn, unprinted, tuple(layouts.problems), issued_name(view)
        )


def _key(*content: object) -> str:
    return f"{PRINTS}/{digest(*content)}"


@lru_cache(maxsize=1)
def _loaded(renderer: GroupRenderer) -> Templates:
    """Cached, so that a process loads the templates once for all its batches and builds."""
    return Templates(renderer.site, renderer.now)

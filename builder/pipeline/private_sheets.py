"""Prints private records for the office, into a folder that is never published."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from builder.pipeline.content import Content
from builder.pipeline.issued_pdfs import IssuedPdfs
from builder.pipeline.memo import Memo
from builder.pipeline.printing import PrintReport, print_groups
from builder.pipeline.rendering import GroupRenderer, RenderedGroup
from builder.system.files import logs_folder, replace_file

if TYPE_CHECKING:
    from builder.browser.loop import BrowserLoop


def private_folder(content: Path) -> Path:
    return logs_folder(content) / "private"


def private_pdf(content: Path, folder: str) -> Path:
    """Where a build leaves the PDF of the private record at this address."""
    return private_folder(content) / f"{folder.removesuffix('/')}.pdf"


class PrivateSheets:
    def __init__(self, content: Content, renderer: GroupRenderer, issued: IssuedPdfs) -> None:
        self._content, self._renderer, self._issued = content, renderer, issued
        self._printed: Memo[bool] = Memo(
            content.context.cache, "private", flatten=bool, restore=bool
        )
        self.stale = {
            folder: (renderer.key, key)
            for area in content.areas.values()
            for folder, key in area.private_sheets.items()
            if not (self._printed.get(folder, (renderer.key, key)) and self._path(folder).exists())
        }
        self.held: list[str] = []  # PDFs that another program kept from being written

    def _path(self, folder: str) -> Path:
        return private_pdf(self._content.context.root, folder)

    def print(self, browser: "BrowserLoop", interrupted: Callable[[], bool]) -> PrintReport:
        views = self._content.sheet_views(self.stale.keys())
        jobs = (job for job in reversed(views.items()) if not interrupted())
        made: dict[str, RenderedGroup] = {}
        report = print_groups(browser, self._renderer, jobs, made.__setitem__, interrupted)
        for folder, group in made.items():
            if pdf := group.pdf(folder):
                self._issued.keep(group.issued_name, pdf)
                self._write(folder, pdf)
        self._printed.save()
        return report

    def _write(self, folder: str, pdf: bytes) -> None:
        path, key = self._path(folder), self.stale.pop(folder)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            replace_file(path, pdf)
        except OSError:  # it must not fail a build whose site is written
            self.held.append(str(path))
        else:
            self._printed.put(folder, key, result=True)

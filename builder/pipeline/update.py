"""One build's changes to the site: the groups that are stale, their HTML, then their PDFs."""

import time
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from builder.output.site_folder import SiteFolder
from builder.pipeline.content import Content, ContentReader
from builder.pipeline.issued_pdfs import IssuedPdfs
from builder.pipeline.memo import Memo
from builder.pipeline.pages import PageGroup, Turn, kept_folders, page_groups, whole_views
from builder.pipeline.printing import PrintReport, print_groups
from builder.pipeline.rendering import PRINTS, GroupRenderer, RenderedGroup
from builder.problems import Problem
from builder.problems.language import Text
from builder.render.record_pages import lost_record_page
from builder.render.views import View
from builder.sources.sorting import look_problems
from builder.system.workers import Workers

if TYPE_CHECKING:
    from builder.browser.loop import BrowserLoop

# After this long on the archive's charts and PDFs, a build makes way for a newer one.
_PATIENCE_SECONDS = 10
_FOR_SEND = Text("Waiting for a send to end", "送信の終了を待っています")


class WrittenGroup(NamedTuple):
    paths: tuple[str, ...]
    fingerprint: int  # of those files, as they were left
    complete: bool  # no chart or PDF is missing
    prints: tuple[str, ...]
    problems: tuple[Problem, ...]  # kept, so that a build that skips the group still reports them


class SiteUpdate:
    def __init__(
        self,
        site: SiteFolder,
        memo: Memo[WrittenGroup],
        reader: ContentReader,
        content: Content,
        renderer: GroupRenderer,
    ) -> None:
        self._site, self._memo, self._reader = site, memo, reader
        self._content, self._renderer = content, renderer
        self.issued = IssuedPdfs(content.context.root)
        self._layouts = renderer.layouts()  # for the pages that belong to no group
        self._groups = {group.name: group for group in page_groups(content, renderer.now)}
        self._written: dict[str, WrittenGroup] = {}
        self._stale: list[PageGroup] = []
        self.new: list[str] = []  # the folders of records that the site did not have
        for name, group in self._groups.items():
            last = memo.get(name, (renderer.key, group.key))
            if last and self._seems_intact(group, last):
                self._written[name] = last
                continue
            if group.record and not site.exists(f"{name}index.html"):
                self.new.append(name)
                group = group._replace(turn=Turn.NEWS)
            self._stale.append(group)
        self._stale.sort(key=lambda group: (group.turn, group.urgency))

    def _seems_intact(self, group: PageGroup, last: WrittenGroup) -> bool:
        """The archive's files are most of the site, so `repair_archive` looks at those later."""
        if group.turn == Turn.ARCHIVE:
            return self._site.owns(last.paths[0])
        return self._is_intact(last)

    def _is_intact(self, written: WrittenGroup) -> bool:
        return written.fingerprint == self._site.fingerprint(written.paths)

    @property
    def unfinished(self) -> list[PageGroup]:
        return [self._groups[name] for name, own in self._written.items() if not own.complete]

    def _views(self, groups: list[PageGroup]) -> list[View | bytes]:
        return whole_views(groups, self._reader, self._content)

    @property
    def layout_problems(self) -> list[Problem]:
        of_groups = (problem for own in self._written.values() for problem in own.problems)
        return sorted({*of_groups, *self._layouts.problems, *look_problems(self._content.files)})

    def write_html(self, workers: Workers, host_files: Mapping[str, bytes]) -> None:
        site, views = self._site, self._views(self._stale)
        with site.gate.turn(partial(workers.progress, _FOR_SEND, 0, 0)):
            # Pages link in circles, so each that is linked before it is written has a stand-in.
            entrances = (path for group in self._stale for path in group.entrances)
            for path in sorted(entrances, key=lambda path: path.endswith(".xml")):
                if not site.exists(path):
                    site.write({path: self._layouts.placeholder(path)})
            self._stand_in_for_lost_records(host_files)
            self._write_groups(self._stale, views, workers)

    def repair_archive(self, workers: Workers) -> bool:
        """Rewrites the archive pages that were edited or deleted by hand. True if there were any."""
        archive = (group for group in self._groups.values() if group.turn == Turn.ARCHIVE)
        damaged = [group for group in archive if not self._is_intact(self._written[group.name])]
        if damaged:
            views = self._views(damaged)
            with self._site.gate.turn(partial(workers.progress, _FOR_SEND, 0, 0)):
                self._write_groups(damaged, views, workers)
        return bool(damaged)

    def _write_groups(
        self, groups: list[PageGroup], views: list[View | bytes], workers: Workers
    ) -> None:
        rendered = workers.map(Text("Pages", "ページ"), self._renderer.render, views, 40)
        for group, files in zip(groups, rendered, strict=True):
            self._write(group.name, files)
        self._remove_the_rest()

    def _stand_in_for_lost_records(self, host_files: Mapping[str, bytes]) -> None:
        """Writes a page for each lost record that has none here, or a send would break its URL."""
        for claim in self._content.present.lost:
            if not (entry := claim.entry):
                continue
            page = lost_record_page(self._layouts, entry)  # always, so a bad layout is reported
            if not self._site.exists(f"{entry.path}index.html"):
                files = {p: data for p, data in host_files.items() if p.startswith(entry.path)}
                self._site.write(files | page)

    def _write(self, name: str, group: RenderedGroup) -> None:
        site, files = self._site, group.files
        site.write(files)
        is_kept = self.issued.keep(group.issued_name, group.pdf(name))
        # No file has this fingerprint, so the next build writes the group again.
        fingerprint = -1 if files.keys() & site.held or not is_kept else site.fingerprint(files)
        written = WrittenGroup(
            tuple(files), fingerprint, group.complete, group.prints, group.problems
        )
        self._written[name] = self._memo.put(
            name, (self._renderer.key, self._groups[name].key), written
        )

    def _remove_the_rest(self) -> None:
        self._memo.keep_only(self._groups.keys())
        paths = [path for written in self._written.values() for path in written.paths]
        self._site.keep_only(paths, self._kept_folders(), self._layouts.placeholder)

    def _kept_folders(self) -> tuple[str, ...]:
        """Notices are kept one by one, so that a notice that was made private is still removed."""
        folders, published = kept_folders(self._content), self._content.published.paths
        notices = tuple(folder for folder in folders if folder.startswith("notices/"))
        return (
            *(folder for folder in folders if folder not in notices),
            *(path for path in published if path.startswith(notices)),
        )

    def add_prints(
        self, browser: "BrowserLoop", workers: Workers, interrupted: Callable[[], bool]
    ) -> PrintReport:
        """Makes charts and PDFs for what is in force, then for the archive, newest first."""
        site, started = self._site, time.monotonic()
        waiting = sorted(self.unfinished, key=lambda g: g.name.rsplit("/", 2)[-2], reverse=True)
        waiting.sort(key=lambda group: (group.turn, group.urgency))
        made: list[tuple[str, RenderedGroup]] = []

        def jobs() -> Iterator[tuple[str, View | bytes]]:
            for done, group in enumerate(waiting, 1):
                late = group.turn == Turn.ARCHIVE and time.monotonic() - started > _PATIENCE_SECONDS
                if interrupted() or (late and site.builds.awaited()):
                    return
                yield group.name, self._views([group])[0]
                workers.progress(Text("Charts and PDFs", "グラフと PDF"), done, len(waiting))

        def flush(give_up: Callable[[], bool], last: bool = False) -> None:
            """Writes the finished groups. During a send they wait, and the browser keeps working."""
            with site.gate.turn_if_free(give_up) as free:
                while free and made:
                    self._write(*made.pop(0))
                if free and last:
                    self._remove_the_rest()

        def done(name: str, group: RenderedGroup) -> None:
            made.append((name, group))
            flush(lambda: True)

        result = print_groups(browser, self._renderer, jobs(), done, interrupted)
        flush(lambda: interrupted() or site.builds.awaited(), last=True)
        if self._renderer.pdfs and not self.unfinished:
            used = {key for written in self._written.values() for key in written.prints}
            self._renderer.prints.keep_only(PRINTS, used)
        return result

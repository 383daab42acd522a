"""One build's changes to the site: the groups that are stale, their HTML, then their PDFs."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple

from builder.output.site_folder import SiteFolder, checksum
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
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
from builder.system.clock import always
from builder.system.workers import Workers

if TYPE_CHECKING:
    from builder.browser.loop import BrowserLoop

# After this long on the archive's charts and PDFs, or on reading it again, a build makes way.
_PATIENCE_SECONDS = 10
_GROUPS_AT_ONCE = 100  # their new files are listed in the ledger with one flush
_FOR_SEND = Text("Waiting for a send to end", "送信の終了を待っています")


class WrittenGroup(NamedTuple):
    paths: tuple[str, ...]
    fingerprint: int  # of those files, as they were left
    checksum: int  # of their contents
    boot_time: float  # the machine's, when they were last written or read
    has_outlasted_a_restart: bool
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
        self._printed: dict[str, RenderedGroup] = {}  # those that a send keeps from being written
        self._has_begun_printing = False
        self.new: list[str] = []  # the folders of records that the site did not have
        for name, group in self._groups.items():
            last = memo.get(name, (renderer.key, group.key))
            if last:
                self._written[name] = last
                if self._seems_intact(group):
                    continue
                del self._written[name]
            if group.record and not site.exists(f"{name}index.html"):
                self.new.append(name)
                group = group._replace(turn=Turn.NEWS)
            self._stale.append(group)
        self._stale.sort(key=lambda group: (group.turn, group.urgency))

    def _seems_intact(self, group: PageGroup) -> bool:
        """The archive's files are most of the site, so `repair_archive` looks at those later."""
        if group.turn == Turn.ARCHIVE:
            return self._site.owns(self._written[group.name].paths[0])
        return self._verify(group.name)

    def _verify(self, name: str, is_late: bool = False) -> bool:
        """Whether the group is intact. After a restart, which may be a power cut, it is read once."""
        site, written = self._site, self._written[name]
        if written.fingerprint != site.fingerprint(written.paths):
            return False
        if not site.clock.has_restarted(written.boot_time):
            return True
        if is_late and written.has_outlasted_a_restart:  # it is on the disk, so it can wait
            return True
        if not site.has_checksum(written.paths, written.checksum):
            return False
        boot_time = site.clock.boot_time()
        self._remember(name, written._replace(boot_time=boot_time, has_outlasted_a_restart=True))
        return True

    @property
    def unfinished(self) -> list[PageGroup]:
        return [
            self._groups[name] for name, written in self._written.items() if not written.complete
        ]

    def _views(self, groups: list[PageGroup]) -> list[View | bytes]:
        return whole_views(groups, self._reader, self._content)

    @property
    def layout_problems(self) -> list[Problem]:
        of_groups = (problem for written in self._written.values() for problem in written.problems)
        return sorted({*of_groups, *self._layouts.problems, *look_problems(self._content.files)})

    def write_html(self, workers: Workers) -> None:
        site, rendered = self._site, self._render(self._stale, workers)
        with site.gate.turn(partial(workers.progress, _FOR_SEND, 0, 0)):
            # Pages link in circles, so each that is linked before it is written has a stand-in.
            settings = self._content.site.settings
            entrances = (path for group in self._stale for path in group.entrances(settings))
            absent = [path for path in entrances if not site.exists(path)]
            site.reserve(absent)
            for path in sorted(absent, key=lambda path: path.endswith(".xml")):
                site.write({path: self._layouts.placeholder(path)})
            self._stand_in_for_lost_records()
            self._write_groups(self._stale, rendered)

    def repair_archive(self, workers: Workers) -> bool:
        """Rewrites the archive pages that were edited, deleted or damaged. True if there were any."""
        archive = (group for group in self._groups.values() if group.turn == Turn.ARCHIVE)
        deadline = time.monotonic() + _PATIENCE_SECONDS
        damaged = [
            g for g in archive if not self._verify(g.name, is_late=time.monotonic() > deadline)
        ]
        if damaged:
            rendered = self._render(damaged, workers)
            with self._site.gate.turn(partial(workers.progress, _FOR_SEND, 0, 0)):
                self._write_groups(damaged, rendered)
        return bool(damaged)

    def _render(self, groups: list[PageGroup], workers: Workers) -> Iterator[RenderedGroup]:
        return workers.map(Text("Pages", "ページ"), self._renderer.render, self._views(groups), 40)

    def _write_groups(self, groups: list[PageGroup], rendered: Iterator[RenderedGroup]) -> None:
        named = zip((group.name for group in groups), rendered, strict=True)
        unsettled: dict[str, RenderedGroup] = {}  # those with a file that is not yet in place
        while batch := dict(islice(named, _GROUPS_AT_ONCE)):
            self._site.reserve(path for group in batch.values() for path in group.files)
            for name, group in batch.items():
                self._write(name, group)
                if not self._site.outdated.isdisjoint(group.files):
                    unsettled[name] = group
        self._remove_the_rest()
        self._site.write_latest()
        for name, group in unsettled.items():
            self._note(name, group)

    def _stand_in_for_lost_records(self) -> None:
        """Writes a page for each lost record that has none here, or a send would break its URL."""
        for claim in self._content.present.lost:
            if not (entry := claim.entry):
                continue
            page = lost_record_page(self._layouts, entry)  # always, so a bad layout is reported
            if not self._has_page(f"{entry.path}index.html"):
                self._site.write(page)

    def _has_page(self, path: str) -> bool:
        """A power cut may leave a page empty, or blank."""
        return self._site.exists(path) and bool(self._site.read(path).strip(b"\0"))

    def _write(self, name: str, group: RenderedGroup) -> None:
        self._site.write(group.files)
        self._note(name, group)

    def _note(self, name: str, group: RenderedGroup) -> None:
        site, files = self._site, group.files
        is_kept = self.issued.keep(group.issued_name, group.pdf(name))
        written = WrittenGroup(
            paths=tuple(files),
            # No file has the fingerprint -1, so the next build tries again.
            fingerprint=site.fingerprint(files) if is_kept else -1,
            checksum=checksum(files.values()),
            boot_time=site.clock.boot_time(),
            has_outlasted_a_restart=False,
            complete=group.complete,
            prints=group.prints,
            problems=group.problems,
        )
        self._remember(name, written)

    def _remember(self, name: str, written: WrittenGroup) -> None:
        """A group with a file that is not in place gets no key, so the next build writes it."""
        is_in_place = self._site.outdated.isdisjoint(written.paths)
        key = (self._renderer.key, self._groups[name].key) if is_in_place else None
        self._written[name] = self._memo.put(name, key, written)

    def _remove_the_rest(self) -> None:
        self._memo.keep_only(self._groups.keys())
        paths = list(chain.from_iterable(written.paths for written in self._written.values()))
        self._site.keep_only(paths, self._kept_folders(), self._layouts.placeholder)

    def _kept_folders(self) -> tuple[str, ...]:
        """Records are kept one by one, so that one that was removed or made private still goes."""
        content, folders = self._content, kept_folders(self._content)
        if not folders:
            return ()
        of_records = tuple(f for f in folders if f.startswith(("bulletins/", "notices/")))
        return (
            *(folder for folder in folders if folder not in of_records),
            *(path for path in content.published.paths if path.startswith(of_records)),
            *(claim.entry.path for claim in content.present.lost if claim.entry),
        )

    @property
    def unfinished_news(self) -> list[PageGroup]:
        """The records in force, and those that a site already published has just gained."""
        gained = set(self.new) if self._content.published.paths else set()
        return [g for g in self.unfinished if g.turn == Turn.NEWS or g.name in gained]

    @property
    def has_unwritten_prints(self) -> bool:
        return bool(self._printed)

    def add_prints(
        self,
        groups: list[PageGroup],
        browser: "BrowserLoop",
        workers: Workers,
        interrupted: Callable[[], bool],
    ) -> PrintReport:
        """Makes charts and PDFs for what is in force, then for the archive, newest first."""
        site, started = self._site, time.monotonic()
        self._has_begun_printing = True
        waiting = [group for group in groups if group.name not in self._printed]
        waiting.sort(key=lambda group: group.name.rsplit("/", 2)[-2], reverse=True)
        waiting.sort(key=lambda group: (group.turn, group.urgency))

        def jobs() -> Iterator[tuple[str, View | bytes]]:
            for done, group in enumerate(waiting, 1):
                late = group.turn == Turn.ARCHIVE and time.monotonic() - started > _PATIENCE_SECONDS
                if interrupted() or (late and site.builds.awaited()):
                    return
                yield group.name, self._views([group])[0]
                workers.progress(Text("Charts and PDFs", "グラフと PDF"), done, len(waiting))

        def done(name: str, group: RenderedGroup) -> None:
            self._printed[name] = group
            with site.gate.turn_if_free(give_up=always) as free:
                if free:  # during a send they wait, and the browser keeps working
                    self._write_printed()

        return print_groups(browser, self._renderer, jobs(), done, interrupted)

    def finish_prints(self, interrupted: Callable[[], bool]) -> None:
        """Waits for any send to end, and writes what that has kept waiting."""
        if not self._has_begun_printing:
            return
        site, self._has_begun_printing = self._site, False
        with site.gate.turn_if_free(lambda: interrupted() or site.builds.awaited()) as free:
            if free:
                self._write_printed()
                self._remove_the_rest()
        if self._renderer.pdfs and not self.unfinished:
            used = {key for written in self._written.values() for key in written.prints}
            self._renderer.prints.keep_only(PRINTS, used)

    def _write_printed(self) -> None:
        for name in [*self._printed]:
            self._write(name, self._printed.pop(name))

"""A build. `Builder.build` is the architecture's diagram, read from top to bottom."""

import contextlib
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from builder.model.published import NOTHING_PUBLISHED
from builder.model.site import Settings
from builder.output.site_folder import SiteFolder
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.from_host import NOTHING_FROM_HOST, FromHost
from builder.pipeline.issued_pdfs import IssuedPdfs
from builder.pipeline.memo import Memo
from builder.pipeline.pages import flood_view
from builder.pipeline.printing import PrintReport, print_groups
from builder.pipeline.private_sheets import PrivateSheets
from builder.pipeline.registering import Registered, news_in, register_build, restore_from_site
from builder.pipeline.rendering import GroupRenderer, RenderedGroup
from builder.pipeline.unsent import UnsentNews
from builder.pipeline.update import SiteUpdate, WrittenGroup
from builder.problems import ContentError, HayamiError, Problem, errors_in, os_cause
from builder.problems.language import Text
from builder.render.sheet import Sheet
from builder.render.views import View
from builder.rules.state import DISAGREEMENTS
from builder.system.cache import Cache, cache_folder, code_version
from builder.system.clock import Clock, never
from builder.system.workers import Progress, Workers, no_progress

if TYPE_CHECKING:
    from builder.browser.loop import BrowserLoop

_FOR_BUILD = Text("Waiting for another build", "別のビルドの終了を待っています")


@dataclass(frozen=True)
class Options:
    content: Path
    out: Path
    charts: bool = True
    pdfs: bool = True
    keep_going: bool = False
    drafts: bool = False
    forget: bool = False  # records that are gone were removed on purpose


class RecordSheet(NamedTuple):
    html: str  # with nothing left to load
    pdf: bytes | None  # None unless it was asked for and the browser worked


class PrintedReport(NamedTuple):
    html: str
    pdf: bytes | None  # None unless the browser worked
    csv: bytes


class Outcome(NamedTuple):
    """What a build has read and written."""

    content: Content
    registered: Registered
    new: list[str]  # folders of the records published for the first time
    unfinished: int  # pages that still lack a chart or PDF
    held: list[str]  # files that another program kept from being written
    prints: PrintReport
    layout_problems: list[Problem]  # faults in the site's own layouts
    writes: int  # a running count of the files that the builder has written or removed
    ended: bool = False  # the build has no further stage

    @property
    def settings(self) -> Settings:
        return self.content.site.settings

    @property
    def problems(self) -> list[Problem]:
        return [*self.content.problems, *self.registered.problems, *self.layout_problems]

    @property
    def complete(self) -> bool:
        areas, errors = self.content.present.areas, errors_in(self.problems)
        disagree = any(DISAGREEMENTS.intersection(area.state.doubts) for area in areas)
        return not (self.unfinished or self.held or errors or disagree)


class Builder:
    """Builds one site, any number of times. Close it to end its browser."""

    def __init__(
        self, options: Options, progress: Progress = no_progress, clock: Clock | None = None
    ) -> None:
        self._options = options
        self._site = SiteFolder(options.out, options.content, clock or Clock())
        self._unsent = UnsentNews(options.content, options.out)
        self._workers = Workers(progress)
        self._reader = ContentReader(options.content, options.out, self._workers)
        self._written = Memo(self._reader.cache, "pages", tuple, WrittenGroup._make)
        # Charts and PDFs are slow to make, so they outlive upgrades of other code and Chromium.
        self._prints = Cache(cache_folder(options.out), code_version("browser", ("plotly",)))
        self._had_settings = False

    def build(self, now: datetime, interrupted: Callable[[], bool] = never) -> Outcome:
        *_, outcome = self.stages(now, interrupted)
        return outcome

    def stages(
        self,
        now: datetime,
        interrupted: Callable[[], bool] = never,
        ask_host: Callable[[Content], FromHost] = lambda _: NOTHING_FROM_HOST,
    ) -> Generator[Outcome, None, None]:
        """Gives the outcome once the HTML is written, then with the PDFs of what is new, then with all.

        Raises ContentError before anything is written. `interrupted` returns true when there is
        newer content. `ask_host` is called only with valid settings.
        """
        read = partial(self._read_sound, now, ask_host)
        with self._holding_the_site(read):
            content, host = read()
            content, registered = self._register(content)
            content = self._reader.with_host(content, host)  # after, since it binds nothing here
            renderer = self._renderer(content)
            update = SiteUpdate(self._site, self._written, self._reader, content, renderer)
            update.write_html(self._workers)
            self._unsent.note_written()
            prints = PrintReport(None, {})
            yield self._outcome(content, registered, update, prints)
            self._workers.close()  # the browser needs their memory
            if news := update.unfinished_news:
                prints = update.add_prints(news, self._browser, self._workers, interrupted)
                # While the HTML is still being sent, the next send may as well wait for the rest.
                if update.unfinished and not (prints.failure or update.has_unwritten_prints):
                    yield self._outcome(content, registered, update, prints)
            prints = self._add_prints(update, prints, interrupted)
            if update.repair_archive(self._workers):
                prints = self._add_prints(update, prints, interrupted)
            outcome = self._outcome(content, registered, update, prints)
            if self._prints_private_sheets and not prints.failure:
                outcome = self._with_private_sheets(outcome, renderer, update.issued, interrupted)
            self._reader.save()
            self._written.save()
        yield outcome._replace(ended=True)

    def _register(self, content: Content) -> tuple[Content, Registered]:
        if self._options.drafts:  # a preview binds nothing
            return content, Registered()
        if content.site.settings.has_host:
            self._unsent.add(news_in(content))
        return register_build(self._reader, content)

    def _add_prints(
        self, update: SiteUpdate, so_far: PrintReport, interrupted: Callable[[], bool]
    ) -> PrintReport:
        self._workers.close()
        if update.unfinished and not so_far.failure:
            failure, lacking = update.add_prints(
                update.unfinished, self._browser, self._workers, interrupted
            )
            so_far = PrintReport(failure, so_far.lacking | lacking)
        update.finish_prints(interrupted)
        return so_far

    @property
    def _prints_private_sheets(self) -> bool:
        return self._options.pdfs and not self._options.drafts

    def _with_private_sheets(
        self,
        outcome: Outcome,
        renderer: GroupRenderer,
        issued: IssuedPdfs,
        interrupted: Callable[[], bool],
    ) -> Outcome:
        sheets = PrivateSheets(outcome.content, renderer, issued)
        if not sheets.stale:
            return outcome
        failure, lacking = sheets.print(self._browser, interrupted)
        return outcome._replace(
            unfinished=outcome.unfinished + len(sheets.stale),
            held=outcome.held + sheets.held,
            prints=PrintReport(failure, outcome.prints.lacking | lacking),
        )

    def _outcome(
        self, content: Content, registered: Registered, update: SiteUpdate, prints: PrintReport
    ) -> Outcome:
        return Outcome(
            content=content,
            registered=registered._replace(
                problems=[*registered.problems, *update.issued.problems]
            ),
            new=sorted(update.new),
            unfinished=len(update.unfinished),
            held=list(self._site.held),
            prints=prints,
            layout_problems=update.layout_problems,
            writes=self._site.writes,
        )

    def read(self, now: datetime, on_news: Callable[[], None] | None = None) -> Content:
        """Reads the content, and compares it with the published site to find lost records."""
        published = NOTHING_PUBLISHED if self._options.forget else None
        content = self._reader.read(now, published, self._options.drafts, on_news)
        self._had_settings |= content.has_settings and not self._options.drafts
        return replace(content, forgets=self._options.forget)

    def files_changed(self) -> bool:
        return self._reader.files_changed()

    def _read_sound(
        self, now: datetime, ask_host: Callable[[Content], FromHost]
    ) -> tuple[Content, FromHost]:
        self._reader.forget_unregistered(now)
        content = self.read(now, self.start_browser)
        if not self._options.forget and restore_from_site(content, self._options.out):
            content = self.read(now)
        if self._had_settings and not content.has_settings:
            raise HayamiError(
                "site.yaml is gone, so nothing is built.\nPut it back.",
                "site.yaml がなくなったため、ビルドしません。\n元に戻してください。",
            )
        if not content.settings_sound:
            raise ContentError(errors_in(content.problems))
        host = ask_host(content)
        if not self._options.keep_going:
            judged = content if host.changes else self._reader.with_host(content, host)
            if errors := errors_in(judged.problems):
                raise ContentError(errors)
        return content, host

    @contextlib.contextmanager
    def _holding_the_site(self, check: Callable[[], object]) -> Iterator[None]:
        try:
            if not self._site.built:
                check()  # so that bad content does not even make the folder
            with self._site.locked(partial(self._workers.progress, _FOR_BUILD, 0, 0)):
                yield
        except OSError as cause:
            raise HayamiError(
                f"The site could not be written: {cause}.\nFree some disk space, close any file of the site that is open, and build again.",
                f"サイトを書き込めませんでした（{os_cause(cause).ja}）。\nディスクの空きを作り、開いているサイトのファイルを閉じて、もう一度ビルドしてください。",
            ) from cause
        finally:
            self._workers.close()

    def _renderer(self, content: Content) -> GroupRenderer:
        now, options = content.context.now, self._options
        return GroupRenderer.of(content.site, now, self._prints, options.charts, options.pdfs)

    def sheet(self, content: Content, folder: str, with_pdf: bool = False) -> RecordSheet:
        """The sheet of the record at `folder`, public or private. The site is not touched."""
        return self._sheet(content, folder, content.sheet_views([folder])[folder], with_pdf)

    def flood_report(self, content: Content, folder: str) -> PrintedReport:
        """The flood's page as the site has it, and printed. The site is not touched."""
        view = flood_view(folder, self._reader, content)._replace(with_pdf=True)
        return PrintedReport(*self._sheet(content, folder, view, with_pdf=True), view.report.csv)

    def _sheet(self, content: Content, folder: str, view: View, with_pdf: bool) -> RecordSheet:
        now, has_browser = content.context.now, self._options.charts
        renderer = GroupRenderer.of(
            content.site, now, self._prints, charts=has_browser, pdfs=has_browser and with_pdf
        )
        group = self._rendered(renderer, view)
        html = Sheet(folder, "", now, "").printable(content.site.files | group.files)
        return RecordSheet(html, group.pdf(folder))

    def _rendered(self, renderer: GroupRenderer, view: View | bytes) -> RenderedGroup:
        made = [renderer.render(view)]
        if not made[0].complete:
            jobs = iter([("", view)])
            print_groups(self._browser, renderer, jobs, lambda _, group: made.append(group), never)
        return made[-1]

    @cached_property
    def _browser(self) -> "BrowserLoop":
        from builder.browser.loop import BrowserLoop  # asyncio is slow to import

        return BrowserLoop()

    def start_browser(self) -> None:
        """Starts the browser early, because that takes longer than rendering the HTML."""
        if self._options.charts:
            self._browser.start()

    def warm_up(self, interrupted: Callable[[], bool]) -> HayamiError | None:
        """Starts the browser and returns any failure, which the next build would also report."""
        return self._browser.warm_up(interrupted) if self._options.charts else None

    def close(self) -> None:
        if browser := vars(self).pop("_browser", None):
            browser.close()

"""Builds and sends for the desk, as `build --keep-going --publish` would, and says how that stands."""

import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

from builder.hosting.host import Host
from builder.hosting.publishing import build_and_send
from builder.model.site import Settings
from builder.output.site_folder import SiteFolder
from builder.pipeline.build import Builder, Options, Outcome
from builder.pipeline.content import Content
from builder.pipeline.registering import change_words
from builder.problems import ContentError, HayamiError, os_cause
from builder.problems.language import Text
from builder.relay.notifier import Notifier
from builder.render.data import revision
from builder.render.sheet import lacking_words
from builder.system.clock import Clock
from builder.system.files import Note
from builder.system.network import Network


class Sighting(NamedTuple):
    """What the public site showed when it was read."""

    at: datetime
    levels: dict[str, int]  # by area


@dataclass
class Run:
    said: list[str] = field(default_factory=list)
    failure: str = ""
    shortfall: str = ""  # the pages are out, but a chart or PDF is not
    caveats: list[str] = field(default_factory=list)
    sighting: Sighting | None = None  # after a failure
    busy: bool = True


class PublishStatus(NamedTuple):
    """`state` is busy, failed, unbuilt, unsent, no_host or current."""

    state: str
    failure: str = ""
    at: datetime | None = None
    confirmed: bool = False

    @property
    def behind(self) -> bool:
        return self.state in ("failed", "unbuilt", "unsent")


class Publisher:
    """Each run has its own thread, so that a hung send does not block a newer run."""

    def __init__(
        self, options: Options, site: SiteFolder, clock: Clock, notifier: Notifier
    ) -> None:
        self._site, self._notifier = site, notifier
        self._options, self._clock = replace(options, keep_going=True), clock
        self._sent = Note(options.content, options.out, "sent")
        self._threads: list[threading.Thread] = []
        self.run = Run(busy=False)  # the newest
        self.seen_pages: set[str] = set()  # the records that the public site was seen to have
        self._awaited_pages: set[str] = set()

    def start(self, host: Settings | None, page: str, ended: Callable[[Run], None]) -> None:
        """Without a `host` the site is only built."""
        self._awaited_pages |= {page} if page else set()
        self.seen_pages.discard(page)  # attachments change a page that is there
        self.run = Run()
        thread = threading.Thread(target=self._run, args=(self.run, host, ended), daemon=True)
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
        thread.start()

    def wait(self) -> None:
        for thread in self._threads:
            while thread.is_alive():
                thread.join(self._clock.longest_wait(60))

    def _run(self, run: Run, host: Settings | None, ended: Callable[[Run], None]) -> None:
        failure = "思わぬ誤りで止まりました。デスクの黒い画面を確かめてください。"
        try:
            with self._notifier.during_build() as printed:
                self._publish(run, bool(host), printed)
            failure = ""
        except (HayamiError, ContentError) as cause:
            failure = str(cause)
        except OSError as cause:
            failure = f"ファイルを扱えません（{os_cause(cause).ja}）。"
        finally:
            run.failure = failure
            ended(run)
            try:
                if host and host.confirms:
                    self._look(run, host)
            finally:
                run.busy = False

    def _look(self, run: Run, settings: Settings) -> None:
        """Asks the host what a send does not confirm: a drill's page, or levels after a failure."""
        with closing(Network(self._clock)) as network:
            host = Host(network, self._clock)
            if not run.failure:
                pages = self._awaited_pages - self.seen_pages
                self.seen_pages |= {page for page in pages if self._is_on(host, settings, page)}
            elif (site := host.status(settings)) and site.areas:
                levels = {
                    code: max((record.level for record in area.records), default=0)
                    for code, area in site.areas.items()
                }
                run.sighting = Sighting(self._clock.now(), levels)

    def _is_on(self, host: Host, settings: Settings, page: str) -> bool:
        files = host.record_files(settings, page)
        try:
            return bool(files) and files == {path: self._site.read(path) for path in files}
        except OSError:  # the host has a file that this build has not
            return False

    def _publish(self, run: Run, hosted: bool, printed: Callable[[], None]) -> None:
        def built(outcome: Outcome) -> None:
            printed()
            held = [f"{path} がほかのソフトで開かれています。" for path in outcome.held]
            run.shortfall = "".join([str(outcome.prints.failure or ""), *held])
            run.caveats = [str(lacking_words(*pair)) for pair in outcome.prints.lacking.items()]
            run.caveats += map(str, (*outcome.registered.problems, *outcome.layout_problems))
            run.caveats += (
                f"変更された発表：{change_words(line)}" for line in outcome.registered.changed
            )

        def progress(label: Text, _done: int, total: int) -> None:
            if not total:
                tell(label)

        def tell(text: Text) -> None:
            run.said.append(str(text))

        now = self._clock.now()
        if hosted:
            build_and_send(self._options, self._clock, now, progress, tell, built, quiet=True)
        else:
            with closing(Builder(self._options, progress, self._clock)) as builder:
                built(builder.build(now))

    def status(self, content: Content, settings: Settings) -> PublishStatus:
        """Worked out from files, so it is right after a restart, whichever process built or sent."""
        if self.run.busy:
            return PublishStatus("busy")
        present, note, site = content.present, self._sent.read(), self._site
        built = site.revisions()
        listed = [e for a in present.areas for e in (*a.recent[:3], *a.drills[:3])]
        whole = all((site.root / entry.path / "index.html").exists() for entry in listed)
        if not (whole and built == [revision(present.areas, present.unreadable)]):
            return PublishStatus("failed" if self.run.failure else "unbuilt", self.run.failure)
        if not settings.has_host:
            return PublishStatus("no_host")
        if note.get("failure"):
            return PublishStatus("failed", str(Text(*note["failure"])))
        sent = note.get("revisions"), note.get("inventory")
        if sent != (built, site.inventory()) or note.get("running"):
            return PublishStatus("unsent")
        return PublishStatus("current", "", datetime.fromisoformat(note["at"]), note["confirmed"])

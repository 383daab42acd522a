"""Polling, building, sending and mailing, each in a thread of its own so that none can stop another.

Each passes on `complete_until`, the time up to which every telegram has been fetched. It becomes
the heartbeat only once the site that was built from those telegrams is on its host.
"""

import contextlib
import traceback
from collections.abc import Callable, Iterator
from datetime import datetime

from builder.hosting.sender import Sender
from builder.model.published import NO_HOST_RECORDS, HostRecords
from builder.model.site import Heartbeat, Settings
from builder.output.site_folder import SiteFolder
from builder.pipeline.build import Builder, Options, Outcome
from builder.pipeline.content import Content
from builder.problems import ContentError, HayamiError, UsageError
from builder.problems.language import Text
from builder.relay.notifier import Notifier
from builder.render.data import revision
from builder.system.clock import Clock
from builder.system.files import Note
from builder.system.network import Network
from builder.system.shell import Shell
from builder.system.workers import Progress, no_progress
from builder.watch.alert_command import AlertCommand
from builder.watch.alerts import Alerter, Health
from builder.watch.delivery import BuiltSite, Delivery
from builder.watch.feed import Fetcher
from builder.watch.store import Store
from builder.watch.subscription import subscription

_LONGEST_PAUSE = 120  # seconds between attempts to send
_FIRST_POLL_SECONDS = 10
# How long a telegram waits for the others of its poll, to share one build and one deploy with them.
_GATHERING_SECONDS = 0.5


def heartbeat_cautions(beat: Heartbeat, settings: Settings, interval: float) -> Iterator[Text]:
    if beat.seconds < interval:
        yield Text(
            "heartbeat.minutes is shorter than --interval, so pages may wrongly say that automatic updates have stopped.\nRaise heartbeat.minutes, or lower --interval.",
            "heartbeat の minutes が --interval より短いため、ページに「自動更新が止まっています」と出ることがあります。\nminutes を長くするか、--interval を短くしてください。",
        )
    if not beat.command and settings.publish_command:
        count = round(86_400 / max(beat.seconds, interval))
        yield Text(
            f"The heartbeat has no command, so publish_command will run {count} times a day. A host that limits or bills deploys could then refuse a warning.\nSet heartbeat.command to send only heartbeat.json.",
            f"heartbeat に command がないため、publish_command を1日{count}回実行します。回数制限や課金のあるサーバーでは、肝心の発表を送れなくなるおそれがあります。\nheartbeat.json だけを送るコマンドを、heartbeat の command に書いてください。",
        )


class Watcher:
    def __init__(
        self,
        options: Options,
        clock: Clock,
        interval: float,
        network: Network,
        shell: Shell,
        tell: Callable[[str], None],
        report: Callable[[Outcome], None],
        progress: Progress = no_progress,
    ) -> None:
        self._clock, self._interval, self._network = clock, interval, network
        self._tell, self._report, self._folder = tell, report, options.content
        self._builder = Builder(options, progress, clock)
        self._site = SiteFolder(options.out, options.content, clock)
        self._content = content = self._builder.read(clock.now())  # from now on, as last built
        self._subscription = subscription(content)  # a fault in the set-up ends it here
        self._settings = content.site.settings  # the last that had no errors
        self._configured = content.has_settings
        self._health = Health(self._clock)
        self._sender = Sender(options, clock, lambda text: tell(str(text)), shell, network)
        self._delivery = Delivery(self._sender, self._clock, interval, self._rebuild_with)
        self._notifier = Notifier(options, clock, lambda text: tell(str(text)))
        command = AlertCommand(shell, options.content, options.out)
        self._alerter = Alerter(self._health, command, self._clock, tell)
        self._note = Note(options.content, options.out, "watched")
        self._stopping = self._sender.stopping
        event = self._clock.event
        self.changed, self._sendable, self._alertable = event(), event(), event()
        self._first_polled, self._first_sent, self._sender_ended = event(), event(), event()
        self._all_stored = event()  # clear while a poll that has stored something goes on
        self._complete_until: datetime | None = None
        self._stored: list[str] = []  # by the last poll
        self._ready = BuiltSite()
        self._host_records = NO_HOST_RECORDS  # for the next build
        self._must_build = True  # even if no file has changed since the last build
        self._built: object = None

    def run(self, started: Callable[[Settings], None]) -> None:
        """Builds in this thread, until `stop` or an interrupt."""
        # Until the feed has answered, the site must not say that no warning is in force.
        with contextlib.suppress(OSError):  # the first poll meets the same fault, and reports it
            self._fetcher().note_outage()
        for part in (self._polling, self._sending, self._mailing, self._alerting):
            self._clock.spawn(part)
        try:
            self._first_polled.wait(_FIRST_POLL_SECONDS)
            self._build()
            self._builder.warm_up(self._has_changed)
            self._first_sent.wait(5)
            started(self._settings)
            while not self._stopping.is_set():
                if (
                    self.changed.wait(self._clock.longest_wait(self._interval))
                    and self._has_changed()
                ):
                    self._all_stored.wait(_GATHERING_SECONDS)
                    self._build()
        finally:
            self.stop()
            self._sender_ended.wait(5)  # a send under way ends its command
            self._builder.close()

    def stop(self) -> None:
        self._notifier.stop()
        for event in (self._stopping, self.changed, self._sendable, self._alertable):
            event.set()

    @contextlib.contextmanager
    def _attempt(self, part: str) -> Iterator[None]:
        """Catches any failure, so that the thread goes on. A repeated failure is printed once."""
        self._health.working(part)
        try:
            yield
        except Exception as failure:
            known = isinstance(failure, ContentError | HayamiError | OSError)
            cause = str(failure) if known else traceback.format_exc()
            if self._health.failed(part, cause):
                self._tell(cause)
        else:
            self._health.succeeded(part)

    def _fetcher(self) -> Fetcher:
        store = Store(self._folder, self._ask_for_build)
        return Fetcher(store, self._subscription, self._network, self._clock)

    def _ask_for_build(self) -> None:
        self._must_build = True
        self._all_stored.clear()
        self.changed.set()

    def _polling(self) -> None:
        while not self._stopping.is_set():
            started = self._clock.monotonic()
            with self._attempt("feed"):
                result = self._fetcher().poll()
                for name in result.stored:
                    self._tell(name)
                self._stored, self._complete_until = (
                    result.stored,
                    result.complete_until or self._complete_until,
                )
                if not result.complete_until:
                    causes = result.failures or [_CATCHING_UP]
                    raise HayamiError(
                        "\n".join(c.en for c in causes), "\n".join(c.ja for c in causes)
                    )
            for event in (self._first_polled, self.changed, self._all_stored, self._alertable):
                event.set()
            self._notifier.wake()  # the build may be waiting for a hung send
            self._stopping.wait(max(started + self._interval - self._clock.monotonic(), 1))

    def _has_changed(self) -> bool:
        """Whether a build is needed. If not, the built site is marked complete up to the last poll."""
        if not self.changed.is_set() or self._stopping.is_set():
            return self._stopping.is_set()
        self.changed.clear()
        complete_until = self._complete_until
        if self._site_is_current():
            self._hand_over(self._ready, False, complete_until)
            return False
        self.changed.set()
        return True

    def _site_is_current(self) -> bool:
        if self._must_build or self._host_records.areas:
            return False
        built_elsewhere = self._site.revisions() != [self._ready.revision]
        if built_elsewhere or not self._site.whole:
            return False
        return self._content.holds(self._clock.now()) and not self._builder.files_changed()

    def _build(self) -> None:
        if self._stopping.is_set():
            return
        self.changed.clear()
        complete_until, was_whole = self._complete_until, self._site.whole
        self._must_build = True  # until this build has succeeded
        host_records, self._host_records = self._host_records, NO_HOST_RECORDS
        writes: list[int] = []

        def ask_host(settings: Settings) -> HostRecords:
            self._settings = settings  # even if this build then fails
            return host_records

        def html_ready(html: Outcome) -> None:
            self._content = content = html.content
            files = {name: file.digest for name, file in content.files.items() if not file.draft}
            areas = content.present.areas
            current = revision(areas, content.present.unreadable)
            notices = frozenset(e.path for area in areas for e in area.recent if not e.has_level)
            built = files, current, html.held
            # A needless deploy can cost money.
            new = built != self._built or not was_whole
            self._hand_over(
                self._ready._replace(revision=current, notices=notices), new, complete_until
            )
            self._built, self._must_build = built, False
            writes.append(html.writes)
            self._take_note_of(content)

        with self._attempt("build"), self._notifier.during_build():
            now = self._clock.now()
            outcome = self._builder.build(
                now, self._has_changed, html_ready, self._configured, ask_host
            )
            self._hand_over(self._ready, writes != [outcome.writes], self._ready.complete_until)
            if outcome.held or (outcome.unfinished and not outcome.prints.failure):
                self._must_build = True
            self._report(outcome)

    def _take_note_of(self, content: Content) -> None:
        self._configured |= content.has_settings
        with contextlib.suppress(UsageError):  # an emptied folder must not end the subscription
            self._subscription = subscription(content)
        self._health.succeeded("build")
        self._health.built(content.present)
        self._alertable.set()

    def _hand_over(self, built: BuiltSite, new: bool, complete_until: datetime | None) -> None:
        # If a fetched telegram vanished before a build read it, the site is not complete.
        if not all(name in self._content.files for name in self._stored):
            complete_until = self._ready.complete_until
        self._ready = built._replace(version=built.version + new, complete_until=complete_until)
        self._sendable.set()

    def _sending(self) -> None:
        pause, retry_at, tried = 0.0, 0.0, 0
        while not self._stopping.is_set():
            self._sendable.wait(max(retry_at - self._clock.monotonic(), 0) if pause else None)
            self._sendable.clear()
            ready = self._ready
            # Retries wait ever longer, but a new version is sent at once.
            if self._stopping.is_set() or (
                ready.version == tried and self._clock.monotonic() < retry_at
            ):
                continue
            pause, tried = min(pause * 2 or 2, _LONGEST_PAUSE), ready.version
            with self._attempt("send"):
                self._deliver(ready)
                pause = 0
            retry_at = self._clock.monotonic() + pause
            self._first_sent.set()
        self._sender_ended.set()

    def _deliver(self, built: BuiltSite) -> None:
        mismatch = self._delivery.step(
            built, self._settings, lambda: self._ready.version != built.version
        )
        if not mismatch:
            self._health.succeeded("host")
        elif self._health.failed("host", str(mismatch)):
            self._tell(str(mismatch))

    def _rebuild_with(self, records: HostRecords) -> None:
        self._host_records = records
        self.changed.set()

    def _mailing(self) -> None:
        self._notifier.keep_notifying(lambda: self._attempt("mail"))

    def _alerting(self) -> None:
        while not self._stopping.is_set():
            self._alertable.wait(max(self._interval, 60))
            self._alertable.clear()
            troubles = {part: t.cause for part, t in dict(self._health.troubles).items() if t.cause}
            self._note.write(
                {
                    "at": self._clock.now().isoformat(),
                    "interval": self._interval,
                    "troubles": troubles,
                }
            )
            with self._attempt("alert"):
                self._alerter.step(self._settings)


_CATCHING_UP = Text(
    "Some telegrams have not been fetched yet. Hayami is waiting for JMA's long-term feed to update, or to retry a download.",
    "まだ取得できていない電文があります（長期フィードの更新待ちか、再取得待ちです）。",
)

"""Polls the feed, asks the Publisher to publish what that brings, and calls staff when something fails."""

import contextlib
from collections.abc import Callable, Iterator
from datetime import datetime

from builder.model.site import Heartbeat, Settings
from builder.pipeline.build import Options, Outcome
from builder.problems import HayamiError, UsageError
from builder.problems.language import Text, joined
from builder.publishing.building import Heard
from builder.publishing.publisher import Listener, Publisher
from builder.publishing.status import Step, StepStatus, cause_of
from builder.system.clock import Clock
from builder.system.files import Note
from builder.system.network import Network
from builder.system.shell import Shell
from builder.system.workers import Progress, no_progress
from builder.watch.alert_command import AlertCommand
from builder.watch.alerts import Alerter, notices
from builder.watch.feed import Fetcher
from builder.watch.store import Store
from builder.watch.subscription import subscription

_FIRST_POLL_SECONDS = 10
_FIRST_SEND_SECONDS = 5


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
        tell: Callable[[Text], None],
        report: Callable[[Outcome], None],
        progress: Progress = no_progress,
    ) -> None:
        self._clock, self._interval, self._network = clock, interval, network
        self._tell, self._report, self._folder = tell, report, options.content
        listener = Listener(tell, progress, built=self._note_build, failed=tell)
        self.publisher = Publisher(options, clock, listener, shell, network)
        # A fault in the set-up ends the watcher here.
        self._subscription = subscription(self.publisher.read())
        self._alerter = Alerter(AlertCommand(shell, options.content, options.out), clock, tell)
        self._note = Note(options.content, options.out, "watched")
        self._stopping, self._first_polled = clock.event(), clock.event()
        self._alertable = clock.event()
        self._feed = StepStatus()
        self._complete_until: datetime | None = None

    def run(self, started: Callable[[Settings], None]) -> None:
        """Builds in this thread, until an interrupt."""
        # Until the feed has answered, the site must not say that no warning is in force.
        with contextlib.suppress(OSError):  # the first poll meets the same fault, and reports it
            self._fetcher().note_outage()
        self._clock.spawn(self._keep_polling)
        self._clock.spawn(self._keep_alerting)
        try:
            self._first_polled.wait(_FIRST_POLL_SECONDS)
            with self.publisher as publisher:
                publisher.build()
                publisher.warm_up()
                publisher.wait(_FIRST_SEND_SECONDS)
                started(publisher.settings)
                publisher.run()
        finally:
            self._stopping.set()
            self._alertable.set()

    def _note_build(self, outcome: Outcome) -> None:
        self._alertable.set()
        with contextlib.suppress(UsageError):  # an emptied folder must not end the subscription
            self._subscription = subscription(outcome.content)
        if outcome.ended:
            self._report(outcome)

    def _fetcher(self) -> Fetcher:
        store = Store(self._folder, self.publisher.refresh_soon)
        return Fetcher(store, self._subscription, self._network, self._clock)

    def _keep_polling(self) -> None:
        while not self._stopping.is_set():
            started = self._clock.monotonic()
            self._feed = self._feed.begun(started)
            stored, failure = self._poll()
            before, self._feed = self._feed.cause, self._feed.ended(failure, started)
            if (cause := self._feed.cause) and cause != before:
                self._tell(cause)
            self.publisher.refresh(Heard(self._complete_until, stored, self._interval))
            self._first_polled.set()
            self._alertable.set()
            self._stopping.wait(max(started + self._interval - self._clock.monotonic(), 1))

    def _poll(self) -> tuple[list[str], Exception | None]:
        """The files that it stored, and what kept it from fetching everything."""
        try:
            result = self._fetcher().poll()
        except Exception as failure:  # the thread must go on
            return [], failure
        for name in result.stored:
            self._tell(Text(name, name))
        if result.complete_until:
            self._complete_until = result.complete_until
            return result.stored, None
        return result.stored, HayamiError(*joined(result.failures or [_CATCHING_UP]))

    def _keep_alerting(self) -> None:
        while not self._stopping.is_set():
            self._alertable.wait(max(self._interval, 60))
            self._alertable.clear()
            status = self.publisher.status
            steps = {Step.FEED: self._feed} | status.steps
            self._note_for_the_desk(steps)
            try:
                self._alerter.step(self.publisher.settings, steps, notices(status))
            except Exception as failure:  # the thread must go on
                self._tell(cause_of(failure))

    def _note_for_the_desk(self, steps: dict[Step, StepStatus]) -> None:
        troubles = {name: step.cause for name, step in steps.items() if step.cause}
        at = self._clock.now().isoformat()
        self._note.write({"at": at, "interval": self._interval, "troubles": troubles})


_CATCHING_UP = Text(
    "Some telegrams have not been fetched yet. Hayami is waiting for JMA's long-term feed to update, or to retry a download.",
    "まだ取得できていない電文があります（長期フィードの更新待ちか、再取得待ちです）。",
)

"""Decides when to build, send and mail. Each has a thread of its own, so that none can stop another."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, Self

from builder.hosting.failures import HostAheadError, ahead_words
from builder.hosting.hosts import Hosts
from builder.hosting.last_send import LastSendNote
from builder.hosting.send_log import SendLog
from builder.hosting.sender import Sender
from builder.model.site import Settings
from builder.output.site_folder import SiteFolder
from builder.pipeline.build import Builder, Options, Outcome
from builder.pipeline.content import Content
from builder.problems.language import Text, joined
from builder.publishing.building import Building, BuiltSite, Heard, PublishRequest
from builder.publishing.delivery import Delivery
from builder.publishing.mailing import Mailing, OwedError
from builder.publishing.status import Status, StatusKeeper, Step
from builder.system.clock import Clock
from builder.system.logbook import LogAct
from builder.system.shell import Shell
from builder.system.workers import Progress, no_progress

if TYPE_CHECKING:
    from builder.system.network import Network

_FIRST_PAUSE, _LONGEST_PAUSE = 2, 120  # seconds between attempts to send
# How long a telegram waits for the others of its poll, to share one build and one deploy with them.
_GATHERING_SECONDS = 0.5
_SECOND_LOOK_SECONDS = 5
_CHECK_SECONDS = 30
_ENDING_SECONDS = 10  # for a send or a mail under way


def _ignore(_news: object) -> None:
    return None


class Listener(NamedTuple):
    """A command or the watcher shows these to staff. It decides nothing."""

    tell: Callable[[Text], None] = _ignore
    progress: Progress = no_progress
    built: Callable[[Outcome], None] = _ignore  # at each stage of a build
    failed: Callable[[Text], None] = _ignore  # once for each new cause


class Publisher:
    """Any thread may ask it for something. One thread enters it with `with`, and does the builds."""

    def __init__(
        self,
        options: Options,
        clock: Clock,
        listener: Listener,
        shell: Shell,
        network: "Network | None" = None,
        fixed_now: datetime | None = None,
    ) -> None:
        self._clock, self._listener, self._fixed_now = clock, listener, fixed_now
        self._keeper = StatusKeeper(clock, listener.failed)
        self._builder = Builder(options, self._note_progress, clock)
        self._stopping = clock.event()
        self._hosts = Hosts(options.content, options.out, clock, network)
        self._building = Building(self._builder, options, self._hosts, clock, listener.tell)
        sender = Sender(options, clock, self._tell, shell, self._hosts, self._stopping)
        site = SiteFolder(options.out, options.content, clock)
        self._delivery = Delivery(sender, self._hosts, site, clock, self._send_again)
        self._last_send = LastSendNote(options.content, options.out)
        self._log = SendLog(options.content, clock)
        self._mailing = Mailing(
            options, clock, self._hosts, self._now, listener.tell, self._is_building
        )
        self._may_refuse = not options.keep_going
        self._asked, self._sendable, self._mailable = clock.event(), clock.event(), clock.event()
        self._sending_ended, self._mailing_ended = clock.event(), clock.event()
        self._check_ended = clock.event()
        self._check_ended.set()
        self._requests: list[PublishRequest] = []
        self._heard: Heard | None = None
        self._may_have_changed = self._must_mail = False
        self._gathering_until = self._next_check = 0.0
        self._ready: BuiltSite | None = None  # for the sending thread

    @property
    def status(self) -> Status:
        return self._keeper.status._replace(last_send=self._last_send.read())

    @property
    def settings(self) -> Settings:
        """The last that had no errors."""
        return self._building.settings

    def read(self) -> Content:
        """The content before the first build."""
        content = self._builder.read(self._now())
        self._building.settings = content.site.settings
        return content

    def publish(self, request: PublishRequest) -> None:
        """Builds, sends and mails, whether or not anything has changed."""
        with self._keeper.lock:
            self._requests.append(request)
            self._keeper.set_busy(Step.BUILD, busy=True)
        self._asked.set()

    def refresh(self, heard: Heard | None = None) -> None:
        """Publishes whatever has changed. With `heard`, a poll of the feed has just ended."""
        if heard:
            self._heard, self._gathering_until = heard, 0
        self._may_have_changed = True
        self._asked.set()
        if self._is_building():  # it may be waiting for a hung send, and mail must not
            self._mailable.set()

    def refresh_soon(self) -> None:
        """A poll has stored a telegram, and may store more."""
        if not self._gathering_until:
            self._gathering_until = self._clock.monotonic() + _GATHERING_SECONDS
        self._building.is_outdated = True
        self.refresh()

    def check_host(self, content: Content) -> None:
        """Has the status say soon whether the host is ahead of this content. It does so twice a minute at most."""
        now = self._clock.monotonic()
        if now >= self._next_check and content.settings_sound and content.site.settings.confirm:
            self._next_check = now + _CHECK_SECONDS
            self._check_ended.clear()
            self._clock.spawn(partial(self._check_host, content))

    def mail(self) -> None:
        """Mails whatever is owed, and tries again at once what has failed."""
        with self._keeper.lock:
            self._must_mail = True
            self._keeper.set_busy(Step.MAIL, busy=True)
            self._mailable.set()

    def wait(self, seconds: float = float("inf")) -> None:
        """Until what has been asked for is built, and has been sent or has failed."""
        deadline = self._clock.monotonic() + seconds
        while self._keeper.status.publishing and self._clock.monotonic() < deadline:
            self._clock.sleep(0.02)

    def stop(self) -> None:
        for event in (self._stopping, self._asked, self._sendable, self._mailable):
            event.set()

    def __enter__(self) -> Self:
        self._clock.spawn(self._keep_sending)
        self._clock.spawn(self._keep_mailing)
        return self

    def __exit__(self, *_failure: object) -> None:
        self.stop()
        for ended in (self._sending_ended, self._mailing_ended, self._check_ended):
            ended.wait(_ENDING_SECONDS)
        self._builder.close()
        self._hosts.close()

    def run(self, until_done: bool = False) -> None:
        """Builds whenever that is due: until `stop`, or until all that was asked for has been tried."""
        while not self._stopping.is_set():
            self._asked.clear()
            if (gathering := self._gathering_until - self._clock.monotonic()) > 0:
                self._asked.wait(gathering)
            elif self._build_is_due():
                self.build()
            elif until_done and not self._keeper.status.busy:
                return
            else:
                self._asked.wait(self._clock.longest_wait(60))

    def build(self) -> None:
        """One build, for all that has been asked so far."""
        with self._keeper.lock:
            requests, self._requests = self._requests, []
            self._keeper.set_busy(Step.BUILD, busy=True)
            self._keeper.note(doing=None)
        self._may_have_changed, self._gathering_until = False, 0
        with self._keeper.attempt(Step.BUILD):
            if requests:  # staff seldom publish without news
                self._builder.start_browser()
            if not self._may_refuse:  # a build that is refused mails nothing
                self.mail()
            stages = self._building.stages(requests, self._heard, self._now(), self._build_is_due)
            for built in stages:
                self._keeper.note(outcome=built.outcome)
                self._keeper.end(
                    Step.BUILD
                )  # charts and PDFs may take long, and that is no trouble
                self._hand_over(built)
                self.mail()
                self._listener.built(built.outcome)
        if requests and requests[-1].requester.who and (cause := self._keeper.status.build.cause):
            self._log.add(LogAct.FAILED, requests[-1].requester, cause.ja)
        with self._keeper.lock:
            self._keeper.set_busy(
                Step.BUILD, bool(self._requests) or self._building.must_send_again
            )

    def warm_up(self) -> None:
        """Starts the browser, so that the next bulletin does not wait for it."""
        self._builder.warm_up(self._build_is_due)

    def _build_is_due(self) -> bool:
        """If it is not, the built site is passed on as complete up to the last poll."""
        if self._requests or self._stopping.is_set():
            return True
        if not self._may_have_changed:
            return False
        self._may_have_changed, heard = False, self._heard
        if self._building.is_current(self._now()):
            self._hand_over(self._building.complete_with(heard))
            return False
        self._may_have_changed = True
        return True

    def _hand_over(self, built: BuiltSite) -> None:
        with self._keeper.lock:
            if built.version != (self._ready.version if self._ready else 0):
                self._keeper.set_busy(Step.SEND, busy=True)
            self._ready = built
        self._sendable.set()

    def _keep_sending(self) -> None:
        """Retries wait ever longer, but a new version is sent at once."""
        pause, retry_at, tried = 0.0, 0.0, 0
        while not self._stopping.is_set():
            if pause:
                self._sendable.wait(max(retry_at - self._clock.monotonic(), 0))
            else:
                self._sendable.wait(
                    _SECOND_LOOK_SECONDS if self._delivery.must_look_again else None
                )
            self._sendable.clear()
            built = self._ready
            if self._stopping.is_set() or not built:
                continue
            if built.version != tried or self._clock.monotonic() >= retry_at:
                tried = built.version
                longer_pause = min(max(2 * pause, _FIRST_PAUSE), _LONGEST_PAUSE)
                pause = 0 if self._deliver(built) else longer_pause
                retry_at = self._clock.monotonic() + pause
        self._sending_ended.set()

    def _deliver(self, built: BuiltSite) -> bool:
        """False if it failed."""
        with self._keeper.attempt(Step.SEND):
            self._delivery.step(built, partial(self._is_superseded, built))
        mismatch, send = self._delivery.mismatch, self._keeper.status.send
        self._keeper.end(Step.HOST, mismatch)
        if send.busy and built.shipment.requester.who:
            self._keeper.note(sighting=self._delivery.sighting(built) if send.failure else None)
        with self._keeper.lock:
            self._keeper.note(doing=None)  # or its last words would pass for the next send's
            self._keeper.set_busy(Step.SEND, busy=self._is_superseded(built))
        self._asked.set()
        return not send.failure

    def _is_superseded(self, built: BuiltSite) -> bool:
        return bool(self._ready and self._ready.version != built.version)

    def _send_again(self, built: BuiltSite) -> None:
        with self._keeper.lock:
            self._building.must_send_again = True
            self._requests[:0] = built.requests
            self._keeper.set_busy(Step.BUILD, busy=True)
        self.refresh()

    def _check_host(self, content: Content) -> None:
        try:
            comparison = self._hosts.compare(content, None)
        finally:
            self._check_ended.set()
        with self._keeper.lock:
            status = self._keeper.status
            if status.publishing:  # that build makes its own comparison, which is newer
                return
            if comparison.is_behind:
                self._keeper.end(Step.HOST, HostAheadError(*ahead_words(comparison.unseen_words())))
            elif comparison.checked and status.host_is_ahead:
                self._keeper.end(Step.HOST)

    def _keep_mailing(self) -> None:
        pause: float | None = None
        while not self._stopping.is_set():
            self._mailable.wait(pause)
            with self._keeper.lock:
                self._mailable.clear()
                is_woken, self._must_mail = self._must_mail, False
            if self._stopping.is_set():
                break
            pause, is_settled = _LONGEST_PAUSE, True
            with self._keeper.attempt(Step.MAIL):
                state = self._mailing.step(self.settings, is_woken)
                pause, is_settled = (state.next_step, state.settled) if state else (None, True)
                self._keeper.note(untold=state.untold if state else ())
                if state and state.unsent:
                    raise OwedError(*joined(state.unsent))
            with self._keeper.lock:
                self._keeper.set_busy(Step.MAIL, busy=not is_settled or self._must_mail)
            self._asked.set()
        self._mailing.close()
        self._mailing_ended.set()

    def _is_building(self) -> bool:
        return self._keeper.status.build.busy

    def _now(self) -> datetime:
        return self._fixed_now or self._clock.now()

    def _tell(self, text: Text) -> None:
        self._keeper.note(doing=text)
        self._listener.tell(text)

    def _note_progress(self, label: Text, done: int, total: int) -> None:
        if not total:
            self._keeper.note(doing=label)
        self._listener.progress(label, done, total)

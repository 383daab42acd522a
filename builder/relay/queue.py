"""The one mail queue. Before each mail it chooses anew: the gravest that is owed and can go."""

from collections.abc import Callable, Iterator
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from builder.pipeline.build import Options
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.relay import pdfs, progress, wording
from builder.relay.deliveries import Deliveries, MailDelivery
from builder.relay.failures import BusyError, ServerError
from builder.relay.holds import UnseenOnHost, is_half_built
from builder.relay.lock import MailLock
from builder.relay.outbox import LOOK_AGAIN_SECONDS, Outbox, OwedMail
from builder.relay.pauses import Pauses
from builder.relay.relay import Relay
from builder.relay.smtp import Message
from builder.system.clock import Clock

_PATIENCE_SECONDS = 2  # for one mail, before the next starts beside it
_SLOW_SECONDS = 10  # before staff are told whom a mail is waiting for
_BUILD_SECONDS = 20
_CLOSE_SECONDS = 3
_LOCK_SECONDS = 10  # for another process to retry what has failed
_POLL_SECONDS = 1
_BUILD_POLL_SECONDS = 0.25


class MailState(NamedTuple):
    # A message for each mail that is still owed and has failed or is held, and then the causes.
    unsent: tuple[Text, ...] = ()
    # Whoever should have been told of a warning in force, and never will be by this queue.
    untold: tuple[Text, ...] = ()
    # Nothing is under way, and all that is owed has had its three tries, has timed out, or is held.
    settled: bool = True
    # Seconds until `step` has something to do. None: only when woken.
    next_step: float | None = None


class MailQueue:
    """One thread calls it. `building` says whether a PDF may be worth waiting for."""

    def __init__(
        self,
        options: Options,
        clock: Clock,
        now: Callable[[], datetime],
        tell: Callable[[Text], None],
        building: Callable[[], bool],
        unseen_on_host: UnseenOnHost,
    ) -> None:
        self._options, self._clock, self._now = options, clock, now
        self._tell, self._building = tell, building
        self._outbox = Outbox(options, clock, now, unseen_on_host)
        self._deliveries, self._pauses = Deliveries(clock), Pauses()
        self._lock = MailLock(options.content)
        self._locked_out_since: float | None = None
        self._first_seen: dict[str, float] = {}  # by the relay's key
        self._mailed = 0

    def step(self, woken: bool) -> MailState:
        """Sends for a few seconds. `woken` ends the pauses of failed mails, but never a 421's."""
        state = None
        try:
            state = self._step(woken)
            return state
        finally:
            if not state or state.next_step != 0:
                self._deliveries.hang_up()
                if not self._deliveries.under_way:
                    self._lock.release()

    def close(self) -> None:
        """Gives a mail under way a few seconds to end, and releases the lock."""
        try:
            self._deliveries.wait(_CLOSE_SECONDS)
            self._collect()
            self._deliveries.hang_up()
        finally:
            self._lock.release()

    def _step(self, woken: bool) -> MailState:
        self._collect()
        has_lock = self._lock.take()  # first, so that the log is read as its last holder left it
        if woken:
            self._pauses.wake(self._clock.monotonic())
        if woken or self._outbox.is_stale():
            self._read()
        if not has_lock:
            return self._state_while_locked_out()
        self._locked_out_since = None
        self._outbox.note_what_is_due()
        has_more = self._send_for_a_while()
        self._announce_the_slow()
        return self._state(has_more)

    def _read(self) -> None:
        self._outbox.read()
        now, owed = self._clock.monotonic(), self._outbox.owed
        keys = {mail.relay.key for mail in owed.values()}
        self._first_seen = {key: self._first_seen.get(key, now) for key in keys}
        self._pauses.keep_only(owed, now)
        self._note_progress()

    def _note_progress(self) -> None:
        if self._outbox.mailed != self._mailed:
            self._mailed = self._outbox.mailed
            self._pauses.progressed(self._clock.monotonic())

    def _send_for_a_while(self) -> bool:
        """True if it stopped with more to do at once."""
        deadline = None
        while mail := self._choose():
            now = self._clock.monotonic()
            deadline = deadline or now + _PATIENCE_SECONDS
            if now >= deadline or self._outbox.is_stale():
                return True
            settings = self._outbox.content.site.settings
            delivery = self._deliveries.start(mail, self._message(mail), settings)
            delivery.ended.wait(_PATIENCE_SECONDS)
            self._collect()
        return self._outbox.is_stale()

    def _choose(self) -> OwedMail | None:
        """A mail that waits for its build keeps the lesser ones behind it."""
        now, last_resort = self._clock.monotonic(), None
        for mail in self._in_turn():
            ready_at = self._pauses.ready_at(mail.key)
            if ready_at is None or ready_at > now or mail.address in self._deliveries.under_way:
                continue
            if self._waits_for_build(mail):
                return None
            if self._outbox.hold(mail.relay):
                continue
            if not self._pauses.goes_last(mail.key):
                return mail
            last_resort = last_resort or mail
        return last_resort

    def _in_turn(self) -> Iterator[OwedMail]:
        """The gravest record first. Of one record's mails, those that have failed least."""
        for _, mails in groupby(self._outbox.owed.values(), lambda mail: mail.relay.key):
            yield from sorted(mails, key=lambda mail: self._pauses.tries(mail.key))

    def _waits_for_build(self, mail: OwedMail) -> bool:
        relay = mail.relay
        if not self._build_may_help(relay):
            return False
        if is_half_built(relay, self._outbox.content):
            return True
        is_first_try = not self._outbox.refusal(mail)
        return is_first_try and self._options.pdfs and not pdfs.printed(relay, self._options)

    def _build_may_help(self, relay: Relay) -> bool:
        waited = self._clock.monotonic() - self._first_seen[relay.key]
        return waited < _BUILD_SECONDS and self._building()

    def _message(self, mail: OwedMail) -> Message:
        relay, body, content = mail.relay, mail.contact.body, self._outbox.content
        settings, towns = content.site.settings, content.present.towns
        text = wording.text(relay.issue, settings, towns, body.name, relay.newer, relay.is_back)
        pdf = pdfs.printed(relay, self._options)
        return Message(body.email, mail.subject, text, self._now(), mail.identity, pdf)

    def _collect(self) -> None:
        while delivery := self._deliveries.next_ended():
            mail = delivery.mail
            if delivery.refusal:
                self._note_failure(delivery, delivery.refusal)
                continue
            self._outbox.note_mailed(mail)
            self._pauses.succeeded(mail.key)
            self._note_progress()
            self._tell(progress.mailed(mail))

    def _note_failure(self, delivery: MailDelivery, failure: HayamiError) -> None:
        mail, now = delivery.mail, self._clock.monotonic()
        self._pauses.failed(mail.key, failure, delivery.started, now)
        if not isinstance(failure, ServerError):
            self._pauses.server_answered(now)
        if not self._pauses.is_spent(mail.key):
            self._tell(progress.PAUSING if isinstance(failure, BusyError) else progress.again(mail))

    def _announce_the_slow(self) -> None:
        now = self._clock.monotonic()
        for delivery in self._deliveries.under_way.values():
            if now - delivery.started >= _SLOW_SECONDS and not delivery.announced:
                delivery.announced = True
                self._tell(progress.waiting(delivery.mail))

    def _state(self, has_more: bool) -> MailState:
        outbox, pauses = self._outbox, self._pauses
        causes = [(mail, cause) for mail in outbox.owed.values() if (cause := self._cause(mail))]
        outbox.note_refusals(causes)
        unheld = [mail for mail in outbox.owed.values() if not self._is_held(mail)]
        is_active = has_more or bool(self._deliveries.under_way)
        settled = not is_active and all(pauses.is_spent(mail.key) for mail in unheld)
        if settled:
            pauses.note_settled()
        unsent = progress.unsent(causes) + outbox.list_errors
        return MailState(unsent, outbox.untold, settled, 0 if has_more else self._wait(unheld))

    def _is_held(self, mail: OwedMail) -> bool:
        """A build that is running may yet accept the record."""
        return bool(self._outbox.known_hold(mail.relay)) and not self._build_may_help(mail.relay)

    def _cause(self, mail: OwedMail) -> Text | None:
        if self._is_held(mail):
            return self._outbox.known_hold(mail.relay)
        if failure := self._pauses.failure(mail.key):
            return failure.text
        return _logged(self._outbox.refusal(mail))

    def _wait(self, unheld: list[OwedMail]) -> float | None:
        now, under_way = self._clock.monotonic(), self._deliveries.under_way
        waits: list[float] = [_POLL_SECONDS] if under_way else []
        if self._outbox.owed or self._outbox.untold or self._outbox.list_errors:
            waits.append(LOOK_AGAIN_SECONDS)
        for mail in unheld:
            ready_at = self._pauses.ready_at(mail.key)
            if ready_at is not None and mail.address not in under_way:
                waits.append(ready_at - now if ready_at > now else _BUILD_POLL_SECONDS)
        return min(waits, default=None)

    def _state_while_locked_out(self) -> MailState:
        """Another process is mailing, and the log says how far it has got."""
        outbox, now = self._outbox, self._clock.monotonic()
        if not (outbox.owed or outbox.notes):
            self._locked_out_since = None
            return MailState(
                outbox.list_errors, outbox.untold, settled=True, next_step=self._wait([])
            )
        if self._locked_out_since is None:
            self._locked_out_since = now
        causes = [(m, cause) for m in outbox.owed.values() if (cause := _logged(outbox.refusal(m)))]
        has_waited = now - self._locked_out_since >= _LOCK_SECONDS
        settled = has_waited and len(causes) == len(outbox.owed)
        unsent = progress.unsent(causes) + outbox.list_errors
        return MailState(unsent, outbox.untold, settled, _POLL_SECONDS)


def _logged(refusal: str) -> Text | None:
    """The log keeps a cause in Japanese alone."""
    return Text(refusal, refusal) if refusal else None

"""When a mail that has failed is tried again, and when a command may give it up."""

from collections.abc import Collection
from typing import NamedTuple

from builder.problems import HayamiError
from builder.relay.failures import BusyAtAddressError, BusyError, NoAnswerError, ServerError
from builder.relay.outbox import MailKey

_TRIES = 3
_AFTER_FAILURE = (1, 3, 8, 16, 32, 60)
# Exchange counts messages by the minute, so the second pause ends after that minute has.
_AFTER_BUSY = (15, 50, 60)
_AFTER_NO_ANSWER = (60,)


class Pause(NamedTuple):
    failure: HayamiError
    tries: int  # in a row, without success
    since: float
    until: float

    @property
    def is_spent(self) -> bool:
        if isinstance(self.failure, BusyAtAddressError):
            return self.tries > _TRIES  # one more, for the next address
        return self.tries >= _TRIES or isinstance(self.failure, NoAnswerError)


def _next_pause(last: Pause | None, failure: HayamiError, now: float) -> Pause:
    tries = last.tries + 1 if last else 1
    lengths: tuple[int, ...] = _AFTER_FAILURE
    if isinstance(failure, BusyError):
        lengths = _AFTER_BUSY
    elif isinstance(failure, NoAnswerError):
        lengths = _AFTER_NO_ANSWER
    return Pause(failure, tries, now, now + lengths[min(tries, len(lengths)) - 1])


class Pauses:
    """Of the whole server, and of single mails. Times are the clock's monotonic ones."""

    def __init__(self) -> None:
        self.server: Pause | None = None
        self._mails: dict[MailKey, Pause] = {}
        self._timed_out: set[MailKey] = set()  # not tried again before a command could have ended
        self._busy_replies: dict[MailKey, int] = {}

    def failed(self, key: MailKey, failure: HayamiError, started: float, now: float) -> None:
        if isinstance(failure, BusyAtAddressError):
            self._busy_replies[key] = self._busy_replies.get(key, 0) + 1
        if not isinstance(failure, ServerError):
            self._mails[key] = _next_pause(self._mails.get(key), failure, now)
        elif not self.server or started >= self.server.since:  # side by side, they are one try
            self.server = _next_pause(self.server, failure, now)
        if isinstance(failure, NoAnswerError):
            self._timed_out.add(key)

    def succeeded(self, key: MailKey) -> None:
        """Should it be sent again, its earlier failures do not count against it."""
        self._mails.pop(key, None)
        self._busy_replies.pop(key, None)

    def progressed(self, now: float) -> None:
        """A mail has gone, so the server's tries are counted anew. A pause that it asked for runs on."""
        is_running = self.server is not None and now < self.server.until
        self.server = self.server._replace(tries=0) if self.server and is_running else None

    def server_answered(self, now: float) -> None:
        """It refused one mail, so whatever had stopped them all is over."""
        if self.server and now >= self.server.until:
            self.server = None

    def wake(self, now: float) -> None:
        self._mails = {key: pause._replace(until=now) for key, pause in self._mails.items()}
        if self.server and not isinstance(self.server.failure, BusyError):
            self.server = self.server._replace(until=now)

    def note_settled(self) -> None:
        self._timed_out.clear()

    def keep_only(self, keys: Collection[MailKey], now: float) -> None:
        self._mails = {key: pause for key, pause in self._mails.items() if key in keys}
        self._busy_replies = {key: n for key, n in self._busy_replies.items() if key in keys}
        if self.server and not (keys and self.server.tries):
            self.progressed(now)

    def ready_at(self, key: MailKey) -> float | None:
        """None while it must wait for the other mails to settle."""
        if key in self._timed_out:
            return None
        return max((pause.until for pause in self._of(key)), default=0)

    def tries(self, key: MailKey) -> int:
        """How often this mail alone has failed. A failure of the whole server costs it no place."""
        pause = self._mails.get(key)
        return pause.tries if pause else 0

    def goes_last(self, key: MailKey) -> bool:
        """An address that always draws a 421 must not hold up the others."""
        return self._busy_replies.get(key, 0) >= _TRIES

    def is_spent(self, key: MailKey) -> bool:
        return any(pause.is_spent for pause in self._of(key))

    def failure(self, key: MailKey) -> HayamiError | None:
        latest = max(self._of(key), key=lambda pause: pause.since, default=None)
        return latest.failure if latest else None

    def _of(self, key: MailKey) -> list[Pause]:
        return [pause for pause in (self._mails.get(key), self.server) if pause]

"""Decides when to mail the recipients: alongside each build, and again while any mail is unsent."""

import contextlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING

from builder.pipeline.build import Options
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.sources.folder import recipient_files
from builder.system.clock import Clock

if TYPE_CHECKING:
    from builder.relay.queue import MailQueue, MailState


class OwedError(HayamiError):
    status = 3


class Notifier:
    def __init__(
        self,
        options: Options,
        clock: Clock,
        tell: Callable[[Text], None],
        fixed_now: datetime | None = None,
    ) -> None:
        self._options, self._clock, self._tell, self._fixed_now = options, clock, tell, fixed_now
        self._builds: set[object] = set()
        self._wakened, self._stopped = clock.event(), clock.event()

    @cached_property
    def _queue(self) -> "MailQueue":
        from builder.relay.queue import MailQueue  # slow to import, and many sites have no list

        return MailQueue(
            self._options,
            self._clock,
            self._now,
            self._tell,
            lambda: bool(self._builds),
            lambda _: {},
        )

    def _now(self) -> datetime:
        return self._fixed_now or self._clock.now()

    @contextlib.contextmanager
    def during_build(self) -> Iterator[Callable[[], None]]:
        """Mail waits briefly for its PDF, until this block ends or the yielded function is called."""
        self._builds.add(build := object())
        self.wake()
        try:
            yield lambda: self._builds.discard(build)
        finally:
            self._builds.discard(build)

    def wake(self) -> None:
        self._wakened.set()

    def stop(self) -> None:
        self._stopped.set()
        self._builds.clear()
        self.wake()

    def notify_with_retries(self) -> None:
        if not recipient_files(self._options.content):
            return
        with contextlib.closing(self._queue):
            state = self._queue.step(True)
            while not (state.settled or self._stopped.wait(state.next_step)):
                state = self._queue.step(False)
        _raise_if_unsent(state)

    @contextlib.contextmanager
    def beside_a_build(self) -> Iterator[Callable[[], None]]:
        """Mails during a command's build, and waits for both. The build's error takes priority."""
        with ThreadPoolExecutor(1) as pool, self.during_build() as printed:
            mailing = pool.submit(self.notify_with_retries)
            try:
                yield printed
            except KeyboardInterrupt:
                self.stop()
                raise
            except Exception:
                printed()
                if isinstance(owed := mailing.exception(), OwedError):
                    self._tell(owed.text)
                raise
        mailing.result()

    def keep_notifying(self, attempt: Callable[[], AbstractContextManager[None]]) -> None:
        """Mails at each `wake` until `stop`, with retries. `attempt` must catch any error."""
        pause: float | None = None
        while True:
            woken = self._wakened.wait(pause)
            self._wakened.clear()
            if self._stopped.is_set():
                return self._queue.close()
            pause = 60
            with attempt():
                if recipient_files(self._options.content):
                    state = self._queue.step(woken)
                    pause = state.next_step
                    _raise_if_unsent(state)


def _raise_if_unsent(state: "MailState") -> None:
    if unsent := state.unsent:
        raise OwedError("\n".join(t.en for t in unsent), "\n".join(t.ja for t in unsent))

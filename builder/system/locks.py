"""A lock between processes, whose holder can tell that another is waiting for it."""

import contextlib
from collections.abc import Callable, Iterator
from pathlib import Path

from builder.system.clock import Clock, always, never


class Turns:
    def __init__(self, lock: Path, queue: Path, clock: Clock) -> None:
        self.paths, self._clock = (lock, queue), clock

    @contextlib.contextmanager
    def turn(self, on_wait: Callable[[], None] = lambda: None) -> Iterator[None]:
        """Takes the lock. While it waits it holds the queue, which the holder sees by `awaited`."""
        lock, queue = self.paths
        with contextlib.ExitStack() as held:
            with self._held(queue, give_up=never):
                if not held.enter_context(self._held(lock, give_up=always)):
                    on_wait()
                    held.enter_context(self._held(lock, give_up=never))
            yield

    def turn_if_free(self, give_up: Callable[[], bool]) -> contextlib.AbstractContextManager[bool]:
        """Waits outside the queue, behind anyone in it. Yields whether it got the lock."""
        return self._held(self.paths[0], give_up, self.awaited)

    def awaited(self) -> bool:
        with self._held(self.paths[1], give_up=always) as free:
            return not free

    @contextlib.contextmanager
    def _held(
        self, path: Path, give_up: Callable[[], bool], defer: Callable[[], bool] = never
    ) -> Iterator[bool]:
        from filelock import FileLock, Timeout

        lock, pause = FileLock(path), 0.01
        while not lock.is_locked:
            with contextlib.suppress(Timeout):
                if not defer():
                    lock.acquire(blocking=False)
                    break
            if give_up():
                break
            self._clock.sleep(pause)
            pause = min(pause * 2, 0.2)
        try:
            yield lock.is_locked
        finally:
            lock.release()

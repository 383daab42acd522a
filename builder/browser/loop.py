"""Keeps one browser across builds, for code that is not asynchronous."""

import asyncio
import contextlib
import threading
from collections.abc import Callable, Coroutine, Iterator
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from builder.problems import HayamiError
from builder.system.clock import never

if TYPE_CHECKING:
    from builder.browser.chromium import Chromium

Work = Callable[[], Coroutine[None, None, None]]
_AT_ONCE = 3  # enough to keep two cores busy
_GRACE_SECONDS = 1  # for what is under way, since a task that is cut short leaves its page open
_PIPE_SECONDS = 5  # at most, for a driver that has been killed


class BrowserLoop:
    def __init__(self) -> None:
        self._runner = asyncio.Runner()
        self._starter: threading.Thread | None = None
        self._needed = threading.Event()

    @cached_property
    def chromium(self) -> "Chromium":
        from builder.browser.chromium import Chromium  # Playwright is slow to import

        return Chromium()

    def start(self) -> None:
        """Starts the browser in another thread. The next task takes it over, ready or not."""

        async def until_needed() -> None:
            self.chromium.prepare()
            while not self._needed.is_set():
                await asyncio.sleep(0.01)

        if not self._starter:
            self._needed.clear()
            self._starter = threading.Thread(target=lambda: self._runner.run(until_needed()))
            self._starter.start()

    def _take_over(self) -> None:
        self._needed.set()
        if self._starter:
            self._starter.join()
        self._starter = None

    def _run(self, work: Work, interrupted: Callable[[], bool]) -> HayamiError | None:
        """Gives its failure. A browser that hangs must not keep a newer bulletin's HTML waiting."""

        async def until_interrupted() -> None:
            task = asyncio.create_task(work())
            while not task.done() and not interrupted():
                await asyncio.wait([task], timeout=0.05)
            await asyncio.wait([task], timeout=_GRACE_SECONDS)
            task.cancel()
            with contextlib.suppress(asyncio.CancelledError):
                await task

        self._take_over()
        try:
            self._runner.run(until_interrupted())
        except HayamiError as failure:
            return failure
        return None

    def run_each(
        self, jobs: Iterator[Coroutine[None, None, None]], interrupted: Callable[[], bool]
    ) -> HayamiError | None:
        """In order and a few at a time, until they run out or one fails."""

        async def runner(taken: Iterator[Coroutine[None, None, None]]) -> None:
            for job in taken:
                await job

        async def work() -> None:
            # If the browser is already running, the first job runs alone so that it ends soonest.
            if self.chromium.warm:
                await runner(islice(jobs, 1))
            runners = [asyncio.create_task(runner(jobs)) for _ in range(_AT_ONCE)]
            try:
                await asyncio.gather(*runners)
            finally:
                for task in runners:
                    task.cancel()
                await asyncio.gather(*runners, return_exceptions=True)

        return self._run(work, interrupted)

    def warm_up(self, interrupted: Callable[[], bool] = never) -> HayamiError | None:
        return self._run(lambda: self.chromium.warm_up(), interrupted)

    def close(self) -> None:
        self._take_over()
        if "chromium" in vars(self):
            self._runner.get_loop().set_exception_handler(_report_unless_unawaited)
            self._runner.run(self.chromium.close())
            self._runner.run(_other_tasks_ended())
        self._runner.close()


def _report_unless_unawaited(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """A driver that is killed as it starts fails two futures, and Playwright awaits only one."""
    if "future" not in context:
        loop.default_exception_handler(context)


async def _other_tasks_ended() -> None:
    """Playwright reads a driver's pipe to its end. Closing the loop sooner would leave it open."""
    if others := asyncio.all_tasks() - {asyncio.current_task()}:
        await asyncio.wait(others, timeout=_PIPE_SECONDS)

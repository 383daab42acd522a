"""Spreads long work over the machine's cores. Short work stays in this process."""

import contextlib
import gc
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from builder.problems import HayamiError
from builder.problems.language import Text

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[[Text, int, int], None]
_MOST_PROCESSES = 4  # each takes about 100 MB
_MOST_BATCHES_AT_ONCE = 4


def no_progress(_label: Text, _done: int, _total: int) -> None:
    return None


class Workers:
    def __init__(self, progress: Progress = no_progress) -> None:
        self.progress = progress
        self._pool: ProcessPoolExecutor | None = None
        self._count = min(os.cpu_count() or 1, _MOST_PROCESSES)

    def map(
        self, label: Text, task: Callable[[T], R], items: Sequence[T], batch: int
    ) -> Iterator[R]:
        """In order. `batch` items should take about a tenth of a second.

        Other processes start at once, so the caller can do something else before it reads on.
        """
        shared = self._count > 1 and len(items) > batch * (2 if self._pool else 10)
        results = self._shared(task, items, batch) if shared else map(task, items)
        return self._counted(label, results, len(items))

    def _counted(self, label: Text, results: Iterator[R], total: int) -> Iterator[R]:
        for done, result in enumerate(results, 1):
            self.progress(label, done, total)
            yield result

    def _shared(self, task: Callable[[T], R], items: Sequence[T], batch: int) -> Iterator[R]:
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        # Spawned, as on Windows: a fork would copy the locks of the browser's and server's threads.
        context = multiprocessing.get_context("spawn")
        pool = self._pool = self._pool or ProcessPoolExecutor(
            self._count, context, _follow_parent, gc.get_threshold()
        )
        unsent = (pool.submit(_run, task, share) for share in self._shares(items, batch))
        with _reporting_an_ended_process():
            # So few are sent ahead that the results held in memory stay bounded.
            pending = deque(islice(unsent, 2 * self._count))
        return _results(pending, unsent)

    def _shares(self, items: Sequence[T], batch: int) -> Iterator[Sequence[T]]:
        """Large at first, as the task is sent with each; small at last, so that all end together."""
        start = 0
        while start < len(items):
            size = (len(items) - start) // (4 * self._count)
            size = min(max(size, batch), _MOST_BATCHES_AT_ONCE * batch)
            yield items[start : start + size]
            start += size

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None


def _results(pending: "deque[Future[list[R]]]", unsent: "Iterator[Future[list[R]]]") -> Iterator[R]:
    with _reporting_an_ended_process():
        while pending:
            pending.extend(islice(unsent, 1))
            yield from pending.popleft().result()


@contextlib.contextmanager
def _reporting_an_ended_process() -> Iterator[None]:
    from concurrent.futures import BrokenExecutor

    try:
        yield
    except BrokenExecutor:
        raise HayamiError(
            "One of the build's processes was ended.\nFree some memory and build again.",
            "ビルドの処理が途中で終了しました。\nほかのソフトを閉じて、もう一度ビルドしてください。",
        ) from None


def _run(task: Callable[[T], R], items: Sequence[T]) -> list[R]:
    gc.collect(0)  # a layout's context is a cycle, and still holds a view of the last batch
    return [task(item) for item in items]


def _follow_parent(*collector_thresholds: int) -> None:
    """A worker collects garbage as seldom as the build. It ends with it, even one that is killed."""
    import multiprocessing

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    gc.set_threshold(*collector_thresholds)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, daemon=True).start()

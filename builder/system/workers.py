"""Spreads long work over the machine's cores, this process among them. Short work stays here."""

import atexit
import contextlib
import gc
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from builder.problems import HayamiError
from builder.problems.language import Text

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[[Text, int, int], None]
_MOST_WORKERS = 4  # each takes about 100 MB
_MOST_BATCHES_IN_A_SHARE = 4
_SHARES_A_WORKER = 2  # one in hand, and one to go on with
_MOST_BATCHES_AHEAD = 32  # of the result that is awaited, so that the memory stays bounded
_PIPE_BYTES = 2**20  # the most that Linux grants any user by default


def no_progress(_label: Text, _done: int, _total: int) -> None:
    return None


class Workers:
    def __init__(self, progress: Progress = no_progress) -> None:
        self.progress = progress
        self._pool: ProcessPoolExecutor | None = None
        self._count = min((os.cpu_count() or 1) - 1, _MOST_WORKERS)

    def map(
        self, label: Text, task: Callable[[T], R], items: Sequence[T], batch: int
    ) -> Iterator[R]:
        """In order. `batch` items should take about a tenth of a second.

        Other processes start at once, so the caller can do something else before it reads on.
        """
        shared = self._count > 0 and len(items) > batch * (2 if self._pool else 10)
        results = self._shared(task, items, batch) if shared else map(task, items)
        return self._counted(label, results, len(items))

    def _counted(self, label: Text, results: Iterator[R], total: int) -> Iterator[R]:
        for done, result in enumerate(results, 1):
            self.progress(label, done, total)
            yield result

    def _shared(self, task: Callable[[T], R], items: Sequence[T], batch: int) -> Iterator[R]:
        self._pool = self._pool or _new_pool(self._count)
        # The first batch stays here, where it need not wait for a worker to start.
        rest = _Sharing(self._pool, self._count, task, items[batch:], batch)
        return chain(map(task, items[:batch]), rest.results())

    def close(self) -> None:
        if self._pool:
            with _putting_off_interruptions():  # a pool that is left half shut down never ends
                self._pool.shutdown(cancel_futures=True)
                self._pool = None


def _new_pool(workers: int) -> "ProcessPoolExecutor":
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Spawned, as on Windows: a fork would copy the locks of the browser's and server's threads.
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, context, _follow_parent)
    _widen_pipes(pool)
    return pool


def _widen_pipes(pool: Any) -> None:
    """Linux's hold 64 kB, so a worker would spend a tenth of its time waiting at them.

    The pool has no setting for it. If this fails, the build is only slower.
    """
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(AttributeError, OSError):
            for queue in (pool._call_queue, pool._result_queue):
                fcntl.fcntl(queue._reader, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


class _Sharing(Generic[T, R]):
    """Hands items out to the workers, and does the next one here whenever no result is ready."""

    def __init__(
        self,
        pool: "ProcessPoolExecutor",
        workers: int,
        task: Callable[[T], R],
        items: Sequence[T],
        batch: int,
    ) -> None:
        self._pool, self._workers, self._task, self._batch = pool, workers, task, batch
        self._untaken = deque(items)
        self._begun: deque[Future[list[R]] | list[R]] = deque()  # in the order of the items
        self._running: list[Future[list[R]]] = []
        self._ahead = 0  # items that have been taken, and whose results have not been given
        self._keep_workers_busy()

    def results(self) -> Iterator[R]:
        while self._begun or self._untaken:
            self._keep_workers_busy()
            if self._may_take_more and self._first_is_running:
                self._begun.append([self._task(item) for item in self._take(1)])
                continue
            first = self._begun.popleft()
            with _reporting_an_ended_process():
                done = first if isinstance(first, list) else first.result()
            self._ahead -= len(done)
            yield from done

    @property
    def _may_take_more(self) -> bool:
        return bool(self._untaken) and self._ahead < _MOST_BATCHES_AHEAD * self._batch

    @property
    def _first_is_running(self) -> bool:
        return self._begun[0] in self._running

    def _keep_workers_busy(self) -> None:
        self._running = [future for future in self._running if not future.done()]
        while self._may_take_more and len(self._running) < _SHARES_A_WORKER * self._workers:
            with _reporting_an_ended_process():
                future = self._pool.submit(_run, self._task, self._take(self._share_size))
            self._running.append(future)
            self._begun.append(future)

    @property
    def _share_size(self) -> int:
        """Large at first, as the task is sent with each; small at last, so that all end together."""
        size = len(self._untaken) // (4 * (self._workers + 1))
        return min(max(size, self._batch // 4, 1), _MOST_BATCHES_IN_A_SHARE * self._batch)

    def _take(self, most: int) -> list[T]:
        taken = [self._untaken.popleft() for _ in range(min(most, len(self._untaken)))]
        self._ahead += len(taken)
        return taken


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


@contextlib.contextmanager
def _putting_off_interruptions() -> Iterator[None]:
    """Ctrl+C, or the stopping of a service, takes effect after the block."""
    is_main = threading.current_thread() is threading.main_thread()  # no other is interrupted
    received: list[int] = []
    handlers = {
        number: signal.signal(number, lambda number, _: received.append(number))
        for number in ((signal.SIGINT, signal.SIGTERM) if is_main else ())
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    if received:
        signal.raise_signal(received[0])


def _run(task: Callable[[T], R], items: Sequence[T]) -> list[R]:
    return [task(item) for item in items]


def _follow_parent() -> None:
    """A worker ends with the build, even one that is killed."""
    import multiprocessing

    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    # Seldom, but sooner than the build: a layout's context is a cycle, and holds its whole view.
    gc.set_threshold(200_000, 10, 10)
    atexit.register(gc.freeze)  # the build waits for it to end
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, daemon=True).start()

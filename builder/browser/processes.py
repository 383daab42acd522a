"""Finds what Playwright starts. psutil guards against a process id being reused."""

import contextlib
import threading
from collections.abc import Iterable, Iterator

import psutil

_STARTING = threading.Lock()


@contextlib.contextmanager
def new_drivers(found: set[psutil.Process]) -> Iterator[None]:
    """Adds those that the block starts. One thread at a time, or each would claim the other's."""
    with _STARTING:
        others = drivers()
        try:
            yield
        finally:
            found |= drivers() - others


def drivers() -> set[psutil.Process]:
    """Those of this process alone."""
    found = set()
    for child in psutil.Process().children():
        with contextlib.suppress(psutil.Error):
            if "run-driver" in child.cmdline():
                found.add(child)
    return found


def descendants(parents: Iterable[psutil.Process]) -> set[psutil.Process]:
    found: set[psutil.Process] = set()
    for parent in parents:
        with contextlib.suppress(psutil.Error):
            found.update(parent.children(recursive=True))
    return found

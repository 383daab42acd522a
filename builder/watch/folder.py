"""Notices changes in the content folder while builds go on."""

import contextlib
import os
import threading
from collections.abc import Callable
from pathlib import Path

import watchfiles

from builder.sources.folder import stray


class FolderWatch:
    """Calls `changed` at each change. It keeps working if the folder is removed or replaced."""

    def __init__(self, folder: Path, changed: Callable[[], None]) -> None:
        self._folder, self._changed = folder, changed
        self._ready, self._stop = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._keep_watching, daemon=True)
        self._thread.start()
        self._ready.wait(5)

    def _keep_watching(self) -> None:
        while not self._stop.is_set():
            with contextlib.suppress(OSError, RuntimeError):
                self._watch()
            self._stop.wait(0.2)

    def _watch(self) -> None:
        status = self._folder.stat()
        again = self._ready.is_set()  # what changed between two watches went unseen
        for changes in watchfiles.watch(
            self._folder,
            watch_filter=lambda _, path: not stray(Path(path).name),
            step=30,  # milliseconds of quiet that end a save
            stop_event=self._stop,
            rust_timeout=100,
            yield_on_timeout=True,
        ):
            self._ready.set()
            if changes or again:
                self._changed()
            again = False
            # A folder that is made anew may get the inode of the one that was removed.
            itself = any(
                Path(path) == self._folder.absolute() and kind.name == "deleted"
                for kind, path in changes
            )
            if itself or not os.path.samestat(status, self._folder.stat()):
                return

    def close(self) -> None:
        self._stop.set()
        self._thread.join()

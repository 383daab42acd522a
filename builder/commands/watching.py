"""Notices changes in the content folder while builds go on."""

import threading
from pathlib import Path

import watchfiles

from builder.sources.folder import stray


class Watcher:
    def __init__(self, folder: Path) -> None:
        self.changed = threading.Event()
        self._ready, self._stop = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._watch, args=(folder,), daemon=True)
        self._thread.start()
        self._ready.wait(5)

    def _watch(self, folder: Path) -> None:
        for changes in watchfiles.watch(
            folder,
            watch_filter=lambda _, path: not stray(Path(path).name),
            step=30,  # milliseconds of quiet that end a save
            stop_event=self._stop,
            rust_timeout=100,
            yield_on_timeout=True,
        ):
            self._ready.set()
            if changes:
                self.changed.set()

    def wait(self, seconds: float) -> bool:
        """Whether anything changed. Keep `seconds` short: on Windows a wait holds off Ctrl+C."""
        if changed := self.changed.wait(seconds):
            self.changed.clear()
        return changed

    def close(self) -> None:
        self._stop.set()
        self._thread.join()

"""Puts a file in place by rename, which Windows refuses while a program has the old one open."""

import contextlib
import errno
import os
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from builder.system.files import NOT_FOR_OTHERS

PARTIAL = ".hayami-partial"  # a file until it is whole
PAUSES = (0, 0.1, 0.5, 2)  # seconds before each attempt: a virus scanner soon lets go
SHORT_PAUSES = (0, 0.1)


class HeldError(PermissionError):
    """A program such as Acrobat or Excel has the file open. The other files are still written."""


def rename_when_free(
    source: str,
    target: str,
    pauses: Sequence[float] = PAUSES,
    instead: Callable[[str, str], bool] | None = None,
) -> None:
    """`instead` is tried after each refusal, and says whether it did the job."""
    for pause in pauses:
        if pause:
            time.sleep(pause)
        try:
            os.replace(source, target)
        except PermissionError:
            if not (instead and instead(source, target)):
                continue
        return
    os.unlink(source)
    raise HeldError(errno.EACCES, "The file is held open", target)


class Aside:
    """A folder for old files that are still open. Windows may rename what it will not replace."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def take(self, path: str) -> Path | None:
        """Gives where the file now is, or None if it could not be moved."""
        if not os.path.isfile(path) or self._folder.is_symlink():
            return None
        moved = self._folder / f".hayami-{os.urandom(8).hex()}"
        try:
            self._folder.parent.mkdir(NOT_FOR_OTHERS, exist_ok=True)
            self._folder.mkdir(exist_ok=True)
            os.rename(path, moved)
        except OSError:
            return None
        return moved

    def swap(self, source: str, target: str) -> bool:
        """Whether `source` has taken the place of `target`. If not, `target` is as it was."""
        if not (moved := self.take(target)):
            return False
        try:
            os.replace(source, target)
        except OSError:
            os.rename(moved, target)
            return False
        return True

    def clear(self) -> None:
        """A file that is still open stays for the next time."""
        if self._folder.is_symlink():
            return
        with contextlib.suppress(OSError):
            for path in list(self._folder.glob(".hayami-*")):
                with contextlib.suppress(OSError):
                    path.unlink()
            self._folder.rmdir()

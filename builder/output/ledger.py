"""The list of every path that Hayami has written in a folder, or is about to write.

It lives with the site, not in the cache. A path is on the disk here before its file is made.
"""

import os
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from builder.output.addresses import files_at_hayamis_addresses
from builder.output.renaming import PARTIAL, rename_when_free
from builder.system.files import flush_file, flush_folder, flush_folders_above

LEDGER = ".hayami-files"
# The first line, which stays until the recovery is complete, and so outlasts a second cut.
_RECOVERING = "."
# Every site has these. The last sorts last, so a ledger that is cut short lacks it.
_ALWAYS_LISTED = ("index.html", "status.json", "warnings/index.html")


class Ledger:
    """`load` and whatever changes the ledger need the folder's lock."""

    def __init__(self, root: Path) -> None:
        self._root, self._file = root, root / LEDGER
        self.paths: dict[str, None] = {}  # in the file's order, which keeps sorting quick
        self.recovering = False  # an unlisted file where Hayami writes is then taken for its own
        self._is_tidy = True

    def exists(self) -> bool:
        return self._file.is_file()

    def is_sound(self) -> bool:
        data = self._bytes()
        return data is not None and not self._is_damaged(data)

    def read(self) -> Sequence[str]:
        """The paths as they stand on the disk, or as they would be recovered."""
        data = self._bytes()
        if data is None:
            return []
        return self._recovered(data) if self._is_damaged(data) else _lines(data)

    def _bytes(self) -> bytes | None:
        try:
            return self._file.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None

    def _is_damaged(self, data: bytes) -> bool:
        if b"\0" in data or not data.endswith(b"\n") or data.startswith(_text([_RECOVERING])):
            return True
        unlisted = (path for path in _ALWAYS_LISTED if not _has_line(data, path))
        return any((self._root / path).exists() for path in unlisted)

    def _recovered(self, data: bytes) -> list[str]:
        legible = (line for line in _lines(data) if line.isprintable() and line != _RECOVERING)
        return sorted({*legible, *files_at_hayamis_addresses(self._root)})

    def load(self) -> None:
        """Begins the ledger if there is none, and its recovery if it is damaged."""
        data = self._bytes()
        self.recovering = data is not None and self._is_damaged(data)
        if data is None:
            self.paths = {}
            self._file.touch()
            flush_folders_above(self._file)
        elif self.recovering:
            self.paths = dict.fromkeys(self._recovered(data))
            self._replace([_RECOVERING, *self.paths])
        else:
            self.paths = dict.fromkeys(_lines(data))
        self._is_tidy = not self.recovering and list(self.paths) == sorted(self.paths)

    def add(self, paths: Collection[str]) -> None:
        if not paths:
            return
        with self._file.open("ab") as file:
            file.write(_text(paths))
            flush_file(file)
        self.paths |= dict.fromkeys(paths)
        self._is_tidy = False

    def settle(self, written: Iterable[str], removed: Collection[str]) -> None:
        """Ends any recovery. `written` is all that Hayami writes now, changed or not."""
        if self.recovering:
            self.paths |= dict.fromkeys(written)
        for path in removed:
            del self.paths[path]
        if removed or not self._is_tidy:
            self._replace(sorted(self.paths))
        self.recovering, self._is_tidy = False, True

    def _replace(self, lines: Iterable[str]) -> None:
        with open(self._root / PARTIAL, "xb") as file:
            file.write(_text(lines))
            flush_file(file)
        rename_when_free(os.fspath(self._root / PARTIAL), os.fspath(self._file))
        flush_folder(self._root)


@lru_cache(maxsize=1)  # a build loads the ledger, and then reads it for the published records
def _lines(data: bytes) -> Sequence[str]:
    """A last line without its end may be half of a path, so it is left out."""
    return tuple(data.decode(errors="replace").split("\n")[:-1])


def _text(lines: Iterable[str]) -> bytes:
    return "\n".join([*lines, ""]).encode()


def _has_line(data: bytes, line: str) -> bool:
    """It searches from the end, since the records' paths come first and are most of the ledger."""
    return data.startswith(f"{line}\n".encode()) or data.rfind(f"\n{line}\n".encode()) >= 0

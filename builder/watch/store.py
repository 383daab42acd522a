"""What fetch writes: telegrams and notes of what it could not get, and in logs/ all other downloads."""

import contextlib
import os
import re
from collections.abc import Callable, Iterable
from datetime import datetime
from pathlib import Path

from builder.sources.folder import OUTAGE, require_folder
from builder.system.files import NOT_FOR_OTHERS, flush_folder, logs_folder, replace_file
from builder.watch.matching import KnownArea

DOWNLOADS = "downloads"


class Store:
    """Names are paths from the content folder. `changed` is told of every change."""

    def __init__(self, content: Path, changed: Callable[[], None] = lambda: None) -> None:
        require_folder(content)
        self.content, self._changed = content, changed

    def has(self, name: str) -> bool:
        return (self.content / name).exists()

    def names_in(self, folder: str) -> list[str]:
        return os.listdir(self.content / folder) if (self.content / folder).is_dir() else []

    def read(self, name: str) -> bytes:
        """Empty if it cannot be read."""
        try:
            return (self.content / name).read_bytes()
        except OSError:
            return b""

    def write(self, name: str, data: bytes) -> None:
        path = self.content / name
        if not (path.is_file() and path.read_bytes() == data):
            require_folder(self.content)  # it may be in the midst of being replaced
            path.parent.mkdir(parents=True, exist_ok=True)
            replace_file(path, data)
            self._changed()

    def remove(self, name: str) -> None:
        if self.has(name):
            (self.content / name).unlink(missing_ok=True)
            # A note that came back after a power cut would be a doubt that nothing ends.
            flush_folder((self.content / name).parent)
            self._changed()

    def set_aside(self, file_name: str, data: bytes) -> None:
        """Keeps a download that does not go into the content. Of several attempts, the longest."""
        path = logs_folder(self.content) / DOWNLOADS / file_name
        with contextlib.suppress(OSError):  # it must not hold back the next telegram
            if len(data) > (path.stat().st_size if path.exists() else 0):
                path.parent.parent.mkdir(NOT_FOR_OTHERS, exist_ok=True)
                path.parent.mkdir(exist_ok=True)
                replace_file(path, data)

    def has_set_aside(self, file_name: str) -> bool:
        return os.path.exists(logs_folder(self.content) / DOWNLOADS / file_name)

    def note_outage(self, since: datetime, areas: Iterable[KnownArea]) -> None:
        """An outage that is already noted keeps its beginning."""
        codes = sorted(area.code for area in areas if area.is_jmas)
        beginning = f"since: {since.replace(microsecond=0).isoformat()}".encode()
        if self.has(OUTAGE):
            noted = self.read(OUTAGE).partition(b"\n")[0]
            beginning = noted if re.fullmatch(rb"since: [-\d:T+]{25}", noted) else beginning
        self.write(OUTAGE, beginning + f"\nareas: [{', '.join(codes)}]\n".encode())

"""Writes the office's own files safely, and the notes in logs/ through which processes share status."""

import contextlib
import errno
import json
import os
import stat
import threading
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any, BinaryIO

# For folders that hold addresses, names or private reports. The umask decides for the group.
NOT_FOR_OTHERS = 0o770


def project_folder(content: Path) -> Path:
    """Not resolved: that would turn a Windows drive letter into a UNC path."""
    return Path(os.path.abspath(content)).parent


def logs_folder(content: Path) -> Path:
    return project_folder(content) / "logs"


def log_file(content: Path, out: Path, name: str) -> Path:
    """A file in logs/ that belongs to the site in `out`."""
    return logs_folder(content) / f"{Path(os.path.abspath(out)).name}-{name}"


def replace_file(path: Path, data: bytes, durable: bool = True) -> None:
    """By rename, so that a reader never finds half of it. It keeps its permissions.

    A `durable` file is on the disk when this returns, and so survives a power cut.
    """
    partial = path.with_name(f".hayami-{os.getpid()}-{threading.get_ident()}")
    is_new = not path.exists()
    try:
        with contextlib.suppress(OSError):  # there is none yet, or the share has no modes
            mode = stat.S_IMODE(path.stat().st_mode) | stat.S_IWUSR
            partial.touch(mode)
            partial.chmod(mode)
        with partial.open("wb") as file:
            file.write(data)
            if durable:
                flush_file(file)
        partial.replace(path)
        if durable and is_new:
            flush_folders_above(path)
        elif durable:
            flush_folder(path.parent)
    finally:
        partial.unlink(missing_ok=True)


def create_file(path: Path, data: bytes) -> None:
    """Raises FileExistsError if the name is taken. The file is on the disk when this returns."""
    with path.open("xb") as file:
        file.write(data)
        flush_file(file)
    flush_folders_above(path)


def keep_a_copy(content: Path, name: str, now: datetime) -> None:
    """In logs/removed/, before a file of the content is replaced or deleted, so that it can be undone."""
    kept = logs_folder(content) / "removed" / f"{now:%Y%m%d-%H%M%S}" / name
    logs_folder(content).mkdir(NOT_FOR_OTHERS, exist_ok=True)
    kept.parent.mkdir(parents=True, exist_ok=True)
    replace_file(kept, (content / name).read_bytes())


def flush_file(file: BinaryIO) -> None:
    file.flush()
    try:
        os.fsync(file.fileno())
    except OSError as failure:
        if failure.errno not in (errno.EINVAL, errno.ENOTSUP):  # some shares cannot flush
            raise


def flush_folder(folder: Path) -> None:
    """A new name lasts only once its folder is flushed. Windows cannot open a folder to do so."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def flush_folders_above(path: Path) -> None:
    """For a new file: any of its folders may be as new as it is."""
    for folder in Path(os.path.abspath(path)).parents:
        flush_folder(folder)


class Note:
    """A status file that nothing depends on. Failures to read or write it are ignored."""

    def __init__(self, content: Path, out: Path, name: str) -> None:
        self._path = log_file(content, out, f"{name}.json")

    def read(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self._path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}

    def write(self, keys: Mapping[str, object], durable: bool = False) -> None:
        with contextlib.suppress(OSError):
            self._path.parent.mkdir(NOT_FOR_OTHERS, exist_ok=True)
            replace_file(self._path, json.dumps(keys, ensure_ascii=False).encode(), durable)

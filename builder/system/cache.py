"""What a build may remember. A missing or damaged entry costs time, and nothing else."""

import contextlib
import hashlib
import os
import pickle
import sys
from collections.abc import Callable, Collection
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

from zlib_ng import zlib_ng

from builder.system.resources import PACKAGE

T = TypeVar("T")


def digest(*parts: object) -> str:
    hasher = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else repr(part).encode()
        hasher.update(b"%d:" % len(data))
        hasher.update(data)
    return hasher.hexdigest()[:32]


def compress(data: bytes) -> bytes:
    """zlib-ng writes zlib's format in a quarter of its time."""
    return zlib_ng.compress(data, 1)


def pack(value: object) -> bytes:
    return compress(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))


def unpack(data: bytes) -> Any:
    return pickle.loads(zlib_ng.decompress(data))


@cache
def code_version(folder: str = "", libraries: tuple[str, ...] = ()) -> str:
    """Changes with the code under `folder` and with an upgrade of the libraries named."""
    sources = sorted(
        path for path in (PACKAGE / folder).rglob("*.*") if path.suffix in (".py", ".html")
    )
    installed = [spec.origin for spec in map(find_spec, libraries) if spec and spec.origin]
    return digest(sys.version, *map(Path.read_bytes, sources), [*map(os.path.getmtime, installed)])


def _cache_root() -> Path:
    """In the user's own cache folder, since entries are unpickled: nobody else may write them."""
    if not (root := os.environ.get("HAYAMI_CACHE")):
        import platformdirs

        root = platformdirs.user_cache_dir("hayami", appauthor=False)
    return Path(root)


def cache_folder(out: Path) -> Path:
    """Made for this user alone, since it holds private records too."""
    folder = _cache_root() / digest(str(out.resolve()))[:16]
    with contextlib.suppress(OSError):
        folder.mkdir(0o700, parents=True, exist_ok=True)
    return folder


class Cache:
    """An entry that was stored under another `version` reads as absent. With no folder, all do."""

    def __init__(self, folder: Path | None, version: str = "") -> None:
        self.folder, self._version = folder, version

    def get(self, key: str) -> bytes | None:
        if not self.folder:
            return None
        try:
            with open(self.folder / key, "rb", buffering=0) as file:
                checksum, data = file.read(4), file.read()
        except OSError:
            return None
        return data if checksum == _checksum(self._version + key, data) else None

    def put(self, key: str, data: bytes) -> None:
        """A half-written entry fails its checksum, so no temporary file is needed."""
        if not self.folder:
            return
        with contextlib.suppress(OSError):
            (self.folder / key).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / key).unlink(missing_ok=True)
            with open(self.folder / key, "wb") as file:
                file.write(_checksum(self._version + key, data))
                file.write(data)

    def keep_only(self, section: str, keys: Collection[str]) -> None:
        if not self.folder:
            return
        with contextlib.suppress(OSError):
            for name in os.listdir(self.folder / section):
                if f"{section}/{name}" not in keys:
                    (self.folder / section / name).unlink()


def shared_cache(version: str) -> Cache:
    """For what is the same in all of this user's sites."""
    return Cache(_cache_root(), version)


def shared(key: str, version: str, make: Callable[[], T]) -> T:
    """Calls `make` once, and keeps its result in the shared cache."""
    kept = shared_cache(version)
    if not (data := kept.get(key)):
        kept.put(key, data := pack(make()))
    result: T = unpack(data)
    return result


def _checksum(key: str, data: bytes) -> bytes:
    return zlib_ng.crc32(data, zlib_ng.crc32(key.encode())).to_bytes(4)

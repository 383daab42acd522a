"""Stages power cuts, restarts and open files."""

import contextlib
import itertools
import os
from operator import attrgetter

from builder.output import site_folder
from builder.system.clock import Clock

DAMAGE = {
    "empty": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "NULs": lambda data: bytes(len(data)),
}
# A test cannot write to a file and keep its change time, as a power cut does.
_signature = attrgetter("st_ino", "st_size", "st_mtime_ns")


class Stopped(BaseException):
    """The power went in the middle of a write."""


class Power:
    def __init__(self, monkeypatch):
        self._monkeypatch, self._boot_time, self._on_disk = monkeypatch, 0, set()
        self.flushes = 0
        monkeypatch.setattr(site_folder, "stat_signature", _signature)
        monkeypatch.setattr(Clock, "boot_time", lambda _: self._boot_time)
        monkeypatch.setattr(os, "fsync", self._flush)

    def _flush(self, descriptor):
        self.flushes += 1
        self._on_disk.add(_signature(os.fstat(descriptor)))

    def is_on_disk(self, path):
        return _signature(path.stat()) in self._on_disk

    def unflushed(self, folder):
        files = (path for path in sorted(folder.rglob("*")) if path.is_file())
        return [path for path in files if not self.is_on_disk(path)]

    def damage(self, path, kind):
        before = path.stat()
        path.write_bytes(DAMAGE[kind](path.read_bytes()))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def restart(self):
        self._boot_time += 3600

    @contextlib.contextmanager
    def failing_after(self, writes):
        """Stops the block once it has renamed or removed that many files."""
        count = itertools.count()

        def stopping(call):
            def step(*arguments, **keys):
                if next(count) == writes:
                    raise Stopped
                call(*arguments, **keys)

            return step

        with self._monkeypatch.context() as patch, contextlib.suppress(Stopped):
            for name in ("replace", "unlink"):
                patch.setattr(os, name, stopping(getattr(os, name)))
            yield


@contextlib.contextmanager
def holding(monkeypatch, path, may_be_renamed=False):
    """As on Windows, the open file can be neither replaced nor removed, under whatever name."""
    held = path.stat().st_ino

    def refusing(call):
        def step(*paths, **keys):
            if any(os.path.exists(each) and os.stat(each).st_ino == held for each in paths):
                raise PermissionError(13, "held")
            call(*paths, **keys)

        return step

    with monkeypatch.context() as patch:
        patch.setattr("time.sleep", lambda _: None)
        for name in ("replace", "unlink") if may_be_renamed else ("replace", "unlink", "rename"):
            patch.setattr(os, name, refusing(getattr(os, name)))
        yield

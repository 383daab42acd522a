"""The only module that writes to the site. If it is interrupted, no file is left half-written."""

import contextlib
import errno
import json
import os
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from pathlib import Path

from builder.model.published import NOTHING_PUBLISHED, PublishedSite
from builder.problems import UsageError, quoted
from builder.sources.built_site import read_built_site
from builder.sources.folder import stat_signature, stray
from builder.sources.published import read_status
from builder.system.cache import digest
from builder.system.clock import Clock
from builder.system.locks import Turns

# Every path that Hayami has written or is about to. It lives with the site, not in the cache.
LEDGER = ".hayami-files"
HEARTBEAT = "heartbeat.json"  # the watcher writes it, outside the ledger
_TEMPORARY = ".hayami-partial"


def writing_order(path: str) -> tuple[bool, bool, bool]:
    """Sorts a file before the pages that link to it."""
    return path.endswith(".html"), path.endswith("index.html"), path == "index.html"


def _relative(path: str) -> bool:
    steps = path.split("/")
    return not (
        {"", ".", ".."} & set(steps) or "\\" in path or ":" in path or not path.isprintable()
    )


def published_site(root: Path) -> PublishedSite:
    """It needs no lock, since a build never leaves a file half-written."""

    def read(name: str) -> bytes | None:
        try:
            return (root / name).read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None

    return read_built_site(read, (read(LEDGER) or b"").decode(errors="replace").split("\n"))


class _HeldError(PermissionError):
    """A program such as Acrobat or Excel has the file open. The other files are still written."""


class SiteFolder:
    def __init__(self, root: Path, content: Path, clock: Clock) -> None:
        self.root = root.resolve()
        # One build at a time; and no write while a send is reading the site.
        self.builds = Turns(self.root / ".hayami-lock", self.root / ".hayami-queue", clock)
        self.gate = Turns(self.root / ".hayami-gate", self.root / ".hayami-gate-queue", clock)
        self.writes = 0  # files written or removed by this process
        self.held: list[str] = []  # files of this build that another program holds open
        self._prefix = os.path.join(self.root, "")
        self._owned: dict[str, None] = {}  # in the ledger's order, which keeps sorting quick
        self._checked: set[str] = set()
        self._ledger_changed = False
        content = content.resolve()
        if self.root.is_relative_to(content) or content.is_relative_to(self.root):
            raise UsageError(
                f"{root} overlaps the content folder.\nGive --out a folder of its own.",
                f"{root} は content フォルダーと重なっています。\n--out には別のフォルダーを指定してください。",
            )
        if self.root.exists() and not self.built:
            names = os.listdir(self.root) if self.root.is_dir() else [self.root.name]
            # Another build may have begun the ledger since it was looked for.
            if (foreign := sorted(filter(self._is_foreign, names))) and not self.built:
                raise self._foreign(foreign[0])

    @property
    def built(self) -> bool:
        return (self.root / LEDGER).is_file()

    @property
    def whole(self) -> bool:
        """Whether a build has written the index. Sending a site without one could wipe the host."""
        return all(
            os.path.exists(self._prefix + name) for name in (LEDGER, "index.html", "status.json")
        )

    def _is_foreign(self, name: str) -> bool:
        return not stray(name)

    def _foreign(self, path: str) -> UsageError:
        return UsageError(
            f"{self.root} holds {quoted(path)}, which Hayami did not write.\nMove it away, or give --out an empty folder.",
            f"{self.root} に、Hayami が作っていない {quoted(path)} があります。\n別の場所へ移すか、--out に空のフォルダーを指定してください。",
        )

    @contextlib.contextmanager
    def locked(self, on_wait: Callable[[], None]) -> Iterator[None]:
        """Locks the site for one build. To write, the build must also hold `gate`."""
        self.root.mkdir(parents=True, exist_ok=True)
        for path in (self.root / LEDGER, *self.builds.paths, *self.gate.paths):
            if path.is_symlink():
                raise self._foreign(path.name)
        with self.builds.turn(on_wait):
            try:
                self._read_ledger()
                yield
            finally:
                with contextlib.suppress(OSError):
                    (self.root / _TEMPORARY).unlink()

    def _read_ledger(self) -> None:
        self._checked.clear()
        self.held = []
        (self.root / _TEMPORARY).unlink(missing_ok=True)
        with open(self.root / LEDGER, "a+b") as ledger:
            ledger.seek(0)
            data = ledger.read()
            # A line that a stopped build left half-written names no file of ours.
            if (whole := data.rfind(b"\n") + 1) < len(data):
                ledger.truncate(whole)
        lines = data[:whole].decode(errors="replace").split("\n")[:-1]
        self._owned = dict.fromkeys(lines)
        self._ledger_changed = lines != sorted(lines)

    def paths(self) -> list[str]:
        """The files that builds have written. It takes no lock."""
        listed = self.read(LEDGER).decode(errors="replace").split("\n")[:-1]
        return [p for p in listed if _relative(p) and os.path.isfile(self._prefix + p)]

    def owns(self, path: str) -> bool:
        return path in self._owned

    def exists(self, path: str) -> bool:
        return self.owns(path) and os.path.exists(self._prefix + path)

    def read(self, path: str) -> bytes:
        with open(self._prefix + path, "rb") as file:
            return file.read()

    def revisions(self) -> list[str] | None:
        """The revisions in latest.json, as last built. None if it cannot be read."""
        try:
            return list(json.loads(self.read("latest.json"))["revisions"])
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def status(self) -> PublishedSite:
        """The site's status.json, as last built."""
        with contextlib.suppress(OSError):
            return read_status(self.read("status.json")) or NOTHING_PUBLISHED
        return NOTHING_PUBLISHED

    def inventory(self) -> str:
        """A digest of the list of files. Unlike a revision, it changes with a new drill or report."""
        try:
            return digest(sorted(self.read(LEDGER).split(b"\n")))
        except OSError:
            return ""

    def fingerprint(self, paths: Iterable[str]) -> int:
        """Changes when one of the files is replaced, edited or deleted."""
        try:
            return hash(tuple([stat_signature(os.lstat(self._prefix + path)) for path in paths]))
        except OSError:
            return 0

    def write(self, files: Mapping[str, bytes]) -> None:
        """Writes those that differ, each by rename."""
        new = [path for path in files if path not in self._owned]
        for path in files:
            self._check_folder(path)
        if new:
            for path in new:
                if os.path.lexists(self._prefix + path):
                    raise self._foreign(path)
            with open(self._prefix + LEDGER, "ab") as ledger:
                ledger.write("".join(f"{path}\n" for path in new).encode())
            self._owned |= dict.fromkeys(new)
            self._ledger_changed = True
        for path in sorted(files, key=writing_order):
            with contextlib.suppress(OSError):
                same = path not in new and self.read(path) == files[path]
                if same and not os.path.islink(self._prefix + path):
                    continue
            try:
                self._replace(path, files[path])
            except _HeldError:
                self.held.append(path)

    def _replace(self, path: str, data: bytes) -> None:
        with open(self._prefix + _TEMPORARY, "xb") as file:
            file.write(data)
        self.writes += 1
        for pause in (0, 0.1) if self.held or path.endswith(".pdf") else (0, 0.1, 0.5, 2):
            try:
                return os.replace(self._prefix + _TEMPORARY, self._prefix + path)
            except FileNotFoundError:
                os.makedirs(os.path.dirname(self._prefix + path), exist_ok=True)
            except PermissionError:  # Windows, while a virus scanner or a reader holds the file
                time.sleep(pause)
        os.unlink(self._prefix + _TEMPORARY)
        raise _HeldError(errno.EACCES, "The file is held open", path)

    def _check_folder(self, path: str) -> None:
        """No link may lead a write or a removal out of the site."""
        folder = path.rpartition("/")[0]
        if not _relative(path):
            raise self._foreign(path)
        if folder and folder not in self._checked:
            self._check_folder(folder)
            if os.path.islink(self._prefix + folder):
                raise self._foreign(folder)
            self._checked.add(folder)

    def keep_only(
        self, paths: Collection[str], folders: tuple[str, ...], placeholder: Callable[[str], bytes]
    ) -> None:
        """Removes what Hayami once wrote and no longer does, unless it is in one of `folders`."""
        listed = {
            path for path in set(self._owned).difference(paths) if not path.startswith(folders)
        }
        stale = sorted(filter(_relative, listed), key=lambda p: (not p.endswith("feed.xml"), p))
        # Stale pages link to one another, so each becomes a placeholder before any is deleted.
        self.write({p: placeholder(p) for p in stale if p.endswith(".html") and self.exists(p)})
        for path in stale:
            self._check_folder(path)
            try:
                os.unlink(self._prefix + path)
                self.writes += 1
            except PermissionError:  # it stays in the ledger, for the next build to remove
                self.held.append(path)
                listed.remove(path)
            except FileNotFoundError:
                pass
            for folder in Path(path).parents[:-1]:
                with contextlib.suppress(OSError):
                    os.rmdir(self.root / folder)
        for path in listed:
            del self._owned[path]
        if listed or self._ledger_changed:
            self._replace(LEDGER, "\n".join([*sorted(self._owned), ""]).encode())
            self._ledger_changed = False

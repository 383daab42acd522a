"""The only module that writes to the site. If it is interrupted, no file is left half-written."""

import contextlib
import json
import os
import stat
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import accumulate
from pathlib import Path

from zlib_ng import zlib_ng

from builder.model.published import NOTHING_PUBLISHED, PublishedSite
from builder.output.ledger import LEDGER, Ledger
from builder.output.renaming import (
    PARTIAL,
    PAUSES,
    SHORT_PAUSES,
    Aside,
    HeldError,
    rename_when_free,
)
from builder.problems import UsageError, quoted
from builder.sources.built_site import read_built_site
from builder.sources.folder import stat_signature, stray
from builder.sources.published import read_status
from builder.system.cache import digest
from builder.system.clock import Clock
from builder.system.files import flush_folder, log_file
from builder.system.locks import Turns

HEARTBEAT = "heartbeat.json"  # the watcher writes it, outside the ledger
_LATEST = "latest.json"  # tells open pages that those in its folder and below have changed


def _is_download(path: str) -> bool:
    """Staff keep these open for hours, so one that is held must not hold back a warning."""
    return path.endswith((".pdf", ".csv"))


def checksum(files: Iterable[bytes]) -> int:
    total = 0
    for data in files:
        total = zlib_ng.crc32(data, total)
    return total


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

    return read_built_site(read, Ledger(root).read())


class SiteFolder:
    def __init__(self, root: Path, content: Path, clock: Clock) -> None:
        self.root, self.clock = root.resolve(), clock
        # One build at a time; and no write while a send is reading the site.
        self.builds = Turns(self.root / ".hayami-lock", self.root / ".hayami-queue", clock)
        self.gate = Turns(self.root / ".hayami-gate", self.root / ".hayami-gate-queue", clock)
        self.writes = 0  # files written or removed by this process
        self.held: list[str] = []  # files of this build that another program holds open
        self.outdated: set[str] = set()  # given to `write` and not in place: held, or waiting
        self._prefix = os.path.join(self.root, "")
        self._ledger = Ledger(self.root)
        self._aside = Aside(log_file(content, root, "aside"))  # a command may send all of the site
        self._checked: set[str] = set()
        self._waiting: dict[str, bytes] = {}  # each latest.json, until `write_latest`
        content = content.resolve()
        if self.root.is_relative_to(content) or content.is_relative_to(self.root):
            raise UsageError(
                f"{root} overlaps the content folder.\nGive --out a folder of its own.",
                f"{root} は content フォルダーと重なっています。\n--out には別のフォルダーを指定してください。",
            )
        self._refuse_anothers_folder()

    def _refuse_anothers_folder(self) -> None:
        if self.root.exists() and not self.built:
            names = os.listdir(self.root) if self.root.is_dir() else [self.root.name]
            # Another build may have begun the ledger since it was looked for.
            if (foreign := sorted(filter(self._is_foreign, names))) and not self.built:
                raise self._foreign(foreign[0])

    @property
    def built(self) -> bool:
        return self._ledger.exists()

    @property
    def whole(self) -> bool:
        """Whether it has its index and a sound ledger. Sending it otherwise could wipe the host."""
        has_index = all((self.root / name).exists() for name in ("index.html", "status.json"))
        return has_index and self._ledger.is_sound()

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
                self._begin()
                yield
            finally:
                self._aside.clear()
                with contextlib.suppress(OSError):
                    (self.root / PARTIAL).unlink()

    def _begin(self) -> None:
        self._checked.clear()
        self.held, self.outdated, self._waiting = [], set(), {}
        self._refuse_anothers_folder()  # a new ledger beside its files would look like a damaged one
        (self.root / PARTIAL).unlink(missing_ok=True)
        self._ledger.load()

    def paths(self) -> list[str]:
        """The files that builds have written. It takes no lock."""
        return [p for p in self._ledger.read() if _relative(p) and os.path.isfile(self._prefix + p)]

    def owns(self, path: str) -> bool:
        return path in self._ledger.paths

    def exists(self, path: str) -> bool:
        return (self.owns(path) or self._ledger.recovering) and os.path.exists(self._prefix + path)

    def read(self, path: str) -> bytes:
        with open(self._prefix + path, "rb") as file:
            return file.read()

    def revisions(self) -> list[str] | None:
        """The revisions in latest.json, as last built. None if it cannot be read."""
        try:
            return list(json.loads(self.read(_LATEST))["revisions"])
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

    def has_checksum(self, paths: Iterable[str], expected: int) -> bool:
        """Reads the files. A power cut can blank one, and leave its fingerprint as it was."""
        try:
            return checksum(map(self.read, paths)) == expected
        except OSError:
            return False

    def reserve(self, paths: Iterable[str]) -> None:
        """Lists the new ones in the ledger. That costs a flush, so give it many at once."""
        new = [path for path in paths if not self.owns(path)]
        for path in new:
            self._check_folder(path)
            if os.path.lexists(self._prefix + path) and not self._ledger.recovering:
                raise self._foreign(path)
        self._ledger.add(new)

    def write(self, files: Mapping[str, bytes]) -> None:
        """Writes those that differ, each by rename. A latest.json waits for `write_latest`."""
        for path in files:
            self._check_folder(path)
        self.reserve(files)
        self.outdated.update(files)
        for path in sorted(files, key=writing_order):
            if path.rpartition("/")[2] == _LATEST:
                self._waiting[path] = files[path]
            else:
                self._put(path, files[path])

    def write_latest(self) -> None:
        """Writes each latest.json whose pages and data files are all in, and the site's own last."""
        for path in sorted(self._waiting, key=lambda path: path.count("/"), reverse=True):
            data, folder = self._waiting.pop(path), path.removesuffix(_LATEST)
            if not any(held.startswith(folder) for held in self._held_pages()):
                self._put(path, data)

    def _held_pages(self) -> list[str]:
        """The pages and data files that could not be replaced."""
        return sorted(p for p in self.outdated.intersection(self.held) if not _is_download(p))

    def _put(self, path: str, data: bytes) -> None:
        try:
            if not self._already_holds(path, data):
                self._replace(path, data)
        except HeldError:
            self.held.append(path)
        else:
            self.outdated.discard(path)

    def _already_holds(self, path: str, data: bytes) -> bool:
        try:
            found = os.lstat(self._prefix + path)
            may_hold = found.st_size == len(data) and not stat.S_ISLNK(found.st_mode)
            return may_hold and self.read(path) == data
        except OSError:
            return False

    def _replace(self, path: str, data: bytes) -> None:
        partial, target = self._prefix + PARTIAL, self._prefix + path
        with open(partial, "xb") as file:
            file.write(data)
        self.writes += 1
        pauses = SHORT_PAUSES if self.held or _is_download(path) else PAUSES
        try:
            rename_when_free(partial, target, pauses, self._aside.swap)
        except FileNotFoundError:
            os.makedirs(os.path.dirname(target), exist_ok=True)
            rename_when_free(partial, target, pauses)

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
        kept = set(folders)
        unwanted = self._ledger.paths.keys() - paths
        listed = {path for path in unwanted if kept.isdisjoint(_folders_of(path))}
        stale = sorted(filter(_relative, listed), key=lambda p: (not p.endswith("feed.xml"), p))
        # Stale pages link to one another, so each becomes a placeholder before any is deleted.
        self.write({p: placeholder(p) for p in stale if p.endswith(".html") and self.exists(p)})
        self.outdated.difference_update(stale)
        for path in stale:
            if not self._remove(path):  # it stays in the ledger, for the next build to remove
                self.held.append(path)
                listed.remove(path)
        # A file that came back after a power cut, and was no longer listed, would stay for ever.
        for folder in {folder for path in stale for folder in Path(path).parents}:
            flush_folder(self.root / folder)
        self._ledger.settle(paths, listed)

    def _remove(self, path: str) -> bool:
        """False if another program holds it."""
        self._check_folder(path)
        try:
            os.unlink(self._prefix + path)
            self.writes += 1
        except PermissionError:
            if not self._aside.take(self._prefix + path):
                return False
            self.writes += 1
        except FileNotFoundError:
            pass
        for folder in Path(path).parents[:-1]:
            with contextlib.suppress(OSError):
                os.rmdir(self.root / folder)
        return True


def _folders_of(path: str) -> Iterator[str]:
    """For a/b/c they are a/ and a/b/."""
    return accumulate(f"{name}/" for name in path.split("/")[:-1])

"""Copies the site to `publish_folder`. As in the site's own folder, only Hayami's files change."""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from builder.output.renaming import Aside
from builder.output.site_folder import HEARTBEAT, SiteFolder, writing_order
from builder.problems import UsageError, quoted
from builder.system.cache import Cache, cache_folder, digest, pack, unpack
from builder.system.clock import Clock
from builder.system.files import Note, flush_file

# A web server's own settings. They may be there before the site is, and are never touched.
_SERVER_SETTINGS = (".htaccess", "web.config", "_headers", "cname", ".well-known")
_FILES_AT_ONCE = 100


class ServedFolder(SiteFolder):
    """The folder must exist. Creating it would hide a disconnected share or a mistyped name."""

    def __init__(self, root: Path, content: Path, out: Path, clock: Clock) -> None:
        self._site = SiteFolder(out, content, clock)
        if not root.is_dir():
            raise UsageError(
                "the folder does not exist.\nCheck its name, and that the share is connected. Hayami does not make the folder.",
                "見つかりません\nフォルダーの名前と、共有フォルダーにつながっているかを確かめてください。フォルダーは自動では作りません。",
            )
        if any(_overlap(root.resolve(), folder.resolve()) for folder in (content, out)):
            raise UsageError(
                "it overlaps the content folder or the site folder.\nGive publish_folder a folder of its own.",
                "content か site のフォルダーと重なっています\n公開用には、別のフォルダーを指定してください。",
            )
        super().__init__(root, content, clock)
        self._aside = Aside(self.root / ".hayami-aside")  # a rename cannot leave the share
        self._name = str(root)
        self._mounts = Note(content, out, "mounts")
        if self._has_lost_its_mount():
            raise UsageError(
                "its share is not mounted.\nMount it. If the folder is now meant to be local, delete the file in logs/ whose name ends in mounts.json.",
                "共有フォルダーがマウントされていません\nマウントしてください。このパソコン内のフォルダーに変えたのなら、logs の中の、名前が mounts.json で終わるファイルを消します。",
            )
        self._cache = Cache(cache_folder(out))

    def _has_lost_its_mount(self) -> bool:
        """A share that is not mounted leaves a folder of this machine's own in its place."""
        noted = self._mounts.read().get(self._name)
        if noted is True:  # an earlier release noted only that it lay on some mount
            return not (self.built or _mount_point(self.root))
        if not (noted and isinstance(noted, str)):
            return False
        return self.root.is_relative_to(noted) and not os.path.ismount(Path(noted))

    def _note_the_mount(self) -> None:
        """It is flushed, since a share is likeliest to be missing after a power cut."""
        mounts = {self._name: _mount_point(self.root)}
        if self._mounts.read() != mounts:
            self._mounts.write(mounts, durable=True)

    def _is_foreign(self, name: str) -> bool:
        return super()._is_foreign(name) and name.lower() not in _SERVER_SETTINGS

    def _foreign(self, path: str) -> UsageError:
        return UsageError(
            f"it holds {quoted(path)}, which Hayami did not write.\nMove that away, or give publish_folder an empty folder.",
            f"Hayami が作っていない {quoted(path)} があります\n別の場所へ移すか、公開用に空のフォルダーを指定してください。",
        )

    def try_writing(self) -> None:
        with tempfile.TemporaryFile(prefix=".hayami-", dir=self.root):
            pass

    def copy_site(self, check: Callable[[], None] = lambda: None) -> None:
        """latest.json and the heartbeat go last, so that a half-copied site never looks current.

        `check` is called under the folder's lock, and raises to refuse the copy.
        """
        paths = self._site.paths()
        heartbeat = [HEARTBEAT] if (self._site.root / HEARTBEAT).is_file() else []
        key = f"copied-{digest(self._name)}"
        with self.locked(lambda: None):
            check()
            self._note_the_mount()
            if self.exists(HEARTBEAT):  # a recovered ledger lacks it, and it may have to be removed
                self.reserve([HEARTBEAT])
            remembered = unpack(kept) if (kept := self._cache.get(key)) else {}
            copied = {p: remembered[p] for p in paths if self._is_as_copied(p, remembered)}
            changed = [path for path in paths if path not in copied]
            self._copy(sorted(changed, key=writing_order))
            self.keep_only([*paths, *heartbeat], (), self.read)
            self.write_latest()
            if not self._held_pages():
                self._copy(heartbeat)
            # What is remembered as copied is never read again, so it must outlast a power cut.
            flushed = [path for path in changed if path not in self.outdated and self._flush(path)]
            self._cache.put(key, pack(copied | {path: self._versions(path) for path in flushed}))
            self._refuse_if_held()

    def copy_heartbeat(self) -> None:
        with self.locked(lambda: None):
            self._copy([HEARTBEAT])
            self._refuse_if_held()

    def _is_as_copied(self, path: str, copied: dict[str, object]) -> bool:
        """Compares file metadata and reads neither file, since a share is slow."""
        return self.owns(path) and copied.get(path) == self._versions(path)

    def _versions(self, path: str) -> tuple[int, int]:
        return self._site.fingerprint([path]), self.fingerprint([path])

    def _copy(self, paths: list[str]) -> None:
        self.reserve(paths)
        for start in range(0, len(paths), _FILES_AT_ONCE):
            self.write({p: self._site.read(p) for p in paths[start : start + _FILES_AT_ONCE]})

    def _flush(self, path: str) -> bool:
        """False if the file cannot be opened for writing, which Windows requires for a flush."""
        try:
            with open(self.root / path, "r+b") as file:
                flush_file(file)
        except PermissionError:
            return False
        return True

    def _refuse_if_held(self) -> None:
        if held := self._held_pages():
            raise UsageError(
                f"{quoted(held[0])} cannot be replaced.\nClose the program that has it open, or let this account change it.",
                f"{quoted(held[0])} を置き換えられません\n開いているソフトを閉じるか、このアカウントに変更の権限を付けてください。",
            )


def _overlap(one: Path, other: Path) -> bool:
    return one.is_relative_to(other) or other.is_relative_to(one)


def _mount_point(folder: Path) -> str:
    """The nearest at or above the folder. Empty if that is the root of the file system."""
    mounts = (path for path in (folder, *folder.parents[:-1]) if os.path.ismount(path))
    return str(next(mounts, ""))

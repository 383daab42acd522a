"""Copies the site to `publish_folder`. As in the site's own folder, only Hayami's files change."""

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from builder.output.site_folder import HEARTBEAT, SiteFolder, writing_order
from builder.problems import UsageError, quoted
from builder.system.cache import Cache, cache_folder, digest, pack, unpack
from builder.system.clock import Clock
from builder.system.files import Note

# A web server's own settings. They may be there before the site is, and are never touched.
_SERVERS_OWN = (".htaccess", "web.config", "_headers", "cname", ".well-known")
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
        if any(_overlap(root.resolve(), own.resolve()) for own in (content, out)):
            raise UsageError(
                "it overlaps the content folder or the site folder.\nGive publish_folder a folder of its own.",
                "content か site のフォルダーと重なっています\n公開用には、別のフォルダーを指定してください。",
            )
        super().__init__(root, content, clock)
        self._mounts = Note(content, out, "mounts")
        if self._mounts.read().get(str(root)) and not (self.built or _is_mounted(self.root)):
            raise UsageError(
                "its share is not mounted.\nMount it. If the folder is now meant to be local, delete the file in logs/ whose name ends in mounts.json.",
                "共有フォルダーがマウントされていません\nマウントしてください。このパソコン内のフォルダーに変えたのなら、logs の中の、名前が mounts.json で終わるファイルを消します。",
            )
        self._name = str(root)
        self._cache = Cache(cache_folder(out))

    def _is_foreign(self, name: str) -> bool:
        return super()._is_foreign(name) and name.lower() not in _SERVERS_OWN

    def _foreign(self, path: str) -> UsageError:
        return UsageError(
            f"it holds {quoted(path)}, which Hayami did not write.\nMove that away, or give publish_folder an empty folder.",
            f"Hayami が作っていない {quoted(path)} があります\n別の場所へ移すか、公開用に空のフォルダーを指定してください。",
        )

    def try_writing(self) -> None:
        with tempfile.TemporaryFile(prefix=".hayami-", dir=self.root):
            pass

    def copy_site(self) -> None:
        """latest.json and the heartbeat go last, so that a half-copied site never looks current."""
        paths = self._site.paths()
        revisions = [path for path in paths if path.rpartition("/")[2] == "latest.json"]
        has_heartbeat = (self._site.root / HEARTBEAT).is_file()
        key = f"copied-{digest(self._name)}"
        with self.locked(lambda: None):
            self._mounts.write({self._name: _is_mounted(self.root)})
            copied = unpack(kept) if (kept := self._cache.get(key)) else {}
            changed = {path for path in paths if not self._is_as_copied(path, copied)}
            self._copy(sorted(changed.difference(revisions), key=writing_order))
            self._copy(sorted(changed.intersection(revisions), key=lambda p: p == "latest.json"))
            self.keep_only([*paths, *[HEARTBEAT] * has_heartbeat], (), self.read)
            copied |= {path: self._versions(path) for path in changed.difference(self.held)}
            self._cache.put(key, pack({path: copied.get(path) for path in paths}))
            self._refuse_if_held(paths)
            if has_heartbeat:
                self._write_heartbeat()

    def copy_heartbeat(self) -> None:
        with self.locked(lambda: None):
            self._write_heartbeat()

    def _write_heartbeat(self) -> None:
        self._copy([HEARTBEAT])
        self._refuse_if_held([HEARTBEAT])

    def _is_as_copied(self, path: str, copied: dict[str, object]) -> bool:
        """Compares file metadata and reads neither file, since a share is slow."""
        return self.owns(path) and copied.get(path) == self._versions(path)

    def _versions(self, path: str) -> tuple[int, int]:
        return self._site.fingerprint([path]), self.fingerprint([path])

    def _copy(self, paths: list[str]) -> None:
        for start in range(0, len(paths), _FILES_AT_ONCE):
            self.write({p: self._site.read(p) for p in paths[start : start + _FILES_AT_ONCE]})

    def _refuse_if_held(self, paths: Iterable[str]) -> None:
        """A PDF that someone has open must not hold back a warning. The next send replaces it."""
        if held := sorted(path for path in set(self.held) & set(paths) if path[-4:] != ".pdf"):
            raise UsageError(
                f"{quoted(held[0])} cannot be replaced.\nClose the program that has it open, or let this account change it.",
                f"{quoted(held[0])} を置き換えられません\n開いているソフトを閉じるか、このアカウントに変更の権限を付けてください。",
            )


def _overlap(one: Path, other: Path) -> bool:
    return one.is_relative_to(other) or other.is_relative_to(one)


def _is_mounted(folder: Path) -> bool:
    """A share that is not mounted leaves an empty folder of this machine's own in its place."""
    return any(os.path.ismount(path) for path in (folder, *folder.parents) if path != path.parent)

"""The content folder: which files it holds, what each is for, and their bytes."""

import os
import re
from collections.abc import Iterator
from enum import StrEnum, auto
from operator import attrgetter
from pathlib import Path

from builder.problems import InvalidError, Problem, limits, os_cause
from builder.problems.language import Text
from builder.sources import file_faults

RECORD_ENDINGS = (".xml", ".yaml", ".yml")
ATLAS = "map.hayami.json"
OUTAGE = "bulletins/feed.outage"
RECIPIENTS = "recipients.yaml"
_REGISTER = re.compile(r"register/(?P<area>[0-9a-z-]{1,32})\.jsonl")
_EDITION = re.compile(r"editions/(?P<area>[0-9a-z-]{1,32})/[0-9a-z-]{1,40}\.yaml")
_STRAY = re.compile(
    r"(?i)thumbs\.db$|desktop\.ini$|~\$|\._|\.DS_Store$|\.git|\.~lock|\.#|__MACOSX$|\.hayami"
)


# Any write to a file changes one of these, and no program can set the change time back.
stat_signature = attrgetter("st_ino", "st_size", "st_mtime_ns", "st_ctime_ns")


def require_folder(root: Path) -> None:
    if not root.is_dir():
        raise file_faults.no_content_folder(root)


def stray(name: str) -> bool:
    """Whether it is a working file of the system, an editor or Hayami, and not content."""
    return bool(_STRAY.match(name))


def _is_recipients(name: str) -> bool:
    return name.lower() in (RECIPIENTS, "recipients.yml")


def recipient_files(root: Path) -> list[Path]:
    return sorted(path for path in root.glob("*") if _is_recipients(path.name))


def walk(root: Path, problems: list[Problem]) -> Iterator[tuple[str, os.stat_result]]:
    """Every file by its relative path. Nothing that lies outside `root` is followed.

    The list of recipients is left out wherever it lies, so that nothing can publish or attach it.
    """
    folders = [""]
    while folders:
        folder = folders.pop()
        for entry in _entries(root, folder, problems):
            name = folder + entry.name
            try:
                if entry.is_file(follow_symlinks=False):
                    yield name, entry.stat()
                elif entry.is_symlink() or (entry.is_dir() and _is_junction(entry)):
                    target = Path(entry.path).resolve()
                    if _is_recipients(target.name):
                        continue
                    if target.is_file() and target.is_relative_to(root.resolve()):
                        yield name, entry.stat()
                    else:
                        problems.append(Problem(name, 1, _LINKED))
                elif entry.is_dir():
                    folders.append(f"{name}/")
            except (OSError, RuntimeError) as failure:
                problems.append(_unreadable(failure).at(name))


def _entries(root: Path, folder: str, problems: list[Problem]) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(root / folder) as found:
            return [e for e in found if not (stray(e.name) or _is_recipients(e.name))]
    except OSError as failure:
        problems.append(_unreadable(failure).at(folder or "."))
        return []


def _is_junction(entry: os.DirEntry[str]) -> bool:
    mount_point = 0xA0000003
    return getattr(entry.stat(follow_symlinks=False), "st_reparse_tag", 0) == mount_point


_LINKED = Text(
    "This link does not lead to a file inside the content folder.\nPut the file itself here.",
    "このリンクは content フォルダー内のファイルを指していません。\nファイルそのものを置いてください。",
)


def _unreadable(failure: Exception) -> InvalidError:
    cause = os_cause(failure)
    return InvalidError(
        f"The file cannot be read: {cause.en}.\nClose the program that holds it, and check its name and permissions.",
        f"ファイルを読めません（{cause.ja}）。\n開いているソフトを閉じ、名前とアクセス権を確かめてください。",
    )


def read_bytes(path: Path | str, most: int = limits.FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(min(os.fstat(file.fileno()).st_size, most) + 1)
    except OSError as failure:
        raise _unreadable(failure) from None
    if len(data) > most:
        raise file_faults.too_large(most)
    return data


def register_name(area: str) -> str:
    return f"register/{area}.jsonl"


def edition_name(area: str, edition: str) -> str:
    return f"editions/{area}/{edition}.yaml"


def registered_area(name: str) -> str:
    """The area whose register or edition the file is; "" for any other file."""
    match = _REGISTER.fullmatch(name) or _EDITION.fullmatch(name)
    return match["area"] if match else ""


def read_content_file(root: Path, name: str) -> bytes:
    is_register = name.startswith("register/")
    return read_bytes(f"{root}/{name}", limits.REGISTER_BYTES if is_register else limits.FILE_BYTES)


class FileRole(StrEnum):
    """What a file of the content folder is for."""

    RECORD = auto()
    RIVER = auto()
    PAGE = auto()
    SETTINGS = auto()
    GLOSSARY = auto()
    OVERRIDE = auto()  # a layout or asset that the site has in place of Hayami's
    OUTAGE = auto()
    ATLAS = auto()
    REGISTER = auto()
    EDITION = auto()
    OTHER = auto()  # an attachment, a misplaced record, or nothing that Hayami reads


def role(name: str) -> FileRole:
    lower = name.lower()
    folder = lower.partition("/")[0]
    if lower == OUTAGE:
        return FileRole.OUTAGE
    if name == ATLAS:
        return FileRole.ATLAS
    if folder == "bulletins" and lower.endswith(RECORD_ENDINGS):
        return FileRole.RECORD
    if folder == "rivers" and lower.endswith((".yaml", ".yml")):
        return FileRole.RIVER
    if folder == "pages" and lower.endswith(".md"):
        return FileRole.PAGE
    if registered_area(name):
        return FileRole.REGISTER if folder == "register" else FileRole.EDITION
    if folder in ("layouts", "assets"):
        return FileRole.OVERRIDE
    if lower in ("site.yaml", "site.yml"):
        return FileRole.SETTINGS
    if lower in ("readings.yaml", "readings.yml"):
        return FileRole.GLOSSARY
    return FileRole.OTHER

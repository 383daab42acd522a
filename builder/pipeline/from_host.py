"""What the host has that the content folder lacks. `catch-up` stores it, and a build may suppose it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from builder.model.places import Edition
from builder.model.published import PublishedArea
from builder.pipeline.files import parse_file
from builder.pipeline.register_folder import RegisterFolder
from builder.problems import InvalidError
from builder.register.lines import RegisterLine
from builder.sources.folder import edition_name, register_name
from builder.sources.register_files import edition_text
from builder.sources.sorting import Files
from builder.system.files import replace_file


class AreaChanges(NamedTuple):
    """What brings one area of the folder up to the host. Names are paths from the content folder."""

    code: str
    files: dict[str, bytes]  # a river, records and attachments, newest record first
    removed: list[str]  # the files that those replace, and those of removed records
    lines: list[RegisterLine]  # for the end of the register
    editions: dict[str, Edition]  # to add, unless they are there
    records: set[str]  # the addresses of the records in `files`


class FromHost(NamedTuple):
    # By area, the host's newest records that this office has not seen. They count as published.
    claims: Mapping[str, PublishedArea] = {}
    changes: Sequence[AreaChanges] = ()


NOTHING_FROM_HOST = FromHost()


def files_with(files: Files, root: Path, changes: Sequence[AreaChanges]) -> Files:
    """The content's files as they would be after `catch-up`."""
    removed = {name for area in changes for name in area.removed}
    kept = {name: file for name, file in files.items() if name not in removed}
    added = (pair for area in changes for pair in _added(area, root, kept))
    return kept | {name: parse_file(name, data) for name, data in added}


def _added(area: AreaChanges, root: Path, kept: Collection[str]) -> Iterator[tuple[str, bytes]]:
    yield from area.files.items()
    if area.lines:
        yield register_name(area.code), RegisterFolder(root).with_lines(area.code, area.lines)
    for edition, facts in area.editions.items():
        if (name := edition_name(area.code, edition)) not in kept:
            yield name, edition_text(facts)


def store_attachments(root: Path, changes: Sequence[AreaChanges]) -> None:
    """A page takes these from the disk. Each is named by its bytes, so none can replace another."""
    for area in changes:
        for name, data in area.files.items():
            if name.startswith("attachments/"):
                store_new(root, name, data)


def store_new(root: Path, name: str, data: bytes) -> bool:
    """False if the content folder has a file of that name already."""
    require_inside(root, name)
    path = root / name
    if path.exists() or path.is_symlink():
        return False
    path.parent.mkdir(parents=True, exist_ok=True)
    replace_file(path, data)
    return True


def require_inside(root: Path, name: str) -> None:
    if not (root / name).resolve().is_relative_to(root.resolve()):
        raise InvalidError(
            f"{name} would lie outside the content folder.\nReplace the link that leads there with a folder.",
            f"{name} が content フォルダーの外になります。\nリンクをやめて、フォルダーそのものを置いてください。",
        )

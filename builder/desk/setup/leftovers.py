"""What set-up takes out of the content: an area made by mistake, and drills that no longer fit their river."""

from collections.abc import Iterable

from builder.desk.desk import desk, last_officer
from builder.sources.files import read_file
from builder.sources.folder import FileRole, read_bytes
from builder.system.files import keep_a_copy
from builder.system.logbook import LogAct


def records_of(area: str) -> list[str]:
    files = desk.content.files.items()
    return [name for name, file in files if (file.role, file.area) == (FileRole.RECORD, area)]


def are_drills(names: Iterable[str]) -> bool:
    return all(map(_is_drill, names))


def _is_drill(name: str) -> bool:
    """A file that cannot be read may be a real record."""
    file = desk.content.files.get(name)
    if not (file and file.role == FileRole.RECORD and file.sound):
        return False
    sourced = read_file(name, read_bytes(desk.root / name)).sourced
    return bool(sourced and sourced.value.drill)


def put_away(names: Iterable[str]) -> None:
    for name in names:
        keep_a_copy(desk.root, name, desk.clock.now())
        (desk.root / name).unlink()
        desk.log(
            last_officer(), LogAct.CONFIGURED, name, drill=False, detail="logs/removed へ移しました"
        )

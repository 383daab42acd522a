"""The records that builds here have dropped on purpose: mended, or removed with --forget.

The host lists such a record until the next send. It must not be mistaken for another machine's work.
"""

from pathlib import Path

from builder.model.published import PublishedArea, PublishedSite
from builder.register.identity import only_on, statement
from builder.system.files import Note

_REMEMBERED = 1000


class DroppedRecords:
    def __init__(self, content: Path, out: Path) -> None:
        self._note = Note(content, out, "dropped")

    def remember(self, before: PublishedSite, after: PublishedSite) -> None:
        dropped = [statement(r) for area in only_on(before, after).values() for r in area.records]
        if dropped:
            self._note.write({"records": [*self._keys(), *dropped][-_REMEMBERED:]})

    def left_out_of(self, areas: dict[str, PublishedArea]) -> dict[str, PublishedArea]:
        keys = self._keys()
        return {
            code: area._replace(records=rest)
            for code, area in areas.items()
            if (rest := tuple(record for record in area.records if statement(record) not in keys))
        }

    def _keys(self) -> list[object]:
        return list(self._note.read().get("records", ()))

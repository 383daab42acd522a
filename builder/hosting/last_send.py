"""How the last send ended, whichever process made it. It is kept in logs/, so it outlives a restart."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from builder.output.site_folder import SiteFolder
from builder.problems.language import Text
from builder.sources.published import DAMAGE
from builder.system.files import Note


class LastSend(NamedTuple):
    running: bool = True  # without a note, a killed Hayami may have left one running
    failure: Text | None = None
    revisions: list[str] | None = None
    inventory: str = ""
    at: datetime | None = None
    confirmed: bool = False  # it was seen on the public site
    unread: Sequence[str] = ()  # the areas that it showed with that doubt
    # The content's `files_digest`, if the site also had what only the host has.
    built_from: str = ""
    standing: str = ""  # the content's `standing_digest`

    def is_of(self, site: SiteFolder) -> bool:
        """Whether it carried the site as that now stands."""
        is_same = (self.revisions, self.inventory) == (site.revisions(), site.inventory())
        return is_same and not self.running


class LastSendNote:
    def __init__(self, content: Path, out: Path) -> None:
        self._note = Note(content, out, "sent")

    def read(self) -> LastSend:
        keys = {key: held for key, held in self._note.read().items() if key in LastSend._fields}
        try:
            sent = LastSend(**keys)
            return sent._replace(
                failure=Text(*sent.failure) if sent.failure else None,
                at=datetime.fromisoformat(keys["at"]) if sent.at else None,
            )
        except DAMAGE:
            return LastSend()

    def update(self, **fields: Any) -> None:
        sent = self.read()._replace(**fields)
        self._note.write(sent._asdict() | {"at": sent.at.isoformat() if sent.at else None})

"""The `.unread` notes, which put an area in doubt while a telegram that may be its newest is not in."""

from builder.sources.files import UNREAD
from builder.watch.atom import file_name
from builder.watch.memory import PendingTelegram
from builder.watch.store import Store


class Notes:
    """Those in the folder, for the length of one poll."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._names = {name for name in store.names_in("bulletins") if name.endswith(UNREAD)}

    def update(self, url: str, telegram: PendingTelegram, areas: list[str]) -> bool:
        """Leaves a note for each of the areas, and for no other. True if any note stands.

        Staff delete a note once they have typed the bulletin, and then it stays deleted.
        """
        standing = self._of(url)
        wanted = {_name(url, area, areas): _text(url, telegram, area) for area in areas}
        areas_changed = bool(standing) and areas != telegram.noted_for
        if telegram.noted and not areas_changed:
            wanted = {name: text for name, text in wanted.items() if name in standing}
        for name, text in wanted.items():
            self._store.write(f"bulletins/{name}", text)
            self._names.add(name)
        self._remove(standing - wanted.keys())
        telegram.noted, telegram.noted_for = bool(areas), areas
        return bool(wanted)

    def remove(self, url: str) -> None:
        self._remove(self._of(url))

    def _of(self, url: str) -> set[str]:
        return {name for name in self._names if name.startswith(f"{file_name(url)}.")}

    def _remove(self, names: set[str]) -> None:
        for name in names:
            self._store.remove(f"bulletins/{name}")
        self._names -= names


def _name(url: str, area: str, areas: list[str]) -> str:
    which = f".{area}" if len(areas) > 1 else ""
    return f"{file_name(url)}{which}{UNREAD}"


def _text(url: str, telegram: PendingTelegram, area: str) -> bytes:
    gives_level = telegram.level and area == telegram.area  # and not a namesake's or neighbour's
    level = f"announced_level: {telegram.level}\n" if gives_level else ""
    return f"area: {area}\n{level}# {url!r}\n# {telegram.words!r}\n".encode()

"""This office's own news: what builds here have entered in the register, and no send has yet carried.

It decides whether a send may go to a host that does not answer, and tells the log what a send carried.
"""

import contextlib
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from builder.register.lines import RegisterLine
from builder.system.files import NOT_FOR_OTHERS, Note, log_file


class UnsentNews:
    """Each item is an address, then a space, then what tells its versions apart."""

    def __init__(self, content: Path, out: Path) -> None:
        self._note = Note(content, out, "unsent")
        self._lock = log_file(content, out, "unsent.lock")

    def add(self, lines: Iterable[RegisterLine]) -> None:
        """Before the register has them, so that no interruption can lose one."""
        if items := [f"{line.path} {line.digest or line.edition}" for line in lines]:
            with self._changing() as is_written:
                is_written |= dict.fromkeys(items, False)

    def note_written(self) -> None:
        """The site now has the pages of them all."""
        if not all(self._note.read().values()):
            with self._changing() as is_written:
                is_written |= dict.fromkeys(is_written, True)

    def written(self) -> list[str]:
        return [item for item, is_written in self._note.read().items() if is_written]

    def remove(self, items: Collection[str]) -> None:
        if items:
            with self._changing() as is_written:
                for item in items:
                    is_written.pop(item, None)

    @contextlib.contextmanager
    def _changing(self) -> Iterator[dict[str, bool]]:
        from filelock import FileLock

        with contextlib.ExitStack() as held:
            with contextlib.suppress(OSError):  # a note without a lock is better than none
                self._lock.parent.mkdir(NOT_FOR_OTHERS, exist_ok=True)
                held.enter_context(FileLock(self._lock, timeout=10))
            items = self._note.read()
            yield items
            self._note.write(items, durable=True)


def addresses(items: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(item.partition(" ")[0] for item in items))

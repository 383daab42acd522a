"""The only module that writes content/register/ and content/editions/. It flushes all that it writes."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from builder.model.places import Edition
from builder.register.comparing import PublishedRegister
from builder.register.lines import RegisterEvent, RegisterLine, as_text, whole_lines
from builder.sources.folder import edition_name, register_name, require_folder
from builder.sources.register_files import edition_text, read_register
from builder.system.files import (
    NOT_FOR_OTHERS,
    flush_file,
    flush_folders_above,
    logs_folder,
    replace_file,
)


class RegisterFolder:
    def __init__(self, content: Path) -> None:
        self._root = content

    def add(
        self, area: str, lines: Sequence[RegisterLine], editions: Mapping[str, Edition]
    ) -> dict[str, bytes]:
        """Gives each file that it wrote. Editions go first, so that no line names one that is not there."""
        require_folder(self._root)
        with self._turn():
            written = dict(self._add_editions(area, editions))
            if lines:
                written[register_name(area)] = self._append(register_name(area), as_text(lines))
        return written

    def with_lines(self, area: str, lines: Sequence[RegisterLine]) -> bytes:
        """The register's file as it would be with these lines. Nothing is written."""
        return whole_lines(self._read(register_name(area))) + as_text(lines)

    def restore(self, area: str, theirs: PublishedRegister) -> list[str]:
        """Takes from the built site's register the editions that this one lacks, and the records that it has never built.

        A damaged register is left for a person to look at.
        """
        name = register_name(area)
        ours, damage = read_register(name, area, self._read(name))
        built = (line for line in ours.value if line.event is not RegisterEvent.STORED)
        known = {line.path or line.edition for line in built}
        lacking = (line for line in theirs.lines if (line.path or line.edition) not in known)
        lines = [line for line in lacking if line not in ours.value]
        return [] if damage else [*self.add(area, lines, theirs.editions)]

    def _add_editions(
        self, area: str, editions: Mapping[str, Edition]
    ) -> Iterator[tuple[str, bytes]]:
        for edition, facts in editions.items():
            name = edition_name(area, edition)
            if not self._read(name).strip(b"\0"):  # a power cut may leave a file empty, or blank
                data = edition_text(facts)
                replace_file(self._with_its_folder(name), data)
                yield name, data

    def _append(self, name: str, text: bytes) -> bytes:
        path = self._with_its_folder(name)
        with path.open("a+b") as file:
            file.seek(0)
            before = file.read()
            after = whole_lines(before) + text
            kept = len(before) if after.startswith(before) else len(after) - len(text)
            file.truncate(kept)
            file.write(after[kept:])
            flush_file(file)
        if not before:
            flush_folders_above(path)
        return after

    def _read(self, name: str) -> bytes:
        try:
            return (self._root / name).read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return b""

    def _with_its_folder(self, name: str) -> Path:
        path = self._root / name
        if not path.resolve().is_relative_to(self._root.resolve()):
            raise PermissionError(f"{name} leads out of the content folder")
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    @contextlib.contextmanager
    def _turn(self) -> Iterator[None]:
        """The desk, the watcher and a build may each add lines."""
        from filelock import FileLock

        logs = logs_folder(self._root)
        with contextlib.ExitStack() as held:
            with contextlib.suppress(OSError):  # a register without a lock is better than none
                logs.mkdir(NOT_FOR_OTHERS, exist_ok=True)
                held.enter_context(FileLock(logs / "register.lock", timeout=10))
            yield

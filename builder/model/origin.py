"""Where a record came from, so that a fault can name its file and line."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from builder.problems import Fault, KeyPath, Problem

T_co = TypeVar("T_co", covariant=True)
# Where fetch puts the telegrams of an area that it does not follow, when they warn the site's towns.
UNFOLLOWED = "bulletins/_unfollowed/"


@dataclass(frozen=True)
class Origin:
    file: str
    lines: dict[KeyPath, int]
    within: KeyPath = ()  # the part of the file that `lines` describes

    @property
    def unfollowed(self) -> bool:
        return self.file.startswith(UNFOLLOWED)

    def line(self, key_path: KeyPath) -> int:
        while key_path and key_path not in self.lines:
            key_path = key_path[:-1]
        return self.lines.get(key_path, 1)

    def at(self, key_path: KeyPath) -> "Origin":
        """Returns an origin that points only at the line of `key_path`."""
        return Origin(self.file, {(): self.line(key_path)}, key_path)

    def locate(self, fault: Fault) -> Problem:
        return Problem(
            self.file,
            self.line(fault.key_path),
            fault.text,
            fault.warning,
            fault.urgent,
            (*self.within, *fault.key_path),
            fault.code,
            fault.form_wording,
        )


@dataclass(frozen=True)
class Sourced(Generic[T_co]):
    value: T_co
    origin: Origin
    telegram: bytes = b""
    ticks: frozenset[str] = frozenset()  # of a typed record: the oddities that staff confirmed

"""One area's register: its editions, the one that each record is bound to, and the records' versions."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import count, groupby
from typing import NamedTuple

from builder.model.places import Edition, River
from builder.model.plain import plain
from builder.register.lines import BoardRows, RegisterEvent, RegisterLine
from builder.system.cache import digest


class History(NamedTuple):
    """How a record has changed since it was first built."""

    number: int = 1  # of its present version. Level 4, then 2, then 4 again is three versions
    changed_at: datetime | None = None
    replaced: tuple[RegisterLine, ...] = ()  # the last version at each earlier grade, oldest first
    returns: int = 0  # how often it has come back to the `version` that it now has


class Register:
    """`today` is the river's file and the default issuer as they stand, which a new record takes."""

    def __init__(
        self, lines: Sequence[RegisterLine], stored: Mapping[str, Edition], today: Edition
    ) -> None:
        self.lines = lines
        listed = dict.fromkeys(
            line.edition for line in lines if line.event is RegisterEvent.EDITION
        )
        in_order = (*sorted(stored.keys() - listed), *listed)
        self.editions = {name: stored[name] for name in in_order if name in stored}  # oldest first
        newest = next(reversed(listed), "")
        self.is_revised = self.editions.get(newest) != today  # the register has yet to list it
        self.today = _unused_name(today, len(listed) + 1, stored) if self.is_revised else newest
        self.editions.pop(self.today, None)
        self.editions[self.today] = today
        self._by_path: dict[str, list[RegisterLine]] = {}
        self._bound: dict[str, str] = {}
        for line in lines:
            self._by_path.setdefault(line.path, []).append(line)
            if line.event is RegisterEvent.VERSION:
                self._bound[line.path] = line.edition
            elif line.event is RegisterEvent.STORED:
                self._bound.setdefault(line.path, line.edition)
        self.lacking = set(self._bound.values()) - self.editions.keys()  # their files are gone

    @property
    def river(self) -> River | None:
        return self.editions[self.today].river

    def edition_of(self, path: str) -> str:
        bound = self._bound.get(path, "")
        return bound if bound in self.editions else self.today

    def river_of(self, edition: str) -> River | None:
        return self.editions[edition].river

    def rebind(self, editions: Mapping[str, str]) -> None:
        """By path. It holds for this reading, and is written only with a record's next version."""
        self._bound |= editions

    def rivers_between(self, start: str, end: str) -> list[River]:
        """From the edition `start` towards `end`, which is left out. It may be the earlier one."""
        names = [*self.editions]
        first, last = names.index(start), names.index(end)
        passed = range(first, last, 1 if first < last else -1)
        return [river for index in passed if (river := self.river_of(names[index]))]

    def knows(self, path: str) -> bool:
        return path in self._by_path

    def versions(self, path: str, private: bool) -> list[RegisterLine]:
        return versions_among(self._by_path.get(path, ()), private)

    def last_built(self, path: str, private: bool) -> RegisterLine | None:
        """None if it has never been built, or has been removed since."""
        for line in reversed(self._by_path.get(path, ())):
            if line.event is not RegisterEvent.STORED and line.private == private:
                return line if line.event is RegisterEvent.VERSION else None
        return None

    def published(self) -> list[RegisterLine]:
        """The last version of each record that the site has."""
        return [
            line
            for path in self._by_path
            if path and (line := self.last_built(path, private=False))
        ]

    def changed(self) -> dict[str, list[RegisterLine]]:
        """By path, the lines of each public record that has been changed or removed."""
        built = {
            path: [
                line
                for line in lines
                if line.event is not RegisterEvent.STORED and not line.private
            ]
            for path, lines in self._by_path.items()
            if path and len(lines) > 1
        }
        return {path: lines for path, lines in built.items() if len(lines) > 1}

    def board(self, path: str, private: bool) -> BoardRows | None:
        lines = reversed(self._by_path.get(path, ()))
        return next((line.board for line in lines if line.board and line.private == private), None)

    def history(self, present: RegisterLine) -> History:
        """`present` describes the record as it is now, whether or not the register has that yet."""
        versions = self.versions(present.path, present.private)
        if not versions or versions[-1].digest != present.digest:
            versions.append(present)
        grades = [[*same][-1] for _, same in groupby(versions, lambda line: line.grade)]
        statements = [version for version, _ in groupby(line.version for line in versions)]
        return History(
            number=len(versions),
            changed_at=versions[-1].at if len(versions) > 1 else None,
            replaced=tuple(grades[:-1]),
            returns=statements[:-1].count(present.version),
        )


def versions_among(lines: Sequence[RegisterLine], private: bool) -> list[RegisterLine]:
    """Of one record, oldest first. One that is removed and put back unchanged has no new version."""
    built = (
        line for line in lines if line.event is RegisterEvent.VERSION and line.private == private
    )
    return [next(same) for _, same in groupby(built, lambda line: line.digest)]


def _unused_name(edition: Edition, number: int, stored: Mapping[str, Edition]) -> str:
    """The number is for people. The digest keeps two offices' editions apart."""
    names = (f"{n:03}-{digest(plain(edition))[:8]}" for n in count(number))
    return next(name for name in names if stored.get(name, edition) == edition)

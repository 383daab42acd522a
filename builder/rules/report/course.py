"""The bulletins that count in a flood, and how long each municipality stood at each level."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from builder.model.places import Municipality
from builder.rules.bulletin import coverage
from builder.rules.timeline.issue import Issue


class FloodStep(NamedTuple):
    """One bulletin, as its last version has it. A 訂正 counts from the time of the first issue."""

    issue: Issue
    missing_before: range  # the serials just before it that never arrived

    @property
    def time(self) -> datetime:
        return self.issue.placed

    @property
    def is_withdrawn(self) -> bool:
        return self.issue.record.withdrawn

    @property
    def has_sound_values(self) -> bool:
        return not (self.is_withdrawn or self.issue.taken_back)

    @property
    def level(self) -> int | None:
        return self.issue.level


def steps(bulletins: Iterable[Issue]) -> list[FloodStep]:
    """`bulletins` are one flood's, oldest first. A typed copy of a telegram is not a second step."""
    last_versions = {(issue.placed, issue.serial): issue for issue in bulletins}
    found, serial_before = [], 0
    for issue in last_versions.values():
        found.append(FloodStep(issue, range(serial_before + 1, issue.serial)))
        serial_before = issue.serial or serial_before
    return found


class Spell(NamedTuple):
    """A time for which a municipality stayed at one level."""

    level: int | None  # None after a withdrawn bulletin, and where serials are missing
    start: datetime
    end: datetime
    is_least: bool = False  # it lasted until `end` at least: the bulletin that ended it is not here


class Stay(NamedTuple):
    """All of a municipality's time at one level."""

    level: int | None
    spells: tuple[Spell, ...]

    @property
    def length(self) -> timedelta:
        return sum((spell.end - spell.start for spell in self.spells), timedelta())

    @property
    def is_least(self) -> bool:
        return any(spell.is_least for spell in self.spells)


class TownCourse(NamedTuple):
    towns: tuple[Municipality, ...]  # all whose levels ran alike
    stays: tuple[Stay, ...]  # from level 5 down to 2, and then the unknown


def town_courses(flood: Sequence[FloodStep]) -> list[TownCourse]:
    rows = [step.issue.table.rows if step.issue.table else () for step in flood]
    towns = coverage.united(*((row.municipality for row in of_step) for of_step in rows))
    levels = [{row.municipality.key: row.level for row in of_step} for of_step in rows]
    alike: dict[tuple[int | None, ...], list[Municipality]] = {}
    for town in towns:
        course = tuple(
            None if step.is_withdrawn else of_step.get(town.key, 0)
            for step, of_step in zip(flood, levels, strict=True)
        )
        alike.setdefault(course, []).append(town)
    return [
        TownCourse(tuple(group), _stays(_spells(flood, course))) for course, group in alike.items()
    ]


def _spells(flood: Sequence[FloodStep], levels: Sequence[int | None]) -> list[Spell]:
    between = []
    for (step, following), level in zip(pairwise(flood), levels, strict=False):
        if following.missing_before:
            # The level was announced, but a bulletin that is missing may have ended it at once.
            between.append(Spell(level, step.time, step.time, is_least=True))
            between.append(Spell(None, step.time, following.time))
        else:
            between.append(Spell(level, step.time, following.time))
    between.append(Spell(levels[-1], flood[-1].time, flood[-1].time, is_least=True))
    runs = ([*run] for _, run in groupby(between, lambda spell: spell.level))
    return [run[-1]._replace(start=run[0].start) for run in runs]


def _stays(spells: Sequence[Spell]) -> tuple[Stay, ...]:
    stays = (
        Stay(level, tuple(spell for spell in spells if spell.level == level))
        for level in (5, 4, 3, 2, None)
    )
    return tuple(stay for stay in stays if stay.spells)

"""The bulletins that count in a flood, and how long each municipality stood at each level."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import groupby, pairwise
from typing import NamedTuple

from builder.model.places import Municipality
from builder.model.record import Action
from builder.rules.bulletin import coverage
from builder.rules.timeline.issue import Issue


def edited_at(version: Issue) -> datetime | None:
    """When a first issue was last built anew, if its level was edited in its file without a 訂正."""
    history = version.history
    if history and history.replaced and version.record.action == Action.ISSUE:
        return history.changed_at
    return None


def told_at(version: Issue) -> datetime | None:
    """When the public was told it. None for a 訂正 or 取消 that only repeats its bulletin's time."""
    record = version.record
    if record.action == Action.ISSUE:
        return edited_at(version) or version.placed
    return record.updated if record.sent or record.updated > version.placed else None


class FloodStep(NamedTuple):
    """One bulletin. Its values are those of its last version."""

    issue: Issue
    missing_before: range  # the serials just before it that never arrived
    first_issue: Issue | None  # None if only its 訂正 or 取消 is here
    amendments: tuple[Issue, ...]  # oldest first

    @property
    def time(self) -> datetime:
        return self.issue.placed

    @property
    def has_sound_values(self) -> bool:
        return not (self.issue.record.withdrawn or self.issue.taken_back)

    @property
    def versions(self) -> tuple[Issue, ...]:
        return (self.first_issue, *self.amendments) if self.first_issue else self.amendments

    @property
    def changes(self) -> list[Issue]:
        """The versions that the public was told later than the bulletin's time."""
        return [one for one in self.versions if one is not self.first_issue or edited_at(one)]


def steps(bulletins: Iterable[Issue]) -> list[FloodStep]:
    """`bulletins` are one flood's, oldest first. A typed copy of a telegram is not a second step."""
    slots: dict[tuple[datetime, int], list[Issue]] = {}
    for issue in bulletins:
        slots.setdefault((issue.placed, issue.serial), []).extend(issue.versions)
    found, serial_before = [], 0
    for (_, serial), versions in slots.items():
        issued = (one for one in reversed(versions) if one.record.action == Action.ISSUE)
        amendments = [one for one in versions if one.record.action != Action.ISSUE]
        amendments.sort(key=lambda one: one.record.updated)
        missing = range(serial_before + 1, serial)
        found.append(FloodStep(versions[-1], missing, next(issued, None), tuple(amendments)))
        serial_before = serial or serial_before
    return found


class Showing(NamedTuple):
    """What the public was shown from one time until the next."""

    time: datetime
    version: Issue | None  # None after a 取消, and where the records cannot tell
    follows_a_gap: bool  # the serial before it is missing


def showings(flood: Sequence[FloodStep]) -> list[Showing]:
    """A 訂正 or 取消 counts from its own time. One that came after the next bulletin was never shown."""
    found = []
    for step, following in zip(flood, [*flood[1:], None], strict=True):
        found.append(Showing(step.time, _first_shown(step), bool(step.missing_before)))
        for change in step.changes:
            time = told_at(change)
            if time and not (following and following.time <= time):
                version = None if change.record.withdrawn else change
                found.append(Showing(max(time, found[-1].time), version, follows_a_gap=False))
    return found


def _first_shown(step: FloodStep) -> Issue | None:
    """A change of level that has no time may have come at once."""
    first = step.first_issue
    if not first or edited_at(first):
        return None
    undated = (amendment for amendment in step.amendments if not told_at(amendment))
    return first if all(_levels(one) == _levels(first) for one in undated) else None


def _levels(version: Issue) -> object:
    table = version.table
    if not table or version.record.withdrawn:
        return None
    return table.level, {column.station.name: column.level for column in table.columns}


class Spell(NamedTuple):
    """A time for which a municipality stayed at one level."""

    level: int | None  # None after a 取消, and where serials are missing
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
    shown = showings(flood)
    tables = [showing.version.table if showing.version else None for showing in shown]
    rows = [table.rows if table else () for table in tables]
    towns = coverage.united(*((row.municipality for row in of_step) for of_step in rows))
    levels = [{row.municipality.key: row.level for row in of_step} for of_step in rows]
    alike: dict[tuple[int | None, ...], list[Municipality]] = {}
    for town in towns:
        course = tuple(
            of_step.get(town.key, 0) if table else None
            for table, of_step in zip(tables, levels, strict=True)
        )
        alike.setdefault(course, []).append(town)
    return [
        TownCourse(tuple(group), _stays(_spells(shown, course))) for course, group in alike.items()
    ]


def _spells(shown: Sequence[Showing], levels: Sequence[int | None]) -> list[Spell]:
    between = []
    for (showing, following), level in zip(pairwise(shown), levels, strict=False):
        if following.follows_a_gap:
            # The level was announced, but a bulletin that is missing may have ended it at once.
            between.append(Spell(level, showing.time, showing.time, is_least=True))
            between.append(Spell(None, showing.time, following.time))
        elif following.time > showing.time:
            between.append(Spell(level, showing.time, following.time))
    between.append(Spell(levels[-1], shown[-1].time, shown[-1].time, is_least=True))
    runs = ([*run] for _, run in groupby(between, lambda spell: spell.level))
    return [run[-1]._replace(start=run[0].start) for run in runs]


def _stays(spells: Sequence[Spell]) -> tuple[Stay, ...]:
    stays = (
        Stay(level, tuple(spell for spell in spells if spell.level == level))
        for level in (5, 4, 3, 2, None)
    )
    return tuple(stay for stay in stays if stay.spells)

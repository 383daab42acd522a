"""A municipality's recent records, each with its level over all of its rivers as it then stood."""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import NamedTuple

from builder.register.identity import same_series
from builder.rules.present.answer import Answer
from builder.rules.present.towns import TownStatus
from builder.rules.state import Doubt, State, highest, worst
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.series import LONE_WITHDRAWAL
from builder.rules.timeline.summary import RECENT, AreaSummary, Entry, newest


class Moment(NamedTuple):
    entry: Entry  # the record that changed something
    state: State
    higher_on: list[str]  # the rivers that gave the level, if it is above the record's own
    is_present: bool = False  # nothing has followed it, so `state` is today's
    only_on: str = ""  # the record's river, if the others' records do not reach back so far


def records(status: TownStatus) -> list[Entry]:
    """Newest first, each with the level that it alone gave the municipality."""
    code, codes = status.town.code, _codes(status)
    naming = {
        entry.path: entry._replace(levels={code: _level(entry, codes)})
        for area in _areas(status)
        for entry in area.recent
        if codes & entry.levels.keys()
    }
    # A record may set the level without naming the municipality, or after it has been lost.
    for cause in status.causes:
        if cause.entry and (
            cause.entry.path not in naming or cause.entry.state == RecordState.LOST
        ):
            naming[cause.entry.path] = cause.entry._replace(levels={code: cause.state.last_known})
    return newest(naming.values(), RECENT)


def moments(answer: Answer) -> list[Moment]:
    """Newest first. The newest gives today's answer, with any doubt that has arisen since."""
    entries, areas, codes = records(answer.status), _areas(answer.status), _codes(answer.status)
    return [
        _present(answer, entry)
        if entry.updated == entries[0].updated
        else _past(entry, areas, codes)
        for entry in entries
    ]


def _present(answer: Answer, entry: Entry) -> Moment:
    by_river = [(river.area.name, river.state) for river in answer.rivers]
    return Moment(entry, answer.state, _higher_on(by_river, entry), is_present=True)


def _past(entry: Entry, areas: Sequence[AreaSummary], codes: Collection[str]) -> Moment:
    time = entry.updated
    if any(area.complete_since and time < area.complete_since for area in areas):
        (level,) = entry.levels.values()
        river = next((area.name for area in areas if area.code == entry.area), entry.title)
        return Moment(entry, State(level, level or 0), [], only_on=river)
    by_river = [(area.name, _state_at(area, codes, time)) for area in areas]
    return Moment(entry, worst(state for _, state in by_river), _higher_on(by_river, entry))


def _higher_on(by_river: Sequence[tuple[str, State]], entry: Entry) -> list[str]:
    (record_level,) = entry.levels.values()
    level = max(state.last_known for _, state in by_river)
    is_higher = level > (0 if entry.withdrawn else record_level or 0)
    return [name for name, state in by_river if is_higher and state.last_known == level]


def _state_at(area: AreaSummary, codes: Collection[str], time: datetime) -> State:
    """A record counts as it was finally corrected, from the time of the bulletin that it corrects."""
    if not area.carried and not area.recent:
        return State.of(0, (Doubt.NOT_CARRIED,))
    standing: list[Entry] = []
    withdrawals: list[Entry] = []
    # These have any municipality added since they were issued.
    in_force_today = {e.path: e for e in area.alerts if e.state != RecordState.LOST}
    for entry in (in_force_today.get(e.path, e) for e in area.recent):  # newest first
        if not entry.has_level or entry.placed > time:
            continue
        if any(same_series(entry, later) for later in standing):
            continue
        if entry.withdrawn and entry.updated <= time:
            withdrawals.append(entry)
        elif entry.level is not None:
            standing.append(entry)
    level = max((_level(entry, codes) or 0 for entry in standing), default=0)
    in_force = any(entry.level for entry in standing)
    in_doubt = any(
        not entry.levels.keys().isdisjoint(codes)
        and (in_force or time < entry.updated + LONE_WITHDRAWAL)
        for entry in withdrawals
    )
    return State.of(level, (Doubt.WITHDRAWN,) if in_doubt else ())


def _level(entry: Entry, codes: Collection[str]) -> int | None:
    return highest(entry.levels[code] for code in codes if code in entry.levels)


def _codes(status: TownStatus) -> set[str]:
    """Its own, and those of the city, wards or namesakes whose warnings are its own too."""
    return {status.town.code, *(c.through.code for c in status.with_relatives if c.through)}


def _areas(status: TownStatus) -> list[AreaSummary]:
    return [*{cause.area.code: cause.area for cause in status.with_relatives}.values()]

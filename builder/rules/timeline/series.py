"""Which record of a series stands, and what puts that in doubt.

A series is, for example, an area's flood bulletins or one station's 水防警報.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.model.origin import Sourced
from builder.model.record import Action
from builder.model.unread import Unread
from builder.problems import Problem
from builder.register.area import Register
from builder.register.identity import Distinct
from builder.rules.bulletin import Earlier, completion
from builder.rules.state import Doubt, Doubts, gathered
from builder.rules.timeline.completing import ForecastStations, completed
from builder.rules.timeline.floods import Flood, Slot, Version, sort_into_floods
from builder.rules.timeline.issue import Issue, SeriesKey
from builder.rules.timeline.newest import candidates, is_passed

# If a flood's only bulletin is withdrawn, readers are told for this long that one may follow.
LONE_WITHDRAWAL = timedelta(hours=3)


class Series(NamedTuple):
    issues: list[Issue]  # oldest first
    floods: list[Flood]
    newest: list[Slot]  # more than one where that is in doubt
    standing: list[Issue]  # those that may be in force, with the 取消 of any; newest last
    doubts: Doubts
    unread: list[str]  # the files that may be newer
    unread_level: int  # the highest that any of those is known to announce
    problems: list[Problem]
    inherited: list[Earlier]  # what each flood leaves to the next

    @property
    def slots(self) -> list[Slot]:
        return [slot for flood in self.floods for slot in flood]


def series(
    key: SeriesKey,
    records: Mapping[str, Distinct],
    unread: Sequence[Sourced[Unread]],
    register: Register,
    forecasts: Sequence[ForecastStations],
    now: datetime,
    set_aside: Sequence[Version] = (),
    earlier: Earlier = Earlier(),  # noqa: B008 (never changed)
) -> Series:
    """`forecasts` are the area's flood bulletins, from which the other kinds learn its stations.

    `set_aside` are the first records of the series, which are only sorted. `earlier` is what they left.
    """
    versions = [*set_aside, *(_version(path, found) for path, found in records.items())]
    dated = [lost for lost in unread if lost.value.issued and lost.value.serial]
    floods = sort_into_floods([*versions, *(_unread_version(lost, versions) for lost in dated)])
    shares_serials = bool(key.station)
    newest, in_disorder = candidates(floods, now, shares_serials)
    issues, problems, inherited = completed(
        key, floods, newest, records, register, forecasts, earlier, now
    )
    consulted = _back_to_one_that_stands(floods, newest, issues)
    read = {slot: [issues[v.key] for v in slot.versions if v.key in issues] for slot in consulted}
    last_words = {slot: versions_read[-1] for slot, versions_read in read.items() if versions_read}
    standing = [i for slot, i in last_words.items() if slot in newest or not i.record.withdrawn]
    unread_files = [
        *_unread_files(consulted, issues, records),
        *(
            lost.origin.file
            for lost in unread
            if lost not in dated
            and not is_passed(lost.value.serial, lost.value.issued, floods, newest)
        ),
    ]
    withdrawn = [slot for slot, issue in last_words.items() if issue.record.withdrawn]
    doubts = {
        Doubt.UNREAD: bool(unread_files),
        Doubt.WITHDRAWN: not all(
            _has_lapsed(slot, floods, shares_serials, now) for slot in withdrawn
        ),
        Doubt.DISORDER: in_disorder,
        Doubt.CONTRADICTION: any(issue.contradictory for issue in standing),
    }
    found = gathered(doubt for doubt, holds in doubts.items() if holds)
    announced = (lost.value.level for lost in unread if lost.origin.file in unread_files)
    level = max(announced, default=0)
    return Series(
        issues=[*issues.values()],
        floods=floods,
        newest=newest,
        standing=standing,
        doubts=found,
        unread=unread_files,
        unread_level=level,
        problems=problems,
        inherited=inherited,
    )


def _version(path: str, found: Distinct) -> Version:
    record = found.sourced.value
    return Version(
        key=path,
        serial=record.serial,
        issued=record.issued,
        action=record.action,
        replaces_original=found.original is not None,
        in_force=None if record.withdrawn else record.in_force,
        level=None if record.withdrawn else getattr(record, "level", None),
        original_level=getattr(found.original.value, "level", None) if found.original else None,
        is_telegram=bool(found.sourced.telegram),
        sent=record.sent,
        observed=completion.observed(record),
    )


def _unread_version(lost: Sourced[Unread], read: Sequence[Version]) -> Version:
    """An unread file with the serial and time of a readable record shares that record's slot."""
    serial, issued = lost.value.serial, lost.value.issued
    assert issued
    is_known = any((version.serial, version.issued) == (serial, issued) for version in read)
    return Version(
        lost.origin.file, serial, issued, Action.CORRECTION if is_known else lost.value.action
    )


def _back_to_one_that_stands(
    floods: Sequence[Flood], newest: Sequence[Slot], issues: Mapping[str, Issue]
) -> list[Slot]:
    """Where the newest is withdrawn or unread, the one before it may still be in force."""
    slots, consulted = [slot for flood in floods for slot in flood], set()
    for candidate in newest:
        for slot in reversed(slots[: slots.index(candidate) + 1]):
            consulted.add(slot)
            read = [issues[version.key] for version in slot.versions if version.key in issues]
            if read and not read[-1].record.withdrawn:
                break
    return [slot for slot in slots if slot in consulted]


def _unread_files(
    slots: Sequence[Slot], issues: Mapping[str, Issue], records: Mapping[str, Distinct]
) -> Iterator[str]:
    for key in (slot.last.key for slot in slots if slot.last.key not in issues):
        if key not in records:
            yield key
        elif not records[key].sourced.value.draft:
            yield records[key].sourced.origin.file


def _has_lapsed(
    withdrawn: Slot, floods: Sequence[Flood], shares_serials: bool, now: datetime
) -> bool:
    """Whether a withdrawal has ceased to be a doubt, since its flood had no other bulletin."""
    flood = next(flood for flood in floods if withdrawn in flood)
    before = [slot for slot in flood[: flood.index(withdrawn)] if slot.last.action != Action.CANCEL]
    had_no_other = before[-1].lifts if before else flood[0].serial == 1 or shares_serials
    return had_no_other and now >= withdrawal_lapses_at(withdrawn)


def withdrawal_lapses_at(slot: Slot) -> datetime:
    return max(slot.last.issued, slot.last.sent or slot.last.issued) + LONE_WITHDRAWAL

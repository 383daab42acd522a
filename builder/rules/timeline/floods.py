"""Sorts a series of records into slots, one for each bulletin, and the slots into floods.

Slots are in order of issue time. A bulletin's 訂正, its 取消 and a copy that staff typed all share
its slot. A flood ends with its all-clear, or where the serial does not rise.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from builder.model.record import Action
from builder.register.identity import TYPED_COPY_WITHIN

# No flood goes this long without a bulletin.
LAPSE = timedelta(hours=72)
# A flood's readings are taken between these times before its first bulletin and after its last.
_READ_BEFORE, _READ_AFTER = timedelta(hours=24), timedelta(hours=3)
# With no reading to date it, a 訂正 or 取消 that comes later than this is of another flood.
_AMENDED_WITHIN = {Action.CORRECTION: timedelta(days=30), Action.CANCEL: LAPSE}


class Version(NamedTuple):
    """As much of a record as its order depends on."""

    key: str
    serial: int  # 0 where a 取消 gives none
    issued: datetime
    action: Action = Action.ISSUE
    # A 訂正 or 取消 that keeps its bulletin's issue time replaces it, so no slot is searched for.
    replaces_original: bool = False
    in_force: bool | None = None  # None if it is withdrawn or unread
    level: int | None = None
    original_level: int | None = None
    is_telegram: bool = False
    sent: datetime | None = None
    observed: datetime | None = None

    @property
    def amends_another(self) -> bool:
        return self.action != Action.ISSUE and not self.replaces_original


@dataclass(eq=False)
class Slot:
    """One bulletin's position in its flood. The last of its versions is the one that counts."""

    issued: datetime
    versions: list[Version]

    @property
    def serial(self) -> int:
        return self.versions[0].serial

    @property
    def last(self) -> Version:
        return self.versions[-1]

    @property
    def lifts(self) -> bool:
        return self.last.in_force is False


Flood = list[Slot]


def sort_into_floods(versions: Iterable[Version]) -> list[Flood]:
    """Oldest first."""
    by_time = sorted(versions, key=_time_order)
    copied_from = _typed_copies(by_time)
    floods: list[Flood] = []
    for version in by_time:
        if version.key in copied_from:
            continue
        slot = _amended_slot(floods, version) or _new_slot(floods, version)
        slot.versions.append(version)
        for copy, telegram in copied_from.values():
            if telegram is version:
                _add_copy(slot, copy)
    return floods


def _time_order(version: Version) -> tuple[object, ...]:
    sent = version.sent or version.issued
    return version.issued, version.amends_another, sent, version.serial, version.key


def _new_slot(floods: list[Flood], version: Version) -> Slot:
    if not (floods and _continues(floods[-1][-1], version.serial)):
        floods.append([])
    floods[-1].append(Slot(version.issued, []))
    return floods[-1][-1]


def _continues(last: Slot, serial: int) -> bool:
    if not serial:
        return True
    if last.lifts:
        return serial == last.serial + 1
    return serial > max(last.serial, 1)


def _amended_slot(floods: Sequence[Flood], amendment: Version) -> Slot | None:
    """Where a 訂正 or 取消 stands: with the bulletin of its serial, in the latest flood that fits."""
    if not amendment.amends_another:
        return None
    for flood in reversed(floods):
        same_serial = next(
            (slot for slot in reversed(flood) if amendment.serial in (slot.serial, 0)), None
        )
        still_stands = same_serial is floods[-1][-1] and not same_serial.lifts
        if same_serial and _reports_same_reading(same_serial, amendment):
            return same_serial
        if _is_of_the_time_of(flood, amendment) or (still_stands and _is_later(flood, amendment)):
            if same_serial:
                return same_serial
            if amendment.serial < flood[-1].serial:
                return _slot_in_gap(flood, amendment.serial)
    return None


def _reports_same_reading(slot: Slot, amendment: Version) -> bool:
    readings = (version.observed for version in slot.versions)
    return amendment.observed is not None and amendment.observed in readings


def _is_later(flood: Flood, amendment: Version) -> bool:
    return (amendment.observed or amendment.issued) > flood[-1].issued


def _is_of_the_time_of(flood: Flood, amendment: Version) -> bool:
    start, end = flood[0].issued, flood[-1].issued
    if amendment.observed:
        return start - _READ_BEFORE <= amendment.observed <= end + _READ_AFTER
    return amendment.issued <= end + _AMENDED_WITHIN[amendment.action]


def _slot_in_gap(flood: Flood, serial: int) -> Slot:
    """Makes a slot for a bulletin that never arrived, just before the next one that did."""
    index = sum(slot.serial < serial for slot in flood)
    flood.insert(index, Slot(flood[index].issued - timedelta(seconds=1), []))
    return flood[index]


def _typed_copies(by_time: Sequence[Version]) -> dict[str, tuple[Version, Version]]:
    """By key, each typed record that has also come as a telegram, with that telegram."""
    telegrams: dict[int, list[Version]] = {}
    for version in by_time:
        if version.is_telegram:
            telegrams.setdefault(version.serial, []).append(version)
    copies = {}
    for typed in by_time:
        if typed.is_telegram or typed.amends_another:
            continue
        same = [t for t in telegrams.get(typed.serial, ()) if _is_copy(typed, t, by_time)]
        if same:
            copies[typed.key] = typed, min(same, key=lambda t: abs(t.issued - typed.issued))
    return copies


def _is_copy(typed: Version, telegram: Version, by_time: Sequence[Version]) -> bool:
    if abs(typed.issued - telegram.issued) > TYPED_COPY_WITHIN:
        return False
    if (_levels(typed) & _levels(telegram)) <= {None}:
        return False
    start, end = sorted((typed.issued, telegram.issued))
    between = [version for version in by_time if start <= version.issued <= end]
    new_flood_began = any(a.in_force is False and b.serial == 1 for a, b in pairwise(between))
    # If a new flood began between the two, choose whichever answer keeps a warning in force.
    return typed.in_force is False or not new_flood_began


def _levels(version: Version) -> set[int | None]:
    return {version.level, version.original_level}


def _add_copy(slot: Slot, copy: Version) -> None:
    """The telegram counts, unless only the copy has been amended."""
    only_copy_is_amended = copy.action != Action.ISSUE and slot.last.action == Action.ISSUE
    slot.versions.insert(len(slot.versions) if only_copy_is_amended else 0, copy)

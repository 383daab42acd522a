"""Identity and order of an area's records: duplicates, corrections and floods."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

from builder.model.flood import FloodBulletin
from builder.model.notation import narrow
from builder.model.origin import Sourced
from builder.model.record import Record
from builder.model.times import stamp
from builder.problems import Problem, error

_RANK = {"issue": 0, "correction": 1, "cancel": 2}
# Serials restart with each flood, so a 訂正 cannot reach back without limit.
_CORRECTION_REACH = timedelta(hours=24)


def record_path(record: Record) -> str:
    """The record's identity, which is also its folder on the site."""
    name = f"{stamp(record.issued)}-{record.serial}"
    if not isinstance(record, FloodBulletin):
        series = hashlib.sha256(narrow(record.series).encode()).hexdigest()[:6]
        name = f"{record.TYPE.replace('_', '-')}-{name}" + (f"-{series}" if record.series else "")
    section = "bulletins" if isinstance(record, FloodBulletin) else "notices"
    return f"{'drills' if record.drill else section}/{record.area}/{name}/"


def order(record: Record) -> tuple[datetime, datetime, int]:
    return record.issued, record.sent or record.issued, record.serial


def distinct(records: Iterable[Sourced[Record]], problems: list[Problem]) -> list[Sourced[Record]]:
    """One record for each identity, in order of issue. File names decide nothing."""
    versions: dict[str, list[Sourced[Record]]] = {}
    for sourced in records:
        versions.setdefault(record_path(sourced.value), []).append(sourced)
    kept = [_last_version(same, problems) for _, same in sorted(versions.items())]
    return sorted(kept, key=lambda sourced: order(sourced.value))


def _last_version(versions: list[Sourced[Record]], problems: list[Problem]) -> Sourced[Record]:
    def rank(sourced: Sourced[Record]) -> tuple[bool, datetime, int]:
        record = sourced.value
        return record.action != "issue", record.updated, _RANK[record.action]

    if len(versions) == 1:
        return versions[0]
    versions.sort(key=lambda s: (rank(s), s.telegram, repr(s.value), s.origin.file))
    for before, after in pairwise(versions):
        same = replace(before.value, sent=None) == replace(after.value, sent=None)
        if rank(before) == rank(after) and not same:
            other = before.origin.file
            fault = error(
                ("serial",),
                f"{other} has the same area, issue time and serial, but says something else.\n"
                "Delete the wrong one. A correction takes the next serial, or action: correction with a later sent time.",
                f"{other} と区域・発表日時・番号が同じですが、内容が違います。\n"
                "誤った方を消してください。訂正は次の番号で出すか、action: correction と新しい sent を書きます。",
            )
            problems.append(after.origin.locate(fault))
    return versions[-1]


def corrected_by(records: Sequence[Record]) -> list[list[int]]:
    """Slots of one series, as positions in `records`. The last in a slot replaces those before it.

    A 訂正 with an issue time of its own takes the place of the record that it corrects.
    """
    slots: list[list[int]] = []
    for index, record in enumerate(records):
        slot = None
        for earlier in reversed(slots) if record.action == "correction" else ():
            original = records[earlier[-1]]
            if record.issued - original.issued > _CORRECTION_REACH or original.withdrawn:
                break
            if original.serial == record.serial:
                slot = earlier
            if slot or original.serial < record.serial or not original.in_force:
                break
        if slot:
            slot.append(index)
        else:
            slots.append([index])
    return slots


def continues(previous: Record, record: Record) -> bool:
    """Whether the record belongs to the same flood as the one before it."""
    if record.withdrawn:
        return True
    if previous.in_force or previous.withdrawn:
        return record.serial > max(previous.serial, 1)
    return record.serial == previous.serial + 1

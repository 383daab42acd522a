"""Gives each record an identity, and chooses among files that have the same one."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from builder.model.flood import FloodBulletin
from builder.model.notation import narrow
from builder.model.origin import Sourced
from builder.model.record import Record, Supplement
from builder.model.times import stamp
from builder.problems import Fault, error

_RANK = {"issue": 0, "correction": 1, "cancel": 2}


def record_path(record: Record) -> str:
    """The record's identity, which is also its folder on the site. Attachments have their bulletin's."""
    name = f"{stamp(record.issued)}-{record.serial}"
    of_bulletin = isinstance(record, FloodBulletin | Supplement)
    if not of_bulletin:
        series = hashlib.sha256(narrow(record.series).encode()).hexdigest()[:6]
        name = f"{record.TYPE.replace('_', '-')}-{name}" + (f"-{series}" if record.series else "")
    section = "bulletins" if of_bulletin else "notices"
    return f"{'drills' if record.drill else section}/{record.area}/{name}/"


@lru_cache(maxsize=4096)
def path_parts(path: str) -> tuple[int, str]:
    """The serial in a record's path, and the hash of its station if it has one."""
    match = re.search(r"\d{8}-\d{4}-(\d+)-?(\w*)/$", path)
    return (int(match[1]), match[2]) if match else (0, "")


def changed_at(record: Record) -> datetime:
    """A 訂正 or 取消 always gets a later time, or feed readers would not notice the change."""
    return max(record.updated, record.issued + timedelta(seconds=_RANK[record.action]))


class Distinct(NamedTuple):
    """The version chosen from the files that share one identity."""

    sourced: Sourced[Record]
    original: Sourced[Record] | None  # the first issue; if present, it is what a 訂正 corrects
    disputed_by: list[Sourced[Record]]


def distinct(records: Iterable[Sourced[Record]]) -> dict[str, Distinct]:
    """Returns one record for each path on the site, regardless of file names."""
    files: dict[str, list[Sourced[Record]]] = {}
    for sourced in records:
        files.setdefault(record_path(sourced.value), []).append(sourced)
    return {path: _last_version(versions) for path, versions in sorted(files.items())}


def _last_version(versions: list[Sourced[Record]]) -> Distinct:
    originals = [sourced for sourced in versions if sourced.value.action == "issue"]
    original = (
        max(originals, key=_preference) if len(originals) > 1 else next(iter(originals), None)
    )
    if len(versions) == 1:
        return Distinct(versions[0], original, [])
    last = max(_rank(sourced.value) for sourced in versions)
    tied = [sourced for sourced in versions if _rank(sourced.value) == last]
    *others, kept = sorted(tied, key=_preference)
    return Distinct(kept, original, [other for other in others if _disputes(other, kept)])


def _rank(record: Record) -> tuple[bool, datetime, int]:
    return record.action != "issue", record.updated, _RANK[record.action]


def _level(sourced: Sourced[Record]) -> int:
    return getattr(sourced.value, "level", None) or 0


def _preference(sourced: Sourced[Record]) -> tuple[object, ...]:
    """Prefers the higher level, then a telegram, then the one sent last, then the longer."""
    record = sourced.value
    return (
        *(_level(sourced), bool(sourced.telegram), record.sent or record.issued),
        *(len(sourced.telegram), sourced.telegram, repr(record), sourced.origin.file),
    )


def _disputes(other: Sourced[Record], kept: Sourced[Record]) -> bool:
    if kept.telegram and _level(other) == _level(kept):
        return False
    return replace(other.value, sent=None) != replace(kept.value, sent=None)


def dispute(kept: Sourced[Record]) -> Fault:
    file = kept.origin.file
    return error(
        ("serial",),
        f"{file} has the same area, issue time and serial, but says something else.\n"
        "Delete the wrong one. If this is a correction, give it the next serial, or write action: correction and a later sent time.",
        f"{file} と区域・発表日時・番号が同じですが、内容が違います。\n"
        "誤った方を消してください。訂正は次の番号で出すか、action: correction と新しい sent を書きます。",
    )

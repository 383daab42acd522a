"""Is this the same record, or a later one?

A record's path is its identity. Its `version` names each statement that is news at that path, such
as a 訂正. Its `facts_digest` changes with anything that it says, even a mended typo.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cache
from typing import NamedTuple, Protocol

from builder.model.fields import Shape
from builder.model.notation import narrow, station_key
from builder.model.origin import Sourced
from builder.model.plain import defaults, plain
from builder.model.published import ListedRecord, PublishedRecord
from builder.model.record import Action, Record
from builder.model.times import JST, stamp
from builder.problems import Fault, error
from builder.system.cache import digest

# Staff who type a bulletin while the feed is down may give it a time this far from the telegram's.
TYPED_COPY_WITHIN = timedelta(hours=3)
CAUGHT_UP = "-caught-up-"
_ANOTHER_FLOOD = timedelta(days=1)
# An attachment counts by its bytes, wherever they lie.
_NOT_FACTS = ("reading", "readings", "crests", "file")
_RANK = {Action.ISSUE: 0, Action.CORRECTION: 1, Action.CANCEL: 2}


def record_path(record: Record) -> str:
    """The record's identity, which is also its folder on the site. Attachments have their bulletin's."""
    name = f"{stamp(record.issued)}-{record.serial}"
    of_bulletin = record.FILE_STEM == "bulletin"
    if not of_bulletin:
        parts = record.TYPE.replace("_", "-"), name, series_tag(record)
        name = "-".join(filter(None, parts))
    section = "bulletins" if of_bulletin else "notices"
    return f"{'drills' if record.drill else section}/{record.area}/{name}/"


def issued_by_path(path: str) -> datetime | None:
    """A record's issue time, to the minute. It can be told even when the record's file is gone."""
    stamped = re.search(r"\d{8}-\d{4}", path.split("/")[2])
    try:
        return datetime.strptime(stamped[0] if stamped else "", "%Y%m%d-%H%M").replace(tzinfo=JST)
    except ValueError:  # a register may have come from a host
        return None


def series_tag(record: Record) -> str:
    """Stands for its station in its path. Empty for a record of the whole area."""
    return hashlib.sha256(narrow(record.series).encode()).hexdigest()[:6] if record.series else ""


def version(written: Record) -> str:
    """Changes with a 訂正, a 取消, or a new level or stage, and not when a typo is fixed in place.

    Logs and file names hold it, so the way that it is made must never change.
    """
    grade = getattr(written, "level", None), getattr(written, "stage", "")
    return digest(f"{written.action} {written.updated.timestamp()} {grade}")[:8]


def facts_digest(*facts: object) -> str:
    """The register holds it, so it leaves out furigana, crests and any key that has its default.

    A mended reading then changes no record's digest, and neither does a key that a later release adds.
    """
    return digest(json.dumps(facts, default=_facts_of, sort_keys=True).encode())[:16]


def _facts_of(value: object) -> object:
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, Shape):
        shape: type = type(value)
        held = vars(value)
        return {key: held[key] for key, usual in _facts(shape) if held[key] != usual}
    return value.timestamp() if isinstance(value, datetime) else plain(value)


@cache
def _facts(shape: type) -> list[tuple[str, object]]:
    """The keys that are facts, each with its default."""
    return [pair for pair in defaults(shape).items() if pair[0] not in _NOT_FACTS]


def caught_up_mark(written: Record) -> str:
    """The end of a file's name when `catch-up` copies it. Its issuer has already passed it on.

    It is in the name so that it survives losing the logs. A later 訂正 in that file is passed on.
    """
    return CAUGHT_UP + version(written)


def changed_at(record: Record) -> datetime:
    """A 訂正 or 取消 always gets a later time, or feed readers would not notice the change."""
    return max(record.updated, record.issued + timedelta(seconds=_RANK[record.action]))


class Distinct(NamedTuple):
    """The version chosen from the files that share one identity."""

    sourced: Sourced[Record]
    original: Sourced[Record] | None  # the first issue; if present, it is what a 訂正 corrects
    disputed_by: list[Sourced[Record]]
    replaced: tuple[Sourced[Record], ...] = ()  # the first issue and any earlier 訂正, oldest first


def distinct(records: Iterable[Sourced[Record]]) -> dict[str, Distinct]:
    """Returns one record for each path on the site, regardless of file names."""
    files: dict[str, list[Sourced[Record]]] = {}
    for sourced in records:
        files.setdefault(record_path(sourced.value), []).append(sourced)
    return {path: _last_version(versions) for path, versions in sorted(files.items())}


def _last_version(versions: list[Sourced[Record]]) -> Distinct:
    originals = [sourced for sourced in versions if sourced.value.action == Action.ISSUE]
    original = (
        max(originals, key=_preference) if len(originals) > 1 else next(iter(originals), None)
    )
    if len(versions) == 1:
        return Distinct(versions[0], original, [])
    last = max(_rank(sourced.value) for sourced in versions)
    tied = [sourced for sourced in versions if _rank(sourced.value) == last]
    *others, kept = sorted(tied, key=_preference)
    by_rank = {_rank(sourced.value): sourced for sourced in sorted(versions, key=_preference)}
    replaced = tuple(by_rank[rank] for rank in sorted(by_rank) if rank != last)
    return Distinct(kept, original, [other for other in others if _disputes(other, kept)], replaced)


def _rank(record: Record) -> tuple[bool, datetime, int]:
    return record.action != Action.ISSUE, record.updated, _RANK[record.action]


def _level(sourced: Sourced[Record]) -> int:
    return getattr(sourced.value, "level", None) or 0


def _preference(sourced: Sourced[Record]) -> tuple[object, ...]:
    """Prefers the higher level, then a telegram, then the one sent last, then the longer."""
    record = sourced.value
    return (
        _level(sourced),
        bool(sourced.telegram),
        record.sent or record.issued,
        len(sourced.telegram),
        # These only make the choice the same in every build.
        sourced.telegram,
        repr(record),
        sourced.origin.file,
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


class ComparableRecord(Protocol):
    """A record as a list names it: one of the content's, or one that a site has published."""

    @property
    def kind(self) -> str: ...
    @property
    def series(self) -> str: ...
    @property
    def serial(self) -> int: ...
    @property
    def stations(self) -> tuple[str, ...]: ...
    @property
    def issued(self) -> datetime: ...
    @property
    def updated(self) -> datetime: ...
    @property
    def action(self) -> Action: ...
    @property
    def level(self) -> int | None: ...
    @property
    def levels(self) -> Mapping[str, int | None]: ...


def same_series(record: ComparableRecord, other: ComparableRecord) -> bool:
    if other.kind != record.kind:
        return False
    if record.stations and other.stations:
        return set(map(station_key, record.stations)) <= set(map(station_key, other.stations))
    return other.series == record.series


def is_as_high(other: ComparableRecord, record: PublishedRecord) -> bool:
    """Whether `other` is at least as high for the area, and for each municipality that both name."""
    towns = other.levels.keys() & record.levels.keys()
    each_town = all((other.levels[town] or 0) >= record.levels[town] for town in towns)
    return each_town and (other.level or 0) >= record.level


def is_mended(other: ComparableRecord, record: PublishedRecord) -> bool:
    """Whether `other` is the same bulletin, whatever its time."""
    is_same_slot = same_series(record, other) and other.serial == record.serial
    one_is_a_withdrawal = (other.action == Action.CANCEL) != (record.action == Action.CANCEL)
    return is_same_slot and not one_is_a_withdrawal and (other.level or 0) == record.level


def towns_agree(other: ComparableRecord, record: PublishedRecord) -> bool:
    """A 訂正 may change one station alone. What it corrected must not pass for it."""
    towns = record.levels.keys() & other.levels.keys()
    return all((other.levels[town] or 0) == record.levels[town] for town in towns)


def follows(other: ComparableRecord, record: PublishedRecord, is_new: bool) -> bool:
    """Whether `other` comes after a record that its author has seen."""
    if not same_series(record, other) or other.updated < record.updated:
        return False
    has_earlier_serial = 0 < other.serial < record.serial
    return not has_earlier_serial or (is_new and other.action == Action.ISSUE)


def stands_for(other: ComparableRecord, record: PublishedRecord) -> bool:
    """Whether `other` is the record, or follows it. Its author may never have seen the record."""
    if not same_series(record, other):
        return False
    if _is_same_bulletin(other, record):
        return True
    if other.updated <= record.updated:
        return False
    if other.serial > record.serial:
        return True
    if other.action != Action.ISSUE:
        return other.serial in (record.serial, 0)
    # A serial that starts again is a new flood, or the work of an office that is behind.
    return is_as_high(other, record) or other.issued - record.issued >= _ANOTHER_FLOOD


def _is_same_bulletin(other: ComparableRecord, record: PublishedRecord) -> bool:
    if not (is_mended(other, record) and is_as_high(other, record)):
        return False
    if record.action != Action.ISSUE:
        return other.updated == record.updated
    return other.action == Action.ISSUE and abs(other.issued - record.issued) <= TYPED_COPY_WITHIN


def is_later_listing(theirs: ListedRecord, ours: ListedRecord) -> bool:
    """For a path that the registers cannot settle. Of two with one time, the higher counts as later."""
    return (theirs.updated_at, theirs.level) > (ours.updated_at, ours.level)

"""Which slot of a series is the newest, and whether that is in doubt.

The newest is the last by issue time. The series is in disorder if that one has a rival:

1. a bulletin that is dated ahead of the clock;
2. the end of an earlier flood that has a higher serial, and could be part of the newest's flood:
   第3号 is dated 3 July, and 第1号 and 第2号 are of 9 July;
3. a stray with a higher serial, which one slip in its date would put just after the newest:
   第3号 is typed at 0:20 with the date of the day before;
4. the end of a flood that was never lifted, if it was sent or read after the newest:
   第1号 is dated last year, and its reading is today's.
"""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from enum import IntEnum
from itertools import pairwise

from builder.model.record import Action
from builder.rules.timeline.floods import LAPSE, Flood, Slot

# Clocks differ and bulletins are typed ahead, but a slip of one hour must be caught.
AHEAD = timedelta(minutes=45)
_DAY = timedelta(days=1)
_YEAR = timedelta(days=366)


class _Slip(IntEnum):
    """How wrong a date would have to be. The likeliest comes first."""

    ONE_DAY = 1
    MONTH_OR_YEAR = 2
    DAY_OF_MONTH = 3
    MORE = 4


def candidates(
    floods: Sequence[Flood], now: datetime, shares_serials: bool
) -> tuple[list[Slot], bool]:
    """The newest slot and its rivals, by time; and whether the series is in disorder.

    With `shares_serials`, other series may have taken the serials that this one skips.
    """
    ahead = [slot for flood in floods for slot in flood if is_ahead(slot.issued, now)]
    past = [begun for flood in floods if (begun := [slot for slot in flood if slot not in ahead])]
    if not past:
        return ahead, bool(ahead)
    *earlier, latest = past
    found = {latest[-1], *_timed_later(earlier, latest[-1])}
    # An all-clear is believed despite these rivals once nothing has followed it for `LAPSE`.
    if not (latest[-1].lifts and now >= latest[-1].issued + LAPSE):
        earlier = [
            flood for flood in earlier if not _fits_a_lifted_flood(flood, earlier, latest[-1])
        ]
        found |= {*_parts_of(latest, earlier, shares_serials), *_slipped_strays([*earlier, latest])}
    by_time = [slot for flood in past for slot in flood if slot in found]
    return by_time + ahead, bool(ahead) or len(found) > 1


def is_ahead(time: datetime, now: datetime) -> bool:
    return time > now + AHEAD


def _parts_of(latest: Flood, earlier: Sequence[Flood], shares_serials: bool) -> Iterator[Slot]:
    newest = latest[-1]
    for flood in earlier:
        goes_on_from_it = flood[0].serial == newest.serial + 1 and not newest.lifts
        is_near = flood is earlier[-1] or (goes_on_from_it and not flood[-1].lifts)
        if (
            is_near
            and _outranks(flood[-1], newest)
            and _could_be_one(flood, latest, shares_serials)
        ):
            yield flood[-1]


def _could_be_one(before: Flood, latest: Flood, shares_serials: bool) -> bool:
    end, newest = before[-1], latest[-1]
    apart = newest.issued - end.issued
    share_no_serial = _serials(before).isdisjoint(_serials(latest))
    has_its_start = latest[0].serial == 1
    if end.lifts:  # the newest may be a bulletin of that flood, dated too late
        is_loose = not (shares_serials or has_its_start or newest.lifts)
        return is_loose and share_no_serial and apart < _YEAR
    is_whole = has_its_start and newest.lifts
    if share_no_serial and apart < (_DAY if is_whole else _YEAR):
        return True
    # Its serial may be mistyped. A new flood can follow a missed all-clear, but begins with 第1号.
    is_alone = len(latest) == 1
    return is_alone and bool(end.last.in_force) and apart < (_DAY if has_its_start else LAPSE)


def _outranks(slot: Slot, newest: Slot) -> bool:
    """A higher serial outranks the newest, and so does the same serial with a higher level."""
    if slot.serial != newest.serial:
        return slot.serial > newest.serial
    return newest.last.level is not None and (slot.last.level or 0) > newest.last.level


def _slipped_strays(floods: Sequence[Flood]) -> Iterator[Slot]:
    newest = floods[-1][-1]
    for stray in _strays(floods):
        could_follow = stray.serial > newest.serial and not newest.lifts
        if could_follow and could_have_slipped(stray, newest):
            yield stray


def could_have_slipped(stray: Slot, before: Slot) -> bool:
    """Whether it would come soon after `before`, but for yesterday's date or a wrong month or year."""
    return _slip(stray, before) <= _Slip.MONTH_OR_YEAR


def _strays(floods: Sequence[Flood]) -> Iterator[Slot]:
    """Yields the bulletins that may be misdated, where the serial falls with no all-clear."""
    for flood, following in pairwise(floods):
        if flood[-1].lifts:
            continue
        if following[0].serial > 1:  # one flood, cut in two by whichever does not belong
            yield from (slot for slot in (flood[-1], following[0]) if not slot.lifts)
        elif not _lacks_only_its_all_clear(flood):
            yield flood[-1]


def _lacks_only_its_all_clear(flood: Flood) -> bool:
    return all(slot.serial == n and not slot.lifts for n, slot in enumerate(flood, 1))


def _slip(stray: Slot, before: Slot) -> _Slip:
    """The least that must be wrong in the stray's date, if it came soon after `before`."""
    same_day = datetime.combine(before.issued.date(), stray.issued.timetz())
    times = (same_day + _DAY * days for days in range(LAPSE.days + 1))
    soon_after = (time for time in times if before.issued < time <= before.issued + LAPSE)
    return min(_difference(stray.issued.date(), time.date()) for time in soon_after)


def _difference(typed: date, meant: date) -> _Slip:
    if abs(typed - meant) <= _DAY:
        return _Slip.ONE_DAY
    if (typed.year, typed.month) == (meant.year, meant.month):
        return _Slip.DAY_OF_MONTH
    one_is_right = typed.year == meant.year or typed.month == meant.month
    return _Slip.MONTH_OR_YEAR if typed.day == meant.day and one_is_right else _Slip.MORE


def _fits_a_lifted_flood(piece: Flood, floods: Sequence[Flood], newest: Slot) -> bool:
    """Whether `piece` more likely fills a gap in a lifted flood than follows the newest."""
    stray = piece[0]
    if stray.serial == 1 or piece[-1].lifts:
        return False
    steps = (step for flood in floods if flood[-1].lifts for step in pairwise(flood))
    gaps = (before for before, after in steps if before.serial < stray.serial < after.serial)
    return any(_slip(stray, before) < _slip(stray, newest) for before in gaps)


def _timed_later(floods: Sequence[Flood], newest: Slot) -> Iterator[Slot]:
    for end in (flood[-1] for flood in floods):
        is_recent = newest.issued - end.issued < _YEAR
        if end.last.in_force and is_recent and _latest_time(end) > _latest_time(newest):
            yield end


def _latest_time(slot: Slot) -> datetime:
    """A 訂正 may be sent at any time, so only a first issue's `sent` time is used."""
    first = slot.versions[0]
    sent = first.sent if first.action == Action.ISSUE else None
    return max(filter(None, (first.issued, sent, first.observed)))


def _serials(flood: Flood) -> set[int]:
    return {slot.serial for slot in flood}


def is_passed(
    serial: int, issued: datetime | None, floods: Sequence[Flood], newest: Sequence[Slot]
) -> bool:
    """Whether an unread record, known only by its serial or time, is certainly superseded."""
    if not newest:
        return False
    if issued:
        return all(issued < slot.issued for slot in newest)
    last = floods[-1][-1]
    fills_a_gap = any(0 < serial < f[-1].serial and serial not in _serials(f) for f in floods)
    # The next bulletin is the next serial, or 第1号 after an all-clear.
    could_be_next = serial in (1, last.serial) if last.lifts else serial >= last.serial
    return fills_a_gap and not could_be_next

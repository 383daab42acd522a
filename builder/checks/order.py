"""What looks wrong in the serials and times of a series of records."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from builder.checks import order_faults
from builder.model.flood import FloodBulletin
from builder.model.origin import Sourced
from builder.model.record import Record
from builder.problems import Fault
from builder.rules.state import Doubt
from builder.rules.timeline.floods import Slot
from builder.rules.timeline.issue import Issue, SeriesKey
from builder.rules.timeline.newest import could_have_slipped, is_ahead
from builder.rules.timeline.series import Series

_CLOCK_SLACK = timedelta(minutes=10)


def in_disorder(
    series: Series, sources: Mapping[str, Sourced[Record]], now: datetime
) -> Iterator[tuple[str, Fault]]:
    if Doubt.DISORDER not in series.doubts:
        return
    rivals = [issue for issue in series.standing if not is_ahead(issue.placed, now)]
    for issue in series.standing:
        if issue not in rivals:
            yield issue.path, order_faults.dated_ahead(f"{issue.placed:%Y-%m-%d %H:%M}")
    if len(rivals) > 1:
        names = [
            f"{sources[i.path].origin.file} ({i.record.number}, {i.record.issued:%Y-%m-%d %H:%M})"
            for i in rivals
        ]
        yield rivals[0].path, order_faults.which_is_newest(" or ".join(names), " と ".join(names))


def misdated_all_clear(series: Series) -> Iterator[tuple[str, Fault]]:
    """Warns staff only, not readers: an archive may rightly begin with a lone all-clear."""
    for newest in (slot for slot in series.newest if slot.last.in_force):
        for lone in (flood[0] for flood in series.floods if len(flood) == 1 and flood[0].lifts):
            could_follow = lone.serial == newest.serial + 1 and lone.issued < newest.issued
            if could_follow and could_have_slipped(lone, newest):
                yield newest.last.key, order_faults.all_clear_is_earlier(lone)


def in_serials(key: SeriesKey, series: Series) -> Iterator[tuple[str, Fault]]:
    slots, paths = series.slots, {issue.path for issue in series.issues}
    # `in_disorder` has already reported these, as urgent.
    told = series.newest if Doubt.DISORDER in series.doubts else []
    for before, slot in zip((None, *slots), slots, strict=False):
        path = slot.versions[0].key
        if path in paths and before not in told and slot not in told:
            yield from ((path, fault) for fault in _in_serial(key, before, slot.serial))


def _in_serial(key: SeriesKey, before: Slot | None, serial: int) -> Iterator[Fault]:
    is_forecast = key.kind == FloodBulletin.TYPE
    follows = before is not None and serial == before.serial + 1
    if is_forecast and before and follows and before.lifts:
        yield order_faults.follows_the_all_clear(serial)
    elif is_forecast and before and before.last.in_force and 0 < serial <= before.serial:
        yield order_faults.serial_goes_back(serial, before.serial)
    elif serial > 1 and not follows and not key.station:
        yield order_faults.gap_before(serial)


def against_the_clock(issue: Issue, now: datetime) -> Iterator[Fault]:
    """Reports a future time that is too near for `in_disorder` to have reported it."""
    time = _latest_time(issue.record)
    if now < in_the_future_until(issue.record) and not is_ahead(issue.placed, now):
        key = "issued" if time == issue.record.issued else "observed"
        yield order_faults.in_the_future(key, time)


def in_the_future_until(record: Record) -> datetime:
    return _latest_time(record) - _CLOCK_SLACK


def _latest_time(record: Record) -> datetime:
    return max(record.issued, getattr(record, "observed", None) or record.issued)

"""What looks wrong in any record, whether it was typed or came as a telegram."""

import statistics
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal

from builder.checks import record_faults
from builder.checks.places import in_thresholds
from builder.model.flood import Station
from builder.model.record import Record, TextFormat
from builder.problems import Fault, Problem
from builder.rules.bulletin.table import Table
from builder.rules.state import Doubt, Doubts
from builder.rules.timeline import Timelines
from builder.rules.timeline.issue import Issue, RecordState

# Words the fault of a station that has no level, from its index, its name and the area's level.
_NoLevel = Callable[[int, str, int | None], Fault]


def in_any(
    issue: Issue, written: Record, sample_site: bool, revised: bool = False
) -> Iterator[Fault]:
    """`written` is the record as its file has it. `revised` is whether its river has been since."""
    record, listed = issue.record, getattr(written, "stations", ())
    if issue.table and not record.withdrawn:
        yield from _in_values(issue.table, listed)
        yield from _in_levels(issue.table, listed, _why_no_level(record, revised))
    if not record.issuers:
        yield record_faults.NO_ISSUER
    looks_like_a_sample = "テストサンプル" in record.notice or "○○" in record.area_name
    if looks_like_a_sample and not (sample_site or record.drill):
        yield record_faults.SAMPLE_AS_REAL


def in_doubt(issue: Issue, doubts: Doubts) -> Iterator[Fault]:
    """The doubts that one record causes by itself."""
    name = f"{issue.record.title} {issue.record.number}"
    level = issue.level
    if issue.contradictory:
        yield record_faults.contradicts_itself(name, level)
    if Doubt.OVERDUE in doubts:
        yield record_faults.overdue(name, level)


def _why_no_level(record: Record, revised: bool) -> _NoLevel:
    if revised:
        return record_faults.level_lost_in_revision
    if record.markup == TextFormat.PLAIN:
        return record_faults.level_not_in_telegram
    return record_faults.level_not_typed


def _in_levels(table: Table, listed: Sequence[Station], no_level: _NoLevel) -> Iterator[Fault]:
    """Where some municipality's level is not known, or not shown."""
    if not table.breakdown_known and listed:
        yield record_faults.no_station_at(table.level)
    for index, column in enumerate(table.columns):
        if table.breakdown_known and column.level is None:
            yield no_level(index, column.station.name, table.level)
    if table.level and not (table.rows or table.uncharted):
        yield record_faults.area_without_municipalities(table.level)
    for station in table.uncharted:
        yield record_faults.station_without_municipalities(station.name)


def _in_values(table: Table, listed: Sequence[Station]) -> Iterator[Fault]:
    for index, column in enumerate(table.columns):
        if index < len(listed) and listed[index].thresholds:
            yield from in_thresholds(column.station, ("stations", index))
        if (value := _ten_times_off(column.station)) is not None:
            place = ("stations", index, "values") if listed else ("water_level",)
            yield record_faults.ten_times_off(place, column.station.name, value)


def _ten_times_off(station: Station) -> Decimal | None:
    values = [value for value in station.values if isinstance(value, Decimal)]
    marks = [mark.value for mark in station.marks]
    if not values:
        return None
    if marks and max(marks) > 0 and max(values) > 3 * max(marks):
        return max(values)
    if marks and (station.level or 0) > 2 and 0 < max(values) * 4 < min(marks):
        return max(values)
    middle = statistics.median_high(values)
    return next((v for v in values if middle > 2 and 0 < v * 7 < middle), None)


def outdated_in_public(timelines: Timelines) -> Iterator[Problem]:
    """Warns where a private record corrects or ends a public one, which the site still shows."""
    whole, public, private_issues = timelines
    if not private_issues:
        return
    in_office = {issue.path: issue for issue in whole.issues}
    for shown in public.issues:
        if shown.path in in_office and _is_outdated(shown, in_office[shown.path]):
            name = f"{shown.record.title} {shown.record.number}"
            fault = record_faults.outdated_by_private_record(name)
            yield public.sources[shown.path].origin.locate(fault)


def _is_outdated(shown: Issue, in_office: Issue) -> bool:
    if not in_office.record.public:  # a private 訂正 or 取消 has replaced it
        return True
    if shown.state == in_office.state:
        return False
    # A report describes one moment, so a later report does not make it wrong.
    return in_office.state != RecordState.SUPERSEDED or shown.record.in_force

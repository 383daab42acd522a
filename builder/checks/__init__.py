"""What staff are warned of. No check changes a level, or stops a bulletin from being published.

Every check yields a `Fault`. It becomes a `Problem` once it is known which file and line it is in.
"""

from collections.abc import Iterator
from datetime import datetime

from builder.checks import order, places, records, ticked, typed
from builder.model.directory import Directory
from builder.model.origin import Sourced
from builder.model.places import River
from builder.problems import Fault, Problem
from builder.rules.timeline import Timeline
from builder.rules.timeline.issue import RecordState


def area_problems(
    timeline: Timeline,
    river: Sourced[River] | None,
    now: datetime,
    sample_site: bool,
    directory: Directory,
) -> Iterator[Problem]:
    yield from timeline.problems
    if river:
        yield from map(river.origin.locate, places.in_river(river.value, directory))
        name_in_telegrams = timeline.summary.name_in_telegrams if timeline.summary else ""
        yield from map(
            river.origin.locate, places.against_telegrams(river.value, name_in_telegrams)
        )
    current = {
        i.path for i in timeline.issues if i.state == RecordState.CURRENT and not i.record.drill
    }
    described = river.value if river else None
    for path, fault in _in_records(timeline, described, now, sample_site, directory):
        written = timeline.sources[path]
        today = fault._replace(urgent=fault.urgent and path in current)
        if not ticked.is_settled(today, written):
            yield written.origin.locate(today)


def _in_records(
    timeline: Timeline, river: River | None, now: datetime, sample_site: bool, directory: Directory
) -> Iterator[tuple[str, Fault]]:
    """Each with the path of its record."""
    standing = {stands.issue.path: stands.issue for stands in timeline.standing if stands.issue}
    for issue in timeline.issues:
        written = timeline.sources[issue.path]
        # What an earlier edition lacked cannot be mended any more, so only the present is judged.
        revised = issue.edition != timeline.register.today
        judged = standing.get(issue.path) if revised else issue
        faults = [*records.in_any(judged, written.value, sample_site, revised)] if judged else []
        faults += places.misplaced_crests(written.value)
        if issue.state == RecordState.CURRENT:
            faults += order.against_the_clock(issue, now)
        if issue.state == RecordState.CURRENT and not issue.record.drill:
            faults += places.in_record(written, river, directory)
        yield from ((issue.path, fault) for fault in faults)
    for stands in timeline.standing:
        if stands.issue and stands.key.levelled:
            yield from (
                (stands.issue.path, f) for f in records.in_doubt(stands.issue, stands.doubts)
            )
    for key, series in timeline.series.items():
        yield from order.in_serials(key, series)
        if not key.drill:
            yield from order.in_disorder(series, timeline.sources, now)
            yield from order.misdated_all_clear(series)
        for issue in series.standing:
            faults = [*typed.likely_slips(issue, series)]
            if issue.edition != timeline.register.today:  # its contacts can no longer be mended
                faults = [fault for fault in faults if fault.key_path != ("offices",)]
            yield from ((issue.path, fault) for fault in faults)

"""Warns where a private record corrects or ends a public one, which the site still shows."""

from collections.abc import Iterator

from builder.checks.record_faults import outdated_by_private_record
from builder.problems import Problem
from builder.rules.timeline import Timelines
from builder.rules.timeline.issue import Issue


def outdated_in_public(timelines: Timelines) -> Iterator[Problem]:
    whole, public, private_issues = timelines
    if not private_issues:
        return
    in_office = {issue.path: issue for issue in whole.issues}
    for shown in public.issues:
        if shown.path in in_office and _is_outdated(shown, in_office[shown.path]):
            name = f"{shown.record.title} {shown.record.number}"
            fault = outdated_by_private_record(name)
            yield public.sources[shown.path].origin.locate(fault)


def _is_outdated(shown: Issue, in_office: Issue) -> bool:
    if not in_office.record.public:  # a private 訂正 or 取消 has replaced it
        return True
    if shown.state == in_office.state:
        return False
    # A report describes one moment, so a later report does not make it wrong.
    return in_office.state != "superseded" or shown.record.in_force

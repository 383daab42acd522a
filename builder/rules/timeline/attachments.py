"""Gives each record the attachments that other files hold for it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from builder.model.origin import Origin, Sourced
from builder.model.record import Record
from builder.problems import Problem, warning
from builder.register.identity import record_path
from builder.rules.timeline.issue import Issue

_NO_SUCH_BULLETIN = warning(
    ("issued",),
    "No flood bulletin has this area, issue time and serial.\nCopy the three from the bulletin.",
    "この区域・発表日時・番号の洪水予報がありません。\n3つとも発表文のとおりに書いてください。",
)


def with_attachments(
    issues: Sequence[Issue],
    sources: Mapping[str, Sourced[Record]],
    supplements: Iterable[Sourced[Record]],
) -> tuple[list[Issue], dict[str, list[tuple[Origin, int]]], list[Problem]]:
    """The issues; where each of their attachments is written; and the files that fit no record."""
    holders = {path: [sourced] for path, sourced in sources.items()}
    problems = []
    for sourced in sorted(supplements, key=lambda sourced: repr(sourced.value)):
        if (path := record_path(sourced.value)) in holders:
            holders[path].append(sourced)
        else:
            problems.append(sourced.origin.locate(_NO_SUCH_BULLETIN))
    written_in = {
        path: [(file.origin, n) for file in files for n in range(len(file.value.attachments))]
        for path, files in holders.items()
    }
    return [_attached(issue, holders[issue.path]) for issue in issues], written_in, problems


def _attached(issue: Issue, files: Sequence[Sourced[Record]]) -> Issue:
    if len(files) == 1:
        return issue
    attachments = tuple(attached for file in files for attached in file.value.attachments)
    return issue._replace(record=replace(issue.record, attachments=attachments))

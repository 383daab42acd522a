"""Which records need no mail any more, and which mails have come to mislead."""

import re
from collections.abc import Container, Mapping, Sequence
from datetime import datetime

from builder.model.record import Action
from builder.register.identity import changed_at
from builder.relay.log import BodiesLines, NumberedLine, path_in
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import Issue, RecordState
from builder.system.logbook import LogAct

_TIME_AND_SERIAL = re.compile(r"\d{8}-\d{4}-\d+")


def is_passed(issue: Issue, series: Sequence[Issue]) -> bool:
    if issue.state in (RecordState.CORRECTED, RecordState.WITHDRAWN):
        return True
    return issue.state != RecordState.CURRENT and any(
        later.placed > issue.placed
        and changed_at(later.record) >= changed_at(issue.record)
        and not (later.record.withdrawn or later.state == RecordState.WITHDRAWN)
        for later in reversed(series)
    )


def misleading_mails(
    issue: Issue,
    key: str,
    series: Sequence[Issue],
    logged: Mapping[str, Mapping[str, BodiesLines]],
    paths: Container[str],
    now: datetime,
) -> dict[str, NumberedLine]:
    """By body, its last recent mail that says something other than `issue`, which is in force.

    That is a mail of another version, of a record that has been removed, or of one that is passed.
    `logged` is the area's log, by path and version. `paths` are those of the area's records.
    """
    by_path = {other.path: other for other in series}

    def misleads(numbered: NumberedLine) -> bool:
        line, path = numbered.line, path_in(numbered.line)
        if line.act != LogAct.MAILED or line.record == key or now - line.time >= LAPSE:
            return False
        if path == issue.path or path not in paths:
            return True
        other = by_path.get(path)
        if other is None or other.record.action != Action.ISSUE:
            return False
        if (
            issue.record.withdrawn
            and other.state == RecordState.WITHDRAWN
            and other.placed != issue.placed
        ):
            return False  # it has a 取消 of its own
        return is_passed(other, series)

    found: dict[str, NumberedLine] = {}
    of_series = (logged[path] for path in logged if _series_of(path) == _series_of(issue.path))
    for bodies in (bodies for versions in of_series for bodies in versions.values()):
        for name, lines in bodies.items():
            for mail in filter(misleads, lines):
                found[name] = max(mail, found.get(name, mail))
    return found


def _series_of(path: str) -> str:
    """A record that has been removed is known only by its path."""
    return _TIME_AND_SERIAL.sub("", path)

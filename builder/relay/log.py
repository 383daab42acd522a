"""The log's lines about the relay, sorted by record and by body."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from builder.relay.recipients import Recipients
from builder.relay.renames import names_in
from builder.rules.timeline.floods import LAPSE
from builder.system.logbook import LogAct, LogLine


def is_recent(line: LogLine, now: datetime) -> bool:
    return now - line.time < LAPSE


def last_of(lines: Sequence[LogLine], *acts: LogAct) -> LogLine | None:
    return next((line for line in reversed(lines) if line.act in acts), None)


def path_in(line: LogLine) -> str:
    """The address of the record that a line of the log is about."""
    return line.record[: line.record.rfind("/") + 1]


class NumberedLine(NamedTuple):
    number: int  # its position in the log, since many lines share one second
    line: LogLine


BodiesLines = dict[str, list[NumberedLine]]


class RelayLog:
    def __init__(self, log: Iterable[LogLine], recipients: Recipients) -> None:
        lines = [line for line in log if line.record]
        self.names = names_in(lines, recipients.by_name)
        self.by_path: dict[str, list[NumberedLine]] = {}
        for number, line in enumerate(lines):
            self.by_path.setdefault(path_in(line), []).append(NumberedLine(number, line))

    def versions(self, path: str) -> dict[str, BodiesLines]:
        """For each logged version of a record, each body's lines under the name that it has today."""
        found: dict[str, BodiesLines] = {}
        for numbered in self.by_path[path]:
            bodies = found.setdefault(numbered.line.record, {})
            bodies.setdefault(self.names.today[numbered.number], []).append(numbered)
        return found

    def owes_mail(self, path: str) -> bool:
        due, done = set(), set()
        for number, line in self.by_path[path]:
            mail = line.record, self.names.today[number]
            if line.act == LogAct.DUE and line.detail:
                due.add(mail)
            elif line.act in (LogAct.MAILED, LogAct.PASSED):
                done.add(mail)
            elif line.act == LogAct.RESEND:
                done.discard(mail)
        return bool(due - done)


def unnumbered(lines: Iterable[NumberedLine]) -> list[LogLine]:
    return [numbered.line for numbered in lines]

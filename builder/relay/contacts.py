"""What the log says of each body."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from builder.relay.hold_causes import HOLD_CAUSES
from builder.relay.recipients import Recipient, Recipients, address_key
from builder.relay.renames import names_in
from builder.system.logbook import Line


class Contact(NamedTuple):
    """One recipient of one record. `lines` are the log's lines about that pair."""

    body: Recipient  # without its email where no mail is to go
    lines: Sequence[Line]
    missed: bool = False  # the record was first seen too late to be mailed
    set_aside: int = 0  # how many earlier lines no longer count, because it is told anew

    def last(self, *acts: str) -> Line | None:
        return last_of(self.lines, *acts)

    @property
    def receipt(self) -> Line | None:
        last = self.last("received", "receipt_undone")
        return last if last and last.act == "received" else None

    @property
    def refusal(self) -> str:
        """The cause of the most recent failure to mail its present address, in Japanese."""
        line = self.last("refused", "due", "mailed")
        return line.detail if line and line.act == "refused" else ""

    @property
    def held(self) -> bool:
        return any(self.refusal == cause.ja for cause in HOLD_CAUSES)

    @property
    def was_to_be_mailed(self) -> bool:
        due = self.last("due")
        return bool(self.body.email or (due and due.detail))

    @property
    def mailed(self) -> Line | None:
        """A mail to an address that has been mended since does not count."""
        address = address_key(self.body.email)
        mails = (line for line in reversed(self.lines) if line.act == "mailed")
        return next((line for line in mails if address in ("", address_key(line.detail))), None)

    @property
    def unmailed(self) -> bool:
        return bool(self.body.email) and not (self.mailed or self.last("passed"))


def last_of(lines: Sequence[Line], *acts: str) -> Line | None:
    return next((line for line in reversed(lines) if line.act in acts), None)


def path_in(line: Line) -> str:
    """The address of the record that a line of the log is about."""
    return line.record[: line.record.rfind("/") + 1]


class NumberedLine(NamedTuple):
    number: int  # its position in the log, since many lines share one second
    line: Line


BodiesLines = dict[str, list[NumberedLine]]


class RelayLog:
    """The log's lines about the relay, by record and by body."""

    def __init__(self, log: Iterable[Line], recipients: Recipients) -> None:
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
            if line.act == "due" and line.detail:
                due.add((line.record, self.names.today[number]))
            elif line.act in ("mailed", "passed"):
                done.add((line.record, self.names.today[number]))
        return bool(due - done)


def unnumbered(lines: Iterable[NumberedLine]) -> list[Line]:
    return [numbered.line for numbered in lines]

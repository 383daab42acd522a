"""One version of a record, with the bodies that are to be told of it."""

from datetime import datetime
from typing import NamedTuple

from builder.relay.contacts import Contact
from builder.rules.timeline.issue import Issue
from builder.system.logbook import LogAct, LogLine


class Relay(NamedTuple):
    issue: Issue
    file: str
    key: str  # names it in the log
    passed: bool  # superseded by a later record, so it need not be sent any more
    in_doubt: bool  # a record that is unread, lost or out of order may be later
    warns: bool  # a real warning of the last three days, in force, that this office passes on
    registered: bool  # a build has accepted this version
    newer: Issue | None  # what is in force instead, if this is a 取消 or an earlier serial's 訂正
    is_back: bool  # in force again, because what followed it is withdrawn
    contacts: list[Contact]
    sheet_rows: list[Contact]  # with those that were taken off the list before they were reached

    def owes(self, contact: Contact) -> bool:
        return not self.passed and contact.unmailed

    @property
    def owed(self) -> list[Contact]:
        return [contact for contact in self.contacts if self.owes(contact)]

    @property
    def urgency(self) -> tuple[bool, int, bool, datetime]:
        """Sorts the worst first, and then the oldest.

        An old serial's 訂正 follows what is in force. A 取消 goes before what it brings back.
        """
        record, weight = self.issue.record, gravity(self.issue)
        if self.newer:
            weight = gravity(self.newer) if record.withdrawn else 0
        return record.drill, -weight, self.is_back, record.updated

    def line(
        self, at: datetime, act: LogAct, body: str, detail: str = "", who: str = ""
    ) -> LogLine:
        drill = self.issue.record.drill
        return LogLine(at.isoformat(), who, act, self.file, drill, detail, self.key, body)


def gravity(issue: Issue) -> int:
    """Its level, or its stage on the same scale."""
    if issue.table:
        return issue.table.level or 0
    return issue.record.gravity

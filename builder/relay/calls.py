"""The calls to one body about one record, as the log has them."""

from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from builder.model.times import stamp
from builder.system.logbook import LogAct, LogLine


class Means(StrEnum):
    PHONE = "phone"
    FAX = "fax"

    @classmethod
    def named(cls, name: str) -> "Means":
        """A call that names none was by telephone."""
        return cls.FAX if name == cls.FAX else cls.PHONE

    @property
    def label(self) -> str:
        return "FAX" if self is Means.FAX else "電話"


class Call(NamedTuple):
    time: datetime
    means: Means
    taker: str  # empty if nobody answered
    entered: datetime  # when it was logged

    @property
    def key(self) -> str:
        """Two entries of one minute, means and outcome are one call."""
        outcome = "answered" if self.taker else "unanswered"
        return f"{outcome}-{self.means}-{stamp(self.time)}"

    @property
    def was_entered_later(self) -> bool:
        return stamp(self.entered) != stamp(self.time)


def call_in(line: LogLine) -> Call | None:
    """The call that a line enters, or that it takes back if nobody answered."""
    if line.act not in (LogAct.RECEIVED, LogAct.UNANSWERED, LogAct.UNANSWERED_UNDONE):
        return None
    time = datetime.fromisoformat(line.called) if line.called else line.time
    return Call(time, Means.named(line.means), line.detail, line.time)


def calls_in(lines: Iterable[LogLine]) -> list[Call]:
    """Those that have not been taken back, in the order in which they were made."""
    unanswered: dict[str, Call] = {}
    receipts: list[Call] = []  # one at most
    for line in lines:
        call = call_in(line)
        if line.act == LogAct.RECEIPT_UNDONE:
            receipts = []
        elif call and line.act == LogAct.RECEIVED:
            receipts = [call]
        elif call and line.act == LogAct.UNANSWERED:
            unanswered.setdefault(call.key, call)
        elif call and line.act == LogAct.UNANSWERED_UNDONE:
            unanswered.pop(call.key, None)
    return sorted([*unanswered.values(), *receipts], key=lambda call: stamp(call.time))

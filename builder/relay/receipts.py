"""Enters calls in the log, and takes them back. A second click, or a colleague's, adds nothing."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from builder.problems import InvalidError, quoted
from builder.relay.call_times import call_time
from builder.relay.calls import Call, Means
from builder.relay.contacts import Contact
from builder.relay.relay import Relay
from builder.system.logbook import LogAct, Logbook


class CallLog(NamedTuple):
    """One officer's entries, at one moment, about one body."""

    log: Logbook
    relay: Relay
    contact: Contact
    officer: str
    now: datetime

    def confirm(self, taker: str, typed_time: str = "", means: Means = Means.PHONE) -> None:
        if not (taker := " ".join(taker.split())):
            raise _no_taker()
        call = Call(self._time(typed_time), means, taker, self.now)
        if not (receipt := self.contact.receipt):
            self._append(LogAct.RECEIVED, call)
            return
        # A second click may come in the next minute.
        repeated = call if typed_time.strip() else call._replace(time=receipt.time)
        if (repeated.key, repeated.taker) != (receipt.key, receipt.taker):
            raise _confirmed_already(receipt)

    def no_answer(self, typed_time: str = "", means: Means = Means.PHONE) -> None:
        """The body is still to be told."""
        call = Call(self._time(typed_time), means, "", self.now)
        if call.key not in self._calls:
            self._append(LogAct.UNANSWERED, call)

    def undo(self, key: str) -> None:
        if not (call := self._calls.get(key)):
            return
        if call.taker:
            name = self.contact.body.name
            self.log.append(
                self.relay.line(self.now, LogAct.RECEIPT_UNDONE, name, who=self.officer)
            )
        else:
            self._append(LogAct.UNANSWERED_UNDONE, call)

    @property
    def _calls(self) -> Mapping[str, Call]:
        return {call.key: call for call in self.contact.calls}

    def _time(self, typed: str) -> datetime:
        """A record may be dated ahead of the clock, so it may have been told before its own time."""
        logged = (line.time for line in self.contact.lines)
        issued = min(self.relay.issue.record.updated, self.now, *logged)
        try:
            return call_time(typed, issued, self.now)
        except InvalidError as failure:
            raise InvalidError(*failure.text, key_path=("time",)) from None

    def _append(self, act: LogAct, call: Call) -> None:
        line = self.relay.line(self.now, act, self.contact.body.name, call.taker, self.officer)
        self.log.append(line._replace(called=call.time.isoformat(), means=call.means))


def _no_taker() -> InvalidError:
    return InvalidError(
        "The name of whoever took the call is missing.\nType it, or record that nobody answered.",
        "受けた人の名前がありません。\n相手の名前を入れてください。誰も出なかったのなら「応答なし」を押します。",
        key_path=("taker",),
    )


def _confirmed_already(receipt: Call) -> InvalidError:
    return InvalidError(
        f"A receipt by {quoted(receipt.taker)} is recorded already, so this one was not.\nTo replace it, undo it first.",
        f"すでに {quoted(receipt.taker)} の受信が記録されているため、記録していません。\n直すときは、先にその記録を取り消します。",
        key_path=("taker",),
    )

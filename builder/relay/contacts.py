"""What the log says of each body."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from builder.problems.language import Text
from builder.relay.calls import Call, calls_in
from builder.relay.log import NumberedLine, is_recent, last_of, unnumbered
from builder.relay.recipients import Recipient, address_key
from builder.system.logbook import LogAct, LogLine

# Why a mail is held. The log gives these as the cause of a refusal.
BUILD_REFUSED = Text(
    "This record lowers a level, and the site cannot be built with it, so its mail is held.\nCorrect the errors that hayami check lists. The mail then goes by itself.",
    "レベルを下げる発表ですが、サイトを作成できていないため、メールを保留しています。\nhayami check が示すエラーを直してください。直れば、自動で送ります。",
)
HOST_IS_AHEAD = Text(
    "The public site has a record that this office has not seen, and this one would lower a level, so its mail is held.\nRun hayami catch-up, and check which is the newest.",
    "公開サイトに、この事務所にない発表があります。この発表はレベルを下げるため、メールを保留しています。\nhayami catch-up で取り込み、どちらが最新かを確かめてください。",
)
HIGHER_IN_DOUBT = Text(
    "The site shows a higher level, from a record that is missing or out of order, so this mail is held.\nRestore that record, or correct the serials and times. hayami check says which.",
    "なくなった発表か、番号と日時の合わない発表により、サイトはもっと高いレベルを示しています。このため、メールを保留しています。\nその発表を戻すか、番号と日時を直してください。どの発表かは hayami check で分かります。",
)
HOLD_CAUSES = BUILD_REFUSED, HOST_IS_AHEAD, HIGHER_IN_DOUBT


class Contact(NamedTuple):
    """One recipient of one record. `lines` are the log's lines about that pair."""

    body: Recipient  # without its email where no mail is to go
    lines: Sequence[LogLine]
    missed: bool = False  # the record was first seen too late to be mailed
    set_aside: int = 0  # how many earlier lines no longer count, because it is told anew

    def last(self, *acts: LogAct) -> LogLine | None:
        return last_of(self.lines, *acts)

    @property
    def calls(self) -> list[Call]:
        return calls_in(self.lines)

    @property
    def receipt(self) -> Call | None:
        """The call that somebody answered. Without one, the body is still to be told."""
        return next((call for call in self.calls if call.taker), None)

    @property
    def refusal(self) -> str:
        """The cause of the most recent failure to mail its present address, in Japanese."""
        line = self.last(LogAct.REFUSED, LogAct.DUE, LogAct.MAILED)
        return line.detail if line and line.act == LogAct.REFUSED else ""

    @property
    def held(self) -> bool:
        return any(self.refusal == cause.ja for cause in HOLD_CAUSES)

    @property
    def was_to_be_mailed(self) -> bool:
        due = self.last(LogAct.DUE)
        return bool(self.body.email or (due and due.detail))

    @property
    def mails(self) -> list[LogLine]:
        """Oldest first. A mail to an address that has been mended since does not count."""
        address = address_key(self.body.email)
        mails = (line for line in self.lines if line.act == LogAct.MAILED)
        return [line for line in mails if address in ("", address_key(line.detail))]

    @property
    def mailed(self) -> LogLine | None:
        return last_of(self.mails, LogAct.MAILED)

    @property
    def awaits_resending(self) -> bool:
        """Staff have asked for its mail again, and that has neither gone nor been passed."""
        last = self.last(LogAct.RESEND, LogAct.MAILED, LogAct.PASSED)
        return last is not None and last.act == LogAct.RESEND

    @property
    def unmailed(self) -> bool:
        is_done = self.mailed or self.last(LogAct.PASSED)
        return bool(self.body.email) and (self.awaits_resending or not is_done)


def logged_contact(
    body: Recipient, logged: list[NumberedLine], misleading: NumberedLine | None
) -> Contact:
    """After a `misleading` mail the body is told anew, so what it had been told before is set aside."""
    lines = unnumbered(logged)
    if misleading and address_key(misleading.line.detail) == address_key(body.email):
        before = [line for number, line in logged if number < misleading.number]
        if last_of(before, LogAct.MAILED):
            return Contact(body, lines[len(before) :], set_aside=len(before))
    return Contact(body, lines)


def no_longer_passed(contact: Contact, now: datetime) -> Contact:
    """A record that stands again is owed again, if it was passed lately."""
    lines = [
        line for line in contact.lines if not (line.act == LogAct.PASSED and is_recent(line, now))
    ]
    return contact._replace(lines=lines)


def at_its_address(contact: Contact, passed: bool, now: datetime) -> Contact:
    """A mended address gets only what still matters. For the rest, the old one stands."""
    mailed = contact.last(LogAct.MAILED)
    if not (contact.body.email and mailed):
        return contact
    still_matters = not passed and (is_recent(mailed, now) or contact.awaits_resending)
    if still_matters:
        return contact
    return contact._replace(body=replace(contact.body, email=mailed.detail))

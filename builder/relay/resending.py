"""A mail that staff send again by hand. They only ask in the log, and the one queue sends it."""

from datetime import datetime

from builder.problems import InvalidError
from builder.problems.language import Text
from builder.relay.contacts import Contact
from builder.relay.log import is_recent
from builder.relay.relay import Relay
from builder.system.logbook import LogAct, Logbook

_REPLACED = Text(
    "A later record has replaced this one, so it is not mailed again.\nOpen the later one.",
    "これより新しい発表があるため、再送しません。\n新しい発表を開いてください。",
)
_IN_DOUBT = Text(
    "A later record may be unread, missing or out of order, so this one is not mailed again.\nCorrect what hayami check lists, and telephone meanwhile.",
    "この発表が最新かどうか分からないため、再送しません。\nボードに出ている誤りを直してください。その間は、電話で伝えてください。",
)
_NO_RECENT_MAIL = Text(
    "Only a mail of the last three days can be sent again.\nTelephone the body.",
    "再送できるのは、3日以内に送ったメールだけです。\n電話で伝えてください。",
)


def obstacle_to_resending(relay: Relay, contact: Contact, now: datetime) -> Text | None:
    if relay.passed:
        return _REPLACED
    if relay.in_doubt:
        return _IN_DOUBT
    if not (contact.body.email and contact.mailed and is_recent(contact.mailed, now)):
        return _NO_RECENT_MAIL
    return None


def ask_to_resend(
    log: Logbook, relay: Relay, contact: Contact, now: datetime, officer: str
) -> None:
    """It is then owed like any other mail: it can be held, and a later record ends it."""
    if relay.owes(contact):
        return
    if obstacle := obstacle_to_resending(relay, contact, now):
        raise InvalidError(*obstacle)
    log.append(relay.line(now, LogAct.RESEND, contact.body.name, contact.body.email, officer))

"""The bodies that have yet to be told, for the board."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.register.identity import changed_at
from builder.relay.contacts import Contact
from builder.relay.relay import Relay
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import SeriesKey

LATE_AFTER = timedelta(minutes=10)


class Unconfirmed(NamedTuple):
    relay: Relay
    contacts: list[Contact]
    waited: timedelta

    @property
    def late(self) -> bool:
        return self.waited >= LATE_AFTER


def unconfirmed(relays: Sequence[Relay], now: datetime) -> list[Unconfirmed]:
    """Worst first. A call is dropped from the list after three days, but an unsent mail stays."""
    found, last_for = [], _last_for_each_body(relays)
    for relay in sorted(relays, key=lambda relay: relay.urgency):
        since = min((c.lines[0].time for c in relay.contacts if c.lines), default=now)
        is_recent = now - since < LAPSE
        waiting = [
            contact
            for contact in relay.contacts
            if relay.owes(contact) or (is_recent and _is_uncalled(relay, contact, last_for))
        ]
        if waiting:
            found.append(Unconfirmed(relay, waiting, now - since))
    return found


_BodyInSeries = tuple[str, SeriesKey, str]
_Order = tuple[datetime, int]


def _body_in_series(relay: Relay, contact: Contact) -> _BodyInSeries:
    return relay.issue.record.area, relay.issue.key, contact.body.name


def _order(relay: Relay) -> _Order:
    return changed_at(relay.issue.record), relay.issue.record.serial


def _last_for_each_body(relays: Sequence[Relay]) -> dict[_BodyInSeries, _Order]:
    return {
        _body_in_series(relay, contact): _order(relay)
        for relay in sorted(relays, key=_order)
        for contact in relay.contacts
    }


def _is_uncalled(relay: Relay, contact: Contact, last_for: dict[_BodyInSeries, _Order]) -> bool:
    """What passes a record may go to nobody, as a telegram does. Then the unreached are still called."""
    if contact.receipt:
        return False
    if not relay.passed:
        return True
    has_nothing_later = last_for[_body_in_series(relay, contact)] == _order(relay)
    return has_nothing_later and not (contact.mailed or relay.issue.record.drill)

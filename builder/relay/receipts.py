"""Who took the call for each body, who has yet to, and a flood's log for Excel."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from builder.problems import InvalidError
from builder.register.identity import changed_at
from builder.relay.contacts import Contact
from builder.relay.log import path_in
from builder.relay.relay import Relay
from builder.relay.wording import subject
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import SeriesKey
from builder.system.logbook import ACTS, Line, Logbook

LATE_AFTER = timedelta(minutes=10)


def confirm(log: Logbook, relay: Relay, body: str, at: datetime, officer: str, taker: str) -> None:
    if not (taker := " ".join(taker.split())):
        raise InvalidError(
            "The name of whoever took the call is missing.\nType it.",
            "電話を受けた人の名前がありません。\n相手の名前を入れてください。",
        )
    log.append(relay.line(at, "received", body, taker, officer))


def undo(log: Logbook, relay: Relay, body: str, at: datetime, officer: str) -> None:
    log.append(relay.line(at, "receipt_undone", body, who=officer))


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


def same_flood(relay: Relay, of_area: Iterable[Relay]) -> list[Relay]:
    """The area's records of every kind around this one, up to a gap of three days on each side."""
    record = relay.issue.record
    alike = [other for other in of_area if other.issue.record.drill == record.drill]
    alike.sort(key=lambda other: other.issue.record.issued)
    floods = [alike[:1]]
    for before, after in pairwise(alike):
        if after.issue.record.issued - before.issue.record.issued >= LAPSE:
            floods.append([])
        floods[-1].append(after)
    return next(flood for flood in floods if any(other.key == relay.key for other in flood))


def flood_csv(flood: Sequence[Relay], log: Iterable[Line]) -> bytes:
    """With a byte-order mark, without which Japanese Excel takes it for Shift_JIS."""
    by_path = {relay.issue.path: relay for relay in flood}
    by_file = {relay.file: relay for relay in flood}
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["日時", "発表", "伝達先", "内容", "相手の氏名", "担当者", "備考"])
    for line in log:
        named = by_path.get(path_in(line)) or by_file.get(line.file)
        carried = [by_path[path] for path in line.carried if path in by_path]
        for relay in carried or filter(None, [named]):
            taker, note = (line.detail, "") if line.act == "received" else ("", line.detail)
            is_replaced = line.record not in ("", relay.key)
            title = subject(relay.issue) + ("（変更前の版）" if is_replaced else "")
            cells = title, line.body, ACTS.get(line.act, line.act), taker, line.who, note
            writer.writerow([f"{line.time:%Y/%m/%d %H:%M:%S}", *map(_never_a_formula, cells)])
    return text.getvalue().encode("utf-8-sig")


def _never_a_formula(cell: str) -> str:
    start = unicodedata.normalize("NFKC", cell).lstrip()[:1]
    return f"'{cell}" if start in ("=", "+", "-", "@", "−") else cell

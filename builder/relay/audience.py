"""Which bodies are to be told of a record. One that is not to be mailed is given without its address."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime

from builder.model.record import Record
from builder.model.site import Settings
from builder.register.area import Register
from builder.relay.contacts import Contact
from builder.relay.log import BodiesLines, NumberedLine, is_recent, last_of, path_in, unnumbered
from builder.relay.news import is_news
from builder.relay.recipients import Recipient, Recipients, address_key
from builder.rules.timeline.issue import Issue
from builder.system.logbook import LogAct, LogLine

Bodies = dict[str, Recipient]  # by name
Informed = dict[str, str]  # by a body's name, the address at which it was mailed, if it was


class Audience:
    def __init__(self, recipients: Recipients, settings: Settings, now: datetime) -> None:
        self._listed, self._list_is_complete = recipients.by_name, recipients.complete
        self._settings, self._now = settings, now

    def informed(self, records: Iterable[Mapping[str, BodiesLines]]) -> Informed:
        """Those that have lately had any version of these records."""
        bodies = (body for record in records for lines in record.values() for body in lines.items())
        informed: Informed = {}
        for name, lines in bodies:
            for line in unnumbered(lines):
                if line.act == LogAct.MAILED and is_recent(line, self._now):
                    informed[name] = line.detail
                elif line.act == LogAct.RECEIVED and is_recent(line, self._now):
                    informed.setdefault(name, "")
        return informed

    def logged(self, logged: BodiesLines) -> Bodies:
        """Those that the log names."""
        return {name: self._as_logged(name, unnumbered(lines)) for name, lines in logged.items()}

    def due(self, record: Record, informed: Informed) -> Bodies:
        """Those that take it, while it is news. The `informed` are told however late it comes."""
        takers = self._takers(record) if is_news(record, self._now) else []
        bodies = (*takers, *self._following(record, informed))
        return {body.name: self._for_mail(body) for body in bodies}

    def missed(self, record: Record, logged: BodiesLines, told: Bodies) -> Bodies:
        """Those to telephone, if a warning in force is first seen when it is no longer news."""
        was_seen = any(last_of(unnumbered(lines), LogAct.DUE) for lines in logged.values())
        if was_seen or is_news(record, self._now) or self._settings.sample:
            return {}
        untold = (body for body in self._takers(record) if body.name not in told)
        return {body.name: replace(body, email="") for body in untold}

    def misled(
        self, issue: Issue, misleading: Mapping[str, NumberedLine], register: Register
    ) -> Bodies:
        """Another office has mailed its record to its own list. Ours needs it if our last mail is later, or lower."""
        changed = issue.history.changed_at if issue.history else None
        issued, level = changed or issue.record.updated, issue.level or 0

        def needs_it(mail: LogLine) -> bool:
            versions = register.versions(path_in(mail), private=False)
            mailed = (v for v in versions if mail.record.startswith(v.path + v.version))
            return mail.time > issued or any((version.level or 0) < level for version in mailed)

        names = (name for name, mail in misleading.items() if needs_it(mail.line))
        return {name: self._for_mail(self._listed[name]) for name in names if name in self._listed}

    def still_includes(self, contact: Contact) -> bool:
        """False for a recipient that was taken off the list before it was reached."""
        is_listed = contact.body.name in self._listed or not self._list_is_complete
        was_reached = contact.last(LogAct.MAILED, LogAct.RECEIVED)
        return bool(is_listed or was_reached or contact.body.email or not contact.lines)

    def _takers(self, record: Record) -> list[Recipient]:
        return [body for body in self._listed.values() if body.takes(record)]

    def _following(self, record: Record, informed: Informed) -> Iterator[Recipient]:
        if not informed:
            return
        addresses = {address_key(body.email) for body in self._takers(record) if body.email}
        for name, address in informed.items():
            if name in self._listed:
                if self._listed[name].drills or not record.drill:
                    yield self._listed[name]
            elif not (record.drill or address_key(address) in addresses):  # else it gets it anyway
                yield Recipient(name=name, email=address)

    def _as_logged(self, name: str, lines: list[LogLine]) -> Recipient:
        """Its address is the list's current one, if mail is still due."""
        address = due.detail if (due := last_of(lines, LogAct.DUE)) else ""
        if body := self._listed.get(name):
            return self._for_mail(body if address else replace(body, email=""))
        taken_off = self._list_is_complete
        return self._for_mail(Recipient(name=name, email="" if taken_off else address))

    def _for_mail(self, body: Recipient) -> Recipient:
        mails = self._settings.mail and not self._settings.sample
        return body if mails else replace(body, email="")

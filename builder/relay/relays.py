"""Who must be notified of each record, and who has been. All of it is worked out from the log."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.model.fighting import counted_stage
from builder.model.origin import Sourced
from builder.model.record import Record
from builder.model.reports import Report
from builder.pipeline.content import Content
from builder.register.identity import caught_up_mark, changed_at
from builder.relay.recipients import Recipient, Recipients
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import Issue
from builder.system.logbook import Line

# A record that is older than this when first seen counts as archive, and is not passed on.
NEWS_FOR = timedelta(hours=3)
_STAGE_RANKS = {"standby": 1, "prepare": 2, "dispatch": 3, "instruct": 4, "alert": 4}


class Contact(NamedTuple):
    """One recipient of one record. `lines` are the log's lines about that pair."""

    body: Recipient  # without its email where no mail is to go
    lines: Sequence[Line]

    def last(self, *acts: str) -> Line | None:
        return next((line for line in reversed(self.lines) if line.act in acts), None)

    @property
    def receipt(self) -> Line | None:
        last = self.last("received", "receipt_undone")
        return last if last and last.act == "received" else None

    @property
    def refusal(self) -> str:
        """The cause of the most recent failure to mail, in Japanese."""
        return line.detail if (line := self.last("refused")) else ""

    @property
    def was_to_be_mailed(self) -> bool:
        due = self.last("due")
        return bool(self.body.email or (due and due.detail))

    @property
    def unmailed(self) -> bool:
        return bool(self.body.email) and not self.last("mailed", "passed")


class Relay(NamedTuple):
    """One version of a record, with the bodies that are to be told of it."""

    issue: Issue
    file: str
    key: str  # names it in the log
    passed: bool  # superseded by a later record, so it need not be sent any more
    contacts: list[Contact]
    sheet_rows: list[Contact]  # with those that were taken off the list before they were reached

    @property
    def owed(self) -> list[Contact]:
        return [] if self.passed else [contact for contact in self.contacts if contact.unmailed]

    @property
    def urgency(self) -> tuple[bool, int, datetime]:
        """Sorts the worst first, and then the oldest."""
        record, table = self.issue.record, self.issue.table
        stage = counted_stage(getattr(record, "stage", ""))
        rank = table.level if table else _STAGE_RANKS.get(stage)
        return record.drill, -(rank or 0), record.updated

    def line(self, at: datetime, act: str, body: str, detail: str = "", who: str = "") -> Line:
        drill = self.issue.record.drill
        return Line(at.isoformat(), who, act, self.file, drill, detail, self.key, body)


class Relays:
    """The relays of the content, at the moment when it was read."""

    def __init__(self, content: Content, recipients: Recipients, log: Iterable[Line]) -> None:
        self._content, self._recipients = content, recipients
        self._now, self._settings = content.context.now, content.site.settings
        self._by_path: dict[str, list[Line]] = {}
        for line in log:
            if line.record:
                self._by_path.setdefault(path_in(line), []).append(line)

    def open(self) -> list[Relay]:
        """The relays of every area that may have someone left to notify, worst first."""
        codes = sorted(self._areas_with_news() | self._areas_open_in_log())
        relays = (relay for code in codes for relay in self.of_area(code))
        return sorted(relays, key=lambda relay: relay.urgency)

    def ever(self) -> list[Relay]:
        """The relays of every area that has ever had someone to notify."""
        codes = self._areas_with_news() | self._areas_of(self._by_path)
        return [relay for code in sorted(codes) for relay in self.of_area(code)]

    def _areas_of(self, paths: Iterable[str]) -> set[str]:
        return self._content.areas.keys() & {path.split("/")[1] for path in paths}

    def _areas_with_news(self) -> set[str]:
        summaries = (area.whole_summary for area in self._content.areas.values())
        entries = (e for own in summaries if own for e in (*own.recent, *own.drills))
        return {entry.area for entry in entries if self._now - entry.updated <= NEWS_FOR}

    def _areas_open_in_log(self) -> set[str]:
        def is_open(lines: list[Line]) -> bool:
            due = {(own.record, own.body) for own in lines if own.act == "due" and own.detail}
            done = {(own.record, own.body) for own in lines if own.act in ("mailed", "passed")}
            return bool(due - done) or self._now - lines[-1].time < LAPSE

        return self._areas_of(path for path, lines in self._by_path.items() if is_open(lines))

    def of_area(self, code: str) -> list[Relay]:
        timeline = self._content.timeline(code)[1]
        issues = {issue.path: issue for issue in timeline.issues}
        relays = []
        for series in timeline.series.values():
            for flood in series.floods:
                paths = [own.key for place in flood for own in place.versions if own.key in issues]
                informed = self._informed(paths)
                for issue in map(issues.__getitem__, paths):
                    sourced = timeline.sources[issue.path]
                    relays.append(self._relay(issue, sourced, series.issues, informed))
        return relays

    def _informed(self, paths: Iterable[str]) -> dict[str, str]:
        """The bodies that have lately had any of these records, each with its address, if mailed."""
        lines = (line for path in paths for line in self._by_path.get(path, ()))
        lately = [line for line in lines if self._now - line.time < LAPSE]
        called = {line.body: "" for line in lately if line.act == "received"}
        return called | {line.body: line.detail for line in lately if line.act == "mailed"}

    def _relay(
        self, issue: Issue, sourced: Sourced[Record], series: list[Issue], informed: dict[str, str]
    ) -> Relay:
        returns = issue.history.returns if issue.history else 0
        key = issue.path + issue.version + (f"-{returns}" if returns else "")
        logged: dict[str, list[Line]] = {}
        for line in self._by_path.get(issue.path, ()):
            if line.record == key:
                logged.setdefault(line.body, []).append(line)
        contacts = {
            name: Contact(self._as_logged(name, lines), lines) for name, lines in logged.items()
        }
        due = list(self._due(issue.record, informed)) if self._is_relayed(sourced) else []
        passed = bool(due or logged) and _is_passed(issue, series)
        if due and not (passed or self._repeats_a_copy(issue, series)):
            for body in due:
                contacts[body.name] = Contact(self._for_mail(body), logged.get(body.name, ()))
        kept = [c for c in contacts.values() if self._still_concerns(c)]
        return Relay(issue, sourced.origin.file, key, passed, kept, [*contacts.values()])

    def _is_news(self, record: Record) -> bool:
        return any(abs(self._now - at) <= NEWS_FOR for at in (record.issued, record.updated))

    def _is_relayed(self, sourced: Sourced[Record]) -> bool:
        if caught_up_mark(sourced.value) in sourced.origin.file:
            return False
        mail = self._settings.mail
        return not sourced.telegram or bool(mail and mail.telegrams)

    def _repeats_a_copy(self, issue: Issue, series: list[Issue]) -> bool:
        """A bulletin that staff typed and relayed may later come as a telegram, or the reverse."""
        if issue.record.action != "issue" or issue.path in self._by_path:
            return False
        copies = (i for i in series if (i.placed, i.serial) == (issue.placed, issue.serial))
        return any(copy.path in self._by_path for copy in copies)

    def _due(self, record: Record, informed: dict[str, str]) -> Iterator[Recipient]:
        listed = self._recipients.by_name
        if self._is_news(record):
            yield from (body for body in listed.values() if body.takes(record))
        if not _follows_up(record):
            return
        addresses = {body.email for body in listed.values() if body.takes(record)}
        for name, address in informed.items():
            if name in listed:
                if listed[name].drills or not record.drill:
                    yield listed[name]
            elif not (record.drill or (address and address in addresses)):  # else only renamed
                yield Recipient(name=name, email=address)

    def _for_mail(self, body: Recipient) -> Recipient:
        mails = self._settings.mail and not self._settings.sample
        return body if mails else replace(body, email="")

    def _as_logged(self, name: str, lines: list[Line]) -> Recipient:
        """A recipient named in the log. Its address is the list's current one, if mail is still due."""
        address = next((line.detail for line in reversed(lines) if line.act == "due"), "")
        if body := self._recipients.by_name.get(name):
            return self._for_mail(body if address else replace(body, email=""))
        taken_off = self._recipients.complete
        return self._for_mail(Recipient(name=name, email="" if taken_off else address))

    def _still_concerns(self, contact: Contact) -> bool:
        """False for a recipient that was taken off the list before it was reached."""
        is_listed = contact.body.name in self._recipients.by_name or not self._recipients.complete
        was_reached = contact.last("mailed", "received")
        return bool(is_listed or was_reached or contact.body.email or not contact.lines)


def path_in(line: Line) -> str:
    """The address of the record that a line of the log is about."""
    return line.record[: line.record.rfind("/") + 1]


def _follows_up(record: Record) -> bool:
    """A 訂正, a 取消 or an all-clear."""
    is_amendment = record.action != "issue" or bool(record.corrected_serial)
    return is_amendment or not (record.in_force or isinstance(record, Report))


def _is_passed(issue: Issue, series: list[Issue]) -> bool:
    if issue.state in ("corrected", "withdrawn"):
        return True
    return issue.state != "current" and any(
        later.placed > issue.placed
        and changed_at(later.record) >= changed_at(issue.record)
        and not (later.record.withdrawn or later.state == "withdrawn")
        for later in series
    )

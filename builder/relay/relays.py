"""Who must be notified of each record, and who has been. All of it is worked out from the log."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from builder.model.origin import Sourced
from builder.model.record import Record
from builder.model.reports import Report
from builder.pipeline.content import Content
from builder.register.area import Register
from builder.register.identity import caught_up_mark
from builder.relay.contacts import (
    BodiesLines,
    Contact,
    NumberedLine,
    RelayLog,
    last_of,
    path_in,
    unnumbered,
)
from builder.relay.recipients import Recipient, Recipients, address_key
from builder.relay.relay import Relay, gravity
from builder.relay.replaced import is_passed, misleading_mails
from builder.rules.state import Doubt
from builder.rules.timeline import Timeline
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.series import Series
from builder.rules.timeline.summary import AreaSummary
from builder.system.logbook import Line

# A record that is older than this when first seen counts as archive, and is not mailed.
NEWS_FOR = timedelta(hours=3)
_SETUP_DRILL = "-setup-drill.yaml"


class _Area(NamedTuple):
    timeline: Timeline
    logged: dict[str, dict[str, BodiesLines]]  # by path, and then by version
    unregistered: set[str]  # the paths whose present version the register lacks
    has_lost_record: bool


class Relays:
    """The relays of the content, at the moment when it was read."""

    def __init__(self, content: Content, recipients: Recipients, log: Iterable[Line]) -> None:
        self._content, self._recipients = content, recipients
        self._now, self._settings = content.context.now, content.site.settings
        self._log = RelayLog(log, recipients)

    def open(self) -> list[Relay]:
        """The relays of every area that may have someone left to notify, worst first."""
        codes = sorted(self._areas_with_news() | self._areas_open_in_log())
        relays = (relay for code in codes for relay in self.of_area(code))
        return sorted(relays, key=lambda relay: relay.urgency)

    def ever(self) -> list[Relay]:
        """The relays of every area that has ever had someone to notify."""
        codes = self._areas_with_news() | self._areas_of(self._log.by_path)
        return [relay for code in sorted(codes) for relay in self.of_area(code)]

    def renamings(self) -> list[Line]:
        """For the log. They keep the names together, should the address be mended next."""
        at = self._now.isoformat()
        return [
            Line(at, "", "renamed", line.file, line.drill, line.body, line.record, name)
            for line, name in self._log.names.unlogged
            if self._is_recent(line)
        ]

    def _areas_of(self, paths: Iterable[str]) -> set[str]:
        return self._content.areas.keys() & {path.split("/")[1] for path in paths}

    @cached_property
    def _summaries(self) -> dict[str, AreaSummary]:
        areas = self._content.areas.items()
        return {code: area.whole_summary for code, area in areas if area.whole_summary}

    def _areas_with_news(self) -> set[str]:
        return {
            code
            for code, summary in self._summaries.items()
            if self._has_news(summary) and self._may_be_relayed(code)
        }

    def _has_news(self, summary: AreaSummary) -> bool:
        records = (*summary.recent, *summary.drills)
        warnings = (*(entry for entry in summary.alerts if entry.level), *summary.warnings)
        is_fresh = any(self._now - entry.updated <= NEWS_FOR for entry in records)
        return is_fresh or any(self._now - entry.updated < LAPSE for entry in warnings)

    def _may_be_relayed(self, code: str) -> bool:
        """Judged by the files' names, so that an area of telegrams alone is not derived."""
        files = self._content.inputs[code].files.items()
        has_typed = any(file.role == "record" and is_typed(name) for name, file in files)
        return has_typed or self._relays_telegrams

    @property
    def _relays_telegrams(self) -> bool:
        return bool(self._settings.mail and self._settings.mail.telegrams)

    def _areas_open_in_log(self) -> set[str]:
        return self._areas_of(
            path
            for path, lines in self._log.by_path.items()
            if self._is_recent(lines[-1].line) or self._log.owes_mail(path)
        )

    def _is_recent(self, line: Line) -> bool:
        return self._now - line.time < LAPSE

    def of_area(self, code: str) -> list[Relay]:
        timeline = self._content.timeline(code)[1]
        area = _Area(
            timeline,
            {path: self._log.versions(path) for path in self._log.by_path if f"/{code}/" in path},
            {line.path for line in timeline.new_lines},
            any(claim.entry and claim.entry.area == code for claim in self._content.present.lost),
        )
        issues = {issue.path: issue for issue in timeline.issues}
        relays: list[Relay] = []
        for series in timeline.series.values():
            for flood in series.floods:
                paths = [one.key for place in flood for one in place.versions if one.key in issues]
                informed = self._informed(area.logged.get(path, {}) for path in paths)
                relays += (self._relay(issues[path], series, area, informed) for path in paths)
        return relays

    def _informed(self, records: Iterable[Mapping[str, BodiesLines]]) -> dict[str, str]:
        """The bodies that have lately had any of these records, each with its address, if mailed."""
        bodies = (body for record in records for lines in record.values() for body in lines.items())
        informed: dict[str, str] = {}
        for name, lines in bodies:
            for line in filter(self._is_recent, unnumbered(lines)):
                if line.act == "mailed":
                    informed[name] = line.detail
                elif line.act == "received":
                    informed.setdefault(name, "")
        return informed

    def _relay(self, issue: Issue, series: Series, area: _Area, informed: dict[str, str]) -> Relay:
        record, sourced = issue.record, area.timeline.sources[issue.path]
        returns = issue.history.returns if issue.history else 0
        key = issue.path + issue.version + (f"-{returns}" if returns else "")
        versions = area.logged.get(issue.path, {})
        logged = versions.get(key, {})
        passed = is_passed(issue, series.issues) or self._is_spent_drill(sourced)
        relayed = not passed and self._is_relayed(sourced) and not self._is_a_copy(issue, series)
        in_force = relayed and record.in_force and not record.withdrawn and not record.drill
        warns = in_force and _is_standing(issue, series) and self._now - record.updated < LAPSE

        bodies = {name: self._as_logged(name, unnumbered(lines)) for name, lines in logged.items()}
        if relayed:
            is_edited = bool(versions.keys() - {key})
            due = self._due(record, informed if is_edited or _follows_up(record) else {})
            bodies |= {body.name: self._for_mail(body) for body in due}
        missed = self._missed(record, logged, bodies) if warns else {}

        is_sure = not (area.has_lost_record or set(series.doubts) - {Doubt.WITHDRAWN})
        is_standing = not passed and is_sure and _is_standing(issue, series)
        is_anothers = _is_caught_up(sourced) and not sourced.telegram
        stands = is_standing and bool(logged)
        misleading = {}
        if stands or (is_standing and is_anothers):
            paths = area.timeline.sources
            misleading = misleading_mails(issue, key, series.issues, area.logged, paths, self._now)
        if is_anothers:
            bodies |= self._misled(issue, misleading, area.timeline.register)
        contacts = []
        for name, body in (bodies | missed).items():
            contact = self._contact(body, logged.get(name, []), stands, misleading.get(name))
            contact = self._at_its_address(contact, passed)
            is_missed = name in missed or bool(contact.last("missed"))
            contacts.append(contact._replace(missed=is_missed and not body.email))
        return Relay(
            issue=issue,
            file=sourced.origin.file,
            key=key,
            passed=passed,
            warns=warns,
            registered=issue.path not in area.unregistered,
            newer=_newer(issue, series),
            contacts=[contact for contact in contacts if self._still_concerns(contact)],
            sheet_rows=contacts,
        )

    def _misled(
        self, issue: Issue, misleading: Mapping[str, NumberedLine], register: Register
    ) -> dict[str, Recipient]:
        """Another office has mailed its record to its own list. Ours needs it if our last mail is later, or lower."""
        issued = (issue.history and issue.history.changed_at) or issue.record.updated
        level = (issue.table and issue.table.level) or 0

        def needs_it(mail: Line) -> bool:
            versions = register.versions(path_in(mail), private=False)
            mailed = (v for v in versions if mail.record.startswith(v.path + v.version))
            return mail.time > issued or any((version.level or 0) < level for version in mailed)

        listed = self._recipients.by_name
        names = (name for name, mail in misleading.items() if needs_it(mail.line))
        return {name: self._for_mail(listed[name]) for name in names if name in listed}

    def _contact(
        self,
        body: Recipient,
        logged: list[NumberedLine],
        stands: bool,
        misleading: NumberedLine | None,
    ) -> Contact:
        """A record that `stands` again is owed again, after a misleading mail or if it was passed."""
        lines = unnumbered(logged)
        if misleading and address_key(misleading.line.detail) == address_key(body.email):
            before = [line for number, line in logged if number < misleading.number]
            if last_of(before, "mailed"):
                lines = lines[len(before) :]
        set_aside = len(logged) - len(lines)
        if stands:
            lines = [line for line in lines if not (line.act == "passed" and self._is_recent(line))]
        return Contact(body, lines, set_aside=set_aside)

    def _at_its_address(self, contact: Contact, passed: bool) -> Contact:
        """A mended address gets only what still matters. For the rest, the old one stands."""
        mailed = contact.last("mailed")
        if contact.body.email and mailed and (passed or not self._is_recent(mailed)):
            return contact._replace(body=replace(contact.body, email=mailed.detail))
        return contact

    def _is_news(self, record: Record) -> bool:
        return any(abs(self._now - at) <= NEWS_FOR for at in (record.issued, record.updated))

    def _is_relayed(self, sourced: Sourced[Record]) -> bool:
        if _is_caught_up(sourced):
            return False
        return not sourced.telegram or self._relays_telegrams

    def _is_spent_drill(self, sourced: Sourced[Record]) -> bool:
        """The set-up's drill only tries the site. No other drill may arrive after real news."""
        if not sourced.value.drill:
            return False
        is_overtaken = self._last_real_issue and self._last_real_issue > sourced.value.updated
        return bool(is_overtaken) or sourced.origin.file.endswith(_SETUP_DRILL)

    @cached_property
    def _last_real_issue(self) -> datetime | None:
        times = (entry.issued for summary in self._summaries.values() for entry in summary.recent)
        return max((time for time in times if time <= self._now), default=None)

    def _is_a_copy(self, issue: Issue, series: Series) -> bool:
        """A bulletin that staff typed and relayed may later come as a telegram, or the reverse."""
        if issue.record.action != "issue" or issue.path in self._log.by_path:
            return False
        copies = (i for i in series.issues if (i.placed, i.serial) == (issue.placed, issue.serial))
        return any(copy.path in self._log.by_path for copy in copies)

    def _takers(self, record: Record) -> list[Recipient]:
        return [body for body in self._recipients.by_name.values() if body.takes(record)]

    def _due(self, record: Record, informed: dict[str, str]) -> Iterator[Recipient]:
        """`informed` are those who are told of it however late it comes."""
        if self._is_news(record):
            yield from self._takers(record)
        if not informed:
            return
        listed = self._recipients.by_name
        addresses = {address_key(body.email) for body in self._takers(record) if body.email}
        for name, address in informed.items():
            if name in listed:
                if listed[name].drills or not record.drill:
                    yield listed[name]
            elif not (record.drill or address_key(address) in addresses):  # else it gets it anyway
                yield Recipient(name=name, email=address)

    def _missed(
        self, record: Record, logged: BodiesLines, told: Mapping[str, Recipient]
    ) -> dict[str, Recipient]:
        """Those to telephone, if a warning in force is first seen when it is no longer news."""
        was_seen = any(last_of(unnumbered(lines), "due") for lines in logged.values())
        if was_seen or self._is_news(record) or self._settings.sample:
            return {}
        untold = (body for body in self._takers(record) if body.name not in told)
        return {body.name: replace(body, email="") for body in untold}

    def _for_mail(self, body: Recipient) -> Recipient:
        mails = self._settings.mail and not self._settings.sample
        return body if mails else replace(body, email="")

    def _as_logged(self, name: str, lines: list[Line]) -> Recipient:
        """A recipient named in the log. Its address is the list's current one, if mail is still due."""
        address = due.detail if (due := last_of(lines, "due")) else ""
        if body := self._recipients.by_name.get(name):
            return self._for_mail(body if address else replace(body, email=""))
        taken_off = self._recipients.complete
        return self._for_mail(Recipient(name=name, email="" if taken_off else address))

    def _still_concerns(self, contact: Contact) -> bool:
        """False for a recipient that was taken off the list before it was reached."""
        is_listed = contact.body.name in self._recipients.by_name or not self._recipients.complete
        was_reached = contact.last("mailed", "received")
        return bool(is_listed or was_reached or contact.body.email or not contact.lines)


def is_typed(file: str) -> bool:
    return file.lower().endswith((".yaml", ".yml"))


def _follows_up(record: Record) -> bool:
    """A 訂正, a 取消 or an all-clear."""
    is_amendment = record.action != "issue" or bool(record.corrected_serial)
    return is_amendment or not (record.in_force or isinstance(record, Report))


def _is_standing(issue: Issue, series: Series) -> bool:
    return any(other.path == issue.path for other in series.standing)


def _newer(issue: Issue, series: Series) -> Issue | None:
    """What is in force in its series, if the record is a 訂正 of an earlier serial."""
    if issue.record.action != "correction" or _is_standing(issue, series):
        return None
    standing = (other for other in series.standing if not other.record.withdrawn)
    return max(standing, key=gravity, default=None)


def _is_caught_up(sourced: Sourced[Record]) -> bool:
    return caught_up_mark(sourced.value) in sourced.origin.file

"""Who must be notified of each record, and who has been. All of it is worked out from the log."""

from collections.abc import Iterable
from typing import NamedTuple

from builder.model.record import Action, Record
from builder.pipeline.content import Content
from builder.relay.audience import Audience, Informed
from builder.relay.contacts import at_its_address, logged_contact, no_longer_passed
from builder.relay.log import BodiesLines, RelayLog, is_recent
from builder.relay.news import News, is_caught_up
from builder.relay.recipients import Recipients
from builder.relay.relay import Relay, gravity
from builder.relay.replaced import is_passed, misleading_mails
from builder.rules.state import Doubt
from builder.rules.timeline import Timeline
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.series import Series
from builder.system.logbook import LogAct, LogLine


class _Area(NamedTuple):
    timeline: Timeline
    logged: dict[str, dict[str, BodiesLines]]  # by path, and then by version
    unregistered: set[str]  # the paths whose present version the register lacks
    has_lost_record: bool


class Relays:
    """The relays of the content, at the moment when it was read."""

    def __init__(self, content: Content, recipients: Recipients, log: Iterable[LogLine]) -> None:
        self._content, self._now = content, content.context.now
        self._news = News(content)
        self._audience = Audience(recipients, content.site.settings, self._now)
        self._log = RelayLog(log, recipients)

    def open(self) -> list[Relay]:
        """The relays of every area that may have someone left to notify, worst first."""
        codes = sorted(self._news.areas() | self._areas_open_in_log())
        relays = (relay for code in codes for relay in self.of_area(code))
        return sorted(relays, key=lambda relay: relay.urgency)

    def ever(self) -> list[Relay]:
        """The relays of every area that has ever had someone to notify."""
        codes = self._news.areas() | self._areas_of(self._log.by_path)
        return [relay for code in sorted(codes) for relay in self.of_area(code)]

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
                paths = [one.key for slot in flood for one in slot.versions if one.key in issues]
                informed = self._audience.informed(area.logged.get(path, {}) for path in paths)
                relays += (self._relay(issues[path], series, area, informed) for path in paths)
        return relays

    def renamings(self) -> list[LogLine]:
        """For the log. They keep the names together, should the address be mended next."""
        at = self._now.isoformat()
        return [
            LogLine(at, "", LogAct.RENAMED, line.file, line.drill, line.body, line.record, name)
            for line, name in self._log.names.unlogged
            if is_recent(line, self._now)
        ]

    def _areas_of(self, paths: Iterable[str]) -> set[str]:
        return self._content.areas.keys() & {path.split("/")[1] for path in paths}

    def _areas_open_in_log(self) -> set[str]:
        return self._areas_of(
            path
            for path, lines in self._log.by_path.items()
            if is_recent(lines[-1].line, self._now) or self._log.owes_mail(path)
        )

    def _relay(self, issue: Issue, series: Series, area: _Area, informed: Informed) -> Relay:
        record, sourced, key = issue.record, area.timeline.sources[issue.path], _key(issue)
        versions = area.logged.get(issue.path, {})
        logged = versions.get(key, {})
        passed = is_passed(issue, series.issues) or self._news.is_spent_drill(sourced)
        relayed = not passed and self._news.is_relayed(sourced) and not self._is_copy(issue, series)
        warns = relayed and self._is_a_warning_in_force(issue, series)

        bodies = self._audience.logged(logged)
        if relayed:
            is_edited = bool(versions.keys() - {key})
            follows_up = is_edited or _follows_up(record)
            bodies |= self._audience.due(record, informed if follows_up else {})
        missed = self._audience.missed(record, logged, bodies) if warns else {}

        in_doubt = _is_in_doubt(series, area)
        stands = not passed and not in_doubt and _is_standing(issue, series)
        is_anothers = is_caught_up(sourced) and not sourced.telegram
        misleading = {}
        if stands and (logged or is_anothers):
            paths = area.timeline.sources
            misleading = misleading_mails(issue, key, series.issues, area.logged, paths, self._now)
        if is_anothers:
            bodies |= self._audience.misled(issue, misleading, area.timeline.register)

        contacts = []
        for name, body in (bodies | missed).items():
            contact = logged_contact(body, logged.get(name, []), misleading.get(name))
            if stands:
                contact = no_longer_passed(contact, self._now)
            contact = at_its_address(contact, passed, self._now)
            is_missed = name in missed or bool(contact.last(LogAct.MISSED))
            contacts.append(contact._replace(missed=is_missed and not body.email))
        return Relay(
            issue=issue,
            file=sourced.origin.file,
            key=key,
            passed=passed,
            in_doubt=in_doubt,
            warns=warns,
            registered=issue.path not in area.unregistered,
            newer=_newer(issue, series),
            is_back=_is_back(issue, series),
            contacts=list(filter(self._audience.still_includes, contacts)),
            sheet_rows=contacts,
        )

    def _is_copy(self, issue: Issue, series: Series) -> bool:
        """A bulletin that staff typed and relayed may later come as a telegram, or the reverse."""
        if issue.record.action != Action.ISSUE or issue.path in self._log.by_path:
            return False
        copies = (i for i in series.issues if (i.placed, i.serial) == (issue.placed, issue.serial))
        return any(copy.path in self._log.by_path for copy in copies)

    def _is_a_warning_in_force(self, issue: Issue, series: Series) -> bool:
        record = issue.record
        is_real_warning = record.in_force and not record.withdrawn and not record.drill
        has_lapsed = self._now - record.updated >= LAPSE
        return is_real_warning and _is_standing(issue, series) and not has_lapsed


def _key(issue: Issue) -> str:
    """A version that is edited away and back is told again, so each return has a key."""
    returns = issue.history.returns if issue.history else 0
    return issue.path + issue.version + (f"-{returns}" if returns else "")


def _follows_up(record: Record) -> bool:
    """A 訂正, a 取消 or an all-clear."""
    return record.action != Action.ISSUE or bool(record.corrected_serial) or record.lifts


def _is_in_doubt(series: Series, area: _Area) -> bool:
    return area.has_lost_record or bool(set(series.doubts) - {Doubt.WITHDRAWN})


def _is_standing(issue: Issue, series: Series) -> bool:
    return any(other.path == issue.path for other in series.standing)


def _newer(issue: Issue, series: Series) -> Issue | None:
    """What is in force in its series, if the record is a 取消, or a 訂正 of an earlier serial."""
    standing = [other for other in series.standing if not other.record.withdrawn]
    if issue.record.withdrawn:  # it is never to be read as an all-clear
        standing = [other for other in standing if other.record.in_force]
    elif issue.record.action != Action.CORRECTION or _is_standing(issue, series):
        return None
    return max(standing, key=gravity, default=None)


def _is_back(issue: Issue, series: Series) -> bool:
    if issue.record.withdrawn or not (issue.record.in_force and _is_standing(issue, series)):
        return False
    return any(other.record.withdrawn and other.placed > issue.placed for other in series.standing)

"""The mail that is owed, gravest first. It reads the content itself, so no build can delay it."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from builder.model.published import PublishedArea
from builder.pipeline.build import Options
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.files import signature
from builder.problems import ContentError, HayamiError, errors_in
from builder.problems.language import Text
from builder.relay import wording
from builder.relay.checks import located
from builder.relay.contacts import Contact
from builder.relay.holds import UnseenOnHost, hold_cause
from builder.relay.recipients import address_key, read_recipients
from builder.relay.relay import Relay
from builder.relay.relays import Relays
from builder.relay.untold import untold
from builder.sources.folder import recipient_files
from builder.system.clock import Clock
from builder.system.logbook import LogAct, Logbook, LogLine
from builder.system.workers import Workers

# Time alone can end a doubt, and the host can change unannounced.
LOOK_AGAIN_SECONDS = 60
MailKey = tuple[str, str, str]  # the version of the record, the body and its address


class OwedMail(NamedTuple):
    relay: Relay
    contact: Contact
    address: str  # by `address_key`

    @property
    def key(self) -> MailKey:
        return self.relay.key, self.contact.body.name, self.address

    @property
    def subject(self) -> str:
        subject = wording.subject(self.relay.issue, self.relay.newer, self.relay.is_back)
        return f"{subject}（再送）" if self.contact.mailed else subject

    @property
    def identity(self) -> str:
        """A mailbox may drop a message whose id it has had, so one that goes again gets another."""
        contact = self.contact
        first = f"{self.relay.key}{contact.body.name}{contact.set_aside or ''}"
        return f"{first}+{len(contact.mails)}" if contact.mails else first


class Outbox:
    content: Content  # as last read

    def __init__(
        self,
        options: Options,
        clock: Clock,
        now: Callable[[], datetime],
        unseen_on_host: UnseenOnHost,
    ) -> None:
        self._options, self._clock, self._now, self._ask_host = options, clock, now, unseen_on_host
        self._workers = Workers()
        self._reader = ContentReader(options.content, options.out, self._workers)
        self._logbook = Logbook(options.content)
        self._unlogged: list[LogLine] = []  # so that a full disk does not repeat every mail
        self._read_until = 0.0
        self._signatures: dict[Path, int | None] = {}
        self._log_signature: int | None = None
        self._unseen: Mapping[str, PublishedArea] | None = None
        self._holds: dict[str, Text | None] = {}
        self._refusals: dict[MailKey, str] = {}  # as last logged
        self.owed: dict[MailKey, OwedMail] = {}
        self.notes: list[LogLine] = []  # what the log has yet to say of who is due
        self.mailed = 0  # how many mails the log has, from any process
        self.untold: tuple[Text, ...] = ()
        self.list_errors: tuple[Text, ...] = ()

    def _content_changed(self) -> bool:
        return self._signatures != self._other_signatures() or self._reader.files_changed()

    def is_stale(self) -> bool:
        is_old = self._clock.monotonic() >= self._read_until
        return is_old or self._log_changed() or self._content_changed()

    def _log_changed(self) -> bool:
        return self._log_signature != _signature(self._logbook.path)

    def _other_signatures(self) -> dict[Path, int | None]:
        """Of what counts, and is not among the reader's files."""
        paths = *recipient_files(self._options.content), self._options.out / "status.json"
        return {path: _signature(path) for path in paths}

    def read(self) -> None:
        """Raises ContentError only for unsound settings."""
        self._read_until = 0
        while True:
            try:
                return self._read()
            except HayamiError:
                if not (self._options.content.is_dir() and self._reader.files_changed()):
                    raise
            finally:
                self._workers.close()

    def _read(self) -> None:
        self._signatures = self._other_signatures()
        self.content = content = self._reader.read(self._now())
        if not content.settings_sound:
            raise ContentError(errors_in(content.problems))
        recipients = read_recipients(content)
        self._log_signature = _signature(self._logbook.path)
        log = self._logbook.lines() + self._unlogged
        found = Relays(content, recipients, log)
        relays = found.open()
        mails = [OwedMail(r, c, address_key(c.body.email)) for r in relays for c in r.owed]
        self.owed = {mail.key: mail for mail in mails}
        self._refusals = {mail.key: mail.contact.refusal for mail in mails}
        self.notes = found.renamings()
        self.notes += [n for r in relays for c in r.contacts for n in _notes(r, c, self._now())]
        self.mailed = sum(line.act == LogAct.MAILED for line in log)
        self.untold = tuple(untold(content, recipients, relays))
        lacks_some = content.site.settings.mail and not recipients.complete
        self.list_errors = tuple(map(located, errors_in(recipients.problems))) if lacks_some else ()
        self._unseen, self._holds = None, {}
        self._read_until = self._clock.monotonic() + LOOK_AGAIN_SECONDS

    def hold(self, relay: Relay) -> Text | None:
        if relay.key not in self._holds:
            self._holds[relay.key] = hold_cause(relay, self.content, self._unseen_on_host)
        return self._holds[relay.key]

    def known_hold(self, relay: Relay) -> Text | None:
        """As `hold` has found it. The host is not asked."""
        return self._holds.get(relay.key)

    def _unseen_on_host(self) -> Mapping[str, PublishedArea]:
        if self._unseen is None:
            self._unseen = self._ask_host(self.content)
        return self._unseen

    def refusal(self, mail: OwedMail) -> str:
        """The cause that the log gives for its last failure, in Japanese."""
        return self._refusals.get(mail.key, "")

    def note_what_is_due(self) -> None:
        """Once logged, a mail stays due however old its record grows."""
        for line in self.notes:
            if line.act == LogAct.DUE:
                self._refusals.pop((line.record, line.body, address_key(line.detail)), None)
        self._log(self.notes)
        self.notes = []

    def note_mailed(self, mail: OwedMail) -> None:
        body = mail.contact.body
        self._log([mail.relay.line(self._now(), LogAct.MAILED, body.name, body.email)])
        self.mailed += 1
        if not self.owed.pop(mail.key, None):
            self._read_until = 0  # it was replaced on its way, so what is owed may have changed

    def note_refusals(self, causes: list[tuple[OwedMail, Text]]) -> None:
        new = [(mail, cause.ja) for mail, cause in causes if self.refusal(mail) != cause.ja]
        self._refusals |= {mail.key: cause for mail, cause in new}
        now = self._now()
        self._log(
            [m.relay.line(now, LogAct.REFUSED, m.contact.body.name, cause) for m, cause in new]
        )

    def _log(self, lines: list[LogLine]) -> None:
        self._unlogged += lines
        if not self._unlogged:
            return
        others_have_written = self._log_changed()
        with contextlib.suppress(OSError):
            self._logbook.append(*self._unlogged)
            self._unlogged = []
        if not others_have_written:
            self._log_signature = _signature(self._logbook.path)


def _signature(path: Path) -> int | None:
    try:
        return signature(path)
    except OSError:
        return None


def _notes(relay: Relay, contact: Contact, now: datetime) -> Iterator[LogLine]:
    body, first = contact.body, contact.last(LogAct.DUE, LogAct.MISSED)
    if relay.passed:
        if contact.unmailed:
            yield relay.line(now, LogAct.PASSED, body.name)
    elif not first or (contact.unmailed and first.detail != body.email):
        line = relay.line(
            now, LogAct.MISSED if contact.missed else LogAct.DUE, body.name, body.email
        )
        yield line if body.email else line._replace(phone=body.number)

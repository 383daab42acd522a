"""Sends the mail that is due. It reads the content itself, so no build or host can delay it."""

import contextlib
from collections.abc import Callable, Iterator
from contextlib import closing
from datetime import datetime

from builder.pipeline.build import Options
from builder.pipeline.content import Content, ContentReader
from builder.problems import ContentError, HayamiError, errors_in
from builder.problems.language import Text
from builder.relay import pdfs, wording
from builder.relay.checks import located
from builder.relay.failures import ServerError
from builder.relay.recipients import Recipients, read_recipients
from builder.relay.relays import Contact, Relay, Relays
from builder.relay.smtp import MailServer, Message
from builder.system.clock import Clock
from builder.system.files import NOT_FOR_OTHERS, logs_folder
from builder.system.locks import Turns
from builder.system.logbook import Line, Logbook
from builder.system.workers import Workers

_PDF_SECONDS = 20


class Mailer:
    def __init__(
        self,
        options: Options,
        clock: Clock,
        now: Callable[[], datetime],
        tell: Callable[[Text], None],
    ) -> None:
        self._options, self._clock, self._now, self._tell = options, clock, now, tell
        self._logbook, self._logs = Logbook(options.content), logs_folder(options.content)
        self._unlogged: list[Line] = []  # so that a full disk does not repeat every mail

    def attempt(self, building: Callable[[], bool]) -> list[Text]:
        """Tries each mail once, and returns a message for each that is still unsent."""
        troubles = []
        with closing(Workers()) as workers:
            reader = ContentReader(self._options.content, self._options.out, workers)
            with self._turn():
                content, recipients, relays = self._note_what_is_due(reader)
            if any(relay.owed for relay in relays):
                self._wait_for_pdfs(relays, building)
                with self._turn():  # another process may have mailed, or issued, meanwhile
                    content, recipients, relays = self._note_what_is_due(reader)
                    troubles = self._mail(content, relays)
        if content.site.settings.mail and not recipients.complete:
            troubles += map(located, errors_in(recipients.problems))
        return troubles

    @contextlib.contextmanager
    def _turn(self) -> Iterator[None]:
        turns = Turns(self._logs / "mail.lock", self._logs / "mail.queue", self._clock)
        with contextlib.ExitStack() as held:
            with contextlib.suppress(OSError):  # without the lock, a mail may go twice
                self._logs.mkdir(NOT_FOR_OTHERS, exist_ok=True)
                held.enter_context(turns.turn())
            yield

    def _note_what_is_due(self, reader: ContentReader) -> tuple[Content, Recipients, list[Relay]]:
        """Logs each mail that is due. Once logged, it stays due however old its record grows."""
        content = reader.read(self._now())
        errors = errors_in(content.problems)
        if errors and not (self._options.keep_going and content.settings_sound):
            raise ContentError(errors)  # as the build does
        recipients = read_recipients(content)
        relays = Relays(content, recipients, self._logbook.lines() + self._unlogged).open()
        for relay in relays:
            for contact in relay.contacts:
                due = contact.last("due")
                if relay.passed and contact.unmailed:
                    self._log(relay, contact, "passed")
                elif not due or (contact.unmailed and not due.detail):
                    self._log(relay, contact, "due", contact.body.email)
        return content, recipients, relays

    def _wait_for_pdfs(self, relays: list[Relay], building: Callable[[], bool]) -> None:
        untried = [r for r in relays if any(not c.refusal for c in r.owed)]
        deadline = self._clock.monotonic() + _PDF_SECONDS
        while self._options.pdfs and building() and self._clock.monotonic() < deadline:
            if all(pdfs.printed(relay, self._options) for relay in untried):
                return
            self._clock.sleep(0.1)

    def _mail(self, content: Content, relays: list[Relay]) -> list[Text]:
        """Returns what is still unsent. Mail that failed before goes last, as it may be slow."""
        owed = [(relay, contact) for relay in relays for contact in relay.owed]
        owed.sort(key=lambda pair: bool(pair[1].refusal))
        troubles: list[Text] = []
        outage: ServerError | None = None
        with closing(MailServer(content.site.settings)) as server:
            for relay, contact in owed:
                failure: HayamiError | None = outage
                try:
                    if not outage:
                        self._send(server, content, relay, contact)
                except ServerError as cause:
                    failure = outage = cause
                except HayamiError as cause:
                    failure = cause
                if failure:
                    self._note_refusal(relay, contact, failure)
                    troubles.append(_owed_words(relay, contact))
                    troubles += [failure.text] * (failure is not outage)
        return troubles + ([outage.text] if outage else [])

    def _send(self, server: MailServer, content: Content, relay: Relay, contact: Contact) -> None:
        body, subject = contact.body, wording.subject(relay.issue)
        text = wording.text(relay.issue, content.site.settings, content.present.towns, body.name)
        pdf = pdfs.printed(relay, self._options)
        server.send(Message(body.email, subject, text, self._now(), relay.key + body.name, pdf))
        self._log(relay, contact, "mailed", body.email)
        self._tell(Text(f"Mailed {body.name}: {subject}", f"メール送信 {body.name}：{subject}"))

    def _note_refusal(self, relay: Relay, contact: Contact, failure: HayamiError) -> None:
        if contact.refusal != failure.text.ja:
            self._log(relay, contact, "refused", failure.text.ja)

    def _log(self, relay: Relay, contact: Contact, act: str, detail: str = "") -> None:
        self._unlogged.append(relay.line(self._now(), act, contact.body.name, detail))
        with contextlib.suppress(OSError):
            while self._unlogged:
                self._logbook.append(self._unlogged[0])
                del self._unlogged[0]


def _owed_words(relay: Relay, contact: Contact) -> Text:
    body, subject = contact.body, wording.subject(relay.issue)
    named = f"{body.name} {body.phone}".strip()
    return Text(f"NOT mailed to {named}: {subject}", f"メール未送信 {named}：{subject}")

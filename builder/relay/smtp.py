"""Mail through the office's own server."""

import contextlib
import os
import smtplib
import ssl
from collections.abc import Iterator
from datetime import datetime
from email.header import Header
from email.mime.application import MIMEApplication
from email.mime.base import MIMEBase
from email.mime.multipart import MIMEMultipart
from email.mime.text import MIMEText
from email.policy import compat32
from email.utils import format_datetime
from typing import NamedTuple

import truststore

from builder.model.site import Mail, Settings
from builder.problems import Fault, error, quoted
from builder.relay.failures import ServerError, connection_failure, message_failure
from builder.relay.recipients import address_faults, as_sent, parse_address
from builder.system.cache import digest

PASSWORD = "HAYAMI_MAIL_PASSWORD"
_PORTS = {"starttls": 587, "tls": 465, "none": 25}
_CONNECT_SECONDS = 15
_LONGEST_LINE = 76  # RFC 2047, for a header's line that has an encoded word


class Waits(NamedTuple):
    """How many seconds the server has to answer."""

    command: float
    message: float


# RFC 5321, 4.5.3.2. To give up early on a message that the server has would send it twice.
FULL_WAITS = Waits(command=300, message=600)
# For a trial or an alert, whose sender can do nothing else meanwhile.
_SHORT_WAITS = Waits(command=60, message=60)


class Message(NamedTuple):
    to: str
    subject: str
    text: str
    date: datetime
    identity: str = ""  # with one, every attempt has the same Message-ID
    pdf: tuple[str, bytes] | None = None  # its name and bytes


def sending_faults(mail: Mail) -> Iterator[Fault]:
    """The faults in site.yaml that stop all mail."""
    for key in ("server", "sender"):
        if not getattr(mail, key):
            yield error(
                ("mail", key),
                f"mail has no {key}.\nAdd it, or delete mail.",
                f"mail に {key} がありません。\n書き足すか、mail を消してください。",
                "入力してください。",
            )
    if mail.sender:
        yield from address_faults(mail.sender, "mail", "sender")
    if mail.user and mail.security == "none":
        yield error(
            ("mail", "security"),
            "With security: none, the password would go in the clear.\nUse starttls or tls, or delete user.",
            "security: none では、パスワードが暗号化されずに流れます。\nstarttls か tls にするか、user を消してください。",
            "暗号化が「なし」では、パスワードがそのまま流れます。\n暗号化を選ぶか、ユーザー名を消してください。",
        )


def mail_faults(mail: Mail) -> Iterator[Fault]:
    """With those that stop only an alert."""
    yield from sending_faults(mail)
    for index, address in enumerate(mail.alerts):
        yield from address_faults(address, "mail", "alerts", index)


class MailServer:
    """It connects at the first message, and again after any that fails."""

    def __init__(self, settings: Settings, waits: Waits = _SHORT_WAITS) -> None:
        self.settings, self._waits = settings, waits
        self._mail, self._office = settings.mail or Mail(), settings.publisher or settings.title
        self._name = f"{quoted(self._mail.server)[1:-1]}:{_port(self._mail)}"
        self._smtp: smtplib.SMTP | None = None

    def send(self, message: Message) -> None:
        """Raises HayamiError unless the server has taken it."""
        address = as_sent(message.to)
        smtp, sender = self._connection(), as_sent(self._mail.sender)
        try:
            self._transact(smtp, sender, address, _mime(message, self._office, sender, address))
        except OSError as failure:  # smtplib's errors are of this kind too
            self.close()
            if not (message.pdf and _may_be_for_the_pdf(failure)):
                raise message_failure(self._name, failure) from None
            self.send(message._replace(pdf=None))

    def _transact(self, smtp: smtplib.SMTP, sender: str, address: str, data: bytes) -> None:
        """As smtplib's sendmail, which has only one wait for all its steps."""
        _set_wait(smtp, self._waits.command)
        code, words = smtp.mail(sender, [f"SIZE={len(data)}"] if smtp.has_extn("size") else [])
        if code != 250:
            raise smtplib.SMTPSenderRefused(code, words, sender)
        code, words = smtp.rcpt(address)
        if code not in (250, 251):
            raise smtplib.SMTPRecipientsRefused({address: (code, words)})
        _set_wait(smtp, self._waits.message)
        code, words = smtp.data(data)
        if code != 250:
            raise smtplib.SMTPDataError(code, words)

    def try_login(self) -> bool:
        """Sends nothing. False if the server answers, and no login is set."""
        self._connection()
        return bool(_login(self._mail))

    def _connection(self) -> smtplib.SMTP:
        if not self._smtp:
            if fault := next(sending_faults(self._mail), None):
                raise ServerError(*fault.text)
            login = _login(self._mail)
            try:
                self._smtp = _connected(self._mail, login)
            except (OSError, ValueError) as failure:
                raise connection_failure(self._name, failure) from None
        return self._smtp

    def close(self) -> None:
        if smtp := self._smtp:
            self._smtp = None
            with contextlib.closing(smtp), contextlib.suppress(OSError):
                smtp.putcmd("quit")  # its answer is not worth a wait


def _login(mail: Mail) -> tuple[str, str] | None:
    password = os.environ.get(PASSWORD, "")
    if mail.security == "none" or not (mail.user or password):
        return None
    if not password:
        raise ServerError(
            f"mail has a user, but {PASSWORD} is not set.\nSet that variable to the password, and start Hayami again.",
            f"メールのパスワードが設定されていません。\n環境変数 {PASSWORD} にパスワードを入れ、Hayami を起動し直してください。",
        )
    if not (mail.user + password).isascii():  # smtplib can send no other
        raise ServerError(
            f"The mail user or password has a character that is not ASCII.\nCheck mail.user and {PASSWORD}.",
            f"メールのユーザー名かパスワードに、全角の文字があります。\nmail の user と {PASSWORD} を確かめてください。",
        )
    return mail.user or parse_address(mail.sender), password


def _connected(mail: Mail, login: tuple[str, str] | None) -> smtplib.SMTP:
    # smtplib's own context checks no certificate.
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    # It would greet with this machine's name, which may be Japanese or slow to look up.
    where = mail.server, _port(mail), parse_address(mail.sender).partition("@")[2]
    with contextlib.ExitStack() as on_failure:
        smtp = (
            smtplib.SMTP_SSL(*where, timeout=_CONNECT_SECONDS, context=context)
            if mail.security == "tls"
            else smtplib.SMTP(*where, timeout=_CONNECT_SECONDS)
        )
        on_failure.callback(smtp.close)
        if mail.security == "starttls":
            smtp.starttls(context=context)
        if login:
            smtp.login(*login)
        smtp.ehlo_or_helo_if_needed()
        on_failure.pop_all()
    return smtp


def _set_wait(smtp: smtplib.SMTP, seconds: float) -> None:
    if smtp.sock:
        smtp.sock.settimeout(seconds)


def _port(mail: Mail) -> int:
    return mail.port or _PORTS[mail.security]


def _mime(message: Message, office: str, sender: str, address: str) -> bytes:
    mime: MIMEBase = MIMEText(message.text.replace("\n", "\r\n"), "plain", "utf-8")
    if message.pdf:
        pdf = MIMEApplication(message.pdf[1], "pdf")
        pdf.add_header("Content-Disposition", "attachment", filename=message.pdf[0])
        mime = MIMEMultipart(_subparts=[mime, pdf])
    identity = digest(message.identity or os.urandom(16), address)[:32]
    mime["From"] = f"{_encoded(office, 'From')}\n <{sender}>"
    mime["To"] = address
    mime["Subject"] = _encoded(message.subject, "Subject")
    mime["Date"] = format_datetime(message.date)
    mime["Message-ID"] = f"<{identity}@{sender.partition('@')[2]}>"
    mime["Auto-Submitted"] = "auto-generated"  # RFC 3834: no absence notice comes back
    return mime.as_bytes(policy=compat32.clone(linesep="\r\n", max_line_length=0))


def _encoded(text: str, header: str) -> str:
    """Encodes all of it. EmailMessage would decode text that looks encoded, which could add a header."""
    return Header(" ".join(text.split()), "utf-8", _LONGEST_LINE, header).encode()


def _may_be_for_the_pdf(failure: OSError) -> bool:
    too_large = isinstance(failure, smtplib.SMTPSenderRefused) and failure.smtp_code == 552
    return too_large or (isinstance(failure, smtplib.SMTPDataError) and failure.smtp_code >= 500)

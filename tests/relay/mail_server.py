"""A real mail server on loopback, with TLS and a login. Its replies are those of RFC 5321 and 4954."""

import asyncio
import email.policy
import ssl
import threading

import trustme
from aiosmtpd.smtp import SMTP, AuthResult

from tests.office import AREA

SENDER, PASSWORD = "kasen@example.jp", "correct horse"
BUSY = "451 4.3.0 Try again later"


class MailServer:
    def __init__(self, authority, security="starttls"):
        self.security, self.taken, self.logins = security, [], 0
        self.refusing, self.refuses_attachments = {}, False
        self.login_refusal = None
        self.before_taking = lambda: None
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert("127.0.0.1").configure_cert(context)
        self._loop = asyncio.new_event_loop()

        def session():
            return SMTP(
                self,
                hostname="mail.example.jp",
                tls_context=context if security == "starttls" else None,
                require_starttls=True,
                authenticator=self._authenticate,
                auth_require_tls=security
                == "starttls",  # it cannot see a TLS that it did not begin
                loop=self._loop,
            )

        tls = context if security == "tls" else None
        listening = self._loop.create_server(session, "127.0.0.1", 0, ssl=tls)
        self._server = self._loop.run_until_complete(listening)
        self.port = self._server.sockets[0].getsockname()[1]
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def close(self):
        async def end():
            self._server.close()
            if sessions := asyncio.all_tasks() - {asyncio.current_task()}:
                await asyncio.wait(sessions, timeout=5)
            await asyncio.sleep(0.01)

        asyncio.run_coroutine_threadsafe(end(), self._loop).result()
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _authenticate(self, _server, _session, _envelope, _mechanism, given):
        self.logins += 1
        if self.login_refusal:
            return AuthResult(success=False, handled=False, message=self.login_refusal)
        known = (given.login, given.password) == (SENDER.encode(), PASSWORD.encode())
        return AuthResult(success=known, handled=False)

    async def handle_RCPT(self, _server, session, envelope, address, _options):  # noqa: N802
        if self.security != "none" and not session.authenticated:
            return "530 5.7.0 Authentication required"
        if address in self.refusing:
            return self.refusing[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        if self.refuses_attachments and mail.is_multipart():
            return "552 5.3.4 Message too big"
        self.before_taking()
        (mail.to,), mail.raw = envelope.rcpt_tos, envelope.content
        mail.text = mail.get_body().get_content().replace("\r\n", "\n")
        mail.pdfs = [part.get_content() for part in mail.iter_attachments()]
        self.taken.append(mail)
        return "250 OK"

    def settings(self, **keys):
        address = {"server": "127.0.0.1", "port": self.port, "security": self.security}
        return address | {"sender": SENDER} | keys

    def news(self):
        """What has come since the last call, as each address's name and the subject."""
        taken, self.taken = self.taken, []
        return [(mail.to.partition("@")[0], mail["Subject"]) for mail in taken]


def trusted_authority(folder, monkeypatch):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(folder / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(folder / "authority.pem"))
    monkeypatch.setenv("HAYAMI_MAIL_PASSWORD", PASSWORD)
    return authority


def body(name, **keys):
    return {"name": name, "email": f"{name}@example.jp", "phone": "000-000-0000"} | keys


def fighting(serial=1, stage="出動", **keys):
    """水防警報 N is issued at N o'clock."""
    return {
        "type": "flood_fighting",
        "area": AREA,
        "serial": serial,
        "issued": f"2026-07-10 {serial:02}:10",
        "observed": f"2026-07-10 {serial:02}:00",
        "station": "上橋",
        "water_level": "2.50",
        "stage": stage,
    } | keys

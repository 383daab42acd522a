"""A mail server on the FakeClock, in place of smtplib's socket. It offers no TLS and no login.

Its grammar is that of RFC 5321, 4.1.2, and it drops a client that is silent for five minutes
(4.5.3.2.7). It throttles as a client receive connector of Exchange does by default:
MessageRateLimit is 5 a minute, and the next message is answered with 421 4.4.2.
"""

import email
import email.policy
import math
import re
import smtplib
from collections import deque
from typing import NamedTuple

SETTINGS = {"server": "mail.example.jp", "security": "none", "sender": "kasen@example.jp"}
THROTTLED = "421 4.4.2 Message submission rate for this client has exceeded the configured limit"
_IDLE_SECONDS = 300
_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_LOCAL_PART = rf'{_ATOM}(?:\.{_ATOM})*|"(?:[ !#-\[\]-~]|\\[ -~])*"'
_PATH = rf"<((?:{_LOCAL_PART})@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)*)>"


class Taken(NamedTuple):
    time: float  # the clock's seconds, at the final dot
    address: str
    subject: str
    text: str


class StandInMailServer:
    """Every attribute but `taken`, `ids` and `connections` may be changed at any time."""

    def __init__(self, clock):
        self.clock, self.taken, self.ids, self.connections = clock, [], [], 0
        self.down = False  # it refuses connections
        self.per_minute = None  # 5, for Exchange
        self.hanging = set()  # addresses whose RCPT is never answered
        self.refusing = {}  # the reply to RCPT, by address
        self.sender_refusal = None  # the reply to MAIL
        self.answers_after = 0  # seconds from the final dot to its reply

    def install(self, monkeypatch):
        monkeypatch.setattr(smtplib.SMTP, "_get_socket", self._connect)
        return self

    def _connect(self, _host, _port, timeout):
        if self.down:
            raise ConnectionRefusedError(111, "Connection refused")
        self.connections += 1
        return _Socket(self, timeout)

    def is_over_its_rate(self):
        lately = [mail for mail in self.taken if self.clock.monotonic() - mail.time < 60]
        return self.per_minute is not None and len(lately) >= self.per_minute

    def take(self, address, data):
        mail = email.message_from_bytes(data, policy=email.policy.default)
        text = mail.get_body().get_content().replace("\r\n", "\n")
        self.taken.append(Taken(self.clock.monotonic(), address, str(mail["Subject"]), text))
        self.ids.append(str(mail["Message-ID"]))


class _Socket:
    """One session. It is also the file that smtplib reads the replies from."""

    def __init__(self, server, timeout):
        self._server, self._clock, self._timeout = server, server.clock, timeout
        self._replies, self._unread = deque(), b""
        self._expected, self._address, self._closed = "EHLO", None, False
        self._reply("220 mail.example.jp ESMTP")

    def settimeout(self, seconds):
        self._timeout = seconds

    def makefile(self, _mode):
        return self

    def close(self):
        self._closed = True

    def readline(self, _limit):
        if not self._replies:
            return b""
        due, line = self._replies.popleft()
        wait = due - self._clock.monotonic()
        if wait > 0:
            self._clock.sleep(min(wait, self._timeout))
        if wait > self._timeout:
            raise TimeoutError("timed out")
        return f"{line}\r\n".encode()

    def sendall(self, data):
        is_idle = self._clock.monotonic() - self._answered >= _IDLE_SECONDS
        if self._closed or is_idle or self._clock.dying:
            return
        self._unread += data
        end = b"\r\n.\r\n" if self._expected == "." else b"\r\n"
        if self._unread.endswith(end):
            said, self._unread = self._unread.removesuffix(end), b""
            if self._expected == ".":
                self._message(said)
            else:
                self._command(said.decode("ascii"))

    def _reply(self, line, after=0, expected=None):
        self._answered = self._clock.monotonic() + after
        self._replies.append((self._answered, line))
        if line.startswith(("221", "421")):
            self._closed = True
        if expected and line.startswith(("2", "3")):
            self._expected = expected

    def _message(self, data):
        self._server.take(self._address, re.sub(rb"(?m)^\.", b"", data))
        self._reply("250 2.0.0 Queued", self._server.answers_after, "MAIL")

    def _command(self, line):
        verb = line[:4].upper()
        if verb == "QUIT":
            self._reply("221 2.0.0 Bye")
        elif verb in ("EHLO", "HELO", "RSET"):
            self._reply("250 mail.example.jp", expected="MAIL")
        elif verb != self._expected:
            self._reply("503 5.5.1 Bad sequence of commands")
        elif verb == "MAIL":
            self._sender(line)
        elif verb == "RCPT":
            self._recipient(line)
        else:
            self._reply("354 Start mail input", expected=".")

    def _sender(self, line):
        if not re.fullmatch(f"(?i:MAIL FROM:){_PATH}", line):
            self._reply("501 5.1.7 Invalid address")
        elif self._server.is_over_its_rate():
            self._reply(THROTTLED)
        else:
            self._reply(self._server.sender_refusal or "250 2.1.0 OK", expected="RCPT")

    def _recipient(self, line):
        if not (path := re.fullmatch(f"(?i:RCPT TO:){_PATH}", line)):
            self._reply("501 5.1.3 Invalid address")
            return
        self._address = path[1]
        after = math.inf if self._address in self._server.hanging else 0
        self._reply(self._server.refusing.get(self._address, "250 2.1.5 OK"), after, "DATA")

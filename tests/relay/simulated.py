"""An office whose mail queue runs on the FakeClock, against the stand-in server."""

from builder.model.times import parse_time
from builder.pipeline.build import Options
from builder.pipeline.content_reader import ContentReader
from builder.relay.queue import MailQueue
from builder.relay.recipients import read_recipients
from builder.relay.relays import Relays
from builder.relay.resending import ask_to_resend
from builder.system.logbook import Logbook
from tests.relay.mail_server import body
from tests.relay.mailing import MailingOffice, contact_of
from tests.season.clock import FakeClock
from tests.season.mail import SETTINGS, StandInMailServer


class SimulatedOffice(MailingOffice):
    """Its clock starts at 03:20, when bulletins 1 to 3 of `flood` are all news."""

    def __init__(self, folder, monkeypatch):
        super().__init__(folder)
        self.clock = FakeClock(parse_time("2026-07-10 03:20"))
        self.server = StandInMailServer(self.clock).install(monkeypatch)
        self.told, self.building, self.on_host, self.host_asked = [], False, {}, 0
        self._seen = 0
        self.river().write("site.yaml", {"mail": SETTINGS})
        self.recipients(body("city"), body("police"))
        self.queue = self.new_queue()

    def new_queue(self, pdfs=True, tell=None):
        options, clock = Options(self.content, self.out, pdfs=pdfs), self.clock
        tell = tell or self.told.append
        return MailQueue(options, clock, clock.now, tell, lambda: self.building, self._ask_host)

    def _ask_host(self, _content):
        self.host_asked += 1
        return self.on_host

    def settle(self, queue=None):
        """As a command does."""
        queue, deadline = queue or self.queue, self.clock.seconds + 3600
        state = queue.step(True)
        while not state.settled:
            assert self.clock.seconds < deadline
            self.clock.sleep(state.next_step)
            state = queue.step(False)
        assert self.clock.failures == []
        return state

    def watch(self, seconds, woken=True):
        """As the watcher does, if nothing more wakes it."""
        end, state = self.clock.seconds + seconds, self.queue.step(woken)
        while state.next_step is not None and self.clock.seconds + state.next_step <= end:
            self.clock.sleep(state.next_step)
            state = self.queue.step(False)
        self.clock.sleep(max(end - self.clock.seconds, 0))
        return state

    def build_now(self, *flags, status=0):
        return self.build(*flags, status=status, now=self.clock.now().isoformat())

    def news(self):
        """Each mail since the last call: its address's name, and its subject's tags."""
        taken, self._seen = self.server.taken[self._seen :], len(self.server.taken)
        return [(mail.address.partition("@")[0], tags(mail.subject)) for mail in taken]

    def relays(self):
        """As the desk would read them now."""
        content = ContentReader(self.content, self.out).read(self.clock.now())
        return Relays(content, read_recipients(content), Logbook(self.content).lines()).open()

    def resend(self, relay, name="city"):
        ask_to_resend(Logbook(self.content), relay, contact_of(relay, name), self.clock.now(), "甲")

    def logged(self, act):
        return [line for line in Logbook(self.content).lines() if line.act == act]


def tags(subject):
    """【訂正】【警戒レベル4相当】… gives "訂正 4"."""
    inside = subject.rpartition("】")[0].removeprefix("【").replace("】【", " ")
    return inside.replace("警戒レベル", "").replace("相当", "")


def said(texts):
    return "\n".join(text.en for text in texts)

"""An office that has a list of recipients."""

import yaml

from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from builder.relay.receipts import CallLog
from builder.relay.recipients import read_recipients
from builder.relay.relays import Relays
from builder.system.logbook import Logbook
from tests.office import NOW, Office


class MailingOffice(Office):
    def settings(self, server, mail=(), **keys):
        site = {"base_url": "https://flood.example.jp/", "publisher": "青川事務所"}
        self.write("site.yaml", site | {"mail": server.settings(**dict(mail))} | keys)

    def recipients(self, *bodies):
        self.write("recipients.yaml", yaml.safe_dump(bodies, allow_unicode=True, sort_keys=False))

    def notify(self, time, status=0, day=10):
        now = f"2026-07-{day} {time}"
        return self.run("notify", "--out", self.out, "--now", now, status=status).output

    def calling(self, relay, name, now, officer="甲"):
        return CallLog(Logbook(self.content), relay, contact_of(relay, name), officer, now)


def contact_of(relay, name):
    (contact,) = (contact for contact in relay.contacts if contact.body.name == name)
    return contact


HOURS = 3600


def content_of(office):
    return ContentReader(office.content).read(parse_time(NOW))


LEVEL_2 = "【警戒レベル2】青川レベル２氾濫注意報 第1号"


def bodies_mailed(server):
    return [name for name, _ in server.news()]


def in_july(time, day=10):
    return parse_time(f"2026-07-{day:02} {time}")


def relays_at(office, now):
    content = ContentReader(office.content).read(now)
    return Relays(content, read_recipients(content), Logbook(office.content).lines())

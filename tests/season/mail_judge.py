"""Holds each body's last mail about each typed river against the truth."""

import re

from tests.season.script import HOUR, MINUTE

BODIES = [f"body{number}@example.jp" for number in range(7)]
_DELAY = 6 * MINUTE  # for a poll, and for Exchange to take two bulletins for seven bodies
_STOPS_MAIL = ("killed", "power cut", "full disk", "stand-in")
_PARTS_THE_OFFICES = ("failed send", "hung send", "host down")
_RECOVERY = 10 * MINUTE


class MailJudge:
    def __init__(self, script, server, alerts):
        self.script, self.server, self.alerts = script, server, alerts
        self.typed = [record for record in script.issued if not record.title]
        self.stops = [spell for spell in script.spells if spell.kind in _STOPS_MAIL]
        self.last, self._read, self.faults, self.looks = {}, 0, [], 0

    def look(self, now):
        for mail in self.server.taken[self._read :]:
            self.last[mail.address, re.search("/bulletins/(.+?)/", mail.text)[1]] = _said(mail)
        self._read = len(self.server.taken)
        newest = {record.river.code: record for record in self.typed if record.at <= now}
        for code, record in newest.items():
            if self._is_due(record, now):
                self.looks += 1
                truth = "withdrawn" if record.withdraws else record.level
                told = {self.last.get((body, code), 0) for body in BODIES}
                if told != {truth}:
                    self.faults.append((now // MINUTE, "stale mail", code, record.act, truth, told))

    def _is_due(self, record, now):
        """A record that is three hours old when its office comes back is not mailed: staff are called."""
        for stop in self.stops:
            if stop.start - _DELAY <= record.at and stop.start <= now < stop.end + _RECOVERY:
                return False
        # What a removal leaves in force may be the other office's, and may not have reached the host.
        cut_off = (spell for spell in self.script.spells if spell.kind in _PARTS_THE_OFFICES)
        if record.act == "remove" and any(
            s.start <= record.at <= s.end + _RECOVERY for s in cut_off
        ):
            return False
        called = (alert[0] for alert in self.alerts if alert[2:4] == ("untold", "failing"))
        return now >= record.at + _DELAY and not any(at >= record.at + 3 * HOUR for at in called)


def _said(mail):
    """The first level in its subject, which is the one that a phone shows."""
    first = re.search("レベル([2-5])|解除|取消", mail.subject)
    return int(first[1]) if first[1] else {"解除": 0, "取消": "withdrawn"}[first[0]]

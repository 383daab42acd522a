import contextlib
import random
import re

import pytest

from builder.problems import InvalidError
from tests.office import flood
from tests.relay.mail_server import BUSY, body
from tests.relay.simulated import tags


class Story:
    """Random steps of staff and of the server. Each statement has a headline of its own."""

    def __init__(self, office, seed):
        self.office, self.random = office, random.Random(seed)
        self.random_of_resends = random.Random(-seed)
        self.bodies = [body(name) for name in ("a", "b", "c")]
        self.records, self.steps = [], 0
        office.recipients(*self.bodies)

    def play(self):
        acts = [self.issue, self.issue, self.edit, self.withdraw, self.correct]
        acts += [self.rename, self.readdress, self.refuse, self.throttle, self.restart]
        self.issue()
        for self.steps in range(1, 16):
            self.office.watch(self.random.choice([0, 3, 70]))
            sheets = self.office.relays()
            self.random.choice(acts)()
            self.resend(sheets)
        self.office.server.refusing.clear()
        return self.office.watch(900)

    def _write(self, record, **changes):
        record |= changes | {"headline": f"手順{self.steps}"}
        keys = {key: value for key, value in record.items() if key not in ("serial", "level")}
        self.office.write(
            f"bulletins/{record['serial']}.yaml", flood(record["serial"], record["level"], **keys)
        )

    def _next_minute(self):
        self.office.watch(60, woken=False)
        return f"{self.office.clock.now():%Y-%m-%d %H:%M}"

    def issue(self):
        now = self._next_minute()
        self.records.append({"serial": len(self.records) + 1, "issued": now, "observed": now})
        self._write(self.records[-1], level=self.random.randint(2, 4))

    def edit(self):
        others = [level for level in (2, 3, 4) if level != self.records[-1]["level"]]
        if "action" not in self.records[-1]:
            self._write(self.records[-1], level=self.random.choice(others))

    def withdraw(self):
        self._write(self.records[-1], action="cancel", sent=self._next_minute())

    def correct(self):
        if "action" not in (record := self.random.choice(self.records)):
            self._write(record, action="correction", sent=self._next_minute())

    def rename(self):
        self.random.choice(self.bodies)["name"] = f"name{self.steps}"
        self.office.recipients(*self.bodies)

    def readdress(self):
        self.random.choice(self.bodies)["email"] = f"address{self.steps}@example.jp"
        self.office.recipients(*self.bodies)

    def resend(self, sheets):
        """From a sheet that was read before the last step."""
        relay = self.random_of_resends.choice([sheet for sheet in sheets if not sheet.passed])
        for contact in relay.contacts:
            if self.random_of_resends.random() < 0.5:
                with contextlib.suppress(InvalidError):
                    self.office.resend(relay, contact.body.name)

    def refuse(self):
        self.office.server.refusing = {self.random.choice(self.bodies)["email"]: BUSY}

    def throttle(self):
        self.office.server.per_minute = self.random.choice([None, 2, 5])
        self.office.server.answers_after = self.random.choice([0, 63])

    def restart(self):
        self.office.settle()
        self.office.queue.close()
        self.office.queue = self.office.new_queue()


def resent_after_a_later_bulletin(taken, never_withdrawn):
    """A 訂正 or 取消 of an earlier serial is left out, since it gives the present level."""
    latest, stale = {}, []
    for mail in taken:
        serial = int(re.search(r"第(\d+)号", mail.subject)[1])
        is_resent_bulletin = mail.subject.endswith("（再送）") and tags(mail.subject).isdigit()
        if is_resent_bulletin and serial < latest.get(mail.address, 0):
            stale.append(mail)
        if serial in never_withdrawn:
            latest[mail.address] = max(serial, latest.get(mail.address, 0))
    return stale


@pytest.mark.parametrize("seed", [2, 4, 55, 61])
def test_whatever_happens_each_last_mail_agrees_with_the_present_and_none_goes_twice(
    simulated, seed
):
    story = Story(simulated, seed)
    assert story.play().unsent == ()
    taken = simulated.server.taken
    present = [record for record in story.records if record.get("action") != "cancel"]
    for listed in story.bodies:
        last = [mail for mail in taken if mail.address == listed["email"]][-1]
        if not present:
            assert tags(last.subject) == "取消"
        else:
            assert str(present[-1]["level"]) in tags(last.subject)
    unasked = [mail for mail in taken if not mail.subject.endswith("（再送）")]
    statements = [(mail.address, mail.text.partition("宛先：")[0]) for mail in unasked]
    assert len(set(statements)) == len(statements)
    assert len(taken) - len(unasked) <= len(simulated.logged("resend"))
    assert len(set(simulated.server.ids)) == len(taken)
    assert resent_after_a_later_bulletin(taken, {record["serial"] for record in present}) == []

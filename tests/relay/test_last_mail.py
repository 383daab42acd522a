"""A body's last mail never says less than the site does, and a body stays the same body."""

import contextlib
import random
import re

import pytest

from builder.output.site_folder import published_site
from builder.problems import InvalidError
from tests.office import Office, flood, station
from tests.relay.mail_server import BUSY, body
from tests.relay.simulated import said, tags

HOURS = 3600


@pytest.fixture
def city(simulated):
    simulated.recipients(body("city"))
    return simulated


def test_an_all_clear_that_is_behind_the_host_is_held(city):
    other = Office(city.folder / "other").river().issue(flood(1, 3), flood(2, 5))
    other.build(now="2026-07-10 02:20")
    city.on_host = published_site(other.out).areas
    state = city.issue(flood(1, 3), flood(2, 0, issued="2026-07-10 03:10")).settle()
    assert (city.news(), city.host_asked) == ([], 1)
    assert "NOT mailed to city" in said(state.unsent) and "catch-up" in said(state.unsent)
    assert "保留" in city.logged("refused")[0].detail
    city.on_host = {}
    assert city.watch(60, woken=False).unsent == ()
    assert city.news() == [("city", "解除")]


def test_what_stands_again_after_a_removal_is_held_while_the_host_shows_more(city):
    other = Office(city.folder / "other").river().issue(flood(1, 2), flood(2, 3))
    other.build(now="2026-07-10 02:20")
    city.issue(flood(1, 2)).build_now()
    city.settle()
    city.issue(flood(3, 4)).settle()
    (city.content / "bulletins/001.yaml").unlink()
    city.on_host = published_site(other.out).areas
    assert "catch-up" in said(city.settle().unsent)
    assert city.news() == [("city", "2"), ("city", "4")]


def test_the_host_is_not_asked_about_what_is_built_or_cannot_lower_a_level(city):
    city.issue(flood()).build_now()
    city.settle()
    city.issue(flood(2, 5, station("上橋", 5), station("下橋", 5))).settle()
    assert (city.news(), city.host_asked) == ([("city", "2"), ("city", "5")], 0)


@pytest.mark.parametrize("way_out", ["mended", "--keep-going"])
def test_while_the_build_is_refused_a_rise_is_mailed_and_a_fall_is_held(city, way_out):
    city.issue(flood(1, 3)).build_now()
    bad = city.write("pages/bad.md", b"\xff\xff\0")
    city.issue(flood(2, 4)).settle()
    assert "cannot be built" in said(city.issue(flood(3, 0)).settle().unsent)
    assert city.news() == [("city", "4")]
    if way_out == "mended":
        bad.unlink()
    else:
        city.build_now(way_out, status=3)
    assert city.watch(1, woken=False).unsent == ()
    assert city.news() == [("city", "解除")]


def test_a_fall_waits_while_a_build_has_registered_it_and_not_yet_written_the_site(city):
    city.issue(flood(1, 4)).build_now()
    city.issue(flood(2, 0)).build(now="2026-07-10 03:20", out=city.folder / "unfinished")
    city.building, city.queue = True, city.new_queue(pdfs=False)
    assert not city.watch(5).settled and city.news() == []
    city.build_now()
    city.watch(1, woken=False)
    assert city.news() == [("city", "解除")]


def test_a_lower_record_is_held_while_a_higher_one_is_missing(city):
    city.issue(flood(), flood(2, 4)).build_now()
    (city.content / "bulletins/001.yaml").unlink()
    assert "missing or out of order" in said(city.settle().unsent)
    assert city.news() == []


def test_of_two_records_in_disorder_only_the_higher_is_mailed(city):
    city.issue(flood(1, 3), flood(2, 4), flood(2, 2, issued="2026-07-10 03:10"))
    assert "missing or out of order" in said(city.settle().unsent)
    assert city.news() == [("city", "4")]


def test_a_correction_of_an_old_serial_gives_the_present_level_first(city):
    city.issue(flood(), flood(2, 4)).settle()
    city.issue(flood(action="correction", sent="2026-07-10 03:15")).settle()
    assert city.news() == [("city", "4"), ("city", "現在は4 訂正")]
    assert city.server.taken[-1].text.startswith("現在は警戒レベル4相当です（第2号）。")


@pytest.mark.parametrize("hours", [0, 5])
def test_a_level_edited_down_and_back_is_mailed_each_time_with_no_build(city, hours):
    for level in (4, 2, 4):
        city.write("bulletins/a.yaml", flood(1, level))
        city.settle()
        city.settle()
        city.clock.sleep(hours * HOURS)
    assert city.news() == [("city", "4"), ("city", "2"), ("city", "4")]
    assert len(set(city.server.ids)) == 3


def test_an_all_clear_that_is_removed_brings_the_warning_back_by_mail(city):
    city.issue(flood(1, 4)).settle()
    city.issue(flood(2, 0)).settle()
    (city.content / "bulletins/001.yaml").unlink()
    city.settle()
    assert city.news() == [("city", "4"), ("city", "解除"), ("city", "4")]


def withdraw(office, serial):
    office.clock.sleep(60)
    now = f"{office.clock.now():%Y-%m-%d %H:%M}"
    office.issue(flood(serial, action="cancel", issued=now)).settle()
    return [tags for _, tags in office.news()]


def test_each_withdrawal_goes_once_and_before_the_bulletin_that_it_brings_back(city):
    for serial, level in enumerate((3, 4, 4), 1):
        city.issue(flood(serial, level)).settle()
    city.news()
    assert withdraw(city, 3) == ["取消 現在は4", "4 再び有効"]
    assert withdraw(city, 2) == ["取消 現在は3", "3 再び有効"]
    assert withdraw(city, 1) == ["取消"]


def test_a_withdrawal_that_leaves_only_an_old_all_clear_is_the_last_mail(city):
    for serial, level in enumerate((3, 0, 4), 1):
        city.issue(flood(serial, level)).settle()
    assert withdraw(city, 3)[-1] == "取消"


def test_a_record_that_is_spoilt_does_not_bring_back_the_one_before(city):
    city.issue(flood()).settle()
    city.issue(flood(2, 4)).settle()
    city.write("bulletins/001.yaml", flood(2, 4, levle=4))
    city.settle()
    assert city.news() == [("city", "2"), ("city", "4")]


@pytest.mark.parametrize(("hours", "again"), [(0, True), (71, True), (73, False)])
def test_a_mended_address_gets_what_is_in_force_and_recent(city, hours, again):
    city.issue(flood()).settle()
    city.issue(flood(2, 4)).settle()
    city.news()
    city.clock.sleep(hours * HOURS)
    city.recipients(body("city", email="kiki@example.jp"))
    city.settle()
    city.recipients(body("city", email="Kiki＠example.jp"))
    city.settle()
    assert city.news() == ([("kiki", "4")] if again else [])


def test_a_body_renamed_while_its_mail_is_under_way_and_then_readdressed_is_one_body(city):
    city.server.answers_after = 10
    city.issue(flood()).watch(3)
    city.recipients(body("東市", email="city@example.jp"))
    city.settle()
    city.recipients(body("東市", email="kiki@example.jp"))
    city.settle()
    city.issue(flood(2, 0)).settle()
    assert city.news() == [("city", "2"), ("kiki", "2"), ("kiki", "解除")]


def test_the_set_ups_drill_is_never_mailed_nor_any_drill_after_real_news(city):
    city.recipients(body("city", drills=True))
    city.write("bulletins/20260710-0110-setup-drill.yaml", flood(status="drill"))
    city.settle()
    city.issue(flood(2, status="drill"), flood(1, 4, issued="2026-07-10 03:10")).settle()
    assert city.news() == [("city", "4")]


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

"""What is entered on the calls' sheet, and what the sheet, the board and the printed copy then say."""

import random
from datetime import timedelta

import pytest

from builder.model.times import day_time
from tests.agency import eventually
from tests.office import flood, words
from tests.officer import Officer, open_desk
from tests.relay.mail_server import body

CALLS = "/real/relay/calls/bulletins/000.yaml"
COPY = "/real/relay/copy/bulletins/000.yaml"
BY_FAX = {"name": "支所: <南>", "fax": "000-000-0009"}


@pytest.fixture
def officer(office, monkeypatch):
    """At 14:05, on the sheet of a bulletin of 14:00 that has been mailed."""
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    office.recipients(body("city", fax="000-000-0008"), BY_FAX)
    office.issue(flood(issued="2026-07-10 14:00", observed="2026-07-10 14:00")).notify("14:01")
    with open_desk(office.folder) as opened:
        yield Officer(*opened).go(CALLS)


def press(officer, act, name="city", **typed):
    fields = {f"{field}:{name}": value for field, value in typed.items()}
    return officer.press(f"{act}:{name}", {"who": "甲"} | fields)


def printed_rows(officer):
    (table,) = officer.go(COPY).page.find_class("relay")
    return [[words(cell) for cell in row] for row in table.iter("tr")][2:]


def test_no_answer_leaves_the_body_to_be_told_and_every_call_is_printed(officer):
    press(officer, "no_answer")
    assert "残り2" in officer.text
    assert "city000-000-0000✕応答なし1回、最後は10日14時05分" in officer.go("/real/").text
    officer.desk.clock.passes(30)
    press(officer.go(CALLS), "confirm", taker="乙", time="1412", means="fax")
    press(officer, "no_answer", time="14:02")
    press(officer, "no_answer", BY_FAX["name"])
    assert "残り1" in officer.text
    city = ["通知先", "city電話000-000-0000FAX000-000-0008", "10日14時01分"]
    assert printed_rows(officer) == [
        [*city, "10日14時02分記入10日14時35分", "電話", "（応答なし）"],
        ["10日14時05分", "電話", "（応答なし）"],
        ["10日14時12分記入10日14時35分", "FAX", "乙"],
        ["通知先", "支所:<南>FAX000-000-0009", "—", "10日14時35分", "FAX", "（応答なし）"],
        ["", "", ""],
    ]


def test_a_time_that_cannot_be_is_named_in_its_row_and_what_was_typed_stays(officer):
    press(officer, "confirm", taker="乙", time="14:30", means="fax")
    (refusal,) = officer.page.xpath("//tr[@id='body-city']//*[@role='alert']")
    assert (officer.status, refusal.get("data-field")) == (422, "time:city")
    press(officer, "confirm", time="14:03")
    assert "✓10日14時03分乙（FAX）" in officer.text


def test_a_colleagues_receipt_is_neither_replaced_nor_undone_from_an_old_screen(officer):
    late = officer.form("confirm:city", {"who": "丁", "taker:city": "丙"})
    press(officer, "confirm", taker="乙", time="14:02")
    undo = officer.form("取り消す（city10日14時02分）")
    assert "すでに“乙”の受信が記録されている" in officer.post(*late).text
    officer.post(*undo).post(*late).post(*undo)
    assert printed_rows(officer)[0][-1] == "丙"


def test_a_mail_is_sent_again_from_the_sheet_until_a_later_record_is_issued(
    office, officer, server
):
    press(officer, "resend")
    eventually(lambda: "再送済み" in officer.go(CALLS).text)
    assert [subject.endswith("（再送）") for _, subject in server.news()] == [False, True]
    assert printed_rows(officer)[0][2] == "10日14時01分再送10日14時05分"
    again = officer.go(CALLS).form("resend:city")
    office.issue(flood(2, 4, issued="2026-07-10 14:04", observed="2026-07-10 14:00"))
    assert "新しい発表があるため、再送しません" in officer.post(*again).text
    assert "再送する" not in officer.text


class Notebook:
    """Random calls to the city, each kept here as on paper and entered at the desk."""

    def __init__(self, officer, seed):
        self.officer, self.clock, self.random = officer, officer.desk.clock, random.Random(seed)
        self.calls = set()  # of the time, the means and who answered

    @property
    def is_told(self):
        return any(taker for *_, taker in self.calls)

    def call(self, taker):
        minutes_ago = self.random.choice([0, 0, 4, 25])
        time, means = (
            self.clock.now() - timedelta(minutes=minutes_ago),
            self.random.choice(["電話", "FAX"]),
        )
        typed = {
            "who": "甲",
            "taker:city": taker,
            "time:city": f"{time.day}日 {time:%H%M}" if minutes_ago else "",
            "means:city": "fax" if means == "FAX" else "phone",
        }
        form = self.officer.go(CALLS).form("confirm:city" if taker else "no_answer:city", typed)
        self.send(form)
        if not (taker and self.is_told):
            self.calls.add((day_time(time), means, taker))

    def undo(self):
        entries = self.officer.go(CALLS).page.xpath("//*[@id='list-city']/p[button]")
        if entries:
            entry = self.random.choice(entries)
            self.send(self.officer.form(entry.find("button").get("value")))
            time, taker, means = (words(part) for part in entry[:3])
            self.calls.remove((time[1:], means.strip("（）"), taker.replace("応答なし", "")))

    def send(self, form):
        for _ in range(self.random.choice([1, 2])):
            self.officer.post(*form)

    def step(self):
        self.clock.passes(self.random.choice([0, 1, 90]))
        if self.random.random() < 0.3:
            self.undo()
        else:
            self.call(self.random.choice(["", "", "乙", "丙"]))


@pytest.mark.parametrize("seed", range(2))
def test_whatever_is_entered_the_copy_has_each_call_once_and_the_log_only_grows(officer, seed):
    notebook, log = Notebook(officer, seed), officer.desk.logbook.path
    officer.desk.clock.passes(9 * 60)
    for _ in range(16):
        before = log.read_bytes()
        notebook.step()
        assert log.read_bytes().startswith(before)
        assert ("city" in officer.go("/real/").text) != notebook.is_told
    rows = [row[-3:] for row in printed_rows(officer) if row[-1]]
    printed = [
        (time.partition("記入")[0], means, taker.replace("（応答なし）", ""))
        for time, means, taker in rows
    ]
    assert sorted(printed) == sorted(notebook.calls)

"""Whoever should have been told of a warning in force and was not is an alert, and nobody else is."""

import pytest

from builder.pipeline.content import Content
from builder.relay.unconfirmed import unconfirmed
from tests.office import flood
from tests.relay.mail_server import body, fighting
from tests.relay.simulated import said
from tests.season.mail import SETTINGS

HOURS = 3600


def calls(office):
    return unconfirmed(office.relays(), office.clock.now())


@pytest.mark.parametrize(
    ("record", "alerts"),
    [
        (fighting(stage="出同"), True),
        (fighting(station="中橋"), True),
        ("stage: [\n", True),
        (fighting(stage="出同", draft=True), False),
        (fighting(stage="出同", status="drill"), False),
        (fighting(station="中橋", status="drill"), False),
        (fighting(stage="出同", issued="2026-07-06 01:10"), False),
        (fighting(attachments=[{"file": "gone.png", "title": "図"}]), False),
    ],
)
def test_a_typed_record_that_cannot_be_read(simulated, record, alerts):
    state = simulated.issue(record).settle()
    assert ("000.yaml cannot be read" in said(state.untold), state.unsent) == (alerts, ())


def test_a_warning_with_an_empty_or_missing_list(simulated):
    simulated.recipients()
    assert simulated.settle().untold == ()
    assert "no recipient is listed" in said(simulated.issue(flood(1, 4)).settle().untold)
    (simulated.content / "recipients.yaml").unlink()
    assert "no recipient is listed" in said(simulated.settle().untold)
    assert simulated.issue(flood(2, 0)).settle().untold == ()


@pytest.mark.parametrize(
    "settings",
    [{}, {"mail": SETTINGS, "sample": True}, {"mail": SETTINGS | {"alerts": ["duty@example.jp"]}}],
)
def test_an_office_that_mails_no_records_is_not_alerted(simulated, settings):
    (simulated.content / "recipients.yaml").unlink()
    simulated.write("site.yaml", {"title": "青川"} | settings)
    assert simulated.issue(flood(1, 4), fighting(stage="出同")).settle().untold == ()


def test_a_warning_first_seen_after_three_hours_is_an_alert_until_each_body_is_called(simulated):
    simulated.clock.sleep(2 * HOURS)
    assert "not mailed to: city 000-000-0000, police" in said(
        simulated.issue(flood(1, 4)).settle().untold
    )
    (waiting,) = calls(simulated)
    now = simulated.clock.now()
    simulated.calling(waiting.relay, "city", now).confirm("乙")
    simulated.calling(waiting.relay, "police", now).no_answer()
    simulated.recipients(body("東市", email="city@example.jp"), body("police"))
    assert "not mailed to: police" in said(simulated.settle().untold)
    simulated.calling(waiting.relay, "police", now).confirm("丙")
    assert simulated.watch(1, woken=False).untold == ()
    assert (calls(simulated), simulated.news()) == ([], [])


def test_a_newcomer_or_a_warning_of_last_week_is_no_alert(simulated):
    simulated.issue(flood(1, 4), fighting(issued="2026-07-03 01:10", observed="2026-07-03 01:00"))
    simulated.settle()
    simulated.clock.sleep(5 * HOURS)
    simulated.recipients(body("city"), body("police"), body("newcomer"))
    assert simulated.settle().untold == ()


def test_an_area_of_telegrams_is_neither_an_alert_nor_derived_again(simulated, monkeypatch):
    simulated.issue(flood(1, 4)).build_now()
    telegram = simulated.one("bulletins/*/*/bulletin.xml").read_bytes()
    (simulated.content / "bulletins/000.yaml").unlink()
    simulated.write("bulletins/telegram.xml", telegram)
    monkeypatch.delattr(Content, "timeline")
    assert simulated.settle().untold == ()


@pytest.mark.parametrize("line", ["phone", "fax"])
def test_a_body_whose_name_is_mended_is_listed_once_with_its_receipt(simulated, line):
    simulated.recipients(body("city"), {"name": "消防段", line: "000-000-0002"})
    simulated.issue(flood()).settle()
    (waiting,) = calls(simulated)
    simulated.calling(waiting.relay, "消防段", simulated.clock.now()).confirm("乙")
    simulated.recipients(
        body("東市", email="city@example.jp"), {"name": "消防団", line: "000-000-0002"}
    )
    for _ in ("before the queue has seen it", "and after"):
        rows = calls(simulated)[0].relay.sheet_rows
        assert {row.body.name: bool(row.receipt) for row in rows} == {"東市": False, "消防団": True}
        simulated.settle()
    assert simulated.news() == [("city", "2")]

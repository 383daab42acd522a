"""The calls' sheet in Chromium: its keys, and that it loses nothing that is typed."""

from contextlib import closing

import pytest
from playwright.sync_api import expect

from builder.desk.server import Server
from tests.office import flood
from tests.officer import Officer, open_desk
from tests.relay.mail_server import body
from tests.relay.mailing import MailingOffice

CALLS = "/real/relay/calls/bulletins/000.yaml"
BODIES = [body(name) for name in ("city", "police", "corps")]


class Sheet:
    def __init__(self, page, colleague):
        self.page, self.colleague = page, colleague

    def row(self, name):
        return self.page.locator(f"#body-{name}")

    def field(self, field, name):
        return self.page.locator(f"[name='{field}:{name}']")

    def calls(self):
        lines = self.colleague.desk.logbook.lines()
        return [(line.body, line.detail) for line in lines if line.called]


@pytest.fixture
def office(tmp_path):
    """It only telephones."""
    return MailingOffice(tmp_path).river()


@pytest.fixture
def sheet(browser, office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    office.recipients(*BODIES)
    office.issue(flood(issued="2026-07-10 14:00", observed="2026-07-10 14:00")).notify("14:01")
    with (
        open_desk(office.folder) as (desk, app),
        closing(Server(app, 0)) as server,
        browser.new_context() as context,
    ):
        page, errors = context.new_page(), []
        page.set_default_timeout(60_000)
        page.on("pageerror", errors.append)
        page.goto(server.address.rstrip("/") + CALLS)
        page.get_by_label("電話した人の名前").fill("甲")
        yield Sheet(page, Officer(desk, app))
    assert errors == []


def test_enter_confirms_the_call_and_moves_on_but_not_while_it_ends_a_conversion(sheet):
    taker = sheet.field("taker", "city")
    taker.fill("おつ")
    for not_meant in ({"isComposing": True}, {"keyCode": 229}, {"repeat": True}):
        taker.dispatch_event("keydown", {"key": "Enter"} | not_meant)
    taker.fill("乙")
    sheet.field("time", "city").fill("14:30")
    sheet.page.keyboard.press("Enter")
    expect(sheet.row("city")).to_contain_text("までの時刻ではありません")
    expect(sheet.field("time", "city")).to_be_focused()
    sheet.field("time", "city").fill("14:03")
    sheet.page.keyboard.press("Enter")
    expect(sheet.field("taker", "police")).to_be_focused()
    expect(taker).to_be_hidden()
    expect(sheet.row("city").get_by_role("alert")).to_have_count(0)
    sheet.row("police").get_by_role("button", name="応答なし").click()
    expect(sheet.field("taker", "corps")).to_be_focused()
    assert sheet.calls() == [("city", "乙"), ("police", "")]


def test_typing_outlasts_another_rows_call_a_colleagues_receipt_and_a_change_of_the_list(
    sheet, office
):
    typed = {("taker", "police"): "丙", ("time", "police"): "14:0", ("taker", "corps"): "丁"}
    for (field, name), text in typed.items():
        sheet.field(field, name).fill(text)
    sheet.field("means", "police").select_option("fax")
    sheet.field("taker", "city").fill("乙")
    sheet.page.keyboard.press("Enter")
    expect(sheet.row("city")).to_contain_text("✓ 10日14時05分")
    sheet.colleague.go(CALLS).press("confirm:police", {"who": "戊", "taker:police": "己"})
    office.recipients(*BODIES[:2], body("renamed"))
    expect(sheet.row("renamed")).to_contain_text("未確認")
    expect(sheet.row("police")).to_contain_text("己")
    for (field, name), text in (typed | {("means", "police"): "fax"}).items():
        expect(sheet.field(field, name)).to_be_visible()
        expect(sheet.field(field, name)).to_have_value(text)


def test_typing_is_back_after_a_reload_and_on_the_other_screen_but_a_recorded_call_is_not(sheet):
    sheet.field("taker", "police").fill("丙")
    sheet.field("means", "police").select_option("fax")
    sheet.field("time", "city").fill("14:03")
    sheet.row("city").get_by_role("button", name="応答なし").click()
    expect(sheet.field("time", "city")).to_have_value("")
    for address in (sheet.page.url, sheet.page.url.replace("relay/calls", "issued")):
        sheet.page.goto(address)
        expect(sheet.field("taker", "police")).to_have_value("丙")
        expect(sheet.field("means", "police")).to_have_value("fax")
        expect(sheet.field("time", "city")).to_have_value("")

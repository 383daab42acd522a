"""The relay at the desk."""

import sys
from contextlib import closing

import pypdfium2
import pytest
from playwright.sync_api import sync_playwright

from builder.browser.locate import find_chromium
from builder.imports.new_site import scaffold
from builder.system.cache import cache_folder
from tests.accessibility import violations
from tests.agency import eventually
from tests.office import AREA, flood, snapshot, words
from tests.officer import Officer, open_desk
from tests.relay.calls import BODIES, OFFICER, TAKERS, Calls
from tests.relay.mail_server import BUSY, body, fighting

FRESH = {"issued": "2026-07-10 14:00", "observed": "2026-07-10 14:00"}
CALLS = "/real/relay/calls/bulletins/000.yaml"
LIST = "/real/setup/recipients"


def pages(pdf):
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        return ["".join(page.get_textpage().get_text_range().split()) for page in document]


@pytest.fixture
def officer(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with open_desk(office.folder) as opened:
        yield Officer(*opened)


def test_five_bodies_are_told_and_confirmed_and_no_name_reaches_the_site(
    tmp_path, server, monkeypatch
):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    faults = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", faults.append)

        def audit(screen, _part=None):
            if screen in ("recipients", "calls", "unconfirmed"):
                page.set_viewport_size({"width": 360, "height": 740})
                faults.extend(violations(page))
                page.set_viewport_size({"width": 1280, "height": 800})

        calls = Calls(page, tmp_path, server, audit)
        printed, csv = calls.play()
    assert faults == []
    told = server.news()
    assert [name for name, _ in told] == ["kiki", "shobo", "suibo", "kasenka", "keisatsu"]
    assert {subject for _, subject in told} == {"【出動】錦川 臥龍橋 水防警報 第1号"}
    paper = "".join(pages(printed))
    assert f"10日14時05分{OFFICER}" in paper
    assert "10日14時05分10日14時07分電話宿直A" in paper
    assert "通知先見本警察署電話000-000-000310日14時16分10日14時16分電話当直C" in paper
    assert all(taker in paper for taker in TAKERS) and "聞き違い" not in paper
    assert all(act in csv.decode() for act in ("起案", "聞き違い", "受信確認の取消", BUSY))

    calls.office.build(now="2026-07-10 14:30")
    site = b"".join(data for data in snapshot(calls.office.out).values() if data).decode(
        errors="ignore"
    )
    private = [OFFICER, *TAKERS, *(cell for row in BODIES for cell in row[:3])]
    assert "水防警報（出動）" in site
    assert [word for word in (*private, "kasen@example.jp") if word in site] == []


def test_a_desk_that_opens_sends_what_is_still_owed(office, server):
    server.refusing["city@example.jp"] = BUSY
    office.issue(flood()).notify("01:20", status=3)
    server.refusing.clear()
    with open_desk(office.folder):
        eventually(lambda: len(server.taken) == 2)


def test_staff_are_not_urged_to_telephone_an_all_clear_whose_mail_is_held(office, server):
    office.issue(flood(1, 4)).build(now="2026-07-10 01:20")
    office.issue(flood(2, 0, **FRESH)).write("pages/bad.md", b"\xff\xff\0")
    office.notify("14:01", status=3)
    with open_desk(office.folder) as opened:
        text = Officer(*opened).go(CALLS.replace("000", "001")).text
    assert "保留中" in text and "待たずに電話" not in text
    assert server.news() == []


def test_the_prefectural_forms_own_log_is_the_one_filled_in(office, officer):
    office.issue(fighting(form="県", **FRESH))
    officer.go(CALLS).press("confirm:city", {"who": "甲", "taker:city": "<b>乙"})
    officer.press("confirm:police", {"taker:police": "丙"})
    (log,) = officer.follow("事務所控を印刷").page.find_class("relay")
    assert [words(row[-1]) for row in log.iter("tr")] == ["氏名", "", "<b>乙", "丙"]
    assert officer.go(CALLS.replace("real", "drill")).status == 409
    assert "受信の確認2/2" in officer.go("/real/").follow("伝達").text


def test_a_second_click_or_a_changed_record_records_no_call(office, officer):
    office.issue(fighting(**FRESH))
    first = officer.go(CALLS).form("confirm:city", {"who": "甲", "taker:city": "乙"})
    other = officer.form("confirm:police", {"who": "甲", "taker:police": "丙"})
    officer.post(*first).post(*first)
    office.recipients(body("city"), body("警察署", email="police@example.jp"))
    assert "名称が変わったため、記録していません" in officer.post(*other).text
    office.recipients(body("city"), body("police"))
    office.write("bulletins/000.yaml", fighting(stage="待機", **FRESH))
    assert "内容が変わったため、記録していません" in officer.post(*other).text
    assert [line.body for line in officer.desk.logbook.lines() if line.act == "received"] == [
        "city"
    ]


def test_set_up_tells_of_a_trial_that_fails(officer, server):
    server.refusing["duty@example.jp"] = BUSY
    officer.go(LIST).press("試験メールを送る", {"address": "duty@example.jp"})
    assert "試験メールを送れません" in officer.text and "451" in officer.text


def test_a_private_report_is_mailed_and_called_and_keeps_its_own_boxes(office, officer, server):
    report = {"type": "situation_report", "area": AREA, "serial": 1, "issued": FRESH["issued"]}
    office.issue(report | {"public": False, "damage": {"injured": 2}})
    assert "伝達の確認待ち" in officer.go("/real/").text
    eventually(lambda: len(server.taken) == 2)
    assert "負傷者：2人" in server.taken[0].text
    officer.go("/real/issued/bulletins/000.yaml").press(
        "confirm:city", {"who": "甲", "taker:city": "乙"}
    )
    blank, filled = officer.follow("事務所控を印刷").page.find_class("relay")
    assert "第1受報者" in words(blank) and "乙" in words(filled)


def test_a_site_without_a_list_shows_nothing_of_the_relay(office, officer):
    (office.content / "recipients.yaml").unlink()
    office.issue(fighting(**FRESH))
    for address in ("/real/", "/real/issued/bulletins/000.yaml"):
        assert "伝達" not in officer.go(address).text and officer.status == 200


def test_a_log_that_cannot_be_opened_stops_neither_the_bulletin_nor_its_mail(
    office, officer, server
):
    (office.folder / "logs/desk.jsonl").mkdir(parents=True)
    officer.go("/").follow("洪水予報を作る").draft({"values:上橋": "4.1"}).issue()
    assert "サイトを作成しました" in officer.text and "紙に控えてください" in officer.text
    eventually(lambda: len(server.taken) == 2)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")
def test_other_accounts_cannot_read_the_list_or_the_log(office, officer):
    listed, fresh = office.content / "recipients.yaml", office.folder / "new/content"
    listed.chmod(0o600)
    assert "保存しました" in officer.go(LIST).press("save").text
    scaffold(fresh)
    closed = listed, office.folder / "logs", cache_folder(office.out), fresh
    assert [path for path in closed if path.stat().st_mode & 0o007] == []


def test_the_sheet_keeps_a_body_that_was_taken_off_before_it_was_reached(office, server):
    office.recipients(body("city"), {"name": "見本消防団", "phone": "000-000-0002"})
    office.issue(flood(**FRESH)).notify("14:01")
    office.recipients(body("city"))
    with open_desk(office.folder) as opened:
        officer = Officer(*opened)
        assert "見本消防団" not in officer.go(CALLS).text
        assert "通知先見本消防団" in officer.follow("事務所控を印刷").text


def test_the_board_and_the_sheet_both_ask_for_a_bulletin_that_is_back_in_force(office, officer):
    start, again = f"/real/start/{AREA}/flood", "もう一度伝えてください"
    office.issue(flood(1, 3, **FRESH)).notify("14:05")
    for name in ("city", "police"):
        officer.go(CALLS).press(f"confirm:{name}", {f"taker:{name}": "乙", "who": "甲"})
    officer.go(f"{start}/next").draft({"values:上橋": "4.4"}).issue()
    assert "これより新しい発表があります" in officer.go(CALLS).text
    officer.go(f"{start}/withdraw").draft().issue()
    assert again in officer.go("/real/").text
    assert again in officer.go(CALLS).text and "残り2" in officer.text


def test_a_body_with_only_a_fax_is_not_said_to_be_telephoned(office, officer):
    office.recipients({"name": "消防団", "fax": "000-000-0009"})
    officer.go(f"/real/start/{AREA}/flood/next").draft({"values:上橋": "4.4"}).press("確認へ進む")
    assert "FAXのみ：消防団" in officer.text.replace(" ", "") and "電話のみ" not in officer.text

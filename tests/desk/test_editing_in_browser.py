"""Pasting, Enter and kept input, in a real Chromium with its real clipboard and keyboard.

The clipboard's text is as Excel's is described in github.com/mholt/PapaParse/issues/358 and
github.com/warpech/sheetclip/issues/3: a cell is quoted if it holds a line break, and other
quotes are left bare.
"""

import contextlib
import re

import pytest
import yaml
from playwright.sync_api import expect, sync_playwright

from builder.browser.locate import find_chromium
from builder.desk.server import Server
from tests.agency import eventually
from tests.office import AREA, CITY, ROOT, TOWN, Office, gauge
from tests.officer import open_desk

ROWS = """rows => rows.map(row => [...row.querySelectorAll("input")].map(box => box.value).join("|").replace(/\\|+$/, ""))"""
RESET = """rows => rows.forEach((row, n) => document.querySelectorAll("[data-row]")[n].querySelectorAll("input").forEach((box, i) => (box.value = row.split("|")[i] ?? "")))"""
BEFORE = ["1|2|3", "4|5|6", "7|8|9"]


class Screen:
    def __init__(self, page, address, office):
        self.page, self.address, self.office = page, address, office

    def open(self, path=f"start/{AREA}/flood/next"):
        self.page.goto(f"{self.address}real/{path}")

    def field(self, label):
        return self.page.get_by_label(label).first

    def paste(self, label, text):
        self.field(label).focus()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("ControlOrMeta+V")

    def readings(self):
        return self.page.locator("table.numbers").first.locator("tbody tr").evaluate_all(ROWS)

    def unplaced(self):
        return "".join(self.page.locator("#passed").all_inner_texts())

    def press(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=name).first.click()


@pytest.fixture(scope="module")
def shared_screen(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("typing"))
    office.river(gauge("上橋", CITY), gauge("竜ヶ崎", TOWN), gauge("下橋", TOWN))
    with (
        open_desk(office.folder) as (_, app),
        contextlib.closing(Server(app, 0)) as server,
        sync_playwright() as playwright,
        contextlib.closing(playwright.chromium.launch(executable_path=find_chromium())) as browser,
    ):
        page, faults = browser.new_context(permissions=["clipboard-write"]).new_page(), []
        page.on("pageerror", faults.append)
        yield Screen(page, server.address, office)
        assert faults == []


@pytest.fixture
def screen(shared_screen):
    yield shared_screen
    shared_screen.page.evaluate("localStorage.clear(), sessionStorage.clear()")


# The cell with the focus, the clipboard, the rows afterwards, and what is named as left out.
PASTES = [
    ("上橋 現況", "2.5\r\n", ["2.5|2|3", *BEFORE[1:]], ""),
    ("上橋 現況", "\r\n5.5\r\n", ["|2|3", "5.5|5|6", BEFORE[2]], ""),
    ("竜ヶ崎 予測1", "\t0.1\r\n0.2\t0.3\r\n", [BEFORE[0], "4||0.1", "7|0.2|0.3"], ""),
    ("上橋 予測2", "下橋\t7.7\r\n", [*BEFORE[:2], "7.7|8|9"], ""),
    ("上橋 現況", '"上橋\n(国)"\t1.1\r\n竜ケ崎\t4.4\r\n', ["1.1|2|3", "4.4|5|6", BEFORE[2]], ""),
    ("上橋 現況", '"1.1\n1.2"\t2.2\r\n4.4\t5.5\r\n', ["1|2.2|3", "4.4|5.5|6", BEFORE[2]], "1.1"),
    ("上橋 現況", '"1\t"2\r\n', ['"1|"2|3', *BEFORE[1:]], ""),
    ("上橋 現況", "上橋(国)\t0.1\r\n上橋(県)\t0.2\r\n", BEFORE, "上橋(県) 0.2"),
    ("上橋 現況", "上橋\t0.1\r\n上橋\t0.2\r\n", BEFORE, "上橋 0.2"),
    ("上橋 現況", "中橋\t0.1\r\n", BEFORE, "中橋 0.1"),
    ("下橋 現況", "0.1\r\n0.2\r\n", [*BEFORE[:2], "0.1|8|9"], "0.2"),
    ("下橋 現況", "上橋 （国）　1.1 m  欠測", ["1.1 m|欠測|3", *BEFORE[1:]], ""),
    (
        "上橋 現況",
        "14:00\t15:00\r\n0.1\t0.2\r\n0.4\t0.5\r\n",
        ["0.1|0.2|3", "0.4|0.5|6", BEFORE[2]],
        "14:00 15:00",
    ),
    ("上橋 現況", "7月10日\r\n１４時\r\n0.1\r\n", ["0.1|2|3", *BEFORE[1:]], "見出しの行"),
    ("上橋 現況", "\t7/10 14:00\r\n下橋\t0.7\r\n", [*BEFORE[:2], "0.7|8|9"], "見出しの行"),
    ("下橋 予測6", "0.1\t\t0.3\t\r\n", [*BEFORE[:2], "7|8|9||||0.1 - 0.3"], ""),
]


def test_a_paste_changes_only_the_cells_that_it_holds_and_names_the_rest(screen):
    screen.open()
    for cell, text, rows, named in PASTES:
        screen.page.evaluate(RESET, BEFORE)
        screen.paste(cell, text)
        assert screen.readings() == rows, text
        assert named in screen.unplaced() and bool(named) == bool(screen.unplaced()), text


def test_a_table_that_can_grow_gains_rows(screen):
    path = screen.office.content / f"rivers/{AREA}.yaml"
    before = path.read_bytes()
    screen.open(f"setup/rivers/{AREA}")
    screen.paste("上橋 観測所名", '観測所名\tよみ\r\n新橋\t"しん\nばし"\r\n下橋(県)\tしもばし\r\n')
    screen.paste(re.compile("4行目 .*市区町村"), "岩国市、和木町\t余り\r\n")
    assert "余り" in screen.unplaced()
    screen.paste("青川事務所 担当", "気象関係\r\n不明\r\n")
    assert "不明" in screen.unplaced()
    screen.page.reload()
    expect(screen.page.locator("#restored")).to_be_visible()
    screen.press("保存")
    river = yaml.safe_load(path.read_bytes())
    path.write_bytes(before)
    readings = [(station["name"], station.get("reading")) for station in river["stations"]]
    assert readings == [
        ("上橋", None),
        ("竜ヶ崎", None),
        ("下橋", "しもばし"),
        ("新橋", "しん ばし"),
    ]
    assert [town["name"] for town in river["stations"][3]["municipalities"]] == ["岩国市", "和木町"]
    assert [office["role"] for office in river["offices"]] == ["weather"]


def test_enter_moves_down_and_sends_nothing(screen):
    page, keys = screen.page, screen.page.keyboard
    screen.open()
    page.evaluate(
        "addEventListener('submit', event => (event.preventDefault(), window.sent = true))"
    )
    screen.field("担当者").fill("当番A")
    screen.field("上橋 現況").click()
    for key in ("1", "Tab", "2", "Enter", "3", "Enter", "4", "Enter", "Shift+Enter"):
        keys.press(key)
    assert screen.readings() == ["1|2", "3", "4"]
    ime = page.context.new_cdp_session(page)
    ime.send("Input.imeSetComposition", {"text": "欠測", "selectionStart": 2, "selectionEnd": 2})
    ime.send(
        "Input.dispatchKeyEvent", {"type": "keyDown", "key": "Enter", "windowsVirtualKeyCode": 229}
    )
    keys.insert_text("欠測")
    assert screen.readings() == ["1|2", "欠測", "4"]
    expect(screen.field("竜ヶ崎 現況")).to_be_focused()
    screen.field("担当者").press("Enter")
    assert not page.evaluate("window.sent")
    page.get_by_role("button", name="文案を作る").press("Enter")
    assert page.evaluate("window.sent")


def test_input_outlasts_a_refusal_and_never_its_draft(screen):
    page = screen.page

    def draft(reading):
        screen.field("上橋 現況").fill(reading)
        screen.field("担当者").fill("当番A")
        screen.press("文案を作る")

    screen.open()
    draft("よん")
    screen.open()
    expect(screen.field("上橋 現況")).to_have_value("よん")
    draft("2.5")
    screen.field("見出し").fill("捨てる見出し")
    page.get_by_text("この下書きをやめる").click()
    screen.press("破棄する")
    assert page.evaluate("localStorage.length") == 0
    screen.open()
    assert screen.readings() == ["", "", ""]

    draft("2.5")
    expect(screen.field("見出し")).not_to_have_value("捨てる見出し")
    screen.field("見出し").fill("発表する見出し")
    screen.press("確認へ進む")
    for tick in page.locator(".concern input").all():
        tick.check()
        tick.press("Enter")
    screen.field("担当者").press("Enter")
    screen.press("発表する")
    assert page.evaluate("localStorage.length") == 0


def test_a_new_tab_finds_what_a_closed_one_left_until_it_is_thrown_away(screen):
    other = Screen(screen.page.context.new_page(), screen.address, screen.office)
    other.open()
    other.field("上橋 現況").fill("4.2")
    other.page.close()
    screen.open()
    expect(screen.field("上橋 現況")).to_have_value("4.2")
    screen.press("消してやり直す")
    assert screen.page.evaluate("localStorage.length") == 0
    assert screen.readings() == ["", "", ""]


def test_a_photograph_is_attached_as_soon_as_it_is_chosen(screen):
    screen.open(f"start/{AREA}/flood_overview/next")
    screen.field("担当者").fill("当番")
    screen.press("文案を作る")
    path = screen.office.content / screen.page.url.partition("/draft/")[2]
    screen.page.set_input_files("[name=upload]", ROOT / "content/attachments/overflow-sketch.png")
    expect(screen.field("題名")).to_have_value("overflow-sketch")
    assert "overflow-sketch" in path.read_text("utf-8")
    path.unlink()


def test_wording_can_be_copied_after_its_draft_has_gone(screen):
    screen.open()
    screen.field("上橋 現況").fill("4.2")
    screen.field("担当者").fill("当番")
    screen.press("文案を作る")
    (screen.office.content / screen.page.url.partition("/draft/")[2]).unlink()
    screen.field("注意事項").fill("私の注意")
    expect(screen.page.locator("#saved")).to_have_text("保存できていません")
    screen.press("確認へ進む")
    expect(screen.field("この画面で入力した内容")).to_have_value("私の注意")


def test_wording_is_saved_when_its_screen_is_left_at_once(screen):
    screen.open()
    screen.field("上橋 現況").fill("4.2")
    screen.field("担当者").fill("当番")
    screen.press("文案を作")
    path = screen.office.content / screen.page.url.partition("/draft/")[2]
    screen.field("注意事項").fill("私の注意")
    screen.page.go_back()
    eventually(lambda: "私の注意" in path.read_text("utf-8"))
    path.unlink()

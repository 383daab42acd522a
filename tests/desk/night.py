"""A duty officer's night on two rivers, in a real browser. A test plays it, and so do the pictures."""

import contextlib
import json
import shutil

from playwright.sync_api import expect

from builder.desk.server import Server
from builder.model.times import parse_time
from tests.office import ROOT, Office, by, flood, station
from tests.officer import SEND, open_desk

LOWER, MIDDLE = "350002000102", "350002000103"
RAIN = "多いところで1時間に40ミリの雨が降っています。"
NOTICE = "錦帯橋の周辺は通行止めです。"


def with_two_rivers(folder):
    office = Office(folder)
    (office.content / "rivers").mkdir()
    for path in (ROOT / "content/rivers").glob("nishiki-*.yaml"):
        shutil.copy(path, office.content / "rivers")
    return office


def level_4_telegram(folder):
    """Another office's bulletin, in the XML that its site gives beside the page."""
    text = "錦川の臥龍橋基準観測所（岩国市）では、「氾濫危険水位」に到達しました。"
    keys = {"issued": "2026-07-10 23:55", "observed": "2026-07-10 23:50", "area": LOWER}
    keys["headline"] = "錦川水系錦川下流部では、氾濫危険水位に到達し、氾濫のおそれあり"
    agency = with_two_rivers(folder)
    agency.issue(flood(2, 4, station("臥龍橋", 4, "5.45", "5.62", text=text), **keys))
    agency.build(now="2026-07-10 23:55")
    return agency.one("bulletins/*/*/bulletin.xml").read_bytes()


class Night:
    """`look` is called with the name of each screen that is worth a picture or an audit."""

    def __init__(self, page, folder, serve, look, **settings):
        self.page, self.look, self.clicks = page, look, 0
        self.office, self.telegram = with_two_rivers(folder), level_4_telegram(folder / "agency")
        (folder / "host").mkdir()
        settings |= {"base_url": serve(folder / "host"), "confirm": "true", "publish_command": SEND}
        self.office.write("site.yaml", {"title": "錦川の洪水予報"} | settings)

    def play(self, browser=False):
        with (
            open_desk(self.office.folder, browser) as (self.desk, app),
            contextlib.closing(Server(app, 0)) as server,
        ):
            self.address = server.address
            self.routine_bulletins()
            self.a_breach_is_drafted()
            self.a_telegram_arrives()
            self.the_send_fails_after_midnight()
            self.the_other_river_falls()
            self.a_drill_is_opened()

    def at(self, time):
        self.desk.clock.time = parse_time(f"2026-07-{time}")

    def click(self, name, within=None):
        self.clicks += 1
        part = within or self.page
        control = part.get_by_role("button", name=name).or_(part.get_by_role("link", name=name))
        control.first.click()
        self.page.wait_for_load_state()

    def begin(self, river, button, name, values):
        self.page.goto(self.address)
        self.clicks = 0
        self.click(button, self.page.locator(".area, .areas > li").filter(has_text=river))
        self.readings(name, values)
        self.page.get_by_label("雨の状況").fill(RAIN)
        self.page.get_by_label("担当者").fill("当番")

    def readings(self, name, values):
        for index, value in enumerate(values.split()):
            self.page.locator(f"[name='values:{name}']").nth(index).fill(value)

    def says(self, words, selector="main"):
        expect(self.page.locator(selector).first).to_contain_text(words)

    def public(self):
        status = json.loads((self.office.folder / "host/status.json").read_bytes())
        return by("code", status["areas"]), by("name", status["municipalities"])["岩国市"]

    def routine_bulletins(self):
        self.at("10 23:05")
        self.begin("中流部", "洪水予報を作る", "南桑", "6.65 6.80 6.70")
        for button in ("文案を作る", "確認へ進む", "発表する"):
            self.click(button)
        self.says("公開しました", "h1")
        self.at("10 23:12")
        self.page.goto(self.address)
        self.look("board")
        self.begin("下流部", "洪水予報を作る", "臥龍橋", "4.85 5.05 5.30 5.50")
        self.look("readings")
        self.click("文案を作る")
        self.look("wording")
        self.click("確認へ進む")
        self.look("confirm")
        self.click("発表する")
        self.says("公開しました", "h1")
        self.says("錦川水系錦川下流部 3レベル3", ".shown")
        self.look("published")
        assert self.clicks == 4
        assert self.public() == ({LOWER: 3, MIDDLE: 4}, 4)

    def a_breach_is_drafted(self):
        page = self.page
        self.at("10 23:50")
        self.begin("下流部", "次の発表", "臥龍橋", "5.45 5.62 5.70")
        self.click("文案を作る")
        page.get_by_label("見出し").fill("錦川下流部では、氾濫危険水位に到達。直ちに安全確保を")
        page.get_by_label("注意事項").fill(NOTICE)
        self.click("入力に戻る")
        self.readings("臥龍橋", "5.52")
        page.get_by_text("氾濫したとき").click()
        page.get_by_label("原因").fill("堤防決壊")
        self.click("文案を作り直す")
        self.says("氾濫した場所がない", "label:has([name=cause])")
        self.look("breach", "details:has([name=cause])")
        page.get_by_label("区間で、氾濫を確認した場所").fill("岩国市錦見地区（左岸）")
        self.click("文案を作り直す")
        expect(page.get_by_label("注意事項")).to_have_value(NOTICE)
        expect(page.locator("[name=level]")).to_have_value("5")
        assert "直ちに安全確保を" in page.locator("[name=headline]").input_value()
        self.look("offer")
        self.click("この案にする")
        assert "堤防決壊による氾濫が発生" in page.locator("[name=headline]").input_value()
        self.click("確認へ進む")
        self.says("第2号", "h1")
        assert len(list(self.office.content.glob(f"bulletins/{LOWER}/*"))) == 2

    def a_telegram_arrives(self):
        self.at("10 23:57")
        self.office.write("bulletins/telegram.xml", self.telegram)
        self.office.build("--publish", now="2026-07-10 23:57")  # as the watcher does
        self.click("発表する")
        self.says("まだ発表していません")
        self.says("第2号（10日23時55分・電文）", ".arrived")
        self.says("第3号", "h1")
        expect(self.page.locator(".concern")).to_have_count(0)
        self.look("arrived")

    def the_send_fails_after_midnight(self):
        self.at("11 0:02")
        (down := self.office.folder / "down").touch()
        self.click("発表する")
        self.says("まだ公開されていません", "h1")
        self.says("レベル4 のままです", ".shown")
        self.says("Connection timed out", "#publish-status")
        self.look("failed")
        down.unlink()
        self.click("もう一度、作成して送信する")
        self.says("公開しました", "h1")
        assert self.public() == ({LOWER: 5, MIDDLE: 4}, 5)
        issued = self.office.json(f"bulletins/{LOWER}/20260711-0002-3/bulletin.json")
        assert (issued["notice"], issued["overflows"][0]["site"]) == (
            NOTICE,
            "岩国市錦見地区（左岸）",
        )

    def the_other_river_falls(self):
        page = self.page
        self.at("11 0:25")
        self.begin("中流部", "次の発表", "南桑", "6.40 6.25 6.10")
        page.get_by_label("観測日時").fill("2026-07-10T00:20")
        self.click("文案を作る")
        self.says("11日0時20分の誤りではありませんか", "#notes")
        page.locator("[name=observed]").fill("2026-07-11 0:20")
        self.click("確認へ進む")
        expect(page.locator(".concern")).to_have_count(1)
        self.says("錦川水系錦川中流部 4→3", ".concern")
        page.get_by_label("レベルを下げてよい").check()
        self.look("lowering")
        self.click("発表する")
        self.says("公開しました", "h1")
        assert self.public() == ({LOWER: 5, MIDDLE: 3}, 5)

    def a_drill_is_opened(self):
        self.click("訓練に切り替える")
        self.says("本物の発表が出ています", "#publish-status")
        self.look("drill")

"""A 水防警報 goes to five bodies, in a real browser. A test plays it, and so do the pictures."""

import contextlib
import shutil

from playwright.sync_api import expect

from builder.desk.server import Server
from tests.desk.seat import PASTE
from tests.office import ROOT, Office
from tests.officer import open_desk
from tests.relay.mail_server import BUSY

# As Excel puts it on the clipboard. Those who answer are named by their posts.
BODIES = [
    ("見本市危機管理課", "kiki@example.jp", "000-000-0001", "", "", "", "○"),
    ("見本市消防本部", "shobo@example.jp", "000-000-0002", "", "錦川水系錦川下流部", "", "○"),
    ("見本警察署", "keisatsu@example.jp", "000-000-0003", "", "", "水防警報", ""),
    ("見本市水防団", "suibo@example.jp", "000-000-0004", "", "", "水防警報、洪水予報", ""),
    ("見本県河川課", "kasenka@example.jp", "000-000-0005", "", "", "", ""),
    ("見本市中流支所", "shisho@example.jp", "000-000-0006", "", "錦川水系錦川中流部", "", ""),
]
TAKERS = ["宿直A", "指令員B", "当直C", "団長D", "班長E"]
OFFICER = "当番甲"


class Calls:
    """`look` is called with the name of each screen that is worth a picture or an audit."""

    def __init__(self, page, folder, server, look):
        self.page, self.server, self.look, self.clicks = page, server, look, 0
        self.office = Office(folder)
        shutil.copytree(
            ROOT / "content/rivers", self.office.content / "rivers", ignore=_not_nishiki
        )
        settings = {"title": "錦川の洪水予報", "base_url": "https://flood.example.jp/"}
        self.office.write("site.yaml", settings | {"mail": server.settings()})

    def play(self, browser=False):
        """Gives the printed copy, and the flood's CSV."""
        with (
            open_desk(self.office.folder, browser) as (self.desk, app),
            contextlib.closing(Server(app, 0)) as desk,
        ):
            self.address = desk.address
            self.the_list_is_pasted_and_tried()
            self.a_warning_is_issued_and_one_mail_refused()
            self.two_are_called_and_the_rest_grow_late()
            self.the_rest_are_called()
            return self.the_papers_are_kept()

    def click(self, name):
        self.clicks += 1
        button = self.page.get_by_role("button", name=name)
        button.or_(self.page.get_by_role("link", name=name)).first.click()
        self.page.wait_for_load_state()

    def says(self, words, selector="main"):
        expect(self.page.locator(selector).first).to_contain_text(words)

    def row(self, index):
        return self.page.locator(".calls tbody tr").nth(index)

    def taker(self, index):
        return self.row(index).get_by_label("相手の名前")

    def call(self, index):
        self.taker(index).fill(TAKERS[index])
        self.taker(index).press("Enter")
        expect(self.row(index)).to_contain_text(TAKERS[index])

    def the_list_is_pasted_and_tried(self):
        self.page.goto(self.address)
        self.click("設定")
        self.click("伝達先")
        sheet = "".join("\t".join(row) + "\r\n" for row in BODIES)
        self.page.get_by_label("1行目 機関名").evaluate(PASTE, sheet)
        self.click("保存する")
        self.says("6機関")
        self.look("recipients")
        self.page.get_by_label("宛先のアドレス").fill("toban@example.jp")
        self.click("試験メールを送る")
        self.says("受け付けました")
        assert self.server.news() == [("toban", "【試験】錦川の洪水予報 メールの試験")]

    def a_warning_is_issued_and_one_mail_refused(self):
        page = self.page
        self.server.refusing["keisatsu@example.jp"] = BUSY
        page.goto(self.address)
        river = page.locator(".areas > li").filter(has_text="下流部")
        river.get_by_text("そのほかの発表").click()
        river.get_by_role("link", name="水防警報", exact=True).click()
        self.clicks = 1
        page.locator("[name=station]").select_option("臥龍橋")
        page.get_by_label("段階").select_option(label="出動")
        page.locator("[name^=values]").first.fill("4.35")
        page.get_by_label("担当者").fill(OFFICER)
        self.click("文案を作る")
        self.click("確認へ進む")
        self.says("、".join(body[0] for body in BODIES[:5]), ".reach")
        self.look("reach")
        self.click("発表する")
        assert self.clicks == 4
        self.taker(1).fill("入力中")
        expect(self.row(2)).to_contain_text("未送信")
        expect(page.locator(".calls .told")).to_have_count(4)
        expect(self.taker(1)).to_have_value("入力中")

    def two_are_called_and_the_rest_grow_late(self):
        self.desk.clock.passes(2)
        self.call(0)
        self.row(1).get_by_label("時刻").fill("1406")
        self.row(1).get_by_label("手段").select_option("fax")
        self.call(1)
        self.row(3).get_by_role("button", name="応答なし").click()
        expect(self.row(3)).to_contain_text("✕ 10日14時07分")
        self.says("残り3", "#calls")
        self.look("calls", "#calls")
        self.desk.clock.passes(9)
        self.page.goto(self.address)
        self.says("11分たっています", ".unconfirmed.late")
        self.says("見本警察署 000-000-0003 ✕ メール未送信", ".unconfirmed")
        self.look("unconfirmed")

    def the_rest_are_called(self):
        self.click("伝達へ")
        self.row(2).get_by_role("button", name="受信を確認").click()
        expect(self.row(2)).to_contain_text("名前がありません")
        self.taker(2).fill("聞き違い")
        self.row(2).get_by_role("button", name="受信を確認").click()
        self.row(2).get_by_role("button", name="取り消す").click()
        expect(self.row(2)).to_contain_text("未確認")
        for index in (2, 3, 4):
            self.call(index)
        self.server.refusing.clear()
        # The desk may try again by itself first, and then the button is gone.
        self.page.evaluate("document.querySelector('[value=mail]')?.click()")
        expect(self.row(2)).to_contain_text("送信済み")
        self.says("5機関すべて", "#calls")
        self.look("called")

    def the_papers_are_kept(self):
        with self.page.expect_download() as saved:
            self.click("CSV で保存")
        self.click("事務所控を印刷")
        self.look("copy", "article")
        # A full Chromium would stay in its print dialog, and refuse the PDF below.
        self.page.evaluate("() => { window.print = () => (document.title = '印刷') }")
        self.click("印刷する")
        expect(self.page).to_have_title("印刷")
        printed = self.page.pdf(prefer_css_page_size=True)
        self.page.goto(self.address)
        expect(self.page.locator(".unconfirmed")).to_have_count(0)
        return printed, saved.value.path().read_bytes()


def _not_nishiki(_folder, names):
    return [name for name in names if not name.startswith("nishiki")]

"""A new office's way through set-up in a real browser, for a test and for the guide's pictures."""

import contextlib

from playwright.sync_api import expect

from builder.desk.server import Server
from builder.system.clock import Clock
from tests.officer import open_desk
from tests.web_server import web_server


def set_up(page, folder, look, browser=False):
    """From an empty folder to the drill's public page, which it leaves open.

    `look` is called with the name of each screen, once that is filled in.
    """
    (office := folder / "洪水予報").mkdir(parents=True)
    (served := folder / "公開").mkdir()

    def click(name):
        main = page.get_by_role("main")  # the menu has a link 洪水の保存
        main.get_by_role("button", name=name).or_(main.get_by_role("link", name=name)).first.click()
        page.wait_for_load_state()

    def fill(typed):
        for label, text in typed.items():
            page.get_by_label(label).first.fill(text)

    with (
        web_server(served) as address,
        open_desk(office, browser, Clock()) as (_, app),
        contextlib.closing(Server(app, 0)) as desk,
    ):
        page.goto(desk.address)
        fill({"サイトの名前": "青川の洪水予報", "掲載する機関": "青川河川事務所"})
        look("site")
        click("保存して次へ")
        click("表を使わずに入力する")
        fill({"区域の名前": "青川", "よみ": "あおかわ", "問い合わせ先": "電話 000-000-0000"})
        cells = page.locator("[id='stations.0'] input")
        for index, text in enumerate(("上橋", "かみはし", "1.00", "2.00", "3.00", "4.00", "5.00")):
            cells.nth(index).fill(text)
        fill({"対象の市区町村": "岩国市"})
        look("river")
        fill({"対象の市区町村": "岩国市、府中市"})
        click("保存")
        expect(page.locator("td .remark")).to_contain_text("東京都府中市、広島県府中市")
        fill({"対象の市区町村": "和木町"})
        click("保存")
        expect(page.locator(".areas > li")).to_contain_text("山口県 岩国市、和木町")
        click("公開先へ進む")
        # These two are for the picture alone, and are never saved.
        fill({"公開するアドレス": "https://flood.example.jp/", "公開用フォルダー": r"\\web\flood"})
        look("host")
        fill({"公開するアドレス": address, "公開用フォルダー": str(served)})
        click("保存して次へ")
        fill({"担当者の名前": "当番"})
        click("訓練を公開して点検する")
        expect(page.locator("#check h2")).to_contain_text("設定は")
        look("check")
        expect(page.locator("#check h2")).to_have_text("設定は完了しました")
        with page.expect_popup() as opened:
            click("公開された訓練を開く")
        opened.value.wait_for_load_state()
        assert opened.value.url.startswith(f"{address}drills/")
        return opened.value

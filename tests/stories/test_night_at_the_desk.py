"""The desk in a real Chromium, as an officer uses it."""

import json
import shutil

from playwright.sync_api import expect

from tests.desk.night import Night
from tests.office import AREA, ROOT, by
from tests.officer import SEND

DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "電文.xml"));
  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def test_a_night_on_two_rivers(seat, tmp_path, host):
    def look(screen, _part=None):
        if screen in ("breach", "offer", "arrived", "failed", "drill"):
            seat.audit()

    Night(seat.page, tmp_path, host, look).play()


def test_enter_sends_no_form_even_without_the_script(seat, office):
    page, posts = seat.page, []
    page.route("**/*.js", lambda route: route.abort())
    page.on("request", lambda request: request.method == "POST" and posts.append(request.url))
    with seat.at(office.river().folder):
        page.goto(f"{seat.address}real/start/{AREA}/flood/next")
        page.get_by_label("上橋 現況").fill("4.2")
        page.get_by_label("担当者").fill("当番A")
        for field, button in (
            ("who", "文案を作る"),
            ("observed", "確認へ進む"),
            ("who", "文案に戻る"),
        ):
            page.locator(f"[name={field}]").press("Enter")
            seat.click(button)
    assert len(posts) == 2


def test_nishiki_is_printed_corrected_and_lifted(seat, office):
    page = seat.page
    shutil.copytree(ROOT / "content/rivers", office.content / "rivers", ignore=shutil.ignore_patterns("[is]*", "*middle*"))  # fmt: skip
    office.write("site.yaml", {"publish_command": SEND, "base_url": "https://flood.example.jp/"})

    def begin(button, values):
        page.goto(seat.address)
        seat.clicks = 0
        seat.click(button)
        seat.paste("臥龍橋 現況", values)
        page.get_by_label("雨の状況").fill("雨が続いています。")

    def finish(audit=lambda: None):
        audit()
        seat.click("確認へ進む")
        audit()
        for tick in page.locator(".concern input").all():
            tick.check()
            seat.clicks += 1
        page.get_by_role("button", name="発表する").dblclick()
        seat.clicks += 1
        seat.issued()
        audit()
        expect(page.get_by_role("link", name="PDF を開く")).to_be_visible()
        desk.clock.passes(60)
        status = json.loads((office.folder / "host/status.json").read_bytes())
        return by("name", status["municipalities"])["岩国市"], seat.clicks

    with seat.at(office.folder, browser=True) as desk:
        begin("洪水予報を作る", "4.25 4.40 4.55 4.70")
        page.get_by_label("担当者").fill("当番A")
        seat.click("文案を作る")
        expect(page.frame_locator("#page").locator(".level-chart")).to_be_attached()
        assert finish(seat.audit) == (2, 4)
        page.goto(seat.address)
        seat.audit()
        seat.clicks = 0
        seat.click("訂正")
        page.get_by_label("訂正する箇所").fill("予測水位を直しました。")
        seat.audit()
        seat.click("文案を作る")
        page.get_by_label("現況、続けて予測").fill("4.25 4.40 4.56 4.70")
        expect(page.frame_locator("#page").locator("main")).to_contain_text("4.56")
        assert finish() == (2, 4)
        desk.clock.passes(600)
        begin("解除", "4.10 3.90")
        seat.click("文案を作る")
        assert finish() == (0, 5)
        seat.click("記録")
        seat.audit()
    assert [office.bulletin(n)["level"] for n in range(1, 4)] == [2, 2, 0]
    assert len(list((office.folder / "host").glob("bulletins/*/*/bulletin.pdf"))) == 3


def test_a_telegram_dropped_on_the_board_goes_to_its_last_screen(seat, office):
    page, text = seat.page, (ROOT / "content/bulletins/shonai/2.xml").read_text("utf-8")
    with seat.at(office.river().folder):
        page.goto(seat.address)
        page.evaluate(DROP, text)
        expect(page.locator(".changes")).to_contain_text("土岐市")
    assert not list(office.content.glob("bulletins/*"))

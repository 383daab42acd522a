"""An office goes through a flood, a spring revision and a second flood, in a real Chromium."""

import pypdfium2
from playwright.sync_api import expect

from builder.model.times import parse_time
from tests.office import AREA, THRESHOLDS, by
from tests.register.records import as_issued

IWAKUNI, SHUNAN, KUDAMATSU = "35208", "35215", "35207"
SHIMADA = {
    "name": "島田",
    "thresholds": THRESHOLDS,
    "municipalities": [{"code": IWAKUNI, "name": "岩国市"}, {"code": SHUNAN, "name": "周南市"}],
}


def printed(pdf):
    document = pypdfium2.PdfDocument(pdf)
    try:
        return "".join("".join(page.get_textpage().get_text_range().split()) for page in document)
    finally:
        document.close()


def test_a_flood_a_spring_revision_and_a_second_flood(seat, office, host):
    page = seat.page
    office.river(SHIMADA, offices=[{"name": "青川事務所", "contact": "電話 000"}])

    def issue(button, station, reading):
        page.goto(seat.address)
        seat.click(button)
        page.get_by_label(f"{station} 現況").fill(reading)
        page.get_by_label("担当者").fill("当番A")
        seat.click("文案を作る")
        seat.click("確認へ進む")
        for tick in page.get_by_role("checkbox").all():
            tick.check()
        seat.click("発表する")
        desk.publisher.wait()
        desk.clock.passes(60)

    with seat.at(office.folder, browser=True) as desk:
        issue("洪水予報を作る", "島田", "4.35")
        issue("解除", "島田", "1.20")
        issued = as_issued(office)
        first = office.one("bulletins/*/20260710-*-1/bulletin.pdf")
        first_pdf = first.read_bytes()

        desk.clock.time = parse_time("2027-04-01 10:00")
        page.goto(f"{seat.address}real/setup/rivers/{AREA}")
        page.get_by_label("島田 氾濫危険").fill("4.70")
        page.get_by_label("周南市", exact=False).first.uncheck()
        page.get_by_label("島田 対象の市区町村").fill("下松市")
        page.get_by_label("島田 観測所名").fill("新島田")
        page.get_by_label("機関の名前").first.fill("青川河川事務所")
        seat.click("保存", exact=True)
        summary = page.get_by_role("region", name="次のように改定します")
        for said in (
            "島田 → 新島田",
            "4.00 → 4.70",
            "周南市を外す",
            "発表済みの記録は、変わりません",
        ):
            expect(summary).to_contain_text(said)
        seat.audit()
        seat.click("この内容で改定する")
        seat.click("作成して送信する")
        desk.publisher.wait()

        desk.clock.time = parse_time("2027-07-01 14:05")
        issue("洪水予報を作る", "新島田", "4.35")

    assert issued.items() < as_issued(office).items()
    assert first.read_bytes() == first_pdf
    (kept,) = office.folder.glob("logs/issued/bulletins/*/20260710-*-1/*.pdf")
    assert kept.read_bytes() == first_pdf
    assert "周南市" in printed(first_pdf) and "下松市" not in printed(first_pdf)
    second = office.json("bulletins/*/20270701-*/bulletin.json")
    assert (second["issuers"], second["level"]) == (
        ["青川河川事務所"],
        3,
    )  # 4.35 was level 4 before
    assert by("code", second["municipalities"]) == {IWAKUNI: 3, KUDAMATSU: 3}

    public = host(office.out)
    page.goto(f"{public}municipalities/{KUDAMATSU}/index.html")
    expect(page.locator(".status")).to_contain_text("警戒レベル3相当")
    page.goto(f"{public}municipalities/{SHUNAN}/index.html")
    expect(page.locator(".status")).to_contain_text("対象ではなくなりました")
    page.get_by_role("link", name="これまでの洪水").click()
    page.get_by_role("link", name="からの洪水").last.click()
    page.get_by_role("link", name="第1号").first.click()
    expect(page.locator("h1")).to_contain_text("レベル４")

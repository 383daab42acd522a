"""The sheet for the wall, as a real Chromium prints it."""

import pypdfium2

from tests.office import CITY, TOWN, gauge


def test_four_stations_take_one_dated_a4_page_and_many_run_on_under_their_head(
    office, browser, host
):
    def covering(*codes):
        return [{"code": code, "name": "東西市", "districts": ["本町", "川端"]} for code in codes]

    few = [gauge(f"上{number}橋", municipalities=covering(CITY, TOWN)) for number in range(4)]
    more = [gauge(f"下{number}橋", municipalities=covering(TOWN)) for number in range(10)]
    office.write("site.yaml", {"base_url": "https://kasen.pref.example.lg.jp/bousai/flood/"})
    office.river(*few, *more).build("--keep-going", status=None)
    address, page = host(office.out), browser.new_page(timezone_id="UTC")

    def printed(code):
        page.clock.set_fixed_time("2027-04-30T12:00:00+09:00")
        page.goto(f"{address}municipalities/{code}/sheet.html")
        page.clock.set_fixed_time("2027-05-01T00:30:00+09:00")  # the tab was left open
        document = pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True))
        assert [round(side) for side in document[0].get_size()] == [595, 842]
        return ["".join(sheet.get_textpage().get_text_range().split()) for sheet in document]

    (only,) = printed(CITY)
    assert "令和9年5月1日" in only and "印刷する" not in only
    _, second = printed(TOWN)
    assert "氾濫危険水位" in second and "東西市版" in second
    page.close()

"""A river's table in a municipality's own page, as a real Chromium shows it."""

import pytest
from playwright.sync_api import expect

from tests.accessibility import violations
from tests.office import AREA, SOON, flood, gauge

TOWNS = [str(code) for code in range(35601, 35631)]
EMBED = f"rivers/{AREA}/embed.html#m{TOWNS[-1]}"


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 288, "height": 640})
    yield page
    page.close()


@pytest.fixture
def address(office, host):
    office.river(gauge("上橋", *TOWNS), gauge("下橋", *TOWNS[:3])).build(now=SOON)
    return host(office.out)


def frame_in_a_long_page(page, office, address, sandbox=""):
    frame = f'<iframe src="{EMBED}" {sandbox} height="600" style="width:100%;border:0"></iframe>'
    own_page = f'<!DOCTYPE html><body style="margin:0"><div style="height:2000px"></div>{frame}'
    (office.out / "city.html").write_text(own_page)
    page.goto(f"{address}city.html")
    return page.frame_locator("iframe")


def test_ones_own_row_is_marked_and_in_view_through_a_renewal_and_nothing_scrolls(
    office, address, page
):
    page.clock.install(time=SOON)
    frame = frame_in_a_long_page(page, office, address)
    expect(frame.locator(".watch")).to_have_attribute("data-state", "current")
    office.river(gauge("上橋", "35600", *TOWNS)).issue(flood(1, 4)).build(now=SOON)
    page.clock.fast_forward(31_000)
    own_row = frame.locator("tr:has(:target)")
    expect(own_row).to_have_attribute("data-level", "4")
    expect(own_row).to_have_attribute("data-municipality", TOWNS[-1])
    assert page.evaluate("scrollY") == 0
    page.locator("iframe").scroll_into_view_if_needed()
    for part in (own_row, frame.locator(".level"), frame.locator(".scope")):
        expect(part).to_be_in_viewport(ratio=0.95)
    page.goto(address + EMBED)
    assert violations(page) == []


def test_in_a_sandbox_it_stops_claiming_calm(office, address, page):
    frame = frame_in_a_long_page(page, office, address, "sandbox")
    page.locator("iframe").scroll_into_view_if_needed()
    expect(frame.locator("main")).not_to_contain_text("発表なし", use_inner_text=True)
    expect(frame.locator(".watch a")).to_be_visible()


def test_the_stations_of_the_marked_row_come_first(office, host, page):
    others = (gauge(f"第{number}橋", TOWNS[0]) for number in range(5))
    office.river(*others, gauge("末橋", TOWNS[-1])).build(now=SOON)
    page.goto(host(office.out) + EMBED)
    for part in (page.get_by_text("末橋"), page.locator("tr:has(:target) td:not(.outside)")):
        expect(part).to_be_in_viewport(ratio=0.95)

import pikepdf
from playwright.sync_api import expect

from tests.office import shared


def test_a_real_overflow_fits_two_sheets_and_a_screen_and_a_half(office, page):
    office.copy(sorted(shared("jma/issued-koyoshi-2026").glob("*.xml"))[4])
    assert office.spawn("build", "--now", "2026-10-21T20:30+09:00").returncode == 0
    with pikepdf.open(office.one("bulletins/*/*-5/bulletin.pdf")) as pdf:
        assert len(pdf.pages) == 2
    page.goto(office.one("municipalities/05210/index.html").as_uri())
    assert page.locator(".outlook").count() == 2
    # A folder cannot be asked for news, so the page has a notice and marks that a host's would not.
    expect(page.locator(".watch")).to_have_attribute("data-state", "unchecked")
    page.locator(".watch, [data-overdue]").evaluate_all("all => all.forEach(one => one.remove())")
    gravest = page.locator(".outlook p").first.bounding_box()
    assert gravest["y"] + gravest["height"] <= 640 * 1.5

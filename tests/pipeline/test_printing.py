import re
import shutil

from builder.browser import chromium
from builder.system.cache import cache_folder
from tests.browser.stand_ins import assert_published_without_the_browser
from tests.office import AREA, CITY, broken_links, flood, gauge, station


def test_an_absent_browser_is_made_up_for_by_the_next_build(warned_office, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("HAYAMI_CHROMIUM", str(warned_office.folder / "none"))
        assert "HAYAMI_CHROMIUM" in warned_office.build(browser=True, status=3)
    assert_published_without_the_browser(warned_office)
    warned_office.build(browser=True)
    assert warned_office.page("bulletins/*/*/index.html").xpath("//a[@href='bulletin.pdf']")
    warned_office.assert_same_as_fresh(browser=True)
    # With nothing changed, or only the site deleted, no browser is needed.
    monkeypatch.setenv("HAYAMI_CHROMIUM", str(warned_office.folder / "none"))
    warned_office.build(browser=True, now="2026-12-02 09:00")
    shutil.rmtree(warned_office.out)
    warned_office.build(browser=True)
    for blob in (cache_folder(warned_office.out) / "blobs").iterdir():
        blob.write_bytes(blob.read_bytes()[:-1])
    shutil.rmtree(warned_office.out)
    warned_office.build(browser=True, status=3)


def test_no_pdf_keeps_the_charts(warned_office):
    warned_office.build("--no-pdf", browser=True)
    assert warned_office.page("bulletins/*/*/index.html").find_class("level-chart")
    assert (list(warned_office.out.rglob("*.pdf")), broken_links(warned_office.out)) == ([], [])


def test_a_missing_font_is_reported_and_nothing_is_printed(warned_office, monkeypatch):
    monkeypatch.setattr(chromium, "FONT", "No Such Gothic")
    assert "No Such Gothic is not installed" in warned_office.build(browser=True, status=3)
    assert not list(warned_office.out.rglob("*.pdf"))
    assert warned_office.page("bulletins/*/*/index.html").find_class("level-chart")
    assert broken_links(warned_office.out) == []


def test_what_is_in_force_is_printed_first(office, monkeypatch):
    office.river(form="bar").river(gauge("白橋", CITY), code="2", name="白川", form="bar")
    office.issue(
        flood(1),
        flood(2),
        flood(3, 0),
        flood(1, 5, station("白橋", 5), area="2", issued="2026-01-01 0:00"),
    )
    printed = []

    async def record(_self, html, _date):
        assert (office.out / f"bulletins/{AREA}/20260710-0110-1/index.html").exists()
        printed.append(html.partition("<title>")[2][:2])
        return chromium.Printed(b"%PDF", "")

    async def draw(_self, figures):
        return ["<g/>"] * len(figures)

    monkeypatch.setattr(chromium.Chromium, "print", record)
    monkeypatch.setattr(chromium.Chromium, "draw", draw)
    office.build(browser=True)
    assert printed == ["白川", "市区", "青川", "青川", "青川"]


def test_a_new_bulletin_is_printed_before_the_archive_is_repaired(office, monkeypatch):
    old_page = office.out / f"bulletins/{AREA}/20260710-0110-1/index.html"
    page_was_there = {}

    async def record(_self, html, _date):
        page_was_there[re.search(r"<title>.*?(第\d号|早見表)", html)[1]] = old_page.exists()
        return chromium.Printed(b"%PDF", "")

    async def draw(_self, figures):
        return ["<g/>"] * len(figures)

    monkeypatch.setattr(chromium.Chromium, "print", record)
    monkeypatch.setattr(chromium.Chromium, "draw", draw)
    office.river().issue(flood(1), flood(2), flood(3)).build(browser=True)
    shutil.rmtree(old_page.parent)
    shutil.rmtree(cache_folder(office.out) / "blobs")
    page_was_there.clear()
    office.issue(flood(4, 4)).build(browser=True)
    assert (page_was_there["第4号"], page_was_there["第1号"]) == (False, True)
    assert old_page.with_name("bulletin.pdf").exists()

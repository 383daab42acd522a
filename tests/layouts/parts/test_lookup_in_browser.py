"""A river's lookup table, on a sheet and in its frame, as a real Chromium lays it out."""

import pytest

from tests.legibility import LONG_READINGS, NAMES_OUTSIDE_THEIR_CELLS
from tests.office import AREA, flood, gauge, station

SMALLEST_READING = """() => Math.min(...[...document.querySelectorAll("th rt")].map(
    reading => parseFloat(getComputedStyle(reading).fontSize)))"""


@pytest.mark.parametrize("stations", [2, 5])
def test_a_long_reading_stays_readable_and_keeps_its_name_in_its_cell(office, page, stations):
    names = [f"{kanji}頓別" for kanji in "上中下東西"[:stations]]
    gauges = (
        gauge(name, reading="かみとんべつばし", municipalities=LONG_READINGS) for name in names
    )
    office.river(*gauges).issue(flood(1, 4, *(station(name, 4) for name in names))).build()
    for path in ("bulletins/*/*/index.html", f"rivers/{AREA}/embed.html"):
        page.goto(office.one(path).as_uri())
        assert page.locator("tbody th ruby").count() >= len(LONG_READINGS)
        for width, text_size in ((320, "100%"), (360, "200%"), (600, "100%")):
            page.set_viewport_size({"width": width, "height": 800})
            page.evaluate("size => document.documentElement.style.fontSize = size", text_size)
            assert page.evaluate(NAMES_OUTSIDE_THEIR_CELLS) == [], (path, width)
            assert page.evaluate(SMALLEST_READING) >= 11, (path, width)


@pytest.mark.parametrize(
    ("stations", "text_size", "goes_on"),
    [(3, "200%", True), (1, "200%", False), (3, "100%", False)],
)
def test_a_table_whose_stations_run_off_the_screen_says_so(
    office, page, stations, text_size, goes_on
):
    names = [f"{kanji}橋" for kanji in "上中下"[:stations]]
    office.river(*map(gauge, names)).issue(
        flood(1, 4, *(station(name, 4) for name in names))
    ).build()
    page.set_viewport_size({"width": 320, "height": 800})
    page.goto(office.one("bulletins/*/*/index.html").as_uri())
    page.evaluate("size => document.documentElement.style.fontSize = size", text_size)
    above = page.locator(".lookup-frame").evaluate("e => getComputedStyle(e, '::before').content")
    assert ("横に続きます" in above) == goes_on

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

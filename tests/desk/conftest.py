import pytest
from playwright.sync_api import sync_playwright

from builder.browser.locate import find_chromium
from tests.desk.seat import Seat


@pytest.fixture
def seat(monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        yield (own := Seat(browser.new_context().new_page()))
        browser.close()
    assert own.faults == []

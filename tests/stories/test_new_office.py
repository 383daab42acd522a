"""Set-up in a real Chromium, as a new office goes through it."""

import json

from playwright.sync_api import expect, sync_playwright

from builder.browser.locate import find_chromium
from tests.accessibility import violations
from tests.new_office import set_up


def test_from_an_empty_folder_to_a_drill_on_a_web_server(tmp_path, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        page, faults = browser.new_page(viewport={"width": 360, "height": 740}), []
        page.set_default_timeout(60_000)
        page.on("pageerror", faults.append)
        public = set_up(page, tmp_path, lambda _: faults.extend(violations(page)))
        expect(public.locator("h1")).to_contain_text("レベル２")
        assert "訓練" in public.title()
        browser.close()
    assert faults == []
    towns = json.loads((tmp_path / "公開/status.json").read_bytes())["municipalities"]
    assert [(t["code"], t["level"], t["doubts"]) for t in towns] == [("35208", 0, []), ("35321", 0, [])]  # fmt: skip
    assert "# 掲載する機関の名前" in (tmp_path / "洪水予報/content/site.yaml").read_text("utf-8")

"""axe, and a check that the page does not scroll sideways."""

from functools import cache
from importlib.resources import files

TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


@cache
def _axe():
    # The package's own wrapper reads this in the locale's encoding, and fails under code page 932.
    return files("axe_playwright_python").joinpath("axe.min.js").read_text("utf-8")


def violations(page):
    page.evaluate(_axe())
    options = {"runOnly": TAGS, "iframes": False, "preload": False, "resultTypes": ["violations"]}
    found = page.evaluate("options => axe.run(options)", options)
    assert found["passes"]
    wide = page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]
    faults = [(page.url, v["id"], v["nodes"][0]["html"]) for v in found["violations"]]
    if wide:
        faults.append((page.url, "scrolls sideways"))
    return faults

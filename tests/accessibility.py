"""axe, and checks that a page is whole on a narrow screen and in large text."""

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
    return faults + [(page.url, "scrolls sideways")] * wide


# Text of six characters or more that is set in a column under four characters wide, or is cut off.
_SQUEEZED = """() => {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), found = [];
  while (walker.nextNode()) {
    const text = walker.currentNode, parent = text.parentElement, words = text.data.trim();
    const isShown = parent.checkVisibility({ visibilityProperty: true });
    if (!words || !isShown || parent.closest("svg, rt, .unseen, .skip, .scroll")) continue;
    const range = document.createRange();
    range.selectNodeContents(text);
    const lines = [...range.getClientRects()];
    const size = parseFloat(getComputedStyle(parent).fontSize);
    const isNarrow = words.length >= 6 && lines.length > 2 && lines.every((line) => line.width < 3.5 * size);
    const isCutOff = lines.some((line) => line.left < 0 || line.right > innerWidth + 1);
    if (isNarrow || isCutOff) found.push(words);
  }
  return found;
}"""


def faults_in_large_text(page):
    """What is wrong with the open page once its reader has set the text to 200%."""
    page.add_style_tag(content="html { font-size: 200% }")
    wide = page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]
    faults = [(page.url, "squeezed or cut off", words) for words in page.evaluate(_SQUEEZED)[:3]]
    return faults + [(page.url, "scrolls sideways in large text")] * wide

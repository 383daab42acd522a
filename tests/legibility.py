"""Finds text that a narrow column has broken into lines of one or two characters."""

LARGE_TEXT = "html { font-size: 200% }"
_SQUEEZED = """() => {
  const found = [], walker = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode, text = node.data.trim();
    // 新着 and 更新 are set vertically on purpose, as on JMA's sheet.
    if (text.length < 3 || node.parentElement.closest("svg, rt, .mark, .unseen")) continue;
    const range = new Range();
    range.selectNodeContents(node);
    const lines = [...range.getClientRects()].filter(line => line.width);
    const em = parseFloat(getComputedStyle(node.parentElement).fontSize);
    let block = node.parentElement;
    while (getComputedStyle(block).display.match(/^(inline|ruby)$/)) block = block.parentElement;
    const style = getComputedStyle(block);
    const room = block.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
    if (lines.length > 1 && room < 3 * em) found.push(text);
    // A wide space may hang past the end of its line.
    if (lines.some(line => line.right > block.getBoundingClientRect().right + em + 1)) found.push(text);
  }
  return found;
}"""


def illegible(page):
    """The texts that are squeezed or run out of their box, and whether the page scrolls sideways."""
    wide = page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]
    return page.evaluate(_SQUEEZED) + (["the page scrolls sideways"] if wide else [])

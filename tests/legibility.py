"""Finds text that a narrow column has broken into lines of one or two characters, or pushed out."""

LARGE_TEXT = "html { font-size: 200% }"
LONG_READINGS = [
    {"code": "01511", "name": "猿払村", "reading": "さるふつむら"},
    {"code": "01512", "name": "浜頓別町", "reading": "はまとんべつちょう"},
    {"code": "01513", "name": "中頓別町", "reading": "なかとんべつちょう"},
]
NAMES_OUTSIDE_THEIR_CELLS = """() => [...document.querySelectorAll("th ruby")].filter(ruby => {
    const cell = ruby.closest("th").getBoundingClientRect(), text = document.createRange();
    text.selectNodeContents(ruby);
    const outside = box => box.width && (box.left < cell.left - 1 || box.right > cell.right + 1);
    return [...text.getClientRects()].some(outside);
}).map(ruby => ruby.textContent)"""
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

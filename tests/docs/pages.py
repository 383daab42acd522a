"""The manual's pages, and ways to read their Markdown."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
JAPANESE = DOCS / "ja"
PAGES = sorted([*ROOT.glob("README*.md"), *DOCS.rglob("*.md")])
# Each Japanese page, with the English one that its snippets come from.
TRANSLATIONS = {
    ROOT / "README.ja.md": ROOT / "README.md",
    **{page: DOCS / page.relative_to(JAPANESE) for page in JAPANESE.rglob("*.md")},
}
SNIPPET = re.compile(r"^```(?P<info>.*)\n(?P<text>(?s:.*?))^```$", re.M)


def read(page):
    return page.read_text("utf-8")


def snippets(page, language):
    return [found["text"] for found in SNIPPET.finditer(read(page)) if found["info"] == language]


def prose(page):
    return SNIPPET.sub("", read(page))


def anchor(heading):
    """As GitHub makes it."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def headings(page):
    """Each one's marks, such as ##, and its words."""
    return re.findall(r"^(#+) (.*)", prose(page), re.M)


def anchors(page):
    return [anchor(words) for _, words in headings(page)]


def links(page):
    """Those of pictures too, but none that leaves the repository."""
    without_code = re.sub(r"`[^`\n]*`", "", prose(page))
    return re.findall(r"\]\((?!https?:)([^)]*)\)", without_code)


def pictures(page):
    return [(page.parent / link).resolve() for link in links(page) if link.endswith(".png")]

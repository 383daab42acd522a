"""The Japanese manual has the pages, sections, commands and links of the English one."""

import re
from urllib.parse import unquote

import pytest

from tests.docs.pages import DOCS, JAPANESE, anchors, headings, links, prose, read

TRANSLATED = ["README.md", "first-steps.md", *(f"tasks/{p.name}" for p in DOCS.glob("tasks/*.md"))]
for_each_page = pytest.mark.parametrize("name", sorted(TRANSLATED))


def commands(page):
    """Those in sentences and consoles. The other snippets are copied from the English page."""
    in_sentences = re.findall(r"`((?:hayami|py|python3?|schtasks|sudo) [^`]*)`", prose(page))
    return sorted(in_sentences), re.findall(r"^\$ .*", read(page), re.M)


def destination(page, link):
    """A file, and the number of a section in it, since a translated heading has another anchor."""
    name, _, anchor = unquote(link).partition("#")
    target = (page.parent / name).resolve() if name else page
    return target, anchors(target).index(anchor) if anchor else None


def in_japanese(target):
    name = target.relative_to(DOCS).as_posix()
    return JAPANESE / name if name in TRANSLATED else target


def test_the_first_steps_and_every_task_are_translated():
    assert set(JAPANESE.rglob("*.md")) == {JAPANESE / name for name in TRANSLATED}


@for_each_page
def test_a_translation_has_the_same_sections(name):
    english, japanese = headings(DOCS / name), headings(JAPANESE / name)
    assert [marks for marks, _ in japanese] == [marks for marks, _ in english]


@for_each_page
def test_a_translation_gives_the_same_commands(name):
    assert commands(JAPANESE / name) == commands(DOCS / name)


@for_each_page
def test_a_translation_links_to_the_same_sections_in_japanese(name):
    english, japanese = DOCS / name, JAPANESE / name
    to_japanese, *from_english = (destination(english, link) for link in links(english))
    to_english, *from_japanese = (destination(japanese, link) for link in links(japanese))

    assert (to_japanese, to_english) == ((japanese, None), (english, None))
    assert set(from_japanese) == {(in_japanese(page), section) for page, section in from_english}


@for_each_page
def test_a_translation_links_to_the_same_web_sites(name):
    address = re.compile(r"[<(](https?://[^>)]*)")
    assert address.findall(prose(JAPANESE / name)) == address.findall(prose(DOCS / name))

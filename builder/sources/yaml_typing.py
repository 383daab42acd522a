"""Lets YAML be typed on a Japanese keyboard, with full-width marks and no spaces between words."""

import re
from collections.abc import Iterator
from itertools import pairwise

_KEY = re.compile(r"([ 　\xa0]*)(-[ 　]+)?([a-z_]+)[ 　]*(?:：|:(?!//))[ 　\xa0]*(.*)")
_ITEM = re.compile(r"([ 　\xa0]*)-[ 　]+(.*)")
_WORD = re.compile(r"([^\x00-\x7f\s：][^\s:：]*)[ 　]*(?:：|:)[ 　]*(.*)")  # a glossary's entry
_OPENS_A_BLOCK = re.compile(r"[|>][-+\d]*\s*(#|$)")
_TRAILING_WIDE_SPACE = re.compile(r"(?<=[\"'\]}])[　\xa0]+(?=#|$)")
_LONE_DASH = re.compile(r"-(?=\s*(#|$))")


def retyped(text: str) -> Iterator[str]:
    """Turns the full-width colons, spaces and brackets of a Japanese keyboard into YAML's own."""
    block_indent = None
    for line in text.split("\n"):
        if block_indent is not None and (
            not line.strip() or len(line) - len(line.lstrip(" ")) > block_indent
        ):
            yield line
            continue
        block_indent = None
        if key := _KEY.fullmatch(line):
            opening, value = _indent(key[1]) + ("- " if key[2] else ""), key[4]
            column = len(opening)
            opening += f"{key[3]}: "
        elif item := _ITEM.fullmatch(line):
            opening, value = _indent(item[1]) + "- ", item[2]
            column = len(opening) - 2
        elif word := _WORD.fullmatch(line):
            opening, value, column = f"{word[1]}: ", word[2], 0
        else:
            yield line if line.strip() else ""
            continue
        if _OPENS_A_BLOCK.match(value):
            block_indent = column
        yield opening + _retyped_value(value, bool(key and key[3] == "values"))


def _indent(spaces: str) -> str:
    return spaces.replace("　", "  ").replace("\xa0", " ")


def _retyped_value(value: str, numbers: bool) -> str:
    if numbers:
        value = value.translate(str.maketrans("［］，、　", "[],, "))
        value = re.sub(r"([\[,]\s*)-(?=\s*[,\]])", r'\1"-"', value)
    if "　" in value or "\xa0" in value:  # seldom, and the pattern is slow
        value = _TRAILING_WIDE_SPACE.sub(" ", value)
    return f'"-"{value[1:]}' if _LONE_DASH.match(value) else value


def unfolded(value: str, lines: list[str]) -> str:
    """YAML joins the lines of one value with spaces, which Japanese does not want."""
    for above, below in pairwise(line.strip(" ") for line in lines):
        end, start = above[-1:], below[:1]
        if end and start and not (end + start).isascii():
            value = value.replace(f"{end} {start}", end + start, 1)
    return value

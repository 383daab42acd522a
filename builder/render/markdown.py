"""Markdown that suits Japanese, with `{臥龍橋|がりょうばし}` for ruby and no raw HTML."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, blockquote
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline, emphasis, escape
from markdown_it.token import Token

from builder.render.ruby import Readings, ruby

_RUBY = re.compile(r"[{｛]([^{}|｜\n]{1,100})[|｜]([^{}|｜｝\n]{1,100})[}｝]")
_WIDE = re.compile("[\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff]")
_OPENS_PHRASE = re.compile(r"[\s(\[（「、。*_]?")
_COMPARISON = re.compile(r">[ =]*[-+]?\d")
_SAFE_LINK = re.compile(r"(?i)https?://|mailto:|tel:|[^:]*$")
# In a record, [臥龍橋](左岸) is a name and a remark. Taken for a link, it would lose the remark.
_MEANT_AS_A_LINK = re.compile(r"(?i)https?://|mailto:|tel:|(\.{0,2}/|#|[^:]*\.(html|pdf)\b)[^:]*$")


def _ruby(state: StateInline, silent: bool) -> bool:
    if not (match := _RUBY.match(state.src, state.pos, state.posMax)):
        return False
    if not silent:
        token = state.push("ruby", "", 0)
        token.content, token.info = match[1], match[2]
    state.pos = match.end()
    return True


def _emphasis(state: StateInline, silent: bool) -> bool:
    start, count = state.pos, len(state.delimiters)
    if not emphasis.tokenize(state, silent):
        return False
    before, after = state.src[start - 1 : start], state.src[state.pos : state.pos + 1]
    # One star within a word or before a digit is a times sign or a footnote: 3*4, 水位*1.
    single = state.pos - start == 1
    literal = (
        after.isdigit() or not _OPENS_PHRASE.fullmatch(before)
        if single
        else before.isdigit() and after.isdigit()
    )
    for delimiter in state.delimiters[count:]:
        # CommonMark wants a space beside `**「`. Japanese has none, so a wide character will do.
        if state.src[start] == "*" and _WIDE.search(before + after):
            delimiter.open, delimiter.close = bool(after.strip()), bool(before.strip())
        delimiter.open &= not literal
    return True


def _quote(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """A line such as “> 5.3m” compares; it does not quote."""
    start = state.bMarks[line] + state.tShift[line]
    return not _COMPARISON.match(state.src, start) and blockquote(state, line, end, silent)


def _escape(state: StateInline, silent: bool) -> bool:
    """A Japanese keyboard's ¥ is a backslash, so it escapes only what is markup here."""
    return state.src[state.pos + 1 : state.pos + 2] in "*_[]{}`|#-+>.\n" and escape(state, silent)


def _number_items(state: StateCore) -> None:
    """A list keeps the numbers typed, even where they skip."""
    for token in state.tokens:
        if token.type == "list_item_open" and token.info:
            token.attrSet("value", token.info)


def _join_lines(state: StateCore) -> None:
    """A line break beside a wide character is not a space."""
    for block in state.tokens:
        joined: list[Token] = []
        for index, token in enumerate(children := block.children or []):
            if token.type == "softbreak":
                before = next((t.content[-1] for t in reversed(joined) if t.content), "")
                after = next((t.content[0] for t in children[index:] if t.content), "")
                token = Token("text", "", 0, content="" if _WIDE.search(before + after) else " ")
            if token.type == "text" and joined and joined[-1].type == "text":
                joined[-1].content += token.content
            else:
                joined.append(token)
        block.children = joined if children else block.children
        if block.tag == "h1":  # the page's title is its only h1
            block.tag = "h2"


def _render_text(_self: Any, tokens: Sequence[Token], index: int, _options: Any, env: Any) -> str:
    return str(env["readings"].annotate(tokens[index].content))


def _render_ruby(_self: Any, tokens: Sequence[Token], index: int, _options: Any, _env: Any) -> str:
    return str(ruby(tokens[index].content, tokens[index].info))


@cache
def _parser(page: bool) -> MarkdownIt:
    # Images would load from other hosts; a reference or an indented block would swallow text.
    parser = MarkdownIt("commonmark", {"html": False, "xhtmlOut": False}).enable("table")
    parser.disable(["image", "reference", "code", "lheading"])
    # In a record, “# 1”, “---” and “&para;” are more likely meant as they stand.
    if not page:
        parser.disable(["heading", "hr", "entity"])
    link = _SAFE_LINK if page else _MEANT_AS_A_LINK
    parser.validateLink = lambda url: bool(link.match(url))  # type: ignore[method-assign]
    parser.inline.ruler.before("emphasis", "ruby", _ruby)
    parser.inline.ruler.at("emphasis", _emphasis)
    parser.inline.ruler.at("escape", _escape)
    parser.block.ruler.at("blockquote", _quote, {"alt": ["paragraph", "blockquote", "list"]})
    parser.core.ruler.push("join_lines", _join_lines)
    parser.core.ruler.push("number_items", _number_items)
    parser.add_render_rule("text", _render_text)
    parser.add_render_rule("ruby", _render_ruby)
    return parser


def _prepared(text: str) -> str:
    """A table would take the bar in ruby markup for the end of a cell."""
    return _RUBY.sub(r"{\1｜\2}", text)


def to_html(text: str, readings: Readings, page: bool = False) -> str:
    return str(_parser(page).render(_prepared(text), {"readings": readings}))


def to_inline_html(text: str, readings: Readings) -> str:
    return str(_parser(page=False).renderInline(_prepared(text), {"readings": readings}))


def to_text(text: str) -> str:
    lines, marker = [], ""
    for block in _parser(page=False).parse(_prepared(text)):
        if block.type == "list_item_open":
            # Items may open within one another, as the date 2026. 7. 10 does. No number is dropped.
            numbers = marker.removesuffix("・")
            marker = numbers + (f"{block.info}{block.markup} " if block.info else "・")
        elif block.type == "list_item_close":
            if numbers := marker.removesuffix("・").strip():  # of an item that has no text
                lines.append(numbers)
            marker = ""
        elif block.content:
            tokens = block.children or [block]
            parts = ("\n" if token.type == "hardbreak" else token.content for token in tokens)
            lines.append(marker + "".join(parts).strip())
            marker = ""
    return "\n".join(lines)

"""Furigana for whole words. A reading is never guessed, so a doubtful match gets none."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from html import escape

from markupsafe import Markup

from builder.model.municipal_codes import PREFECTURES

_KANJI = "々〆ヶ一-鿿\uf900-\ufaff\U00020000-\U0003ffff\ufe00-\ufe0f\U000e0100-\U000e01ef"
# What may carry a name on. Katakana begins names (ペンケ歌志内川) and joins their parts (一ノ瀬川).
_MAY_BEGIN_A_NAME = re.compile(f"[{_KANJI}ァ-ヺー]")
_MAY_END_A_NAME = re.compile(f"[ノケヵツガ]?[{_KANJI}]")
# Words that stand before or after a whole name. A lone 川 or 村 does not: 川内川 is not 川 and 内川.
_BEFORE = (*PREFECTURES.values(), "河川", "支川", "派川", "水系")
_AFTER = re.compile(
    "基準|水位|流量|雨量|観測|流域|[上中下]流|水系|洪水|氾濫|水防|地区|地先|付近|[左右]岸|合流|河口"
)
_AFTER_A_COUNTY = ("町", "村")
# An address goes on after these. One as short as 中村 or 大町 more often begins a longer name.
_IN_AN_ADDRESS = re.compile(".{2,}[都道府県郡市町村区]")
_ENDS_A_LONGER_NAME = "川橋郡市町村区場"
_RUBY_OR_END = re.compile(r"<ruby>([^<]*)<rt[^<]*</rt></ruby>|</(?:p|li|td|th|h\d)>")


def ruby(base: str, reading: str) -> Markup:
    return Markup(_ruby(base, reading))


def _ruby(base: str, reading: str) -> str:
    """The reading is hidden from screen readers, which would otherwise say the word twice."""
    if not reading or reading == base:
        return escape(base)
    return f'<ruby>{escape(base)}<rt aria-hidden="true">{escape(reading)}</rt></ruby>'


def once_a_paragraph(html: str) -> str:
    """Takes the ruby off a name that has already had it in its paragraph, item or cell."""
    if html.count("<ruby>") < 2:
        return html
    seen: set[str] = set()

    def kept(match: re.Match[str]) -> str:
        if match[1] is None:
            seen.clear()
        elif match[0] in seen:
            return match[1]
        seen.add(match[0])
        return match[0]

    return _RUBY_OR_END.sub(kept, str(html))


class Readings:
    """Words and their readings, with `wider` as the fallback. "" marks a word read two ways."""

    def __init__(self, words: Mapping[str, str], wider: "Readings | None" = None) -> None:
        self._words = words
        self._wider = wider
        self._by_initial: dict[str, list[str]] = {}
        for word in words:
            self._by_initial.setdefault(word[:1], []).append(word)

    def of(self, word: str) -> str:
        return self._words.get(word) or (self._wider.of(word) if self._wider else "")

    def annotate(self, text: str) -> Markup:
        if text in self._words:
            return ruby(text, self.of(text))
        # Of the words that start at one place, the longest sorts last, and so is kept.
        longest = dict(sorted(self._occurrences(text)))
        parts: list[str] = []
        done = 0
        for start, word in longest.items():
            end = start + len(word)
            begins = start == done or (start > done and _begins_name(word, text[:start]))
            if begins and _ends_name(word, text[end:]):
                parts += (escape(text[done:start]), _ruby(word, self.of(word)))
                done = end
        return Markup("".join(parts) + escape(text[done:]))

    def _occurrences(self, text: str) -> Iterator[tuple[int, str]]:
        for initial in self._by_initial.keys() & text:
            for word in self._by_initial[initial]:
                start = -1
                while (start := text.find(word, start + 1)) >= 0:
                    yield start, word
        if self._wider:
            yield from self._wider._occurrences(text)


_TEXTS_KEPT = 1000


class _Remembering(Readings):
    def __init__(self, words: Mapping[str, str], glossary: Readings) -> None:
        super().__init__(words, glossary)
        self._annotate = lru_cache(maxsize=_TEXTS_KEPT)(super().annotate)

    def annotate(self, text: str) -> Markup:
        return self._annotate(text)


def remembered_readings(words: Mapping[str, str], glossary: Readings) -> Readings:
    """An area's furigana, worked out once: its bulletins repeat the same names and sentences."""
    return _remembered(tuple(words.items()), glossary)


@lru_cache(maxsize=8)  # an area's pages are rendered one after another
def _remembered(words: tuple[tuple[str, str], ...], glossary: Readings) -> Readings:
    return _Remembering(dict(words), glossary)


def _begins_name(word: str, before: str) -> bool:
    if before.endswith("郡"):
        return word.endswith(_AFTER_A_COUNTY)
    return not _MAY_BEGIN_A_NAME.match(before[-1]) or before.endswith(_BEFORE)


def _ends_name(word: str, after: str) -> bool:
    if not _MAY_END_A_NAME.match(after) or _AFTER.match(after):
        return True
    return bool(_IN_AN_ADDRESS.fullmatch(word)) and after[0] not in _ENDS_A_LONGER_NAME

"""An area's furigana, worked out once: its bulletins repeat the same names and sentences."""

from collections.abc import Mapping
from functools import lru_cache

from markupsafe import Markup

from builder.render.ruby import Readings

_TEXTS_KEPT = 1000


class _Remembering(Readings):
    def __init__(self, words: Mapping[str, str], glossary: Readings) -> None:
        super().__init__(words, glossary)
        self._annotate = lru_cache(maxsize=_TEXTS_KEPT)(super().annotate)

    def annotate(self, text: str) -> Markup:
        return self._annotate(text)


def remembered_readings(words: Mapping[str, str], glossary: Readings) -> Readings:
    return _remembered(tuple(words.items()), glossary)


@lru_cache(maxsize=8)  # an area's pages are rendered one after another
def _remembered(words: tuple[tuple[str, str], ...], glossary: Readings) -> Readings:
    return _Remembering(dict(words), glossary)

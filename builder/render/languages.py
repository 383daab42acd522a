"""The languages that have small pages of their own, and place names for their readers."""

import re
from functools import lru_cache
from html import escape
from typing import NamedTuple

import jaconv
from markupsafe import Markup

from builder.model.places import Municipality
from builder.model.site import Settings
from builder.render.ruby import ruby
from builder.sources.postal import directory

_PREFECTURES = """
    Hokkaido Aomori Iwate Miyagi Akita Yamagata Fukushima Ibaraki Tochigi Gunma Saitama Chiba Tokyo
    Kanagawa Niigata Toyama Ishikawa Fukui Yamanashi Nagano Gifu Shizuoka Aichi Mie Shiga Kyoto
    Osaka Hyogo Nara Wakayama Tottori Shimane Okayama Hiroshima Yamaguchi Tokushima Kagawa Ehime
    Kochi Fukuoka Saga Nagasaki Kumamoto Oita Miyazaki Kagoshima Okinawa
""".split()  # noqa: SIM905 (in order of code)
# The last character of a municipality's name, and how it may be read.
_ENDINGS = {"市": ("し",), "区": ("く",), "町": ("まち", "ちょう"), "村": ("むら", "そん")}


class Language(NamedTuple):
    name: str  # of its page, its file in layouts/languages/ and its released anchor
    tag: str  # for the `lang` attribute

    @property
    def has_index(self) -> bool:
        return self.name in ("easy", "en")

    @property
    def is_japanese(self) -> bool:
        return self.tag == "ja"


def languages(settings: Settings) -> list[Language]:
    return [Language("easy", "ja"), *(Language(tag, tag) for tag in settings.language_tags)]


def latin_prefecture(town: Municipality) -> str:
    return _PREFECTURES[int(town.code[:2]) - 1] if town.prefecture else ""


def town_name(town: Municipality, language: Language) -> Markup:
    """Signs and neighbours use the Japanese name, so every language shows it too."""
    if language.is_japanese:
        return ruby(town.name, town.reading)
    japanese = f'<span lang="ja">{escape(town.name)}</span>'
    latin = latin_name(town)
    return Markup(f"<b>{escape(latin)}</b> {japanese}" if latin else japanese)


def latin_name(town: Municipality) -> str:
    """The office's English name; else its reading, as road signs spell it; else ""."""
    if town.english:
        return town.english
    places = directory()
    city = places.places.get(places.city_of(town.code)) if town.has_code else None
    if city and town.reading.startswith(city.reading):
        ward = _hepburn(town.name, town.reading.removeprefix(city.reading))
        return f"{_hepburn(city.name, city.reading)} {ward}"
    return _hepburn(town.name, town.reading)


@lru_cache(maxsize=2048)
def _hepburn(name: str, reading: str) -> str:
    reading = jaconv.kata2hira(reading)
    endings = _ENDINGS.get(name[-1:], ())
    ending = next((ending for ending in endings if reading.endswith(ending)), "")
    parts = (jaconv.kana2alphabet(part) for part in (reading.removesuffix(ending), ending) if part)
    with_short_vowels = re.sub("(?<=o)[ou]|(?<=u)u", "", "-".join(parts))
    return with_short_vowels.capitalize()


def without_kanji(words: str) -> str:
    """For an attribute, which can hold no furigana: each word that has them is given in kana."""
    if not isinstance(words, Markup):
        return words
    return Markup(re.sub("<ruby>[^<]*", "", words)).striptags()

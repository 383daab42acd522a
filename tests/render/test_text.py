"""Furigana and Markdown."""

import html
import re

import pytest

from builder.render.markdown import to_html, to_text
from builder.render.ruby import Readings
from tests.office import flood

READINGS = Readings({"矢部川": "やべがわ", "土岐": "とき", "土岐市": "ときし", "大野": ""})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "土岐基準観測所（土岐市）",
            '<ruby>土岐<rt aria-hidden="true">とき</rt></ruby>基準観測所（<ruby>土岐市<rt aria-hidden="true">ときし</rt></ruby>）',
        ),
        ("岐阜県土岐市泉町", '岐阜県<ruby>土岐市<rt aria-hidden="true">ときし</rt></ruby>泉町'),
        ("小矢部川と土岐津と大野", "小矢部川と土岐津と大野"),
    ],
)
def test_ruby_is_for_whole_words_and_never_guessed(text, expected):
    assert READINGS.annotate(text) == expected


NAMES = ("内川", "田川", "瀬川", "中村", "大町", "鶴", "さつま市", "岩国市", "阿見町", "臥龍橋")


@pytest.mark.parametrize(
    ("text", "with_ruby"),
    [
        ("川内川と村田川と市田川と郡内川", []),
        ("中村田川と大町市と岩国市場", []),
        ("一ノ瀬川とペンケ内川と鶴ケ島と南さつま市", []),
        ("内川と田川", ["内川", "田川"]),
        ("一級河川内川と支川田川", ["内川", "田川"]),
        ("山口県岩国市臥龍橋付近", ["岩国市", "臥龍橋"]),
        ("稲敷郡阿見町役場", ["阿見町"]),
    ],
)
def test_a_word_that_may_be_part_of_a_longer_name_gets_no_ruby(text, with_ruby):
    annotated = Readings(dict.fromkeys(NAMES, "よみ")).annotate(text)
    assert re.findall("<ruby>([^<]*)", annotated) == with_ruby


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("水位は**「危険」**です", "水位は<strong>「危険」</strong>です"),
        ("**A**と**（B）**を", "<strong>A</strong>と<strong>（B）</strong>を"),
        ("川の水位が\n上がります", "川の水位が上がります"),
        ("two\nwords", "two words"),
        ("矢部\n川へ", '<ruby>矢部川<rt aria-hidden="true">やべがわ</rt></ruby>へ'),
        ("{土岐|どき}", '<ruby>土岐<rt aria-hidden="true">どき</rt></ruby>'),
        ("<b>x</b>", "&lt;b&gt;x&lt;/b&gt;"),
        ("[a](javascript:alert(1))", "[a](javascript:alert(1))"),
    ],
)
def test_markdown(text, expected):
    assert to_html(text, READINGS) == f"<p>{expected}</p>\n"


def test_base_text_has_no_markup():
    assert to_text("{臥龍橋|がりょうばし}は**危険**\n\n- 一\n- 二") == "臥龍橋は危険\n・一\n・二"


def test_titles_feeds_and_json_carry_the_base_text(office):
    office.river(reading="あおかわ").issue(
        flood(1, headline="{錦帯橋|きんたいきょう}が**危険**")
    ).build()
    assert '<rt aria-hidden="true">きんたいきょう</rt>' in office.one(
        "bulletins/*/*/index.html"
    ).read_text("utf-8")
    assert office.page("bulletins/*/*/index.html").findtext(".//title").startswith("青川レベル２")
    for name in (
        "feed.xml",
        "status.json",
        "bulletins/*/*/bulletin.json",
        "bulletins/*/*/bulletin.xml",
    ):
        text = office.one(name).read_text("utf-8")
        assert "錦帯橋が危険" in text
        assert "きんたいきょう" not in text


@pytest.mark.parametrize(
    "text",
    [
        "3*4*5",
        "３*４*５",
        "3m*4m*5m",
        "縦*横*高さ",
        "(3)*(4)*(5)",
        "2**3**4",
        "水位*1と雨量*2",
        "*1は速報値、*2は推定値*",
        "第_1_樋門",
        "> 5.3m",
        "---",
        "A&para;B",
        r"\\server\洪水\(8)",
    ],
)
def test_a_typed_text_keeps_its_characters(text):
    assert to_text(text) == text
    assert to_html(text, Readings({})) == f"<p>{html.escape(text)}</p>\n"


def test_markup_that_is_meant_still_works_and_a_list_keeps_its_numbers():
    assert to_html(r"*注意*、水位は**5**mで\*", READINGS) == (
        "<p><em>注意</em>、水位は<strong>5</strong>mで*</p>\n"
    )
    assert "<blockquote>" in to_html("> 引用", READINGS)
    assert '<li value="5">' in to_html("3. 三\n5. 五", READINGS)

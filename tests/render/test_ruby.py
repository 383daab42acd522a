import re

import pytest

from builder.render.ruby import Readings, once_a_paragraph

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


def test_a_name_has_its_ruby_once_a_paragraph():
    twice = Readings({"青川": "あおかわ"}).annotate("青川と青川")
    assert once_a_paragraph(f"<p>{twice}</p><p>{twice}</p>").count('<rt aria-hidden="true">') == 2

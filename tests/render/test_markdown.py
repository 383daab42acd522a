import html

import pytest

from builder.render.markdown import to_html, to_text
from builder.render.ruby import Readings

READINGS = Readings({"矢部川": "やべがわ", "土岐": "とき", "土岐市": "ときし", "大野": ""})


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
        "[臥龍橋](左岸)で越水",
        "[臥龍橋](12.4k)",
        "[流量](m3/s)",
        r"\\server\洪水\(8)",
    ],
)
def test_a_typed_text_keeps_its_characters(text):
    assert to_text(text) == text
    assert to_html(text, Readings({})) == f"<p>{html.escape(text)}</p>\n"


@pytest.mark.parametrize(
    "address", ["https://example.jp/", "tel:119", "../../pages/a/", "/a", "#gauges", "a/b.html#c"]
)
def test_an_address_makes_a_link(address):
    assert to_html(f"[先]({address})", READINGS) == f'<p><a href="{address}">先</a></p>\n'


def test_a_standing_page_may_link_to_any_relative_address():
    assert '<a href="map.png">' in to_html("[図](map.png)", READINGS, page=True)


def test_markup_that_is_meant_still_works_and_a_list_keeps_its_numbers():
    assert to_html(r"*注意*、水位は**5**mで\*", READINGS) == (
        "<p><em>注意</em>、水位は<strong>5</strong>mで*</p>\n"
    )
    assert "<blockquote>" in to_html("> 引用", READINGS)
    assert '<li value="5">' in to_html("3. 三\n5. 五", READINGS)


@pytest.mark.parametrize("text", ["2026. 7. 10 の大雨で増水", "10. 5. 3m", "2026.", "1.\n2. 越水"])
def test_plain_text_keeps_every_number_that_looks_like_a_lists(text):
    assert to_text(text) == text


@pytest.mark.parametrize(
    ("text", "plain"), [("-", ""), ("- - 越水", "・越水"), ("- 一\n-", "・一")]
)
def test_a_bullet_without_text_of_its_own_is_left_out_of_plain_text(text, plain):
    assert to_text(text) == plain

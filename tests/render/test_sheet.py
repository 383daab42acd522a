"""What a bulletin's sheet and its telegram say, beside the words that were issued."""

from decimal import Decimal

import jinja2
import pytest
from lxml import etree
from markupsafe import Markup

from builder.render.compiling import QuickCodeGenerator
from tests.office import CITY, TOWN, Office, flood, gauge, shared, station, words

PAGE = "bulletins/*/*/index.html"


def headings(office):
    """Each main text's badge and heading, and whether it is framed as the gravest."""
    return [
        (text[0].get("class"), words(text[0]), "gravest" in text.classes)
        for text in office.page(PAGE).find_class("main-text")
    ]


def test_each_main_text_has_a_heading_and_a_badge_in_the_issued_order(office):
    office.river(*(gauge(name, CITY) for name in ("上橋", "中橋", "下橋", "古橋")))
    stations = (
        station("上橋", 2, text="続く見込みです。"),
        station("中橋", 5, text="【警戒レベル５相当】災害が発生しています。"),
        station("下橋", 0, text="下回りました。"),
        {"name": "古橋", "text": "調べています。"},
    )
    office.issue(flood(1, 5, *stations)).build()
    assert headings(office) == [
        ("lv2", "【警戒レベル２】上橋基準観測所受け持ち区間", False),
        ("lv5", "【警戒レベル５相当】中橋基準観測所", True),
        ("lv0", "警戒レベル2未満下橋基準観測所", False),
        ("lvx", "レベルの記載なし古橋基準観測所", False),
    ]
    assert [words(text[1]) for text in office.page(PAGE).find_class("main-text")] == [
        "続く見込みです。",
        "災害が発生しています。",
        "下回りました。",
        "調べています。",
    ]


def test_a_text_about_no_station_has_the_areas_level(office):
    office.river().issue(flood(1, 3, texts=[{"text": "雨は峠を越えました。"}])).build()
    assert headings(office)[-1] == ("lv3", "警戒レベル3相当予報区域全体", False)


def test_the_mogamis_fallen_station_stands_apart_from_its_level_5(office):
    office.copy(shared("jma/samples-2026/16_11_02_260312_VXKOii.xml")).build()
    assert [badge for badge, _, _ in headings(office)] == ["lv2", "lv3", "lv5", "lv0", "lv2"]
    assert office.text(PAGE).count("欠測") == 5


@pytest.mark.parametrize(
    ("level", "keys", "line"),
    [
        (4, {}, "青川事務所・青気象台共同発表"),
        (5, {}, "青川事務所／青気象台発表"),
        (5, {"name": "氾濫発生情報"}, "青川事務所・青気象台共同発表"),
    ],
)
def test_issuers_are_named_as_on_jmas_sheet_of_that_kind(office, level, keys, line):
    office.river().issue(flood(1, level, issuers=["青川事務所", "青気象台"], **keys)).build()
    assert words(office.page(PAGE).find_class("issued")[0]).endswith(line)


def test_the_level_is_read_before_anything_else_on_the_sheet(office):
    office.river().issue(flood(1, 4)).build()
    assert words(office.page(PAGE).find_class("sheet")[0]).startswith("（警戒レベル４相当情報）")


@pytest.mark.parametrize(
    ("values", "rows"),
    [
        (
            ["2.50", "欠測", "欠測", "2.60", "2.60"],
            [
                "10日22時00分の状況2.50↑",
                "10日23時00分～11日0時00分の予測欠測",
                "11日1時00分の予測2.60",
                "11日2時00分の予測2.60",
            ],
        ),
        (
            ["欠測", "欠測", "未計算", "未計算"],
            ["10日22時00分～23時00分の状況・予測欠測", "11日0時00分～1時00分の予測未計算"],
        ),
    ],
)
def test_a_run_of_missing_values_is_one_row(office, values, rows):
    office.river().issue(flood(22, 2, station("上橋", 2, *values))).build()
    (table,) = office.page(PAGE).find_class("bars")
    assert [words(row) for row in table.find("tbody")] == rows


def test_the_default_maps_open_at_the_gravest_station_that_has_a_position(office):
    office.river(
        gauge("上橋", CITY, position="34.5, 131.5"),
        gauge("中橋", CITY, position="北緯34°09′00″ 東経132°10′30″"),
        gauge("下橋", TOWN),
    )
    office.issue(flood(1, 4, station("上橋", 2), station("中橋", 3), station("下橋", 4))).build()
    rain, _, _, inundation = office.page(PAGE).xpath("//*[@class='references']//@href")
    assert "/kaikotan/#zoom:8/lat:34.15/lon:132.175/" in rain
    assert inundation.endswith("/ShinsuiMap/Map/?x=132.175&y=34.15&z=13")


def codes(office, serial):
    """Of the rivers, wherever the telegram names one; and of the offices."""
    telegram = etree.parse(office.one(f"bulletins/*/*-{serial}/bulletin.xml"))
    named = (*telegram.iterfind(".//{*}Areas[@codeType='河川']/*"), *telegram.iter("{*}Office"))
    return {(one.findtext("{*}Name"), one.findtext("{*}Code")) for one in named}


CODED = {
    "rivers": [{"name": "青川", "code": "9900000001"}],
    "offices": [{"name": "青川事務所", "code": "12345"}],
}
CODES = {("青川", "9900000001"), ("青川事務所", "12345")}


def test_a_typed_records_telegram_has_the_codes_of_the_rivers_file(office):
    office.river(**CODED).issue(flood(1, offices=[{"name": "青川事務所", "contact": "内線1"}]))
    office.build()
    assert codes(office, 1) == CODES


def test_a_code_that_is_learnt_later_does_not_rewrite_a_typed_records_telegram(office):
    office.river().issue(flood(3)).build()
    as_issued = office.one("bulletins/*/*-3/bulletin.xml").read_bytes()
    agency = Office(office.folder / "agency").river(**CODED)
    agency.issue(flood(1, issued="2026-07-01 1:10")).build()
    office.copy(agency.one("bulletins/*/*/bulletin.xml"))
    office.river(**CODED).issue(flood(2, 0, issued="2026-07-01 2:10")).build()
    assert codes(office, 2) == CODES
    assert codes(office, 3) == {("青川", None), ("青川事務所", None)}
    assert office.one("bulletins/*/*-3/bulletin.xml").read_bytes() == as_issued


def test_a_code_that_is_not_known_is_left_out(office):
    office.river().issue(flood(1)).build()
    assert codes(office, 1) == {("青川", None), ("青川事務所", None)}


def test_the_quicker_code_prints_what_jinjas_does():
    class Quick(jinja2.Environment):
        code_generator_class = QuickCodeGenerator

    loader = jinja2.DictLoader(
        {
            "page": "{% for value in values %}{% include 'part' %}{{ value|e ~ '<' }}{% endfor %}",
            "part": "<p>{{ value }}{% set kept %}{{ value }}{% endset %}{{ kept }}",
        }
    )
    values = ["<b>&'\"", Markup("<b>"), "<b>", "<" * 99, Decimal("1.0"), Decimal("1.00"), 1, True]
    quick, usual = (
        kind(loader=loader, autoescape=True).get_template("page").render(values=values)
        for kind in (Quick, jinja2.Environment)
    )
    assert quick == usual

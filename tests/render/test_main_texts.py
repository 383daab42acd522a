from tests.office import CITY, flood, gauge, shared, station, words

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

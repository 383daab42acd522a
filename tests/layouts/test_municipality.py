"""A municipality's page: how bad, where and when, all as issued."""

import pytest
from lxml import etree

from tests.agency import TELEGRAMS
from tests.office import (
    AREA,
    CITY,
    ROOT,
    SOON,
    TOWN,
    VILLAGE,
    Office,
    flood,
    gauge,
    shared,
    station,
    words,
)

# Each has a river and a municipality of its own. Readings are at 22時; thresholds are 1.00 to 5.00.
OUTLOOKS = [
    (
        {"values": ["3.31", "3.80", "4.20", "4.57", "4.40"]},
        "10日22時の水位は3.31mで上昇中。11日0時に氾濫危険水位を超え、1時に4.57mの見込み。",
    ),
    (
        {"values": ["2.50", "4.00"], "trend": "steady"},
        "10日22時の水位は2.50mで横ばい。23時に氾濫危険水位に達し、4.00mの見込み。",
    ),
    (
        {"values": ["3.31", "欠測", "4.20"]},
        "10日22時の水位は3.31mで上昇中。11日0時までに氾濫危険水位を超え、4.20mの見込み。"
        "予測の値がない時刻もあります。",
    ),
    (
        {"values": ["欠測", "2.50", "3.10"]},
        "10日22時の水位は欠測。23時までに氾濫注意水位を超え、11日0時に避難判断水位を超え、3.10mの見込み。",
    ),
    (
        {"values": ["4.00", "3.90", "3.10"]},
        "10日22時の水位は4.00mで下降中。氾濫危険水位に達しています。"
        "予測の最高は23時の3.90mで、11日0時に3.10mの見込み。",
    ),
    (
        {"values": ["3.31"]},
        "10日22時の水位は3.31m。避難判断水位を超えています。予測の値はありません。",
    ),
    (
        {"values": ["3.31", "4.10"], "quantity": "discharge"},
        "10日22時の流量は3.31m³/sで上昇中。23時に氾濫危険流量を超え、4.10m³/sの見込み。",
    ),
]
TURNING, DOUBTED, LIFTED, WITHDRAWN, ARRIVED = (str(code) for code in range(35701, 35706))
FEARED, FLOODED, CHARTED = "35711", "35712", "35721"


def add_river(office, town, *records, **keys):
    office.river(gauge("上橋", town, **keys), code=town, name=f"第{town}川")
    office.issue(*(record | {"area": town} for record in records))


def add_overflow(office):
    """上橋 overflows, and 中橋 is only feared to. The second bulletin no longer lists the districts."""
    office.river(gauge("上橋", FLOODED, TOWN), gauge("中橋", FEARED), code="5", name="黒川")
    stations = station("上橋", 5, flooding="confirmed"), station("中橋", 5, flooding="feared")
    towns = [{"code": FLOODED, "name": f"第{FLOODED}市", "districts": ["本町", "<b>川端"]}]
    overflows = [{"site": "本町左岸", "municipalities": towns}]
    office.issue(flood(1, 5, *stations, area="5", overflows=overflows))
    office.issue(flood(2, 5, *stations, area="5", headline="黒川では、氾濫が続く"))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("towns")).river()
    office.write("site.yaml", {"languages": ["vi", "pt", "ko", "zh-Hans"]})
    office.issue(flood(1, 4, station("上橋", 3, "3.10"), station("下橋", 4, "4.10")))
    office.river(gauge("赤橋", CITY), code="2", name="赤川")
    office.issue(flood(1, 2, station("赤橋", 2, "2.10"), area="2", headline="水位は高い"))
    for number, (keys, _) in enumerate(OUTLOOKS):
        record = flood(22, 3, station("上橋", 3) | keys)
        add_river(office, f"356{number:02}", record, quantity=keys.get("quantity", "level"))
    add_river(office, TURNING, flood(1), flood(2, 3, station("上橋", 3, "3.20", "3.10")))
    add_river(office, DOUBTED, flood(1), flood(2, typo=1))
    add_river(office, LIFTED, flood(1), flood(2, 0))
    add_river(office, WITHDRAWN, flood(1), flood(1, action="cancel", issued="2026-07-10 01:20"))
    arrival = {"type": "water_level", "serial": 1, "station": "上橋", "level": 5}
    times = {"issued": "2026-07-10 01:10", "observed": "2026-07-10 01:00"}
    overflow = {"event": "overflow", "place": "本町", "water_level": "5.10", "trend": "rising"}
    add_river(office, ARRIVED, arrival | times | overflow)
    add_overflow(office)
    office.river(gauge("上橋", CHARTED), gauge("下橋"), code="6", name="灰川")
    office.issue(flood(1, 4, station("上橋", 2, "2.10"), station("下橋", 4, "4.10"), area="6"))
    office.build("--keep-going", status=3, now=SOON)
    return office


def page(site, town, name="index.html"):
    return site.page(f"municipalities/{town}/{name}")


def said(site, town, part):
    return words(page(site, town).get_element_by_id(part))


def said_in(site, town, language):
    return site.text(f"municipalities/{town}/{language}.html")


def outlooks(site, town):
    return [words(block.find(".//p")) for block in page(site, town).find_class("outlook")]


def test_the_answers_come_in_order(site):
    parts = page(site, CITY).xpath("//*[@class='status']/@class | //section/@id")
    assert [part for part in parts if part != "district"] == ["status", "where", "when", "rivers"]


def test_each_station_stands_once_with_its_words_and_one_picture(site):
    main = page(site, CHARTED).find(".//main")
    for folded in main.xpath(".//details | .//*[@hidden]"):
        folded.drop_tree()
    assert [words(main).count(name) for name in ("上橋", "下橋")] == [1, 1]
    assert len(main.xpath(".//svg")) == len(outlooks(site, CHARTED)) == 2


def test_the_summary_says_what_to_do_and_where_orders_are(site):
    (summary,) = page(site, VILLAGE).find_class("status")
    assert words(summary).startswith("警戒レベル4相当危険な場所から全員避難")
    (line,) = summary.find_class("not-an-order")
    assert "避難指示は南町が出します。危ないと思ったら、待たずに避難を。" in words(line)
    assert line.find("a").get("href").endswith(f"/35/{VILLAGE}/")


def test_flood_water_is_told_to_the_municipality_that_it_reaches_while_level_5_stands(office):
    reached = {"name": "東市役所", "arrival": "2026-07-10 04:00", "depth_from": "1.5"}
    soon = {"name": "西市本町", "arrival_label": "2時間後", "depth_below": "0.5"}
    water = {"places": [reached, soon, {"name": "駅前の交差点"}]}
    overflows = [{"site": "左岸", "municipalities": [{"code": CITY, "name": "東市"}]}]
    office.river().issue(flood(1, 5, flood_water=water, overflows=overflows), flood(2, 5))
    office.build(now=SOON)
    assert "東市役所には、10日4時頃に氾濫した水が届く想定です。深さは最大で1.5m以上。" in said(
        office, CITY, "when"
    )
    assert "東市役所04:00(depth≥1.5m)" in said_in(office, CITY, "en")
    assert "西市本町" not in said(office, CITY, "when")
    assert ["駅前" in said(office, town, "when") for town in (CITY, TOWN)] == [True, False]
    assert "氾濫発生から2時間後に" in said(office, TOWN, "when")
    office.issue(flood(3, 4)).build(now=SOON)
    assert "氾濫した水" not in said(office, CITY, "when")


@pytest.mark.parametrize("number", range(len(OUTLOOKS)))
def test_when_is_told_from_the_issued_values(site, number):
    assert outlooks(site, f"356{number:02}") == [OUTLOOKS[number][1]]


def test_a_river_that_may_be_turning_is_said_neither_to_rise_nor_to_fall(site):
    assert outlooks(site, TURNING)[0].startswith("10日2時の水位は3.20mで、1時間前より上昇。")


def test_a_doubted_reading_is_in_the_past_and_a_lifted_one_is_no_outlook(site):
    assert "2.50mで上昇中でした。" in outlooks(site, DOUBTED)[0]
    assert all("（最新か不明）" in said(site, DOUBTED, part) for part in ("where", "when"))
    assert not page(site, LIFTED).xpath("//*[@id='where' or @id='when']")
    assert "2.50m" not in words(page(site, LIFTED))


def test_the_picture_gives_its_readings_time(site):
    assert page(site, "35600").xpath("//svg[@class='height']/text[@class='now']/text()") == [
        "22:00"
    ]


def test_the_pictures_time_hides_no_threshold(site):
    (picture,) = page(site, "35600").find_class("height")
    lines = [int(rung.get("d").split()[1].partition("H")[0]) for rung in picture.find_class("rung")]
    height_of_digits = 10
    assert max(lines) < int(picture.find_class("now")[0].get("y")) - height_of_digits


def test_the_summary_and_the_embed_name_every_river_that_warns(site):
    for name in ("index.html", "embed.html"):
        summary = words(page(site, CITY, name).find_class("status")[0])
        assert "青川" in summary and "赤川警戒レベル2" in summary
    assert "青川レベル４氾濫危険警報第1号（東市は警戒レベル3相当）" in words(page(site, CITY))
    assert "赤川警戒レベル2・10日1時10分水位は高い" in said(site, CITY, "where")
    assert "下橋" not in said(site, CITY, "when")
    assert "赤川" not in words(page(site, VILLAGE))


def test_a_rivers_second_record_names_its_station_and_leaves_the_embed_to_the_next_river(office):
    office.river(gauge("上橋", CITY), other_stations=[gauge("支橋", CITY)])
    office.river(gauge("白橋", CITY), code="2", name="白川")
    arrival = {"type": "water_level", "area": AREA, "serial": 1, "station": "支橋", "level": 4}
    arrival |= {"issued": "2026-07-10 01:10", "observed": "2026-07-10 01:00"}
    arrival |= {"event": "danger", "water_level": "4.10"}
    office.issue(flood(1, 5), arrival, flood(1, 3, station("白橋", 3), area="2")).build(now=SOON)

    def others(name):
        page = office.page(f"municipalities/{CITY}/{name}.html")
        return [link.text for link in page.xpath("//*[@class='other-causes']//a")]

    assert others("index") == ["青川（支橋）", "白川"]
    assert others("embed") == ["白川", "ほかに1件の発表"]


def test_an_overflows_districts_stay_in_the_open_while_level_5_stands(site):
    where = page(site, FLOODED).get_element_by_id("where")
    assert "氾濫箇所：本町左岸（第1号の発表）浸水が想定される地区：本町、<b>川端" in words(where)
    assert where.find(".//details") is None
    assert "名前はありませんが、西市も危険です。ほかの地区も" in said(site, TOWN, "where")


@pytest.mark.parametrize(("town", "confirmed"), [(FLOODED, True), (ARRIVED, True), (FEARED, False)])
def test_every_language_says_that_the_river_has_overflowed_only_once_confirmed(
    site, town, confirmed
):
    for language, phrase in {
        "easy": "あふれました",
        "en": "hasoverflowed",
        "vi": "đãtrànbờ",
        "pt": "Oriotransbordou",
        "ko": "범람했습니다",
        "zh-Hans": "已经泛滥",
    }.items():
        assert (phrase in said_in(site, town, language)) == confirmed
    assert ("氾濫が発生しました" in words(page(site, town, "embed.html"))) == confirmed


def test_an_arrival_gives_its_place_and_reading(site):
    assert "本町付近において氾濫が発生しました" in said(site, ARRIVED, "where")
    assert outlooks(site, ARRIVED)[0].startswith("10日1時の水位は5.10mで上昇中。")


def test_a_lone_bulletin_that_was_withdrawn_leaves_a_calm_page(site):
    summary = words(page(site, WITHDRAWN).find_class("status")[0])
    assert summary.startswith("発表なし") and "（取消）最後の発表" in summary
    assert words(site.page(f"rivers/{WITHDRAWN}/index.html").find(".//h3")).startswith("取消")
    assert "不明" not in site.text(f"municipalities/{WITHDRAWN}/index.html")


def test_a_station_without_municipalities_is_said_to_speak_for_all(site):
    assert "下橋観測所" in said(site, CHARTED, "when")
    note = "表のすべての市区町村を、その観測所のレベル以上で表示"
    assert note in site.text("bulletins/6/*/index.html")
    assert note not in site.text(f"bulletins/{AREA}/*/index.html")


@pytest.mark.parametrize(
    ("town", "fill", "digit"),
    [(FLOODED, "#0c000c", "5"), (VILLAGE, "#aa00aa", "4"), (CITY, "#ff2800", "3")],
)
def test_the_badge_is_a_solid_square_with_its_digit(site, town, fill, digit):
    badge = etree.parse(site.one(f"municipalities/{town}/badge.svg"))
    ground, square = badge.findall("{*}rect")
    assert (ground.get("fill"), square.get("fill")) == ("#fff", fill)
    assert (square.get("width"), badge.findtext("{*}text")) == (square.get("height"), digit)


def test_the_koyoshi_flood_says_where_once_the_overflow_is_confirmed(office):
    telegrams = sorted(shared("jma/issued-koyoshi-2026").glob("*.xml"))
    office.copy(*telegrams[:4]).build(now="2026-10-21T20:00+09:00")
    assert "かもしれません" in said_in(office, "05210", "easy")
    office.copy(telegrams[4]).build(now="2026-10-21T20:30+09:00")
    assert "あふれました" in said_in(office, "05210", "easy")
    assert "森子地先（左岸）浸水が想定される地区：森子地区" in said(office, "05210", "where")
    assert outlooks(office, "05210")[1] == (
        "21日19時50分の水位は4.46mで上昇中。22時50分に避難判断水位を超え、"
        "22日0時50分に氾濫危険水位を超え、1時50分に6.02mの見込み。"
    )


def test_a_doubt_gives_its_own_rivers_level_and_time(office):
    office.river().river(code="2", name="赤川").issue(flood(5, 5))
    office.issue(flood(1, 3, area="2"), flood(2, 0, area="2"))
    office.issue(flood(2, 0, area="2", action="cancel", issued="2026-07-10 02:30")).build(now=SOON)
    (notice,) = map(words, page(office, CITY).find_class("doubt"))
    assert notice.startswith("赤川：最新の状況を確認できません。")
    (row,) = (row for row in office.one("status.csv").read_text("utf-8").split("\n") if CITY in row)
    for text in (notice, row, office.json(f"municipalities/{CITY}/status.json")["headline"]):
        assert "確認できているのは、7月10日1時10分発表の警戒レベル3相当です" in text


@pytest.mark.parametrize("level", [4, 5])
def test_a_river_that_is_not_carried_may_raise_any_level_but_5(office, level):
    office.river().river(code="2", name="赤川", carried=False)
    office.issue(flood(1, level, station("上橋", level, flooding="confirmed"))).build(now=SOON)
    text = office.text(f"municipalities/{CITY}/index.html")
    assert "赤川：このサイトに発表が載らない川があります" in text
    text += said_in(office, CITY, "easy") + said_in(office, CITY, "en")
    for higher in ("これより高い", "もっと危ない", "maybehigher"):
        assert (higher in text) == (level == 4)


def test_status_json_gives_sentences_to_pass_on(site):
    status = site.json(f"municipalities/{CITY}/status.json")
    assert (
        status["headline"]
        == "東市：警戒レベル3相当。「青川では、水位が変わる見込み」（青川、7月10日1時10分発表）。"
    )
    assert status["action"] == (
        "「危険な場所から高齢者等は避難」にあたる情報です。これは避難指示ではありません。東市の避難情報を確認してください。"
    )
    assert "last_known_level" in site.text(f"municipalities/{CITY}/share.html")


def test_a_bulletins_table_says_that_it_speaks_of_one_river(site):
    assert "この表は、この川のこの発表だけのものです" in site.text(f"bulletins/{AREA}/*/index.html")


def test_a_level_that_only_an_unread_telegram_gives_borrows_no_earlier_time_or_station(office):
    office.write("rivers/a.yaml", (ROOT / "content/rivers/shonai.yaml").read_bytes())
    office.write("bulletins/1.xml", TELEGRAMS["shonai/1"])
    office.write("bulletins/2.xml", TELEGRAMS["shonai/2"].partition(b"<Body")[0])
    office.build("--keep-going", now="2026-07-10 13:00", status=3)
    summary = words(page(office, "21212").find_class("status")[0])
    assert "確認できているのは、警戒レベル3相当（発表日時は不明）です" in summary
    assert "第1号" not in summary
    assert "Issuedfor" not in said_in(office, "21212", "en")
    assert "警戒レベル2" not in said(office, "21212", "district")


def test_easy_japanese_does_not_call_a_sure_level_old_for_another_rivers_doubt(office):
    office.river().river(code="2", name="赤川")
    office.issue(flood(5, 5), flood(1, 3, area="2", headlin="誤"))
    office.build("--keep-going", now=SOON, status=3)
    (doubt,) = page(office, CITY, "easy.html").find_class("doubt")
    assert words(doubt) == "ようすがわからない川もあります。"

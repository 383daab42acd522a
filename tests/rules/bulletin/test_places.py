"""Municipalities that a telegram names only in its text, and codes that do not fit their names."""

import pytest

from builder.model.flood import FloodBulletin, MainText, Overflow, Station
from builder.model.places import Gauge, Municipality, Region, River
from builder.model.times import parse_time
from builder.rules.bulletin.places import misfit, standardised
from builder.sources.postal import directory
from tests.office import flood, station


def test_a_lost_zero_and_a_part_of_a_city_are_settled_in_any_file(evidence):
    towns = [{"code": "12106", "name": "岩見沢市"}, {"code": "0410002", "name": "仙台市西部"}]
    evidence.river({"name": "上橋", "municipalities": towns[:1]})
    evidence.issue(flood(1, 3, station("上橋", 3, municipalities=towns[1:]))).at()
    assert {c: s.town.name for c, s in evidence.towns().items()} == {
        "01210": "岩見沢市",
        "04100": "仙台市",
    }


IWAKUNI = Municipality(code="35208", name="岩国市")
FUCHU = Municipality(code="34208", name="府中市")


def threatening(names, *stations):
    return MainText(text=f"氾濫のおそれがあり、{names}では浸水するおそれ", stations=stations)


def covered(texts, prefectures="", flooded=(), markup="plain"):
    """The codes or names that 上橋 gets, having listed none. 下橋 keeps its own list."""
    record = FloodBulletin(
        area="1",
        serial=1,
        issued=parse_time("2026-07-10 1:00"),
        markup=markup,
        stations=(Station(name="上橋"), Station(name="下橋", municipalities=(IWAKUNI,))),
        texts=(*texts, threatening("和木町", "下橋")),
        prefectures=tuple(Region(code=f"{n}0000", name="県") for n in prefectures.split()),
        overflows=(Overflow(municipalities=flooded),),
    )
    upper, lower = standardised(record, directory()).stations
    assert lower.municipalities == (IWAKUNI,)
    return [town.key for town in upper.municipalities]


@pytest.mark.parametrize(
    ("prefectures", "flooded", "found"),
    [
        pytest.param("34 35", (), ["35208", "34208"], id="each name is in one of its prefectures"),
        pytest.param("35", (), ["35208", "府中市"], id="府中市 is not in its prefecture"),
        pytest.param(
            "35", (FUCHU,), ["35208", "34208"], id="its overflow gives the code of 府中市"
        ),
        pytest.param("13 34", (), ["岩国市", "府中市"], id="both its prefectures have a 府中市"),
        pytest.param(
            "13 34", (FUCHU,), ["岩国市", "34208"], id="both have one, and its overflow says which"
        ),
    ],
)
def test_a_name_gets_a_code_only_where_the_telegram_leaves_one_choice(prefectures, flooded, found):
    assert covered([threatening("岩国市、府中市", "上橋")], prefectures, flooded) == found


def test_only_a_telegrams_text_about_the_one_station_counts():
    assert covered([threatening("岩国市", "上橋", "下橋")], "35") == []
    assert covered([threatening("岩国市", "上橋")], "35", markup="markdown") == []


def test_a_code_of_another_name_is_told_with_the_right_one():
    assert misfit(IWAKUNI, directory()) is None
    told = misfit(Municipality(code="35201", name="岩国市"), directory())
    assert (
        told.en == "35201 is 下関市, but is listed as “岩国市”.\n岩国市 is 35208. Correct the code."
    )


@pytest.mark.parametrize(
    ("listed", "zone", "expected"),
    [
        ("35208", "山口県岩国市錦見 山口県玖珂郡和木町瀬田 山口県和木町関ヶ浜", {"35208": "錦見", "35321": "瀬田 関ヶ浜"}),
        ("35208", "玖珂郡和木町 柳井市柳井 広島県大竹市元町", {"35208": "", "35321": "", "35212": "柳井", "34211": "元町"}),
        ("16207", "朝日町 本町 ○○県○○市○○地区 △△地区", {"16207": "朝日町 本町"}),
        ("16202", "富山県高岡市万葉地区 国吉地区 富山県小矢部市荒川地区 石動地区", {"16202": "万葉地区 国吉地区", "16209": "荒川地区 石動地区"}),
        ("05210", "本荘市街地 陳ヶ森 陳ケ森 本荘市石脇", {"05210": "本荘市街地 陳ヶ森"}),
        ("35321", "和木町瀬田", {"35321": "瀬田"}),
        ("24202", "三重県四日市市本町 三重県三重郡朝日町小向", {"24202": "本町", "24343": "小向"}),
        ("04100", "宮城県仙台市太白区郡山", {"04100": "太白区郡山"}),
        ("04101", "宮城県仙台市太白区郡山 宮城県仙台市", {"04101": "", "04104": "郡山"}),
    ],
)  # fmt: skip
def test_a_station_covers_the_districts_of_its_flood_zone(listed, zone, expected):
    town = Municipality(code=listed, name=directory().places[listed].name)
    station = Gauge(name="橋", municipalities=(town,), flood_zone=tuple(zone.split()))
    river = standardised(River(code="1", name="川", other_stations=(station,)), directory())
    covered = river.other_stations[0].municipalities
    assert {town.code: " ".join(town.districts) for town in covered} == expected

"""The directory of municipalities."""

import csv

import pytest

from builder.model.notation import folded
from builder.model.places import Municipality
from builder.sources.postal import directory
from tests.office import shared


@pytest.mark.parametrize(
    ("code", "name", "reading"),
    [
        ("08443", "阿見町", "あみまち"),
        ("10345", "吉岡町", "よしおかまち"),
        ("28481", "上郡町", "かみごおりちょう"),
        ("13381", "三宅村", "みやけむら"),
        ("29203", "大和郡山市", "やまとこおりやまし"),
        ("34100", "広島市", "ひろしまし"),
        ("22130", "浜松市", "はままつし"),
        ("04104", "仙台市太白区", "せんだいしたいはくく"),
    ],
)
def test_names_and_readings_have_no_county(code, name, reading):
    assert directory().places[code] == (name, reading)


@pytest.mark.parametrize(
    ("code", "name", "readings"),
    [
        ("06323", "朝日町", {"朝日町": "あさひまち"}),
        ("24343", "朝日町", {"朝日町": "あさひちょう"}),
        (
            "04421",
            "黒川郡大和町",
            {"大和町": "たいわちょう", "黒川郡大和町": "くろかわぐんたいわちょう"},
        ),
        ("04104", "太白区", {"仙台市太白区": "せんだいしたいはくく", "太白区": "たいはくく"}),
        ("08208", "龍ヶ崎市", dict.fromkeys(("龍ケ崎市", "龍ヶ崎市"), "りゅうがさきし")),
        ("35208", "山口県岩国市", {"岩国市": "いわくにし"}),
        ("04100", "仙台市東部", {}),
        ("04423", "富谷町", {}),
        ("28221", "篠山市", {}),
        ("35206", "岩国市", {}),
    ],
)
def test_a_reading_needs_both_the_code_and_the_name(code, name, readings):
    assert directory().readings(code, name) == readings


def test_a_ward_knows_its_city_and_tokyos_have_none():
    codes = ("04104", "14118", "14131", "22131", "27128", "13101", "04100", "04216")
    assert [directory().city_of(code) for code in codes] == [
        *("04100", "14100", "14130", "22130", "27100"),
        *("", "", ""),
    ]


@pytest.mark.parametrize(
    ("typed", "standardised"),
    [
        (("12106", "岩見沢市"), ("01210", "岩見沢市")),
        (("04100", "仙台市西部"), ("04100", "仙台市")),
        (("04421", "黒川郡大和町"), ("04421", "黒川郡大和町")),
        (("08208", "龍ヶ崎市"), ("08208", "龍ヶ崎市")),
        (("35208", "見本市"), ("35208", "見本市")),
    ],
)
def test_only_a_lost_zero_and_the_name_of_a_part_are_changed(typed, standardised):
    town = directory().standardised(Municipality(code=typed[0], name=typed[1]))
    assert (town.code, town.name) == standardised


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        (("04423", "富谷町"), ("04216", "富谷市"), True),
        (("35209", "岩国市"), ("35208", "岩国市"), True),
        (("35998", "見本市"), ("35999", "見本市"), True),
        (("01206", "釧路市"), ("01661", "釧路町"), False),
        (("14113", "緑区"), ("14151", "緑区"), False),
        (("13206", "府中市"), ("34208", "府中市"), False),
    ],
)
def test_which_codes_seem_to_be_one_place(one, other, same):
    keys = {directory().place_key(Municipality(code=c, name=n)) for c, n in (one, other)}
    assert (len(keys) == 1) == same


def test_it_agrees_with_every_municipality_in_jmas_tables():
    with shared("jma/tables/station_municipalities.tsv").open(encoding="utf-8") as file:
        towns = {r["city_code"][:5]: r["city_name"] for r in csv.DictReader(file, delimiter="\t")}
    assert [code for code, name in towns.items() if not directory().agrees(code, name)] == []


def test_spellings_of_one_name_fold_alike():
    assert len(set(map(folded, ("葛ケ花1号", "葛\U000e0100ヶ花１号", "葛ｹ花 1号")))) == 1

"""An import records the other rivers that its municipalities lie on, and goes no further."""

import io

import pytest

from tests.drafts import read_yaml
from tests.office import SOON, by, flood, shared, station
from tests.officer import Officer, open_desk

IWAKUNI, YANAI, HIKARI, HATSUKAICHI, MIYOSHI = "35208", "35212", "35210", "34213", "34209"
# 白川 shares a city with each of the others, which share none among themselves.
TABLE = """区域コード,区域名,観測所名,市町村名
1,青川,青橋,岩国市、光市
2,白川,白上橋,廿日市市
2,白川,白下橋,岩国市、柳井市
3,赤川,赤橋,柳井市
4,遠川,遠橋,廿日市市、三次市
"""


def imported(office, *flags, table=TABLE):
    (office.folder / "a.csv").write_text(table, "utf-8")
    return office.run("import-stations", office.folder / "a.csv", *flags).output


def doubts(office):
    office.build()
    return by("code", office.json("status.json")["municipalities"], "doubts")


def white_river(office):
    """Whether it is carried, and its stations in order with their municipalities."""
    river = read_yaml(office.content / "rivers/2.yaml")
    stations = [
        (gauge["name"], {town["code"] for town in gauge["municipalities"]})
        for gauge in river["stations"]
    ]
    return river.get("carried") != "false", stations


WHOLE = (True, [("白上橋", {HATSUKAICHI}), ("白下橋", {IWAKUNI, YANAI})])


@pytest.mark.parametrize("settings", [{}, {"fetch": {}}, {"fetch": {"areas": ["1"]}}])
def test_a_municipality_on_another_river_too_is_not_shown_as_calm(office, settings):
    office.write("site.yaml", {"title": "青川", **settings})
    output = imported(office, "--area", "青川")
    assert doubts(office) == {IWAKUNI: ["not_carried"], HIKARI: []}
    assert white_river(office) == (False, [("白下橋", {IWAKUNI})])
    assert "2  白川（岩国市）\nTo carry one, run this again with its code, as in --area 2" in output
    assert ("fetch.areas" in output) == bool(settings.get("fetch"))


def test_a_river_that_staff_have_listed_for_fetch_casts_no_doubt(office):
    office.write("site.yaml", {"fetch": {"areas": ["1", "2"]}})
    assert "not carried" not in imported(office, "--area", "青川")
    assert doubts(office) == {IWAKUNI: [], HIKARI: []}


def test_a_warning_that_arrives_for_the_other_river_is_shown(office):
    imported(office, "--area", "青川")
    office.issue(flood(1, 5, station("白下橋", 5), area="2"))
    assert office.levels(now=SOON) == {IWAKUNI: 5, HIKARI: 0}


@pytest.mark.parametrize("flags", ["--area 白川", "--area 青川 --carry 白川"])
def test_naming_the_other_river_imports_it_whole_and_carried(office, flags):
    imported(office, "--area", "青川")
    imported(office, *flags.split())
    assert white_river(office) == WHOLE
    assert "抜粋" not in (office.content / "rivers/2.yaml").read_text("utf-8")
    assert doubts(office) == {
        IWAKUNI: [],
        HIKARI: [],
        YANAI: ["not_carried"],
        HATSUKAICHI: ["not_carried"],
    }


def test_naming_a_river_that_a_prefecture_left_out_carries_it(office):
    imported(office, "--prefecture", "山口県")
    imported(office, "--area", "白川")
    assert white_river(office) == WHOLE


def test_an_edited_excerpt_is_filled_out_only_with_overwrite(office):
    imported(office, "--area", "青川")
    path = office.content / "rivers/2.yaml"
    path.write_text(path.read_text("utf-8") + "horizon_hours: 6\n", "utf-8")
    assert "it has been edited" in imported(office, "--area", "白川")
    imported(office, "--area", "白川", "--overwrite")
    assert (white_river(office), read_yaml(path)["horizon_hours"]) == (WHOLE, "6")
    assert "抜粋" not in path.read_text("utf-8")


def test_a_second_area_adds_its_municipalities_to_the_excerpt(office):
    imported(office, "--area", "青川")
    imported(office, "--area", "赤川")
    assert white_river(office) == (False, [("白下橋", {IWAKUNI, YANAI})])
    imported(office, "--area", "白川")
    assert white_river(office) == WHOLE


def test_a_river_that_is_carried_is_left_as_it_is(office):
    imported(office, "--area", "白川")
    grown = TABLE + "2,白川,新橋,光市\n"
    assert "白川" not in imported(office, "--area", "青川", table=grown)
    assert white_river(office) == WHOLE


def test_a_prefectures_rivers_may_reach_a_municipality_that_lies_on_others(office):
    assert "4  遠川（廿日市市）" in imported(office, "--prefecture", "山口県", "--carry", "all")
    found = doubts(office)
    assert (found[IWAKUNI], found[HATSUKAICHI]) == ([], ["not_carried"])
    assert MIYOSHI not in found


def test_a_site_that_fetches_carries_an_excerpt_once_its_prefecture_is_imported(office):
    office.write("site.yaml", {"fetch": {}})
    imported(office, "--area", "青川")
    imported(office, "--prefecture", "山口県")
    assert white_river(office) == WHOLE


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("34100", "34101", ["not_carried"]),
        ("34101", "34100", ["not_carried"]),
        ("34101", "34102", []),
    ],
)
def test_a_city_and_its_ward_are_one_place_and_two_wards_are_not(office, ours, theirs, expected):
    table = f"区域コード,区域名,観測所名,市町村コード\n1,青川,青橋,{ours}\n2,白川,白橋,{theirs}\n"
    imported(office, "--area", "青川", table=table)
    assert doubts(office) == {ours: expected}


def test_the_desk_records_the_other_rivers_alike(office):
    office.write("site.yaml", {"title": "青川"})
    with open_desk(office.folder) as opened:
        officer = Officer(*opened)
        upload = {"tables": (io.BytesIO(TABLE.encode()), "a.csv")}
        officer.go("/real/setup/tables").press("読み込む", upload).press("登録する", {"area": "1"})
        assert "白川は、掲載対象外です" in officer.text
        assert doubts(office) == {IWAKUNI: ["not_carried"], HIKARI: []}
        officer.go("/real/setup/areas").press("登録する", {"area": ["1", "2"]})
    assert white_river(office) == WHOLE


def test_jmas_table_puts_iwakuni_on_other_rivers_too(office):
    output = office.run("import-stations", shared("jma/tables"), "--area", "350002000102").output
    assert "小瀬川（岩国市）" in output
    assert doubts(office) == {IWAKUNI: ["not_carried"]}

"""A municipality's sheet for the wall is true all year."""

import re
from datetime import timedelta

import pytest

from builder.pipeline.pages import page_groups
from tests.evidence import Evidence
from tests.office import CITY, SOON, THRESHOLDS, TOWN, flood, gauge, shared, words
from tests.stories.one_answer.sites import MISHAPS, RIVERS, Story

SHEET = f"municipalities/{CITY}/sheet.html"


def rows(office, path=SHEET):
    return [[words(cell) for cell in row] for row in office.page(path).xpath("//tbody/tr")]


def version(office):
    return re.search(r"版([0-9A-F]{4})", office.text(SHEET))[1]


def sheet_keys(evidence, now):
    groups = page_groups(evidence.at(now).read, now)
    return {group.name: group.key for group in groups if group.name.endswith("sheet.html")}


def test_it_has_the_municipalitys_own_stations_thresholds_and_districts(office):
    towns = [
        {"code": CITY, "name": "東市", "districts": ["本町", "<b>川端"]},
        {"code": TOWN, "name": "西市", "districts": ["西町"]},
    ]
    flow = gauge("流橋", CITY, quantity="流量", thresholds={"danger": "3800"})
    office.river(gauge("上橋", municipalities=towns), gauge("下橋", TOWN), other_stations=[flow])
    office.write("site.yaml", {"base_url": "https://a.example/river/"})
    office.build()
    assert rows(office) == [
        ["上橋（青川）", "1.00m", "2.00m", "3.00m", "4.00m", "5.00m"],
        ["浸水が想定される地区：本町、<b>川端"],
        ["流橋（青川）", "—", "—", "—", "3800m³/s", "—"],
    ]
    assert f"https://a.example/river/municipalities/{CITY}/index.html" in office.text(SHEET)
    assert office.page(SHEET).xpath("//*[@class='wall-qr']/svg")


def test_without_a_base_url_it_names_the_site_and_has_no_qr_code(office):
    office.river().build()
    assert "「洪水予報」のサイトで確認してください" in office.text(SHEET)
    assert not office.page(SHEET).xpath("//svg")


def test_a_bulletin_changes_nothing_in_it_and_a_revision_changes_its_version(office):
    office.river().build(now=SOON)
    calm, first = office.one(SHEET).read_bytes(), version(office)
    office.issue(flood(1, 5)).build(out=office.folder / "fresh")
    assert (office.folder / "fresh" / SHEET).read_bytes() == calm
    office.river(gauge("上橋", CITY, thresholds=THRESHOLDS | {"danger": "4.20"})).build(now=SOON)
    assert rows(office)[0][4] == "4.20m"
    assert version(office) != first


@pytest.mark.parametrize("seed", range(len(MISHAPS)))
def test_no_record_or_mishap_has_a_sheet_rendered_again(tmp_path, seed):
    evidence = Evidence(tmp_path)
    story = Story(evidence, seed)
    story.build = lambda: evidence.publish(story.now)
    calm = sheet_keys(evidence, story.now)
    assert calm
    for _ in range(6):
        story.go_on()
        assert sheet_keys(evidence, story.now) == calm
    MISHAPS[seed](story, story.random.choice([*RIVERS]))
    assert sheet_keys(evidence, story.now + timedelta(minutes=1)) == calm


def test_telegrams_alone_give_a_sheet_that_stands_through_their_flood(office):
    first, *later = sorted(shared("jma/issued-koyoshi-2026").glob("*.xml"))
    path = "municipalities/05210/sheet.html"
    office.copy(first).build()
    sheet = office.one(path).read_bytes()
    assert rows(office, path)[0] == ["明法（子吉川）", "1.50m", "2.20m", "4.00m", "4.70m"]
    for telegrams in (later[:4], later[4:]):  # to the overflow, then to the all-clear
        office.copy(*telegrams).build()
        assert office.one(path).read_bytes() == sheet


def test_a_ward_has_its_citys_stations(office):
    city = [{"code": "34100", "name": "広島市", "districts": ["本町"]}]
    office.river(gauge("上橋", municipalities=city), gauge("下橋", "34101")).build()
    assert [row[0] for row in rows(office, "municipalities/34101/sheet.html")] == [
        "上橋（青川）",
        "浸水が想定される地区：［広島市］本町",
        "下橋（青川）",
    ]


def test_it_names_a_river_that_is_not_carried_or_no_longer_covers_the_municipality(office):
    office.river(carried=False).build()
    assert "青川の発表は、このサイトに載りません" in office.text(SHEET)
    office.river(gauge("上橋", TOWN)).build()
    assert "東市は、青川の発表の対象ではなくなりました" in office.text(SHEET)
    assert rows(office) == []

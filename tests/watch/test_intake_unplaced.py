"""A flood entry that cannot be fetched, read or matched is never taken for nothing.

Entries and files' names are shaped as in sections 1, 8 and 12 of ../shared/jma/FORMAT.md.
"""

import csv
import json
import re
from datetime import UTC, datetime

import pytest

from builder.watch.atom import read_feed
from builder.watch.matching import Heading, KnownArea, possible_areas
from tests.agency import SHONAI, TELEGRAMS
from tests.office import gauge, shared
from tests.states import unknown

NISHIKI, SABA = "350002000102", "870708000100"
IWAKUNI, HOFU, TOKI = "35208", "35206", "21212"
LEVEL_THREE = TELEGRAMS["shonai/2"]


@pytest.fixture
def agency(agency, office):
    """The office has three more rivers, one of which JMA does not know."""
    office.river(gauge("臥龍橋", IWAKUNI), code=NISHIKI, name="錦川（下流部）")
    office.river(gauge("新橋", HOFU), code=SABA, name="佐波川")
    office.river(gauge("上橋", "35201"), code="typed", name="青川")
    return agency


def announce(agency, river, prefecture, body=404, title="指定河川洪水予報", code="VXKO50"):
    """Gives the telegram's path."""
    path = f"/{datetime.now(UTC):%Y%m%d%H%M%S}_0_{code}_{prefecture}0000.xml"
    agency.files[path] = body
    entry = f'<title>{title}</title><link href="{path}"/><content>【{river}レベル４氾濫危険警報】</content>'
    feed = f"<feed><updated>2100-01-01T00:00:00Z</updated><entry>{entry}</entry></feed>"
    agency.files["/extra.xml"] = feed.encode()
    return path


def fetch(office):
    return office.run("fetch", "--out", office.out, status=None)


def areas_in_doubt(office):
    office.build("--keep-going", status=None, now="2026-07-10 13:00")
    return {area["code"] for area in office.json("status.json")["areas"] if area["doubts"]}


def toki(office):
    office.build("--keep-going", status=None, now="2026-07-10 13:00")
    status = office.json(f"municipalities/{TOKI}/status.json")
    return status["level"], status["last_known_level"], *status["doubts"]


def downloads(office):
    return [path.read_bytes() for path in office.folder.glob("logs/downloads/*")]


@pytest.mark.parametrize(
    ("river", "prefecture", "doubted"),
    [
        pytest.param("錦川水系錦川下流部", "35", {NISHIKI}, id="our river, spelt otherwise"),
        pytest.param("佐波川・島地川", "34", {SABA}, id="a name like ours, from next door"),
        pytest.param("岩国川", "35", {NISHIKI, SABA}, id="an unknown name in our prefecture"),
        pytest.param("", "35", {NISHIKI, SABA}, id="no name"),
        pytest.param("筑後川下流部", "40", set(), id="another prefecture's river"),
        pytest.param("石狩川", "01", set(), id="Hokkaido's"),
        pytest.param("佐波川", "05", set(), id="a namesake far away"),
        pytest.param("佐波川", "34", {SABA}, id="issued by a neighbour's weather office"),
    ],
)
def test_a_failed_download_casts_doubt_on_the_areas_that_it_may_be_for(
    office, agency, river, prefecture, doubted
):
    announce(agency, river, prefecture)
    fetch(office)
    assert areas_in_doubt(office) == doubted


def test_a_name_that_a_download_has_shown_to_be_anothers_casts_no_doubt(office, agency):
    anothers = LEVEL_THREE.replace(SHONAI.encode(), b"350009000100")
    (office.content / "rivers/a.yaml").unlink()
    announce(agency, "島田川", "35")
    fetch(office)
    assert areas_in_doubt(office) == {NISHIKI, SABA}
    announce(agency, "島田川", "35", anothers, code="VXKO51")
    fetch(office)
    assert areas_in_doubt(office) == set()
    assert downloads(office) == [anothers]


def test_an_area_whose_name_a_telegram_has_given_is_not_taken_for_another(office, agency):
    office.write("bulletins/1.xml", TELEGRAMS["shonai/1"])
    announce(agency, "木曽川中流", "21")
    fetch(office)
    assert areas_in_doubt(office) == set()


def test_with_jmas_own_names_each_real_entry_is_matched_to_its_own_area_alone():
    areas = {}
    with shared("jma/tables/station_municipalities.tsv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            area = areas.get(row["area_code"], KnownArea(row["area_code"], row["area_name"]))
            areas[area.code] = area._replace(towns=area.towns | {row["city_code"][:5]})
    feed = read_feed(shared("jma/feed-extra-20230710.xml").read_bytes())
    assert len(feed.entries) == 32
    for entry in feed.entries:
        heading = Heading.of(entry.url, entry.words)
        assert [areas[code].name for code in possible_areas(heading, areas, None)] == [
            heading.river
        ]


@pytest.mark.parametrize(
    ("title", "code"),
    [("指定河川洪水予報（Ｒ０９）", "VXZZ50"), ("河川の情報", "VXKP50"), ("河川の情報", "VXZZ50")],
    ids=["by its title", "by its code", "by our river's name"],
)
def test_a_flood_entry_is_known_in_any_of_three_ways(office, agency, title, code):
    announce(agency, "庄内川", "23", LEVEL_THREE, title, code)
    assert fetch(office).exit_code == 0
    assert toki(office) == (3, 3)


def test_an_entry_without_a_link_is_fetched_by_its_id(office, agency):
    announce(agency, "庄内川", "23", LEVEL_THREE)
    feed = agency.files["/extra.xml"]
    agency.files["/extra.xml"] = re.sub(rb'<link href="(.*?)"/>', rb"<id>\1</id>", feed)
    fetch(office)
    assert toki(office) == (3, 3)


@pytest.mark.parametrize(
    "body",
    [
        LEVEL_THREE.replace("指定河川洪水予報</Title>".encode(), "河川の情報</Title>".encode()),
        LEVEL_THREE.replace(b"<Serial>2", b"<Serial>?"),
        LEVEL_THREE.partition(b"<Body")[0],
    ],
    ids=["an unknown title", "no serial", "cut short"],
)
def test_a_telegram_of_ours_that_cannot_be_read_gives_its_level_and_is_kept(office, agency, body):
    path = announce(agency, "庄内川", "23", body)
    result = fetch(office)
    assert (result.exit_code, f"logs/downloads{path}" in result.output) == (3, True)
    assert toki(office) == unknown("unread", last_known=3)
    assert areas_in_doubt(office) == {SHONAI}
    assert downloads(office) == [body]
    assert "警戒レベル3相当（最新か不明）" in office.text("index.html")


def test_a_proxys_own_page_is_not_taken_for_the_telegram(office, agency):
    announce(agency, "庄内川", "23", [b"<html>Please wait</html>", LEVEL_THREE])
    assert fetch(office).exit_code == 3
    fetch(office)
    assert toki(office) == (3, 3)


@pytest.mark.parametrize(
    "left", [b"", bytes(500), LEVEL_THREE[:3000]], ids=["empty", "NULs", "cut"]
)
@pytest.mark.parametrize("memory_too", [False, True])
def test_a_stored_telegram_that_a_power_cut_has_damaged_is_fetched_again(
    office, agency, left, memory_too
):
    path = announce(agency, "庄内川", "23", LEVEL_THREE)
    fetch(office)
    office.write(f"bulletins/{SHONAI}{path}", left)
    if memory_too:
        office.write(".hayami-fetch.json", b"")
    assert areas_in_doubt(office) == {SHONAI}
    fetch(office)
    assert toki(office) == (3, 3)


def test_a_memory_of_the_wrong_shape_counts_as_empty(office, agency):
    announce(agency, "庄内川", "23", LEVEL_THREE)
    office.write(".hayami-fetch.json", json.dumps({"seen": [], "polled": "soon"}))
    fetch(office)
    assert toki(office) == (3, 3)


def test_what_an_earlier_release_refused_is_fetched_again(office, agency):
    path = announce(agency, "庄内川", "23", LEVEL_THREE)
    refused = {"feed": f"{agency.url}/extra.xml", "area": SHONAI, "unreadable": True, "tries": 1}
    office.write(".hayami-fetch.json", json.dumps({"owed": {path: refused}}))
    fetch(office)
    assert toki(office) == (3, 3)


def test_our_river_under_a_new_code_is_kept_even_if_it_names_no_municipality(office, agency):
    bare = re.sub(rb"(?s)<Body.*</Body>", b"", LEVEL_THREE)
    announce(agency, "庄内川", "23", bare.replace(SHONAI.encode(), b"850508009900"))
    fetch(office)
    assert toki(office) == unknown("namesake", last_known=3)


def test_an_entry_of_another_kind_is_not_fetched_for_its_words_alone(office, agency):
    path = announce(agency, "島田川", "35", title="府県気象情報", code="VPFJ50")
    assert fetch(office).exit_code == 0
    assert path not in dict(agency.log)


def test_one_rivers_next_telegram_does_not_end_the_doubt_on_another(office, agency):
    office.river(gauge("白橋", "21204"), code="850508000200", name="しょうない川上流")
    announce(agency, "庄内川上流部", "21")
    fetch(office)
    assert areas_in_doubt(office) == {SHONAI, "850508000200"}
    announce(agency, "庄内川", "21", LEVEL_THREE, code="VXKO51")
    fetch(office)
    assert areas_in_doubt(office) == {"850508000200"}


def test_anothers_unreadable_telegram_that_warns_our_municipality_casts_doubt(office, agency):
    anothers = LEVEL_THREE.replace(SHONAI.encode(), b"850508009900")
    announce(agency, "小里川", "21", anothers.replace(b"<Serial>2", b"<Serial>?"))
    assert fetch(office).exit_code == 3
    assert areas_in_doubt(office) == {SHONAI}
    assert toki(office) == unknown("unread", last_known=0)


def test_an_unreadable_namesakes_level_is_not_given_to_our_river(office, agency):
    anothers = LEVEL_THREE.replace(SHONAI.encode(), b"850508009900")
    announce(agency, "庄内川", "23", anothers.partition(b"<Body")[0])
    fetch(office)
    assert toki(office) == unknown("unread", last_known=0)

"""After a revision the present errs high, and a municipality that is no longer covered says so."""

import feedparser
import pytest

from tests.office import AREA, CITY, SOON, TOWN, VILLAGE, by, flood, gauge, station
from tests.register.records import (
    LOWER,
    NEWCOMER,
    NEXT_DAY,
    RAISED,
    UPPER,
    arrival,
    assert_no_longer_covered,
    fighting,
    next_flood,
)

RENAMED = UPPER | {"name": "神橋", "former_names": ["上橋"]}


def test_a_municipality_that_is_added_to_a_warned_station_is_warned_at_once(warned):
    warned.river(gauge("上橋", CITY, TOWN, NEWCOMER), gauge("下橋", TOWN, VILLAGE, "35204"))
    assert warned.levels(now=SOON) == {CITY: 4, TOWN: 4, NEWCOMER: 4, VILLAGE: 0, "35204": 0}
    assert NEWCOMER not in by("code", warned.bulletin(1)["municipalities"])
    assert "上橋" in warned.text(f"municipalities/{NEWCOMER}/index.html")


def test_one_that_is_taken_off_stays_warned_until_the_next_bulletin(warned):
    warned.river(gauge("上橋", TOWN), gauge("下橋", CITY, VILLAGE))
    assert warned.levels(now=SOON)[CITY] == 4
    assert warned.issue(flood(2, 4)).levels(now=SOON)[CITY] == 0


def test_so_does_one_that_was_added_since_the_bulletin(warned):
    warned.river(gauge("上橋", CITY, TOWN, NEWCOMER), LOWER).build(now=SOON)
    assert warned.river().levels(now=SOON)[NEWCOMER] == 4


def test_a_station_that_is_renamed_without_its_former_name_errs_high(warned):
    warned.river(gauge("神橋", CITY, NEWCOMER), LOWER)
    assert warned.levels(now=SOON) == {CITY: 4, TOWN: 4, NEWCOMER: 4, VILLAGE: 0}


def test_a_new_station_is_not_warned_by_the_others(warned):
    warned.river(UPPER, LOWER, gauge("中橋", NEWCOMER))
    assert warned.levels(now=SOON)[NEWCOMER] == 0


def test_a_reading_is_put_into_words_against_its_own_bulletins_thresholds(warned):
    before = warned.text(f"municipalities/{CITY}/index.html")
    warned.river(UPPER | {"thresholds": RAISED}, LOWER).build(now=SOON)
    assert warned.text(f"municipalities/{CITY}/index.html") == before


def test_a_retired_river_keeps_its_warning_until_it_is_lifted(warned):
    assert warned.river(retired=True).levels(now=SOON) == {CITY: 4, TOWN: 4, VILLAGE: 0}
    warned.issue(flood(2, 0)).build(now=SOON)
    assert_no_longer_covered(warned, CITY)
    page = warned.text(f"rivers/{AREA}/index.html")
    assert "終了しました" in page and "発表中の洪水予報はありません" not in page


def test_a_record_under_the_new_name_lifts_one_under_the_old(office):
    office.river().issue(arrival(1, "上橋", 4), fighting(1, "上橋", "出動")).build(now=SOON)
    assert office.river(RENAMED, LOWER).levels(now=SOON)[CITY] == 4
    office.issue(arrival(2, "神橋", 0), fighting(2, "神橋", "解除"))
    assert office.levels(now=SOON)[CITY] == 0
    assert "掲載中の水防警報はありません" in office.text("warnings/index.html")
    board = office.json("notices/*/flood-fighting-*-2-*/notice.json")["board"]
    assert [row["station"] for row in board] == ["神橋", "下橋"]


def test_the_bulletin_after_a_rename_has_one_column_for_the_station(warned):
    warned.river(RENAMED, LOWER).issue(flood(2, 4, station("神橋", 4, "4.35"))).build(now=SOON)
    assert by("name", warned.bulletin(2)["stations"], "mark") == {"神橋": None, "下橋": None}


def test_a_warning_at_a_station_that_has_been_removed_can_still_be_lifted(office):
    office.river().issue(arrival(1, "上橋", 4)).build(now=SOON)
    assert office.river(LOWER).levels(now=SOON)[CITY] == 4
    assert office.issue(arrival(2, "上橋", 0)).levels(now=SOON)[TOWN] == 0
    assert_no_longer_covered(office, CITY)


def test_one_that_is_added_to_a_warned_station_outside_the_table_has_no_doubt(office):
    office.river(other_stations=[gauge("島田", CITY)]).issue(arrival(1, "島田", 4)).build(now=SOON)
    office.river(other_stations=[gauge("島田", CITY, NEWCOMER)]).build(now=SOON)
    status = office.json(f"municipalities/{NEWCOMER}/status.json")
    assert (status["level"], status["doubts"]) == (4, [])


def test_the_feed_of_an_added_municipality_never_puts_it_below_its_level(warned):
    warned.river(gauge("上橋", NEWCOMER), LOWER).issue(
        flood(2, 4), flood(2, action="cancel", issued="2026-07-10 02:30")
    ).build(now=SOON)
    entries = feedparser.parse(
        warned.one(f"municipalities/{NEWCOMER}/feed.xml").read_bytes()
    ).entries
    assert len(entries) == 3
    assert [entry.title for entry in entries if "警戒レベル4相当" not in entry.title] == []


@pytest.mark.parametrize("deleted", [False, True], ids=["retired", "file deleted"])
def test_a_river_that_goes_on_under_a_new_code_is_not_its_own_namesake(warned, deleted):
    warned.issue(flood(2, 0)).build(now=SOON)
    warned.river(retired=True).river(code="2")
    if deleted:
        (warned.content / f"rivers/{AREA}.yaml").unlink()
    said = warned.issue(next_flood(flood(1, 4, area="2"))).build(now=NEXT_DAY)
    assert "two codes" not in said
    assert by("code", warned.json("status.json")["municipalities"], "doubts")[CITY] == []
    warned.run("new", "--area", "青川", "--values", "上橋=4.1", "--now", NEXT_DAY)
    assert [*warned.content.glob("bulletins/2/*.yaml")]

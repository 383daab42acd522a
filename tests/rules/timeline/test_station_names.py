"""A station that is written with its operator or a suffix, such as 上橋(国) or 上橋水位観測所."""

import pytest

from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, station
from tests.records import station_arrival, town_levels
from tests.states import sure, unknown


def test_a_station_is_one_however_it_is_spelt(evidence):
    evidence.river(gauge("竹ケ花1", CITY), gauge("下橋", VILLAGE))
    evidence.issue(
        flood(1, 3, station("竹ヶ花１", 3)),
        station_arrival(1, level=4, issued="2026-07-10 01:00", at="竹ヶ花1"),
    )
    assert town_levels(evidence) == [4, 0]
    assert town_levels(
        evidence.issue(station_arrival(2, level=0, issued="2026-07-10 02:00", at="竹ケ花１"))
    ) == [3, 0]


def arrival_at(serial, name, level):
    issued = f"2026-07-10 {serial:02}:30"
    keys = {"type": "water_level", "area": AREA, "serial": serial, "issued": issued}
    return keys | {
        "station": name,
        "observed": issued,
        "level": level,
        "event": "danger" if level else "advisory_lifted",
    }


def test_a_typed_bulletin_may_give_the_operator(evidence):
    texts = [{"text": "水位が上がっています。", "stations": ["上橋（国）"]}]
    evidence.issue(flood(1, 4, station("上橋(国)", 4, "4.10"), texts=texts)).at()
    assert evidence.states() == {CITY: sure(4), TOWN: sure(4), VILLAGE: sure(0)}
    assert [one.name for one in evidence.area().stations] == ["上橋", "下橋"]


def test_a_telegram_finds_the_station_that_the_river_has_with_its_operator(evidence):
    evidence.write("bulletins/a.xml", evidence.telegram(flood(1, 3)))
    evidence.river(gauge("上橋(国)", CITY, VILLAGE), gauge("下橋", TOWN)).at()
    assert (evidence.state(VILLAGE), len(evidence.area().stations)) == (sure(3), 2)


def test_a_level_is_lifted_under_either_name(evidence):
    assert evidence.issue(arrival_at(1, "上橋(国)", 4)).at().state() == sure(4)
    assert evidence.issue(arrival_at(2, "上橋", 0)).at().state() == sure(0)


def test_one_operators_station_does_not_lift_the_others(evidence):
    evidence.issue(arrival_at(1, "上橋(国)", 4), arrival_at(2, "上橋(県)", 0)).at()
    assert evidence.state()[1] == 4
    assert any("no station" in line for line in evidence.said())
    evidence.river(gauge("上橋", CITY), other_stations=[gauge("上橋(県)", TOWN)])
    assert evidence.at().states() == {CITY: sure(4), TOWN: sure(0)}


def test_a_name_that_fits_two_stations_is_refused(evidence):
    evidence.river(gauge("上橋(国)", CITY), gauge("上橋(県)", TOWN))
    assert any(
        "no station" in line for line in evidence.issue(arrival_at(1, "上橋", 4)).at().said()
    )


def test_an_unread_notice_casts_doubt_under_either_name(evidence):
    evidence.issue(arrival_at(1, "上橋", 4), arrival_at(2, "上橋(国)", 0) | {"headlin": "誤"}).at()
    assert (evidence.state(), evidence.state(VILLAGE)) == (unknown("unread", last_known=4), sure(0))


def test_a_notice_that_describes_its_station_makes_it_known_under_either_name(evidence):
    described = arrival_at(1, "新橋(県)", 4) | {"gauge": gauge("新橋(県)", VILLAGE)}
    assert evidence.issue(described).at().state(VILLAGE) == sure(4)
    assert evidence.issue(arrival_at(2, "新橋", 0)).at().state(VILLAGE) == sure(0)


def test_a_telegrams_station_keeps_its_name_only_where_its_code_finds_it(evidence):
    evidence.river(gauge("上橋", CITY, code="1"))
    evidence.write("bulletins/a.xml", evidence.telegram(flood(1, 3)))
    evidence.river(gauge("上橋(国)", CITY, VILLAGE, code="1")).at()
    assert [one.name for one in evidence.area().stations] == ["上橋"]
    assert evidence.state(VILLAGE) == sure(3)


@pytest.mark.parametrize(
    "suffix", ["水位観測所", "観測所", "基準観測所", "水位観測局", "水位観測所（国）"]
)
def test_a_suffix_in_the_rivers_file_does_not_make_a_second_station(evidence, suffix):
    evidence.write("bulletins/a.xml", evidence.telegram(flood(1, 3)))
    evidence.river(gauge(f"上橋{suffix}", CITY, VILLAGE), gauge("下橋", TOWN)).at()
    assert (evidence.state(VILLAGE), len(evidence.area().stations)) == (sure(3), 2)


def test_a_level_is_lifted_with_or_without_the_suffix(evidence):
    assert evidence.issue(arrival_at(1, "上橋水位観測所", 4)).at().state() == sure(4)
    assert evidence.issue(arrival_at(2, "上橋", 0)).at().state() == sure(0)


def test_a_station_that_the_rivers_file_lists_under_two_spellings_is_one(evidence):
    evidence.river(gauge("上橋", CITY), gauge("上橋水位観測所", VILLAGE)).issue(flood(1, 4)).at()
    assert evidence.states() == {CITY: sure(4), VILLAGE: sure(4)}
    assert [one.name for one in evidence.area().stations] == ["上橋"]

from builder.model.flood import Station
from builder.model.places import Gauge, Municipality
from builder.model.thresholds import Thresholds
from builder.rules.bulletin import coverage
from builder.rules.bulletin.coverage import filled
from tests.office import CITY, TOWN, VILLAGE, by, flood, gauge, station
from tests.rules.tables import NORTH, rows, tables
from tests.states import sure


def test_thresholds_of_the_other_quantity_are_not_taken_for_a_stations_own():
    known = Gauge(
        name="橋",
        quantity="level",
        thresholds=Thresholds(danger=4),
        other_thresholds=Thresholds(danger=900),
    )

    def danger(quantity):
        return filled(Gauge(name="橋", quantity=quantity), known).threshold("danger")

    assert (danger(""), danger("level"), danger("discharge")) == (4, 4, 900)


def test_coverage_grows_forwards_only(office):
    added = station("上橋", 3, municipalities=[{"code": "35999", "name": "北村"}])
    office.river().issue(flood(1), flood(2, 3, added), flood(3, 4)).build()
    assert [by("code", office.bulletin(n)["municipalities"]).get("35999") for n in (1, 2, 3)] == [
        None,
        3,
        4,
    ]


def test_a_flood_bulletin_does_not_speak_for_a_municipality_of_another_station(evidence):
    evidence.river(other_stations=[gauge("支橋", "35999")])
    other = {
        "type": "water_level",
        "station": "支橋",
        "event": "氾濫注意水位",
        "stations": [],
        "headline": "",
    }
    evidence.issue(flood(1, 2) | other, flood(2, 4)).at()
    assert evidence.state("35999") == sure(2)


def test_coverage_grows_forwards_and_a_drill_adds_nothing(evidence):
    more = station("上橋", 3, municipalities=[NORTH])
    drill = flood(
        1, 3, station("下橋", 3, municipalities=[{"code": "35998", "name": "村"}]), status="訓練"
    )
    found = tables(
        evidence, flood(1), drill | {"issued": "2026-07-10 1:30"}, flood(2, 3, more), flood(3, 4)
    )
    assert [rows(table).get("35999") for table in found] == [None, None, 3, 4]
    assert evidence.states() == {CITY: sure(4), TOWN: sure(4), VILLAGE: sure(0), "35999": sure(4)}


def test_an_arrival_learns_its_station_from_earlier_bulletins_alone(evidence):
    def reached(serial):
        return flood(serial, 4) | {
            "type": "water_level",
            "station": "上橋",
            "event": "氾濫危険水位",
            "stations": [],
            "headline": "",
        }

    more = station("上橋", 2, municipalities=[NORTH])
    found = tables(evidence, reached(1), flood(2, 2, more), reached(3))
    assert [rows(table).get("35999") for table in found] == [None, 2, 4]


def test_a_station_is_found_by_name_and_code_together_then_by_either():
    first_upper, second_upper = Gauge(name="上橋", code="1"), Gauge(name="上橋", code="2")
    middle = Gauge(name="中橋", code="3")
    sharing_a_code = Gauge(name="下橋", code="4"), Gauge(name="横橋", code="4")

    def found(name, code=""):
        gauges = [first_upper, second_upper, middle, *sharing_a_code]
        return coverage.find(Gauge(name=name, code=code), gauges)

    assert found("上橋", "2") == second_upper
    assert found("上橋") is None
    assert found("中橋", "1") == middle
    assert found("新橋", "3") == middle
    assert found("新橋", "4") is None
    assert found("新橋") is None

    new, old = Station(name="新橋", code="3"), Station(name="旧橋", code="3")
    assert [s.name for s in coverage.all_stations([new, old], [middle])] == ["新橋", "旧橋", "中橋"]
    assert [s.name for s in coverage.all_stations([new], [middle])] == ["新橋"]


def test_a_later_mention_of_a_municipality_wins_and_keeps_what_it_leaves_out():
    first, second = (
        Municipality(code=CITY, name="甲", reading="こう"),
        Municipality(code=CITY, name="乙"),
    )
    assert coverage.united([first], [second]) == (
        Municipality(code=CITY, name="乙", reading="こう"),
    )

from builder.model.flood import Station
from builder.model.places import Gauge, Municipality, Thresholds
from builder.rules.bulletin import coverage
from builder.rules.bulletin.coverage import filled
from tests.office import CITY, TOWN, VILLAGE, by, flood, gauge, station
from tests.rules.tables import NORTH, rows, tables


def test_thresholds_of_the_other_quantity_are_not_taken_for_a_stations_own():
    known = Gauge(
        name="橋",
        quantity="level",
        thresholds=Thresholds(danger=4),
        other_thresholds=Thresholds(danger=900),
    )
    found = [filled(Gauge(name="橋", quantity=own), known) for own in ("", "level", "discharge")]
    assert [own.threshold("danger") for own in found] == [4, 4, 900]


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
    assert evidence.state("35999") == (2, 2)


def test_coverage_grows_forwards_and_a_drill_adds_nothing(evidence):
    more = station("上橋", 3, municipalities=[NORTH])
    drill = flood(
        1, 3, station("下橋", 3, municipalities=[{"code": "35998", "name": "村"}]), status="訓練"
    )
    found = tables(
        evidence, flood(1), drill | {"issued": "2026-07-10 1:30"}, flood(2, 3, more), flood(3, 4)
    )
    assert [rows(table).get("35999") for table in found] == [None, None, 3, 4]
    assert evidence.states() == {CITY: (4, 4), TOWN: (4, 4), VILLAGE: (0, 0), "35999": (4, 4)}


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
    gauges = [Gauge(name=name, code=code) for name, code in ("a1", "a2", "b3", "c4", "d4")]
    wanted = (("a", "2"), ("a", ""), ("b", "1"), ("x", "3"), ("x", "4"), ("x", ""))
    found = [coverage.find(Gauge(name=name, code=code), gauges) for name, code in wanted]
    assert found == [gauges[1], None, gauges[2], gauges[2], None, None]
    own = [Station(name="x", code="3"), Station(name="y", code="3")]
    assert [s.name for s in coverage.all_stations(own, gauges[2:3])] == ["x", "y", "b"]
    assert [s.name for s in coverage.all_stations(own[:1], gauges[2:3])] == ["x"]


def test_a_later_mention_of_a_municipality_wins_and_keeps_what_it_leaves_out():
    first, second = (
        Municipality(code=CITY, name="甲", reading="こう"),
        Municipality(code=CITY, name="乙"),
    )
    assert coverage.united([first], [second]) == (
        Municipality(code=CITY, name="乙", reading="こう"),
    )

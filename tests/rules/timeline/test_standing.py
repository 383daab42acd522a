import pytest

from tests.office import AREA, CITY, TOWN, VILLAGE, gauge
from tests.records import (
    arrival,
    bulletin,
    correction,
    station_arrival,
    town_levels,
    unreadable,
    withdrawal,
)


def test_a_later_arrival_that_is_in_doubt_does_not_replace_an_earlier_one(evidence):
    evidence.issue(
        arrival(1, 4, "10 1:00", UPPER),
        station_arrival(1, 2, "10 2:00"),
        unreadable(station_arrival(2, 2, "10 3:00")),
    )
    assert evidence.at().state() == (4, 4, "unread")


UPPER, LOWER = ("上橋", 4), ("下橋", 2)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([station_arrival(1, 5, "10 1:00", "下橋"), arrival(1, 4, "10 2:00", UPPER)], [4, 5, 5]),
        ([station_arrival(1, 5, "10 1:00", "下橋"), arrival(1, 4, "10 2:00", UPPER, LOWER)], [4, 4, 2]),
        ([arrival(1, 4, "10 1:00", UPPER, LOWER), station_arrival(1, 0, "10 2:00")], [0, 2, 2]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 2, "10 2:00", LOWER)], [4, 4, 2]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 0, "10 2:00", ("下橋", 0))], [4, 4, 0]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 3, "10 2:00", ("上橋", 3)), arrival(3, 2, "10 3:00", LOWER)], [3, 3, 2]),
        ([arrival(1, 4, "10 1:00", UPPER), correction(1, 3, "10 2:00", type="water_level"), arrival(2, 2, "10 3:00", LOWER)], [3, 3, 2]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 0, "10 2:00")], [0, 0, 0]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 3, "10 2:00"), arrival(3, 2, "10 3:00", LOWER)], [0, 2, 2]),
        ([station_arrival(1, 4, "10 1:00"), arrival(1, 0, "10 2:00")], [4, 4, 0]),
        ([arrival(1, 4, "10 1:00", LOWER)], [4, 4, 4]),
        ([arrival(1, 4, "10 1:00", ("上端", 4))], [4, 4, 4]),
        ([station_arrival(7, 4, "10 21:00"), station_arrival(7, 4, "10 22:00", action="取消")], [None, None, 0]),
        ([station_arrival(7, 4, "10 1:00"), station_arrival(7, 4, "10 2:00", action="取消")], [0, 0, 0]),
        ([arrival(1, 4, "10 0:30", UPPER), station_arrival(1, 2, "10 1:00", action="取消")], [4, 4, 0]),
        ([station_arrival(1, 4, "10 1:00", action="取消"), arrival(1, 3, "10 2:00", ("上橋", 3))], [3, 3, 0]),
        ([station_arrival(1, 3, "10 1:00", "下橋"), unreadable(station_arrival(1, 4, "10 2:00"))], [None, 3, 3]),
        ([station_arrival(1, 3, "10 1:00", "下橋"), unreadable(arrival(1, 4, "10 2:00"))], [None, None, None]),
        ([station_arrival(1, 2, "10 1:00"), station_arrival(3, 0, "10 2:00"), station_arrival(2, 4, "10 9:00")], [4, 4, 0]),
        ([bulletin(1, 3, "10 1:00"), station_arrival(1, 0, "10 2:00"), station_arrival(1, 2, "10 2:00", "下橋")], [3, 3, 2]),
    ],
)  # fmt: skip
def test_an_arrival_speaks_only_for_the_stations_that_it_names(evidence, records, expected):
    assert town_levels(evidence.issue(*records)) == expected
    assert not any("disorder" in state for state in evidence.states().values())


def test_yesterdays_date_on_one_stations_arrival(evidence):
    evidence.issue(station_arrival(1, 2, "09 22:00"), station_arrival(2, 5, "09 00:20")).at()
    assert (evidence.state(), evidence.state(VILLAGE)) == ((5, 5, "disorder"), (0, 0))


def test_an_unread_notice_casts_doubt_on_its_own_station_alone(evidence):
    side = gauge("横橋", VILLAGE)
    evidence.river(gauge("上橋", CITY, VILLAGE), other_stations=[side])
    evidence.issue(unreadable(station_arrival(1, 2, "10 01:00", "横橋"))).at()
    assert evidence.states() == {CITY: (0, 0), VILLAGE: (None, 0, "unread")}


def test_a_record_of_no_known_kind_casts_no_doubt_on_a_warning_or_a_drill(evidence):
    warning = {"type": "flood_fighting", "area": AREA, "serial": 1, "issued": "2026-07-10 1:00"}
    evidence.issue(warning | {"station": "上橋", "stage": "出動"})
    evidence.write("bulletins/x.yaml", f'area: "{AREA}"\nserial: 2\nissued: 2026-07-10 2:00\n')
    assert not evidence.at().area().warnings_unread
    evidence.issue(unreadable(warning | {"station": "上橋", "serial": 2, "issued": "2026-07-10 3:00", "status": "drill"}))  # fmt: skip
    assert not evidence.at().area().warnings_unread
    evidence.issue(
        unreadable(warning | {"station": "上橋", "serial": 2, "issued": "2026-07-10 3:00"})
    )
    assert evidence.at().area().warnings_unread


def test_each_station_keeps_the_last_notice_that_named_it(evidence):
    evidence.river(gauge("上橋", CITY), gauge("中橋", TOWN), gauge("下橋", VILLAGE))
    said = [("下橋", 5), ("上橋", 5), ("中橋", 5), ("中橋", 2), ("上橋", 3)]
    evidence.issue(*(arrival(n, own[1], f"10 0{n}:00", own) for n, own in enumerate(said, 1))).at()
    assert evidence.states() == {CITY: (3, 3), TOWN: (2, 2), VILLAGE: (5, 5)}


def test_a_corrected_notice_speaks_for_no_station(evidence):
    evidence.river(gauge("上橋", CITY), gauge("下橋", VILLAGE))
    evidence.issue(arrival(1, 4, "10 01:00", ("下橋", 4)), arrival(1, 2, "10 01:10", ("上橋", 2), action="訂正"))  # fmt: skip
    evidence.issue(arrival(2, 3, "10 02:00", ("上橋", 3))).at()
    assert evidence.states() == {CITY: (3, 3), VILLAGE: (0, 0)}


def test_an_arrival_at_an_unknown_station_is_a_doubt(evidence):
    assert evidence.issue(station_arrival(1, 3, "10 01:00", "上端")).at().state() == (
        None,
        0,
        "unread",
    )
    assert "上橋" in "".join(evidence.said())


def test_an_unread_notice_for_the_whole_area_casts_doubt_on_all_of_it(evidence):
    evidence.river(gauge("上橋", CITY), gauge("下橋", VILLAGE))
    evidence.issue(unreadable(arrival(1, 2, "10 01:00", ("上橋", 2)))).at()
    assert set(evidence.states().values()) == {(None, 0, "unread")}


def test_an_earlier_notice_never_speaks_for_a_station_named_since(evidence):
    evidence.river(gauge("上橋", CITY), gauge("中橋", TOWN))
    said = [("上橋", 5), ("中橋", 2), ("上橋", 3)]
    evidence.issue(*(arrival(n, own[1], f"10 0{n}:00", own) for n, own in enumerate(said, 1)))
    evidence.issue(unreadable(arrival(4, 2, "10 04:00", ("中橋", 2)))).at()
    assert evidence.state() == (None, 3, "unread")


def test_a_withdrawn_notice_does_not_end_an_earlier_one_for_another_station(evidence):
    evidence.issue(
        arrival(1, 4, "10 01:00", ("下橋", 4)),
        arrival(2, 3, "10 01:10", ("上橋", 3)),
        withdrawal(2, "10 01:20", type="water_level"),
        arrival(3, 2, "10 01:30", ("上橋", 2)),
    )
    assert evidence.at().states() == {CITY: (2, 2), TOWN: (4, 4), VILLAGE: (4, 4)}


def test_a_later_notice_does_not_end_one_whose_time_is_in_doubt(evidence):
    evidence.issue(arrival(1, 0, "10 03:00", ("上橋", 0)), station_arrival(2, 4, "10 01:00"))
    assert evidence.at().state() == (0, 0)
    assert evidence.issue(unreadable(station_arrival(3, 4, "10 02:00"))).at().state() == (
        None,
        4,
        "unread",
    )
    assert evidence.remove(2).issue(station_arrival(3, 4, "10 00:30")).at().state() == (
        4,
        4,
        "disorder",
    )


def test_an_overflow_that_a_correction_took_out_holds_no_municipality(evidence):
    def overflowed(code, name):
        return [{"site": "左岸", "municipalities": [{"code": code, "name": name}]}]

    evidence.issue(
        bulletin(1, 5, "10 01:00", overflows=overflowed(VILLAGE, "南町")),
        correction(1, 5, "10 01:10", overflows=overflowed(CITY, "東市")),
        bulletin(2, 5, "10 02:00"),
    )
    assert evidence.at().states() == {CITY: (5, 5), TOWN: (5, 5), VILLAGE: (0, 0)}

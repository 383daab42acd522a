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
from tests.states import in_doubt, sure, unknown


def test_a_later_arrival_that_is_in_doubt_does_not_replace_an_earlier_one(evidence):
    evidence.issue(
        arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4}),
        station_arrival(1, level=2, issued="2026-07-10 02:00"),
        unreadable(station_arrival(2, level=2, issued="2026-07-10 03:00")),
    )
    assert evidence.at().state() == in_doubt("unread", level=4)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        pytest.param(
            [
                station_arrival(1, level=5, issued="2026-07-10 01:00", at="下橋"),
                arrival(1, level=4, issued="2026-07-10 02:00", at={"上橋": 4}),
            ],
            [4, 5, 5],
            id="a later notice leaves a station that it does not name",
        ),
        pytest.param(
            [
                station_arrival(1, level=5, issued="2026-07-10 01:00", at="下橋"),
                arrival(1, level=4, issued="2026-07-10 02:00", at={"上橋": 4, "下橋": 2}),
            ],
            [4, 4, 2],
            id="a later notice names both stations",
        ),
        pytest.param(
            [
                arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4, "下橋": 2}),
                station_arrival(1, level=0, issued="2026-07-10 02:00"),
            ],
            [0, 2, 2],
            id="one station's all-clear leaves the other station",
        ),
        pytest.param(
            [
                arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4}),
                arrival(2, level=2, issued="2026-07-10 02:00", at={"下橋": 2}),
            ],
            [4, 4, 2],
            id="the next serial names only the other station",
        ),
        pytest.param(
            [
                arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4}),
                arrival(2, level=0, issued="2026-07-10 02:00", at={"下橋": 0}),
            ],
            [4, 4, 0],
            id="the next serial lifts only the other station",
        ),
        pytest.param(
            [
                arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4}),
                arrival(2, level=3, issued="2026-07-10 02:00", at={"上橋": 3}),
                arrival(3, level=2, issued="2026-07-10 03:00", at={"下橋": 2}),
            ],
            [3, 3, 2],
            id="a station keeps the last notice that named it",
        ),
        pytest.param(
            [
                arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4}),
                correction(1, level=3, issued="2026-07-10 02:00", type="water_level"),
                arrival(2, level=2, issued="2026-07-10 03:00", at={"下橋": 2}),
            ],
            [3, 3, 2],
            id="a correction that names no station replaces what it corrects",
        ),
        pytest.param(
            [
                arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4}),
                arrival(2, level=0, issued="2026-07-10 02:00"),
            ],
            [0, 0, 0],
            id="an all-clear that names no station lifts them all",
        ),
        pytest.param(
            [
                arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4}),
                arrival(2, level=3, issued="2026-07-10 02:00"),
                arrival(3, level=2, issued="2026-07-10 03:00", at={"下橋": 2}),
            ],
            [0, 2, 2],
            id="a notice for the whole area ends the earlier ones",
        ),
        pytest.param(
            [
                station_arrival(1, level=4, issued="2026-07-10 01:00"),
                arrival(1, level=0, issued="2026-07-10 02:00"),
            ],
            [4, 4, 0],
            id="the area's all-clear does not lift a station's series",
        ),
        pytest.param(
            [arrival(1, level=4, issued="2026-07-10 01:00", at={"下橋": 2})],
            [4, 4, 4],
            id="a level above its stations' speaks for the whole area",
        ),
        pytest.param(
            [arrival(1, level=4, issued="2026-07-10 01:00", at={"上端": 4})],
            [4, 4, 4],
            id="an unknown station speaks for the whole area",
        ),
        pytest.param(
            [
                station_arrival(7, level=4, issued="2026-07-10 21:00"),
                station_arrival(7, level=4, issued="2026-07-10 22:00", action="取消"),
            ],
            [None, None, 0],
            id="a station's notice was just withdrawn",
        ),
        pytest.param(
            [
                station_arrival(7, level=4, issued="2026-07-10 01:00"),
                station_arrival(7, level=4, issued="2026-07-10 02:00", action="取消"),
            ],
            [0, 0, 0],
            id="a station's notice was withdrawn long ago",
        ),
        pytest.param(
            [
                arrival(1, level=4, issued="2026-07-10 00:30", at={"上橋": 4}),
                station_arrival(1, level=2, issued="2026-07-10 01:00", action="取消"),
            ],
            [4, 4, 0],
            id="a station's withdrawal leaves the area's notice",
        ),
        pytest.param(
            [
                station_arrival(1, level=4, issued="2026-07-10 01:00", action="取消"),
                arrival(1, level=3, issued="2026-07-10 02:00", at={"上橋": 3}),
            ],
            [3, 3, 0],
            id="a notice for the area follows a station's withdrawal",
        ),
        pytest.param(
            [
                station_arrival(1, level=3, issued="2026-07-10 01:00", at="下橋"),
                unreadable(station_arrival(1, level=4, issued="2026-07-10 02:00")),
            ],
            [None, 3, 3],
            id="one station's notice is unreadable",
        ),
        pytest.param(
            [
                station_arrival(1, level=3, issued="2026-07-10 01:00", at="下橋"),
                unreadable(arrival(1, level=4, issued="2026-07-10 02:00")),
            ],
            [None, None, None],
            id="a notice for the whole area is unreadable",
        ),
        pytest.param(
            [
                station_arrival(1, level=2, issued="2026-07-10 01:00"),
                station_arrival(3, level=0, issued="2026-07-10 02:00"),
                station_arrival(2, level=4, issued="2026-07-10 09:00"),
            ],
            [4, 4, 0],
            id="a station's lower serial comes after its all-clear",
        ),
        pytest.param(
            [
                bulletin(1, level=3, issued="2026-07-10 01:00"),
                station_arrival(1, level=0, issued="2026-07-10 02:00"),
                station_arrival(1, level=2, issued="2026-07-10 02:00", at="下橋"),
            ],
            [3, 3, 2],
            id="a station's all-clear does not lift a flood bulletin",
        ),
    ],
)
def test_an_arrival_speaks_only_for_the_stations_that_it_names(evidence, records, expected):
    assert town_levels(evidence.issue(*records)) == expected
    assert not any("disorder" in state for state in evidence.states().values())


def test_yesterdays_date_on_one_stations_arrival(evidence):
    evidence.issue(
        station_arrival(1, level=2, issued="2026-07-09 22:00"),
        station_arrival(2, level=5, issued="2026-07-09 00:20"),
    ).at()
    assert (evidence.state(), evidence.state(VILLAGE)) == (in_doubt("disorder", level=5), sure(0))


def test_an_unread_notice_casts_doubt_on_its_own_station_alone(evidence):
    side = gauge("横橋", VILLAGE)
    evidence.river(gauge("上橋", CITY, VILLAGE), other_stations=[side])
    evidence.issue(
        unreadable(station_arrival(1, level=2, issued="2026-07-10 01:00", at="横橋"))
    ).at()
    assert evidence.states() == {CITY: sure(0), VILLAGE: unknown("unread", last_known=0)}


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
    evidence.issue(
        arrival(1, level=5, issued="2026-07-10 01:00", at={"下橋": 5}),
        arrival(2, level=5, issued="2026-07-10 02:00", at={"上橋": 5}),
        arrival(3, level=5, issued="2026-07-10 03:00", at={"中橋": 5}),
        arrival(4, level=2, issued="2026-07-10 04:00", at={"中橋": 2}),
        arrival(5, level=3, issued="2026-07-10 05:00", at={"上橋": 3}),
    )
    assert evidence.at().states() == {CITY: sure(3), TOWN: sure(2), VILLAGE: sure(5)}


def test_a_corrected_notice_speaks_for_no_station(evidence):
    evidence.river(gauge("上橋", CITY), gauge("下橋", VILLAGE))
    evidence.issue(arrival(1, level=4, issued="2026-07-10 01:00", at={"下橋": 4}), arrival(1, level=2, issued="2026-07-10 01:10", at={"上橋": 2}, action="訂正"))  # fmt: skip
    evidence.issue(arrival(2, level=3, issued="2026-07-10 02:00", at={"上橋": 3})).at()
    assert evidence.states() == {CITY: sure(3), VILLAGE: sure(0)}


def test_an_arrival_at_an_unknown_station_is_a_doubt(evidence):
    assert evidence.issue(
        station_arrival(1, level=3, issued="2026-07-10 01:00", at="上端")
    ).at().state() == unknown("unread", last_known=0)
    assert "上橋" in "".join(evidence.said())


def test_an_unread_notice_for_the_whole_area_casts_doubt_on_all_of_it(evidence):
    evidence.river(gauge("上橋", CITY), gauge("下橋", VILLAGE))
    evidence.issue(unreadable(arrival(1, level=2, issued="2026-07-10 01:00", at={"上橋": 2}))).at()
    assert set(evidence.states().values()) == {unknown("unread", last_known=0)}


def test_an_earlier_notice_never_speaks_for_a_station_named_since(evidence):
    evidence.river(gauge("上橋", CITY), gauge("中橋", TOWN))
    evidence.issue(
        arrival(1, level=5, issued="2026-07-10 01:00", at={"上橋": 5}),
        arrival(2, level=2, issued="2026-07-10 02:00", at={"中橋": 2}),
        arrival(3, level=3, issued="2026-07-10 03:00", at={"上橋": 3}),
        unreadable(arrival(4, level=2, issued="2026-07-10 04:00", at={"中橋": 2})),
    )
    assert evidence.at().state() == unknown("unread", last_known=3)


def test_a_withdrawn_notice_does_not_end_an_earlier_one_for_another_station(evidence):
    evidence.issue(
        arrival(1, level=4, issued="2026-07-10 01:00", at={"下橋": 4}),
        arrival(2, level=3, issued="2026-07-10 01:10", at={"上橋": 3}),
        withdrawal(2, issued="2026-07-10 01:20", type="water_level"),
        arrival(3, level=2, issued="2026-07-10 01:30", at={"上橋": 2}),
    )
    assert evidence.at().states() == {CITY: sure(2), TOWN: sure(4), VILLAGE: sure(4)}


def test_a_later_notice_does_not_end_one_whose_time_is_in_doubt(evidence):
    evidence.issue(
        arrival(1, level=0, issued="2026-07-10 03:00", at={"上橋": 0}),
        station_arrival(2, level=4, issued="2026-07-10 01:00"),
    )
    assert evidence.at().state() == sure(0)
    assert evidence.issue(
        unreadable(station_arrival(3, level=4, issued="2026-07-10 02:00"))
    ).at().state() == unknown("unread", last_known=4)
    assert evidence.remove(2).issue(
        station_arrival(3, level=4, issued="2026-07-10 00:30")
    ).at().state() == in_doubt("disorder", level=4)


def test_an_overflow_that_a_correction_took_out_holds_no_municipality(evidence):
    def overflowed(code, name):
        return [{"site": "左岸", "municipalities": [{"code": code, "name": name}]}]

    evidence.issue(
        bulletin(1, level=5, issued="2026-07-10 01:00", overflows=overflowed(VILLAGE, "南町")),
        correction(1, level=5, issued="2026-07-10 01:10", overflows=overflowed(CITY, "東市")),
        bulletin(2, level=5, issued="2026-07-10 02:00"),
    )
    assert evidence.at().states() == {CITY: sure(5), TOWN: sure(5), VILLAGE: sure(0)}

import pytest

from builder.rules.timeline.summary import RECENT
from tests.office import CITY, TOWN, VILLAGE, flood, gauge, station
from tests.records import arrival, bulletin, station_arrival, town_levels, unreadable, withdrawal
from tests.states import unknown


@pytest.mark.parametrize(
    "record",
    [
        station_arrival(1, level=4, issued="2026-07-10 01:00", at="横橋"),
        arrival(1, level=4, issued="2026-07-10 01:00", at={"横橋": 4}),
        flood(1, 4, station("上橋", 2), station("下橋", 0), station("横橋", 4, municipalities=[])),
    ],
)
def test_a_warned_station_with_no_municipality_speaks_for_the_whole_area(evidence, record):
    upper, lower = gauge("上橋", CITY, TOWN), gauge("下橋", TOWN, VILLAGE)
    side = {"name": "横橋"}
    if record["type"] == "flood":
        evidence.river(upper, lower, side)
    else:
        evidence.river(upper, lower, other_stations=[side])
    assert town_levels(evidence.issue(record)) == [4, 4, 4]
    assert evidence.area().recent[0].levels == {CITY: 4, TOWN: 4, VILLAGE: 4}
    assert "the whole area is shown at" in "".join(evidence.said())


def test_an_unwarned_station_with_no_municipality_raises_none(evidence):
    evidence.river(gauge("上橋", CITY), gauge("下橋", VILLAGE), {"name": "横橋"})
    assert town_levels(evidence.issue(flood(1, 3))) == [3, 0]


@pytest.mark.parametrize(
    "record",
    [
        station_arrival(1, level=4, issued="2026-07-10 01:00"),
        arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4}),
    ],
)
def test_an_arrival_lists_only_its_own_stations_municipalities(evidence, record):
    assert evidence.issue(record).at().area().recent[0].levels == {CITY: 4, TOWN: 4}


def test_a_doubt_alone_claims_no_level(evidence):
    evidence.river(carried="false").at()
    assert evidence.area().state.last_known == 0
    evidence.river().issue(unreadable(bulletin(1, level=4, issued="2026-07-10 01:00"))).at()
    assert (evidence.area().state.last_known, evidence.state()) == (
        0,
        unknown("unread", last_known=0),
    )
    evidence.remove(0).write("bulletins/x.yaml", "type: flood\n[")
    assert (evidence.at().area().state.last_known, evidence.state()) == (
        0,
        unknown("unread", last_known=0),
    )


def test_a_stations_level_in_the_present(evidence):
    evidence.at()
    assert [(s.level, s.lifted) for s in evidence.area().stations] == [(0, False)] * 2
    evidence.issue(flood(1, 2), flood(2, 0)).at()
    assert [(s.level, s.lifted) for s in evidence.area().stations] == [(0, True)] * 2
    evidence.issue(flood(3, 3)).at()
    assert [(s.level, s.lifted) for s in evidence.area().stations] == [(3, False), (0, False)]


def test_an_unread_bulletin_adds_no_claim_beside_the_one_before_it(evidence):
    evidence.issue(
        bulletin(1, level=3, issued="2026-07-10 01:00"),
        unreadable(bulletin(2, level=4, issued="2026-07-10 02:00")),
    ).at()
    (claim,) = evidence.area().claims
    assert (claim.level, claim.entry.has_level, claim.doubts) == (3, True, ("unread",))


def test_an_area_gives_each_municipality_its_own_level(evidence):
    area = (
        evidence.issue(
            bulletin(1, level=2, issued="2026-07-10 01:00"),
            station_arrival(1, level=4, issued="2026-07-10 02:00", at="下橋"),
        )
        .at()
        .area()
    )
    assert [area.state_of(town).level for town in (CITY, TOWN, VILLAGE)] == [2, 4, 4]


def test_a_calm_municipality_is_told_of_the_latest_lifting(evidence):
    evidence.issue(
        station_arrival(1, level=0, issued="2026-07-10 02:00"),
        bulletin(1, level=0, issued="2026-07-10 03:00"),
    )
    evidence.issue(arrival(1, level=0, issued="2026-07-10 01:00", at={"上橋": 0})).at()
    assert [cause.entry.issued.hour for cause in evidence.towns()[CITY].causes] == [3]


def test_any_change_to_the_current_record_changes_its_entry(evidence):
    def alerts(**keys):
        evidence.write("bulletins/a.yaml", flood(1, 3, **keys))
        return evidence.at().area().alerts

    assert alerts() == alerts() != alerts(notice="注意")


def test_an_unread_series_hides_no_station_of_another(evidence):
    evidence.issue(
        unreadable(bulletin(1, level=2, issued="2026-07-10 01:00")),
        station_arrival(1, level=3, issued="2026-07-10 02:00", at="下橋"),
    ).at()
    assert {bridge.name: bridge.level for bridge in evidence.area().stations}["下橋"] == 3


def station_levels(evidence):
    return {bridge.name: bridge.level for bridge in evidence.area().stations}


def test_a_station_keeps_its_level_when_a_later_notice_names_only_the_other(evidence):
    evidence.issue(arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 3, "下橋": 4}))
    evidence.issue(arrival(2, level=2, issued="2026-07-10 02:00", at={"上橋": 2})).at()
    assert station_levels(evidence) == {"上橋": 2, "下橋": 4}


def test_a_station_is_unknown_after_a_withdrawal_until_that_lapses(evidence):
    evidence.issue(
        bulletin(1, level=3, issued="2026-07-10 01:00"), withdrawal(1, issued="2026-07-10 01:30")
    )
    assert station_levels(evidence.at("2026-07-10 2:00")) == {"上橋": None, "下橋": None}
    assert station_levels(evidence.at("2026-07-10 9:00")) == {"上橋": 0, "下橋": 0}


def test_a_bulletin_in_force_stays_among_the_recent_however_many_notices_follow(evidence):
    notices = (
        station_arrival(n + 1, level=2, issued=f"2026-07-10 02:{n:02}", at="下橋")
        for n in range(RECENT + 1)
    )
    evidence.issue(bulletin(1, level=4, issued="2026-07-10 01:00"), *notices).at()
    assert [entry.kind for entry in evidence.area().recent] == ["water_level"] * RECENT + ["flood"]


def test_each_station_shows_the_highest_level_that_may_be_its_own(evidence):
    evidence.issue(
        flood(1, 2, station("上橋", 2, "2.1")),
        flood(2, 3, station("上橋", 3, "3.1"), station("下橋", 3)),
        flood(3, 4, station("上橋", 4, "4.1"), issued="2026-07-09 03:10"),
    ).at()
    assert [
        (s.name, s.level, s.gauge and str(s.gauge.value)) for s in evidence.area().stations
    ] == [("上橋", 4, "4.1"), ("下橋", 3, None)]

import pytest

from builder.rules.state import State, worst
from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, station
from tests.records import OTHER, bulletin, town_states
from tests.states import sure, unknown


def test_namesakes_are_told_once_a_group(evidence):
    for code in ("2", "3"):
        evidence.river(code=code)
    evidence.issue(flood(1, 4, area="3")).at()
    (said,) = (line for line in evidence.said() if "seems to be listed" in line)
    assert f"under 3 codes, 2, 3 and {AREA}." in said
    assert [evidence.area(code).state.level for code in (AREA, "2", "3")] == [None, None, 4]


def test_a_river_under_a_mistyped_code(evidence):
    phantom = bulletin(
        1,
        level=4,
        issued="2026-07-10 01:00",
        area=OTHER,
        area_name="青川",
        stations=[],
        issuers=["局"],
    )
    evidence.issue(phantom).publish()
    assert evidence.state(VILLAGE) == unknown("namesake", last_known=4)
    assert (evidence.area().state, evidence.area(OTHER).state) == (
        (None, 4, ("namesake",)),
        (4, 4, ()),
    )
    assert f"000.yaml:2: warning: 青川 seems to be listed under two codes, {OTHER}" in "".join(
        evidence.said()
    )
    assert evidence.remove(0).issue(phantom | {"area": AREA}).publish().state(VILLAGE) == sure(4)


@pytest.mark.parametrize(
    ("described", "name", "town", "expected"),
    [
        pytest.param(True, "白橋", CITY, sure(2), id="each has a file, and their stations differ"),
        pytest.param(
            True,
            "上橋",
            "35999",
            unknown("namesake", last_known=4),
            id="each has a file, and their stations share a name",
        ),
        pytest.param(
            False, "白橋", "08203", sure(2), id="one has no file, and is in another prefecture"
        ),
        pytest.param(
            False,
            "白橋",
            VILLAGE,
            unknown("namesake", last_known=4),
            id="one has no file, and shares a municipality",
        ),
    ],
)
def test_two_rivers_may_share_a_name(evidence, described, name, town, expected):
    if described:
        evidence.river(gauge(name, town), code=OTHER)
    described_station = station(name, 4, municipalities=gauge(name, town)["municipalities"])
    evidence.issue(flood(1, 2), flood(1, 4, described_station, area=OTHER, area_name="青川")).at()
    assert evidence.state(TOWN) == expected


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        pytest.param(
            0, 4, [unknown("namesake", last_known=4), sure(4)], id="only the new code is warned"
        ),
        pytest.param(
            5, 2, [sure(5), unknown("namesake", last_known=5)], id="the old code is higher"
        ),
        pytest.param(3, 3, [sure(3)] * 2, id="both are at one level"),
    ],
)
def test_a_municipality_under_two_codes(evidence, old, new, expected):
    assert town_states(evidence, ("04423", "富谷町", old), ("04216", "富谷市", new)) == expected
    assert "rivers/r0.yaml:8: warning: 富谷町 seems to be listed under two codes" in "".join(
        evidence.said()
    )


@pytest.mark.parametrize(
    ("one", "other", "twins"),
    [("file", "bare", 1), ("bare", "towns", 1), ("bare", "bare", 0), ("empty file", "bare", 1)],
)
def test_rivers_of_one_name_seem_one_where_either_tells_nothing(evidence, one, other, twins):
    def describe(code, by):
        named = bulletin(1, level=2, issued="2026-07-10 01:00", area=code, area_name="青川")
        match by:
            case "file":
                evidence.river(gauge("上橋", CITY), code=code)
            case "empty file":
                evidence.river(gauge("上橋"), code=code)
            case "towns":
                evidence.issue(named | {"stations": [gauge("下橋", TOWN) | {"level": 2}]})
            case "bare":
                evidence.issue(named | {"stations": []})

    (evidence.content / f"rivers/{AREA}.yaml").unlink()
    describe("1", by=one)
    describe("2", by=other)
    assert len(evidence.at().read.present.namesake_areas) == twins


def test_namesakes_at_one_level_cast_no_doubt(evidence):
    evidence.river(code="2").issue(
        bulletin(1, level=3, issued="2026-07-10 02:00"),
        bulletin(1, level=3, issued="2026-07-10 01:00", area="2"),
    ).at()
    assert evidence.state() == sure(3)
    assert [cause.area.code for cause in evidence.towns()[CITY].causes] == [AREA, "2"]
    assert worst([]) == State(0, 0, ())

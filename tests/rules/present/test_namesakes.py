import pytest

from builder.rules.state import State, worst
from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, station
from tests.records import OTHER, bulletin, town_states


def test_namesakes_are_told_once_a_group(evidence):
    for code in ("2", "3"):
        evidence.river(code=code)
    evidence.issue(flood(1, 4, area="3")).at()
    (said,) = (line for line in evidence.said() if "seems to be listed" in line)
    assert f"under 3 codes, 2, 3 and {AREA}." in said
    assert [evidence.area(code).state.level for code in (AREA, "2", "3")] == [None, None, 4]


def test_a_river_under_a_mistyped_code(evidence):
    phantom = bulletin(1, 4, "10 1:00", area=OTHER, area_name="青川", stations=[], issuers=["局"])
    evidence.issue(phantom).publish()
    assert evidence.state(VILLAGE) == (None, 4, "namesake")
    assert (evidence.area().state, evidence.area(OTHER).state) == (
        (None, 4, ("namesake",)),
        (4, 4, ()),
    )
    assert f"000.yaml:2: warning: 青川 seems to be listed under two codes, {OTHER}" in "".join(
        evidence.said()
    )
    assert evidence.remove(0).issue(phantom | {"area": AREA}).publish().state(VILLAGE) == (4, 4)


@pytest.mark.parametrize(
    ("described", "name", "town", "expected"),
    [
        (True, "白橋", CITY, (2, 2)),
        (True, "上橋", "35999", (None, 4, "namesake")),
        (False, "白橋", "08203", (2, 2)),
        (False, "白橋", VILLAGE, (None, 4, "namesake")),
    ],
)
def test_two_rivers_may_share_a_name(evidence, described, name, town, expected):
    if described:
        evidence.river(gauge(name, town), code=OTHER)
    own = station(name, 4, municipalities=gauge(name, town)["municipalities"])
    evidence.issue(flood(1, 2), flood(1, 4, own, area=OTHER, area_name="青川")).at()
    assert evidence.state(TOWN) == expected


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (0, 4, [(None, 4, "namesake"), (4, 4)]),
        (5, 2, [(5, 5), (None, 5, "namesake")]),
        (3, 3, [(3, 3)] * 2),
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
    (evidence.content / f"rivers/{AREA}.yaml").unlink()
    for code, kind in (("1", one), ("2", other)):
        if "file" in kind:
            evidence.river(gauge("上橋", *[CITY] * (kind == "file")), code=code)
        else:
            stations = [gauge("下橋", TOWN) | {"level": 2}] * (kind == "towns")
            evidence.issue(
                bulletin(1, 2, "10 01:00", area=code, area_name="青川", stations=stations)
            )
    assert len(evidence.at().read.present.namesake_areas) == twins


def test_namesakes_at_one_level_cast_no_doubt(evidence):
    evidence.river(code="2").issue(
        bulletin(1, 3, "10 02:00"), bulletin(1, 3, "10 01:00", area="2")
    ).at()
    assert evidence.state() == (3, 3)
    assert [cause.area.code for cause in evidence.towns()[CITY].causes] == [AREA, "2"]
    assert worst([]) == State(0, 0, ())

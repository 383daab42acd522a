import pytest

from tests.office import CITY, TOWN, VILLAGE, flood, gauge, station
from tests.records import OTHER, bulletin, town_states
from tests.states import in_doubt, sure, unknown


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ((4, 0, 2), [sure(4), sure(4), sure(4)]),
        ((0, 5, 0), [sure(5), sure(5), sure(0)]),
        ((2, 3, 4), [sure(4), sure(3), sure(4)]),
        (
            (None, 0, 3),
            [
                in_doubt("unread", level=3),
                unknown("unread", last_known=0),
                in_doubt("unread", level=3),
            ],
        ),
    ],
)
def test_a_ward_and_its_city_have_at_least_each_others_level(evidence, levels, expected):
    names = (("04100", "仙台市"), ("04104", "仙台市太白区"), ("04101", "青葉区"))
    assert (
        town_states(evidence, *((*n, level) for n, level in zip(names, levels, strict=True)))
        == expected
    )


def test_one_doubt_on_an_area_is_one_cause(evidence):
    evidence.issue(bulletin(1, level=3, issued="2026-07-10 01:00")).write(
        "bulletins/x.yaml", "type: flood\n["
    )
    assert len(evidence.at().towns()[CITY].causes) == 1


def test_lifting_one_river_leaves_the_other(office):
    office.river().river(gauge("白橋", CITY), code=OTHER, name="白川")
    office.issue(flood(1, 4), flood(1, 3, station("白橋", 3), area=OTHER))
    assert office.levels()[CITY] == 4
    assert office.issue(flood(2, 0)).levels() == {CITY: 3, TOWN: 0, VILLAGE: 0}

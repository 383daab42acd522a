from tests.office import CITY, TOWN, VILLAGE, flood, gauge, station
from tests.records import OTHER, bulletin, town_states
from tests.states import in_doubt, sure, unknown


def sendai(evidence, city, taihaku, aoba):
    """Each of the city and its two wards lies on a river of its own, which is at the level given."""
    places = (
        ("04100", "仙台市", city),
        ("04104", "仙台市太白区", taihaku),
        ("04101", "青葉区", aoba),
    )
    return town_states(evidence, *places)


def test_each_ward_has_at_least_its_citys_level(evidence):
    assert sendai(evidence, city=4, taihaku=0, aoba=2) == [sure(4), sure(4), sure(4)]


def test_a_city_has_its_wards_level_and_does_not_pass_it_to_another_ward(evidence):
    assert sendai(evidence, city=0, taihaku=5, aoba=0) == [sure(5), sure(5), sure(0)]


def test_a_city_has_the_level_of_its_worst_ward(evidence):
    assert sendai(evidence, city=2, taihaku=3, aoba=4) == [sure(4), sure(3), sure(4)]


def test_a_doubt_on_the_citys_river_reaches_its_wards(evidence):
    assert sendai(evidence, city=None, taihaku=0, aoba=3) == [
        in_doubt("unread", level=3),
        unknown("unread", last_known=0),
        in_doubt("unread", level=3),
    ]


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

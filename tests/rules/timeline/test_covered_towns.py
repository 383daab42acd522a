from tests.evidence import Evidence
from tests.office import CITY, SOON, TOWN, VILLAGE, flood, gauge
from tests.register.records import LOWER, NEWCOMER, NEXT_DAY, assert_no_longer_covered, next_flood


def test_old_telegrams_do_not_keep_a_municipality_on_a_station(tmp_path):
    office = Evidence(tmp_path).river()
    for serial, level in ((1, 4), (2, 0)):
        office.write(f"bulletins/{serial}.xml", office.telegram(flood(serial, level)))
    office.build(now=SOON)
    office.river(gauge("上橋", TOWN), gauge("下橋", CITY, VILLAGE)).issue(next_flood(flood(1, 4)))
    assert office.levels(now=NEXT_DAY) == {CITY: 0, TOWN: 4, VILLAGE: 0}


def test_a_municipality_that_is_no_longer_covered_keeps_its_addresses(warned):
    warned.issue(flood(2, 0)).build(now=SOON)
    warned.river(gauge("上橋", NEWCOMER, TOWN), LOWER).build(now=SOON)
    assert_no_longer_covered(warned, CITY)
    warned.issue(next_flood(flood(1, 5))).build(now=NEXT_DAY)
    assert_no_longer_covered(warned, CITY)
    assert warned.json("status.json")["areas"][0]["doubts"] == []


def test_an_overflow_of_the_flood_in_which_it_was_taken_off_does_not_keep_it_covered(warned):
    breach = [{"site": "左岸", "municipalities": gauge("", CITY)["municipalities"]}]
    warned.issue(flood(2, 5, overflows=breach)).build(now=SOON)
    warned.river(gauge("上橋", TOWN), LOWER).issue(flood(3, 5, overflows=breach))
    assert warned.levels(now=SOON)[CITY] == 5
    warned.issue(flood(4, 0), next_flood(flood(1, 4))).build(now=NEXT_DAY)
    assert_no_longer_covered(warned, CITY)


def test_it_keeps_them_even_if_no_record_ever_named_it(office):
    office.river().build()
    office.river(LOWER).build()
    assert_no_longer_covered(office, CITY)


def test_one_that_another_river_still_covers_has_that_rivers_answer_alone(office):
    office.river().river(gauge("白橋", CITY), code="2", name="白川").build()
    assert office.river(LOWER).levels()[CITY] == 0
    assert office.json(f"municipalities/{CITY}/status.json")["doubts"] == []


def test_one_that_only_a_wrong_breach_named_is_taken_back(warned):
    wrong = [{"site": "左岸", "municipalities": gauge("", NEWCOMER)["municipalities"]}]
    assert warned.issue(flood(2, 5, overflows=wrong)).levels(now=SOON)[NEWCOMER] == 5
    warned.issue(flood(3, 5, corrects=2)).build(now=SOON)
    assert_no_longer_covered(warned, NEWCOMER)

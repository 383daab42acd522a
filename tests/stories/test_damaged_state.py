from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, station
from tests.states import in_doubt, sure, unknown

OTHER = "990000000200"


def test_an_outage_note_that_cannot_be_read_is_still_an_outage(evidence):
    evidence.write("bulletins/feed.outage", b"")
    assert evidence.at().state() == unknown("unread", last_known=0)


def test_a_municipality_that_only_an_emptied_river_file_listed_keeps_its_warning(evidence):
    evidence.write("bulletins/a.xml", evidence.telegram(flood(1, 4, station("上橋", 4, "4.10"))))
    evidence.river(gauge("上橋", CITY, TOWN, "35206")).river(
        gauge("白橋", "35206"), code=OTHER, name="白川"
    )
    assert evidence.publish().state("35206") == sure(4)
    evidence.write(f"rivers/{AREA}.yaml", b"")
    for _ in range(2):
        assert evidence.publish().state("35206") == unknown("unread", last_known=4)
    assert evidence.area(OTHER).state.calm


def test_a_river_that_is_not_carried_stays_so_while_its_file_cannot_be_read(evidence):
    evidence.river(gauge("白橋", VILLAGE), code=OTHER, name="白川", carried=False).publish()
    evidence.write(f"rivers/{OTHER}.yaml", b"")
    for _ in range(2):
        assert evidence.publish().states()[VILLAGE] == in_doubt("not_carried", level=0)
    assert evidence.state(CITY) == sure(0)


def test_a_level_that_reaches_no_municipality_is_reported(evidence):
    evidence.write(f"rivers/{AREA}.yaml", {"code": AREA, "name": "青川"})
    evidence.issue(flood(1, 4, stations=[])).at()
    assert any("none is shown at level 4" in p.text.en and p.urgent for p in evidence.read.problems)

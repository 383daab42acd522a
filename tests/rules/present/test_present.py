from builder.model.origin import UNFOLLOWED
from tests.office import CITY, TOWN, VILLAGE, flood, gauge, station
from tests.records import OTHER, bulletin, unreadable
from tests.states import in_doubt, sure, unknown


def test_a_bad_record_of_no_known_area_casts_doubt_on_the_site_and_hides_nothing(evidence):
    evidence.issue(flood(1, 5), unreadable(flood(1, 2, area="9", status="訓練"))).at()
    assert (evidence.state(), evidence.read.present.unreadable) == (sure(5), False)
    evidence.issue(flood(1, 2, area="9")).at()
    assert evidence.states() == {
        CITY: unknown("unread", last_known=5),
        TOWN: unknown("unread", last_known=5),
        VILLAGE: unknown("unread", last_known=0),
    }
    assert evidence.read.present.unreadable


def test_a_river_that_is_not_carried_leaves_the_level_to_the_others(evidence):
    evidence.river(gauge("白橋", CITY, VILLAGE, "35999"), code=OTHER, name="白川", carried=False)
    assert evidence.issue(flood(1, 3)).at().states() == {
        CITY: in_doubt("not_carried", level=3),
        TOWN: sure(3),
        VILLAGE: in_doubt("not_carried", level=0),
        "35999": unknown("not_carried", last_known=0),
    }
    evidence.issue(flood(1, 4, station("白橋", 4), area=OTHER)).at()
    assert evidence.state("35999") == in_doubt("not_carried", level=4)


FAR = "35999"


def test_an_unfollowed_river_is_carried_only_for_the_sites_own_municipalities(evidence):
    def unfollowed(serial, level):
        white = station("白橋", level) | gauge("白橋", CITY, FAR)
        record = bulletin(
            serial,
            level=level,
            issued=f"2026-07-10 0{serial}:00",
            area=OTHER,
            area_name="白川",
            stations=[white],
        )
        evidence.write(f"{UNFOLLOWED}{serial}.yaml", record)
        return evidence.at()

    evidence.river(gauge("黒橋", VILLAGE), code="990000000300", name="黒川")
    assert unfollowed(1, 4).read.present.areas[1].unfollowed_in_force
    assert (evidence.state(), evidence.state(FAR)) == (sure(4), in_doubt("not_carried", level=4))
    assert not unfollowed(2, 0).read.present.areas[1].unfollowed_in_force
    assert (evidence.state(), evidence.state(FAR)) == (
        sure(0),
        unknown("not_carried", last_known=0),
    )
    assert evidence.read.present.areas[1].state.last_known == 0
    evidence.river(gauge("黒橋", FAR), code="990000000300", name="黒川").at()
    assert (evidence.state(FAR), evidence.read.present.areas[1].carried) == (sure(0), False)


def test_a_river_that_is_not_carried_is_never_calm(office):
    office.river().river(gauge("白橋", CITY, "35999"), code="2", name="白川", carried=False).build()
    for code, heading in ((CITY, "一部の川は対象外"), ("35999", "掲載対象外")):
        text = office.text(f"municipalities/{code}/index.html")
        assert heading in text
        assert "白川：このサイトに発表が載らない川があります" in text
        # A station of the river that is carried may say so of itself.
        assert "発表なし" not in text.replace("青川）レベル2以上の発表なし", "")
    assert "白川の発表は、このサイトには載りません" in office.text("index.html")
    assert "発表中の洪水予報はありません" not in office.text("rivers/2/index.html")

"""A standby gets each record as it was issued, and whatever has been revised or edited since."""

import pytest

from tests.hosting.machines import publish
from tests.office import AREA, CITY, SOON, TOWN, VILLAGE, flood, gauge, station
from tests.register.records import LOWER, NEWCOMER, UPPER, as_issued, changed_in, events
from tests.states import sure

RIVER = f"rivers/{AREA}.yaml"


@pytest.fixture
def offices(machines):
    first, standby = machines.first.issue(flood(1, 4)), machines.office("standby")
    publish(first)
    standby.run("catch-up", machines.url)
    machines.configure(standby).build(now=SOON)
    return first, standby


def catch_up(office):
    return office.run("catch-up").output


def test_a_new_standby_does_not_bind_old_records_to_todays_river(machines, offices):
    first, _ = offices
    publish(first.issue(flood(2, 0)))
    publish(first.river(LOWER, offices=[{"name": "新事務所"}]))
    standby = machines.office("later")
    standby.run("catch-up", machines.url)
    assert changed_in(standby.build(now=SOON)) == set()
    assert as_issued(standby) == as_issued(first)
    assert events(standby) == events(first)


def test_a_revision_is_brought_so_the_standbys_next_bulletin_drops_nobody(machines, offices):
    first, standby = offices
    before = (standby.content / RIVER).read_bytes()
    publish(first.river(gauge("上橋", CITY, TOWN, NEWCOMER), LOWER))
    assert RIVER in catch_up(standby)
    standby.write("bulletins/b.yaml", flood(2, 4))
    publish(standby)
    assert machines.state(NEWCOMER) == sure(4)
    assert [path.read_bytes() for path in standby.folder.glob(f"logs/removed/*/{RIVER}")] == [
        before
    ]


def test_our_own_later_revision_is_kept_without_a_word(offices):
    first, _ = offices
    first.river(UPPER)
    assert catch_up(first) == "Nothing was copied.\n"


def test_where_both_have_revised_the_river_covers_all_that_either_did(machines, offices):
    first, standby = offices
    publish(first.river(gauge("上橋", CITY, TOWN, NEWCOMER), LOWER))
    standby.river(UPPER, gauge("下橋", TOWN, VILLAGE, CITY), name="新青川")
    assert f"{RIVER} has been revised both here and on the public site" in catch_up(standby)
    publish(standby)
    assert machines.state(NEWCOMER) == sure(4)
    assert "both" not in catch_up(first)
    assert "新青川" in (first.content / RIVER).read_text("utf-8")


@pytest.mark.parametrize(
    "edited",
    [
        flood(1, 4, headline="直した見出し"),
        flood(1, 4, station("上橋", 4), station("下橋", 4)),
        flood(1, 2),
    ],
    ids=["a typo", "a station's level", "a lower level"],
)
def test_an_edit_is_brought_and_not_undone(offices, edited):
    first, standby = offices
    first.write("bulletins/000.yaml", edited)
    publish(first)
    catch_up(standby)
    assert changed_in(publish(standby)) == set()
    assert as_issued(standby) == as_issued(first)
    assert catch_up(standby) == "Nothing was copied.\n"


def test_an_edited_edition_is_brought_too(offices):
    first, standby = offices
    (path,) = first.content.glob("editions/*/*.yaml")
    path.write_bytes(path.read_bytes().replace("青川事務所".encode(), "青川河川事務所".encode()))
    publish(first)
    catch_up(standby)
    assert changed_in(standby.build(now=SOON)) == set()
    assert as_issued(standby) == as_issued(first)


def test_our_own_later_edit_is_not_replaced_by_what_it_mended(offices):
    first, _ = offices
    first.write("bulletins/000.yaml", flood(1, 2))
    assert catch_up(first) == "Nothing was copied.\n"


def test_where_both_have_edited_both_are_kept_until_one_is_deleted(offices):
    first, standby = offices
    first.write("bulletins/000.yaml", flood(1, 4, headline="甲"))
    publish(first)
    (ours,) = standby.content.glob("bulletins/*/*.yaml")
    standby.write(ours, flood(1, 4, headline="乙"))
    assert "has been changed both here and on the public site" in catch_up(standby)
    assert "says something else" in publish(standby, status=1)
    (theirs,) = set(standby.content.glob("bulletins/*/*.yaml")) - {ours}
    theirs.unlink()
    publish(standby)
    catch_up(first)
    publish(first)
    assert first.bulletin(1)["headline"] == "乙"

import pytest

from builder.model.times import parse_time
from tests.office import AREA, VILLAGE
from tests.records import arrival, bulletin, station_arrival, withdrawal


def test_in_an_outage_a_typed_bulletin_vouches_for_an_hour(evidence):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}', '7']\n")
    assert evidence.issue(bulletin(1, 2, "10 01:00")).at("2026-07-10 1:30").state() == (
        None,
        2,
        "unread",
    )
    evidence.write("bulletins/a.xml", evidence.telegram(bulletin(2, 3, "10 03:00")))
    assert evidence.at("2026-07-10 3:30").state() == (None, 3, "unread")
    assert evidence.issue(bulletin(3, 4, "10 04:00")).at("2026-07-10 4:59").state() == (4, 4)
    assert not evidence.read.holds(parse_time("2026-07-10 5:00"))
    assert evidence.at("2026-07-10 5:00").state() == (None, 4, "unread")


@pytest.mark.parametrize(
    ("records", "vouches"),
    [
        ([station_arrival(1, 2, "10 03:00")], False),
        ([arrival(1, 2, "10 03:00", ("上橋", 2))], False),
        ([arrival(1, 2, "10 03:00")], True),
        ([bulletin(1, 2, "10 01:00"), arrival(1, 2, "10 03:00")], False),
        ([bulletin(1, 2, "10 01:00"), withdrawal(1, "10 03:00")], False),
    ],
)
def test_only_a_statement_of_the_areas_level_vouches_for_it(evidence, records, vouches):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}']\n")
    state = evidence.issue(*records).at("2026-07-10 3:30").state(VILLAGE)
    assert ("unread" not in state) == vouches


def test_a_bulletin_from_the_minute_that_the_feed_failed_does_not_end_the_doubt(evidence):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}']\n")
    assert evidence.issue(bulletin(1, 2, "10 02:00")).at("2026-07-10 2:10").state() == (
        None,
        2,
        "unread",
    )

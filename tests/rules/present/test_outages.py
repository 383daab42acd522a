import pytest

from builder.model.times import parse_time
from tests.office import AREA, VILLAGE
from tests.records import arrival, bulletin, station_arrival, withdrawal
from tests.states import sure, unknown


def test_in_an_outage_a_typed_bulletin_vouches_for_an_hour(evidence):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}', '7']\n")
    assert evidence.issue(bulletin(1, level=2, issued="2026-07-10 01:00")).at(
        "2026-07-10 1:30"
    ).state() == unknown("unread", last_known=2)
    evidence.write(
        "bulletins/a.xml", evidence.telegram(bulletin(2, level=3, issued="2026-07-10 03:00"))
    )
    assert evidence.at("2026-07-10 3:30").state() == unknown("unread", last_known=3)
    assert evidence.issue(bulletin(3, level=4, issued="2026-07-10 04:00")).at(
        "2026-07-10 4:59"
    ).state() == sure(4)
    assert not evidence.read.holds(parse_time("2026-07-10 5:00"))
    assert evidence.at("2026-07-10 5:00").state() == unknown("unread", last_known=4)


@pytest.mark.parametrize(
    ("records", "vouches"),
    [
        pytest.param(
            [station_arrival(1, level=2, issued="2026-07-10 03:00")], False, id="a station's notice"
        ),
        pytest.param(
            [arrival(1, level=2, issued="2026-07-10 03:00", at={"上橋": 2})],
            False,
            id="a notice that names one station",
        ),
        pytest.param(
            [arrival(1, level=2, issued="2026-07-10 03:00")], True, id="a notice for the whole area"
        ),
        pytest.param(
            [
                bulletin(1, level=2, issued="2026-07-10 01:00"),
                arrival(1, level=2, issued="2026-07-10 03:00"),
            ],
            False,
            id="such a notice beside a bulletin from before the outage",
        ),
        pytest.param(
            [
                bulletin(1, level=2, issued="2026-07-10 01:00"),
                withdrawal(1, issued="2026-07-10 03:00"),
            ],
            False,
            id="a withdrawal",
        ),
    ],
)
def test_only_a_statement_of_the_areas_level_vouches_for_it(evidence, records, vouches):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}']\n")
    state = evidence.issue(*records).at("2026-07-10 3:30").state(VILLAGE)
    assert ("unread" not in state) == vouches


def test_a_bulletin_from_the_minute_that_the_feed_failed_does_not_end_the_doubt(evidence):
    evidence.write("bulletins/feed.outage", f"since: 2026-07-10 2:00\nareas: ['{AREA}']\n")
    assert evidence.issue(bulletin(1, level=2, issued="2026-07-10 02:00")).at(
        "2026-07-10 2:10"
    ).state() == unknown("unread", last_known=2)

import pytest

from tests.watch.fetching import ago, doubts, run_fetch


@pytest.mark.parametrize(
    ("feed_minutes", "pulse_minutes", "frozen"),
    [
        pytest.param(179, 9, False, id="the longest quiet spell of a real week"),
        pytest.param(29, 45, False, id="only the pulse has stood still for half an hour"),
        pytest.param(45, 29, False, id="only the feed has stood still for half an hour"),
        pytest.param(31, 31, True, id="both have stood still for half an hour"),
        pytest.param(359, None, False, id="no pulse, and quiet for just under six hours"),
        pytest.param(361, None, True, id="no pulse, and quiet for over six hours"),
        pytest.param(361, 9, False, id="quiet for over six hours, with a pulse"),
    ],
)
def test_a_quiet_feed_is_frozen_only_when_its_pulse_has_stopped_too(
    office, agency, feed_minutes, pulse_minutes, frozen
):
    agency.announce(updated=ago(feed_minutes))
    if pulse_minutes:
        agency.announce(feed="/regular.xml", updated=ago(pulse_minutes))
    for _ in range(2):  # the second is answered with 304s
        assert ("frozen" in run_fetch(office, status=3 if frozen else 0)) == frozen
        assert doubts(office) == (["unread"] if frozen else [])


def test_the_pulse_is_asked_only_of_a_quiet_feed_and_none_of_its_entries(office, agency):
    addresses = {"feed": f"{agency.url}/extra.xml", "pulse": f"{agency.url}/own.xml"}
    office.write("site.yaml", {"fetch": addresses})
    agency.announce("/1.xml", feed="/own.xml", updated=ago(1))
    for minutes in (9, 11):
        agency.announce(updated=ago(minutes))
        run_fetch(office)
    paths = [path for path, _ in agency.log]
    assert paths == ["/extra.xml", "/extra_l.xml", "/extra.xml", "/own.xml"]


def test_a_frozen_feed_is_not_thawed_by_losing_its_pulse(office, agency):
    agency.announce(updated=ago(40))
    agency.announce(feed="/regular.xml", updated=ago(40))
    run_fetch(office, status=3)
    del agency.files["/regular.xml"]
    assert "frozen" in run_fetch(office, status=3)

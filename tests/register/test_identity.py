"""Whether a record of the host's that could not be downloaded is missing here."""

import pytest

from builder.model.times import parse_time
from builder.rules.present.missing import with_host_records
from tests.evidence import Evidence
from tests.office import CITY, SOON, VILLAGE, gauge, station
from tests.records import OTHER, bulletin, correction, withdrawal
from tests.states import sure, unknown

FIRST, THEIRS = (
    bulletin(1, level=2, issued="2026-07-09 01:00"),
    bulletin(2, level=4, issued="2026-07-09 02:00"),
)
LOWER_ONLY = {"stations": [station("上橋", 0), station("下橋", 4)]}
BOTH = {"stations": [station("上橋", 4), station("下橋", 2)]}
# The host's records after 第1号, then the folder's, and whether the host's newest is missing here.
CASES = {
    "the same": ([THEIRS], [THEIRS], False),
    "nothing": ([THEIRS], [], True),
    "even an all-clear": ([bulletin(2, level=0, issued="2026-07-09 02:00")], [], True),
    "the same all-clear, at another time": (
        [bulletin(2, level=0, issued="2026-07-09 02:00")],
        [bulletin(2, level=0, issued="2026-07-09 01:50")],
        False,
    ),
    "a copy, three hours earlier": (
        [bulletin(2, level=4, issued="2026-07-09 05:00")],
        [THEIRS],
        False,
    ),
    "the same serial, lower": ([THEIRS], [bulletin(2, level=3, issued="2026-07-09 02:10")], True),
    "the same address, lower": ([THEIRS], [bulletin(2, level=3, issued="2026-07-09 02:00")], True),
    "the same address, lower for one town": ([THEIRS], [THEIRS | LOWER_ONLY], True),
    "the same address, higher for one town": ([THEIRS], [THEIRS | BOTH], False),
    "the same serial, higher and earlier": (
        [bulletin(2, level=3, issued="2026-07-09 02:10")],
        [THEIRS],
        True,
    ),
    "the same serial, higher and later": (
        [bulletin(2, level=3, issued="2026-07-09 01:50")],
        [THEIRS],
        False,
    ),
    "the next serial": ([THEIRS], [bulletin(3, level=2, issued="2026-07-09 02:01")], False),
    "the next serial, no later": (
        [THEIRS],
        [bulletin(3, level=2, issued="2026-07-09 02:00")],
        True,
    ),
    "a correction of it": ([THEIRS], [correction(2, level=2, issued="2026-07-09 02:30")], False),
    "a correction of an earlier one": (
        [THEIRS],
        [correction(1, level=5, issued="2026-07-09 02:30")],
        True,
    ),
    "what the host has corrected": (
        [THEIRS, correction(2, level=4, issued="2026-07-09 02:30")],
        [THEIRS],
        True,
    ),
    "the same correction": (
        [correction(2, level=4, issued="2026-07-09 02:30")],
        [correction(2, level=4, issued="2026-07-09 02:30")],
        False,
    ),
    "what the host has withdrawn": (
        [THEIRS, withdrawal(2, issued="2026-07-09 02:30")],
        [THEIRS],
        True,
    ),
    "a lower 第1号 from an office that is behind": (
        [THEIRS],
        [bulletin(1, level=3, issued="2026-07-10 01:59")],
        True,
    ),
    "a lower 第1号 a day later": (
        [THEIRS],
        [bulletin(1, level=3, issued="2026-07-10 02:00")],
        False,
    ),
    "a 第1号 as high": ([THEIRS], [bulletin(1, level=4, issued="2026-07-09 03:00")], False),
    "a 第1号 after the all-clear": (
        [bulletin(2, level=0, issued="2026-07-09 02:00")],
        [bulletin(1, level=2, issued="2026-07-09 03:00")],
        False,
    ),
}


@pytest.fixture
def host(tmp_path):
    return Evidence(tmp_path / "host").river()


def is_missing(evidence, host, town=CITY):
    ours = evidence.publish().published
    evidence.published = with_host_records(ours, host.publish().published.areas)
    return "missing" in evidence.at(parse_time(SOON)).state(town)


@pytest.mark.parametrize("case", CASES)
def test_whether_the_hosts_newest_record_is_missing_here(evidence, host, case):
    theirs, ours, missing = CASES[case]
    assert is_missing(evidence.issue(FIRST, *ours), host.issue(FIRST, *theirs)) == missing


def test_an_area_that_only_the_host_has_is_missing_here(evidence, host):
    host.river(gauge("白橋", VILLAGE), code=OTHER, name="白川")
    host.issue(THEIRS | {"area": OTHER, "stations": [station("白橋", 4)]})
    assert is_missing(evidence, host, VILLAGE)
    assert evidence.state(VILLAGE) == unknown("missing", last_known=4)


def test_a_lost_bulletin_that_is_typed_again_with_an_earlier_time_is_found(evidence):
    evidence.issue(bulletin(2, level=4, issued="2026-07-09 06:00")).publish().remove(0).publish()
    assert evidence.state() == unknown("missing", last_known=4)
    assert evidence.issue(THEIRS).at().state() == sure(4)


def test_a_municipality_that_only_the_host_names_does_not_make_its_record_another(evidence, host):
    host.river(gauge("上橋", CITY, "35999")).issue(THEIRS)
    assert not is_missing(evidence.issue(THEIRS), host)


@pytest.mark.parametrize(
    ("name", "serial", "missing"),
    [
        pytest.param("白川", 2, False, id="the same river and serial"),
        pytest.param("黒川", 2, True, id="another river"),
        pytest.param("白川", 3, True, id="another serial"),
    ],
)
def test_the_hosts_bulletin_under_a_code_that_was_since_mended(
    evidence, host, name, serial, missing
):
    at_white_bridge = {"stations": [gauge("白橋", VILLAGE) | {"level": 4}]}
    host.issue(THEIRS | at_white_bridge | {"area": "9", "area_name": "白川"}).publish()
    evidence.published = with_host_records(evidence.publish().published, host.published.areas)
    evidence.issue(
        THEIRS | at_white_bridge | {"area": OTHER, "area_name": name, "serial": serial}
    ).at()
    assert ("missing" in evidence.state(VILLAGE)) == missing


def test_a_record_that_only_the_host_had_stays_missing_until_it_is_here_or_passed(evidence, host):
    assert is_missing(evidence.issue(FIRST), host.issue(FIRST, THEIRS))
    assert evidence.publish().state() == unknown("missing", last_known=4)
    lost = evidence.published
    for record in (THEIRS, bulletin(3, level=2, issued="2026-07-09 03:00")):
        evidence.write("bulletins/new.yaml", record)
        evidence.published = lost
        assert evidence.at().state() == (record["level"],) * 2

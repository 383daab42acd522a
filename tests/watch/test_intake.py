import json
from datetime import UTC, datetime

import pytest

from builder.system.clock import Clock
from tests.agency import SHONAI, TELEGRAMS, running_agency
from tests.watch.fetching import doubts, run_fetch


def stored(office):
    return sorted(path.name for path in office.content.glob("bulletins/**/*.*"))


def test_only_our_areas_are_kept_and_nothing_is_fetched_twice(office, agency):
    agency.files |= {
        "/1.xml": TELEGRAMS["shonai/1"],
        "/2.xml": TELEGRAMS["shonai/2"],
        "/3.xml": TELEGRAMS["nishiki/lower-3"],
    }
    agency.announce("/2.xml", f"{agency.url}/3.xml")
    agency.announce("/1.xml", "/2.xml", feed="/extra_l.xml")
    assert "2 new" in run_fetch(office)
    assert (office.content / f"bulletins/{SHONAI}/2.xml").read_bytes() == TELEGRAMS["shonai/2"]
    assert stored(office) == ["1.xml", "2.xml"]
    assert "0 new" in run_fetch(office)
    assert [path for path, _ in agency.log] == [
        "/extra.xml",
        "/2.xml",
        "/3.xml",
        "/extra_l.xml",
        "/1.xml",
        "/extra.xml",
    ]
    assert agency.log[-1][1] == 304


def test_a_telegram_that_is_already_in_the_folder_is_not_downloaded(office, agency):
    office.write(f"bulletins/{SHONAI}/1.xml", TELEGRAMS["shonai/1"])
    agency.files |= {"/1.xml": TELEGRAMS["shonai/1"], "/2.xml": TELEGRAMS["shonai/2"]}
    agency.announce("/2.xml", "/1.xml")
    agency.announce(feed="/extra_l.xml")
    assert "1 new" in run_fetch(office)
    assert [path for path, _ in agency.log] == ["/extra.xml", "/2.xml", "/extra_l.xml"]


@pytest.mark.parametrize(
    "answer",
    [404, 302, TELEGRAMS["shonai/1"][:900], b" " * 2_000_001],
    ids=["absent", "moved", "cut", "large"],
)
def test_a_telegram_that_cannot_be_had_makes_its_area_unknown_until_it_can(office, agency, answer):
    agency.files["/1.xml"] = answer
    agency.announce("/1.xml")
    run_fetch(office, status=3)
    assert stored(office) == ["1.xml.unread"]
    assert "UNKNOWN  庄内川" in office.build("--keep-going", status=3)
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    run_fetch(office)
    assert stored(office) == ["1.xml"]
    assert "/elsewhere" not in dict(agency.log)


def test_a_link_to_another_host_is_not_followed(office, agency):
    with running_agency() as other:
        agency.announce(f"{other.url}/1.xml")
        assert "not on the feed's own host" in run_fetch(office, status=3)
        assert other.log == []


def test_one_absent_telegram_costs_no_long_feed_and_is_passed_by_the_next(
    office, agency, monkeypatch
):
    now = Clock().now()
    monkeypatch.setattr(Clock, "now", lambda _: now)  # even within the same second
    agency.announce("/1.xml")
    for _ in range(8):
        run_fetch(office, status=None)
    paths = [path for path, _ in agency.log]
    assert (paths.count("/extra_l.xml"), paths.count("/1.xml")) == (1, 5)
    assert doubts(office, status=3) == ["unread"]
    assert "Draft:" in office.run("new", "--out", office.out, "--values", "土岐=4").output
    agency.files["/2.xml"] = TELEGRAMS["shonai/2"]
    agency.announce("/2.xml", "/1.xml")
    run_fetch(office)
    assert doubts(office) == []


def test_a_note_that_staff_delete_stays_deleted(office, agency):
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"].replace("通常".encode(), b"?")
    agency.announce("/1.xml")
    run_fetch(office, status=3)
    (office.content / "bulletins/1.xml.unread").unlink()
    run_fetch(office)
    assert stored(office) == []
    assert [path for path, _ in agency.log].count("/1.xml") == 1


def test_a_vanished_telegram_that_cannot_be_had_again_casts_doubt(office, agency):
    agency.files["/1.xml"] = [TELEGRAMS["shonai/1"], 404, TELEGRAMS["shonai/1"]]
    agency.announce("/1.xml")
    run_fetch(office)
    (office.content / f"bulletins/{SHONAI}/1.xml").unlink()
    run_fetch(office, status=3)
    assert "UNKNOWN  庄内川" in office.build("--keep-going", status=3)
    run_fetch(office)
    assert stored(office) == ["1.xml"]


def test_a_vanished_telegram_is_fetched_again_even_from_the_first_releases_memory(office, agency):
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce()
    seen = {"/1.xml": SHONAI, "/gone.xml": SHONAI, "/theirs.xml": "1"}
    memory = {"areas": [SHONAI], "polled": 4102444800, "gap_end": 0, "validators": {}, "seen": seen}
    office.write(".hayami-fetch.json", json.dumps(memory))
    assert ["1 new" in run_fetch(office) for _ in range(2)] == [True, False]
    assert [path for path, _ in agency.log] == ["/extra.xml", "/gone.xml", "/1.xml", "/extra.xml"]


def test_a_telegram_of_today_that_is_gone_for_good_casts_doubt_whatever_the_memory(office, agency):
    agency.announce()
    seen = {f"/data/{datetime.now(UTC):%Y%m%d%H%M%S}_0_VXKO50_1.xml": SHONAI}
    memory = {"areas": [SHONAI], "polled": 4102444800, "gap_end": 0, "validators": {}, "seen": seen}
    office.write(".hayami-fetch.json", json.dumps(memory))
    run_fetch(office, status=3)
    assert doubts(office, status=3) == ["unread"]

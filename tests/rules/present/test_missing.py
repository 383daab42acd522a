import re

import pytest

from tests.office import AREA, CITY, TOWN, VILLAGE, gauge, station
from tests.records import (
    ENDED,
    RISING,
    TODAY,
    arrival,
    bulletin,
    correction,
    station_arrival,
    unreadable,
    withdrawal,
)

LOSSES = {
    "the newest": (RISING, [1], [], (None, 3, "missing")),
    "a lower newest": ([*RISING, bulletin(3, 2, "10 1:00")], [2], [], (None, 3, "missing")),
    "an older one": (RISING, [0], [], (3, 3)),
    "all of them": (RISING, [0, 1], [], (None, 3, "missing")),
    "all, in calm": (TODAY, [0, 1, 2], [], (None, 0, "missing")),
    "an ended flood": ([*ENDED, *TODAY], [4, 5, 6], [], (0, 0)),
    "a flood in force": ([*ENDED, *RISING], [4, 5], [], (None, 3, "missing")),
    "the all-clear": (TODAY, [2], [], (None, 4, "missing")),
    "the withdrawal of an all-clear": ([*TODAY, withdrawal(3, "10 05:00")], [3], [], (None, 4, "missing")),
    "a withdrawal at its bulletin's address": ([*TODAY, withdrawal(3, "10 03:00")], [3], [], (None, 4, "missing")),
    "the withdrawal of a higher level": ([*RISING, withdrawal(2, "09 23:40")], [2], [], (None, 3, "missing")),
    "a withdrawal and its bulletin": ([*RISING, withdrawal(2, "09 23:40")], [1, 2], [], (None, 2, "missing")),
    "followed by the next": (RISING, [1], [bulletin(3, 2, "10 1:00")], (2, 2)),
    "followed by a new flood": (RISING, [0, 1], [bulletin(1, 2, "10 9:00")], (2, 2)),
    "followed by an older one": ([RISING[1]], [0], [RISING[0]], (None, 3, "missing")),
    "followed by a correction of an older one": (RISING, [1], [correction(1, 2, "10 1:00")], (None, 3, "missing")),
    "followed by its cancellation": (RISING, [1], [withdrawal(2, "10 1:00")], (None, 2, "withdrawn")),
    "followed by another kind": (RISING, [1], [station_arrival(3, 2, "10 1:00")], (2, 3, "missing")),
    "followed by a drill": (RISING, [1], [bulletin(2, 3, "09 23:40", status="訓練")], (None, 3, "missing")),
    "made unreadable": (RISING, [1], [unreadable(RISING[1])], (None, 3, "unread")),
    "its level mended": (RISING, [1], [bulletin(2, 2, "09 23:40")], (2, 2)),
    "its time mended": (RISING, [1], [bulletin(2, 3, "09 23:30")], (3, 3)),
    "made a correction that fits an ended flood": ([*TODAY, bulletin(1, 4, "10 9:00")], [3], [correction(1, 4, "10 9:00")], (None, 4, "missing")),
    "its serial mended": ([RISING[0], bulletin(22, 3, "09 23:40")], [1], [RISING[1]], (3, 3)),
    "its time and level changed": (RISING, [1], [bulletin(2, 2, "09 23:30")], (None, 3, "missing")),
    "a correction at its original's address": ([*RISING, correction(2, 5, "09 23:40")], [2], [], (None, 5, "missing")),
    "beside one in the future": ([*RISING, bulletin(3, 0, "2027-07-10 1:00")], [1], [], (None, 3, "missing", "disorder")),
    "a candidate": ([*RISING, bulletin(3, 5, "09 00:20")], [2], [], (None, 5, "missing")),
    "one station's": ([station_arrival(1, 4, "10 1:00")], [0], [station_arrival(2, 2, "10 2:00", "下橋")], (None, 4, "missing")),
    "one station's, named again": ([station_arrival(1, 4, "10 1:00")], [0], [arrival(1, 2, "10 2:00", ("上橋", 2))], (2, 2)),
}  # fmt: skip


@pytest.mark.parametrize("case", LOSSES)
def test_a_loss_is_judged_against_the_published_site(evidence, case):
    records, lost, added, expected = LOSSES[case]
    evidence.issue(*records).publish().remove(*lost).issue(*added)
    assert [evidence.publish().state() for _ in range(2)] == [expected] * 2
    assert any("--forget" in line for line in evidence.said()) == ("missing" in expected)


@pytest.mark.parametrize("issued", ["10 02:00", "10 02:30"])
def test_a_lost_withdrawal_keeps_whom_the_bulletin_before_it_warned(evidence, issued):
    first = bulletin(1, 2, "10 01:00")
    mistaken = bulletin(2, 5, "10 02:00", stations=[station("上橋", 0), station("下橋", 5)])
    evidence.issue(first, mistaken, withdrawal(2, issued)).publish().remove(2)
    assert [evidence.publish().state() for _ in range(2)] == [(None, 2, "missing")] * 2
    assert evidence.issue(withdrawal(2, issued)).publish().state() == (None, 2, "withdrawn")


def test_a_lost_all_clear_stays_missing_when_other_records_return(evidence):
    evidence.issue(*TODAY).publish().remove(0, 1, 2).publish().issue(*ENDED)
    assert evidence.publish().state() == (None, 0, "missing")


def test_a_real_site_does_not_mourn_the_sample_that_it_replaces(evidence):
    settings = evidence.write("site.yaml", {"sample": True})
    evidence.issue(*RISING).publish().remove(0, 1)
    assert evidence.publish().state() == (None, 3, "missing")
    settings.unlink()
    assert evidence.publish().state() == (0, 0)


def test_a_lost_correction_at_the_same_address_is_missing(evidence):
    evidence.issue(
        bulletin(1, 2, "10 01:00"), correction(1, 4, "10 01:00", sent="2026-07-10 1:20")
    ).publish()
    assert evidence.remove(1).at().state() == (None, 4, "missing")
    (entry,) = (e for e in evidence.area().alerts if e.state == "lost")
    assert (entry.number, entry.level, entry.has_level, entry.draft) == ("第1号", 4, True, False)


@pytest.mark.parametrize(("before", "corrected"), [(2, 4), (4, 2)])
@pytest.mark.parametrize("earlier", [{}, {"action": "correction", "sent": "2026-07-10 1:10"}])
def test_a_lost_correction_of_one_station_is_missing(evidence, earlier, before, corrected):
    """The area's level is the same in both, so only a municipality's tells them apart."""
    one, other = ([station("上橋", 4), station("下橋", level)] for level in (before, corrected))
    evidence.issue(bulletin(1, 4, "10 01:00", stations=one, **earlier))
    evidence.issue(correction(1, 4, "10 01:00", stations=other, sent="2026-07-10 1:20")).publish()
    assert evidence.state(VILLAGE) == (corrected, corrected)
    assert evidence.remove(1).at().state(VILLAGE) == (None, 4, "missing")


def test_a_lost_withdrawal_keeps_no_level_of_its_own(evidence):
    evidence.issue(*RISING, withdrawal(2, "09 23:50")).publish().remove(0, 1, 2).at()
    assert {(e.action, e.level) for e in evidence.area().alerts} == {("issue", 2), ("cancel", None)}


def test_another_rivers_bulletin_does_not_stand_in_for_a_lost_one(evidence):
    evidence.river(gauge("白橋", VILLAGE), code="2", name="白川").issue(
        bulletin(1, 4, "10 01:00")
    ).publish()
    evidence.remove(0).issue(bulletin(1, 4, "10 02:00", area="2", stations=[station("白橋", 4)]))
    assert evidence.at().state() == (None, 4, "missing")
    (evidence.content / f"rivers/{AREA}.yaml").unlink()
    assert evidence.at().state() == (None, 4, "missing")


def test_a_mended_code_or_time_is_no_loss(evidence):
    wrong = bulletin(
        1,
        4,
        "10 01:00",
        area="9",
        area_name="誤川",
        stations=[gauge("誤橋", "35399") | {"level": 4}],
    )
    evidence.issue(wrong).publish().remove(0).issue(bulletin(1, 4, "10 01:00")).publish()
    assert evidence.states().keys() == {CITY, TOWN, VILLAGE}
    evidence.issue(bulletin(2, 0, "10 03:00")).publish().remove(2).issue(bulletin(2, 0, "10 02:00"))
    assert evidence.at().state() == (0, 0)


def test_an_emptied_folder_is_told_from_an_unreadable_one(evidence):
    assert evidence.issue(*RISING).publish().remove(0, 1).at().read.present.emptied is True
    evidence.write("bulletins/x.yaml", "type: flood\n[")
    assert not evidence.at().read.present.emptied


def test_a_mended_all_clear_is_no_loss_and_another_bulletin_is_no_mending(evidence):
    evidence.issue(
        bulletin(1, 4, "01 01:00"), bulletin(2, 0, "01 02:00"), bulletin(1, 4, "10 01:00")
    ).publish()
    assert evidence.remove(1, 2).at().state() == (None, 4, "missing", "overdue")
    evidence.issue(bulletin(1, 4, "10 01:00"), bulletin(2, 0, "10 03:00")).publish().remove(4)
    assert evidence.issue(bulletin(2, 0, "10 02:00"), bulletin(1, 2, "10 02:30")).at().state() == (
        2,
        2,
    )


def test_a_notice_for_the_whole_area_replaces_a_lost_one_for_some_stations(evidence):
    evidence.issue(arrival(1, 4, "10 01:00", ("上橋", 4))).publish().remove(0)
    assert evidence.issue(arrival(2, 2, "10 02:00")).at().state() == (2, 2)


def test_a_lost_bulletin_is_replaced_by_a_withdrawal_without_a_serial(evidence):
    withdrawal = evidence.telegram(bulletin(2, 4, "10 01:30"))
    withdrawal = re.sub(b"<Serial>2<", b"<Serial><", withdrawal).replace(
        "<InfoType>発表".encode(), "<InfoType>取消".encode()
    )
    evidence.issue(bulletin(2, 4, "10 01:00")).publish().remove(0).write(
        "bulletins/a.xml", withdrawal
    )
    assert evidence.at().state() == (None, 0, "withdrawn")

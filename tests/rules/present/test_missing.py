import re
from collections.abc import Sequence
from typing import NamedTuple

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
from tests.states import in_doubt, sure, unknown


class Loss(NamedTuple):
    published: list
    lost: list  # by their positions in `published`, from 0
    shown: tuple
    then_issued: Sequence = ()


LOSSES = {
    "the newest": Loss(published=RISING, lost=[1], shown=unknown("missing", last_known=3)),
    "a lower newest": Loss(
        published=[*RISING, bulletin(3, level=2, issued="2026-07-10 01:00")],
        lost=[2],
        shown=unknown("missing", last_known=3),
    ),
    "an older one": Loss(published=RISING, lost=[0], shown=sure(3)),
    "all of them": Loss(published=RISING, lost=[0, 1], shown=unknown("missing", last_known=3)),
    "all, in calm": Loss(published=TODAY, lost=[0, 1, 2], shown=unknown("missing", last_known=0)),
    "an ended flood": Loss(published=[*ENDED, *TODAY], lost=[4, 5, 6], shown=sure(0)),
    "a flood in force": Loss(
        published=[*ENDED, *RISING], lost=[4, 5], shown=unknown("missing", last_known=3)
    ),
    "the all-clear": Loss(published=TODAY, lost=[2], shown=unknown("missing", last_known=4)),
    "the withdrawal of an all-clear": Loss(
        published=[*TODAY, withdrawal(3, issued="2026-07-10 05:00")],
        lost=[3],
        shown=unknown("missing", last_known=4),
    ),
    "a withdrawal at its bulletin's address": Loss(
        published=[*TODAY, withdrawal(3, issued="2026-07-10 03:00")],
        lost=[3],
        shown=unknown("missing", last_known=4),
    ),
    "the withdrawal of a higher level": Loss(
        published=[*RISING, withdrawal(2, issued="2026-07-09 23:40")],
        lost=[2],
        shown=unknown("missing", last_known=3),
    ),
    "a withdrawal and its bulletin": Loss(
        published=[*RISING, withdrawal(2, issued="2026-07-09 23:40")],
        lost=[1, 2],
        shown=unknown("missing", last_known=2),
    ),
    "followed by the next": Loss(
        published=RISING,
        lost=[1],
        then_issued=[bulletin(3, level=2, issued="2026-07-10 01:00")],
        shown=sure(2),
    ),
    "followed by a new flood": Loss(
        published=RISING,
        lost=[0, 1],
        then_issued=[bulletin(1, level=2, issued="2026-07-10 09:00")],
        shown=sure(2),
    ),
    "followed by an older one": Loss(
        published=[RISING[1]],
        lost=[0],
        then_issued=[RISING[0]],
        shown=unknown("missing", last_known=3),
    ),
    "followed by a correction of an older one": Loss(
        published=RISING,
        lost=[1],
        then_issued=[correction(1, level=2, issued="2026-07-10 01:00")],
        shown=unknown("missing", last_known=3),
    ),
    "followed by its cancellation": Loss(
        published=RISING,
        lost=[1],
        then_issued=[withdrawal(2, issued="2026-07-10 01:00")],
        shown=unknown("withdrawn", last_known=2),
    ),
    "followed by another kind": Loss(
        published=RISING,
        lost=[1],
        then_issued=[station_arrival(3, level=2, issued="2026-07-10 01:00")],
        shown=in_doubt("missing", level=2, last_known=3),
    ),
    "followed by a drill": Loss(
        published=RISING,
        lost=[1],
        then_issued=[bulletin(2, level=3, issued="2026-07-09 23:40", status="訓練")],
        shown=unknown("missing", last_known=3),
    ),
    "made unreadable": Loss(
        published=RISING,
        lost=[1],
        then_issued=[unreadable(RISING[1])],
        shown=unknown("unread", last_known=3),
    ),
    "its level mended": Loss(
        published=RISING,
        lost=[1],
        then_issued=[bulletin(2, level=2, issued="2026-07-09 23:40")],
        shown=sure(2),
    ),
    "its time mended": Loss(
        published=RISING,
        lost=[1],
        then_issued=[bulletin(2, level=3, issued="2026-07-09 23:30")],
        shown=sure(3),
    ),
    "made a correction that fits an ended flood": Loss(
        published=[*TODAY, bulletin(1, level=4, issued="2026-07-10 09:00")],
        lost=[3],
        then_issued=[correction(1, level=4, issued="2026-07-10 09:00")],
        shown=unknown("missing", last_known=4),
    ),
    "its serial mended": Loss(
        published=[RISING[0], bulletin(22, level=3, issued="2026-07-09 23:40")],
        lost=[1],
        then_issued=[RISING[1]],
        shown=sure(3),
    ),
    "its time and level changed": Loss(
        published=RISING,
        lost=[1],
        then_issued=[bulletin(2, level=2, issued="2026-07-09 23:30")],
        shown=unknown("missing", last_known=3),
    ),
    "a correction at its original's address": Loss(
        published=[*RISING, correction(2, level=5, issued="2026-07-09 23:40")],
        lost=[2],
        shown=unknown("missing", last_known=5),
    ),
    "beside one in the future": Loss(
        published=[*RISING, bulletin(3, level=0, issued="2027-07-10 01:00")],
        lost=[1],
        shown=unknown("missing", "disorder", last_known=3),
    ),
    "a candidate": Loss(
        published=[*RISING, bulletin(3, level=5, issued="2026-07-09 00:20")],
        lost=[2],
        shown=unknown("missing", last_known=5),
    ),
    "one station's": Loss(
        published=[station_arrival(1, level=4, issued="2026-07-10 01:00")],
        lost=[0],
        then_issued=[station_arrival(2, level=2, issued="2026-07-10 02:00", at="下橋")],
        shown=unknown("missing", last_known=4),
    ),
    "one station's, named again": Loss(
        published=[station_arrival(1, level=4, issued="2026-07-10 01:00")],
        lost=[0],
        then_issued=[arrival(1, level=2, issued="2026-07-10 02:00", at={"上橋": 2})],
        shown=sure(2),
    ),
}


@pytest.mark.parametrize("case", LOSSES)
def test_a_loss_is_judged_against_the_published_site(evidence, case):
    loss = LOSSES[case]
    evidence.issue(*loss.published).publish().remove(*loss.lost).issue(*loss.then_issued)
    assert evidence.publish().state() == loss.shown
    assert evidence.publish().state() == loss.shown  # the next build remembers it
    assert any("--forget" in line for line in evidence.said()) == ("missing" in loss.shown)


@pytest.mark.parametrize("issued", ["2026-07-10 02:00", "2026-07-10 02:30"])
def test_a_lost_withdrawal_keeps_whom_the_bulletin_before_it_warned(evidence, issued):
    first = bulletin(1, level=2, issued="2026-07-10 01:00")
    mistaken = bulletin(
        2, level=5, issued="2026-07-10 02:00", stations=[station("上橋", 0), station("下橋", 5)]
    )
    evidence.issue(first, mistaken, withdrawal(2, issued=issued)).publish().remove(2)
    assert [evidence.publish().state() for _ in range(2)] == [unknown("missing", last_known=2)] * 2
    assert evidence.issue(withdrawal(2, issued=issued)).publish().state() == unknown(
        "withdrawn", last_known=2
    )


def test_a_lost_all_clear_stays_missing_when_other_records_return(evidence):
    evidence.issue(*TODAY).publish().remove(0, 1, 2).publish().issue(*ENDED)
    assert evidence.publish().state() == unknown("missing", last_known=0)


def test_a_real_site_does_not_mourn_the_sample_that_it_replaces(evidence):
    settings = evidence.write("site.yaml", {"sample": True})
    evidence.issue(*RISING).publish().remove(0, 1)
    assert evidence.publish().state() == unknown("missing", last_known=3)
    settings.unlink()
    assert evidence.publish().state() == sure(0)


def test_a_lost_correction_at_the_same_address_is_missing(evidence):
    evidence.issue(
        bulletin(1, level=2, issued="2026-07-10 01:00"),
        correction(1, level=4, issued="2026-07-10 01:00", sent="2026-07-10 1:20"),
    ).publish()
    assert evidence.remove(1).at().state() == unknown("missing", last_known=4)
    (entry,) = (e for e in evidence.area().alerts if e.state == "lost")
    assert (entry.number, entry.level, entry.has_level, entry.draft) == ("第1号", 4, True, False)


@pytest.mark.parametrize(("before", "corrected"), [(2, 4), (4, 2)])
@pytest.mark.parametrize("earlier", [{}, {"action": "correction", "sent": "2026-07-10 1:10"}])
def test_a_lost_correction_of_one_station_is_missing(evidence, earlier, before, corrected):
    """The area's level is the same in both, so only a municipality's tells them apart."""
    one, other = ([station("上橋", 4), station("下橋", level)] for level in (before, corrected))
    evidence.issue(bulletin(1, level=4, issued="2026-07-10 01:00", stations=one, **earlier))
    evidence.issue(
        correction(1, level=4, issued="2026-07-10 01:00", stations=other, sent="2026-07-10 1:20")
    ).publish()
    assert evidence.state(VILLAGE) == (corrected, corrected)
    assert evidence.remove(1).at().state(VILLAGE) == unknown("missing", last_known=4)


def test_a_lost_withdrawal_keeps_no_level_of_its_own(evidence):
    evidence.issue(*RISING, withdrawal(2, issued="2026-07-09 23:50")).publish().remove(0, 1, 2).at()
    assert {(e.action, e.level) for e in evidence.area().alerts} == {("issue", 2), ("cancel", None)}


def test_another_rivers_bulletin_does_not_stand_in_for_a_lost_one(evidence):
    evidence.river(gauge("白橋", VILLAGE), code="2", name="白川").issue(
        bulletin(1, level=4, issued="2026-07-10 01:00")
    ).publish()
    evidence.remove(0).issue(
        bulletin(1, level=4, issued="2026-07-10 02:00", area="2", stations=[station("白橋", 4)])
    )
    assert evidence.at().state() == unknown("missing", last_known=4)
    (evidence.content / f"rivers/{AREA}.yaml").unlink()
    assert evidence.at().state() == unknown("missing", last_known=4)


def test_a_mended_code_or_time_is_no_loss(evidence):
    wrong = bulletin(
        1,
        level=4,
        issued="2026-07-10 01:00",
        area="9",
        area_name="誤川",
        stations=[gauge("誤橋", "35399") | {"level": 4}],
    )
    evidence.issue(wrong).publish().remove(0).issue(
        bulletin(1, level=4, issued="2026-07-10 01:00")
    ).publish()
    assert evidence.states().keys() == {CITY, TOWN, VILLAGE}
    evidence.issue(bulletin(2, level=0, issued="2026-07-10 03:00")).publish().remove(2).issue(
        bulletin(2, level=0, issued="2026-07-10 02:00")
    )
    assert evidence.at().state() == sure(0)


def test_an_emptied_folder_is_told_from_an_unreadable_one(evidence):
    assert evidence.issue(*RISING).publish().remove(0, 1).at().read.present.emptied is True
    evidence.write("bulletins/x.yaml", "type: flood\n[")
    assert not evidence.at().read.present.emptied


def test_a_mended_all_clear_is_no_loss_and_another_bulletin_is_no_mending(evidence):
    evidence.issue(
        bulletin(1, level=4, issued="2026-07-01 01:00"),
        bulletin(2, level=0, issued="2026-07-01 02:00"),
        bulletin(1, level=4, issued="2026-07-10 01:00"),
    ).publish()
    assert evidence.remove(1, 2).at().state() == unknown("missing", "overdue", last_known=4)
    evidence.issue(
        bulletin(1, level=4, issued="2026-07-10 01:00"),
        bulletin(2, level=0, issued="2026-07-10 03:00"),
    ).publish().remove(4)
    assert evidence.issue(
        bulletin(2, level=0, issued="2026-07-10 02:00"),
        bulletin(1, level=2, issued="2026-07-10 02:30"),
    ).at().state() == sure(2)


def test_a_notice_for_the_whole_area_replaces_a_lost_one_for_some_stations(evidence):
    evidence.issue(arrival(1, level=4, issued="2026-07-10 01:00", at={"上橋": 4})).publish().remove(
        0
    )
    assert evidence.issue(arrival(2, level=2, issued="2026-07-10 02:00")).at().state() == sure(2)


def test_a_lost_bulletin_is_replaced_by_a_withdrawal_without_a_serial(evidence):
    withdrawal = evidence.telegram(bulletin(2, level=4, issued="2026-07-10 01:30"))
    withdrawal = re.sub(b"<Serial>2<", b"<Serial><", withdrawal).replace(
        "<InfoType>発表".encode(), "<InfoType>取消".encode()
    )
    evidence.issue(bulletin(2, level=4, issued="2026-07-10 01:00")).publish().remove(0).write(
        "bulletins/a.xml", withdrawal
    )
    assert evidence.at().state() == unknown("withdrawn", last_known=0)

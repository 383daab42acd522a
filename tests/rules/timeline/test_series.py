import pytest

from tests.office import flood, station
from tests.records import ENDED, RISING, TODAY, bulletin, correction, unreadable, withdrawal
from tests.states import in_doubt, sure, unknown

UNLIFTED = ENDED[:3]

# Each story is its records, and what 東市 is shown at 2026-07-10 23:30.
ORDERS = {
    # Times and serials
    "sound": ([*ENDED, *RISING], sure(3)),
    "yesterday's date": (
        [*RISING, bulletin(3, level=5, issued="2026-07-09 00:20")],
        in_doubt("disorder", level=5),
    ),
    "wrong month": (
        [*ENDED, *RISING, bulletin(3, level=5, issued="2026-06-10 00:20")],
        in_doubt("disorder", level=5),
    ),
    "wrong year": (
        [*ENDED, *RISING, bulletin(3, level=5, issued="2025-07-10 00:20")],
        in_doubt("disorder", level=5),
    ),
    "wrong decade, two days on": (
        [*RISING, bulletin(3, level=5, issued="2016-07-12 00:20")],
        in_doubt("disorder", level=5),
    ),
    "a lone record of years ago": (
        [*RISING, bulletin(3, level=5, issued="2016-07-13 00:20")],
        sure(3),
    ),
    "any wrong day": (
        [*ENDED, *RISING, bulletin(3, level=5, issued="2026-07-03 00:20")],
        in_doubt("disorder", level=5),
    ),
    "a lower one dated back": (
        [*RISING, bulletin(3, level=2, issued="2026-07-09 00:20")],
        in_doubt("disorder", level=3),
    ),
    "two dated back": (
        [
            *RISING,
            bulletin(3, level=4, issued="2026-07-09 00:20"),
            bulletin(4, level=5, issued="2026-07-09 01:20"),
        ],
        in_doubt("disorder", level=5),
    ),
    "dated back past a lost one": (
        [*RISING, bulletin(4, level=5, issued="2026-06-10 00:20")],
        in_doubt("disorder", level=5),
    ),
    "an archive that begins with an all-clear": (
        [*RISING, bulletin(3, level=0, issued="2026-06-10 00:20")],
        sure(3),
    ),
    "a wrong day before the last flood": (
        [
            bulletin(1, level=2, issued="2026-07-05 01:00"),
            bulletin(2, level=0, issued="2026-07-05 02:00"),
            *RISING,
            bulletin(3, level=5, issued="2026-07-02 00:20"),
        ],
        in_doubt("disorder", level=5),
    ),
    "a slip that was never mended, in a lifted flood": (
        [
            bulletin(3, level=5, issued="2026-07-01 00:20"),
            bulletin(1, level=2, issued="2026-07-01 22:00"),
            bulletin(2, level=3, issued="2026-07-01 23:00"),
            bulletin(4, level=0, issued="2026-07-02 01:00"),
            *RISING,
        ],
        sure(3),
    ),
    "a slip in 第2号 that was never mended": (
        [
            bulletin(2, level=5, issued="2026-07-01 00:20"),
            bulletin(1, level=2, issued="2026-07-01 23:00"),
            bulletin(3, level=0, issued="2026-07-02 01:00"),
            RISING[0],
        ],
        sure(2),
    ),
    "a wrong month, far back": (
        [*ENDED, *RISING, bulletin(4, level=5, issued="2026-05-10 00:20")],
        in_doubt("disorder", level=5),
    ),
    "a wrong month and year, far back": (
        [*ENDED, *RISING, bulletin(4, level=5, issued="2025-05-10 00:20")],
        sure(3),
    ),
    "a slip to the minute, 72 hours on": (
        [*ENDED, *RISING, bulletin(4, level=5, issued="2026-05-12 23:40")],
        in_doubt("disorder", level=5),
    ),
    "a slip to the newest's own minute": (
        [*ENDED, *RISING, bulletin(4, level=5, issued="2026-05-09 23:40")],
        sure(3),
    ),
    "a slip that fits this flood as well as the last": (
        [
            bulletin(1, level=2, issued="2026-07-09 01:00"),
            bulletin(2, level=3, issued="2026-07-09 02:00"),
            bulletin(4, level=0, issued="2026-07-09 03:00"),
            *RISING,
            bulletin(3, level=5, issued="2026-07-09 00:20"),
        ],
        in_doubt("disorder", level=5),
    ),
    "dated to just after an all-clear": (
        [
            bulletin(1, level=2, issued="2026-07-09 00:00"),
            bulletin(2, level=0, issued="2026-07-09 00:10"),
            *RISING,
            bulletin(3, level=5, issued="2026-07-09 00:20"),
        ],
        in_doubt("disorder", level=5),
    ),
    "a wrong hour": (
        [
            bulletin(1, level=2, issued="2026-07-10 01:00"),
            bulletin(2, level=3, issued="2026-07-10 12:00"),
            bulletin(3, level=5, issued="2026-07-10 02:00"),
        ],
        in_doubt("disorder", level=5),
    ),
    "dated into an earlier flood": (
        [
            bulletin(1, level=2, issued="2026-07-09 00:00"),
            bulletin(2, level=2, issued="2026-07-09 00:05"),
            bulletin(3, level=2, issued="2026-07-09 00:10"),
            bulletin(4, level=0, issued="2026-07-09 03:00"),
            *RISING,
            bulletin(3, level=5, issued="2026-07-09 00:20"),
        ],
        in_doubt("disorder", level=5),
    ),
    "dated before its twin in an earlier flood": (
        [
            bulletin(1, level=2, issued="2026-07-09 00:00"),
            bulletin(2, level=2, issued="2026-07-09 00:05"),
            bulletin(3, level=2, issued="2026-07-09 02:00"),
            bulletin(4, level=0, issued="2026-07-09 03:00"),
            *RISING,
            bulletin(3, level=5, issued="2026-07-09 00:20"),
        ],
        in_doubt("disorder", level=5),
    ),
    "a first bulletin that its reading dates": (
        [*ENDED, bulletin(1, level=4, issued="2025-07-10 00:20", observed="2026-07-10 00:10")],
        in_doubt("disorder", level=4),
    ),
    "a first bulletin that its sending dates": (
        [*ENDED, bulletin(1, level=4, issued="2025-07-10 00:20", sent="2026-07-10 00:21")],
        in_doubt("disorder", level=4),
    ),
    "passed by the next serial": (
        [
            *RISING,
            bulletin(3, level=5, issued="2026-07-09 00:20"),
            bulletin(4, level=4, issued="2026-07-10 01:00"),
        ],
        sure(4),
    ),
    "passed by the all-clear": (
        [
            *RISING,
            bulletin(3, level=5, issued="2026-07-09 00:20"),
            bulletin(4, level=0, issued="2026-07-10 01:00"),
        ],
        sure(0),
    ),
    "an older one dated forward": (
        [
            bulletin(1, level=2, issued="2026-07-07 01:00"),
            bulletin(3, level=5, issued="2026-07-08 02:00"),
            bulletin(2, level=3, issued="2026-07-10 01:30"),
        ],
        in_doubt("disorder", level=5),
    ),
    "dated past the all-clear": (
        [ENDED[0], *ENDED[2:], bulletin(2, level=4, issued="2026-07-10 02:00")],
        in_doubt("disorder", level=4),
    ),
    "the first dated forward": (
        [
            bulletin(2, level=3, issued="2026-07-08 02:00"),
            bulletin(3, level=5, issued="2026-07-08 03:00"),
            bulletin(1, level=2, issued="2026-07-10 01:00"),
        ],
        in_doubt("disorder", level=5),
    ),
    "a serial typed too low": (
        [
            *RISING,
            bulletin(3, level=5, issued="2026-07-10 00:20"),
            bulletin(1, level=2, issued="2026-07-10 01:00"),
        ],
        in_doubt("disorder", level=5),
    ),
    "a new flood that is under way": (
        [
            *RISING,
            bulletin(3, level=5, issued="2026-07-10 00:20"),
            bulletin(1, level=2, issued="2026-07-10 01:00"),
            bulletin(2, level=3, issued="2026-07-10 02:00"),
        ],
        sure(3),
    ),
    "a serial used again, lower": (
        [*RISING, bulletin(2, level=2, issued="2026-07-10 00:20")],
        in_doubt("disorder", level=3),
    ),
    "a serial used again, as high": (
        [*RISING, bulletin(2, level=3, issued="2026-07-10 00:20")],
        sure(3),
    ),
    "a serial used again, higher": (
        [*RISING, bulletin(2, level=4, issued="2026-07-10 00:20")],
        sure(4),
    ),
    "a serial used again, and passed": (
        [
            *RISING,
            bulletin(2, level=2, issued="2026-07-10 00:20"),
            bulletin(3, level=2, issued="2026-07-10 01:00"),
        ],
        sure(2),
    ),
    "a serial used again two days on": (
        [
            bulletin(1, level=2, issued="2026-07-08 01:00"),
            bulletin(2, level=4, issued="2026-07-08 02:00"),
            bulletin(2, level=2, issued="2026-07-10 02:00"),
        ],
        in_doubt("disorder", level=4),
    ),
    "a serial used again for an all-clear": (
        [*RISING, bulletin(2, level=0, issued="2026-07-10 00:20")],
        in_doubt("disorder", level=3),
    ),
    "the first used again": (
        [
            bulletin(1, level=4, issued="2026-07-10 01:00"),
            bulletin(1, level=2, issued="2026-07-10 02:00"),
        ],
        in_doubt("disorder", level=4),
    ),
    "an all-clear numbered too low": (
        [*RISING, bulletin(1, level=0, issued="2026-07-10 00:20")],
        in_doubt("disorder", level=3),
    ),
    "an all-clear numbered too low, long ago": (
        [*UNLIFTED, bulletin(1, level=0, issued="2026-07-01 04:00")],
        sure(0),
    ),
    "one after the all-clear, dated back": (
        [
            bulletin(1, level=2, issued="2026-07-09 22:00"),
            bulletin(2, level=0, issued="2026-07-09 23:00"),
            bulletin(3, level=4, issued="2026-07-09 00:20"),
        ],
        in_doubt("disorder", level=4),
    ),
    "an old piece before a whole flood": (
        [
            *UNLIFTED[2:],
            bulletin(1, level=2, issued="2026-07-09 22:00"),
            bulletin(2, level=0, issued="2026-07-09 23:00"),
        ],
        sure(0),
    ),
    "a missed all-clear": ([*UNLIFTED, bulletin(1, level=2, issued="2026-07-10 01:00")], sure(2)),
    "a flood soon after another": (
        [*TODAY, bulletin(1, level=2, issued="2026-07-10 04:00")],
        sure(2),
    ),
    "an archive that begins in a flood": ([*ENDED[2:], *RISING], sure(3)),
    "a gap in an earlier flood": (
        [
            bulletin(1, level=2, issued="2026-06-10 00:00"),
            bulletin(3, level=5, issued="2026-06-10 00:20"),
            bulletin(4, level=0, issued="2026-06-10 03:00"),
            *RISING,
        ],
        sure(3),
    ),
    "a repeat in an earlier flood": (
        [*ENDED, bulletin(3, level=5, issued="2026-07-01 03:30"), *RISING],
        sure(3),
    ),
    "an all-clear in the future": (
        [*RISING, bulletin(3, level=0, issued="2027-07-10 00:20")],
        in_doubt("disorder", level=3),
    ),
    "a rise in the future": (
        [*RISING, bulletin(3, level=5, issued="2026-07-11 00:16")],
        in_doubt("disorder", level=5),
    ),
    "only a future": (
        [bulletin(1, level=4, issued="2026-08-10 00:20")],
        in_doubt("disorder", level=4),
    ),
    "a clock a little slow": ([*RISING, bulletin(3, level=2, issued="2026-07-11 00:15")], sure(2)),
    # Corrections
    "a correction of the newest": (
        [*RISING, correction(2, level=2, issued="2026-07-10 00:20")],
        sure(2),
    ),
    "a correction in place": (
        [RISING[0], correction(2, level=4, issued="2026-07-09 23:40")],
        sure(4),
    ),
    "a correction of an old serial": (
        [*RISING, correction(1, level=5, issued="2026-07-10 23:20")],
        sure(3),
    ),
    "a correction of one we never had": (
        [RISING[1], correction(1, level=5, issued="2026-07-10 00:20")],
        sure(3),
    ),
    "a correction after the all-clear": (
        [*ENDED, correction(2, level=5, issued="2026-07-10 01:00")],
        sure(0),
    ),
    "a correction of the all-clear": (
        [*TODAY, correction(3, level=2, issued="2026-07-10 04:00")],
        sure(2),
    ),
    "a correction months late": (
        [
            flood(1, 4, issued="2026-03-01 1:00", observed="2026-03-01 0:50"),
            bulletin(2, level=0, issued="2026-03-01 02:00"),
            flood(1, 5, action="訂正", observed="2026-03-01 0:50"),
        ],
        sure(0),
    ),
    "a correction that its reading puts in a new flood": (
        [*TODAY, correction(1, level=4, issued="2026-07-10 07:00", observed="2026-07-10 06:50")],
        sure(4),
    ),
    "a correction with a fresh reading": (
        [*TODAY, correction(1, level=4, issued="2026-07-10 06:10", observed="2026-07-10 06:00")],
        sure(0),
    ),
    "a correction that only time puts in a new flood": (
        [
            bulletin(1, level=2, issued="2026-05-01 01:00"),
            bulletin(2, level=0, issued="2026-05-01 02:00"),
            correction(1, level=4, issued="2026-07-10 05:00"),
        ],
        sure(4),
    ),
    "a correction beside its original": (
        [
            *TODAY,
            bulletin(1, level=3, issued="2026-07-10 05:00"),
            correction(1, level=4, issued="2026-07-10 05:00"),
        ],
        sure(4),
    ),
    "a correction of the flood before": (
        [
            *ENDED,
            bulletin(1, level=4, issued="2026-07-10 01:00"),
            correction(1, level=2, issued="2026-07-10 02:00", observed="2026-07-01 00:50"),
        ],
        sure(4),
    ),
    "a correction that fits the lifted flood": (
        [
            *ENDED,
            bulletin(1, level=4, issued="2026-07-10 01:00"),
            correction(2, level=2, issued="2026-07-10 02:00"),
        ],
        sure(4),
    ),
    "a correction that its reading puts in this flood": (
        [
            *ENDED,
            bulletin(1, level=4, issued="2026-07-10 01:00"),
            correction(2, level=5, issued="2026-07-10 02:00", observed="2026-07-10 01:50"),
        ],
        sure(5),
    ),
    # Withdrawals
    "the newest withdrawn": (
        [*RISING, withdrawal(2, issued="2026-07-10 00:20")],
        unknown("withdrawn", last_known=2),
    ),
    "the only one withdrawn": (
        [*ENDED, withdrawal(1, issued="2026-07-10 20:31")],
        unknown("withdrawn", last_known=0),
    ),
    "the only one withdrawn, three hours ago": (
        [*ENDED, withdrawal(1, issued="2026-07-10 20:30")],
        sure(0),
    ),
    "the only one withdrawn, by a withdrawal sent later": (
        [withdrawal(1, issued="2026-07-10 10:00", sent="2026-07-10 21:00")],
        unknown("withdrawn", last_known=0),
    ),
    "a whole flood withdrawn": (
        [
            *RISING,
            withdrawal(2, issued="2026-07-10 00:20"),
            withdrawal(1, issued="2026-07-10 00:30"),
        ],
        sure(0),
    ),
    "one after the all-clear withdrawn": (
        [
            *TODAY,
            bulletin(4, level=3, issued="2026-07-10 04:00"),
            withdrawal(4, issued="2026-07-10 05:00"),
        ],
        sure(0),
    ),
    "the only one that came withdrawn": (
        [
            *ENDED,
            bulletin(2, level=3, issued="2026-07-10 00:10"),
            withdrawal(2, issued="2026-07-10 00:20"),
        ],
        unknown("withdrawn", last_known=0),
    ),
    "withdrawn after a flood never lifted": (
        [
            *UNLIFTED,
            bulletin(1, level=2, issued="2026-07-10 00:10"),
            withdrawal(1, issued="2026-07-10 00:20"),
        ],
        in_doubt("overdue", level=3),
    ),
    "two withdrawn": (
        [
            *RISING,
            withdrawal(3, issued="2026-07-10 00:20"),
            withdrawal(2, issued="2026-07-10 00:30"),
        ],
        unknown("withdrawn", last_known=2),
    ),
    "an old serial withdrawn": ([*RISING, withdrawal(1, issued="2026-07-10 00:20")], sure(3)),
    "withdrawn after the all-clear": ([*TODAY, withdrawal(2, issued="2026-07-10 05:00")], sure(0)),
    "the all-clear withdrawn": (
        [*TODAY, withdrawal(3, issued="2026-07-10 05:00")],
        unknown("withdrawn", last_known=4),
    ),
    "withdrawn and corrected": (
        [
            *RISING,
            withdrawal(2, issued="2026-07-10 00:20"),
            correction(2, level=4, issued="2026-07-10 00:30"),
        ],
        sure(4),
    ),
    # Records that cannot be read
    "the newest unread": (
        [*RISING, unreadable(bulletin(3, level=5, issued="2026-07-10 00:20"))],
        unknown("unread", last_known=3),
    ),
    "the first unread": (
        [*ENDED, unreadable(bulletin(1, level=5, issued="2026-07-10 00:20"))],
        unknown("unread", last_known=0),
    ),
    "a passed serial unread": ([unreadable(RISING[0]), RISING[1]], sure(3)),
    "an earlier flood unread": (
        [
            *UNLIFTED,
            unreadable(bulletin(4, level=0, issued="2026-07-09 21:00")),
            bulletin(1, level=2, issued="2026-07-09 22:00"),
        ],
        sure(2),
    ),
    "a drill unread": (
        [*RISING, unreadable(bulletin(3, level=5, issued="2026-07-10 00:20", status="訓練"))],
        sure(3),
    ),
    "a warning to teams unread": (
        [*RISING, unreadable(bulletin(3, level=5, issued="2026-07-10 00:20", type="水防警報"))],
        sure(3),
    ),
    "a correction of the newest unread": (
        [*RISING, unreadable(correction(2, level=5, issued="2026-07-10 00:20"))],
        unknown("unread", last_known=3),
    ),
    "a correction of an old one unread": (
        [*RISING, unreadable(correction(1, level=5, issued="2026-07-10 00:20"))],
        sure(3),
    ),
    "a bad date on a passed serial": ([bulletin(1, level=2, issued="?"), RISING[1]], sure(3)),
    "a bad date on the next serial": (
        [*RISING, bulletin(3, level=2, issued="?")],
        unknown("unread", last_known=3),
    ),
    "a bad date on a serial that we have": (
        [*RISING, bulletin(1, level=2, issued="?")],
        unknown("unread", last_known=3),
    ),
    "a bad date on what may open a flood": (
        [*ENDED[1:], bulletin(1, level=2, issued="?")],
        unknown("unread", last_known=0),
    ),
    "a bad date within an ended flood": (
        [ENDED[0], bulletin(2, level=2, issued="?"), *ENDED[2:]],
        sure(0),
    ),
    "a bad serial on an old record": (
        [*RISING, bulletin("?", level=2, issued="2026-07-09 23:00")],
        sure(3),
    ),
    "a bad serial on a new record": (
        [*RISING, bulletin("?", level=2, issued="2026-07-09 23:40")],
        unknown("unread", last_known=3),
    ),
    "a bad type": (
        [*RISING, bulletin(3, level=2, issued="2026-07-10 00:20", type="?")],
        unknown("unread", last_known=3),
    ),
    "a wrong station in the newest": (
        [*RISING, bulletin(3, level=5, issued="2026-07-10 00:20", stations=[station("?")])],
        unknown("unread", last_known=3),
    ),
    "a wrong station in an old one": (
        [bulletin(1, level=5, issued="2026-07-09 00:20", stations=[station("?")]), RISING[1]],
        sure(3),
    ),
    "two that dispute the newest": (
        [*RISING, bulletin(2, level=5, issued="2026-07-09 23:40")],
        unknown("unread", last_known=5),
    ),
    "two that dispute an old one": (
        [*RISING, bulletin(1, level=5, issued="2026-07-09 22:10")],
        sure(3),
    ),
    # Age, and contradictions
    "three days old": (
        [bulletin(1, level=4, issued="2026-07-07 23:30")],
        in_doubt("overdue", level=4),
    ),
    "not quite three days old": ([bulletin(1, level=4, issued="2026-07-07 23:31")], sure(4)),
    "old, with something after it": (
        [*UNLIFTED, unreadable(bulletin(4, level=0, issued="2026-07-01 04:00"))],
        unknown("unread", last_known=3),
    ),
    "old and withdrawn": (
        [*UNLIFTED, withdrawal(3, issued="2026-07-01 04:00")],
        unknown("withdrawn", last_known=4),
    ),
    "a headline above its kind": (
        [
            bulletin(
                1, level=2, issued="2026-07-10 01:00", headline="【警戒レベル４相当情報［洪水］】"
            )
        ],
        in_doubt("contradiction", level=4),
    ),
    "a contradiction that has passed": (
        [bulletin(1, level=2, issued="2026-07-09 01:00", headline="【警戒レベル４】"), RISING[1]],
        sure(3),
    ),
}


@pytest.mark.parametrize("kind", ["flood", "water_level"])
@pytest.mark.parametrize("case", ORDERS)
def test_the_order_of_a_series(evidence, case, kind):
    records, expected = ORDERS[case]
    if kind == "water_level" and "wrong station" in case:
        records = [unreadable(r) if r["stations"][0]["name"] == "?" else r for r in records]
    records = [r | {"type": kind} if r["type"] == "flood" else r for r in records]
    assert evidence.issue(*reversed(records)).at().state() == expected


def from_jma(record):
    return record | {"as_telegram": True}


COPIES = {
    "typed later than the next telegram": (
        [
            from_jma(bulletin(1, level=4, issued="2026-07-10 01:00")),
            from_jma(bulletin(2, level=2, issued="2026-07-10 02:00")),
            bulletin(1, level=4, issued="2026-07-10 04:00"),
        ],
        sure(2),
    ),
    "too late to be a copy": (
        [
            from_jma(bulletin(1, level=4, issued="2026-07-10 01:00")),
            from_jma(bulletin(2, level=2, issued="2026-07-10 02:00")),
            bulletin(1, level=4, issued="2026-07-10 04:01"),
        ],
        in_doubt("disorder", level=4),
    ),
    "typed earlier than the last telegram": (
        [
            from_jma(bulletin(1, level=2, issued="2026-07-10 01:00")),
            from_jma(bulletin(2, level=4, issued="2026-07-10 02:00")),
            bulletin(2, level=4, issued="2026-07-10 00:50"),
        ],
        sure(4),
    ),
    "both withdrawn in place, and one reissued": (
        [
            from_jma(bulletin(1, level=4, issued="2026-07-10 01:00")),
            from_jma(withdrawal(1, issued="2026-07-10 01:00")),
            bulletin(1, level=2, issued="2026-07-10 01:10"),
        ],
        sure(2),
    ),
    "a first typed before the all-clear, which is another flood's": (
        [
            bulletin(1, level=2, issued="2026-07-10 01:00"),
            bulletin(2, level=0, issued="2026-07-10 02:00"),
            from_jma(bulletin(1, level=2, issued="2026-07-10 03:00")),
        ],
        sure(2),
    ),
    "of another level": (
        [
            from_jma(bulletin(1, level=4, issued="2026-07-10 01:00")),
            bulletin(1, level=2, issued="2026-07-10 01:10"),
        ],
        in_doubt("disorder", level=4),
    ),
    "typed after the all-clear": (
        [
            from_jma(bulletin(2, level=4, issued="2026-07-10 01:00")),
            from_jma(bulletin(3, level=0, issued="2026-07-10 02:00")),
            bulletin(2, level=4, issued="2026-07-10 02:10"),
        ],
        sure(0),
    ),
    "a new flood, typed": (
        [
            from_jma(bulletin(1, level=2, issued="2026-07-10 01:00")),
            from_jma(bulletin(2, level=0, issued="2026-07-10 02:00")),
            bulletin(1, level=2, issued="2026-07-10 03:00"),
        ],
        sure(2),
    ),
    "an all-clear typed after the next flood began": (
        [
            from_jma(bulletin(2, level=0, issued="2026-07-10 01:00")),
            from_jma(bulletin(1, level=3, issued="2026-07-10 02:00")),
            bulletin(2, level=0, issued="2026-07-10 03:00"),
        ],
        sure(3),
    ),
    "the telegram corrected": (
        [
            bulletin(1, level=2, issued="2026-07-10 01:10"),
            from_jma(bulletin(1, level=2, issued="2026-07-10 01:00")),
            from_jma(correction(1, level=4, issued="2026-07-10 01:00")),
        ],
        sure(4),
    ),
    "the copy corrected": (
        [
            bulletin(1, level=2, issued="2026-07-10 00:50"),
            correction(1, level=4, issued="2026-07-10 00:50"),
            from_jma(bulletin(1, level=2, issued="2026-07-10 01:00")),
        ],
        sure(4),
    ),
    "both corrected": (
        [
            bulletin(1, level=2, issued="2026-07-10 01:10"),
            correction(1, level=3, issued="2026-07-10 01:10"),
            from_jma(bulletin(1, level=2, issued="2026-07-10 01:00")),
            from_jma(correction(1, level=4, issued="2026-07-10 01:00")),
        ],
        sure(4),
    ),
    "both withdrawn": (
        [
            from_jma(bulletin(1, level=2, issued="2026-07-10 00:00")),
            from_jma(bulletin(2, level=4, issued="2026-07-10 01:00")),
            bulletin(2, level=4, issued="2026-07-10 01:10"),
            withdrawal(2, issued="2026-07-10 01:20"),
        ],
        unknown("withdrawn", last_known=2),
    ),
    "nearer to the second flood's": (
        [
            from_jma(bulletin(1, level=2, issued="2026-07-10 01:00")),
            from_jma(bulletin(1, level=2, issued="2026-07-10 03:00")),
            bulletin(1, level=2, issued="2026-07-10 02:50"),
            correction(1, level=4, issued="2026-07-10 02:50"),
        ],
        sure(4),
    ),
}


@pytest.mark.parametrize("case", COPIES)
def test_a_bulletin_that_was_typed_and_also_came_as_a_telegram(evidence, case):
    records, expected = COPIES[case]
    for number, record in enumerate(map(dict, records)):
        if record.pop("as_telegram", False):
            evidence.write(f"bulletins/{number}.xml", evidence.telegram(record))
        else:
            evidence.write(f"bulletins/{number}.yaml", record)
    assert evidence.at().state() == expected


def test_a_copy_and_its_telegram_both_keep_their_pages_and_their_marks(evidence):
    evidence.issue(
        bulletin(1, level=2, issued="2026-07-10 01:00"),
        bulletin(2, level=4, issued="2026-07-10 02:10"),
    )
    evidence.write(
        "bulletins/a.xml", evidence.telegram(bulletin(2, level=4, issued="2026-07-10 02:00"))
    )

    def issues():
        found = evidence.at().timeline().issues[1:]
        return [(i.path[-7:-1], i.state, i.flood[-4:], i.table.rows[0].mark) for i in found]

    assert issues() == [
        ("0210-2", "superseded", "0100", "updated"),
        ("0200-2", "current", "0100", "updated"),
    ]
    assert not [line for line in evidence.said() if "serial" in line]
    evidence.issue(withdrawal(2, issued="2026-07-10 03:00"))
    assert [issue[1] for issue in issues()] == ["withdrawn", "withdrawn", "current"]


def test_the_clock_alone_ends_the_doubt_of_a_lone_withdrawal(evidence):
    evidence.issue(
        bulletin(1, level=4, issued="2026-07-10 01:00"), withdrawal(1, issued="2026-07-10 01:15")
    )
    states = [evidence.publish(f"2026-07-10 {time}").state() for time in ("04:14", "04:15")]
    assert states == [unknown("withdrawn", last_known=0), sure(0)]


@pytest.mark.parametrize("case", ORDERS)
def test_floods_that_were_lifted_long_ago_change_nothing(evidence, case):
    records, expected = ORDERS[case]
    old = [
        bulletin(n, level=level, issued=f"2005-07-10 0{n}:00")
        for n, level in enumerate((2, 5, 4, 3, 0), 1)
    ]
    assert evidence.issue(*old, *records).at().state() == expected


def test_a_bad_date_and_a_bad_serial_are_a_doubt(evidence):
    assert evidence.issue(*RISING, bulletin("?", level=2, issued="?")).at().state() == unknown(
        "unread", last_known=3
    )


def test_each_record_has_its_state_in_its_place(evidence):
    evidence.issue(
        *TODAY,
        correction(1, level=3, issued="2026-07-10 04:00"),
        withdrawal(2, issued="2026-07-10 05:00"),
        bulletin(1, level=2, issued="2026-07-10 06:00"),
    )
    issues = evidence.at().timeline().issues
    assert [(i.path[-7:-1], i.state, i.flood[-4:]) for i in issues] == [
        ("0100-1", "corrected", "0100"),
        ("0400-1", "superseded", "0100"),
        ("0200-2", "withdrawn", "0100"),
        ("0500-2", "superseded", "0100"),
        ("0300-3", "superseded", "0100"),
        ("0600-1", "current", "0600"),
    ]
    assert evidence.said() == []


def test_a_correction_of_one_we_never_had_stands_by_its_serial(evidence):
    evidence.issue(
        TODAY[0],
        bulletin(3, level=4, issued="2026-07-10 03:00"),
        correction(2, level=5, issued="2026-07-10 04:00"),
    ).at()
    assert [issue.serial for issue in evidence.timeline().issues] == [1, 2, 3]


def test_a_disorder_names_both_files_once(evidence):
    (said,) = evidence.issue(*RISING, bulletin(3, level=5, issued="2026-07-09 00:20")).at().said()
    assert "002.yaml (第3号, 2026-07-09 00:20) or bulletins/001.yaml (第2号" in said


def test_the_clock_alone_changes_the_present(evidence):
    evidence.issue(
        bulletin(1, level=4, issued="2026-07-10 01:00"),
        bulletin(2, level=2, issued="2026-07-10 12:00"),
    )
    assert evidence.at("2026-07-10 11:00").state() == in_doubt("disorder", level=4)
    assert evidence.at("2026-07-10 11:30").state() == sure(2)
    assert evidence.at("2026-07-13 11:59").state() == sure(2)
    assert evidence.at("2026-07-13 12:00").state() == in_doubt("overdue", level=2)
    # The clock is put back.
    assert evidence.at("2026-07-10 12:00").state() == sure(2)
    assert evidence.at("2026-07-10 11:14").state() == in_doubt("disorder", level=4)


def test_a_sample_is_never_overdue(evidence):
    evidence.write("site.yaml", {"sample": True})
    assert evidence.issue(*UNLIFTED).at().state() == sure(3)


@pytest.mark.parametrize(
    ("records", "state", "errors"),
    [
        pytest.param(
            [bulletin(1, level=4, issued="2026-07-10 01:00", headline="【訓練】洪水")],
            unknown("unread", last_known=0),
            1,
            id="the headline says that it is a drill",
        ),
        pytest.param(
            [bulletin(1, level=4, issued="2026-07-10 01:00", notice="これは訓練です。", status="")],
            unknown("unread", last_known=0),
            1,
            id="the notice says that it is a drill",
        ),
        pytest.param(
            [
                bulletin(1, level=4, issued="2026-07-10 01:00"),
                bulletin(2, level=0, issued="2026-07-10 02:00", headline="（演習）"),
            ],
            unknown("unread", last_known=4),
            1,
            id="an all-clear says that it is an exercise",
        ),
        pytest.param(
            [
                bulletin(
                    1, level=4, issued="2026-07-10 01:00", headline="【訓練】洪水", status="通常"
                )
            ],
            sure(4),
            0,
            id="the status says that it is real all the same",
        ),
        pytest.param(
            [
                bulletin(1, level=4, issued="2026-07-10 01:00", headline="【訓練】洪水"),
                bulletin(2, level=3, issued="2026-07-10 02:00"),
            ],
            sure(3),
            0,
            id="the next bulletin has passed it",
        ),
        pytest.param(
            [
                bulletin(1, level=4, issued="2026-07-01 01:00"),
                bulletin(2, level=0, issued="2026-07-01 02:00", headline="【訓練】"),
            ],
            sure(0),
            0,
            id="an all-clear of long ago",
        ),
        pytest.param(
            [bulletin(1, level=4, issued="2026-07-10 01:00", headline="訓練場の前で氾濫のおそれ")],
            sure(4),
            0,
            id="a place has 訓練 in its name",
        ),
        pytest.param(
            [flood(1, 0, {"name": "上橋", "text": "（訂正）【警戒レベル２】"})],
            unknown("unread", last_known=0),
            1,
            id="an all-clear has a station's text at level 2",
        ),
        pytest.param(
            [flood(1, 4, station("上橋", 3, text="【警戒レベル４】"))],
            unknown("unread", last_known=0),
            1,
            id="a station's text is above its level",
        ),
        pytest.param(
            [flood(1, 2, texts=[{"text": "【警戒レベル４】"}])],
            unknown("unread", last_known=0),
            1,
            id="a main text is above the area's level",
        ),
        pytest.param(
            [flood(1, 2, texts=[{"text": "【警戒レベル４】"}]), flood(2, 0)],
            sure(0),
            0,
            id="an all-clear has passed that text",
        ),
    ],
)
def test_words_at_odds_with_the_keys_are_an_error_while_they_are_the_newest(
    evidence, records, state, errors
):
    assert evidence.issue(*records).at().state() == state
    assert sum(": error: " in line for line in evidence.said()) == errors


def test_a_slip_in_an_all_clear_is_a_doubt_for_just_under_72_hours(evidence):
    evidence.issue(
        bulletin(1, level=4, issued="2026-07-01 01:00"),
        bulletin(2, level=0, issued="2026-07-01 02:00", headline="【訓練】"),
    )
    assert evidence.at("2026-07-04 1:59").state() == unknown("unread", last_known=4)
    assert evidence.at("2026-07-04 2:00").state() == sure(0)


def test_a_withdrawal_adds_to_the_other_doubts(evidence):
    evidence.issue(
        *RISING,
        bulletin(3, level=5, issued="2026-07-09 00:20"),
        withdrawal(2, issued="2026-07-09 23:50"),
    ).at()
    assert {"withdrawn", "disorder"} <= set(evidence.state())


def test_a_correction_sent_late_does_not_revive_its_flood(evidence):
    evidence.issue(
        bulletin(1, level=2, issued="2026-07-01 01:00"),
        correction(2, level=4, issued="2026-07-01 02:00", sent="2026-07-10 5:00"),
    )
    assert evidence.issue(
        bulletin(1, level=2, issued="2026-07-10 01:00"),
        bulletin(2, level=3, issued="2026-07-10 02:00"),
    ).at().state() == sure(3)


def test_a_withdrawn_bulletin_has_no_level_to_be_outranked_in(evidence):
    evidence.issue(
        bulletin(1, level=4, issued="2026-07-10 01:00"),
        bulletin(1, level=2, issued="2026-07-10 02:00"),
        withdrawal(1, issued="2026-07-10 02:00"),
    )
    assert evidence.at("2026-07-10 2:30").state() == unknown("withdrawn", last_known=4)


def test_an_all_clear_that_contradicts_itself_becomes_overdue(evidence):
    evidence.issue(bulletin(1, level=4, issued="2026-07-01 01:00"))
    lifted = evidence.telegram(
        bulletin(2, level=0, issued="2026-07-01 02:00", headline="【警戒レベル４相当情報［洪水］】")
    )
    evidence.write("bulletins/a.xml", lifted)
    assert evidence.at().state() == in_doubt("contradiction", "overdue", level=4)

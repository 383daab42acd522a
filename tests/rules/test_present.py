"""Which record is current, and what is in doubt."""

from itertools import pairwise

import pytest

from builder.model.flood import tagged_level
from builder.rules.state import Doubt, State, highest, worst
from builder.sources.salvage import salvage
from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, station

OTHER = "990000000200"


def b(serial, level, issued, **keys):
    """A bulletin without readings. `issued` may leave out July 2026."""
    issued = issued if issued[4:5] == "-" else f"2026-07-{issued}"
    return flood(serial, level, station("上橋", level), issued=issued, observed="") | keys


def arrival(serial, level, issued, *stations, **keys):
    named = [station(name, own) for name, own in stations]
    return b(serial, level, issued, type="water_level", stations=named) | keys


def single(serial, level, issued, name="上橋", **keys):
    event = "氾濫注意水位" if level else "氾濫注意水位解除"
    own = {"station": name, "event": event, "text": "水位のお知らせ", "headline": ""}
    return arrival(serial, level, issued) | own | keys


def typo(record):
    return record | {"headlin": "誤"}


def fix(serial, level, issued, **keys):
    return b(serial, level, issued, action="訂正", **keys)


def cancel(serial, issued, **keys):
    return b(serial, 0, issued, action="取消", stations=[], **keys)


RISING = [b(1, 2, "09 22:10"), b(2, 3, "09 23:40")]
ENDED = [b(1, 2, "01 01:00"), b(2, 4, "01 02:00"), b(3, 3, "01 03:00"), b(4, 0, "01 04:00")]
TODAY = [b(1, 2, "10 01:00"), b(2, 4, "10 02:00"), b(3, 0, "10 03:00")]
UNLIFTED = ENDED[:3]

ORDERS = {
    "sound": ([*ENDED, *RISING], (3, 3)),
    "yesterday's date": ([*RISING, b(3, 5, "09 00:20")], (5, 5, "disorder")),
    "wrong month": ([*ENDED, *RISING, b(3, 5, "2026-06-10 00:20")], (5, 5, "disorder")),
    "wrong year": ([*ENDED, *RISING, b(3, 5, "2025-07-10 00:20")], (5, 5, "disorder")),
    "wrong decade, two days on": ([*RISING, b(3, 5, "2016-07-12 00:20")], (5, 5, "disorder")),
    "a lone record of years ago": ([*RISING, b(3, 5, "2016-07-13 00:20")], (3, 3)),
    "any wrong day": ([*ENDED, *RISING, b(3, 5, "03 00:20")], (5, 5, "disorder")),
    "a lower one dated back": ([*RISING, b(3, 2, "09 00:20")], (3, 3, "disorder")),
    "two dated back": ([*RISING, b(3, 4, "09 00:20"), b(4, 5, "09 01:20")], (5, 5, "disorder")),
    "dated back past a lost one": ([*RISING, b(4, 5, "2026-06-10 00:20")], (5, 5, "disorder")),
    "an archive that begins with an all-clear": ([*RISING, b(3, 0, "2026-06-10 00:20")], (3, 3)),
    "a wrong day before the last flood": ([b(1, 2, "05 01:00"), b(2, 0, "05 02:00"), *RISING, b(3, 5, "02 00:20")], (5, 5, "disorder")),
    "a slip that was never mended, in a lifted flood": (
        [b(3, 5, "01 00:20"), b(1, 2, "01 22:00"), b(2, 3, "01 23:00"), b(4, 0, "02 01:00"), *RISING],
        (3, 3),
    ),
    "the same, of 第2号": (
        [b(2, 5, "01 00:20"), b(1, 2, "01 23:00"), b(3, 0, "02 01:00"), RISING[0]],
        (2, 2),
    ),
    "a wrong month, far back": ([*ENDED, *RISING, b(4, 5, "2026-05-10 00:20")], (5, 5, "disorder")),
    "a wrong month and year, far back": ([*ENDED, *RISING, b(4, 5, "2025-05-10 00:20")], (3, 3)),
    "a slip to the minute, 72 hours on": ([*ENDED, *RISING, b(4, 5, "2026-05-12 23:40")], (5, 5, "disorder")),
    "a slip to the newest's own minute": ([*ENDED, *RISING, b(4, 5, "2026-05-09 23:40")], (3, 3)),
    "a slip that fits this flood as well as the last": (
        [b(1, 2, "09 01:00"), b(2, 3, "09 02:00"), b(4, 0, "09 03:00"), *RISING, b(3, 5, "09 00:20")],
        (5, 5, "disorder"),
    ),
    "dated to just after an all-clear": (
        [b(1, 2, "09 00:00"), b(2, 0, "09 00:10"), *RISING, b(3, 5, "09 00:20")],
        (5, 5, "disorder"),
    ),
    "a wrong hour": ([b(1, 2, "10 01:00"), b(2, 3, "10 12:00"), b(3, 5, "10 02:00")], (5, 5, "disorder")),
    "dated into an earlier flood": (
        [b(1, 2, "09 00:00"), b(2, 2, "09 00:05"), b(3, 2, "09 00:10"), b(4, 0, "09 03:00"), *RISING, b(3, 5, "09 00:20")],
        (5, 5, "disorder"),
    ),
    "dated before its twin in an earlier flood": (
        [b(1, 2, "09 00:00"), b(2, 2, "09 00:05"), b(3, 2, "09 02:00"), b(4, 0, "09 03:00"), *RISING, b(3, 5, "09 00:20")],
        (5, 5, "disorder"),
    ),
    "a first bulletin that its reading dates": (
        [*ENDED, b(1, 4, "2025-07-10 00:20", observed="2026-07-10 00:10")],
        (4, 4, "disorder"),
    ),
    "a first bulletin that its sending dates": (
        [*ENDED, b(1, 4, "2025-07-10 00:20", sent="2026-07-10 00:21")],
        (4, 4, "disorder"),
    ),
    "passed by the next serial": ([*RISING, b(3, 5, "09 00:20"), b(4, 4, "10 01:00")], (4, 4)),
    "passed by the all-clear": ([*RISING, b(3, 5, "09 00:20"), b(4, 0, "10 01:00")], (0, 0)),
    "an older one dated forward": ([b(1, 2, "07 01:00"), b(3, 5, "08 02:00"), b(2, 3, "10 01:30")], (5, 5, "disorder")),
    "dated past the all-clear": ([ENDED[0], *ENDED[2:], b(2, 4, "10 02:00")], (4, 4, "disorder")),
    "the first dated forward": ([b(2, 3, "08 02:00"), b(3, 5, "08 03:00"), b(1, 2, "10 01:00")], (5, 5, "disorder")),
    "a serial typed too low": ([*RISING, b(3, 5, "10 00:20"), b(1, 2, "10 01:00")], (5, 5, "disorder")),
    "a new flood that is under way": (
        [*RISING, b(3, 5, "10 00:20"), b(1, 2, "10 01:00"), b(2, 3, "10 02:00")],
        (3, 3),
    ),
    "a serial used again, lower": ([*RISING, b(2, 2, "10 00:20")], (3, 3, "disorder")),
    "a serial used again, as high": ([*RISING, b(2, 3, "10 00:20")], (3, 3)),
    "a serial used again, higher": ([*RISING, b(2, 4, "10 00:20")], (4, 4)),
    "a serial used again, and passed": ([*RISING, b(2, 2, "10 00:20"), b(3, 2, "10 01:00")], (2, 2)),
    "a serial used again two days on": ([b(1, 2, "08 01:00"), b(2, 4, "08 02:00"), b(2, 2, "10 02:00")], (4, 4, "disorder")),
    "a serial used again for an all-clear": ([*RISING, b(2, 0, "10 00:20")], (3, 3, "disorder")),
    "the first used again": ([b(1, 4, "10 01:00"), b(1, 2, "10 02:00")], (4, 4, "disorder")),
    "an all-clear numbered too low": ([*RISING, b(1, 0, "10 00:20")], (3, 3, "disorder")),
    "the same, long ago": ([*UNLIFTED, b(1, 0, "01 04:00")], (0, 0)),
    "one after the all-clear, dated back": ([b(1, 2, "09 22:00"), b(2, 0, "09 23:00"), b(3, 4, "09 00:20")], (4, 4, "disorder")),
    "an old piece before a whole flood": ([*UNLIFTED[2:], b(1, 2, "09 22:00"), b(2, 0, "09 23:00")], (0, 0)),
    "a missed all-clear": ([*UNLIFTED, b(1, 2, "10 01:00")], (2, 2)),
    "a flood soon after another": ([*TODAY, b(1, 2, "10 04:00")], (2, 2)),
    "an archive that begins in a flood": ([*ENDED[2:], *RISING], (3, 3)),
    "a gap in an earlier flood": (
        [b(1, 2, "2026-06-10 00:00"), b(3, 5, "2026-06-10 00:20"), b(4, 0, "2026-06-10 03:00"), *RISING],
        (3, 3),
    ),
    "a repeat in an earlier flood": ([*ENDED, b(3, 5, "01 03:30"), *RISING], (3, 3)),
    "an all-clear in the future": ([*RISING, b(3, 0, "2027-07-10 00:20")], (3, 3, "disorder")),
    "a rise in the future": ([*RISING, b(3, 5, "11 00:16")], (5, 5, "disorder")),
    "only a future": ([b(1, 4, "2026-08-10 00:20")], (4, 4, "disorder")),
    "a clock a little slow": ([*RISING, b(3, 2, "11 00:15")], (2, 2)),
    "a correction of the newest": ([*RISING, fix(2, 2, "10 00:20")], (2, 2)),
    "a correction in place": ([RISING[0], fix(2, 4, "09 23:40")], (4, 4)),
    "a correction of an old serial": ([*RISING, fix(1, 5, "10 23:20")], (3, 3)),
    "a correction of one we never had": ([RISING[1], fix(1, 5, "10 00:20")], (3, 3)),
    "a correction after the all-clear": ([*ENDED, fix(2, 5, "10 01:00")], (0, 0)),
    "a correction of the all-clear": ([*TODAY, fix(3, 2, "10 04:00")], (2, 2)),
    "a correction months late": (
        [flood(1, 4, issued="2026-03-01 1:00", observed="2026-03-01 0:50"), b(2, 0, "2026-03-01 2:00"),
         flood(1, 5, action="訂正", observed="2026-03-01 0:50")],
        (0, 0),
    ),
    "a correction that its reading puts in a new flood": (
        [*TODAY, fix(1, 4, "10 07:00", observed="2026-07-10 06:50")],
        (4, 4),
    ),
    "a correction with a fresh reading": ([*TODAY, fix(1, 4, "10 06:10", observed="2026-07-10 06:00")], (0, 0)),
    "a correction that only time puts in a new flood": (
        [b(1, 2, "2026-05-01 1:00"), b(2, 0, "2026-05-01 2:00"), fix(1, 4, "10 05:00")],
        (4, 4),
    ),
    "a correction beside its original": ([*TODAY, b(1, 3, "10 05:00"), fix(1, 4, "10 05:00")], (4, 4)),
    "a correction of the flood before": (
        [*ENDED, b(1, 4, "10 01:00"), fix(1, 2, "10 02:00", observed="2026-07-01 00:50")],
        (4, 4),
    ),
    "a correction that fits the lifted flood": ([*ENDED, b(1, 4, "10 01:00"), fix(2, 2, "10 02:00")], (4, 4)),
    "a correction that its reading puts in this flood": (
        [*ENDED, b(1, 4, "10 01:00"), fix(2, 5, "10 02:00", observed="2026-07-10 01:50")],
        (5, 5),
    ),
    "the newest withdrawn": ([*RISING, cancel(2, "10 00:20")], (None, 2, "withdrawn")),
    "the only one withdrawn": ([*ENDED, cancel(1, "10 20:31")], (None, 0, "withdrawn")),
    "the same, three hours ago": ([*ENDED, cancel(1, "10 20:30")], (0, 0)),
    "the same, by a withdrawal sent later": ([cancel(1, "10 10:00", sent="2026-07-10 21:00")], (None, 0, "withdrawn")),
    "a whole flood withdrawn": ([*RISING, cancel(2, "10 00:20"), cancel(1, "10 00:30")], (0, 0)),
    "one after the all-clear withdrawn": ([*TODAY, b(4, 3, "10 04:00"), cancel(4, "10 05:00")], (0, 0)),
    "the only one that came withdrawn": ([*ENDED, b(2, 3, "10 00:10"), cancel(2, "10 00:20")], (None, 0, "withdrawn")),
    "withdrawn after a flood never lifted": ([*UNLIFTED, b(1, 2, "10 00:10"), cancel(1, "10 00:20")], (3, 3, "overdue")),
    "two withdrawn": ([*RISING, cancel(3, "10 00:20"), cancel(2, "10 00:30")], (None, 2, "withdrawn")),
    "an old serial withdrawn": ([*RISING, cancel(1, "10 00:20")], (3, 3)),
    "withdrawn after the all-clear": ([*TODAY, cancel(2, "10 05:00")], (0, 0)),
    "the all-clear withdrawn": ([*TODAY, cancel(3, "10 05:00")], (None, 4, "withdrawn")),
    "withdrawn and corrected": ([*RISING, cancel(2, "10 00:20"), fix(2, 4, "10 00:30")], (4, 4)),
    "the newest unread": ([*RISING, typo(b(3, 5, "10 00:20"))], (None, 3, "unread")),
    "the first unread": ([*ENDED, typo(b(1, 5, "10 00:20"))], (None, 0, "unread")),
    "a passed serial unread": ([typo(RISING[0]), RISING[1]], (3, 3)),
    "an earlier flood unread": ([*UNLIFTED, typo(b(4, 0, "09 21:00")), b(1, 2, "09 22:00")], (2, 2)),
    "a drill unread": ([*RISING, typo(b(3, 5, "10 00:20", status="訓練"))], (3, 3)),
    "a warning to teams unread": ([*RISING, typo(b(3, 5, "10 00:20", type="水防警報"))], (3, 3)),
    "a correction of the newest unread": ([*RISING, typo(fix(2, 5, "10 00:20"))], (None, 3, "unread")),
    "a correction of an old one unread": ([*RISING, typo(fix(1, 5, "10 00:20"))], (3, 3)),
    "a bad date on a passed serial": ([b(1, 2, "?"), RISING[1]], (3, 3)),
    "a bad date on the next serial": ([*RISING, b(3, 2, "?")], (None, 3, "unread")),
    "a bad date on a serial that we have": ([*RISING, b(1, 2, "?")], (None, 3, "unread")),
    "a bad date on what may open a flood": ([*ENDED[1:], b(1, 2, "?")], (None, 0, "unread")),
    "a bad date within an ended flood": ([ENDED[0], b(2, 2, "?"), *ENDED[2:]], (0, 0)),
    "a bad serial on an old record": ([*RISING, b("?", 2, "09 23:00")], (3, 3)),
    "a bad serial on a new record": ([*RISING, b("?", 2, "09 23:40")], (None, 3, "unread")),
    "a bad type": ([*RISING, b(3, 2, "10 00:20", type="?")], (None, 3, "unread")),
    "a wrong station in the newest": ([*RISING, b(3, 5, "10 00:20", stations=[station("?")])], (None, 3, "unread")),
    "a wrong station in an old one": ([b(1, 5, "09 00:20", stations=[station("?")]), RISING[1]], (3, 3)),
    "two that dispute the newest": ([*RISING, b(2, 5, "09 23:40")], (None, 5, "unread")),
    "two that dispute an old one": ([*RISING, b(1, 5, "09 22:10")], (3, 3)),
    "three days old": ([b(1, 4, "07 23:30")], (4, 4, "overdue")),
    "not quite three days old": ([b(1, 4, "07 23:31")], (4, 4)),
    "old, with something after it": ([*UNLIFTED, typo(b(4, 0, "01 04:00"))], (None, 3, "unread")),
    "old and withdrawn": ([*UNLIFTED, cancel(3, "01 04:00")], (None, 4, "withdrawn")),
    "a headline above its kind": ([b(1, 2, "10 01:00", headline="【警戒レベル４相当情報［洪水］】")], (4, 4, "contradiction")),
    "a contradiction that has passed": ([b(1, 2, "09 01:00", headline="【警戒レベル４】"), RISING[1]], (3, 3)),
}  # fmt: skip


@pytest.mark.parametrize("kind", ["flood", "water_level"])
@pytest.mark.parametrize("case", ORDERS)
def test_the_order_of_a_series(evidence, case, kind):
    records, expected = ORDERS[case]
    if kind == "water_level" and "wrong station" in case:
        records = [typo(r) if r["stations"][0]["name"] == "?" else r for r in records]
    records = [r | {"type": kind} if r["type"] == "flood" else r for r in records]
    assert evidence.issue(*reversed(records)).at().state() == expected


def sent(record):
    return record | {"as_telegram": True}


COPIES = {
    "typed later than the next telegram": ([sent(b(1, 4, "10 01:00")), sent(b(2, 2, "10 02:00")), b(1, 4, "10 04:00")], (2, 2)),
    "too late to be a copy": ([sent(b(1, 4, "10 01:00")), sent(b(2, 2, "10 02:00")), b(1, 4, "10 04:01")], (4, 4, "disorder")),
    "typed earlier than the last telegram": ([sent(b(1, 2, "10 01:00")), sent(b(2, 4, "10 02:00")), b(2, 4, "10 00:50")], (4, 4)),
    "both withdrawn in place, and one reissued": ([sent(b(1, 4, "10 01:00")), sent(cancel(1, "10 01:00")), b(1, 2, "10 01:10")], (2, 2)),
    "a first typed before the all-clear, which is another flood's": ([b(1, 2, "10 01:00"), b(2, 0, "10 02:00"), sent(b(1, 2, "10 03:00"))], (2, 2)),
    "of another level": ([sent(b(1, 4, "10 01:00")), b(1, 2, "10 01:10")], (4, 4, "disorder")),
    "typed after the all-clear": ([sent(b(2, 4, "10 01:00")), sent(b(3, 0, "10 02:00")), b(2, 4, "10 02:10")], (0, 0)),
    "a new flood, typed": ([sent(b(1, 2, "10 01:00")), sent(b(2, 0, "10 02:00")), b(1, 2, "10 03:00")], (2, 2)),
    "an all-clear typed after the next flood began": ([sent(b(2, 0, "10 01:00")), sent(b(1, 3, "10 02:00")), b(2, 0, "10 03:00")], (3, 3)),
    "the telegram corrected": ([b(1, 2, "10 01:10"), sent(b(1, 2, "10 01:00")), sent(fix(1, 4, "10 01:00"))], (4, 4)),
    "the copy corrected": ([b(1, 2, "10 00:50"), fix(1, 4, "10 00:50"), sent(b(1, 2, "10 01:00"))], (4, 4)),
    "both corrected": ([b(1, 2, "10 01:10"), fix(1, 3, "10 01:10"), sent(b(1, 2, "10 01:00")), sent(fix(1, 4, "10 01:00"))], (4, 4)),
    "both withdrawn": ([sent(b(1, 2, "10 00:00")), sent(b(2, 4, "10 01:00")), b(2, 4, "10 01:10"), cancel(2, "10 01:20")], (None, 2, "withdrawn")),
    "nearer to the second flood's": (
        [sent(b(1, 2, "10 01:00")), sent(b(1, 2, "10 03:00")), b(1, 2, "10 02:50"), fix(1, 4, "10 02:50")],
        (4, 4),
    ),
}  # fmt: skip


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
    evidence.issue(b(1, 2, "10 01:00"), b(2, 4, "10 02:10"))
    evidence.write("bulletins/a.xml", evidence.telegram(b(2, 4, "10 02:00")))

    def issues():
        found = evidence.at().timeline().issues[1:]
        return [(i.path[-7:-1], i.state, i.flood[-4:], i.table.rows[0].mark) for i in found]

    assert issues() == [
        ("0210-2", "superseded", "0100", "updated"),
        ("0200-2", "current", "0100", "updated"),
    ]
    assert not [line for line in evidence.said() if "serial" in line]
    evidence.issue(cancel(2, "10 03:00"))
    assert [issue[1] for issue in issues()] == ["withdrawn", "withdrawn", "current"]


def test_the_clock_alone_ends_the_doubt_of_a_lone_withdrawal(evidence):
    evidence.issue(b(1, 4, "10 01:00"), cancel(1, "10 01:15"))
    states = [evidence.publish(f"2026-07-10 {time}").state() for time in ("04:14", "04:15")]
    assert states == [(None, 0, "withdrawn"), (0, 0)]


@pytest.mark.parametrize(
    "record",
    [
        single(1, 4, "10 1:00", "横橋"),
        arrival(1, 4, "10 1:00", ("横橋", 4)),
        flood(1, 4, station("上橋", 2), station("下橋", 0), station("横橋", 4, municipalities=[])),
    ],
)
def test_a_warned_station_with_no_municipality_speaks_for_the_whole_area(evidence, record):
    side = {"name": "横橋"}
    own = gauge("上橋", CITY, TOWN), gauge("下橋", TOWN, VILLAGE)
    evidence.river(*own, side) if record["type"] == "flood" else evidence.river(
        *own, other_stations=[side]
    )
    assert levels(evidence.issue(record)) == [4, 4, 4]
    assert evidence.area().recent[0].levels == {CITY: 4, TOWN: 4, VILLAGE: 4}
    assert "the whole area is shown at" in "".join(evidence.said())


@pytest.mark.parametrize("case", ORDERS)
def test_floods_that_were_lifted_long_ago_change_nothing(evidence, case):
    records, expected = ORDERS[case]
    old = [b(n, level, f"2005-07-10 0{n}:00") for n, level in enumerate((2, 5, 4, 3, 0), 1)]
    assert evidence.issue(*old, *records).at().state() == expected


def test_an_unwarned_station_with_no_municipality_raises_none(evidence):
    evidence.river(gauge("上橋", CITY), gauge("下橋", VILLAGE), {"name": "横橋"})
    assert levels(evidence.issue(flood(1, 3))) == [3, 0]


@pytest.mark.parametrize("record", [single(1, 4, "10 1:00"), arrival(1, 4, "10 1:00", ("上橋", 4))])
def test_an_arrival_lists_only_its_own_stations_municipalities(evidence, record):
    assert evidence.issue(record).at().area().recent[0].levels == {CITY: 4, TOWN: 4}


def test_a_later_arrival_that_is_in_doubt_does_not_replace_an_earlier_one(evidence):
    evidence.issue(
        arrival(1, 4, "10 1:00", UPPER), single(1, 2, "10 2:00"), typo(single(2, 2, "10 3:00"))
    )
    assert evidence.at().state() == (4, 4, "unread")


def test_a_bad_date_and_a_bad_serial_are_a_doubt(evidence):
    assert evidence.issue(*RISING, b("?", 2, "?")).at().state() == (None, 3, "unread")


def test_a_station_keeps_its_own_times_and_any_that_it_lacks_are_the_records(evidence):
    own = station("上橋", 2, "2.10", times=["2026-07-10 00:30"])
    (issue,) = evidence.issue(flood(1, 2, own, station("下橋", 0, "1.00"))).at().timeline().issues
    assert [f"{s.times[0]:%H:%M}" for s in issue.record.stations] == ["00:30", "01:00"]


def test_namesakes_are_told_once_a_group(evidence):
    for code in ("2", "3"):
        evidence.river(code=code)
    evidence.issue(flood(1, 4, area="3")).at()
    (said,) = (line for line in evidence.said() if "seems to be listed" in line)
    assert f"under 3 codes, 2, 3 and {AREA}." in said
    assert [evidence.area(code).state.level for code in (AREA, "2", "3")] == [None, None, 4]


def test_each_record_has_its_state_in_its_place(evidence):
    evidence.issue(*TODAY, fix(1, 3, "10 04:00"), cancel(2, "10 05:00"), b(1, 2, "10 06:00"))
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
    evidence.issue(TODAY[0], b(3, 4, "10 03:00"), fix(2, 5, "10 04:00")).at()
    assert [issue.serial for issue in evidence.timeline().issues] == [1, 2, 3]


def test_a_disorder_names_both_files_once(evidence):
    (said,) = evidence.issue(*RISING, b(3, 5, "09 00:20")).at().said()
    assert "002.yaml (第3号, 2026-07-09 00:20) or bulletins/001.yaml (第2号" in said


def test_the_clock_alone_changes_the_present(evidence):
    evidence.issue(b(1, 4, "10 01:00"), b(2, 2, "10 12:00"))
    times = ("10 11:00", "10 11:30", "13 11:59", "13 12:00", "10 12:00", "10 11:14")
    assert [evidence.at(f"2026-07-{time}").state() for time in times] == [
        *((4, 4, "disorder"), (2, 2), (2, 2)),
        *((2, 2, "overdue"), (2, 2), (4, 4, "disorder")),
    ]


def test_a_sample_is_never_overdue(evidence):
    evidence.write("site.yaml", {"sample": True})
    assert evidence.issue(*UNLIFTED).at().state() == (3, 3)


def levels(evidence):
    return [state[0] for state in evidence.at().states().values()]


UPPER, LOWER = ("上橋", 4), ("下橋", 2)


@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([single(1, 5, "10 1:00", "下橋"), arrival(1, 4, "10 2:00", UPPER)], [4, 5, 5]),
        ([single(1, 5, "10 1:00", "下橋"), arrival(1, 4, "10 2:00", UPPER, LOWER)], [4, 4, 2]),
        ([arrival(1, 4, "10 1:00", UPPER, LOWER), single(1, 0, "10 2:00")], [0, 2, 2]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 2, "10 2:00", LOWER)], [4, 4, 2]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 0, "10 2:00", ("下橋", 0))], [4, 4, 0]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 3, "10 2:00", ("上橋", 3)), arrival(3, 2, "10 3:00", LOWER)], [3, 3, 2]),
        ([arrival(1, 4, "10 1:00", UPPER), fix(1, 3, "10 2:00", type="water_level"), arrival(2, 2, "10 3:00", LOWER)], [3, 3, 2]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 0, "10 2:00")], [0, 0, 0]),
        ([arrival(1, 4, "10 1:00", UPPER), arrival(2, 3, "10 2:00"), arrival(3, 2, "10 3:00", LOWER)], [0, 2, 2]),
        ([single(1, 4, "10 1:00"), arrival(1, 0, "10 2:00")], [4, 4, 0]),
        ([arrival(1, 4, "10 1:00", LOWER)], [4, 4, 4]),
        ([arrival(1, 4, "10 1:00", ("上端", 4))], [4, 4, 4]),
        ([single(7, 4, "10 21:00"), single(7, 4, "10 22:00", action="取消")], [None, None, 0]),
        ([single(7, 4, "10 1:00"), single(7, 4, "10 2:00", action="取消")], [0, 0, 0]),
        ([arrival(1, 4, "10 0:30", UPPER), single(1, 2, "10 1:00", action="取消")], [4, 4, 0]),
        ([single(1, 4, "10 1:00", action="取消"), arrival(1, 3, "10 2:00", ("上橋", 3))], [3, 3, 0]),
        ([single(1, 3, "10 1:00", "下橋"), typo(single(1, 4, "10 2:00"))], [None, 3, 3]),
        ([single(1, 3, "10 1:00", "下橋"), typo(arrival(1, 4, "10 2:00"))], [None, None, None]),
        ([single(1, 2, "10 1:00"), single(3, 0, "10 2:00"), single(2, 4, "10 9:00")], [4, 4, 0]),
        ([b(1, 3, "10 1:00"), single(1, 0, "10 2:00"), single(1, 2, "10 2:00", "下橋")], [3, 3, 2]),
    ],
)  # fmt: skip
def test_an_arrival_speaks_only_for_the_stations_that_it_names(evidence, records, expected):
    assert levels(evidence.issue(*records)) == expected
    assert not any("disorder" in state for state in evidence.states().values())


def test_yesterdays_date_on_one_stations_arrival(evidence):
    evidence.issue(single(1, 2, "09 22:00"), single(2, 5, "09 00:20")).at()
    assert (evidence.state(), evidence.state(VILLAGE)) == ((5, 5, "disorder"), (0, 0))


@pytest.mark.parametrize(
    ("text", "level"),
    [
        ("【警戒レベル４相当】a", 4),
        ("（訂正）【警戒レベル４相当】a", 4),
        ("〔継続〕 《氾濫発生》[警戒レベル 5 相当]a", 5),
        ("**【訓練［甲］】(警戒レベル3)**", 3),
        ("〔警戒レベル５相当から２に切替〕【警戒レベル２】", 2),
        ("【警戒レベル２解除】", None),
        ("今後、【警戒レベル４相当】となる見込み", None),
    ],
)
def test_the_tag_of_a_main_text(text, level):
    assert tagged_level(text) == level


@pytest.mark.parametrize(
    ("keys", "village"),
    [
        ({"stations": [station("上橋", 4), {"name": "下橋", "text": "到達しました。"}]}, 4),
        ({"texts": [{"stations": ["下橋"], "text": "到達しました。"}]}, 4),
        ({"texts": [{"stations": ["下橋"], "text": "下回りました。"}], "markup": "plain"}, 0),
        ({"texts": [{"stations": ["下橋"], "text": "【警戒レベル\ufffd】"}], "markup": "plain"}, 4),
        ({"stations": [station("上橋", 4), station("下橋", 0, text="下回りました。")]}, 0),
        ({"stations": [station("上橋", 4), {"name": "下橋", "text": "（訂正）【警戒レベル２】"}]}, 2),
    ],
)  # fmt: skip
def test_a_text_without_a_level_is_unknown_and_staff_are_told(evidence, keys, village):
    assert levels(evidence.issue(flood(1, 4) | keys)) == [4, 4, village]
    assert any("“下橋” has no level" in line for line in evidence.said()) == (village == 4)


def test_a_station_is_one_however_it_is_spelt(evidence):
    evidence.river(gauge("竹ケ花1", CITY), gauge("下橋", VILLAGE))
    evidence.issue(flood(1, 3, station("竹ヶ花１", 3)), single(1, 4, "10 1:00", "竹ヶ花1"))
    assert levels(evidence) == [4, 0]
    assert levels(evidence.issue(single(2, 0, "10 2:00", "竹ケ花１"))) == [3, 0]


@pytest.mark.parametrize(
    ("records", "state", "errors"),
    [
        ([b(1, 4, "10 1:00", headline="【訓練】洪水")], (None, 0, "unread"), 1),
        ([b(1, 4, "10 1:00", notice="これは訓練です。", status="")], (None, 0, "unread"), 1),
        ([b(1, 4, "10 1:00"), b(2, 0, "10 2:00", headline="（演習）")], (None, 4, "unread"), 1),
        ([b(1, 4, "10 1:00", headline="【訓練】洪水", status="通常")], (4, 4), 0),
        ([b(1, 4, "10 1:00", headline="【訓練】洪水"), b(2, 3, "10 2:00")], (3, 3), 0),
        ([b(1, 4, "01 1:00"), b(2, 0, "01 2:00", headline="【訓練】")], (0, 0), 0),
        ([b(1, 4, "10 1:00", headline="訓練場の前で氾濫のおそれ")], (4, 4), 0),
        ([flood(1, 0, {"name": "上橋", "text": "（訂正）【警戒レベル２】"})], (None, 0, "unread"), 1),
        ([flood(1, 4, station("上橋", 3, text="【警戒レベル４】"))], (None, 0, "unread"), 1),
        ([flood(1, 2, texts=[{"text": "【警戒レベル４】"}])], (None, 0, "unread"), 1),
        ([flood(1, 2, texts=[{"text": "【警戒レベル４】"}]), flood(2, 0)], (0, 0), 0),
    ],
)  # fmt: skip
def test_words_at_odds_with_the_keys_are_an_error_while_they_are_the_newest(
    evidence, records, state, errors
):
    assert evidence.issue(*records).at().state() == state
    assert sum(": error: " in line for line in evidence.said()) == errors


def test_a_bad_record_of_no_known_area_casts_doubt_on_the_site_and_hides_nothing(evidence):
    evidence.issue(flood(1, 5), typo(flood(1, 2, area="9", status="訓練"))).at()
    assert (evidence.state(), evidence.read.present.unreadable) == ((5, 5), False)
    evidence.issue(flood(1, 2, area="9")).at()
    assert evidence.states() == {
        CITY: (None, 5, "unread"),
        TOWN: (None, 5, "unread"),
        VILLAGE: (None, 0, "unread"),
    }
    assert evidence.read.present.unreadable


def test_a_river_file_gone_bad_leaves_its_published_level_in_doubt_and_no_other(evidence):
    evidence.river(gauge("白橋", "35999"), code=OTHER, name="白川").issue(flood(1, 5)).publish()
    evidence.river(form="x").publish()
    assert (evidence.state(), evidence.state("35999")) == ((None, 5, "unread"), (0, 0))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("type：洪水予報\narea: '12'\nserial: 第３号 # 注\nstatus: 訓練\n: [", ("12", "flood", True, 3)),
        ("{type: water_level, area: 12, serial: 2,\n x}", ("12", "water_level", False, 2)),
        ("area: 12\nserial: 1", ("12", "", False, 0)),
        ("area: 12\nserial: 1\nstatus: drill\n---\narea: 12\nserial: 2\n", ("12", "", False, 0)),
        ("<Report><Control><Status>訓練</Status></Control><EventID>12</EventID><Serial>4<", ("12", "", True, 4)),
        ("area: 12\n# 'https://a.example/20260710052000_0_VXKO55_050000.xml'\n", ("12", "flood", False, 0)),
    ],
)  # fmt: skip
def test_only_what_is_certain_is_taken_from_an_unreadable_file(text, expected):
    found = salvage(text)
    assert (found.area, found.kind, found.drill, found.serial) == expected


LOSSES = {
    "the newest": (RISING, [1], [], (None, 3, "missing")),
    "a lower newest": ([*RISING, b(3, 2, "10 1:00")], [2], [], (None, 3, "missing")),
    "an older one": (RISING, [0], [], (3, 3)),
    "all of them": (RISING, [0, 1], [], (None, 3, "missing")),
    "all, in calm": (TODAY, [0, 1, 2], [], (None, 0, "missing")),
    "an ended flood": ([*ENDED, *TODAY], [4, 5, 6], [], (0, 0)),
    "a flood in force": ([*ENDED, *RISING], [4, 5], [], (None, 3, "missing")),
    "the all-clear": (TODAY, [2], [], (None, 4, "missing")),
    "the withdrawal of an all-clear": ([*TODAY, cancel(3, "10 05:00")], [3], [], (None, 4, "missing")),
    "a withdrawal at its bulletin's address": ([*TODAY, cancel(3, "10 03:00")], [3], [], (None, 4, "missing")),
    "the withdrawal of a higher level": ([*RISING, cancel(2, "09 23:40")], [2], [], (None, 3, "missing")),
    "a withdrawal and its bulletin": ([*RISING, cancel(2, "09 23:40")], [1, 2], [], (None, 2, "missing")),
    "followed by the next": (RISING, [1], [b(3, 2, "10 1:00")], (2, 2)),
    "followed by a new flood": (RISING, [0, 1], [b(1, 2, "10 9:00")], (2, 2)),
    "followed by an older one": ([RISING[1]], [0], [RISING[0]], (None, 3, "missing")),
    "followed by a correction of an older one": (RISING, [1], [fix(1, 2, "10 1:00")], (None, 3, "missing")),
    "followed by its cancellation": (RISING, [1], [cancel(2, "10 1:00")], (None, 2, "withdrawn")),
    "followed by another kind": (RISING, [1], [single(3, 2, "10 1:00")], (2, 3, "missing")),
    "followed by a drill": (RISING, [1], [b(2, 3, "09 23:40", status="訓練")], (None, 3, "missing")),
    "made unreadable": (RISING, [1], [typo(RISING[1])], (None, 3, "unread")),
    "its level mended": (RISING, [1], [b(2, 2, "09 23:40")], (2, 2)),
    "its time mended": (RISING, [1], [b(2, 3, "09 23:30")], (3, 3)),
    "made a correction that fits an ended flood": ([*TODAY, b(1, 4, "10 9:00")], [3], [fix(1, 4, "10 9:00")], (None, 4, "missing")),
    "its serial mended": ([RISING[0], b(22, 3, "09 23:40")], [1], [RISING[1]], (3, 3)),
    "its time and level changed": (RISING, [1], [b(2, 2, "09 23:30")], (None, 3, "missing")),
    "a correction at its original's address": ([*RISING, fix(2, 5, "09 23:40")], [2], [], (None, 5, "missing")),
    "beside one in the future": ([*RISING, b(3, 0, "2027-07-10 1:00")], [1], [], (None, 3, "missing", "disorder")),
    "a candidate": ([*RISING, b(3, 5, "09 00:20")], [2], [], (None, 5, "missing")),
    "one station's": ([single(1, 4, "10 1:00")], [0], [single(2, 2, "10 2:00", "下橋")], (None, 4, "missing")),
    "one station's, named again": ([single(1, 4, "10 1:00")], [0], [arrival(1, 2, "10 2:00", ("上橋", 2))], (2, 2)),
}  # fmt: skip


@pytest.mark.parametrize("case", LOSSES)
def test_a_loss_is_judged_against_the_published_site(evidence, case):
    records, lost, added, expected = LOSSES[case]
    evidence.issue(*records).publish().remove(*lost).issue(*added)
    assert [evidence.publish().state() for _ in range(2)] == [expected] * 2
    assert any("--forget" in line for line in evidence.said()) == ("missing" in expected)


@pytest.mark.parametrize("issued", ["10 02:00", "10 02:30"])
def test_a_lost_withdrawal_keeps_whom_the_bulletin_before_it_warned(evidence, issued):
    first = b(1, 2, "10 01:00")
    mistaken = b(2, 5, "10 02:00", stations=[station("上橋", 0), station("下橋", 5)])
    evidence.issue(first, mistaken, cancel(2, issued)).publish().remove(2)
    assert [evidence.publish().state() for _ in range(2)] == [(None, 2, "missing")] * 2
    assert evidence.issue(cancel(2, issued)).publish().state() == (None, 2, "withdrawn")


def test_a_lost_all_clear_stays_missing_when_other_records_return(evidence):
    evidence.issue(*TODAY).publish().remove(0, 1, 2).publish().issue(*ENDED)
    assert evidence.publish().state() == (None, 0, "missing")


def test_a_real_site_does_not_mourn_the_sample_that_it_replaces(evidence):
    settings = evidence.write("site.yaml", {"sample": True})
    evidence.issue(*RISING).publish().remove(0, 1)
    assert evidence.publish().state() == (None, 3, "missing")
    settings.unlink()
    assert evidence.publish().state() == (0, 0)


def test_a_river_under_a_mistyped_code(evidence):
    phantom = b(1, 4, "10 1:00", area=OTHER, area_name="青川", stations=[], issuers=["局"])
    evidence.issue(phantom).publish()
    assert evidence.state(VILLAGE) == (None, 4, "namesake")
    assert (evidence.area().state, evidence.area(OTHER).state) == (
        (None, 4, ("namesake",)),
        (4, 4, ()),
    )
    assert f"000.yaml:2: warning: 青川 seems to be listed under two codes, {OTHER}" in "".join(
        evidence.said()
    )
    assert evidence.remove(0).issue(phantom | {"area": AREA}).publish().state(VILLAGE) == (4, 4)


@pytest.mark.parametrize(
    ("described", "name", "town", "expected"),
    [
        (True, "白橋", CITY, (2, 2)),
        (True, "上橋", "35999", (None, 4, "namesake")),
        (False, "白橋", "08203", (2, 2)),
        (False, "白橋", VILLAGE, (None, 4, "namesake")),
    ],
)
def test_two_rivers_may_share_a_name(evidence, described, name, town, expected):
    if described:
        evidence.river(gauge(name, town), code=OTHER)
    own = station(name, 4, municipalities=gauge(name, town)["municipalities"])
    evidence.issue(flood(1, 2), flood(1, 4, own, area=OTHER, area_name="青川")).at()
    assert evidence.state(TOWN) == expected


def places(evidence, *towns):
    """A river for each municipality, at the level given."""
    for number, (code, name, level) in enumerate(towns):
        own = {"name": "橋", "municipalities": [{"code": code, "name": name}]}
        evidence.river(own, code=f"r{number}", name=f"川{number}")
        if level != 0:
            record = flood(1, level or 2, station("橋", level or 2), area=f"r{number}")
            evidence.issue(record if level else typo(record))
    evidence.at()
    return [evidence.state(code) for code, _, _ in towns]


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ((4, 0, 2), [(4, 4), (4, 4), (4, 4)]),
        ((0, 5, 0), [(5, 5), (5, 5), (0, 0)]),
        ((2, 3, 4), [(4, 4), (3, 3), (4, 4)]),
        ((None, 0, 3), [(3, 3, "unread"), (None, 0, "unread"), (3, 3, "unread")]),
    ],
)
def test_a_ward_and_its_city_have_at_least_each_others_level(evidence, levels, expected):
    names = (("04100", "仙台市"), ("04104", "仙台市太白区"), ("04101", "青葉区"))
    assert (
        places(evidence, *((*n, level) for n, level in zip(names, levels, strict=True))) == expected
    )


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (0, 4, [(None, 4, "namesake"), (4, 4)]),
        (5, 2, [(5, 5), (None, 5, "namesake")]),
        (3, 3, [(3, 3)] * 2),
    ],
)
def test_a_municipality_under_two_codes(evidence, old, new, expected):
    assert places(evidence, ("04423", "富谷町", old), ("04216", "富谷市", new)) == expected
    assert "rivers/r0.yaml:8: warning: 富谷町 seems to be listed under two codes" in "".join(
        evidence.said()
    )


def test_a_lost_zero_and_a_part_of_a_city_are_settled_in_any_file(evidence):
    towns = [{"code": "12106", "name": "岩見沢市"}, {"code": "0410002", "name": "仙台市西部"}]
    evidence.river({"name": "上橋", "municipalities": towns[:1]})
    evidence.issue(flood(1, 3, station("上橋", 3, municipalities=towns[1:]))).at()
    assert {c: s.town.name for c, s in evidence.towns().items()} == {
        "01210": "岩見沢市",
        "04100": "仙台市",
    }


def test_a_river_that_is_not_carried_leaves_the_level_to_the_others(evidence):
    evidence.river(gauge("白橋", CITY, VILLAGE, "35999"), code=OTHER, name="白川", carried=False)
    assert evidence.issue(flood(1, 3)).at().states() == {
        CITY: (3, 3, "not_carried"),
        TOWN: (3, 3),
        VILLAGE: (0, 0, "not_carried"),
        "35999": (None, 0, "not_carried"),
    }
    evidence.issue(flood(1, 4, station("白橋", 4), area=OTHER)).at()
    assert evidence.state("35999") == (4, 4, "not_carried")


def test_unknown_beats_calm_and_yields_only_to_a_level():
    assert [highest(n) for n in ([], [0], [0, None], [None, 2, 0], [3, 5])] == [0, 0, None, 2, 5]
    unread = State.of(5, (Doubt.UNREAD,))
    assert worst([State.of(3, (Doubt.OVERDUE,)), unread]) == (3, 5, ("unread", "overdue"))
    ranked = [
        unread,
        State(5, 5),
        State(2, 2),
        State.of(0, (Doubt.MISSING,)),
        State(0, 0, (Doubt.NOT_CARRIED,)),
        State(),
    ]
    assert all(a.urgency < b.urgency for a, b in pairwise(ranked))

from datetime import timedelta

import pytest

from builder.model.times import parse_time
from builder.rules.timeline.floods import Version, sort_into_floods
from builder.rules.timeline.newest import candidates, is_passed

NOW = parse_time("2026-07-10 0:00")
YEAR = 366 * 24


def ago(hours):
    return NOW - timedelta(hours=hours)


def up(hours, serial, action="issue", in_force=True, read=None):
    return Version("", serial, ago(hours), action, in_force=in_force, observed=read and ago(read))


def lifted(hours, serial):
    return up(hours, serial, in_force=False)


def mended(hours, serial, read=None, in_force=True):
    return up(hours, serial, "correction", in_force, read)


def void(hours, serial):
    return up(hours, serial, "cancel", None)


def order_of(*records):
    floods = sort_into_floods(
        own._replace(key=key) for key, own in zip("abcdef", records, strict=False)
    )
    return floods, candidates(floods, NOW, own_serials=True)[0]


# The records are a, b, c…; then the floods between bars, and the candidates for the newest.
ORDERS = {
    "a 取消 with no serial starts no flood": ([lifted(720, 2), void(48, 0)], "a b", "b"),
    "the next serial after an all-clear": ([lifted(73, 1), up(72, 2)], "a b", "b"),
    "a 訂正 of a serial that never came": ([up(6, 1), up(5, 3), mended(1, 2)], "a c b", "b"),
    "a lone 訂正": ([mended(5, 1)], "a", "a"),
    "a 訂正 read a day before its flood": ([lifted(YEAR, 4), up(722, 3), mended(5, 3, 746, False)], "a|bc", "b"),
    "a 訂正 read just before its flood": ([up(25, 4), up(24, 4), mended(1, 1, 26)], "a|c b", "b"),
    "a 訂正 long after a higher serial": ([up(YEAR - 23, 5), mended(720, 3)], "a|b", "ab"),
    "a 取消 after 72 hours exactly": ([mended(74, 5, 746, False), void(2, 5)], "ab", "a"),
    "a 訂正 too late for the earlier flood": ([void(721, 4), up(3, 2), mended(0, 4)], "a|b c", "c"),
    "a 訂正 that the earlier flood lacks too": ([lifted(720, 1), up(48, 1), mended(26, 4)], "a|b c", "c"),
    "one time is not a later time": ([up(0, 5), up(0, 5)], "a|b", "b"),
    "the first flood broke into none": ([lifted(26, 4), up(25, 5), up(24, 1)], "a b|c", "bc"),
    "nor did one after an all-clear": ([lifted(72, 3), void(6, 5), up(5, 6), up(0, 1)], "a|b c|d", "cd"),
    "nor one with the newest's serial": ([up(YEAR - 23, 4), void(721, 1), up(96, 3), up(2, 1)], "a|b c|d", "ad"),
    "only its first can have broken in": ([up(YEAR, 5), up(72, 2), mended(26, 4, 24, False), up(25, 1)], "a|b c|d", "ad"),
    "the same time of day, a year off": ([mended(YEAR - 23, 4), up(25, 1)], "a|b", "ab"),
    "a 訂正 that fits the earlier flood": ([up(99, 4), lifted(98, 5), up(48, 1), mended(26, 4)], "ad b|c", "c"),
    "a year exactly is out of reach": ([up(YEAR + 200, 4), up(200, 1)], "a|b", "b"),
    "just within a year": ([up(YEAR + 199, 4), up(200, 1)], "a|b", "ab"),
    "a day exactly is not soon for 第1号": ([up(27, 1), up(26, 2), up(2, 1)], "a b|c", "c"),
    "nor are three days for another": ([up(75, 1), up(74, 2), up(73, 3), up(1, 2)], "a b c|d", "d"),
    "a lone all-clear is a flood of its own": ([up(96, 2), lifted(72, 4), lifted(50, 3), up(2, 3)], "a b|c|d", "d"),
    "a year exactly after an all-clear": ([lifted(YEAR + 1, 4), up(1, 2)], "a|b", "b"),
    "just within a year of an all-clear": ([lifted(YEAR, 4), up(1, 2)], "a|b", "ab"),
    "a late 訂正 of what still stands": ([up(200, 1), mended(1, 1, 2)], "ab", "a"),
    "a flood cut in two at 第2号": ([up(YEAR - 23, 4), up(720, 2), up(48, 3), up(27, 1)], "a|b c|d", "abcd"),
    "one minute, and 第1号 sent last": ([up(2, 3)._replace(sent=ago(2)), up(2, 1)._replace(sent=ago(1))], "a|b", "ab"),
    "read later, but a year exactly before": ([up(YEAR + 1, 1, read=0.5), up(1, 1)], "a|b", "b"),
    "an all-clear 72 hours old": ([up(YEAR, 3), mended(72, 2, in_force=False)], "a|b", "b"),
}  # fmt: skip


@pytest.mark.parametrize(("records", "floods", "newest"), ORDERS.values(), ids=ORDERS)
def test_order(records, floods, newest):
    found, rivals = order_of(*records)
    keys = [" ".join("".join(v.key for v in place.versions) for place in own) for own in found]
    assert ("|".join(keys), "".join(place.versions[0].key for place in rivals)) == (floods, newest)


@pytest.mark.parametrize(("typed_level", "places"), [(3, 1), (4, 2)])
def test_a_typed_record_is_a_copy_only_of_a_telegram_of_its_own_level(typed_level, places):
    telegram = up(1, 2)._replace(level=3, is_telegram=True)
    floods, _ = order_of(up(2, 2)._replace(level=typed_level), telegram)
    assert sum(map(len, floods)) == places


def test_a_typed_record_is_no_copy_across_an_all_clear_of_its_own_minute():
    typed = up(2, 1)._replace(level=2)
    floods, _ = order_of(typed, lifted(2, 3), up(1, 1)._replace(level=2, is_telegram=True))
    assert [[len(place.versions) for place in flood] for flood in floods] == [[1, 1], [1]]


def test_a_serial_is_passed_only_if_it_cannot_be_the_newest():
    assert not is_passed(1, None, *order_of())
    order = order_of(up(500, 1), lifted(499, 4), up(2, 1), up(1, 3))
    assert [is_passed(serial, None, *order) for serial in (2, 3)] == [True, False]

import pytest

from builder.model.times import parse_time
from builder.problems import InvalidError
from builder.relay.call_times import call_time

ISSUED, NOW = parse_time("2026-07-31 23:50:30"), parse_time("2026-08-01 00:20:10")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("　", "2026-08-01 00:20:10"),
        ("23:58", "2026-07-31 23:58"),
        ("２３５８", "2026-07-31 23:58"),
        ("23 時 58 分", "2026-07-31 23:58"),
        ("午後11時58分", "2026-07-31 23:58"),
        ("23:50", "2026-07-31 23:50"),
        ("24:00", "2026-08-01 00:00"),
        ("005", "2026-08-01 00:05"),
        ("0:20", "2026-08-01 00:20"),
        ("31日23時58分", "2026-07-31 23:58"),
        ("8月1日 0:05", "2026-08-01 00:05"),
        ("7/31 2358", "2026-07-31 23:58"),
        ("2026/08/01 00:05", "2026-08-01 00:05"),
    ],
)
def test_a_time_falls_on_the_side_of_midnight_where_it_can_be(typed, meant):
    assert call_time(typed, ISSUED, NOW) == parse_time(meant)


@pytest.mark.parametrize("typed", ["23:49", "0:21", "12:00", "1日 23:58", "2025/07/31 23:58"])
def test_a_time_before_the_issue_or_still_to_come_is_refused(typed):
    with pytest.raises(InvalidError, match=r"before the issue \(07-31 23:50\) or still to come"):
        call_time(typed, ISSUED, NOW)


@pytest.mark.parametrize(
    "typed", ["宿直A", "5", "23", "23 58", "2360", "25:00", "31日", "0:5", "٢٣٥٨"]
)
def test_what_is_not_a_time_is_refused(typed):
    with pytest.raises(InvalidError, match="not a time"):
        call_time(typed, ISSUED, NOW)


@pytest.mark.parametrize("typed", ["0:10", "0:25"], ids=["twice past", "or a fast clock"])
def test_the_day_is_asked_for_once_the_time_has_come_round_again(typed):
    next_night = parse_time("2026-08-02 00:20")
    with pytest.raises(InvalidError, match="more than one day"):
        call_time(typed, ISSUED, next_night)
    assert call_time(f"1日 {typed}", ISSUED, next_night) == parse_time(f"2026-08-01 {typed}")


def test_a_call_of_last_year_needs_no_year():
    issued, now = parse_time("2026-12-31 23:50"), parse_time("2027-01-01 00:20")
    assert call_time("12/31 23:58", issued, now) == parse_time("2026-12-31 23:58")

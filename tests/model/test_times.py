from datetime import UTC

import pytest

from builder.model.times import JST, era_time, parse_time
from builder.problems import InvalidError
from builder.system.cache import pack, unpack


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("2026/7/10 14:20", "令和8年7月10日14時20分"),
        ("2026年7月10日(金) 午後2時20分", "令和8年7月10日14時20分"),
        ("令和元年5月1日 0:00", "令和元年5月1日0時00分"),
        ("H31.4.30 23:59", "平成31年4月30日23時59分"),
        ("令和2年2月29日 9時", "令和2年2月29日9時00分"),
        ("2026年12月31日24時", "令和9年1月1日0時00分"),
        ("2026-07-10T05:20:00Z", "令和8年7月10日14時20分"),
        ("2026-07-09 21:20-08:00", "令和8年7月10日14時20分"),
        ("2026-07-10 14:20 +0900", "令和8年7月10日14時20分"),
    ],
)
def test_times(typed, expected):
    assert era_time(parse_time(typed)) == expected


@pytest.mark.parametrize(
    "typed",
    [
        "12月31日24時",
        "2026-07-10",
        "令和3年2月29日 9時",
        "平成32年1月1日 9時",
        "26/7/10 1:00",
        "2026-07-10 24:30",
        "2026/7/10 午後12時",
    ],
)
def test_a_doubtful_time_is_refused(typed):
    with pytest.raises(InvalidError):
        parse_time(typed)


def test_times_that_were_cached_apart_share_one_zone():
    first, second = (unpack(pack(parse_time(f"2026-07-10 {hour}:20"))) for hour in (14, 15))
    assert first.tzinfo is second.tzinfo is JST
    assert first.isoformat() == "2026-07-10T14:20:00+09:00"
    assert unpack(pack(first.astimezone(UTC))).isoformat() == "2026-07-10T05:20:00+00:00"

"""Times: read as staff type them, and worded as the forms print them. Always JST."""

import copyreg
import re
import unicodedata
from datetime import UTC, date, datetime, timedelta, timezone
from functools import cache, lru_cache

from builder.problems import InvalidError, quoted


@cache
def _one_zone(offset: timedelta) -> timezone:
    return timezone(offset)


JST = _one_zone(timedelta(hours=9))
# Times from the cache then share one zone. They load sooner, and compare without being converted.
copyreg.pickle(timezone, lambda zone: (_one_zone, (zone.utcoffset(None),)))
ERAS = (
    ("令和", "R", date(2019, 5, 1)),
    ("平成", "H", date(1989, 1, 8)),
    ("昭和", "S", date(1926, 12, 25)),
)
_TIME = re.compile(
    r"""(?:(?P<era>令和|平成|昭和|[RHS])\.?\ ?(?P<era_year>元|\d\d?)|(?P<year>\d{4}))\ ?[-/.年]\ ?
    (?P<month>\d\d?)\ ?[-/.月]\ ?(?P<day>\d\d?)
    (?:\ ?日\ ?|[T\ ]|(?=\())(?:\([月火水木金土日]\)\ ?)?
    (?P<half>午前|午後)?\ ?(?P<hour>\d\d?)\ ?
    (?::\ ?(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?|時\ ?(?:(?P<fun>\d\d?)\ ?分)?)
    \ ?(?P<zone>Z|JST|UTC|(?:UTC)?[-+]\d\d?(?::?[0-5]\d)?)?""",
    re.VERBOSE | re.ASCII,
)


@lru_cache(maxsize=4096)
def parse_time(typed: str) -> datetime:
    match = _TIME.fullmatch(" ".join(unicodedata.normalize("NFKC", typed).upper().split()))
    if not match:
        raise InvalidError(
            f"{quoted(typed)} is not a date and time.\n"
            "Give the year, day and time: 2026-07-10 14:20 or 令和8年7月10日 14時20分.",
            f"{quoted(typed)} は日時として読めません。\n"
            "「2026-07-10 14:20」や「令和8年7月10日 14時20分」のように、年から時刻まで書いてください。",
        )
    try:
        day = _day(match)
        start = datetime(day.year, day.month, day.day, tzinfo=_zone(match["zone"]))
        return (start + _clock(match)).astimezone(JST)
    except ValueError:
        raise InvalidError(
            f"There is no such time as {quoted(typed)}.\nCheck the era, year, month, day and hour.",
            f"{quoted(typed)} という日時はありません。\n元号・年・月・日・時刻を確かめてください。",
        ) from None


def _day(match: re.Match[str]) -> date:
    month, day = int(match["month"]), int(match["day"])
    if match["year"]:
        if not 1927 <= int(match["year"]) <= 2200:
            raise ValueError
        return date(int(match["year"]), month, day)
    name, _, start = next(era for era in ERAS if match["era"] in era[:2])
    result = date(start.year - 1 + int(match["era_year"].replace("元", "1")), month, day)
    if result < start or _era(result)[0] != name:
        raise ValueError
    return result


def _clock(match: re.Match[str]) -> timedelta:
    hour, minute = int(match["hour"]), int(match["minute"] or match["fun"] or 0)
    second = int(match["second"] or 0)
    # 午前12時 and 午後12時 each mean noon to some and midnight to others.
    if minute > 59 or second > 59 or (match["half"] and hour > 11):
        raise ValueError
    if match["half"] == "午後":
        hour += 12
    clock = timedelta(hours=hour, minutes=minute, seconds=second)
    if clock > timedelta(hours=24):
        raise ValueError
    return clock


def _zone(typed: str | None) -> timezone:
    if typed in (None, "JST"):
        return JST
    offset = re.search(r"([-+])(\d\d?):?(\d\d)?$", typed or "")
    if not offset:
        return UTC
    span = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
    return timezone(-span if offset[1] == "-" else span)


def _era(day: date) -> tuple[str, int]:
    name, _, start = next((era for era in ERAS if day >= era[2]), ERAS[-1])
    return name, day.year - start.year + 1


def era_date(time: datetime) -> str:
    name, year = _era(time.date())
    return f"{name}{'元' if year == 1 else year}年{time.month}月{time.day}日"


def fiscal_year(time: datetime) -> int:
    """It begins on 1 April."""
    local = time.astimezone(JST)
    return local.year if local.month >= 4 else local.year - 1


def fiscal_year_name(year: int) -> str:
    """By its era in December, so that 2019 is 令和元年度, as the government has it."""
    name, number = _era(date(year, 12, 31))
    return f"{name}{'元' if number == 1 else number}年度"


def era_time(time: datetime) -> str:
    return era_date(time) + clock_time(time)


def month_time(time: datetime) -> str:
    return f"{time.month}月{day_time(time)}"


def day_time(time: datetime) -> str:
    return f"{time.day}日{clock_time(time)}"


def clock_time(time: datetime) -> str:
    return f"{time.hour}時{time.minute:02}分"


def span_words(span: timedelta) -> str:
    hours, minutes = divmod(int(span.total_seconds()) // 60, 60)
    return (f"{hours}時間" if hours else "") + (f"{minutes}分" if minutes or not hours else "")


def stamp(time: datetime) -> str:
    """The time as it stands in URLs and file names."""
    return f"{time:%Y%m%d-%H%M}"

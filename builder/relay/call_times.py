"""The time of a call, as staff copy it from a note: 2358, 23:58, 10日 23時58分 or 7/10 23:58."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import datetime, timedelta

from builder.model.times import month_time, parse_time
from builder.problems import InvalidError, quoted

# A time this little ahead is from a clock that runs fast, as likely as from yesterday.
_FAST_CLOCK = timedelta(hours=1)
_DAY_AND_CLOCK = re.compile(
    r"(?:(?:(?P<month>\d\d?) ?[月/] ?)?(?P<day>\d\d?)(?: ?日 ?| (?![:時])))?(?P<clock>.+)", re.ASCII
)
_BARE_DIGITS = re.compile(r"^(\d\d?)(\d\d)$", re.ASCII)
_WITH_YEAR = re.compile(r"\d{4} ?[-/.年]|令和|R", re.ASCII | re.IGNORECASE)


def call_time(typed: str, issued: datetime, now: datetime) -> datetime:
    """The one such time between the record's issue and now. A blank means now."""
    text = " ".join(unicodedata.normalize("NFKC", typed).split())
    if not text:
        return now
    earliest = issued.replace(second=0)
    try:
        times = list(_times_meant(text, earliest, now))
    except InvalidError:
        raise _unreadable(typed) from None
    possible = [time for time in times if earliest <= time <= now + _FAST_CLOCK]
    if len(possible) > 1:
        raise _ambiguous(typed, possible[0])
    if possible and possible[0] <= now:
        return possible[0]
    raise _out_of_range(typed, issued, now)


def _times_meant(text: str, earliest: datetime, now: datetime) -> Iterator[datetime]:
    """One for each day that the text allows."""
    if _WITH_YEAR.match(text):
        yield parse_time(text)
        return
    parts = _DAY_AND_CLOCK.fullmatch(text)
    assert parts  # any text can be the clock
    clock = _BARE_DIGITS.sub(r"\1:\2", parts["clock"])
    midnight = now.replace(hour=0, minute=0, second=0)
    after_midnight = parse_time(f"{midnight:%Y-%m-%d} {clock}") - midnight
    # 24:00 belongs to the day before, and a fast clock may show the day after.
    for days_ago in range(-1, (now.date() - earliest.date()).days + 2):
        day = midnight - timedelta(days=days_ago)
        if _allows(parts["month"], day.month) and _allows(parts["day"], day.day):
            yield day + after_midnight


def _allows(typed: str | None, number: int) -> bool:
    return typed is None or int(typed) == number


def _unreadable(typed: str) -> InvalidError:
    return InvalidError(
        f"{quoted(typed)} is not a time.\nWrite it like 23:58 or 2358, or leave it blank for now.",
        f"{quoted(typed)} は時刻として読めません。\n23:58 や 2358 のように入れてください。いまの時刻なら、空欄にします。",
    )


def _ambiguous(typed: str, example: datetime) -> InvalidError:
    dated = f"{example:%Y/%m/%d %H:%M}"
    return InvalidError(
        f"{quoted(typed)} could be on more than one day.\nAdd the day, like {dated}.",
        f"{quoted(typed)} が何日のことか、分かりません。\n{dated} のように、日付も入れてください。",
    )


def _out_of_range(typed: str, issued: datetime, now: datetime) -> InvalidError:
    return InvalidError(
        f"{quoted(typed)} is before the issue ({issued:%m-%d %H:%M}) or still to come (it is {now:%m-%d %H:%M}).\nCorrect it, or leave it blank for now.",
        f"{quoted(typed)} は、発表（{month_time(issued)}）から、いま（{month_time(now)}）までの時刻ではありません。\n直してください。いまの時刻なら、空欄にします。",
    )

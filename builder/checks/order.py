"""What looks wrong in the serials and times of a series of records."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from builder.model.flood import FloodBulletin
from builder.model.origin import Sourced
from builder.model.record import Record
from builder.problems import Fault, alarm, warning
from builder.rules.state import Doubt
from builder.rules.timeline.floods import Place
from builder.rules.timeline.issue import Issue, SeriesKey
from builder.rules.timeline.newest import could_have_slipped, is_ahead
from builder.rules.timeline.series import Series

_CLOCK_SLACK = timedelta(minutes=10)


def in_disorder(
    series: Series, sources: Mapping[str, Sourced[Record]], now: datetime
) -> Iterator[tuple[str, Fault]]:
    if Doubt.DISORDER not in series.doubts:
        return
    rivals = [issue for issue in series.standing if not is_ahead(issue.placed, now)]
    for issue in series.standing:
        if issue not in rivals:
            yield issue.path, _dated_ahead(f"{issue.placed:%Y-%m-%d %H:%M}")
    if len(rivals) > 1:
        names = [
            f"{sources[i.path].origin.file} ({i.record.number}, {i.record.issued:%Y-%m-%d %H:%M})"
            for i in rivals
        ]
        yield rivals[0].path, _which_is_newest(" or ".join(names), " と ".join(names))


def _dated_ahead(time: str) -> Fault:
    return alarm(
        ("issued",),
        f"{time} is in the future, so Hayami cannot tell which record is the newest. It shows the highest of their levels, marked 最新か不明 (may be out of date).\nCheck the date, and this machine's clock.",
        f"{time} は未来の日時のため、どれが最新か決められません。最も高いレベルを「最新か不明」として表示します。\n日付と、このパソコンの時計を確かめてください。",
    )


def _which_is_newest(en: str, ja: str) -> Fault:
    return alarm(
        ("issued",),
        f"Serials and times disagree: the newest could be {en}. The highest of their levels is shown, marked 最新か不明 (may be out of date).\nCheck the date and serial of each. If one belongs to an earlier flood, add that flood's all-clear.",
        f"番号と発表日時が食い違い、{ja} のどれが最新か決められません。最も高いレベルを「最新か不明」として表示します。\nそれぞれの日付と番号を確かめてください。前の洪水のものなら、その解除を入れてください。",
    )


def misdated_all_clear(series: Series) -> Iterator[tuple[str, Fault]]:
    """Warns staff only, not readers: an archive may rightly begin with a lone all-clear."""
    for newest in (place for place in series.newest if place.last.in_force):
        for lone in (flood[0] for flood in series.floods if len(flood) == 1 and flood[0].lifts):
            could_follow = lone.serial == newest.serial + 1 and lone.issued < newest.issued
            if could_follow and could_have_slipped(lone, newest):
                yield newest.last.key, _all_clear_is_earlier(lone)


def _all_clear_is_earlier(place: Place) -> Fault:
    time = f"{place.issued:%Y-%m-%d %H:%M}"
    return alarm(
        ("issued",),
        f"This is still in force, since the all-clear 第{place.serial}号 is dated before it ({time}).\nIf that all-clear ends this flood, correct its date.",
        f"解除の第{place.serial}号がこれより前の日時（{time}）のため、この発表が続いています。\nこの洪水の解除なら、その日付を直してください。",
    )


def in_serials(key: SeriesKey, series: Series) -> Iterator[tuple[str, Fault]]:
    places, paths = series.places, {issue.path for issue in series.issues}
    # `in_disorder` has already reported these, as urgent.
    told = series.newest if Doubt.DISORDER in series.doubts else []
    for before, place in zip((None, *places), places, strict=False):
        path = place.versions[0].key
        if path in paths and before not in told and place not in told:
            yield from ((path, fault) for fault in _in_serial(key, before, place.serial))


def _in_serial(key: SeriesKey, before: Place | None, serial: int) -> Iterator[Fault]:
    is_forecast = key.kind == FloodBulletin.TYPE
    follows = before is not None and serial == before.serial + 1
    if is_forecast and before and follows and before.lifts:
        yield warning(
            ("serial",),
            f"第{serial}号 follows the all-clear.\nIf this is a new flood, number it 1.",
            f"解除の後に第{serial}号が出ています。\n新しい洪水なら第1号にしてください。",
        )
    elif is_forecast and before and before.last.in_force and 0 < serial <= before.serial:
        yield warning(
            ("serial",),
            f"第{serial}号 comes after 第{before.serial}号, with no all-clear between.\nCheck the serial and issue time of both.",
            f"解除がないまま、第{before.serial}号の後に第{serial}号が出ています。\n両方の番号と発表日時を確かめてください。",
        )
    elif serial > 1 and not follows and not key.station:
        yield warning(
            ("serial",),
            f"There is a gap in the serials: 第{serial - 1}号 is missing.\nAdd it, or correct this serial.",
            f"番号が飛んでいます。第{serial - 1}号がありません。\nその号を足すか、この番号を直してください。",
        )


def against_the_clock(issue: Issue, now: datetime) -> Iterator[Fault]:
    """Reports a future time that is too near for `in_disorder` to have reported it."""
    time = _latest_time(issue.record)
    if now < in_the_future_until(issue.record) and not is_ahead(issue.placed, now):
        yield alarm(
            ("issued" if time == issue.record.issued else "observed",),
            f"{time:%Y-%m-%d %H:%M} is in the future.\nCheck the date, and this machine's clock.",
            f"{time:%Y-%m-%d %H:%M} は未来の日時です。\n日付と、このパソコンの時計を確かめてください。",
        )


def in_the_future_until(record: Record) -> datetime:
    return _latest_time(record) - _CLOCK_SLACK


def _latest_time(record: Record) -> datetime:
    return max(record.issued, getattr(record, "observed", None) or record.issued)

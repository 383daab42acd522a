"""Warnings: things that look wrong, but must not stop a bulletin from being published."""

import re
import statistics
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from builder.model.flood import FloodBulletin, Station
from builder.model.origin import Sourced
from builder.model.places import Gauge, River
from builder.problems import Fault, Place, Problem, quoted, warning
from builder.rules.history import History, Issue
from builder.rules.table import Table

_CLOCK_SLACK = timedelta(minutes=10)


def record_advice(history: History, sample_site: bool) -> Iterator[Problem]:
    last: dict[tuple[object, ...], Issue] = {}
    for issue in history.issues:
        record, sourced = issue.record, history.sources[issue.path]
        faults: list[Fault] = []
        if issue.state != "corrected" and not record.withdrawn:
            series = (record.drill, record.TYPE, record.series)
            faults += _serial_advice(last.get(series), issue)
            last[series] = issue
        if issue.table and not record.withdrawn:
            faults += _table_advice(issue.table, getattr(sourced.value, "stations", ()))
        if not record.issuers:
            faults.append(
                warning(
                    (),
                    "No issuer is named.\nAdd issuers, or offices to the river's file.",
                    "発表者の名前がありません。\nissuers を書くか、河川のファイルに offices を足してください。",
                )
            )
        looks_sample = "テストサンプル" in record.notice or "○○" in record.area_name
        if looks_sample and not (sample_site or record.drill):
            faults.append(
                warning(
                    ("notice",),
                    "This is a sample, and would be published as a real bulletin.\nRemove it, or set sample: true in site.yaml.",
                    "サンプルの電文が、本物の発表として公開されます。\nファイルを除くか、site.yaml に sample: true と書いてください。",
                )
            )
        yield from map(sourced.origin.locate, faults)


def _serial_advice(previous: Issue | None, issue: Issue) -> Iterator[Fault]:
    serial, before = issue.record.serial, previous.record if previous else None
    bulletin = isinstance(issue.record, FloodBulletin)
    follows = before is not None and serial == before.serial + 1
    if bulletin and before and follows and not before.in_force:
        yield warning(
            ("serial",),
            f"第{serial}号 follows the all-clear.\nIf this is a new flood, number it 1.",
            f"解除の後に第{serial}号が出ています。\n新しい洪水なら第1号にしてください。",
        )
    elif bulletin and before and before.in_force and serial <= before.serial:
        yield warning(
            ("serial",),
            f"第{serial}号 comes after 第{before.serial}号, with no all-clear between.\nCheck its serial and issue time.",
            f"解除がないまま、第{before.serial}号の後に第{serial}号が出ています。\n番号と発表日時を確かめてください。",
        )
    elif serial > 1 and not follows and (bulletin or not issue.record.series):
        yield warning(
            ("serial",),
            f"There is a gap in the serials: 第{serial - 1}号 is missing.\nAdd it, or correct this serial.",
            f"番号が飛んでいます。第{serial - 1}号がありません。\nその号を足すか、この番号を直してください。",
        )


def _table_advice(table: Table, own: Sequence[Station]) -> Iterator[Fault]:
    if not table.breakdown_known and own:
        yield warning(
            ("level",),
            f"No station has the area's level {table.level}, so every municipality takes it.\nCheck each station's level.",
            f"区域のレベル{table.level}に当たる観測所がないため、全市区町村をそのレベルで表示します。\n各観測所の level を確かめてください。",
        )
    for station in table.uncharted:
        yield warning(
            (),
            f"No municipality is known for {quoted(station.name)}.\nList its municipalities in the river's file.",
            f"{quoted(station.name)} の対象市区町村が分かりません。\n河川のファイルに municipalities を書いてください。",
        )
    for index, column in enumerate(table.columns):
        if index < len(own) and own[index].thresholds:
            yield from _threshold_advice(column.station, ("stations", index))
        if (value := _ten_times_off(column.station)) is not None:
            yield warning(
                ("stations", index, "values") if own else ("water_level",),
                f"{value} at {quoted(column.station.name)} looks ten times off.\nCheck its decimal point.",
                f"{quoted(column.station.name)} の {value} は桁が違うようです。\n小数点の位置を確かめてください。",
            )


def _ten_times_off(station: Station) -> Decimal | None:
    values = [value for value in station.values if isinstance(value, Decimal)]
    marks = [mark.value for mark in station.marks]
    if not values:
        return None
    if marks and max(marks) > 0 and max(values) > 3 * max(marks):
        return max(values)
    if marks and (station.level or 0) > 2 and 0 < max(values) * 4 < min(marks):
        return max(values)
    middle = statistics.median_high(values)
    return next((v for v in values if middle > 2 and 0 < v * 7 < middle), None)


def _threshold_advice(gauge: Gauge, place: Place) -> Iterator[Fault]:
    marks = [mark for mark in gauge.marks if mark.band]
    design = [mark for mark in gauge.marks if mark.key in ("danger", "design")]
    for low, high in (*pairwise(marks), *pairwise(design)):
        if high.value < low.value:
            yield warning(
                (*place, "thresholds", high.key),
                f"Thresholds are out of order: {high.name} {high.value} is below {low.name} {low.value}.\nCheck both.",
                f"基準値の順が逆です。{high.name} {high.value} が {low.name} {low.value} より低くなっています。\n両方を確かめてください。",
            )


def river_advice(river: Sourced[River]) -> Iterator[Problem]:
    for key in ("stations", "other_stations"):
        for index, gauge in enumerate(getattr(river.value, key)):
            yield from map(river.origin.locate, _threshold_advice(gauge, (key, index)))


def reading_advice(
    river: Sourced[River] | None, history: History, readings: Mapping[str, str]
) -> Iterator[Problem]:
    """One warning for the area, since one edit mends all its names."""
    tables = [issue.table for issue in history.issues if issue.table]
    gauges = [
        *(river.value.stations if river else ()),
        *(c.station for t in tables for c in t.columns),
    ]
    names = [
        river.value.name if river else history.issues[-1].record.area_name,
        *(gauge.name for gauge in gauges),
        *(town.name for gauge in gauges for town in gauge.municipalities),
    ]
    if absent := [
        n for n in dict.fromkeys(names) if not readings.get(n) and re.search("[一-鿿]", n)
    ]:
        listed = "、".join(absent[:8]) + ("…" if len(absent) > 8 else "")
        origin = (river or history.sources[history.issues[-1].path]).origin
        yield origin.locate(
            warning(
                (),
                f"No reading is given for {listed}.\nAdd reading in the river's file, or the word to readings.yaml.",
                f"読みがなのない名前があります: {listed}\n河川のファイルに reading を書くか、readings.yaml に足してください。",
            )
        )


def dated_advice(history: History) -> Iterator[tuple[datetime, Problem]]:
    """Warnings that hold for as long as the clock is before the time paired with each."""
    for issue in history.issues:
        if issue.state == "current":
            record = issue.record
            time = max(record.issued, getattr(record, "observed", None) or record.issued)
            fault = warning(
                ("issued" if time == record.issued else "observed",),
                f"{time:%Y-%m-%d %H:%M} is in the future. A record dated ahead outranks every real one until then.\nCheck the date.",
                f"{time:%Y-%m-%d %H:%M} は未来の日時です。その時刻までは、この発表が最新として扱われます。\n日付を確かめてください。",
            )
            yield time - _CLOCK_SLACK, history.sources[issue.path].origin.locate(fault)

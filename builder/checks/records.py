"""What looks wrong in any record, whether it was typed or came as a telegram."""

import statistics
from collections.abc import Iterator, Sequence
from decimal import Decimal

from builder.checks.places import in_thresholds
from builder.model.flood import Station
from builder.model.record import Record
from builder.problems import Fault, alarm, quoted, warning
from builder.problems.language import Text
from builder.rules.bulletin.table import Table
from builder.rules.state import Doubt, Doubts
from builder.rules.timeline.issue import Issue

_ADD_LEVEL = Text(
    "Add level to the station. Write 0 if it is below 2.",
    "観測所に level を書いてください（2未満は 0）。",
)
_COMPARE_NAMES = Text(
    "Compare the telegram's stations with those in the river's file.",
    "電文の観測所と、河川のファイルの観測所を見比べてください。",
)
_NAME_THE_RENAME = Text(
    "If the station has been renamed, give it former_names in the river's file. Otherwise the next bulletin settles this.",
    "名前を変えた観測所なら、河川のファイルで former_names（以前の名前）を書いてください。そうでなければ、次の発表で解消します。",
)


def in_any(
    issue: Issue, written: Record, sample_site: bool, revised: bool = False
) -> Iterator[Fault]:
    """`written` is the record as its file has it. `revised` is whether its river has been since."""
    record, own_stations = issue.record, getattr(written, "stations", ())
    if issue.table and not record.withdrawn:
        yield from _in_values(issue.table, own_stations)
        fix = _COMPARE_NAMES if record.markup == "plain" else _ADD_LEVEL
        yield from _in_levels(issue.table, own_stations, _NAME_THE_RENAME if revised else fix)
    if not record.issuers:
        yield warning(
            (),
            "No issuer is named.\nAdd issuers to this record, or offices to the river's file.",
            "発表者の名前がありません。\nissuers を書くか、河川のファイルに offices を足してください。",
        )
    looks_like_a_sample = "テストサンプル" in record.notice or "○○" in record.area_name
    if looks_like_a_sample and not (sample_site or record.drill):
        yield alarm(
            ("notice",),
            "This is a sample, and would be published as a real bulletin.\nRemove it, or set sample: true in site.yaml.",
            "サンプルの電文が、本物の発表として公開されます。\nファイルを除くか、site.yaml に sample: true と書いてください。",
        )


def in_doubt(issue: Issue, doubts: Doubts) -> Iterator[Fault]:
    """The doubts that one record causes by itself."""
    name, level = f"{issue.record.title} {issue.record.number}", issue.table and issue.table.level
    if issue.contradictory:
        yield alarm(
            ("level",),
            f"{name} contradicts itself: part of it gives level {level}. That level is shown, marked 最新か不明 (may be out of date).\nAsk the issuer, then add the next bulletin or a correction (訂正).",
            f"{name} の中にレベル{level}の記載があるため、レベル{level}（最新か不明）と表示します。\n発表者に確かめ、次の号か訂正を入れてください。",
        )
    if Doubt.OVERDUE in doubts:
        yield alarm(
            ("issued",),
            f"The next bulletin is overdue: nothing has followed {name} for 72 hours or more, so level {level} is still shown.\nAdd the later bulletins, or the all-clear.",
            f"{name} の後、72時間以上発表がなく、レベル{level}のままです。\nその後の発表か解除を入れてください。",
        )


def _in_levels(table: Table, own: Sequence[Station], fix: Text) -> Iterator[Fault]:
    """Where some municipality's level is not known, or not shown."""
    if not table.breakdown_known and own:
        yield alarm(
            ("level",),
            f"No station has the area's level {table.level}, so every municipality is shown at that level.\nCheck each station's level.",
            f"区域のレベル{table.level}に当たる観測所がないため、全市区町村をそのレベルで表示します。\n各観測所の level を確かめてください。",
        )
    for index, column in enumerate(table.columns if table.breakdown_known else ()):
        if column.level is None:
            name = quoted(column.station.name)
            yield alarm(
                ("stations", index),
                f"{name} has no level, so it is shown as unknown, and its municipalities at the area's level {table.level}.\n{fix.en}",
                f"{name} のレベルが書かれていないため「不明」とし、対象の市区町村は区域のレベル{table.level}で表示します。\n{fix.ja}",
            )
    if table.level and not (table.rows or table.uncharted):
        yield alarm(
            ("level",),
            f"No municipality is known for this area, so none is shown at level {table.level}.\nList the stations and their municipalities in the river's file.",
            f"この区域の対象市区町村が分からないため、どの市区町村にもレベル{table.level}が付きません。\n河川のファイルに、観測所と municipalities を書いてください。",
        )
    for station in table.uncharted:
        yield alarm(
            (),
            f"No municipality is known for {quoted(station.name)}, so the whole area is shown at that station's level.\nList its municipalities in the river's file.",
            f"{quoted(station.name)} の対象市区町村が分からないため、区域全体をそのレベルで表示します。\n河川のファイルに municipalities を書いてください。",
        )


def _in_values(table: Table, own: Sequence[Station]) -> Iterator[Fault]:
    for index, column in enumerate(table.columns):
        if index < len(own) and own[index].thresholds:
            yield from in_thresholds(column.station, ("stations", index))
        if (value := _ten_times_off(column.station)) is not None:
            yield warning(
                ("stations", index, "values") if own else ("water_level",),
                f"{value} at {quoted(column.station.name)} looks ten times too large or too small.\nCheck its decimal point.",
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

"""history/: each fiscal year's floods over all rivers, and its records as CSV."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import chain, groupby
from operator import itemgetter
from typing import NamedTuple

from builder.model.times import fiscal_year
from builder.render.flood_csv import amended_at, remarks
from builder.render.floods import Flood
from builder.render.spreadsheet import CsvCell, csv_lines, spreadsheet
from builder.rules.report.periods import Period, by_flood, nearest_flood
from builder.rules.timeline.issue import Issue

_HEADINGS = (
    *(
        "発表日時",
        "区域コード",
        "区域",
        "洪水の始まり",
        "発表の種類",
        "番号",
        "名称",
        "区域のレベル",
    ),
    *(
        "市区町村コード",
        "都道府県",
        "市区町村",
        "市区町村のレベル",
        "ページ",
        "訂正・取消の日時",
        "備考",
    ),
)


class ListedFlood(NamedTuple):
    path: str
    lifted: datetime | None
    peak: int | None
    bulletins: int
    towns: tuple[str, ...]  # the names of those that it warned


# One version of a record: its issue time as a timestamp, and its rows as they are written.
# A year has thousands, and a plain tuple loads from the cache several times faster than a named one.
RecordRows = tuple[float, bytes]


class PastItem(NamedTuple):
    """A flood's bulletins, or one other record."""

    began: datetime  # the start of its flood; or its time, if it is part of none
    records: tuple[RecordRows, ...]
    flood: ListedFlood | None = None


class AreaYear(NamedTuple):
    """One area's part of one fiscal year."""

    name: str
    items: tuple[PastItem, ...]  # oldest first


def past_floods(floods: Sequence[Flood], issues: Sequence[Issue], sample: bool) -> list[PastItem]:
    by_stamp = by_flood(issues)
    return [_past_flood(flood, by_stamp[flood.stamp], sample) for flood in floods]


def _past_flood(flood: Flood, issues: Sequence[Issue], sample: bool) -> PastItem:
    copies, bulletins = [copy.path for copy in flood.copies], flood.bulletins
    warned = {code for entry in bulletins for code, level in entry.levels.items() if level}
    towns = tuple(town.name for town in flood.towns if town.code in warned)
    records = (rows for issue in issues for rows in _versions(issue, flood.began, copies, sample))
    listed = ListedFlood(flood.path, flood.lifted, flood.peak, len(bulletins), towns)
    return PastItem(flood.began, tuple(records), listed)


def past_notices(issues: Sequence[Issue], floods: Sequence[Period], sample: bool) -> list[PastItem]:
    """Each goes with the flood whose report has it."""
    starts = {period.flood: period.start for period in floods}
    items = []
    for issue in issues:
        if not (issue.flood or issue.record.drill):
            began = starts.get(nearest_flood(floods, issue.placed))
            items.append(PastItem(began or issue.placed, (*_versions(issue, began, (), sample),)))
    return items


def _versions(
    issue: Issue, began: datetime | None, copies: Sequence[str], sample: bool
) -> Iterator[RecordRows]:
    for version in issue.versions:
        rows = _rows(version, began, remarks(version, copies, sample))
        yield version.record.issued.timestamp(), csv_lines(rows)


def _rows(issue: Issue, began: datetime | None, remark: str) -> Iterator[list[CsvCell]]:
    """One for each municipality. A record that names none has a single row."""
    record, table = issue.record, issue.table
    of_record: list[CsvCell] = [record.issued, record.area, record.area_name, began, record.LABEL]
    of_record += [record.serial or None, record.title, _level(table.level) if table else None]
    closing: list[CsvCell] = [issue.path, amended_at(issue), remark]
    if not (table and table.rows):
        yield [*of_record, None, None, None, None, *closing]
        return
    for row in table.rows:
        town = row.municipality
        code = town.code if town.has_code else None
        yield [*of_record, code, town.prefecture, town.name, _level(row.level), *closing]


def _level(level: int | None) -> CsvCell:
    return "不明" if level is None else level


def by_fiscal_year(name: str, items: Sequence[PastItem]) -> dict[int, AreaYear]:
    """A flood stays whole in the year in which it began."""
    in_order = sorted(items, key=lambda item: (item.began, item.records))
    years = groupby(in_order, lambda item: fiscal_year(item.began))
    return {year: AreaYear(name, tuple(of_year)) for year, of_year in years}


def in_order_of_time(areas: Sequence[AreaYear]) -> list[tuple[str, PastItem]]:
    """Each with its area's name."""
    items = [(area.name, item) for area in areas for item in area.items]
    return sorted(items, key=lambda pair: pair[1].began)


def year_csv(items: Sequence[tuple[str, PastItem]]) -> bytes:
    records = sorted(chain.from_iterable(item.records for _, item in items), key=itemgetter(0))
    return b"".join([spreadsheet(_HEADINGS, ()), *map(itemgetter(1), records)])

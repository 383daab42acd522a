"""flood.csv: every reading and forecast that a flood's records gave. docs/reference/data.md describes it."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from builder.model.record import Action
from builder.render.spreadsheet import CsvCell, spreadsheet
from builder.rules.bulletin.gauge import Scale
from builder.rules.report.course import told_at
from builder.rules.report.hydrographs import Hydrograph, statements
from builder.rules.timeline.issue import Issue, RecordState

_HEADINGS = (
    *("区域", "発表の種類", "番号", "発表日時", "観測所", "観測所コード", "観測所のレベル"),
    *("区分", "日時", "値", "単位", "達した基準", "訂正・取消の日時", "備考"),
)


def flood_csv(
    issues: Sequence[Issue], copies: Sequence[str], graphs: Sequence[Hydrograph], sample: bool
) -> bytes:
    """`issues` include those that were corrected or withdrawn, and 備考 says so."""
    versions = (version for issue in issues for version in issue.versions)
    in_order = sorted(versions, key=lambda issue: issue.record.issued)
    rows = (row for issue in in_order for row in _rows(issue, remarks(issue, copies, sample)))
    crests = _crest_rows(in_order[-1].record.area_name, graphs, sample)
    return spreadsheet(_HEADINGS, (*rows, *crests))


def remarks(issue: Issue, copies: Sequence[str], sample: bool) -> str:
    """Why a row may not count. `copies` are the paths of typed copies of telegrams."""
    holds = {
        "見本": sample,
        "下書き": issue.record.draft,
        "訂正": issue.record.action == Action.CORRECTION,
        "訂正前": issue.state == RecordState.CORRECTED or issue.taken_back,
        "取消": issue.record.withdrawn,
        "取消済み": issue.state == RecordState.WITHDRAWN,
        "控え": issue.path in copies,
    }
    return "・".join(word for word, is_true in holds.items() if is_true)


def amended_at(issue: Issue) -> datetime | None:
    """When a 訂正 or 取消 went out. A withdrawn record has its 取消's time, since that gives no values."""
    if issue.withdrawn_at and issue.withdrawn_at > issue.placed:
        return issue.withdrawn_at
    return None if issue.record.action == Action.ISSUE else told_at(issue)


def _rows(issue: Issue, remark: str) -> Iterator[list[CsvCell]]:
    record, amended = issue.record, amended_at(issue)
    of_record: list[CsvCell] = [record.area_name, record.LABEL, record.serial, record.issued]
    for gauge, reading, forecasts, level in statements(issue):
        if not reading:
            continue
        scale = Scale(gauge)
        stated = "不明" if level is None and issue.table else level
        for index, (time, value) in enumerate((reading, *forecasts)):
            mark = scale.reached(value)[1]
            is_known = isinstance(value, Decimal)
            yield [
                *of_record,
                *(gauge.name, gauge.code, stated),
                "予測" if index else "現況",
                time,
                value if is_known else None,
                gauge.unit,
                mark.name if mark else "",
                amended,
                remark if is_known else "・".join(filter(None, (str(value), remark))),
            ]


def _crest_rows(area: str, graphs: Sequence[Hydrograph], sample: bool) -> Iterator[list[CsvCell]]:
    """No record gave them, so the columns of a record are empty."""
    for graph in graphs:
        station = graph.station
        for crest in graph.crests:
            mark = graph.reached(crest.value, crest.time)
            yield [
                *(area, None, None, None),
                *(station.name, station.code, None),
                *("最高", crest.time, crest.value, station.unit),
                mark.name if mark else "",
                None,
                "・".join(filter(None, ("見本" if sample else "", crest.name))),
            ]

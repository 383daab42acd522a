"""The site's stations as a workbook, to be filled in with Excel and imported again.

Every cell is text. As a number, a code would lose its leading zero and all digits after the
fifteenth, and 5.30 its last zero; a CSV file cannot say that.
"""

import io
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from builder.model.notation import station_key
from builder.model.places import Gauge, River
from builder.model.thresholds import DUTY_THRESHOLDS, THRESHOLDS
from builder.problems import UsageError
from builder.problems.language import Text

FILE_NAME = "観測所一覧.xlsx"
_INSTRUCTIONS = (
    "黄色の欄が未入力です。その観測所にない基準は、空欄のままにします。",
    "入力して保存したら、発表デスクの「設定」→「区域」で、このファイルを読み込みます。",
    "欄を空にしても、行を消しても、登録済みの内容は消えません。",
)
_NEEDED_THRESHOLDS = ("standby", "advisory", "evacuation", "danger")
_TEXT_FORMAT = "@"
_YELLOW, _GREY = "FFF9B1", "E7E7E7"
_NARROWEST, _WIDEST = 10, 40  # in half-width characters


class _Cell(NamedTuple):
    text: str
    is_needed: bool = False


class StationWorkbook(NamedTuple):
    data: bytes
    stations: int
    note: Text | None  # of any stations that are left out


def station_workbook(rivers: Sequence[River]) -> StationWorkbook:
    listed: list[tuple[River, Gauge]] = []
    left_out = []
    for river in rivers:
        # An import takes two rows of one name for one station, and would mix their thresholds.
        names = Counter(station_key(gauge.name) for gauge in river.gauges)
        for gauge in river.gauges:
            if names[station_key(gauge.name)] == 1:
                listed.append((river, gauge))
            else:
                left_out.append(f"{river.name} {gauge.name}")
    if not listed:
        raise _nothing_to_list()
    has_discharge = any(g.quantity == "discharge" or g.other_thresholds for _, g in listed)
    quantities = ("level", "discharge") if has_discharge else ("level",)
    rows = [dict(_cells(river, gauge, quantities)) for river, gauge in listed]
    note = _left_out(left_out) if left_out else None
    above = [*_INSTRUCTIONS, note.cause.ja] if note else _INSTRUCTIONS
    return StationWorkbook(_xlsx(above, rows), len(rows), note)


def _cells(river: River, gauge: Gauge, quantities: Sequence[str]) -> Iterator[tuple[str, _Cell]]:
    """Each under a heading that `sources.station_lists` reads."""
    yield "予報区域コード", _Cell(river.code)
    yield "予報区域名", _Cell(river.name)
    yield "観測所名", _Cell(gauge.name)
    yield "よみ", _Cell(gauge.reading, is_needed=True)
    for quantity in quantities:
        is_reported = quantity == (gauge.quantity or "level")
        measured = gauge if is_reported else gauge.in_other_quantity()
        unnamed = Gauge(name="", quantity=quantity)  # a station may have its own name for 計画高
        for key, _, _ in (*THRESHOLDS, *DUTY_THRESHOLDS):
            heading = f"{unnamed.threshold_name(key)}({unnamed.unit})"
            is_needed = is_reported and key in _NEEDED_THRESHOLDS
            yield heading, _Cell(_number(measured.threshold(key)), is_needed)
    yield "ゼロ点高(m)", _Cell(_number(gauge.zero_elevation))
    yield "観測所コード", _Cell(gauge.code)
    yield "所在地", _Cell(gauge.location)
    yield "住所", _Cell(gauge.address)
    yield "緯度経度", _Cell(gauge.position)


def _number(value: Decimal | None) -> str:
    return "" if value is None else f"{value:f}"


def _xlsx(above: Sequence[str], rows: Sequence[dict[str, _Cell]]) -> bytes:
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "観測所"
    for line, note in enumerate(above, 1):
        sheet.cell(line, 1, note)
    header = len(above) + 1
    sheet.freeze_panes = f"D{header + 1}"
    for column, heading in enumerate(rows[0], 1):
        title = sheet.cell(header, column, heading)
        title.font = Font(name=title.font.name, size=title.font.size, bold=True)
        title.fill = PatternFill("solid", fgColor=_GREY)
        whole = sheet.column_dimensions[get_column_letter(column)]
        whole.number_format = _TEXT_FORMAT  # for the rows that staff add
        whole.width = _width([heading, *(row[heading].text for row in rows)])
        for line, row in enumerate(rows, header + 1):
            text, is_needed = row[heading]
            cell = sheet.cell(line, column, text or None)
            cell.number_format = _TEXT_FORMAT
            if text:
                cell.data_type = "s"  # or a name that begins with = would be a formula
            elif is_needed:
                cell.fill = PatternFill("solid", fgColor=_YELLOW)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _width(texts: Sequence[str]) -> int:
    longest = max(len(text.encode("cp932", "replace")) for text in texts)
    return min(max(longest + 2, _NARROWEST), _WIDEST)


def _left_out(stations: Sequence[str]) -> Text:
    listed = "、".join(dict.fromkeys(stations))
    return Text(
        f"Left out, since its river has two stations of that name: {listed}\nEdit them at the desk, or in the river's file.",
        f"区域に同じ名前の観測所があるため、一覧に入れていません: {listed}\nデスクの「編集」か、河川のファイルで入力してください。",
    )


def _nothing_to_list() -> UsageError:
    return UsageError(
        "No river that this site carries has a station to list.\nImport JMA's tables first, or add a river.",
        "このサイトに載せる区域に、一覧にする観測所がありません。\n先に、区域と観測所を登録してください。",
    )

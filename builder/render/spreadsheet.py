"""CSV that Japanese Excel opens with a double click."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from decimal import Decimal
from functools import lru_cache

from builder.model.times import JST

CsvCell = str | int | Decimal | datetime | None
# Excel runs a cell that begins with one of these as a formula, in either width.
_FORMULA_SIGNS = tuple("=+-@＝＋－＠−﹦﹢﹣﹫")
_REWORDED = (str, datetime)  # a number keeps its sign, since only text can be a formula


def spreadsheet(headings: Sequence[str], rows: Iterable[Iterable[CsvCell]]) -> bytes:
    """A whole file. Without its byte-order mark, Excel would take it for Shift_JIS."""
    return "\ufeff".encode() + csv_lines([headings]) + csv_lines(rows)


def csv_lines(rows: Iterable[Iterable[CsvCell]]) -> bytes:
    """Rows that may be added to the end of a `spreadsheet`."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [_shown(cell) if isinstance(cell, _REWORDED) else cell for cell in row] for row in rows
    )
    return text.getvalue().encode()


@lru_cache(maxsize=1024)  # the rows of one record repeat its words and times
def _shown(cell: str | datetime) -> str:
    if isinstance(cell, datetime):
        return f"{cell.astimezone(JST):%Y/%m/%d %H:%M}"
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_SIGNS) else cell

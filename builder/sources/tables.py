"""CSV, TSV and xlsx files as rows of text."""

import csv
import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from builder.model.notation import composed
from builder.problems import limits
from builder.sources import table_faults
from builder.sources.folder import read_bytes
from builder.sources.text import decode

ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")


class SpreadsheetRow(NamedTuple):
    line: int
    cells: list[str]


def read_sheets(path: Path) -> list[list[SpreadsheetRow]]:
    """Each sheet's rows that are not empty."""
    data = read_bytes(path, limits.TABLE_BYTES)
    sheets = (
        _workbook(data) if data.startswith((b"PK", b"\xd0\xcf")) else [_delimited(decode(data))]
    )
    trimmed = [
        [SpreadsheetRow(n, [cell.strip() for cell in cells]) for n, cells in sheet]
        for sheet in sheets
    ]
    return list(filter(None, ([row for row in sheet if any(row.cells)] for sheet in trimmed)))


def _delimited(text: str) -> list[SpreadsheetRow]:
    # The delimiter is the one on the most lines; a title or a decimal comma cannot outvote it.
    lines = re.sub(r'"[^"]*"', "", text).split("\n")[:200]
    delimiter = max("\t;,|", key=lambda mark: sum(mark in line for line in lines))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        return [SpreadsheetRow(reader.line_num, cells) for cells in reader]
    except csv.Error as failure:
        raise table_faults.unreadable_text(failure, reader.line_num) from None


def _workbook(data: bytes) -> list[list[SpreadsheetRow]]:
    import openpyxl

    try:
        if (
            sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > 5 * limits.TABLE_BYTES
        ):
            raise ValueError("too large when unpacked")
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return [
                [
                    SpreadsheetRow(n, [_cell(c) for c in cells])
                    for n, cells in enumerate(sheet.iter_rows(max_col=200), 1)
                ]
                for sheet in book.worksheets
            ]
    except Exception as failure:  # openpyxl has no exception of its own for a damaged file
        raise table_faults.unreadable_workbook(failure) from None


def _cell(cell: Any) -> str:
    value = cell.value
    if not isinstance(value, int | float):
        return "" if value is None else composed(str(value))
    if abs(value) >= 10**15:  # Excel keeps 15 digits, so the code's end is lost
        return f"{value:E}"
    text = f"{value:.15g}"
    # The cell's format may add zeros, as in 5.30, and may never round digits away.
    shown = re.match(r"[#,]*0\.(0+)", cell.number_format or "")
    if shown and len(shown[1]) > len(text.partition(".")[2]):
        return f"{value:.{len(shown[1])}f}"
    return text

"""What staff are told of a table that cannot be read as a station list."""

from builder.problems import InvalidError, quoted
from builder.problems.language import Text

NO_STATION_HEADING = Text(
    "These headings have no 観測所名, so the table cannot be read.\nGive the column of stations the heading 観測所名.",
    "見出しに「観測所名」がないため、この表は読み込めません。\n観測所の列の見出しを「観測所名」にしてください。",
)
NO_STATION_NAME = Text(
    "The row has no station name.\nFill it in.",
    "観測所名のない行です。\n観測所名を入れてください。",
)


def unknown_table() -> InvalidError:
    return InvalidError(
        "No header row names a station column, and this is not one of JMA's code tables.\n"
        "Give the columns headings such as 予報区域コード, 予報区域名 and 観測所名.",
        "観測所名の列の見出しがなく、気象庁のコード表でもありません。\n"
        "列の見出しを「予報区域コード」「予報区域名」「観測所名」などにしてください。",
    )


def repeated_or_not_in_metres(heading: str, line: int) -> InvalidError:
    return InvalidError(
        f"The column {quoted(heading)} repeats another, or is not in metres.\nKeep one column for each thing, in metres.",
        f"列 {quoted(heading)} が重複しているか、単位が m ではありません。\n1項目1列、単位は m にしてください。",
        line,
    )


def unread_column(heading: str) -> Text:
    return Text(
        f"The column {quoted(heading)} is not read.\nIf you need it, give it one of the headings that the manual lists.",
        f"列 {quoted(heading)} は読み込みません。\n必要なら、見出しを手引きにある名前に変えてください。",
    )


def more_cells_than_headings(line: int) -> InvalidError:
    return InvalidError(
        "The row has more cells than the header.\nQuote a cell that holds the delimiter.",
        "見出しより列の多い行です。\n区切り文字を含むセルは引用符で囲んでください。",
        line,
    )


def unreadable_text(cause: Exception, line: int) -> InvalidError:
    return InvalidError(
        f"The table cannot be read: {cause}.\nClose the quote here, or save the table again from Excel.",
        "表を読めません。\n引用符を閉じるか、Excel で保存し直してください。",
        line,
    )


def unreadable_workbook(cause: Exception) -> InvalidError:
    return InvalidError(
        f"The workbook cannot be read: {cause}.\nSave it again as .xlsx or CSV, without a password.",
        "ブックを読めません。\nパスワードなしの .xlsx か CSV で保存し直してください。",
    )

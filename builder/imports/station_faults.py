"""What staff are told of the stations that they import."""

from dataclasses import replace
from decimal import Decimal

from builder.model.thresholds import Mark
from builder.problems import InvalidError, Problem, UsageError, quoted
from builder.problems.language import Text

NO_AREA = Text(
    "The row does not say which forecast area it is in.\nFill in 予報区域コード and 予報区域名.",
    "どの予報区域の行か分かりません。\n「予報区域コード」と「予報区域名」を入れてください。",
)


def no_stations() -> UsageError:
    return UsageError(
        "These files list no station.\nAdd JMA's station-to-municipality workbook, or your own list.",
        "観測所が1つもありません。\n気象庁の市区町村一覧（xlsx）か、事務所の観測所一覧を指定してください。",
    )


def code_differs_from_jmas(station: str, code: str, official: str) -> Text:
    return Text(
        f"Conflict: {station} has the code {code} here, and {official} in JMA's code table.\nThe code table's is used.",
        f"不一致：{station} のコードは、この表では {code}、気象庁のコード表では {official} です。\nコード表の方を使います。",
    )


def code_shared(station: str, other: str, code: str) -> Text:
    return Text(
        f"Conflict: {station} and {other} both have the code {code}.\nBoth are kept. Excel rounds a code to 15 digits unless its cell is text; check them, or import WaterLevelStation.csv too.",
        f"不一致：{station} と {other} のコードがどちらも {code} です。\nどちらも取り込みます。Excel は、文字列でないセルのコードを15桁に丸めます。両方を確かめるか、WaterLevelStation.csv も読み込んでください。",
    )


def code_unknown_to_jma(station: str, code: str) -> Text:
    return Text(
        f"{station}: the code {code} is not in JMA's code table.\nCheck it; it is kept as listed.",
        f"{station} のコード {code} は、気象庁のコード表にありません。\n表のとおりに取り込みます。確かめてください。",
    )


def town_without_name(code: str) -> Text:
    return Text(
        f"The municipality {code} has no name.\nAdd the column 市区町村名.",
        f"市区町村 {code} の名前がありません。\n「市区町村名」の列を足してください。",
    )


def town_without_code(name: str) -> InvalidError:
    return InvalidError(
        f"The code of {quoted(name)} cannot be found from its name alone.\nAdd the column 市区町村コード, or begin the name with its prefecture.",
        f"{quoted(name)} のコードを名前から決められません。\n「市区町村コード」の列を足すか、都道府県名から書いてください。",
    )


def threshold_differs(station: str, before: Decimal, mark: Mark) -> Text:
    return Text(
        f"Conflict: {mark.name} of {station} was {before}, and is now listed as {mark.value}.\nCheck which is right.",
        f"不一致：{station} の{mark.name}は {before} でしたが、この表では {mark.value} です。\nどちらが正しいか確かめてください。",
    )


def threshold_replaced(station: str, before: Decimal, mark: Mark) -> Text:
    return Text(
        f"{mark.name} of {station} was {before}, and is now listed as {mark.value}, which has been saved.\nIf the table is out of date, put {before} back.",
        f"{station} の{mark.name}を、{before} から、表の値の {mark.value} に変えました。\n表が古いときは、{before} に戻してください。",
    )


def threshold_kept(station: str, before: Decimal, mark: Mark) -> Text:
    return Text(
        f"{mark.name} of {station} was {before}, and is now listed as {mark.value}. It stays {before}.\nCheck which is right.",
        f"{station} の{mark.name}は、{before} のままです。表の値の {mark.value} は、入れていません。\nどちらが正しいか確かめてください。",
    )


def in_column(problem: Problem, heading: str, station: str) -> Problem:
    """Only the desk names the station, so that a terminal can tell one slip on many rows once."""
    text = Text(f"{heading}: {problem.text.en}", f"{heading}：{problem.text.ja}")
    return replace(problem, text=text, form_wording=f"{station} の{text.ja}")


def edited_by_hand(file: str) -> Problem:
    text = Text(
        "The tables would change this file, but it has been edited, so it is left as it is.\n"
        "Add --overwrite to use the tables' values. Other keys and comments are kept.",
        "表の内容と違いますが、手で編集されているため変更しません。\n"
        "表を優先するなら --overwrite を付けてください（デスクでは「表の値を優先する」）。",
    )
    form_wording = (
        "表の内容と違いますが、編集済みの区域のため、変えていません。\n"
        "表の値にするには、もう一度読み込んで「表の値を優先する」にチェックを入れてください。"
    )
    return Problem(file, 1, text, warning=True, form_wording=form_wording)

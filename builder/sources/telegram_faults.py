"""What staff are told of a telegram that cannot be read."""

from builder.problems import InvalidError, limits, quoted
from builder.problems.language import Text


def not_a_duration(typed: str) -> InvalidError:
    return InvalidError(
        f"{quoted(typed)} is not a duration.\nIt should look like PT3H.",
        f"{quoted(typed)} は期間として読めません。\nPT3H のような形のはずです。",
    )


def has_doctype(line: int) -> InvalidError:
    return InvalidError(
        "The XML has a DOCTYPE, which JMA's never do.\nUse the file as JMA sent it.",
        "XML に DOCTYPE があります。気象庁の電文にはありません。\n配信されたままのファイルを使ってください。",
        line,
    )


def broken_xml(cause: str, line: int) -> InvalidError:
    return InvalidError(
        f"The XML is cut short or broken: {cause}.\nGet the file again.",
        "XML が途中で切れているか、壊れています。\nファイルを取得し直してください。",
        line,
    )


def lacks(path: str, line: int) -> InvalidError:
    return InvalidError(
        f"The telegram has no {path}.\nGet the file again.",
        f"電文に {path} がありません。\nファイルを取得し直してください。",
        line,
    )


def nested_too_deeply(line: int) -> InvalidError:
    return InvalidError(
        f"The XML is over the limit of {limits.NESTING} levels of nesting.\nGet the file again.",
        f"入れ子の深さが上限（{limits.NESTING}）を超えています。\nファイルを取得し直してください。",
        line,
    )


def too_many(what: Text, most: int, line: int) -> InvalidError:
    return InvalidError(
        f"The telegram is over the limit of {most} {what.en}.\nGet the file again.",
        f"{what.ja}の数が上限（{most}）を超えています。\nファイルを取得し直してください。",
        line,
    )

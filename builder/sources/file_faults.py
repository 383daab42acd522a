"""What staff are told of a file that cannot be opened, placed or used."""

from pathlib import Path

from builder.problems import Fault, InvalidError, UsageError, error
from builder.problems.language import Text
from builder.sources.text import GARBLED_WORDS

NOT_FETCHED = Text(
    "JMA announced a telegram that could not be fetched or read; this file says which.\n"
    "Fetch again, or enter the bulletin by hand and delete this file.",
    "気象庁が配信した電文を取得できなかったか、読めませんでした（内容はこのファイルに記載）。\n"
    "もう一度 fetch するか、発表文を手で入力してからこのファイルを消してください。",
)
NOT_READ = Text(
    "This file is not read.\nA record belongs in bulletins/ and ends in .xml or .yaml; rename or move it.",
    "このファイルは読み込まれません。\n発表文なら bulletins に置き、拡張子を .xml か .yaml にしてください。",
)
GARBLED_LINE = Text(
    f"{GARBLED_WORDS.en}\nCompare the line with the bulletin as issued.",
    f"{GARBLED_WORDS.ja}\n発表文と見比べてください。",
)


def no_content_folder(root: Path) -> UsageError:
    return UsageError(
        f"There is no content folder at {root}.\nRun this in the site's folder, name it with --content, or make one with hayami init.",
        f"content フォルダー（{root}）がありません。\nサイトのフォルダーで実行するか、--content で指定するか、hayami init で作ってください。",
    )


def too_large(most: int) -> InvalidError:
    return InvalidError(
        f"The file is over the limit of {most // 1000:,} kB.\nMake it smaller, or move it away.",
        f"ファイルが上限（{most // 1000:,} kB）を超えています。\n小さくするか、別の場所へ移してください。",
    )


def described_twice(what: str, first_file: str) -> Fault:
    return error(
        ("code",),
        f"{first_file} describes {what} too.\nKeep one of the files.",
        f"{what} は {first_file} にも書かれています。\nファイルを1つにしてください。",
    )


def page_without_title() -> InvalidError:
    return InvalidError(
        "The page has no title.\nBegin it with a line such as “# 早見表の見方”.",
        "ページの題名がありません。\n最初の行を「# 早見表の見方」のように書いてください。",
    )


def page_name_is_no_address() -> InvalidError:
    return InvalidError(
        "The file's name cannot be used as the page's address.\nRename it with up to 32 letters, digits and hyphens.",
        "このファイル名は、ページのURLに使えません。\n32文字以内の英数字とハイフンの名前に変えてください。",
    )


def damaged_map() -> InvalidError:
    return InvalidError(
        "The map is damaged, so the pages have none.\nRun hayami import-map again.",
        "地図のファイルが壊れているため、ページに地図は付きません。\n地図を読み込み直してください（hayami import-map）。",
    )


def not_boundaries(line: int) -> InvalidError:
    return InvalidError(
        "This is not a whole GeoJSON or TopoJSON file.\nUnpack a ZIP first. Convert a shapefile, such as with QGIS.",
        "GeoJSON でも TopoJSON でもないか、途中で切れています。\nZIP は展開してください。シェープファイルは、QGIS などで GeoJSON に変換します。",
        line,
    )

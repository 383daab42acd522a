"""Where a layout failed, and what to tell staff of it."""

import traceback
from collections import Counter
from collections.abc import Collection
from xml.parsers import expat

import jinja2

from builder.problems import Problem
from builder.problems.language import Text


class _BlankPageError(Exception):
    pass


def check_output(layout: str, data: bytes) -> None:
    """Raises if a layout rendered without error but gave malformed XML or a blank page."""
    if layout.endswith((".xml", ".svg")):
        expat.ParserCreate().Parse(data, True)  # True: there is no more to come
    elif layout.endswith(".html") and not data.strip():
        raise _BlankPageError


def failed_at(failure: Exception, files: Collection[str]) -> tuple[str, int] | None:
    """Finds the line in `files` that failed: the innermost, or in a recursion the most repeated."""
    frames = traceback.walk_tb(failure.__traceback__)
    locations = [(frame.f_code.co_filename, line) for frame, line in frames]
    counted = Counter(location for location in reversed(locations) if location[0] in files)
    return counted.most_common(1)[0][0] if counted else None


def layout_problem(file: str, line: int, failure: Exception) -> Problem:
    cause = _cause(failure)
    text = Text(
        f"{cause.en}, so Hayami's own layout is used instead.\nCorrect this file, or delete it.",
        f"{cause.ja}。代わりに標準のレイアウトを使います。\nこのファイルを直すか、削除してください。",
    )
    return Problem(file, line, text)


def _cause(failure: Exception) -> Text:
    said = "".join(filter(str.isprintable, str(failure).partition("\n")[0]))[:200]
    match failure:
        case jinja2.TemplateSyntaxError():
            return Text(f"The syntax is wrong ({said})", f"書き方に誤りがあります（{said}）")
        case jinja2.TemplateNotFound():
            return Text(f"There is no layouts/{said}", f"layouts/{said} がありません")
        case jinja2.UndefinedError():
            return Text(f"A name is unknown ({said})", f"使えない名前があります（{said}）")
        case RecursionError():
            return Text("The layout calls itself without end", "自分自身を際限なく呼び出しています")
        case _BlankPageError():
            return Text("The page comes out blank", "ページが白紙になります")
        case expat.ExpatError():
            return Text(f"The result is not XML ({said})", f"結果が XML になりません（{said}）")
    return Text(f"The layout fails ({said})", f"レイアウトを処理できません（{said}）")

"""The one place where bytes become text, whichever way an editor saved them."""

import codecs
import re

from builder.model.notation import GARBLED, composed
from builder.problems import InvalidError
from builder.problems.language import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
GARBLED_WORDS = Text(
    f"A character here was lost in some conversion, and is published as {GARBLED}.",
    f"この行に文字化け（{GARBLED}）があり、そのまま公開されます。",
)
_DAMAGED = (
    "The file is damaged, or is not UTF-8, Shift_JIS (CP932) or UTF-16.\nCheck this line and save the file as UTF-8.",
    "ファイルが壊れているか、文字コードが UTF-8・Shift_JIS・UTF-16 のどれでもありません。\nこの行を確かめ、UTF-8 で保存し直してください。",
)
_CUT_SHORT = (
    "The file is cut short, in the middle of a character.\nGet it again, or restore it from a backup.",
    "ファイルが文字の途中で切れています。\n取得し直すか、バックアップから戻してください。",
)
_ENDS_TOO_SOON = ("unexpected end of data", "truncated data")  # as Python's codecs put it


def decode(data: bytes, allow_garbled: bool = False, is_xml: bool = False) -> str:
    text = _decoded(data).lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = re.sub(r"\r+\n?", _line_ends, text)
    forbidden = _NOT_IN_XML if is_xml else CONTROL
    if found := forbidden.search(text) or (not allow_garbled and re.search(GARBLED, text)):
        raise InvalidError(*_DAMAGED, line=text.count("\n", 0, found.start()) + 1)
    return composed(text)


def _line_ends(run: re.Match[str]) -> str:
    """Any number of CRs before an LF end one line. With no LF, each ends a line."""
    return "\n" if run[0].endswith("\n") else "\n" * len(run[0])


def legible(data: bytes) -> str:
    """As much as can be made out of a file, even a damaged one."""
    try:
        return decode(data, allow_garbled=True)
    except InvalidError:
        return composed(data.decode("utf-8-sig", "replace").replace("\r", ""))


def _decoded(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if not encoding and b"\0" in data[:400]:
        head = data[:400]
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as failure:
        words = _CUT_SHORT if failure.reason in _ENDS_TOO_SOON else _DAMAGED
        damaged = InvalidError(*words, line=data.count(b"\n", 0, failure.start) + 1)
        # Japanese that read well up to here is UTF-8 that was cut or mixed, not CP932.
        if encoding or re.search("[ぁ-ヿ一-鿿]{2}", data[: failure.start].decode()):
            raise damaged from None
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        raise damaged from None
    # EUC-JP passes for CP932, as runs of half-width kana and punctuation.
    if re.search("[\ue000-\uf8ff]|[｡-･][｡-ﾟ][｡-･]", text) or (
        re.search("[｡-ﾟ]", text) and not re.search("[ぁ-ん]", text) and _is_euc(data)
    ):
        raise damaged
    return text


def _is_euc(data: bytes) -> bool:
    return "\ufffd" not in data.decode("euc_jp", "replace")

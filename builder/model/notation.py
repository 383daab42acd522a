"""Numbers, codes and links, read as people type them."""

import re
import unicodedata
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache, partial
from itertools import groupby

from builder.problems import InvalidError, limits, quoted

GARBLED = "\ufffd"  # what a program that failed to convert a character left in its place
_DASHES = "-―—–‐ー−─"
_SMALL_KANA = str.maketrans("ヶヵゖゕ", "ケケケケ")
_STATION_SUFFIX = re.compile(
    r"(?<=.)(基準)?(水位・?流量|水位|流量)?(観測所|観測局|観測地?点|基準地?点|量水標)(?=$|[(\[【〔])"
)
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_LINE_BREAK = re.compile(r"[ \t]*\n[ \t]*")
_is_nfc = partial(unicodedata.is_normalized, "NFC")


class Gap(StrEnum):
    """Why a value is absent. It is never shown as 0."""

    MISSING = "欠測"
    NOT_COMPUTED = "未計算"


def composed(text: str) -> str:
    """Text as it is stored: NFC, in which か followed by its voicing mark is が.

    A character that NFC would swap for another is kept, since place names have such kanji (U+FA19).
    """
    if _is_nfc(text):
        return text
    runs = (("".join(run), safe) for safe, run in groupby(text, _is_nfc))
    return "".join(unicodedata.normalize("NFC", run) if safe else run for run, safe in runs)


@lru_cache(maxsize=4096)
def narrow(typed: str) -> str:
    """For numbers, codes and comparisons only: names keep their full-width characters."""
    return "".join(unicodedata.normalize("NFKC", typed).split())


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """A name as it is compared: ケ and ヶ, widths and variation selectors make no difference."""
    return re.sub("[\ufe00-\ufe0f\U000e0100-\U000e01ef]", "", narrow(name)).translate(_SMALL_KANA)


@lru_cache(maxsize=4096)
def station_key(name: str) -> str:
    """A station's name as it is compared: 一の瀬水位観測所 is 一の瀬."""
    return _STATION_SUFFIX.sub("", folded(name))


def parse_prose(typed: str) -> str:
    if len(typed) > limits.TEXT_LENGTH:
        raise InvalidError(
            f"The text is longer than {limits.TEXT_LENGTH:,} characters.\nShorten it.",
            f"文章が{limits.TEXT_LENGTH:,}文字を超えています。\n短くしてください。",
        )
    return typed.strip()


def parse_line(typed: str) -> str:
    return _LINE_BREAK.sub("", parse_prose(typed))


def parse_name(typed: str) -> str:
    if not 0 < len(name := parse_line(typed)) <= 100:
        raise InvalidError(
            "A name must have 1 to 100 characters.\nWrite the name alone.",
            "名称は1～100文字です。\n名称だけを書いてください。",
        )
    return name


def parse_number(typed: str, units: str = "m") -> Decimal:
    """A decimal that keeps the digits typed. Only the field's own unit may follow it."""
    text = unicodedata.normalize("NFKC", typed).strip()
    text = re.sub(r"^[−‐–ー―]", "-", text)
    match = re.fullmatch(
        rf"([-+]?(?:\d{{1,7}}|[1-9]\d{{0,2}},\d{{3}})(?:\.\d{{1,6}})?) ?(?:{units})?",
        text,
        re.ASCII | re.IGNORECASE,
    )
    if not match:
        unit = units.split("|")[0]
        raise InvalidError(
            f"{quoted(typed)} is not a number.\nWrite it like 5.35 (unit: {unit}).",
            f"{quoted(typed)} は数値として読めません。\n「5.35」のように書いてください（単位: {unit}）。",
        )
    return Decimal(match[1].replace(",", ""))


@lru_cache(maxsize=4096)
def parse_value(typed: str, units: str = "m|m3/s") -> Decimal | Gap:
    text = narrow(typed)
    if text == Gap.MISSING or not text.strip(_DASHES):
        return Gap.MISSING
    return Gap.NOT_COMPUTED if text == Gap.NOT_COMPUTED else parse_number(typed, units)


@lru_cache(maxsize=4096)
def parse_threshold(typed: str, units: str = "m|m3/s") -> Decimal | None:
    value = Gap.MISSING if narrow(typed) in ("無効", "未設定") else parse_value(typed, units)
    return value if isinstance(value, Decimal) else None


def parse_count(typed: str, least: int = 0, most: int = 9_999_999, units: str = "") -> int:
    match = re.fullmatch(rf"第?(\d{{1,7}}|\d{{1,3}},\d{{3}})(?:{units})?", narrow(typed), re.ASCII)
    if not match or not least <= (count := int(match[1].replace(",", ""))) <= most:
        raise InvalidError(
            f"{quoted(typed)} does not fit here.\nWrite a whole number from {least} to {most:,}.",
            f"{quoted(typed)} はここには書けません。\n{least}～{most:,}の整数を書いてください。",
        )
    return count


def parse_serial(typed: str) -> int:
    return parse_count(typed, 1, 9999, "号|報")


def parse_level(typed: str) -> int:
    text = re.sub(r"^(警戒)?レベル|相当(情報)?$", "", narrow(typed))
    if text in ("0", "解除", "なし"):
        return 0
    if text not in ("2", "3", "4", "5"):
        raise InvalidError(
            f"{quoted(typed)} is not an alert level.\nWrite 2, 3, 4 or 5; or 0 for lifted or below 2.",
            f"{quoted(typed)} は警戒レベルとして読めません。\n2・3・4・5 のどれかを書いてください（解除・2未満は 0）。",
        )
    return int(text)


def parse_flag(typed: str) -> bool:
    text = narrow(typed).lower()
    if text not in ("true", "yes", "はい", "false", "no", "いいえ"):
        raise InvalidError(
            f"{quoted(typed)} is neither true nor false.\nWrite true or false.",
            f"{quoted(typed)} は true でも false でもありません。\ntrue か false を書いてください。",
        )
    return text in ("true", "yes", "はい")


def code_digits(typed: str) -> str:
    """A table that held a code as a number may have saved it as 35208.0."""
    return re.sub(r"^(\d+)\.0+$", r"\1", narrow(typed))


def parse_code(typed: str) -> str:
    """A code that may become a folder's name."""
    text = code_digits(typed).lower()
    if re.fullmatch(r"\d(\.\d+)?e\+?\d+", text):
        raise InvalidError(
            f"A spreadsheet has rounded the code to {quoted(typed)}.\nFormat the cell as text and type the code again.",
            f"表計算ソフトがコードを {quoted(typed)} に丸めています。\nセルの書式を文字列にして入力し直してください。",
        )
    if not re.fullmatch(r"[0-9a-z][0-9a-z-]{0,31}", text) or _RESERVED_ON_WINDOWS.fullmatch(text):
        raise InvalidError(
            f"{quoted(typed)} cannot be a code.\nUse up to 32 digits, letters and hyphens.",
            f"{quoted(typed)} はコードに使えません。\n32文字以内の英数字とハイフンで書いてください。",
        )
    return text


def parse_url(typed: str) -> str:
    text = typed.strip()
    if len(text) > 1000 or not re.fullmatch(r'https?://[\w-][^\s<>"\\]*', text):
        raise InvalidError(
            f"{quoted(typed)} is not a web address.\nBegin it with https:// and leave out spaces.",
            f"{quoted(typed)} はURLとして読めません。\nhttps:// で始め、空白を入れずに書いてください。",
        )
    return text


def with_unit(value: object, unit: str) -> str:
    """A word in a number's place, such as 欠測, takes no unit."""
    return f"{value}{unit}" if isinstance(value, Decimal | int) else str(value)

"""What staff are told of likely typing mistakes in a flood bulletin."""

from decimal import Decimal

from builder.problems import Fault, KeyPath, ProblemCode, alarm, quoted, warning
from builder.problems.language import Text

NO_RAINFALL = warning(
    ("rainfall",),
    "The bulletin has no rainfall.\nAdd rainfall.",
    "雨量がありません。\n雨量（rainfall）を書いてください。",
    "雨量がありません。\n雨量を入力してください。",
)
NO_CONTACT = warning(
    ("offices",),
    "The bulletin has no contact.\nGive each office a contact in the river's file.",
    "問い合わせ先がありません。\n河川のファイルの offices に contact を書いてください（デスクでは「設定」）。",
    "問い合わせ先がありません。\n「設定」で、この区域の「問い合わせ先」を入力してください。",
)


def reading_above_level(
    index: int, station: str, reading: Decimal | None, mark: str, level: int
) -> Fault:
    return alarm(
        ("stations", index, "level"),
        f"{quoted(station)} reads {reading}, at or above {mark}, but its level is {level}.\nCheck the reading and the level.",
        f"{quoted(station)} の現況 {reading} は{mark}以上ですが、{_level_given(level)}です。\n値とレベルを確かめてください。",
    )


def jump(index: int, station: str, before: Decimal, after: Decimal) -> Fault:
    text = Text(
        f"{quoted(station)} goes from {before} to {after}, which is hard to believe.\nCheck for swapped digits.",
        f"{quoted(station)} が {before} から {after} へ、大きく変わっています。\n数字の入れ違いがないか確かめてください。",
    )
    return Fault(
        ("stations", index, "values"), text, warning=True, urgent=True, code=ProblemCode.JUMP
    )


def words_of_another_level(key_path: KeyPath, words: str, level: int) -> Fault:
    return alarm(
        key_path,
        f"{quoted(words)} is wording for a different level, but the level given is {level}.\nCheck the text and the level.",
        f"{quoted(words)} は別のレベルの文ですが、{_level_given(level)}です。\n文とレベルを確かめてください。",
    )


def _level_given(level: int) -> str:
    return f"レベルは{level}" if level else "レベルは解除・2未満"

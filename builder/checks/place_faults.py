"""What staff are told by the checks of stations and municipalities."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal

from builder.model.thresholds import Mark
from builder.problems import Fault, KeyPath, quoted, warning
from builder.problems.language import Text

_MOST_NAMES_LISTED = 8


def unknown_station(index: int, station: str, urgent: bool) -> Fault:
    name = quoted(station)
    text = Text(
        f"The river's file has no station {name}.\nAdd it there, or correct its name. While a flood bulletin warns of it, the file's stations that the bulletin omits are shown as unknown.",
        f"河川のファイルに観測所 {name} がありません。\n足すか、名前を直してください。洪水予報でこの観測所にレベルがある間、電文にない観測所は「不明」と表示します。",
    )
    return Fault(("stations", index), text, warning=True, urgent=urgent)


def named_otherwise_by_jma(name: str) -> Fault:
    return warning(
        ("name",),
        f"JMA's telegrams call this area {quoted(name)}.\nUse that name, or check that the code is this river's.",
        f"気象庁の電文では、この区域の名前は {quoted(name)} です。\n名前を合わせるか、コードがこの川のものかを確かめてください。",
    )


def thresholds_out_of_order(station: KeyPath, low: Mark, high: Mark) -> Fault:
    return warning(
        (*station, "thresholds", high.key),
        f"Thresholds are out of order: {high.name} {high.value} is below {low.name} {low.value}.\nCheck both.",
        f"基準値の順が逆です。{high.name} {high.value} が {low.name} {low.value} より低くなっています。\n両方を確かめてください。",
    )


def crest_too_low(key_path: KeyPath, value: Decimal, reading: Decimal, time: datetime) -> Fault:
    return warning(
        key_path,
        f"The crest {value} is below the reading {reading} of {time:%Y-%m-%d %H:%M}, in the same flood.\nCheck its value and its time. If the reading was wrong, correct that record.",
        f"最高の値 {value} が、同じ洪水の観測値 {reading}（{time:%Y-%m-%d %H:%M}）より低くなっています。\n値と日時を確かめてください。観測値が誤りなら、その発表を訂正します。",
    )


def crests_in_a_record(station: KeyPath, name: str) -> Fault:
    return warning(
        (*station, "crests"),
        f"crests has no effect in a record.\nMove it to the station {name} in the river's file, in rivers/.",
        f"crests は、発表の中に書いても使われません。\nrivers にある河川のファイルの、観測所「{name}」に移してください。",
    )


def crest_too_high(key_path: KeyPath, value: Decimal, top: Mark) -> Fault:
    return warning(
        key_path,
        f"The crest {value} is far above {top.name} {top.value}.\nCheck its decimal point and its unit ({top.unit}).",
        f"最高の値 {value} が、{top.name} {top.value} より桁違いに高くなっています。\n小数点と単位（{top.unit}）を確かめてください。",
    )


def missing_readings(names: Sequence[str]) -> Fault:
    """One warning for the whole site, since no level depends on furigana."""
    en = ja = "、".join(names[:_MOST_NAMES_LISTED])
    if more := len(names[_MOST_NAMES_LISTED:]):
        en, ja = f"{en} and {more} more", f"{ja} ほか{more}件"
    return warning(
        (),
        f"No reading (furigana) is given for {en}.\nAdd the key reading in the river's file, or add the word to readings.yaml.",
        f"読みがなのない名前があります: {ja}\n河川のファイルに reading を書くか、readings.yaml に足してください。",
        f"読みがなのない名前があります: {ja}\n「設定」で、その「よみ」を入力してください。",
    )

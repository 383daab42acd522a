"""What staff are told of a slip in a typed record."""

import difflib
from collections.abc import Sequence

from builder.problems import Fault, KeyPath, error, quoted


def above_area(key_path: KeyPath) -> Fault:
    return error(
        key_path,
        "A station's level is above the area's.\nSet the area's level to that of its highest station.",
        "観測所のレベルが予報区域のレベルを上回っています。\n区域の level を最も高い観測所に合わせてください。",
        "観測所のレベルが予報区域のレベルを上回っています。\n区域の「警戒レベル相当」を最も高い観測所に合わせてください。",
    )


def no_such_station(name: str, names: Sequence[str], key_path: KeyPath) -> Fault:
    listed = "、".join(difflib.get_close_matches(name, names, 1) or names) or "-"
    return error(
        key_path,
        f"The area has no station {quoted(name)}.\nCorrect the name ({listed}), or add the station to the file in rivers/.",
        f"この区域に観測所 {quoted(name)} はありません。\n名前を直す（{listed}）か、rivers のファイルに観測所を足してください。",
        f"この区域に観測所 {quoted(name)} はありません。\n名前を直す（{listed}）か、「設定」で観測所を足してください。",
    )


def corrects_a_later_serial(serial: int, corrects: int) -> Fault:
    return error(
        ("corrects",),
        f"第{serial}号 cannot correct 第{corrects}号.\nGive the serial of the earlier record that this one corrects, or delete corrects.",
        f"第{serial}号で第{corrects}号は訂正できません。\n訂正する前の発表の番号を書くか、corrects を消してください。",
        f"第{serial}号で第{corrects}号は訂正できません。\n訂正する前の発表の番号を書くか、空欄にしてください。",
    )


def listed_twice(key_path: KeyPath, station: str) -> Fault:
    return error(
        key_path,
        f"{quoted(station)} is listed twice.\nKeep one.",
        f"{quoted(station)} が2回あります。\n1つにしてください。",
    )


def reads_as_a_drill(key_path: KeyPath) -> Fault:
    return error(
        key_path,
        "This reads as a drill, but would be published as real.\nAdd status: drill; or status: normal if it is real.",
        "訓練のような文ですが、本物の発表として公開されます。\n訓練なら status: 訓練、本物なら status: 通常 と書き足してください。",
        "訓練のような文ですが、本物の発表として公開されます。\n訓練なら、訓練の画面で作り直してください。",
    )


def text_of_another_level(index: int, level: int | None, stated: int) -> Fault:
    return error(
        ("stations", index, "level"),
        f"level is {level}, but the text opens with level {stated}.\nCorrect one of them.",
        f"level は {level} ですが、主文の書き出しはレベル{stated}です。\nどちらかを直してください。",
        f"「警戒レベル相当」は {level} ですが、主文の書き出しはレベル{stated}です。\nどちらかを直してください。",
    )


def values_without_a_time(station: KeyPath) -> Fault:
    return error(
        (*station, "values"),
        "The values have no time.\nAdd observed, the time of the first value, to the record.",
        "値の時刻がありません。\n最初の値の時刻を observed に書いてください。",
        "値の時刻がありません。\n「観測日時」を入力してください。",
    )


def times_do_not_match(station: KeyPath) -> Fault:
    return error(
        (*station, "times"),
        "times does not match values.\nGive one time for each value, earliest first.",
        "times と values が対応していません。\n値と同じ数の時刻を、早い順に書いてください。",
        "時刻と値が対応していません。\n値と同じ数の時刻を、早い順に入力してください。",
    )

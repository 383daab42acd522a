"""What staff are told when a record's keys do not fit together."""

from decimal import Decimal

from builder.model.labels import Label
from builder.problems import Fault, KeyPath, ProblemCode, alarm, error, warning
from builder.problems.language import Text

OVERFLOW_BELOW_FIVE = error(
    ("overflows",),
    "An overflow is listed, but the level is not 5.\nSet level: 5, or delete overflows.",
    "氾濫箇所がありますが、レベルが5ではありません。\nlevel: 5 にするか、overflows を消してください。",
    "氾濫箇所がありますが、レベルが5ではありません。\nレベルを5にするか、氾濫発生箇所を消してください。",
)
CROSSED_AFTER_THE_READING = error(
    ("crossed",),
    "crossed is later than observed.\nCorrect one, or delete crossed.",
    "crossed が observed より後です。\nどちらかを直すか、crossed を消してください。",
    "「到達した日時」が「観測日時」より後です。\nどちらかを直すか、この欄を空にしてください。",
)
NOTHING_TO_DO = error(
    ("stage",),
    "The warning does not say what to do.\nAdd announcement or instructions.",
    "指示の内容がありません。\nannouncement か instructions を書いてください。",
    "指示の内容がありません。\n「発表」か「指示」を入力してください。",
)


def kind_of_another_level(key: str, stated: int | None, level: int | None) -> Fault:
    return error(
        (key,),
        f"{key} means level {stated}, but level is {level}.\nCorrect one, or delete {key}.",
        f"{key} はレベル{stated}を表しますが、level は {level} です。\nどちらかを直すか、{key} を消してください。",
    )


def period_ends_first(basin: int) -> Fault:
    return error(
        ("rainfall", "basins", basin, "periods"),
        "A period ends before it starts.\nCheck start and end.",
        "期間の終わりが始まりより前です。\nstart と end を確かめてください。",
        "期間の終わりが始まりより前です。\n両方を確かめてください。",
    )


def flooding_below_five(index: int, station: str) -> Fault:
    return alarm(
        ("stations", index, "flooding"),
        f"“{station}” has flooding, but its level is not 5.\nChange level, or delete flooding.",
        f"“{station}” の flooding を選んでいますが、レベルが5ではありません。\n氾濫したのなら level を直してください。",
        f"“{station}” の「氾濫」を選んでいますが、レベルが5ではありません。\n氾濫したのなら「警戒レベル相当」を直してください。",
    )


def level_below_event(event: str, least: int, level: int | None) -> Fault:
    return error(
        ("level",),
        f"{event} is level {least}, but level is {level}.\nCorrect level or event.",
        f"{event}はレベル{least}ですが、level は {level} です。\nlevel か event を直してください。",
        f"{event}はレベル{least}ですが、「警戒レベル相当」は {level} です。\nどちらかを直してください。",
    )


def no_threshold_for(event: str, threshold: str) -> Fault:
    return error(
        ("event",),
        f"The station has no {threshold} threshold.\nAdd it to the river's file, or write text.",
        f"観測所に基準水位 {threshold} がありません。\n河川のファイルに足すか、text を書いてください。",
        f"観測所に「{event.removesuffix('解除')}」の基準水位がありません。\n「設定」で入力するか、「主文」を書いてください。",
    )


def only_for_an_overflow(key: str, label: Label) -> Fault:
    return alarm(
        (key,),
        f"{key} is not printed, since event is not 氾濫発生.\nChange event and level, or delete {key}.",
        f"event が「氾濫発生」でないため、{key} は載りません。\n氾濫したのなら event と level を直してください。",
        f"「到達した水位」が「氾濫発生」でないため、「{label.name}」は載りません。\n氾濫したのなら「到達した水位」と「警戒レベル相当」を直してください。",
    )


def replaced_by_text(key: str, label: Label) -> Fault:
    return warning(
        (key,),
        f"{key} is not printed, since text replaces the standard sentence.\nSay it in text.",
        f"text を書くと定型文は使われず、{key} は載りません。\ntext の中に書いてください。",
        f"「主文」を書くと定型文は使われず、「{label.name}」は載りません。\n「主文」の中に書いてください。",
    )


def missing(key: str) -> Fault:
    text = Text(f"{key} is missing.\nAdd it.", f"{key} がありません。\n書き足してください。")
    return Fault((key,), text, code=ProblemCode.MISSING, form_wording="入力してください。")


def no_such_instruction(index: int, number: int, last: int) -> Fault:
    return error(
        ("instructions", index),
        f"This stage has no standard instruction {number}.\nChoose from 1 to {last}, or write the sentence out.",
        f"この段階に定型文 {number} はありません。\n1～{last} から選ぶか、文章を書いてください。",
    )


def blank_not_filled(index: int, number: int, key: str, label: Label) -> Fault:
    return error(
        ("instructions", index),
        f"Standard instruction {number} quotes {key}, which this record does not give.\nAdd {key} to the record.",
        f"定型文 {number} には {key} が必要です。\n{key} を書き足してください。",
        f"定型文 {number} には「{label.name}」が必要です。\nその欄に入力してください。",
    )


def in_no_instruction(key: str, label: Label) -> Fault:
    return warning(
        (key,),
        f"{key} is not printed, since none of the chosen instructions uses it.\nChoose one that does, or delete {key}.",
        f"{key} は、それを使う定型文を選んでいないため載りません。\n定型文を選ぶか、この欄を空にしてください。",
        f"「{label.name}」は、それを使う定型文を選んでいないため載りません。\n定型文を選ぶか、この欄を空にしてください。",
    )


def half_an_outlook(given: str) -> Fault:
    return error(
        (given,),
        "outlook and outlook_of go together.\nGive both, or neither.",
        "outlook と outlook_of は、組で使います。\n両方を書くか、両方を消してください。",
        "「水位の見込み」と「見込みの基準」は、組で使います。\n両方を選ぶか、両方を空にしてください。",
    )


def surge_needs(key: str, label: Label, low: int, high: int) -> Fault:
    return error(
        (key,),
        f"The surge cannot be worked out without a valid {key}.\nGive it in {label.hint}, from {low} to {high}.",
        f"潮位偏差の計算には {key} が必要です。\n{low}～{high}（{label.hint}）の値を書いてください。",
        f"潮位偏差の計算には「{label.name}」が必要です。\n{low}～{high}（{label.hint}）の値を入力してください。",
    )


def pending_without_a_time(key_path: KeyPath) -> Fault:
    return error(
        key_path,
        "調査中 needs the time of the next report.\nAdd next_report, or write 調査中（2026-07-10 18:00）.",
        "調査中には次回報告の日時が必要です。\nnext_report を足すか、「調査中（2026-07-10 18:00）」と書いてください。",
        "調査中には次回報告の日時が必要です。\n「次回報告の日時」を入力してください。",
    )


def reading_disagrees(
    key: str, word: str, reading: Decimal, threshold: str, is_below: bool
) -> Fault:
    en, ja = ("below", "未満") if is_below else ("at or above", "以上")
    text = Text(
        f"The record says {word}, but the water level {reading} is {en} {threshold}.\nCheck both.",
        f"「{word}」ですが、水位 {reading} は{threshold}{ja}です。\n両方を確かめてください。",
    )
    return Fault((key,), text, warning=True, urgent=True, code=ProblemCode.AGAINST_THE_READING)

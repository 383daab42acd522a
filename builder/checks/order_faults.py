"""What staff are told of serials and times that look wrong."""

from datetime import datetime

from builder.problems import Fault, alarm, warning
from builder.rules.timeline.floods import Slot


def dated_ahead(time: str) -> Fault:
    return alarm(
        ("issued",),
        f"{time} is in the future, so Hayami cannot tell which record is the newest. It shows the highest of their levels, marked 最新か不明 (may be out of date).\nCheck the date, and this machine's clock.",
        f"{time} は未来の日時のため、どれが最新か決められません。最も高いレベルを「最新か不明」として表示します。\n日付と、このパソコンの時計を確かめてください。",
    )


def which_is_newest(en: str, ja: str) -> Fault:
    return alarm(
        ("issued",),
        f"Serials and times disagree: the newest could be {en}. The highest of their levels is shown, marked 最新か不明 (may be out of date).\nCheck the date and serial of each. If one belongs to an earlier flood, add that flood's all-clear.",
        f"番号と発表日時が食い違い、{ja} のどれが最新か決められません。最も高いレベルを「最新か不明」として表示します。\nそれぞれの日付と番号を確かめてください。前の洪水のものなら、その解除を入れてください。",
    )


def all_clear_is_earlier(slot: Slot) -> Fault:
    time = f"{slot.issued:%Y-%m-%d %H:%M}"
    return alarm(
        ("issued",),
        f"This is still in force, since the all-clear 第{slot.serial}号 is dated before it ({time}).\nIf that all-clear ends this flood, correct its date.",
        f"解除の第{slot.serial}号がこれより前の日時（{time}）のため、この発表が続いています。\nこの洪水の解除なら、その日付を直してください。",
    )


def follows_the_all_clear(serial: int) -> Fault:
    return warning(
        ("serial",),
        f"第{serial}号 follows the all-clear.\nIf this is a new flood, number it 1.",
        f"解除の後に第{serial}号が出ています。\n新しい洪水なら第1号にしてください。",
    )


def serial_goes_back(serial: int, before: int) -> Fault:
    return warning(
        ("serial",),
        f"第{serial}号 comes after 第{before}号, with no all-clear between.\nCheck the serial and issue time of both.",
        f"解除がないまま、第{before}号の後に第{serial}号が出ています。\n両方の番号と発表日時を確かめてください。",
    )


def gap_before(serial: int) -> Fault:
    return warning(
        ("serial",),
        f"There is a gap in the serials: 第{serial - 1}号 is missing.\nAdd it, or correct this serial.",
        f"番号が飛んでいます。第{serial - 1}号がありません。\nその号を足すか、この番号を直してください。",
    )


def in_the_future(key: str, time: datetime) -> Fault:
    return alarm(
        (key,),
        f"{time:%Y-%m-%d %H:%M} is in the future.\nCheck the date, and this machine's clock.",
        f"{time:%Y-%m-%d %H:%M} は未来の日時です。\n日付と、このパソコンの時計を確かめてください。",
    )

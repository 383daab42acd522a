"""What staff must confirm before a draft is issued, in words."""

from datetime import datetime
from typing import NamedTuple

from builder.model.times import day_time, month_time
from builder.problems import Fault, Problem, alarm
from builder.problems.language import Text


class Concern(NamedTuple):
    """Something that staff must confirm with a tick box of its own."""

    text: Text
    tick: Text = Text("I have checked it, and it is right", "確かめた。このままでよい")
    problem: Problem | None = None  # if it comes from a check of the record

    @property
    def on_a_form(self) -> str:
        return self.problem.on_a_form if self.problem else self.text.ja


WITHDRAWAL = Concern(
    Text("A withdrawal is not an all-clear.", "取消は、解除ではありません。"),
    Text("Withdraw the record", "発表を取り消してよい"),
)
PAST_RECORD = Concern(
    Text(
        "A newer record stays in force. This one changes no level.",
        "これより新しい発表があります。いまのレベルは変わりません。",
    ),
    Text("Add it as a past record", "過去の発表として載せる"),
)
CORRECTION_OVERTAKEN = Concern(
    Text(
        "This correction is a copy of an earlier record. Issuing it would replace a newer record that has arrived since.",
        "この訂正は前の発表の写しです。発表すると、その後に届いた発表に取って代わります。",
    )
)
NOTHING_TO_LIFT = Concern(
    Text(
        "This is an all-clear, but no bulletin is in force.",
        "解除の発表ですが、発表中の洪水予報はありません。",
    )
)


def during_a_drill(names: str) -> Concern:
    return Concern(
        Text(f"A drill is under way on {names}.", f"{names} で訓練中です。"),
        Text("This is real, and not a drill", "訓練ではなく、本物の発表です"),
    )


def lowering(listed: str) -> Concern:
    english = listed.replace("2未満", "below 2").replace("対象外", "not covered")
    return Concern(
        Text(
            f"The level falls: {english.replace('不明', 'unknown')}",
            f"レベルが下がります：{listed}",
        ),
        Text("Lower the level", "レベルを下げてよい"),
    )


def below_the_proposal(level: str) -> Concern:
    return Concern(
        Text(
            f"The criteria now suggest level {level}, which is higher than this draft's.",
            f"いまの水位と発表からの案はレベル{level}で、この文案より高くなっています。",
        )
    )


def above_the_proposal(level: int) -> Concern:
    return Concern(
        Text(
            f"The criteria now suggest level {level or 'below 2'}, but the draft keeps its earlier, higher level and wording.",
            f"いまの水位と発表からの案はレベル{level or '2未満'}ですが、この文案は、前の高いレベルと文のままです。",
        )
    )


def overflows_left_out(listed: str) -> Concern:
    return Concern(
        Text(
            f"A bulletin that has arrived since tells of an overflow that this one leaves out: {listed}",
            f"後から届いた発表の氾濫発生箇所が、この文案にありません：{listed}",
        )
    )


def overflows_withdrawn(listed: str) -> Concern:
    return Concern(
        Text(
            f"This one tells of an overflow whose bulletin has been withdrawn since: {listed}",
            f"取り消された発表の氾濫発生箇所が、この文案に残っています：{listed}",
        )
    )


def stale_reading(observed: datetime, next_day: datetime | None) -> Fault:
    """`next_day` is the time that was probably meant, if the date has just changed."""
    en, ja = "Check the date and time.", "日付と時刻を確かめてください。"
    if next_day:
        en = f"The date has changed. Is it {next_day:%Y-%m-%d %H:%M}?"
        ja = f"日付が変わっています。{day_time(next_day)}の誤りではありませんか。"
    return alarm(
        ("observed",),
        f"The reading was taken at {observed:%Y-%m-%d %H:%M}, over two hours before the time of issue.\n{en}",
        f"観測日時が{month_time(observed)}で、発表の2時間より前です。\n{ja}",
    )

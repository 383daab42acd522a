"""Warnings to flood-fighting teams (水防警報). They have stages, and never an alert level."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Annotated

from builder.model.fields import Prose, Time, Typed, choice
from builder.model.notation import narrow, parse_prose
from builder.model.record import StationRecord
from builder.model.times import day_time
from builder.problems import Fault, error

STAGES = {
    "standby": "待機",
    "prepare": "準備",
    "dispatch": "出動",
    "instruct": "指示",
    "alert": "警戒",
    "lifted": "解除",
    # When a river rises fast, an office issues several stages in one warning.
    "standby_prepare": "待機・準備",
    "prepare_dispatch": "準備・出動",
    "standby_prepare_dispatch": "待機・準備・出動",
}
_REINFORCE = "{station}では、氾濫危険水位（洪水特別警戒水位）を超過しました。水防機関は出動人員を増加する等して、水防活動を強化してください。"
_LIFT = "洪水による危険は去ったものと思われます。{river}の水防警報を解除します。"
INSTRUCTIONS = {
    "standby": ("水防機関は、すぐ活動できるように待機してください。",),
    "prepare": (
        "{station}では、水防団待機水位（通報水位）を超過しました。水防機関は、いつでも出動できるように準備してください。",
    ),
    "dispatch": (
        "{station}では、氾濫注意水位（警戒水位）を超過しました。水防機関は出動し、水防活動を実施してください。",
    ),
    "instruct": (_REINFORCE,),
    "alert": (_REINFORCE,),
    "lifted": (
        "{station}の水位は{crossed}に、氾濫注意水位（警戒水位）より低くなり、今後も水位の低下が見込まれます。"
        + _LIFT,
        "{station}の水位は{crossed}に、水防団待機水位（通報水位）より低くなりました。" + _LIFT,
        _LIFT,
    ),
}
_ANNOUNCEMENTS = {
    "standby": "水防機関は待機してください。",
    "prepare": "水防機関は準備してください。",
    "dispatch": "水防機関は出動してください。",
    "lifted": "水防警報を解除します。",
}
_TRENDS = {"rising": "上昇しています", "steady": "横ばい状態です", "falling": "下降しています"}
_OUTLOOKS = {"above": "上回る", "about": "程度", "below": "下回る"}
_OUTLOOK_ENDINGS = {"above": "を上回る", "about": "程度の", "below": "を下回る"}
_OUTLOOK_MARKS = {"standby": "水防団待機水位", "advisory": "氾濫注意水位", "danger": "氾濫危険水位"}


def counted_stage(stage: str) -> str:
    """Several stages in one warning count as the last of them."""
    return stage.rpartition("_")[2]


def _parse_instruction(typed: str) -> int | str:
    digits = narrow(typed)
    return int(digits) if re.fullmatch(r"[0-9]{1,3}", digits) else parse_prose(typed)


# The number of one of the form's standard sentences, or a sentence of the office's own.
Instruction = Annotated[int | str, Typed(_parse_instruction, prose=True)]


def worded(
    chosen: Sequence[int | str], standard: Sequence[str], blanks: dict[str, str]
) -> list[tuple[int, str]]:
    """Numbered as on the form, where free sentences follow the standard ones."""
    fixed = [(n, standard[n - 1].format_map(blanks)) for n in chosen if isinstance(n, int)]
    free = [text for text in chosen if isinstance(text, str)]
    return [*sorted(set(fixed)), *enumerate(free, len(standard) + 1)]


def instruction_faults(
    chosen: Sequence[int | str], standard: Sequence[str], blanks: dict[str, str]
) -> Iterator[Fault]:
    for index, number in enumerate(chosen):
        if isinstance(number, str):
            continue
        if not 1 <= number <= len(standard):
            yield error(
                ("instructions", index),
                f"This stage has no standard instruction {number}.\nChoose from 1 to {len(standard)}, or write the sentence out.",
                f"この段階に定型文 {number} はありません。\n1～{len(standard)} から選ぶか、文章を書いてください。",
            )
            continue
        for key in re.findall(r"{(\w+)}", standard[number - 1]):
            if not blanks[key]:
                yield error(
                    ("instructions", index),
                    f"Standard instruction {number} quotes {key}, which this record does not give.\nAdd {key} to the record.",
                    f"定型文 {number} には {key} が必要です。\n{key} を書き足してください。",
                )


class FightingWarning(StationRecord):
    TYPE = "flood_fighting"
    LABEL = "水防警報"
    NEEDS = ("station", "stage")

    #: Several stages at once are published as issued, and count as the last of them.
    stage: Annotated[str, choice(STAGES)] = ""
    form: Annotated[str, choice({"national": "国", "prefectural": "県"})] = "national"
    outlook_of: Annotated[str, choice(_OUTLOOK_MARKS)] = ""
    #: Give it together with `outlook_of`.
    outlook: Annotated[str, choice(_OUTLOOKS)] = ""
    #: When the river fell below the threshold, for sentences 1 and 2 of 解除.
    crossed: Time | None = None
    situation: Prose = ""
    damage: Prose = ""
    announcement: Prose = ""
    #: Numbers of the stage's standard sentences, or your own: `[1, 土のうを積んでください。]`.
    instructions: tuple[Instruction, ...] = ()
    remarks: Prose = ""

    @property
    def title(self) -> str:
        stage = f"（{STAGES[self.stage]}）" if self.stage else ""
        return f"{self.river} {self.station} 水防警報{stage}"

    @property
    def summary(self) -> str:
        return self.order or "".join(text for _, text in self.numbered)

    @property
    def in_force(self) -> bool:
        return self.stage != "lifted"

    @property
    def order(self) -> str:
        """【発表】: the office's words, or the stage's own where no instruction is chosen."""
        return self.announcement or (
            "" if self.instructions else _ANNOUNCEMENTS.get(counted_stage(self.stage), "")
        )

    @property
    def standard_instructions(self) -> tuple[str, ...]:
        return INSTRUCTIONS.get(counted_stage(self.stage), ())

    @property
    def numbered(self) -> list[tuple[int, str]]:
        return worded(self.instructions, self.standard_instructions, self._blanks)

    @property
    def present_state(self) -> list[str]:
        """The sentences of 【現況】 that follow from the reading and the outlook."""
        station = f"{self.station.removesuffix('水位観測所')}水位観測所"
        if not self.outlook:
            return self._observed_state(station)
        expected = _OUTLOOK_MARKS[self.outlook_of] + _OUTLOOK_ENDINGS[self.outlook]
        return [*self._observed_state(station), f"{station}の水位は、{expected}見込みです。"]

    def _observed_state(self, station: str) -> list[str]:
        if not (self.gauge and self.observed):
            return []
        place = f"（{self.gauge.location}）" if self.gauge.location else ""
        value = self.water_level
        opening = f"{self.river}の{station}{place}の水位は、{day_time(self.observed)}現在"
        if not isinstance(value, Decimal):
            return [f"{opening}{value}です。"]
        sentences = [f"{opening}{value}mです。"]
        marks = [m for m in self.gauge.marks if m.key in ("standby", "advisory", "danger")]
        if marks and self.trend:
            reached = [mark for mark in marks if value >= mark.value]
            mark = reached[-1] if reached else marks[0]
            relation = "に達し" if value == mark.value else "を越え" if reached else "を下回り"
            sentences.append(f"{station}の水位は、{mark.name}{relation}、{_TRENDS[self.trend]}。")
        return sentences

    @property
    def _blanks(self) -> dict[str, str]:
        crossed = day_time(self.crossed) if self.crossed else ""
        return {"station": self.station, "river": self.river, "crossed": crossed}

    def faults(self) -> Iterator[Fault]:
        yield from instruction_faults(self.instructions, self.standard_instructions, self._blanks)
        if bool(self.outlook) != bool(self.outlook_of):
            yield error(
                ("outlook" if self.outlook else "outlook_of",),
                "outlook and outlook_of go together.\nGive both, or neither.",
                "outlook と outlook_of は、組で使います。\n両方を書くか、両方を消してください。",
            )
        if not (self.order or self.instructions):
            yield error(
                ("stage",),
                "The warning does not say what to do.\nAdd announcement or instructions.",
                "指示の内容がありません。\nannouncement か instructions を書いてください。",
            )

    def derived(self) -> dict[str, object]:
        return {
            "stage": counted_stage(self.stage),
            "stage_name": STAGES[self.stage],
            "percent_of_danger": self.percent_of_danger,
            "instructions": [{"number": n, "text": text} for n, text in self.numbered],
        }

"""Warnings to flood-fighting teams (水防警報). They have stages, and never an alert level."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Self

from builder.model import kind_faults
from builder.model.fields import Prose, Time, choice
from builder.model.labels import Label, Shown
from builder.model.occasion import Occasion, Proposal, Question
from builder.model.record import Direction, MailSection
from builder.model.staged import StagedRecord
from builder.model.stages import LIFTED, Instructions, Stage, one_of
from builder.model.station_record import Side, StationRecord
from builder.model.times import day_time
from builder.problems import Fault
from builder.problems.language import Text

_WAIT = "水防機関は、すぐ活動できるように待機してください。"
_PREPARE = "{station}では、水防団待機水位（通報水位）を超過しました。水防機関は、いつでも出動できるように準備してください。"
_TURN_OUT = "{station}では、氾濫注意水位（警戒水位）を超過しました。水防機関は出動し、水防活動を実施してください。"
_REINFORCE = "{station}では、氾濫危険水位（洪水特別警戒水位）を超過しました。水防機関は出動人員を増加する等して、水防活動を強化してください。"
_LIFT = "洪水による危険は去ったものと思われます。{river}の水防警報を解除します。"
_LIFT_BELOW_ADVISORY = (
    "{station}の水位は{crossed}に、氾濫注意水位（警戒水位）より低くなり、今後も水位の低下が見込まれます。"
    + _LIFT
)
_LIFT_BELOW_STANDBY = (
    "{station}の水位は{crossed}に、水防団待機水位（通報水位）より低くなりました。" + _LIFT
)
_STAGES = {
    "standby": Stage("待機", 1, (_WAIT,)),
    "prepare": Stage("準備", 2, (_PREPARE,)),
    "dispatch": Stage("出動", 3, (_TURN_OUT,)),
    "instruct": Stage("指示", 4, (_REINFORCE,)),
    "alert": Stage("警戒", 4, (_REINFORCE,)),
    LIFTED: Stage("解除", 0, (_LIFT_BELOW_ADVISORY, _LIFT_BELOW_STANDBY, _LIFT)),
    # When a river rises fast, an office issues several stages in one warning.
    "standby_prepare": Stage("待機・準備", 2, (_PREPARE,)),
    "prepare_dispatch": Stage("準備・出動", 3, (_TURN_OUT,)),
    "standby_prepare_dispatch": Stage("待機・準備・出動", 3, (_TURN_OUT,)),
}
STAGES = {key: stage.name for key, stage in _STAGES.items()}
_USUAL_READING = {
    "standby": Side("advisory", is_reached=False),
    "prepare": Side("danger", is_reached=False),
    "dispatch": Side("advisory", is_reached=True),
    "instruct": Side("advisory", is_reached=True),
    "alert": Side("advisory", is_reached=True),
    LIFTED: Side("advisory", is_reached=False),
}
_READING_THAT_IT_STATES = {
    _PREPARE: Side("standby", is_reached=True),
    _TURN_OUT: Side("advisory", is_reached=True),
    _REINFORCE: Side("danger", is_reached=True),
    _LIFT_BELOW_ADVISORY: Side("advisory", is_reached=False),
    _LIFT_BELOW_STANDBY: Side("standby", is_reached=False),
}
_ANNOUNCEMENTS = {
    "standby": "水防機関は待機してください。",
    "prepare": "水防機関は準備してください。",
    "dispatch": "水防機関は出動してください。",
    LIFTED: "水防警報を解除します。",
}
_TRENDS: dict[str, str] = {
    Direction.RISING: "上昇しています",
    Direction.STEADY: "横ばい状態です",
    Direction.FALLING: "下降しています",
}
_OUTLOOKS = {"above": "上回る", "about": "程度", "below": "下回る"}
_OUTLOOK_ENDINGS = {"above": "を上回る", "about": "程度の", "below": "を下回る"}
_OUTLOOK_MARKS = {"standby": "水防団待機水位", "advisory": "氾濫注意水位", "danger": "氾濫危険水位"}
_PREFECTURAL_OFFICE = re.compile("[都道府県]$|県|土木|振興局|建設事務所")
_NO_RAINFALL = Text(
    "The office's form has a table of rainfall, which is empty.", "県の様式の雨量実況が空欄です。"
)


def counted_stage(stage: str) -> str:
    """Several stages in one warning count as the last of them."""
    return stage.rpartition("_")[2]


class FightingWarning(StationRecord, StagedRecord):
    TYPE = "flood_fighting"
    LABEL = "水防警報"
    NEEDS = ("station", "stage")
    ASKS = (Question.READING, Question.STAGE)
    STAGES = _STAGES
    QUOTED = ("crossed",)

    #: Several stages at once are published as issued, and count as the last of them.
    stage: Annotated[str, one_of(_STAGES), Label("段階")] = ""
    form: Annotated[
        str, choice({"national": "国", "prefectural": "県"}), Label("様式", shown=Shown.IF_GIVEN)
    ] = "national"
    outlook_of: Annotated[str, choice(_OUTLOOK_MARKS), Label("見込みの基準")] = ""
    #: Give it together with `outlook_of`.
    outlook: Annotated[str, choice(_OUTLOOKS), Label("水位の見込み")] = ""
    #: When the river fell below the threshold, for sentences 1 and 2 of 解除.
    crossed: Annotated[Time | None, Label("基準水位を下回った日時")] = None
    situation: Annotated[Prose, Label("現況の補足")] = ""
    damage: Annotated[Prose, Label("被害状況")] = ""
    announcement: Annotated[Prose, Label("発表", "空欄なら段階の定型文")] = ""
    #: Numbers of the stage's standard sentences, or your own: `[1, 土のうを積んでください。]`.
    instructions: Instructions = ()
    remarks: Annotated[Prose, Label("特記")] = ""

    @property
    def title(self) -> str:
        stage = f"（{self.stage_name}）" if self.stage else ""
        return f"{self.river} {self.station} 水防警報{stage}"

    @property
    def summary(self) -> str:
        return self.order or super().summary

    @property
    def order(self) -> str:
        """【発表】: the office's words, or the stage's own where no instruction is chosen."""
        return self.announcement or (
            "" if self.instructions else _ANNOUNCEMENTS.get(counted_stage(self.stage), "")
        )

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
            if value == mark.value:
                relation = "に達し"
            elif reached:
                relation = "を越え"
            else:
                relation = "を下回り"
            sentences.append(f"{station}の水位は、{mark.name}{relation}、{_TRENDS[self.trend]}。")
        return sentences

    @property
    def blanks(self) -> dict[str, str]:
        crossed = day_time(self.crossed) if self.crossed else ""
        return {"station": self.station, "river": self.river, "crossed": crossed}

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if bool(self.outlook) != bool(self.outlook_of):
            yield kind_faults.half_an_outlook("outlook" if self.outlook else "outlook_of")
        if not (self.order or self.instructions):
            yield kind_faults.NOTHING_TO_DO

    def slips(self) -> Iterator[Fault]:
        usual = _USUAL_READING[counted_stage(self.stage)]
        chosen = self.chosen_sentences
        stated = [side for sentence, side in _READING_THAT_IT_STATES.items() if sentence in chosen]
        return self.against_the_reading("stage", self.stage_name, [usual, *stated])

    def derived(self) -> dict[str, object]:
        return {
            "stage": counted_stage(self.stage),
            "stage_name": self.stage_name,
            "percent_of_danger": self.percent_of_danger,
            **super().derived(),
        }

    def mail_message(self) -> Iterator[MailSection]:
        yield "発表", [self.order, *(sentence for _, sentence in self.numbered)]
        yield "現況", [*self.present_state, self.situation]
        yield "被害状況", [self.damage]
        yield "特記", [self.remarks]

    @classmethod
    def proposal(cls, occasion: Occasion[Self]) -> Proposal:
        form, stage = cls._usual_form(occasion), cls.stage_key(occasion.stage)
        proposal = super().proposal(occasion).adding({"form": form})
        is_announced = form == "national" and counted_stage(stage) in _ANNOUNCEMENTS
        if stage and not is_announced:
            # For 解除, the last sentence is the one with no time to fill in.
            last_sentence = len(cls.STAGES[stage].instructions)
            proposal = proposal.adding({"instructions": [last_sentence]})
        if form == "prefectural" and not occasion.rain:
            proposal = proposal.adding({}, _NO_RAINFALL)
        return proposal

    @classmethod
    def _usual_form(cls, occasion: Occasion[Self]) -> str:
        """The one that the office last used. At first, it is guessed from the office's name."""
        if used := [record.form for record in occasion.earlier if not record.withdrawn]:
            return used[-1]
        is_prefectural = any(_PREFECTURAL_OFFICE.search(name) for name in occasion.offices)
        return "prefectural" if is_prefectural else "national"

"""A notice that a 水位周知河川 has reached or left a threshold (水位到達情報)."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from typing import Annotated, NamedTuple, Self

from builder.model import kind_faults
from builder.model.fields import Level, Line, Metres, Prose, Time, choice
from builder.model.flood import (
    MainTexts,
    ReportedStations,
    split_main_text,
    untagged,
)
from builder.model.labels import Label, Part, Shown
from builder.model.occasion import Occasion, Proposal, Question
from builder.model.places import Gauge
from builder.model.record import Direction, MailSection
from builder.model.station_record import Side, StationRecord
from builder.model.times import clock_time, day_time
from builder.problems import Fault
from builder.problems.language import Text


class Event(NamedTuple):
    name: str
    threshold: str
    level: int  # the least that the record may state; 0 for a lifting


EVENTS = {
    "advisory": Event("氾濫注意水位", "advisory", 2),
    "evacuation": Event("避難判断水位", "evacuation", 3),
    "danger": Event("氾濫危険水位", "danger", 4),
    "overflow": Event("氾濫発生", "", 5),
    "advisory_lifted": Event("氾濫注意水位解除", "advisory", 0),
    "evacuation_lifted": Event("避難判断水位解除", "evacuation", 0),
    "danger_lifted": Event("氾濫危険水位解除", "danger", 0),
}
EVENT_NAMES = {key: event.name for key, event in EVENTS.items()}
TAKE_COVER = "直ちに、市町村からの避難情報を確認するとともに、各自安全確保を図るなど、適切な防災行動をとってください。"
_RISING = ("advisory", "evacuation", "danger")
_UNDECIDED = Text(
    "The reading suggests no event, so event and level are left blank. Choose them yourself.",
    "水位からは案を出せないため、「到達した水位」とレベルは空欄です。選んでください。",
)
_MAY_OVERFLOW = Text(
    "The reading is at 氾濫発生水位. If an overflow is confirmed, choose 氾濫発生 and level 5, and give its place.",
    "水位が氾濫発生水位に達しています。氾濫を確認したら、「氾濫発生」とレベル5を選び、場所を入れてください。",
)


class Arrival(StationRecord):
    """Staff's record is about one `station`. JMA's telegram is about all its `stations`."""

    TYPE = "water_level"
    LABEL = "水位到達情報"
    NEEDS = ("level",)
    STATES_LEVEL = True
    CAN_BE_LIFTED = True
    ASKS = (Question.READING, Question.OVERFLOW)

    #: Applies to the station's municipalities until the station's next record.
    level: Annotated[
        Level | None, Label("警戒レベル相当", part=Part.OPENING, written="2～5。解除・2未満は 0")
    ] = None
    event: Annotated[str, choice(EVENT_NAMES), Label("到達した水位", part=Part.OPENING)] = ""
    #: When the river reached or left the event's threshold. By default, `observed`.
    crossed: Annotated[
        Time | None, Label("到達した日時", "下回ったときも。空欄なら観測日時", part=Part.OPENING)
    ] = None
    #: With `rain`, the default is `prefectural`, which has a relay log.
    form: Annotated[
        str,
        choice({"notice": "通知文", "prefectural": "水位周知用紙"}),
        Label("様式", shown=Shown.IF_GIVEN),
    ] = ""
    #: Gives the rise in the last hour.
    hour_before: Annotated[Metres | None, Label("1時間前の水位", "m")] = None
    place: Annotated[Line, Label("氾濫した場所")] = ""
    cause: Annotated[Line, Label("原因", "越水、堤防決壊など")] = ""
    #: Replaces the form's sentences.
    text: Annotated[Prose, Label("主文")] = ""
    remarks: Annotated[Prose, Label("特記")] = ""
    name: Annotated[Line, Label("名前", shown=Shown.IF_GIVEN)] = ""
    headline: Annotated[Prose, Label("見出し", shown=Shown.IF_GIVEN, part=Part.OPENING)] = ""
    #: Use this and `headline` instead of `station` and `event`, as a VXSU telegram does.
    stations: ReportedStations = ()
    texts: MainTexts = ()

    @property
    def title(self) -> str:
        if self.name or not self.event:
            return f"{self.area_name}{self.name or self.LABEL}"
        return f"{self.river} {EVENTS[self.event].name}情報"

    @property
    def summary(self) -> str:
        return self.headline or self.text or "".join(self.sentences[:1])

    @property
    def in_force(self) -> bool:
        return bool(self.level)

    @property
    def on_prefectural_form(self) -> bool:
        """Rainfall implies the prefectural form, since only that form has a table for it."""
        return self.form == "prefectural" if self.form else bool(self.rain)

    @property
    def rise(self) -> Decimal | None:
        if self.hour_before is None or not isinstance(self.water_level, Decimal):
            return None
        return self.water_level - self.hour_before

    @property
    def margin(self) -> Decimal | None:
        """How far the reading is below 計画高水位."""
        design = self.threshold("design")
        if design is None or not isinstance(self.water_level, Decimal):
            return None
        return design - self.water_level

    @property
    def sentences(self) -> list[str]:
        """The form's 主文. It foretells a rise or fall only where the record gives a trend."""
        if self.text or not self.event or self.withdrawn:
            return []
        if self.event == "overflow":
            cause = f"{self.cause}による" if self.cause else ""
            return [
                f"{self.river}では、{self.place}付近において{cause}氾濫が発生しました。",
                TAKE_COVER,
            ]
        assert self.observed
        event, station = EVENTS[self.event], f"{self.station}水位観測局"
        name = event.name.removesuffix("解除")
        alias = "（洪水特別警戒水位）" if event.threshold == "danger" else ""
        opening = f"{self.river}は、{self._time_of_crossing}に、{station}で、{name}{alias}{self.threshold(event.threshold)}m"
        if not event.level:
            outlook = "、水位は下降する見込みです" if self.trend == Direction.FALLING else "ました"
            return [
                f"{opening}を下回りました。",
                f"{station}では、{name}を下回り{outlook}が、引き続き水位の状況等に注意してください。",
            ]
        sentences = [f"{opening}に達しました。"]
        if self.rise:
            hour = f"{clock_time(self.observed - timedelta(hours=1))}～{clock_time(self.observed)}"
            way = "上昇" if self.rise > 0 else "下降"
            sentences.append(
                f"{station}では、{hour}の1時間に、約{abs(self.rise)}m水位が{way}しました。"
            )
        if (margin := self.margin) is not None:
            state = f"計画高水位まであと{margin}mとなって" if margin > 0 else "計画高水位に達して"
            ending = (
                "おり、今後とも水位の上昇が見込まれます。"
                if self.trend == Direction.RISING
                else "います。"
            )
            sentences.append(state + ending)
        return sentences

    @property
    def _time_of_crossing(self) -> str:
        assert self.observed
        crossed = self.crossed or self.observed
        return clock_time(crossed) if crossed.date() == self.observed.date() else day_time(crossed)

    def faults(self) -> Iterator[Fault]:
        if self.headline and not self.station:
            return
        needed = ["station", "event"]
        if self.event and not self.text:
            needed.append("place" if self.event == "overflow" else "observed")
        for key in needed:
            if not getattr(self, key):
                yield kind_faults.missing(key)
        if self.crossed and self.observed and self.crossed > self.observed:
            yield kind_faults.CROSSED_AFTER_THE_READING
        if not (event := EVENTS.get(self.event)):
            return
        if (self.level or 0) < event.level:
            yield kind_faults.level_below_event(event.name, event.level, self.level)
        if event.threshold and not self.text and self.threshold(event.threshold) is None:
            yield kind_faults.no_threshold_for(event.name, event.threshold)

    def slips(self) -> Iterator[Fault]:
        event = EVENTS.get(self.event)
        if event and event.threshold:
            side = Side(event.threshold, is_reached=bool(event.level))
            yield from self.against_the_reading("event", event.name, [side])

    def unprinted(self) -> Iterator[Fault]:
        for key in ("place", "cause"):
            if getattr(self, key) and self.event != "overflow":
                yield kind_faults.only_for_an_overflow(key, self.label_of(key))
            elif getattr(self, key) and self.text:
                yield kind_faults.replaced_by_text(key, self.label_of(key))
        if self.crossed and self.text:
            yield kind_faults.replaced_by_text("crossed", self.label_of("crossed"))

    def derived(self) -> dict[str, object]:
        return {"rise": self.rise, "margin": self.margin, "sentences": self.sentences}

    def mail_message(self) -> Iterator[MailSection]:
        of_stations = [line for main in self.texts for line in split_main_text(main.text)]
        yield "見出し", [untagged(self.headline)]
        yield "主文", [*self.sentences, self.text, *of_stations, self.remarks]

    def carried_on(self, occasion: Occasion[Self]) -> dict[str, object]:
        """Until the river crosses another threshold, the next tells of the same event, at its time."""
        if occasion.lifts or occasion.overflow or not self._still_holds(occasion):
            return {}
        event: dict[str, object] = {"level": self.level, "event": self.event}
        if self.event == "overflow":
            return event | {"place": self.place, "cause": occasion.cause or self.cause}
        return event | {"crossed": self.crossed or self.observed}

    def _still_holds(self, occasion: Occasion[Self]) -> bool:
        """A missing reading ends nothing, and a falling one does not end an overflow."""
        if not self.event or self.level != occasion.level_in_force:
            return False
        gauge, reading = occasion.gauge, occasion.reading
        if self.event == "overflow" or not (gauge and isinstance(reading, Decimal)):
            return True
        marks = _rising_marks(gauge)
        reached = [key for key, value in marks.items() if reading >= value]
        ahead = [f"{key}_lifted" for key in marks if key not in reached]
        is_at_its_level = bool(reached) and EVENTS[reached[-1]].level == self.level
        return is_at_its_level and self.event in (*reached[-1:], *ahead[:1])

    @classmethod
    def proposal(cls, occasion: Occasion[Self]) -> Proposal:
        last = occasion.last
        proposal = Proposal({"form": last.form if last else "", "cause": occasion.cause})
        general = super().proposal(occasion)
        proposal = proposal.adding(general.keys, *general.remarks)
        if occasion.lifts:
            return proposal.adding({"level": 0, "event": "advisory_lifted", "cause": ""})
        if occasion.overflow:
            return proposal.adding({"level": 5, "event": "overflow", "place": occasion.overflow})
        if "event" not in proposal.keys:
            suggested = _suggested_by_reading(occasion)
            proposal = proposal.adding(suggested.keys, *suggested.remarks)
        if proposal.keys.get("level") not in (None, 5) and _is_at_overflow_level(occasion):
            proposal = proposal.adding({}, _MAY_OVERFLOW)
        return proposal


def _rising_marks(gauge: Gauge) -> dict[str, Decimal]:
    return {key: value for key in _RISING if (value := gauge.threshold(key)) is not None}


def _is_at_overflow_level(occasion: Occasion[Arrival]) -> bool:
    mark = occasion.gauge.threshold("overflow") if occasion.gauge else None
    return mark is not None and isinstance(occasion.reading, Decimal) and occasion.reading >= mark


def _suggested_by_reading(occasion: Occasion[Arrival]) -> Proposal:
    gauge, reading, was = occasion.gauge, occasion.reading, occasion.level_in_force
    # A falling reading does not tell that an overflow has ended.
    if not (gauge and isinstance(reading, Decimal)) or was == 5:
        return Proposal({}, (_UNDECIDED,))
    marks = _rising_marks(gauge)
    reached = [key for key, value in marks.items() if reading >= value]
    left = [key for key, value in marks.items() if reading < value and EVENTS[key].level <= was]
    if not (reached or left):
        return Proposal({}, (_UNDECIDED,))
    level = EVENTS[reached[-1]].level if reached else 0
    event = f"{left[0]}_lifted" if left else reached[-1]
    return Proposal({"level": level, "event": event})

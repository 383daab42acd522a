"""What the records about one station have in common."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Annotated, ClassVar, NamedTuple, Self

from builder.model import kind_faults
from builder.model.fields import (
    Line,
    Name,
    Rainfall,
    Shape,
    Time,
    Value,
)
from builder.model.labels import Control, Label
from builder.model.notation import Gap, with_unit
from builder.model.occasion import Occasion, Proposal, Question
from builder.model.places import Gauge
from builder.model.record import MailSection, Record, Trend
from builder.model.times import clock_time
from builder.problems import Fault


class RainReading(Shape):
    station: Annotated[Name, Label("観測所名")]
    observed: Annotated[Time, Label("観測日時")]
    hourly: Annotated[Rainfall, Label("時間雨量", "mm")] = Gap.MISSING
    total: Annotated[Rainfall, Label("累加雨量", "mm")] = Gap.MISSING


class Side(NamedTuple):
    """The side of a threshold that a record's words put the reading on."""

    threshold: str
    is_reached: bool


class StationRecord(Record):
    """A record about one station's present reading."""

    ASKS: ClassVar[tuple[Question, ...]] = (Question.READING,)

    station: Annotated[Line, Label("観測所名")] = ""
    #: The station's facts, where the river's file lacks it.
    gauge: Gauge | None = None
    observed: Annotated[Time | None, Label("観測日時")] = None
    water_level: Annotated[Value, Label("水位", "m")] = Gap.MISSING
    trend: Annotated[Trend, Label("水位の傾向")] = ""
    rain: Annotated[tuple[RainReading, ...], Label("雨量実況", control=Control.GRID)] = ()

    @property
    def series(self) -> str:
        return self.station

    @property
    def river(self) -> str:
        return self.gauge.rivers[0] if self.gauge and self.gauge.rivers else self.area_name

    def threshold(self, key: str) -> Decimal | None:
        return self.gauge.threshold(key) if self.gauge else None

    @property
    def percent_of_danger(self) -> int | None:
        """(A)/(E) on the prefectural forms, rounded down so that 100 means reached."""
        danger = self.threshold("danger")
        if not isinstance(self.water_level, Decimal) or not danger or danger < 0:
            return None
        return int(self.water_level * 100 // danger)

    def against_the_reading(self, key: str, word: str, sides: Iterable[Side]) -> Iterator[Fault]:
        """Yields a fault at `key` if the reading is not where `word` puts it."""
        if not (self.gauge and isinstance(self.water_level, Decimal)):
            return
        for side in sides:
            threshold = self.threshold(side.threshold)
            if threshold is not None and (self.water_level >= threshold) != side.is_reached:
                name = self.gauge.threshold_name(side.threshold)
                yield kind_faults.reading_disagrees(
                    key, word, self.water_level, name, is_below=side.is_reached
                )
                return

    def mail_details(self) -> Iterator[MailSection]:
        if self.gauge and self.observed:
            value = with_unit(self.water_level, self.gauge.unit)
            reading = f"{self.station}：{value}（{clock_time(self.observed)}現在）"
            marks = (f"　{mark.name} {mark.value}{mark.unit}" for mark in self.gauge.marks)
            yield "水位", [reading, *marks]

    @classmethod
    def proposal(cls, occasion: Occasion[Self]) -> Proposal:
        rain = [
            {"station": name, "observed": occasion.observed}
            | dict(zip(("hourly", "total"), amounts, strict=False))
            for name, amounts in occasion.rain.items()
        ]
        keys = {"station": occasion.station, "water_level": occasion.reading, "rain": rain}
        return super().proposal(occasion).adding(keys)

"""The storm-surge 水防警報, with the form's estimate of the tide."""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated, NamedTuple

from builder.model import kind_faults
from builder.model.fields import Line, Metres, Serial, Time, number_in
from builder.model.labels import Label
from builder.model.staged import StagedRecord
from builder.model.stages import LIFTED, Instructions, Stage, one_of
from builder.model.times import clock_time
from builder.problems import Fault

_OPENING = (
    "{prefecture}は、台風{typhoon}号の予想進路上にあり、これから風雨が強まることが予想されます。",
    "台風の接近に伴い、高潮の被害が予想されます。",
    "{port}の満潮時刻は{high_tide}、潮位（平常時）はT.P.{tide_level}mです。予想される潮位偏差と合わせて、T.P.{peak}m程度に達するおそれがあります。",
)
_SANDBAGS = "特に危険な箇所については、土のう積みなどの応急措置をとってください。"
_GATES = "操作規則に従い、防潮水門を閉鎖してください。"
_PREPARE = (
    *_OPENING,
    "台風の影響と満潮が重なり、潮位がさらに上昇するおそれがあります。",
    "台風の影響が夜間となり、円滑に避難することが困難な時間帯となります。",
    "河川・海岸に設置されている陸閘をあらかじめ閉鎖してください。",
    _SANDBAGS,
    "防潮水門及び排水ポンプ場の稼働準備をし、試運転などを行ってください。",
    _GATES,
    "水防機関は、今後の状況によりいつでも出動できるよう準備してください。",
    "あらかじめ、住民に対して避難経路を周知する等の対策をとってください。",
)
_TURN_OUT = (
    *_OPENING,
    "台風の接近と満潮が重なり、潮位がさらに上昇するおそれがあります。",
    "台風の接近が夜間となり、円滑に避難することが困難な時間帯となります。",
    "河川・海岸に設置されている陸閘・水門の閉鎖が完了していることを確認してください。",
    _SANDBAGS,
    _GATES,
    "操作規則に従い、排水ポンプ場の運転を開始してください。",
    "水防機関は出動し、警戒及び避難誘導等の活動を行ってください。",
    "地域の特性に応じ、適時に住民を避難させるよう配慮してください。",
)
_LIFT = (
    "高潮による危険は一応去ったものと認められます。",
    "{area_name}の水防警報を解除します。",
    "ただし、被害のあったところは応急作業を続けてください。",
    "ただし、今後も大雨による河川の増水のおそれがありますので、気象状況の変化に十分注意してください。",
)
_STAGES = {
    "prepare": Stage("準備", 2, _PREPARE, usual=(10,)),
    "dispatch": Stage("出動", 3, _TURN_OUT, usual=(10,)),
    LIFTED: Stage("解除", 0, _LIFT, usual=(1, 2)),
}


class Working(NamedTuple):
    pressure_cm: int
    wind_cm: int
    total_cm: int
    peak_m: Decimal | None


def _whole(value: Decimal) -> int:
    return int(value.to_integral_value(ROUND_HALF_UP))


class SurgeWarning(StagedRecord):
    TYPE = "storm_surge"
    LABEL = "水防警報（高潮）"
    NEEDS = ("stage", "instructions")
    STAGES = _STAGES
    QUOTED = ("prefecture", "typhoon", "port", "high_tide", "tide_level")
    # The typhoon's readings go with their time, so that old ones are not passed off as new.
    CARRIES = ("stage", "instructions", *QUOTED, "observed", "pressure", "wind")

    stage: Annotated[str, one_of(_STAGES), Label("段階")] = ""
    prefecture: Annotated[Line, Label("都道府県")] = ""
    typhoon: Annotated[Serial | None, Label("台風の番号")] = None
    observed: Annotated[Time | None, Label("観測日時")] = None
    #: The tide's rises from pressure and `wind` are each rounded to the centimetre, then added.
    pressure: Annotated[Annotated[Decimal, number_in("hPa")] | None, Label("中心気圧", "hPa")] = (
        None
    )
    wind: Annotated[Annotated[Decimal, number_in("m/s")] | None, Label("最大風速", "m/s")] = None
    port: Annotated[Line, Label("港の名前")] = ""
    high_tide: Annotated[Time | None, Label("満潮の日時")] = None
    tide_level: Annotated[Metres | None, Label("満潮の潮位", "T.P. m")] = None
    instructions: Instructions = ()

    @property
    def title(self) -> str:
        stage = f"・{self.stage_name}" if self.stage else ""
        return f"{self.area_name} 水防警報（高潮{stage}）"

    @property
    def summary(self) -> str:
        return "".join(text for _, text in self.numbered[:2])

    @property
    def working(self) -> Working | None:
        if self.pressure is None or self.wind is None:
            return None
        by_pressure = _whole(1010 - self.pressure)
        by_wind = _whole(Decimal("0.15") * self.wind**2)
        total = by_pressure + by_wind
        peak = None if self.tide_level is None else self.tide_level + Decimal(total).scaleb(-2)
        return Working(by_pressure, by_wind, total, peak)

    @property
    def printed_blanks(self) -> set[str]:
        in_the_working = {"typhoon", "tide_level"} if self.working else set()
        return super().printed_blanks | in_the_working

    @property
    def blanks(self) -> dict[str, str]:
        return {
            "area_name": self.area_name,
            "prefecture": self.prefecture,
            "typhoon": str(self.typhoon or ""),
            "port": f"{self.port.removesuffix('港')}港" if self.port else "",
            "high_tide": clock_time(self.high_tide) if self.high_tide else "",
            "tide_level": "" if self.tide_level is None else str(self.tide_level),
            "peak": str(self.working.peak_m) if self.working else "-",
        }

    def faults(self) -> Iterator[Fault]:
        yield from super().faults()
        if self.lifts:
            return
        for key, value, low, high in (
            ("pressure", self.pressure, 850, 1010),
            ("wind", self.wind, 0, 100),
        ):
            if value is None or not low <= value <= high:
                yield kind_faults.surge_needs(key, self.label_of(key), low, high)

    def derived(self) -> dict[str, object]:
        return {
            "working": self.working._asdict() if self.working else None,
            **super().derived(),
        }

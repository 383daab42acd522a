"""The flood bulletin (洪水予報)."""

import re
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from enum import StrEnum, auto
from functools import partial
from typing import Annotated, NamedTuple

from builder.model import kind_faults
from builder.model.fields import (
    AtMost,
    Code,
    Flag,
    Level,
    Line,
    Metres,
    Name,
    Prose,
    Rainfall,
    Shape,
    Time,
    Typed,
    Value,
    choice,
)
from builder.model.labels import Control, Label, Part, Shown
from builder.model.notation import narrow, parse_count, with_unit
from builder.model.occasion import Question
from builder.model.places import Form, Gauge, Municipality, Region
from builder.model.record import MailSection, Record, TextFormat, Trend
from builder.model.times import JST, clock_time, day_time
from builder.problems import Fault, limits

RENAMED = datetime(2026, 5, 29, tzinfo=JST)
# Brackets within a tag, as in 【警戒レベル２情報［洪水］】, leave their closing one for the next match.
_TAG = re.compile(
    r"[\s*※】〕］\]）)]*[【〔［\[（(《〈＜<「『]([^】〕］\]）)》〉＞>」』\n]*)[】〕］\]）)》〉＞>」』]"
)
_OPENING = re.compile(r"(【警戒レベル[^】]*】(?:[^　。\n]*?受け持ち区間)?)?\s*(.*)", re.DOTALL)
_STATION_KEYS = ("level", "text", "values", "flooding")  # the river's file gives the rest


class Flooding(StrEnum):
    """What a station at level 5 says of an overflow."""

    CONFIRMED = auto()
    FEARED = auto()


FLOODING: dict[str, str] = {Flooding.CONFIRMED: "発生", Flooding.FEARED: "切迫"}


class BulletinKind(NamedTuple):
    level: int
    old_name: str
    old_condition: str
    name: str


KIND_CODES = {
    "10": BulletinKind(0, "氾濫注意情報解除", "洪水注意報解除", "レベル２氾濫注意報解除"),
    "20": BulletinKind(2, "氾濫注意情報", "洪水注意報（発表）", "レベル２氾濫注意報"),
    "21": BulletinKind(2, "氾濫注意情報", "洪水注意報", "レベル２氾濫注意報"),
    # It has 解除 in its name, and is still level 2.
    "22": BulletinKind(2, "氾濫注意情報（警戒情報解除）", "洪水注意報（警報解除）", "レベル２氾濫注意報（警報解除）"),
    "30": BulletinKind(3, "氾濫警戒情報", "洪水警報（発表）", "レベル３氾濫警報"),
    "31": BulletinKind(3, "氾濫警戒情報", "洪水警報", "レベル３氾濫警報"),
    "40": BulletinKind(4, "氾濫危険情報", "洪水警報（発表）", "レベル４氾濫危険警報"),
    "41": BulletinKind(4, "氾濫危険情報", "洪水警報", "レベル４氾濫危険警報"),
    "51": BulletinKind(5, "氾濫発生情報", "洪水警報", "レベル５氾濫特別警報"),
    "53": BulletinKind(5, "氾濫発生情報（氾濫水の予報）", "洪水警報", "レベル５氾濫特別警報（氾濫水の予報）"),
}  # fmt: skip


def kind_level(code: str, name: str) -> int | None:
    """The area's level: by the kind's code, or by its name where the code is 00."""
    if re.fullmatch(r"10|[2-5]\d", code):
        return 0 if code == "10" else int(code[0])
    name = narrow(name).replace("はん濫", "氾濫")
    return next(
        (k.level for k in KIND_CODES.values() if name in (narrow(k.name), narrow(k.old_name))), None
    )


def tagged_level(text: str) -> int | None:
    """The level in the 【警戒レベルN…】 that opens a text, in any brackets and after any other tag."""
    start = 0
    while tag := _TAG.match(text, start):
        # 〔警戒レベル５相当から２に切替〕 names a level that has ended.
        if level := re.match(r"警戒レベル([2-5])(?!.*(解除|から))", narrow(tag[1])):
            return int(level[1])
        start = tag.end()
    return None


def split_main_text(text: str) -> tuple[str, str]:
    """The form sets a main text's 【level】 and section on a line of their own."""
    match = _OPENING.match(text)
    assert match
    return match[1] or "", match[2]


def untagged(headline: str) -> str:
    return re.sub(r"^\s*【警戒レベル[^】]*】\s*(?=\S)", "", headline)


def wide(level: int) -> str:
    return "０１２３４５"[level]


def level_words(level: int) -> str:
    """Level 2 is JMA's own alert level; the higher ones only correspond to a municipality's."""
    return f"警戒レベル{wide(level)}{'相当' if level > 2 else ''}"


class Station(Gauge):
    """A station as one bulletin reports it."""

    #: Give it, even as 0, if there is a `text`. Otherwise the level is unknown.
    level: Annotated[Level | None, Label("警戒レベル相当", written="2～5。解除・2未満は 0")] = None
    #: Hayami adds the opening 【警戒レベル…】.
    text: Annotated[Prose, Label("主文")] = ""
    #: The reading, then the forecasts.
    values: Annotated[
        tuple[Value, ...],
        AtMost(limits.TIME_STEPS),
        Label("現況、続けて予測", control=Control.NUMBERS),
    ] = ()
    #: A time for each value, where the steps are uneven.
    times: Annotated[tuple[Time, ...], AtMost(limits.TIME_STEPS)] = ()
    trend: Annotated[Trend, Label("水位の傾向")] = ""
    #: Used at level 5. By default it is read from the text.
    flooding: Annotated[str, choice(FLOODING), Label("氾濫")] = ""

    @property
    def present(self) -> Decimal | None:
        return self.values[0] if self.values and isinstance(self.values[0], Decimal) else None

    @property
    def forecasts(self) -> list[tuple[datetime, Decimal]]:
        pairs = zip(self.times[1:], self.values[1:], strict=False)
        return [(time, value) for time, value in pairs if isinstance(value, Decimal)]

    def mail_lines(self) -> Iterator[str]:
        if not (self.values and self.times):
            return
        reading = with_unit(self.values[0], self.unit)
        yield f"{self.name}：{reading}（{clock_time(self.times[0])}現在）"
        if self.forecasts:
            time, peak = max(self.forecasts, key=lambda forecast: forecast[1])
            yield f"　予測の最高：{peak}{self.unit}（{clock_time(time)}）"


class MainText(Shape):
    """A paragraph of the 主文, about any number of stations."""

    text: Annotated[Prose, Label("主文")]
    stations: Annotated[tuple[Name, ...], Label("観測所", shown=Shown.NEVER)] = ()


ReportedStations = Annotated[
    tuple[Station, ...],
    AtMost(limits.STATIONS),
    Label("観測所", shown=Shown.IF_GIVEN, part=Part.OPENING, keys=_STATION_KEYS, fixed=True),
]
MainTexts = Annotated[
    tuple[MainText, ...], Label("主文", "複数の観測所について", shown=Shown.IF_GIVEN, fixed=True)
]


class Overflow(Shape):
    site: Annotated[Line, Label("氾濫発生箇所")] = ""
    municipalities: Annotated[
        tuple[Municipality, ...],
        AtMost(limits.MUNICIPALITIES),
        Label("市区町村", control=Control.GRID, keys=("name", "districts"), starts_full=True),
    ]

    def mail_lines(self) -> Iterator[str]:
        if self.site:
            yield f"氾濫箇所：{self.site}"
        for town in self.municipalities:
            yield f"{town.name}（{'、'.join(town.districts)}）" if town.districts else town.name


class FloodedPlace(Shape):
    name: Annotated[Name, Label("名前")]
    arrival: Annotated[Time | None, Label("想定到達時刻")] = None
    arrival_label: Annotated[Line, Label("到達までの時間", "例：1時間後")] = ""
    depth_from: Annotated[Metres | None, Label("浸水深", "m以上")] = None
    depth_below: Annotated[Metres | None, Label("浸水深", "m未満")] = None
    deepest: Annotated[Time | None, Label("浸水最深時刻")] = None
    deepest_label: Annotated[Line, Label("最深までの時間")] = ""

    def mail_lines(self) -> Iterator[str]:
        yield self.name
        if arrival := self.arrival_label or (self.arrival and f"{day_time(self.arrival)}頃"):
            yield f"　到達：{arrival}"
        bounds = ((self.depth_from, "m以上"), (self.depth_below, "m未満"))
        if depth := "".join(f"{metres}{words}" for metres, words in bounds if metres is not None):
            yield f"　最大浸水深：{depth}"
        if deepest := self.deepest_label or (self.deepest and f"{day_time(self.deepest)}頃"):
            yield f"　最深：{deepest}"


class FloodWater(Shape):
    text: Annotated[Prose, Label("説明")] = ""
    places: Annotated[tuple[FloodedPlace, ...], Label("浸水想定箇所")] = ()

    def mail_lines(self) -> Iterator[str]:
        yield self.text
        for place in self.places:
            yield from place.mail_lines()


class RainPeriod(Shape):
    start: Annotated[Time, Label("始め")]
    end: Annotated[Time, Label("終わり")]
    amount: Annotated[Rainfall, Label("雨量", "ミリ")]
    forecast: Annotated[Flag, Label("見込みの雨量")] = False
    label: Line = ""

    @property
    def heading(self) -> str:
        span = f"{day_time(self.start)}～{day_time(self.end)}"
        return self.label or f"{span}までの流域平均雨量{'の見込み' if self.forecast else ''}"


class Basin(Shape):
    name: Annotated[Line, Label("流域")]
    periods: Annotated[
        tuple[RainPeriod, ...], AtMost(limits.TIME_STEPS), Label("期間", control=Control.GRID)
    ]


class Rain(Shape):
    text: Annotated[Prose, Label("雨の状況")] = ""
    basins: Annotated[tuple[Basin, ...], Label("流域平均雨量")] = ()


class FloodBulletin(Record):
    TYPE = "flood"
    LABEL = "洪水予報"
    NEEDS = ("level", "headline")
    STATES_LEVEL = True
    CAN_BE_LIFTED = True
    IS_JOINT = True
    ASKS = (Question.FORECASTS, Question.OVERFLOW)
    FILE_STEM = "bulletin"

    #: 2 to 5, or 0 for the all-clear.
    level: Annotated[
        Level | None, Label("警戒レベル相当", part=Part.OPENING, written="2～5。解除・2未満は 0")
    ] = None
    #: This, `name` and `condition` give the kind as issued. By default they follow the level, the
    #: previous level and the date: the names changed on 2026-05-29.
    kind_code: Code = ""
    name: Annotated[Line, Label("名前", shown=Shown.IF_GIVEN)] = ""
    condition: Line = ""
    special: Annotated[Flag, Label("臨時の洪水予報", written="該当すれば true")] = False
    #: By default, the river's.
    form: Annotated[Form, Label("様式", shown=Shown.IF_GIVEN)] = ""
    #: A record with only this and `level` is the emergency version.
    headline: Annotated[Prose, Label("見出し", shown=Shown.IF_GIVEN, part=Part.OPENING)] = ""
    observed: Annotated[Time | None, Label("観測日時")] = None
    step_minutes: Annotated[
        int, Typed(partial(parse_count, least=1, most=1440, units="分")), Label("予測の間隔", "分")
    ] = 60
    #: What a record says of a station wins over the river's file. Its `thresholds` replace the river's as
    #: a set, and its `municipalities` only add.
    stations: ReportedStations = ()
    #: Main texts that are about several stations, or about no station.
    texts: MainTexts = ()
    overflows: Annotated[tuple[Overflow, ...], Label("氾濫発生箇所と、浸水が想定される地区")] = ()
    flood_water: Annotated[FloodWater | None, Label("氾濫水の予報", shown=Shown.FOLDED)] = None
    rainfall: Annotated[Rain | None, Label("雨量")] = None
    #: This and `prefectures` head the exported telegram. By default they come from the stations.
    rivers: tuple[Region, ...] = ()
    prefectures: tuple[Region, ...] = ()

    @property
    def title(self) -> str:
        return f"{self.area_name}{self.name or self.LABEL}"

    @property
    def summary(self) -> str:
        return self.headline

    @property
    def in_force(self) -> bool:
        return bool(self.level)

    @property
    def stamps(self) -> tuple[str, ...]:
        return ("臨時",) if self.special else ()

    def faults(self) -> Iterator[Fault]:
        for key, stated in (
            ("kind_code", kind_level(self.kind_code, "")),
            ("name", kind_level("", self.name)),
        ):
            if stated not in (None, self.level):
                yield kind_faults.kind_of_another_level(key, stated, self.level)
        for index, basin in enumerate(self.rainfall.basins if self.rainfall else ()):
            if any(period.end < period.start for period in basin.periods):
                yield kind_faults.period_ends_first(index)
        if self.overflows and self.level != 5 and self.markup == TextFormat.MARKDOWN:
            yield kind_faults.OVERFLOW_BELOW_FIVE

    def unprinted(self) -> Iterator[Fault]:
        for index, station in enumerate(self.stations):
            if station.flooding and station.level != 5:
                yield kind_faults.flooding_below_five(index, station.name)

    def mail_message(self) -> Iterator[MailSection]:
        yield "見出し", [untagged(self.headline)]
        yield "主文", [line for main in self.texts for line in split_main_text(main.text)]

    def mail_details(self) -> Iterator[MailSection]:
        flooded = [line for overflow in self.overflows for line in overflow.mail_lines()]
        if self.flood_water:
            flooded += self.flood_water.mail_lines()
        yield "浸水が想定される地区", flooded
        yield "水位・流量", [line for station in self.stations for line in station.mail_lines()]
        yield "雨量", [self.rainfall.text if self.rainfall else ""]

"""Situation reports. Any box may be 調査中, with the time of the next report."""

import re
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Annotated, Any, ClassVar, NamedTuple, Self, get_type_hints

from builder.model import kind_faults, notation
from builder.model.fields import Shape, Time, Typed
from builder.model.labels import Label, labels
from builder.model.occasion import Occasion
from builder.model.record import MailSection, Record
from builder.model.times import month_time, parse_time
from builder.problems import Fault, KeyPath


class Pending(Shape):
    """調査中. Without a time of its own it takes the record's `next_report`."""

    investigating: bool = True
    next_report: datetime | None = None


def _or_pending(parse: Callable[[str], object]) -> Typed:
    def read(typed: str) -> object:
        if match := re.fullmatch(
            r"調査中\s*[（(「]?\s*(?:次回(?:報告)?)?(.*?)[）)」]?", typed.strip()
        ):
            return Pending(next_report=parse_time(match[1]) if match[1].strip() else None)
        return "不明" if typed.strip() == "不明" else parse(typed)

    return Typed(read, prose=parse is notation.parse_prose)


class Box(Label):
    """A label that is printed too, as a box of the report. Its hint is its unit."""

    @property
    def label(self) -> str:
        return self.name

    @property
    def unit(self) -> str:
        return self.hint


_count = partial(notation.parse_count, units="人|名|戸|ヶ所|箇所|か所")
Words = Annotated[str | Pending | None, _or_pending(notation.parse_prose)]
Count = Annotated[int | str | Pending | None, _or_pending(_count)]
When = Annotated[datetime | str | Pending | None, _or_pending(parse_time)]
Length = Annotated[Decimal | str | Pending | None, _or_pending(notation.parse_number)]
Millimetres = Annotated[
    Decimal | str | Pending | None, _or_pending(partial(notation.parse_number, units="mm|ミリ"))
]
Hectares = Annotated[
    Decimal | str | Pending | None, _or_pending(partial(notation.parse_number, units="ha"))
]


class Site(Shape):
    system: Annotated[Words, Box("水系名")] = None
    river: Annotated[Words, Box("河川名")] = None
    bank: Annotated[Words, Box("左右岸")] = None
    distance: Annotated[Words, Box("距離標")] = None
    place: Annotated[Words, Box("地先名")] = None
    occurred: Annotated[When, Box("発生日時")] = None


class Facility(Site):
    landmark: Annotated[Words, Box("目標物からの位置")] = None
    structure: Annotated[Words, Box("種別")] = None
    phenomenon: Annotated[Words, Box("現象")] = None
    length: Annotated[Length, Box("延長", "m")] = None
    width: Annotated[Length, Box("幅", "m")] = None
    count: Annotated[Count, Box("箇所数", "ヶ所")] = None
    leakage: Annotated[Words, Box("漏水量")] = None
    overflow_depth: Annotated[Length, Box("越水深", "m")] = None


class Activity(Shape):
    state: Annotated[Words, Box("作業状況")] = None
    started: Annotated[When, Box("開始日時")] = None
    finished: Annotated[When, Box("完了日時")] = None
    place: Annotated[Words, Box("出動先")] = None
    method: Annotated[Words, Box("水防工法・活動内容")] = None
    scale: Annotated[Words, Box("施行規模")] = None
    flood_corps: Annotated[Count, Box("水防団", "人")] = None
    fire_corps: Annotated[Count, Box("消防団", "人")] = None
    contractors: Annotated[Count, Box("国土交通省・協力業者", "人")] = None
    support: Annotated[Words, Box("応援の有無")] = None


class Damage(Shape):
    state: Annotated[Words, Box("被害の有無等")] = None
    municipality: Annotated[Words, Box("市町村")] = None
    announced: Annotated[When, Box("発表日時")] = None
    washed_away: Annotated[Count, Box("流出家屋", "戸")] = None
    above_floor: Annotated[Count, Box("床上浸水", "戸")] = None
    below_floor: Annotated[Count, Box("床下浸水", "戸")] = None
    dead: Annotated[Count, Box("死者", "人")] = None
    missing: Annotated[Count, Box("行方不明", "人")] = None
    injured: Annotated[Count, Box("負傷者", "人")] = None
    flooded_area: Annotated[Hectares, Box("浸水面積", "ha")] = None


class Evacuation(Shape):
    state: Annotated[Words, Box("避難の有無等")] = None
    municipality: Annotated[Words, Box("市町村")] = None
    ordered: Annotated[When, Box("発令日時")] = None
    district: Annotated[Words, Box("地区")] = None
    people: Annotated[Count, Box("避難者", "名")] = None
    shelter: Annotated[Words, Box("避難先")] = None
    isolated: Annotated[Words, Box("孤立・救援")] = None


class Outflow(Site):
    overview: Annotated[Words, Box("出水の概況")] = None


class Water(Shape):
    station: Annotated[Words, Box("水位観測所")] = None
    water_level: Annotated[Length, Box("現在水位", "m")] = None
    design: Annotated[Length, Box("HWL", "m")] = None
    advisory: Annotated[Length, Box("警戒水位", "m")] = None
    trend: Annotated[Words, Box("水位の状況")] = None
    rain_station: Annotated[Words, Box("雨量観測所")] = None
    total: Annotated[Millimetres, Box("総雨量", "mm")] = None
    hourly: Annotated[Millimetres, Box("時間最大", "mm")] = None
    overview: Annotated[Words, Box("概況")] = None


class Breach(Shape):
    phenomenon: Annotated[Words, Box("破堤・越水・浸水の別")] = None
    confirmed: Annotated[When, Box("確認日時")] = None
    cause: Annotated[Words, Box("原因")] = None
    length: Annotated[Length, Box("破堤・越水延長", "m")] = None
    outlook: Annotated[Words, Box("破堤状況")] = None


class Troops(Shape):
    requested: Annotated[When, Box("出動要請日時")] = None
    activity: Annotated[Words, Box("活動内容")] = None


class BoxRow(NamedTuple):
    box: Box
    value: object  # for a group of boxes, a list of rows


def form_rows(shape: type, value: object) -> list[BoxRow]:
    """Every box of the form in its order, filled or not."""
    rows = []
    for key, hint in get_type_hints(shape, include_extras=True).items():
        box = next((m for m in getattr(hint, "__metadata__", ()) if isinstance(m, Box)), None)
        if not box:
            continue
        held = getattr(value, key, None)
        inner = next(iter(getattr(hint.__origin__, "__args__", ())), None)
        if isinstance(inner, type) and issubclass(inner, Shape):
            groups = held if isinstance(held, tuple) else (held,)
            rows += [BoxRow(box, form_rows(inner, group)) for group in groups]
        else:
            rows.append(BoxRow(box, held))
    return rows


def _untimed(value: Any, key_path: KeyPath) -> Iterator[KeyPath]:
    if isinstance(value, Pending):
        if not value.next_report:
            yield key_path
    elif isinstance(value, tuple):
        for index, item in enumerate(value):
            yield from _untimed(item, (*key_path, index))
    elif is_dataclass(value):
        for field in fields(value):
            yield from _untimed(getattr(value, field.name), (*key_path, field.name))


def _without_promised_times(value: Any) -> Any:
    """A box that is still 調査中 needs a new time, since this is the report that was promised."""
    if isinstance(value, Pending):
        return Pending()
    if isinstance(value, tuple):
        return tuple(map(_without_promised_times, value))
    if isinstance(value, Shape):
        return type(value)(**{k: _without_promised_times(v) for k, v in vars(value).items()})
    return value


_REPORT_AT_ONCE = "※各都道府県は情報を入手したら（部分的情報でも）直ちに治水課に報告すること。"


class Report(Record):
    """`issued` is the time that the report describes (…現在)."""

    FOOTNOTES: ClassVar[tuple[str, ...]]
    STARTS_PRIVATE = True  # it may count casualties
    TIME_WORD = "現在"
    KEEPS_BLANK_LOG = True

    next_report: Annotated[Time | None, Label("次回報告の日時", "「調査中」があれば必要")] = None

    @property
    def title(self) -> str:
        return f"{self.area_name} {self.LABEL}"

    @property
    def number(self) -> str:
        return f"第{self.serial}報"

    @property
    def layout(self) -> str:
        return "report"

    @property
    def rows(self) -> list[BoxRow]:
        return form_rows(type(self), self)

    def faults(self) -> Iterator[Fault]:
        if self.next_report:
            return
        for key_path in _untimed(self, ()):
            yield kind_faults.pending_without_a_time(key_path)

    def carried_on(self, _occasion: Occasion[Self]) -> dict[str, object]:
        shape: type = type(self)
        boxes = (key for key, label in labels(shape).items() if isinstance(label, Box))
        return {key: _without_promised_times(getattr(self, key)) for key in boxes}

    def mail_message(self) -> Iterator[MailSection]:
        for row in self.rows:
            if isinstance(row.value, list):
                boxes = ((inner.box.label, self._in_words(inner)) for inner in row.value)
                yield row.box.label, [f"{label}：{words}" for label, words in boxes if words]
            else:
                yield row.box.label, [self._in_words(row)]

    def _in_words(self, row: BoxRow) -> str:
        value = row.value
        if isinstance(value, Pending):
            next_report = value.next_report or self.next_report
            return f"調査中（次回報告 {month_time(next_report)}）" if next_report else "調査中"
        if isinstance(value, datetime):
            return month_time(value)
        return "" if value is None else notation.with_unit(value, row.box.unit)


class SituationReport(Report):
    TYPE = "situation_report"
    LABEL = "状況報告書"
    FOOTNOTES = (
        "注1 本情報は水防管理団体が情報を受けた時、直ちに本様式にもとづき土木事務所等に連絡すること。",
        "注2 各項目において、調査中の場合は次回報告見込み日時を各々の欄に記入し、伝達すること。",
    )

    organisation: Annotated[Words, Box("水防管理団体名")] = None
    facility: Annotated[Facility | None, Box("河川施設災害状況")] = None
    activity: Annotated[Activity | None, Box("水防活動状況")] = None
    damage: Annotated[Damage | None, Box("一般被害状況")] = None
    evacuation: Annotated[Evacuation | None, Box("避難状況")] = None
    remarks: Annotated[Words, Box("所見・その他")] = None


class FloodOverview(Report):
    TYPE = "flood_overview"
    LABEL = "出水概況"
    NEEDS = ("sites",)
    FOOTNOTES = (_REPORT_AT_ONCE,)

    prefecture: Annotated[Words, Box("都道府県")] = None
    sites: Annotated[tuple[Outflow, ...], Box("出水箇所")] = ()


class MajorDisaster(Report):
    TYPE = "major_disaster"
    LABEL = "破堤・越水等重大災害状況"
    FOOTNOTES = ("※全ての項目が埋まらなくとも随時速やかに報告のこと。", _REPORT_AT_ONCE)

    prefecture: Annotated[Words, Box("都道府県")] = None
    site: Annotated[Site | None, Box("発生箇所")] = None
    water: Annotated[Water | None, Box("出水状況")] = None
    breach: Annotated[Breach | None, Box("破堤・越水状況、氾濫浸水状況")] = None
    damage: Annotated[Damage | None, Box("被害状況")] = None
    evacuation: Annotated[Evacuation | None, Box("避難状況")] = None
    activity: Annotated[Activity | None, Box("水防活動状況")] = None
    troops: Annotated[Troops | None, Box("自衛隊出動状況")] = None
    response: Annotated[Words, Box("河川管理者の対応")] = None

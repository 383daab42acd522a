"""Standing facts about a river: its stations, municipalities and offices."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Annotated, Self

from builder.model.fields import (
    AtMost,
    Code,
    Flag,
    Line,
    Metres,
    MunicipalCode,
    Name,
    Prose,
    Shape,
    Time,
    Typed,
    Url,
    choice,
    number_in,
)
from builder.model.labels import Control, Label, Shown
from builder.model.municipal_codes import PLACEHOLDER, PREFECTURES
from builder.model.notation import parse_count, station_key
from builder.model.thresholds import (
    DUTY_THRESHOLDS,
    QUANTITIES,
    STEMS,
    THRESHOLDS,
    UNITS,
    Mark,
    Thresholds,
)
from builder.problems import limits

ROLES = {"river": "水位関係", "weather": "気象関係"}
FORMS = {"chart": "早見表", "bar": "様式1", "bar_prefectural": "様式2"}
Form = Annotated[str, choice(FORMS)]

_SAID_OF_A_TOWN = ("reading", "english", "districts", "evacuation_url", "hazard_map_url")


class Municipality(Shape):
    code: Annotated[MunicipalCode, Label("コード", shown=Shown.NEVER)]
    name: Annotated[Name, Label("市区町村の名前", control=Control.TOWN)]
    reading: Annotated[Line, Label("よみ")] = ""
    english: Annotated[Line, Label("英語名")] = ""
    #: The districts that would flood.
    districts: Annotated[tuple[Name, ...], Label("地区", "「、」で区切ります")] = ()
    evacuation_url: Annotated[Url, Label("避難情報のアドレス")] = ""
    #: By default, the national portal.
    hazard_map_url: Annotated[Url, Label("ハザードマップのアドレス")] = ""

    @property
    def has_code(self) -> bool:
        return self.code != PLACEHOLDER

    @property
    def key(self) -> str:
        return self.code if self.has_code else self.name

    @property
    def prefecture(self) -> str:
        return PREFECTURES.get(self.code[:2], "")


class Section(Shape):
    """The stretch of one river that a station is in charge of (受け持ち区間)."""

    river: Annotated[Line, Label("川")] = ""
    left: Annotated[Line, Label("左岸")] = ""
    right: Annotated[Line, Label("右岸")] = ""
    text: Annotated[Prose, Label("説明", "左岸・右岸に分けないとき")] = ""

    @property
    def lines(self) -> list[str]:
        banks = (("左岸", self.left), ("右岸", self.right))
        return [*self.text.splitlines(), *(f"{bank}：{span}" for bank, span in banks if span)]


class Crest(Shape):
    """The highest that the river stood in one flood."""

    time: Annotated[Time, Label("日時", "例：2005-09-07 01:00")]
    #: In metres, or in m³/s at a discharge station.
    value: Annotated[Decimal, number_in("m|m3/s"), Label("最高の値", "m か m³/s")]
    name: Annotated[Line, Label("洪水の名前", "例：台風14号")] = ""


class Gauge(Shape):
    name: Annotated[Name, Label("観測所名")]
    code: Annotated[Code, Label("観測所コード")] = ""
    reading: Annotated[Line, Label("よみ")] = ""
    #: Its earlier names, so that a record under one of them is still this station's.
    former_names: Annotated[tuple[Name, ...], Label("以前の名前", "「、」で区切ります")] = ()
    #: Such as 国 or 県. It tells the station from another of its name.
    operator: Annotated[Line, Label("管理者")] = ""
    #: The municipality that it stands in.
    location: Annotated[Line, Label("所在地", "市区町村の名前")] = ""
    address: Annotated[Line, Label("住所")] = ""
    #: For the maps: `34.163, 132.179` or `北緯34°09′47″ 東経132°10′44″`.
    position: Annotated[Line, Label("緯度と経度", "例：34.1676, 132.1785。地図に使います")] = ""
    rivers: Annotated[tuple[Name, ...], Label("受け持つ川", "「、」で区切ります")] = ()
    #: By default, `level`.
    quantity: Annotated[str, choice(QUANTITIES), Label("観測するもの", "選ばなければ水位")] = ""
    zero_elevation: Annotated[Metres | None, Label("零点高", "m")] = None
    #: In metres, or in m³/s at a discharge station.
    thresholds: Annotated[Thresholds | None, Label("基準水位")] = None
    #: Thresholds in the quantity that the station does not report. They are only displayed.
    other_thresholds: Annotated[
        Thresholds | None,
        Label("参考の基準", "水位の観測所なら流量。表示するだけです", shown=Shown.FOLDED),
    ] = None
    #: The stretches of river that it is in charge of.
    sections: Annotated[tuple[Section, ...], Label("受け持ち区間", control=Control.GRID)] = ()
    #: Where those stretches would flood.
    municipalities: Annotated[
        tuple[Municipality, ...],
        AtMost(limits.MUNICIPALITIES),
        Label("対象の市区町村", control=Control.TOWNS, keys=_SAID_OF_A_TOWN),
    ] = ()
    #: The same places as one list of addresses, as a telegram gives them.
    flood_zone: Annotated[tuple[Name, ...], Label("浸水想定地区", "「、」で区切ります")] = ()
    #: The peaks of past floods, in a river's file alone. They change no issued record.
    crests: Annotated[
        tuple[Crest, ...],
        Label("過去の洪水の最高水位", "発表済みの記録は変わりません", control=Control.GRID),
    ] = ()

    @property
    def measure(self) -> str:
        return QUANTITIES[self.quantity or "level"]

    @property
    def unit(self) -> str:
        return UNITS[self.quantity or "level"]

    @property
    def full_name(self) -> str:
        return self.name if self.name.endswith("観測所") else f"{self.name}基準観測所"

    @property
    def marks(self) -> list[Mark]:
        return self._marks(THRESHOLDS)

    @property
    def duty_marks(self) -> list[Mark]:
        return self._marks(DUTY_THRESHOLDS)

    def _marks(self, kinds: Iterable[tuple[str, str, int | None]]) -> list[Mark]:
        return [
            Mark(key, self.threshold_name(key), value, band, self.quantity or "level")
            for key, _, band in kinds
            if (value := self.threshold(key)) is not None
        ]

    @property
    def other_marks(self) -> list[Mark]:
        return self.in_other_quantity().marks if self.other_thresholds else []

    def in_other_quantity(self) -> Self:
        return replace(
            self,
            quantity="level" if self.quantity == "discharge" else "discharge",
            thresholds=self.other_thresholds,
            other_thresholds=self.thresholds,
        )

    def is_among(self, names: Iterable[str]) -> bool:
        return station_key(self.name) in map(station_key, names)

    def threshold(self, key: str) -> Decimal | None:
        return getattr(self.thresholds, key, None)

    def threshold_name(self, key: str) -> str:
        if key != "design":
            return STEMS[key] + self.measure
        usual = "計画高水流量" if self.quantity == "discharge" else "計画高水位"
        if self.thresholds and self.thresholds.design_name:
            return self.thresholds.design_name
        return usual


class Office(Shape):
    name: Annotated[Name, Label("機関の名前")]
    code: Annotated[Code, Label("コード")] = ""
    reading: Annotated[Line, Label("よみ")] = ""
    role: Annotated[str, choice(ROLES), Label("担当")] = "river"
    contact: Annotated[Line, Label("問い合わせ先")] = ""
    url: Annotated[Url, Label("アドレス")] = ""


class Region(Shape):
    """A river or prefecture that a telegram's head names."""

    name: Annotated[Name, Label("名前")]
    code: Annotated[Code, Label("コード")] = ""


class Link(Shape):
    title: Annotated[Name, Label("題名")]
    url: Annotated[Url, Label("アドレス")]
    purpose: Annotated[Line, Label("説明")] = ""


class RainStation(Shape):
    name: Annotated[Name, Label("名前")]
    reading: Annotated[Line, Label("よみ")] = ""
    operator: Annotated[Line, Label("管理者")] = ""
    address: Annotated[Line, Label("住所")] = ""
    elevation: Annotated[Metres | None, Label("標高", "m")] = None


class StartingRain(Shape):
    """The basin rainfall at which forecasting starts (開始基準雨量)."""

    basin: Annotated[Name, Label("流域")]
    period: Annotated[Line, Label("期間")]
    amount: Annotated[Line, Label("雨量")]


class Criterion(Shape):
    name: Annotated[Name, Label("発表の種類")]
    text: Annotated[Prose, Label("基準")]


class Recipient(Shape):
    """An organisation that is notified. People are never named."""

    name: Annotated[Name, Label("機関の名前")]
    method: Annotated[Line, Label("方法")] = ""
    sender: Annotated[Line, Label("伝達する機関")] = ""


class River(Shape):
    """A forecast area, or any other stretch of river or coast that records are issued for."""

    #: JMA's 12 digits, or any short code for a stretch or coast that has none.
    code: Annotated[Code, Label("区域のコード", "気象庁の12桁。なければ、このまま")]
    name: Annotated[Name, Label("区域の名前", "例：錦川水系錦川下流部")]
    reading: Annotated[Line, Label("よみ")] = ""
    #: Its earlier names, by which the search and JMA's feed still find it.
    former_names: Annotated[tuple[Name, ...], Label("以前の名前", "「、」で区切ります")] = ()
    #: `true` once no more bulletins are issued for it. Its records keep their pages.
    retired: Annotated[Flag, Label("この区域を廃止する", "発表済みの記録は残ります")] = False
    #: `false` if this site does not get the river's bulletins. Its municipalities are then never shown as
    #: calm.
    carried: Annotated[Flag, Label("この区域の発表を、すべてこのサイトに載せる")] = True
    form: Annotated[Form, Label("様式")] = "chart"
    #: How many hours of forecast a draft takes into account.
    horizon_hours: Annotated[
        int,
        Typed(partial(parse_count, least=1, most=72, units="時間")),
        Label("文案に使う予測の範囲", "時間。空欄なら3"),
    ] = 3
    #: The default issuers.
    offices: Annotated[tuple[Office, ...], Label("発表する機関", control=Control.GRID)] = ()
    #: JMA's 10-digit code for each river that the stations name, for a typed record's `bulletin.xml`.
    rivers: Annotated[
        tuple[Region, ...],
        Label("川のコード", "気象庁の10桁。XML に使います", control=Control.GRID),
    ] = ()
    #: The stations of the lookup table.
    stations: Annotated[
        tuple[Gauge, ...],
        AtMost(limits.STATIONS),
        Label("基準観測所", "洪水予報の対象", control=Control.GRID),
    ] = ()
    #: Stations that only have a 水防警報 or 水位到達情報.
    other_stations: Annotated[
        tuple[Gauge, ...],
        AtMost(limits.STATIONS),
        Label("そのほかの観測所", "水防警報・水位到達情報だけ", control=Control.GRID),
    ] = ()
    rain_stations: Annotated[
        tuple[RainStation, ...], Label("雨量観測所", control=Control.GRID, shown=Shown.FOLDED)
    ] = ()
    #: The rainfall at which forecasting starts.
    starting_rain: Annotated[
        tuple[StartingRain, ...], Label("予報を始める基準雨量", control=Control.GRID)
    ] = ()
    criteria: Annotated[
        tuple[Criterion, ...], Label("発表の基準", control=Control.GRID, shown=Shown.FOLDED)
    ] = ()
    #: Published on the river's page. Mail goes by recipients.yaml, and not by this.
    notified: Annotated[
        tuple[Recipient, ...],
        Label(
            "伝達先",
            "川のページに公開します。個人名は入れません",
            control=Control.GRID,
            shown=Shown.FOLDED,
        ),
    ] = ()
    links: Annotated[
        tuple[Link, ...], Label("参考リンク", "この区域だけのもの", control=Control.GRID)
    ] = ()
    #: Furigana for this river alone, as `word: reading`.
    readings: Annotated[
        dict[Name, Name] | None,
        Label("ふりがな", "1行に1語。例：臥龍橋 がりょうばし", control=Control.GLOSSARY),
    ] = None

    @property
    def gauges(self) -> tuple[Gauge, ...]:
        return *self.stations, *self.other_stations


class Edition(Shape):
    """What a record takes its facts from, as that stood when the record was issued."""

    area: Code
    #: The issuer of a record that names none, if the river has no offices.
    publisher: Line = ""
    #: Absent if the area had no file in rivers/.
    river: River | None = None

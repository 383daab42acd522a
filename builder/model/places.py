"""Standing facts about a river: its stations, municipalities and offices."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Annotated, Any, NamedTuple, Self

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
    Threshold,
    Typed,
    Url,
    choice,
)
from builder.model.municipal_codes import PLACEHOLDER, PREFECTURES
from builder.model.notation import parse_count, station_key
from builder.problems import limits

QUANTITIES = {"level": "水位", "discharge": "流量"}
UNITS = {"level": "m", "discharge": "m³/s"}
ROLES = {"river": "水位関係", "weather": "気象関係"}
FORMS = {"chart": "早見表", "bar": "様式1", "bar_prefectural": "様式2"}
Form = Annotated[str, choice(FORMS)]

# Lowest first: the key, the stem of its official name, and the band that begins there.
THRESHOLDS = (
    ("standby", "水防団待機", 1),
    ("advisory", "氾濫注意", 2),
    ("evacuation", "避難判断", 3),
    ("danger", "氾濫危険", 4),
    ("overflow", "氾濫発生", 5),
    ("design", "計画高", None),
)
# At these an office starts to watch and sends out its crews. No level or chart uses them.
DUTY_THRESHOLDS = (("watch", "監視", None), ("dispatch", "出動", None))
_STEMS = {key: stem for key, stem, _ in (*THRESHOLDS, *DUTY_THRESHOLDS)}


class Municipality(Shape):
    code: MunicipalCode
    name: Name
    reading: Line = ""
    english: Line = ""
    #: The districts that would flood.
    districts: tuple[Name, ...] = ()
    evacuation_url: Url = ""
    #: By default, the national portal.
    hazard_map_url: Url = ""

    @property
    def has_code(self) -> bool:
        return self.code != PLACEHOLDER

    @property
    def key(self) -> str:
        return self.code if self.has_code else self.name

    @property
    def prefecture(self) -> str:
        return PREFECTURES.get(self.code[:2], "")


class Thresholds(Shape):
    standby: Threshold = None
    advisory: Threshold = None
    evacuation: Threshold = None
    danger: Threshold = None
    overflow: Threshold = None
    design: Threshold = None
    #: The name of `design`, if it is not 計画高水位.
    design_name: Line = ""
    #: Only listed: no level or chart uses it.
    watch: Threshold = None
    #: Only listed, like `watch`.
    dispatch: Threshold = None


def threshold_keys(found: dict[str, dict[str, Any]], quantity: str = "") -> dict[str, Any]:
    """Builds a gauge's threshold fields. By default, its quantity is the one with more thresholds."""
    values = {
        name: sum(isinstance(value, Decimal) for value in found.get(name, {}).values())
        for name in QUANTITIES
    }
    own = quantity or max(values, key=values.__getitem__)
    (other,) = QUANTITIES.keys() - {own}
    return {
        "quantity": quantity or (own if own == "discharge" or values[other] else ""),
        "thresholds": Thresholds(**found[own]) if own in found else None,
        "other_thresholds": Thresholds(**found[other]) if values[other] else None,
    }


class Mark(NamedTuple):
    """A threshold that is set."""

    key: str
    name: str
    value: Decimal
    band: int | None
    quantity: str

    @property
    def unit(self) -> str:
        return UNITS[self.quantity]


class Section(Shape):
    """The stretch of one river that a station is in charge of (受け持ち区間)."""

    river: Line = ""
    left: Line = ""
    right: Line = ""
    text: Prose = ""

    @property
    def lines(self) -> list[str]:
        banks = (("左岸", self.left), ("右岸", self.right))
        return [*self.text.splitlines(), *(f"{bank}：{span}" for bank, span in banks if span)]


class Gauge(Shape):
    name: Name
    code: Code = ""
    reading: Line = ""
    #: Its earlier names, so that a record under one of them is still this station's.
    former_names: tuple[Name, ...] = ()
    #: Such as 国 or 県. It tells the station from another of its name.
    operator: Line = ""
    #: The municipality that it stands in.
    location: Line = ""
    address: Line = ""
    #: For the maps: `34.163, 132.179` or `北緯34°09′47″ 東経132°10′44″`.
    position: Line = ""
    rivers: tuple[Name, ...] = ()
    #: By default, `level`.
    quantity: Annotated[str, choice(QUANTITIES)] = ""
    zero_elevation: Metres | None = None
    #: In metres, or in m³/s at a discharge station.
    thresholds: Thresholds | None = None
    #: Thresholds in the quantity that the station does not report. They are only displayed.
    other_thresholds: Thresholds | None = None
    #: The stretches of river that it is in charge of.
    sections: tuple[Section, ...] = ()
    #: Where those stretches would flood.
    municipalities: Annotated[tuple[Municipality, ...], AtMost(limits.MUNICIPALITIES)] = ()
    #: The same places as one list of addresses, as a telegram gives them.
    flood_zone: tuple[Name, ...] = ()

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
            return _STEMS[key] + self.measure
        usual = "計画高水流量" if self.quantity == "discharge" else "計画高水位"
        return (self.thresholds and self.thresholds.design_name) or usual


class Office(Shape):
    name: Name
    code: Code = ""
    reading: Line = ""
    role: Annotated[str, choice(ROLES)] = "river"
    contact: Line = ""
    url: Url = ""


class Region(Shape):
    """A river or prefecture that a telegram's head names."""

    name: Name
    code: Code = ""


class Link(Shape):
    title: Name
    url: Url
    purpose: Line = ""


class RainStation(Shape):
    name: Name
    reading: Line = ""
    operator: Line = ""
    address: Line = ""
    elevation: Metres | None = None


class StartingRain(Shape):
    """The basin rainfall at which forecasting starts (開始基準雨量)."""

    basin: Name
    period: Line
    amount: Line


class Criterion(Shape):
    name: Name
    text: Prose


class Recipient(Shape):
    """An organisation that is notified. People are never named."""

    name: Name
    method: Line = ""
    sender: Line = ""


class River(Shape):
    """A forecast area, or any other stretch of river or coast that records are issued for."""

    #: JMA's 12 digits, or any short code for a stretch or coast that has none.
    code: Code
    name: Name
    reading: Line = ""
    #: Its earlier names, by which the search and JMA's feed still find it.
    former_names: tuple[Name, ...] = ()
    #: `true` once no more bulletins are issued for it. Its records keep their pages.
    retired: Flag = False
    #: `false` if this site does not get the river's bulletins. Its municipalities are then never shown as
    #: calm.
    carried: Flag = True
    form: Form = "chart"
    #: How many hours of forecast a draft takes into account.
    horizon_hours: Annotated[int, Typed(partial(parse_count, least=1, most=72, units="時間"))] = 3
    #: The default issuers.
    offices: tuple[Office, ...] = ()
    #: JMA's 10-digit code for each river that the stations name, for a typed record's `bulletin.xml`.
    rivers: tuple[Region, ...] = ()
    #: The stations of the lookup table.
    stations: Annotated[tuple[Gauge, ...], AtMost(limits.STATIONS)] = ()
    #: Stations that only have a 水防警報 or 水位到達情報.
    other_stations: Annotated[tuple[Gauge, ...], AtMost(limits.STATIONS)] = ()
    rain_stations: tuple[RainStation, ...] = ()
    #: The rainfall at which forecasting starts.
    starting_rain: tuple[StartingRain, ...] = ()
    criteria: tuple[Criterion, ...] = ()
    #: Published on the river's page. Mail goes by recipients.yaml, and not by this.
    notified: tuple[Recipient, ...] = ()
    links: tuple[Link, ...] = ()
    #: Furigana for this river alone, as `word: reading`.
    readings: dict[Name, Name] | None = None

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

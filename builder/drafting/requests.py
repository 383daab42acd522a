"""What staff give for a draft, and what a draft follows on from."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Any, NamedTuple

from builder.model.flood import FloodBulletin, Station
from builder.model.labels import Label, labels
from builder.model.notation import Gap, parse_value, station_key
from builder.model.places import Gauge, River
from builder.model.record import Record
from builder.model.station_record import StationRecord
from builder.pipeline.content import Content
from builder.problems import ContentError, InvalidError, errors_in
from builder.problems.language import Text
from builder.rules.bulletin import coverage
from builder.rules.timeline import Timeline
from builder.rules.timeline.completing import forecasts_among
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.issue import Issue, RecordState, SeriesKey
from builder.rules.timeline.newest import is_ahead
from builder.rules.timeline.revisions import carried_over, name_today
from builder.rules.timeline.series import Series
from builder.rules.timeline.summary import AreaSummary, Entry
from builder.sources.files import UNREAD

Values = tuple[Decimal | Gap, ...]
_THOUSANDS = re.compile(r"(?<![\d.])\d\d?,\d{3}(?!\d)")


class Act(StrEnum):
    NEXT = "next"
    LIFT = "lift"
    CORRECT = "correct"
    WITHDRAW = "withdraw"
    ENTER = "enter"  # a record that was issued elsewhere, with its own time and serial

    @property
    def has_readings(self) -> bool:
        return self not in (Act.CORRECT, Act.WITHDRAW)


class FieldsError(InvalidError):
    """What cannot be used, by the name of its field."""

    def __init__(self, faults: Mapping[str, Text]) -> None:
        en, ja = [], []
        for name, text in faults.items():
            group, _, row = name.partition(":")
            en.append(f"{row or group.replace('_', '-')}: {text.en}")
            ja.append(f"{field_label(name)}：{text.ja}")
        super().__init__("\n".join(en), "\n".join(ja))
        self.faults = faults


@dataclass(frozen=True, kw_only=True)
class Request:
    kind: type[Record] = FloodBulletin
    act: Act = Act.NEXT
    issued: Annotated[datetime, Label("発表日時")]
    serial: Annotated[int, Label("番号")] = 0  # of a record that was issued elsewhere
    observed: Annotated[datetime, Label("観測日時")]
    observed_is_given: bool = False  # or else it is only the clock's
    drill: bool = False
    station: Annotated[str, Label("観測所名")] = ""
    values: Annotated[Mapping[str, Values], Label("水位")] = field(default_factory=dict)
    step_minutes: Annotated[int, Label("予測の間隔")] = 60
    overflows: Mapping[str, str] = field(default_factory=dict)  # station to place
    districts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # by municipality's name
    cause: Annotated[str, Label("原因")] = ""
    flood_water: Annotated[bool, Label("氾濫水の予報")] = False
    receded: Annotated[bool, Label("氾濫は収まった")] = False
    special: Annotated[bool, Label("臨時の洪水予報")] = False
    # The 臨時 that goes with the end of a 大雨特別警報.
    rain_passed: Annotated[bool, Label("大雨特別警報の切替")] = False
    emergency: Annotated[bool, Label("緊急版")] = False  # the version with a headline alone
    note: Annotated[str, Label("訂正する箇所")] = ""  # what a correction changes
    stage: Annotated[str, Label("段階")] = ""
    rain_text: Annotated[str, Label("雨の状況")] = ""
    rain_since: Annotated[datetime | None, Label("降り始めの日時")] = None
    # By basin, what has fallen and what is forecast; by rain station, hourly and total.
    rain: Mapping[str, Values] = field(default_factory=dict)
    contacts: Mapping[str, str] = field(default_factory=dict)  # by office


def field_label(name: str) -> str:
    """A field of the first screen goes by its row, or else by its key in a request."""
    group, _, row = name.partition(":")
    label = labels(Request).get("step_minutes" if group == "step" else group)
    return row or (label.name if label else group)


class NewDraft(NamedTuple):
    tree: dict[str, Any]
    remarks: list[Text]


class Area(NamedTuple):
    """All that a draft needs to know of its area."""

    summary: AreaSummary
    river: River | None
    timeline: Timeline

    @classmethod
    def of(cls, content: Content, code: str) -> "Area":
        """An unread record could hold the last serial or a higher level, so it stops the draft."""
        for other_code, derived in content.areas.items():
            # A telegram that could not be fetched is the very thing that staff are about to type.
            if any(not f.endswith(UNREAD) for f in derived.unread) and (
                other_code == code or not derived.summary
            ):
                raise ContentError(errors_in(content.problems))
        if not (area := cls.as_far_as_read(content, code)):
            raise ContentError(errors_in(content.problems))
        return area

    @classmethod
    def as_far_as_read(cls, content: Content, code: str) -> "Area | None":
        """For a draft that exists: an unread record must not hold back its warning."""
        summary = next((area for area in content.present.areas if area.code == code), None)
        return cls(summary, *content.timeline(code)) if summary and code in content.areas else None

    def entries(self, drill: bool) -> tuple[Entry, ...]:
        whole = self.timeline.summary or self.summary  # with the private records
        return whole.drills if drill else whole.recent

    @property
    def rain_stations(self) -> list[str]:
        return [rain.name for rain in self.river.rain_stations] if self.river else []

    def known(self, drill: bool) -> list[str]:
        """Keys of the area's present records, kept with a draft to show later what has arrived since."""
        return [entry_key(entry) for entry in self.entries(drill)]

    def arrived_since(self, known: Collection[str], drill: bool) -> list[Entry]:
        return [entry for entry in self.entries(drill) if entry_key(entry) not in known]

    def level(self, drill: bool) -> int:
        standing = (s.issue for s in self.timeline.standing if s.issue and s.key.drill == drill)
        return max((issue.table.level or 0 for issue in standing if issue.table), default=0)

    def station_levels(self, drill: bool, kind: type[Record] = Record) -> dict[str, int]:
        """The highest level that may be in force at each station. If unknown, it is the area's."""
        levels: dict[str, int] = {}
        for key, issue, spoken_for, *_ in self.timeline.standing:
            if not (
                issue and issue.table and key.drill == drill and isinstance(issue.record, kind)
            ):
                continue
            for column in issue.table.columns:
                name = column.station.name
                level = issue.table.level if column.level is None else column.level
                if spoken_for is None or station_key(name) in spoken_for:
                    levels[name] = max(levels.get(name, 0), level or 0)
        return levels

    def in_force(self, key: SeriesKey) -> set[str]:
        """The paths of the records that speak for the series now."""
        standing = (s.issue for s in self.timeline.standing if s.issue and s.key == key)
        return {issue.path for issue in standing if not issue.record.withdrawn}

    def series_of(self, record: Record) -> Series | None:
        return self._series(record.drill, record.TYPE, record.series)

    def _series(self, drill: bool, kind: str, station: str) -> Series | None:
        register = self.timeline.register
        key = SeriesKey.named(drill, kind, station, register.today, register)
        return self.timeline.series.get(key)

    def issues(self, request: Request) -> list[Issue]:
        series = self._series(request.drill, request.kind.TYPE, request.station)
        return series.issues if series else []

    def standing(self, request: Request) -> list[Issue]:
        """The records that the draft will follow: one, unless the newest is in doubt."""
        series = self._series(request.drill, request.kind.TYPE, request.station)
        return sorted(series.standing, key=lambda issue: issue.serial) if series else []

    def to_amend(self, request: Request) -> list[Issue]:
        """The one record that a 訂正 or 取消 would be of, if there is any."""
        return [issue for issue in self.standing(request) if not issue.record.withdrawn][-1:]

    def followed(self, request: Request) -> Record | None:
        """The record that the draft goes on from: the newest, if it is recent and lifts nothing."""
        sound = [issue.record for issue in self.standing(request) if not issue.record.withdrawn]
        if not sound or sound[-1].lifts:
            return None
        last = sound[-1]
        is_later = request.act is Act.ENTER and last.issued > request.issued
        return None if is_later or request.issued >= last.issued + LAPSE else last

    def lost(self, request: Request) -> list[Entry]:
        """Those of the draft's series that the site has, and the content no longer does."""
        return [
            entry
            for entry in self.summary.alerts
            if entry.state == RecordState.LOST
            and not request.drill
            and entry.kind == request.kind.TYPE
            and (not request.station or request.station in entry.stations)
        ]

    def stations(self, drill: bool) -> tuple[Station, ...]:
        usable = [f for f in forecasts_among(self.timeline.issues) if drill or not f.drill]
        register = self.timeline.register
        earlier = (
            carried_over(usable[-1].stations, usable[-1].edition, register.today, register)
            if usable
            else ()
        )
        return coverage.known_stations(self.river.stations if self.river else (), earlier)

    def gauges(self, drill: bool) -> tuple[Gauge, ...]:
        """Those that a 水防警報 or 水位到達情報 may be for, with any removed one that is yet to be lifted."""
        listed = *self.stations(drill), *(self.river.other_stations if self.river else ())
        standing = (s.issue for s in self.timeline.standing if s.issue and s.key.drill == drill)
        warned = (
            replace(issue.record.gauge, name=self.station_today(issue))
            for issue in standing
            if isinstance(issue.record, StationRecord)
            and issue.record.gauge
            and issue.record.in_force
        )
        return *listed, *(gauge for gauge in warned if not coverage.find(gauge, listed))

    def station_today(self, issue: Issue) -> str:
        """The station that a record is about, as it is called today."""
        return name_today(issue.record.series, issue.edition, self.timeline.register)

    def station_names(self, drill: bool) -> list[str]:
        return [gauge.name for gauge in self.gauges(drill)]

    def next_identity(self, request: Request) -> tuple[int, datetime]:
        """The serial and time that make a record the newest of its series."""

        def continues(last: Record) -> bool:
            if last.CAN_BE_LIFTED:
                return not last.lifts
            return last.withdrawn or request.issued < last.issued + LAPSE

        earlier, now = self.standing(request), request.issued
        serials = [entry.serial for entry in self.lost(request) if entry.level != 0]
        corrects = request.act is Act.CORRECT
        if corrects or any(continues(i.record) or i.contradictory for i in earlier):
            serials += [issue.serial for issue in earlier]
        # A record may be of this very minute, or dated a little ahead, as telegrams are.
        times = [i.record.issued.replace(second=0) for i in earlier]
        after = [time + timedelta(minutes=1) for time in times if not is_ahead(time, now)]
        return max(serials, default=0) + 1, max([now, *after])

    def opening(self, request: Request) -> dict[str, Any]:
        """A draft's first keys. Its serial and time are provisional, unless it was issued elsewhere."""
        entered = request.act is Act.ENTER
        serial, issued = (
            (request.serial, request.issued) if entered else self.next_identity(request)
        )
        keys = {"draft": True, "type": request.kind.TYPE, "area": self.summary.code}
        keys |= {"serial": serial, "issued": issued}
        return keys | ({"status": "drill"} if request.drill else {})


def entry_key(entry: Entry) -> str:
    """The path alone is not enough, since a 訂正 or 取消 may share its bulletin's path."""
    return entry.path + entry.version


def last_reading_time(now: datetime) -> datetime:
    return now.replace(minute=now.minute // 10 * 10, second=0)


def parse_values(typed: str, units: str = "m|m3/s") -> Values:
    """Numbers in a row, as typed or as pasted from a spreadsheet."""
    if found := _THOUSANDS.search(typed):
        raise _one_number_or_two(found[0])
    return _numbers(typed, units)


def parse_rain_pair(typed: str) -> Values:
    """Two amounts are asked for on one line, so 30,120 is both of them."""
    return _numbers(typed, "mm|ミリ")


def _numbers(typed: str, units: str) -> Values:
    words = re.split(r" *[,，、\t] *|\s+", typed.rstrip().rstrip(",，、").lstrip(" 　"))
    return tuple(parse_value(word, units) for word in words)


def _one_number_or_two(typed: str) -> InvalidError:
    return InvalidError(
        f"{typed} could be one number or two.\nLeave out thousands separators, and put a space between two numbers.",
        f"{typed} は1つの数とも2つの数とも読めます。\n桁区切りのカンマは使わず、2つの数の間には空白を入れてください。",
    )

"""What the site-wide pages need to know of an area, so that they never read its archive."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.model.flood import FloodedPlace, Overflow
from builder.model.places import Crest, Gauge, Municipality, River
from builder.model.record import Action, TextFormat
from builder.register.area import Register
from builder.register.identity import changed_at, series_tag
from builder.register.lines import RegisterLine
from builder.rules.bulletin import overflow
from builder.rules.bulletin.gauge import GaugeNow
from builder.rules.state import Doubt, Doubts, State, gathered, worst
from builder.rules.timeline.issue import Issue, RecordState
from builder.rules.timeline.stages import OfficeLog, StageChange, office_log
from builder.rules.timeline.station_list import StationList

RECENT = 20  # records with a level, and as many without, that an area keeps for lists and feeds


class Entry(NamedTuple):
    """A record as lists and feeds name it."""

    path: str
    area: str
    kind: str
    series: str  # the tag of its station, if it is one station's
    serial: int
    version: str
    title: str
    number: str
    summary: str
    markup: TextFormat
    issuers: tuple[str, ...]
    issued: datetime
    updated: datetime
    placed: datetime  # the issue time of the bulletin that it is, corrects or withdraws
    action: Action
    state: RecordState
    has_level: bool
    level: int | None
    levels: dict[str, int | None]  # by municipality code
    draft: bool
    stations: tuple[str, ...]
    revision: str  # changes with anything that it says
    flood: str = ""
    overflows: tuple[Overflow, ...] = ()
    overflowed: tuple[str, ...] = ()  # the municipalities for which an overflow is confirmed
    taken_back: bool = False  # a later serial corrects it
    replaced: tuple[RegisterLine, ...] = ()  # its earlier versions that had another level
    flood_water: tuple[FloodedPlace, ...] = ()
    lifts: bool = False  # it is an all-clear, by its level or by its stage

    @property
    def typed(self) -> bool:
        """Whether staff typed it, judging by its markup: a telegram's is always plain."""
        return self.markup != TextFormat.PLAIN

    @property
    def replaced_at(self) -> datetime:
        """Dates its earlier versions in a feed, where none of them may be taken for the newest."""
        return self.updated - timedelta(seconds=1)

    @property
    def in_force(self) -> bool:
        """Whether its level may hold now. A drill's never does."""
        return self.state in (RecordState.CURRENT, RecordState.LOST) and not self.path.startswith(
            "drills/"
        )

    @property
    def withdrawn(self) -> bool:
        return self.action == Action.CANCEL or self.state == RecordState.WITHDRAWN


class Claim(NamedTuple):
    """What one record says of the present; or, with no record, a doubt alone."""

    entry: Entry | None
    level: int
    levels: dict[str, int]  # for each municipality that it speaks for, by code
    doubts: Doubts

    def state(self, town: str = "") -> State:
        return State.of(self.levels[town] if town else self.level, self.doubts)

    def doubted(self, *doubts: Doubt) -> "Claim":
        return self._replace(doubts=gathered(self.doubts, doubts))


class StationNow(NamedTuple):
    name: str
    rivers: tuple[str, ...]
    level: int | None
    districts: dict[str, str]  # by municipality code, for each that the station covers
    gauge: GaugeNow | None
    lifted: bool  # the reading is the all-clear's, and may be long past
    position: str
    crest: Crest | None = None  # the highest that today's river lists


class AreaSummary(NamedTuple):
    code: str
    name: str
    towns: tuple[Municipality, ...]
    claims: tuple[Claim, ...] = ()
    described: bool = False  # it has a file in rivers/
    readings: dict[str, str] = {}  # noqa: RUF012 (never changed)
    warnings: tuple[Entry, ...] = ()  # 水防警報 in force
    warnings_unread: bool = False
    recent: tuple[Entry, ...] = ()  # newest first
    # Before this time, a level may be from a record that is not in `recent`.
    complete_since: datetime | None = None
    drills: tuple[Entry, ...] = ()
    stations: tuple[StationNow, ...] = ()
    offices: tuple[str, ...] = ()
    gauges: tuple[str, ...] = ()
    stages: tuple[StageChange, ...] = ()
    floods: tuple[str, ...] = ()  # the floods of the bulletins that set its level
    followed: bool = True  # False if all its files are in bulletins/_unfollowed/
    unfollowed_towns: frozenset[str] = frozenset()  # those named only by files in that folder
    unfollowed_in_force: bool = False
    name_in_telegrams: str = ""  # as the newest has it
    former_names: tuple[str, ...] = ()
    former_towns: tuple[Municipality, ...] = ()  # those that it no longer covers
    retired: bool = False  # and nothing is in force any more
    register: str = ""  # the digest of its public register
    station_list: StationList = StationList()

    @property
    def state(self) -> State:
        return worst(claim.state() for claim in self.claims)

    @property
    def alerts(self) -> tuple[Entry, ...]:
        """The records that set its current level."""
        return tuple(claim.entry for claim in self.claims if claim.entry)

    @property
    def last_confirmed(self) -> Entry | None:
        """The record that its last known level comes from, if that can be read."""
        level = self.state.last_known
        giving = (claim.entry for claim in self.claims if claim.entry and claim.level == level)
        return max(giving, key=lambda entry: entry.issued, default=None)

    @property
    def unreadable(self) -> bool:
        return Doubt.UNREAD in self.state.doubts

    def state_of(self, town: str) -> State:
        """A municipality's state, counting only this area's records."""
        return worst(claim.state(town) for claim in self.claims if town in claim.levels)

    @property
    def carried(self) -> bool:
        return Doubt.NOT_CARRIED not in self.state.doubts

    def doubted(self, doubt: Doubt) -> "AreaSummary":
        """Adds the doubt to every claim, and to the municipalities that no claim covers."""
        blank = Claim(None, 0, {town.code: 0 for town in self.towns}, ())
        return self._replace(claims=tuple(claim.doubted(doubt) for claim in (*self.claims, blank)))


def entry(issue: Issue) -> Entry:
    record, table = issue.record, issue.table
    rows = [row for row in table.rows if row.municipality.has_code] if table else []
    levels = {row.municipality.code: row.level for row in rows}
    return Entry(
        path=issue.path,
        area=record.area,
        kind=record.TYPE,
        series=series_tag(record),
        serial=record.serial,
        version=issue.version,
        title=record.title,
        number=record.number,
        summary=record.summary,
        markup=record.markup,
        issuers=record.issuers,
        issued=record.issued,
        updated=max(changed_at(record), issue.withdrawn_at or record.issued),
        placed=issue.placed,
        action=record.action,
        state=issue.state,
        has_level=table is not None,
        level=table.level if table else None,
        levels=levels,
        draft=record.draft,
        stations=issue.stations,
        revision=issue.digest,
        flood=issue.flood,
        overflows=overflow.overflows(record),
        overflowed=overflow.confirmed_for(record, table) if table else (),
        taken_back=issue.taken_back,
        replaced=issue.history.replaced if issue.history else (),
        flood_water=overflow.flood_water(record),
        lifts=table.level == 0 if table else record.lifts,
    )


def newest(entries: Iterable[Entry], most: int | None) -> list[Entry]:
    return sorted(entries, key=lambda e: (e.updated.timestamp(), e.path), reverse=True)[:most]


def area_readings(register: Register, issues: Sequence[Issue]) -> dict[str, str]:
    """Furigana are not facts, so today's win over those of a record's edition."""
    readings: dict[str, str] = {}
    for name, edition in register.editions.items():
        bound = [issue for issue in issues if issue.edition == name]
        if bound or name == register.today:
            readings |= _readings(edition.river, bound)
    return readings


def _readings(river: River | None, issues: Sequence[Issue]) -> dict[str, str]:
    """Those that the metadata and the records give. A word read two ways gets none."""
    gauges: list[Gauge] = [*river.gauges] if river else []
    gauges += [c.station for issue in issues if issue.table for c in issue.table.columns]
    named = [
        *gauges,
        *(town for gauge in gauges for town in gauge.municipalities),
        *(office for issue in issues for office in issue.record.offices),
        *((river, *river.offices, *river.rain_stations) if river else ()),
    ]
    readings: dict[str, str] = {}
    for name, reading in {(thing.name, thing.reading) for thing in named if thing.reading}:  # type: ignore[attr-defined]
        readings[name] = "" if name in readings else reading
    of_the_river = river.readings if river else None
    return dict(sorted(readings.items())) | (of_the_river or {})


def office_logs(areas: Sequence[AreaSummary]) -> dict[str, dict[str, OfficeLog]]:
    """For each area with a 水防警報, the logs of the offices that issued them."""
    changes = [change for area in areas for change in area.stages]
    logs = {
        office: office_log(
            office, ((a.code, g) for a in areas if office in a.offices for g in a.gauges), changes
        )
        for office in {change.office for change in changes}
    }
    return {a.code: {c.office: logs[c.office] for c in a.stages} for a in areas if a.stages}

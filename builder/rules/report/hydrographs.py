"""Each station's readings and forecasts over one flood."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from builder.model.flood import Station
from builder.model.notation import Gap
from builder.model.places import Crest, Gauge, River
from builder.model.record import Action
from builder.model.station_record import StationRecord
from builder.model.thresholds import Mark
from builder.rules.bulletin import coverage, crests
from builder.rules.report.course import FloodStep, Showing, showings, steps
from builder.rules.timeline.issue import Issue, RecordState

TimedValue = tuple[datetime, Decimal | Gap]


class Statement(NamedTuple):
    """What one record says of one station."""

    gauge: Gauge  # with the thresholds of that day
    reading: TimedValue | None
    forecasts: tuple[TimedValue, ...]
    level: int | None  # None where it is unknown, or the kind states none


def statements(issue: Issue) -> Iterator[Statement]:
    record = issue.record
    if issue.table:
        for column in issue.table.columns:
            points = tuple(zip(column.station.times, column.station.values, strict=False))
            yield Statement(column.station, points[0] if points else None, points[1:], column.level)
    elif isinstance(record, StationRecord) and record.gauge:
        time, value = record.observed, record.water_level
        if time and isinstance(value, Decimal):
            yield Statement(record.gauge, (time, value), (), None)


class StationRow(NamedTuple):
    """A record's values for a station, put into words against that record's own thresholds."""

    path: str
    kind: str  # as it is called
    serial: int
    number: str
    reading: TimedValue | None
    reached: Mark | None
    forecasts: tuple[TimedValue, ...]
    marks: tuple[Mark, ...]

    @property
    def highest_forecast(self) -> tuple[datetime, Decimal] | None:
        return max(_known(self.forecasts), key=lambda point: point[1], default=None)


class Announcement(NamedTuple):
    time: datetime
    number: str
    level: int | None  # the station's; None if the bulletin does not tell, or has been withdrawn
    follows_a_gap: bool  # the serial before it is missing
    is_correction: bool = False


class Hydrograph(NamedTuple):
    station: Station  # as the flood's last bulletin names and describes it
    rows: tuple[StationRow, ...]  # in the order of their readings
    readings: tuple[TimedValue, ...]  # one for each time
    forecasts: tuple[
        TimedValue, ...
    ]  # the last bulletin's. Sites' copies of older layouts read this
    announcements: tuple[Announcement, ...]  # none where no record gives the station a level
    crests: tuple[Crest, ...] = ()  # those that fall in the flood, oldest first

    @property
    def crest(self) -> Crest | None:
        """The flood's true peak, if staff have entered it."""
        return crests.highest(self.crests)

    @property
    def crest_is_too_low(self) -> bool:
        """A record gave a higher reading, so one of the two is wrong."""
        return bool(self.crest and self.highest and self.crest.value < self.highest[1])

    @property
    def observations(self) -> list[tuple[datetime, Decimal]]:
        """The readings and the crests, oldest first. Of two at one time, the higher counts."""
        points = [*self.known_readings, *((crest.time, crest.value) for crest in self.crests)]
        return [*dict(sorted(points)).items()]

    @property
    def known_readings(self) -> list[tuple[datetime, Decimal]]:
        return _known(self.readings)

    @property
    def highest(self) -> tuple[datetime, Decimal] | None:
        """The highest reading, when it was first read."""
        return max(self.known_readings, key=lambda point: point[1], default=None)

    @property
    def around_highest(self) -> tuple[datetime | None, datetime | None]:
        """The times of the readings next to the highest. The river may have been higher between."""
        times = [None, *(time for time, _ in self.known_readings), None]
        index = times.index(self.highest[0]) if self.highest else 1
        return times[index - 1], times[min(index + 1, len(times) - 1)]

    @property
    def has_values(self) -> bool:
        return bool(self.observations) or any(row.highest_forecast for row in self.rows)

    @property
    def thresholds_changed(self) -> bool:
        return len({row.marks for row in self.rows if row.marks}) > 1

    def reached(self, value: Decimal, time: datetime) -> Mark | None:
        """The highest threshold that a value has reached, among those that stood at its time."""
        return _highest_reached(self.marks_at(time), value)

    def marks_at(self, time: datetime) -> tuple[Mark, ...]:
        earlier = [row for row in self.rows if row.reading and row.reading[0] <= time and row.marks]
        if earlier:
            return earlier[-1].marks
        return next((row.marks for row in self.rows if row.marks), ())


def _highest_reached(marks: Iterable[Mark], value: Decimal | Gap) -> Mark | None:
    reached = (mark for mark in marks if isinstance(value, Decimal) and mark.value <= value)
    return max(reached, key=lambda mark: (mark.value, mark.band or 0), default=None)


def _known(points: Iterable[TimedValue]) -> list[tuple[datetime, Decimal]]:
    return [(time, value) for time, value in points if isinstance(value, Decimal)]


def hydrographs(flood: Sequence[FloodStep], notices: Sequence[Issue]) -> list[Hydrograph]:
    """For each station of the flood's bulletins, and then for each that only its notices name."""
    bulletins = [step.issue for step in flood if step.has_sound_values]
    sound_notices = [notice for notice in notices if _has_sound_values(notice)]
    sound = [*sound_notices, *bulletins]
    stations = _Stations()
    for issue in reversed(sound):
        stations.note(issue, may_add=True)
    noted = {_version_key(issue) for issue in sound}
    told = [
        *(v for step in flood for v in step.versions),
        *(v for n in notices for v in n.versions),
    ]
    for version in told:
        if _version_key(version) not in noted:
            stations.note(version, may_add=False)
    shown = showings(flood)
    graphs = []
    for station, said in zip(stations.known, stations.said, strict=True):
        is_forecast = any(_version_key(bulletin) in said for bulletin in bulletins)
        of_station = shown if is_forecast else _shown_by_notices(said, notices)
        graphs.append(_hydrograph(station, said, sound, of_station, flood[-1]))
    return graphs


def _has_sound_values(notice: Issue) -> bool:
    is_replaced = notice.state in (RecordState.WITHDRAWN, RecordState.CORRECTED)
    return not (notice.record.withdrawn or is_replaced or notice.taken_back)


def _version_key(issue: Issue) -> str:
    return issue.path + issue.version


def _shown_by_notices(said: dict[str, Statement], notices: Sequence[Issue]) -> list[Showing]:
    """By its 水位到達情報. Stations may share their serials, so a gap in them tells nothing."""
    series = {notice.key for notice in notices if notice.table and _version_key(notice) in said}
    of_station = steps(notice for notice in notices if notice.key in series)
    if not of_station:
        return []
    return [showing._replace(follows_a_gap=False) for showing in showings(of_station)]


def with_crests(graph: Hydrograph, river: River | None, over_by: datetime) -> Hydrograph:
    """A flood begins with its first reading or its first bulletin, whichever is earlier."""
    start = min([*(one.time for one in graph.announcements), *(time for time, _ in graph.readings)])
    found = crests.between(crests.crests_of(graph.station, river), start, over_by)
    return graph._replace(crests=tuple(found))


class _Stations:
    """Gathers what the records say of each station, under any of its names."""

    def __init__(self) -> None:
        self.known: list[Station] = []
        self.said: list[dict[str, Statement]] = []  # for each station, by `_version_key`

    def note(self, issue: Issue, may_add: bool) -> None:
        found = [*statements(issue)]
        codes = [statement.gauge.code for statement in found]
        earlier = [*self.known]
        for statement in found:
            gauge = statement.gauge
            # A discharge is never drawn among water levels.
            alike = [station for station in earlier if station.measure == gauge.measure]
            if same := coverage.find(gauge, alike, shared_code=codes.count(gauge.code) > 1):
                index = next(n for n, station in enumerate(earlier) if station is same)
                self.said[index][_version_key(issue)] = statement
            elif may_add:
                self.known.append(gauge if isinstance(gauge, Station) else Station(**vars(gauge)))
                self.said.append({_version_key(issue): statement})


def _hydrograph(
    station: Station,
    said: dict[str, Statement],
    sound: Sequence[Issue],
    shown: Sequence[Showing],
    last_step: FloodStep,
) -> Hydrograph:
    rows = [_row(issue, found) for issue in sound if (found := said.get(_version_key(issue)))]
    read = [(row.reading, row) for row in rows if row.reading]
    # Where two records give one time, the later bulletin counts, unless it has no value.
    readings = dict(reading for reading, _ in read) | dict(_known(reading for reading, _ in read))
    last = said.get(_version_key(last_step.issue)) if last_step.has_sound_values else None
    return Hydrograph(
        station=station,
        rows=tuple(row for _, row in sorted(read, key=lambda pair: pair[0][0])),
        readings=tuple(sorted(readings.items())),
        forecasts=last.forecasts if last else (),
        announcements=tuple(_announcement(showing, said) for showing in shown),
    )


def _row(issue: Issue, statement: Statement) -> StationRow:
    gauge, reading, forecasts, _ = statement
    marks = tuple(gauge.marks)
    return StationRow(
        path=issue.path,
        kind=issue.record.LABEL,
        serial=issue.record.serial,
        number=issue.record.number,
        reading=reading,
        reached=_highest_reached(marks, reading[1]) if reading else None,
        forecasts=forecasts,
        marks=marks,
    )


def _announcement(showing: Showing, said: dict[str, Statement]) -> Announcement:
    time, version, follows_a_gap = showing
    if not version:
        return Announcement(time, "", None, follows_a_gap)
    statement, record = said.get(_version_key(version)), version.record
    level = statement.level if statement else None
    return Announcement(
        time, record.number, level, follows_a_gap, record.action == Action.CORRECTION
    )

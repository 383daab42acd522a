"""An area's records in their places: completed, tabulated and grouped into floods."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from builder.model.arrival import Arrival
from builder.model.flood import FloodBulletin, Station
from builder.model.notation import Gap, narrow
from builder.model.origin import Origin, Sourced
from builder.model.places import Gauge, Municipality, River
from builder.model.record import Record, StationRecord, Supplement
from builder.model.times import stamp
from builder.problems import Fault, Problem, error
from builder.rules import completion, coverage, sequence
from builder.rules.table import CALM, Table, lookup_table, marked


class Issue(NamedTuple):
    """A record in its place.

    `state` is current, superseded, corrected, withdrawn, or unverified where a record that may
    be newer could not be read.
    """

    record: Record
    path: str
    table: Table | None
    state: str
    flood: str


class History(NamedTuple):
    issues: list[Issue]  # oldest first
    sources: dict[str, Sourced[Record]]  # by path
    attached_in: dict[str, list[tuple[Origin, int]]]  # where each attachment is written
    problems: list[Problem]


def area_history(
    records: Iterable[Sourced[Record]], river: River | None, publisher: str
) -> History:
    problems: list[Problem] = []
    records = list(records)
    ordered = sequence.distinct(
        (s for s in records if not isinstance(s.value, Supplement)), problems
    )
    history = History([], {sequence.record_path(s.value): s for s in ordered}, {}, problems)
    series: dict[tuple[bool, str, str], list[Sourced[Record]]] = {}
    earlier: dict[bool, Record] = {}
    for sourced in ordered:
        record = sourced.value
        before = earlier.get(record.drill) or earlier.get(False)
        record = completion.with_issuer(record, river, before, publisher)
        if not record.area_name and record.withdrawn:
            record = replace(record, area_name=record.area)
        if not record.area_name:
            problems.append(sourced.origin.locate(_no_such_area(record.area)))
            continue
        earlier[record.drill] = record
        key = (record.drill, record.TYPE, narrow(record.series))
        series.setdefault(key, []).append(replace(sourced, value=record))
    placed: list[Issue] = []
    # Flood bulletins go first, since the other kinds learn the area's stations from them.
    for key in sorted(series, key=lambda key: key[1] != FloodBulletin.TYPE):
        bulletins = [i.record for i in placed if isinstance(i.record, FloodBulletin)]
        placed += _Series(river, bulletins, problems).place(series[key])
    placed.sort(key=lambda issue: sequence.order(issue.record))
    history.issues.extend(_after_area_wide_arrivals(placed))
    _attach(history, [s for s in records if isinstance(s.value, Supplement)])
    return history


def _no_such_area(code: str) -> Fault:
    return error(
        ("area",),
        f"No file in rivers/ has the code {code}.\nCorrect the code, add the river, or give area_name.",
        f"コード {code} の河川が rivers にありません。\nコードを直すか、河川を足すか、area_name を書いてください。",
    )


@dataclass
class _Series:
    """Walks one series forwards, so that a later record never changes an earlier one."""

    river: River | None
    bulletins: list[FloodBulletin]
    problems: list[Problem]
    seen: Sequence[Gauge] = ()
    flood: list[Issue] = field(default_factory=list)
    overflowed: tuple[Municipality, ...] = ()
    once_overflowed: tuple[Municipality, ...] = ()

    def place(self, records: list[Sourced[Record]]) -> list[Issue]:
        issues: list[Issue] = []
        last = None
        for slot in sequence.corrected_by([sourced.value for sourced in records]):
            opening = records[slot[0]].value
            if self.flood and not sequence.continues(self.flood[-1].record, opening):
                self.flood, self.overflowed, self.once_overflowed = [], (), ()
            flood = self.flood[0].flood if self.flood else stamp(opening.issued)
            versions = [self._issue(records[index], flood) for index in slot]
            if not (issue := versions[-1]):
                continue
            if last is not None:
                state = "withdrawn" if issue.record.withdrawn else "superseded"
                issues[last] = issues[last]._replace(state=state)
            issues += [v._replace(state="corrected") for v in versions[:-1] if v]
            issues.append(issue)
            last = len(issues) - 1
            self._remember(issue)
        return issues

    def _known(self, record: Record) -> Sequence[Gauge]:
        metadata = self.river.stations if self.river else ()
        if not (isinstance(record, StationRecord) and record.station):
            return coverage.known_stations(metadata, self.seen)
        before = [
            b for b in self.bulletins if b.issued <= record.issued and b.drill <= record.drill
        ]
        others = self.river.other_stations if self.river else ()
        known = coverage.known_stations(metadata + others, before[-1].stations if before else ())
        return coverage.known_stations(known, self.seen)

    def _issue(self, sourced: Sourced[Record], flood: str) -> Issue | None:
        record, known, table = sourced.value, self._known(sourced.value), None
        faults = [] if sourced.telegram else list(completion.reference_faults(record, known))
        if isinstance(record, StationRecord):
            record = completion.complete_station_record(record, known)
        if not (faults or record.withdrawn or sourced.telegram):
            faults = list(record.faults())
        if faults:
            self.problems += map(sourced.origin.locate, faults)
            return None
        if isinstance(record, FloodBulletin):
            before = self.flood[-1].table if self.flood else None
            form = self.river.form if self.river else "chart"
            record = completion.complete_flood(record, known, (before and before.level) or 0, form)
            table = lookup_table(record.level, record.stations, *self._overflows(record))
            table = self._marked(table, record)
        elif isinstance(record, Arrival):
            table = lookup_table(None if record.withdrawn else record.level, _stations_of(record))
        flood = flood if isinstance(record, FloodBulletin) and not record.drill else ""
        return Issue(record, sequence.record_path(record), table, "current", flood)

    def _overflows(self, record: FloodBulletin) -> tuple[tuple[Municipality, ...], ...]:
        """An overflow's municipalities stay at level 5 for as long as the area does."""
        listed = (overflow.municipalities for overflow in record.overflows)
        standing = coverage.united(self.overflowed if record.level == 5 else (), *listed)
        return standing, coverage.united(self.once_overflowed, standing)

    def _marked(self, table: Table, record: FloodBulletin) -> Table:
        if record.withdrawn:
            return table
        if not self.flood:
            return marked(table, CALM) if record.serial == 1 else table
        previous = self.flood[-1]
        follows = previous.record.serial == record.serial - 1 and not previous.record.withdrawn
        return marked(table, previous.table) if follows and previous.table else table

    def _remember(self, issue: Issue) -> None:
        self.flood.append(issue)
        record = issue.record
        if issue.table:
            self.seen = [column.station for column in issue.table.columns]
        elif isinstance(record, StationRecord) and record.gauge:
            self.seen = [record.gauge]
        if isinstance(record, FloodBulletin) and not record.withdrawn:
            self.overflowed, self.once_overflowed = self._overflows(record)


def _stations_of(record: Arrival) -> Sequence[Station]:
    if not record.gauge:
        return (
            [replace(s, level=None) for s in record.stations]
            if record.withdrawn
            else record.stations
        )
    own = Station(
        name=record.station,
        level=None if record.withdrawn else record.level,
        values=(record.water_level,)
        if record.observed and record.water_level != Gap.MISSING
        else (),
        times=(record.observed,) if record.observed else (),
        trend=record.trend,
        flooding="confirmed" if record.event == "overflow" else "",
    )
    return [coverage.filled(own, record.gauge)]


def _after_area_wide_arrivals(issues: list[Issue]) -> list[Issue]:
    """A 水位到達情報 for the whole area supersedes the earlier ones for single stations."""
    arrivals = [i.record for i in issues if isinstance(i.record, Arrival) and not i.record.drill]
    last = max((r.issued for r in arrivals if not r.station and not r.withdrawn), default=None)
    return [
        issue._replace(state="superseded")
        if last
        and issue.state == "current"
        and isinstance(issue.record, Arrival)
        and issue.record.station
        and issue.record.issued < last
        else issue
        for issue in issues
    ]


def _attach(history: History, supplements: list[Sourced[Record]]) -> None:
    extra: dict[str, list[Sourced[Record]]] = {}
    for sourced in sorted(supplements, key=lambda s: repr(s.value)):
        own = sourced.value
        path = sequence.record_path(
            FloodBulletin(area=own.area, serial=own.serial, issued=own.issued, status=own.status)
        )
        extra.setdefault(path, []).append(sourced)
        if path not in history.sources:
            fault = error(
                ("issued",),
                "No flood bulletin has this area, issue time and serial.\nCopy the three from the bulletin.",
                "この区域・発表日時・番号の洪水予報がありません。\n3つとも発表文のとおりに書いてください。",
            )
            history.problems.append(sourced.origin.locate(fault._replace(warning=True)))
    for index, issue in enumerate(history.issues):
        holders = [history.sources[issue.path], *extra.get(issue.path, [])]
        history.attached_in[issue.path] = [
            (s.origin, n) for s in holders for n in range(len(s.value.attachments))
        ]
        if issue.path in extra:
            attachments = tuple(a for s in holders for a in s.value.attachments)
            history.issues[index] = issue._replace(
                record=replace(issue.record, attachments=attachments)
            )

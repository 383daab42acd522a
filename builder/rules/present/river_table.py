"""One river's present lookup table: its stations by its municipalities, with its doubts."""

from typing import NamedTuple

from builder.model.directory import Directory
from builder.model.notation import station_key
from builder.rules.present.answer import Answer
from builder.rules.present.towns import TownStatus, causes_by_town, with_wards
from builder.rules.state import Situation, highest
from builder.rules.timeline.summary import AreaSummary, Entry, StationNow


class RiverColumn(NamedTuple):
    name: str
    level: int | None
    towns: frozenset[str]  # the codes of those that it covers; none if nothing names them


class RiverCell(NamedTuple):
    covered: bool
    level: int | None


class RiverRow(NamedTuple):
    answer: Answer  # counting this river alone
    cells: list[RiverCell]


class RiverTable(NamedTuple):
    situation: Situation
    source: Entry | None  # the record that the level comes from
    columns: list[RiverColumn]
    rows: list[RiverRow]
    all_clear: Entry | None  # on a calm day, if that is what the river's last record was

    @property
    def uncharted(self) -> list[str]:
        """The stations whose municipalities nothing names."""
        return [column.name for column in self.columns if not column.towns]


def river_table(area: AreaSummary, directory: Directory) -> RiverTable:
    columns = _columns(area)
    towns = {town.code: town for town in area.towns}
    causes = with_wards(causes_by_town([area]), towns, directory)
    answers = (Answer(TownStatus.of(town, causes[code])) for code, town in towns.items())
    return RiverTable(
        situation=area.state.situation(has_bulletin=False),
        source=area.last_confirmed if area.state.last_known else None,
        columns=columns,
        rows=[RiverRow(answer, [_cell(c, answer) for c in columns]) for answer in answers],
        all_clear=_all_clear(area),
    )


def _all_clear(area: AreaSummary) -> Entry | None:
    levelled = (entry for entry in area.recent if entry.has_level or entry.withdrawn)
    last = max(levelled, key=lambda entry: entry.placed, default=None)
    return last if area.state.calm and last and last.lifts and not last.withdrawn else None


def _columns(area: AreaSummary) -> list[RiverColumn]:
    """A station may have both a flood bulletin and a 水位到達情報. It stands once, at the higher."""
    by_name: dict[str, list[StationNow]] = {}
    for station in area.stations:
        by_name.setdefault(station_key(station.name), []).append(station)
    return [
        RiverColumn(
            name=same[0].name,
            level=highest(_level(station, area) for station in same),
            towns=frozenset(code for station in same for code in station.districts),
        )
        for same in by_name.values()
    ]


def _level(station: StationNow, area: AreaSummary) -> int | None:
    """Below 2 is said only without doubt. Where no station reaches the river's level, any might."""
    state = area.state
    if all((other.level or 0) < state.last_known for other in area.stations):
        return None
    if state.unconfirmed and not station.level:
        return None
    return station.level


def _cell(column: RiverColumn, answer: Answer) -> RiverCell:
    """A warned station that covers no known municipality speaks for the whole area."""
    speaks_for_all = not column.towns and bool(column.level)
    if not (speaks_for_all or answer.town.code in column.towns):
        return RiverCell(covered=False, level=0)
    # A doubt about one station may leave this municipality out.
    return RiverCell(covered=True, level=column.level if answer.state.alarming else 0)

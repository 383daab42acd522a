"""An office's 水防警報発令状況: its stations by stage, at the time of one warning."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from builder.model.fighting import FightingWarning, counted_stage
from builder.register.area import Register
from builder.register.lines import BoardRow, BoardRows
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.revisions import name_today


class StageChange(NamedTuple):
    placed: datetime  # a late 訂正 stands where the warning that it corrects stood
    issued: datetime
    serial: int
    office: str
    drill: bool
    area: str
    station: str  # as it is called today
    stage: str  # "" once withdrawn

    @classmethod
    def of(cls, issue: Issue, register: Register) -> "StageChange | None":
        """None for a kind of record that is not on the board."""
        if not isinstance(record := issue.record, FightingWarning):
            return None
        station = name_today(record.station, issue.edition, register)
        office = record.issuers[0] if record.issuers else ""
        stage = "" if record.withdrawn else counted_stage(record.stage)
        return cls(
            issue.placed,
            record.issued,
            record.serial,
            office,
            record.drill,
            record.area,
            station,
            stage,
        )


class OfficeLog(NamedTuple):
    """An office's stations may span areas. This is the only link between areas' records."""

    stations: tuple[tuple[str, str], ...]  # area and name
    changes: tuple[StageChange, ...]


OfficeLogs = dict[str, OfficeLog]  # by office


class Board(NamedTuple):
    office: str
    stages: tuple[str, ...]
    rows: tuple[tuple[str, str | None], ...]  # None where nothing has been issued


def office_log(
    office: str, stations: Iterable[tuple[str, str]], changes: Iterable[StageChange]
) -> OfficeLog:
    return OfficeLog(tuple(stations), tuple(sorted(c for c in changes if c.office == office)))


def board_rows(change: StageChange, log: OfficeLog, as_issued: BoardRows | None) -> BoardRows:
    """Rows that have been issued stay, but an earlier warning that arrives late fills in its blank."""
    if not as_issued:
        stages: dict[tuple[str, str], str | None] = dict.fromkeys(log.stations)
        stages |= _stages(
            c for c in log.changes if c.issued <= change.issued and c.drill == change.drill
        )
        stages[change.area, change.station] = change.stage
        rows = tuple(BoardRow(*station, stage) for station, stage in stages.items())
        return BoardRows(rows, [*stages].index((change.area, change.station)))
    late = _stages(c for c in log.changes if c.issued < change.issued and not c.drill)
    filled = [
        row._replace(stage=late.get((row.area, row.station))) if row.stage is None else row
        for row in as_issued.rows
    ]
    filled[as_issued.issued_for] = filled[as_issued.issued_for]._replace(stage=change.stage)
    return as_issued._replace(rows=tuple(filled))


def _stages(changes: Iterable[StageChange]) -> dict[tuple[str, str], str]:
    return {(change.area, change.station): change.stage for change in changes}


def board(issue: Issue) -> Board | None:
    if not (issue.board and isinstance(record := issue.record, FightingWarning)):
        return None
    rows = issue.board.rows
    used = {*(row.stage for row in rows), "instruct" if record.form == "prefectural" else None}
    further = (stage for stage in ("instruct", "alert") if stage in used)
    return Board(
        record.issuers[0] if record.issuers else "",
        ("standby", "prepare", "dispatch", *further, "lifted"),
        tuple((row.station, row.stage) for row in rows),
    )

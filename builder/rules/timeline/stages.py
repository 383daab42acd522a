"""An office's 水防警報発令状況: its stations by stage, at the time of one warning."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from builder.model.fighting import FightingWarning, counted_stage


class StageChange(NamedTuple):
    placed: datetime  # a late 訂正 stands where the warning that it corrects stood
    issued: datetime
    serial: int
    office: str
    drill: bool
    area: str
    station: str
    stage: str  # "" once withdrawn

    @classmethod
    def of(cls, record: FightingWarning, placed: datetime) -> "StageChange":
        office = record.issuers[0] if record.issuers else ""
        stage = "" if record.withdrawn else counted_stage(record.stage)
        return cls(
            placed,
            record.issued,
            record.serial,
            office,
            record.drill,
            record.area,
            record.station,
            stage,
        )


class OfficeLog(NamedTuple):
    """An office's stations may span areas. This is the only link between areas' records."""

    stations: tuple[tuple[str, str], ...]  # area and name
    changes: tuple[StageChange, ...]


class Board(NamedTuple):
    office: str
    stages: tuple[str, ...]
    rows: tuple[tuple[str, str | None], ...]  # None where nothing has been issued


def office_log(
    office: str, stations: Iterable[tuple[str, str]], changes: Iterable[StageChange]
) -> OfficeLog:
    return OfficeLog(tuple(stations), tuple(sorted(c for c in changes if c.office == office)))


def board(record: FightingWarning, own: StageChange, log: OfficeLog) -> Board:
    stages: dict[tuple[str, str], str | None] = dict.fromkeys(log.stations)
    for change in (
        *(c for c in log.changes if c.issued <= own.issued and c.drill == own.drill),
        own,
    ):
        stages[change.area, change.station] = change.stage
    used = {*stages.values(), "instruct" if record.form == "prefectural" else None}
    further = (stage for stage in ("instruct", "alert") if stage in used)
    return Board(
        own.office,
        ("standby", "prepare", "dispatch", *further, "lifted"),
        tuple((name, stage) for (_, name), stage in stages.items()),
    )

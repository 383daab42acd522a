"""A record in its slot, and the key of the series that it belongs to."""

from datetime import datetime
from enum import StrEnum, auto
from typing import NamedTuple

from builder.model.kinds import KINDS
from builder.model.notation import station_key
from builder.model.record import Record
from builder.register.area import History, Register
from builder.register.lines import BoardRows
from builder.rules.bulletin.codes import Codes
from builder.rules.bulletin.table import Table
from builder.rules.timeline.revisions import name_today

LEVELLED = {kind.TYPE for kind in KINDS.values() if kind.STATES_LEVEL}


class SeriesKey(NamedTuple):
    drill: bool
    kind: str
    station: str  # today's name, by `station_key`; "" where the records are for the whole area

    @classmethod
    def of(cls, record: Record, edition: str, register: Register) -> "SeriesKey":
        return cls.named(record.drill, record.TYPE, record.series, edition, register)

    @classmethod
    def named(
        cls, drill: bool, kind: str, station: str, edition: str, register: Register
    ) -> "SeriesKey":
        """`station` is as it was called in the `edition`."""
        return cls(drill, kind, station_key(name_today(station, edition, register)))

    @property
    def levelled(self) -> bool:
        """Whether the series sets municipalities' levels."""
        return self.kind in LEVELLED and not self.drill


class RecordState(StrEnum):
    """What has become of a record. Layouts compare these with their values."""

    CURRENT = auto()
    SUPERSEDED = auto()  # a later record of its series has followed it
    CORRECTED = auto()
    WITHDRAWN = auto()
    LOST = auto()  # only the published site still has it, so an `Issue` is never lost


class Issue(NamedTuple):
    """A record in its slot."""

    record: Record
    path: str
    key: SeriesKey
    edition: str
    version: str
    table: Table | None
    state: RecordState
    flood: str
    placed: datetime  # the issue time of the bulletin that it is, corrects or withdraws
    serial: int  # likewise, since a 取消 may give none
    stations: tuple[str, ...] = ()  # those that a 水位到達情報 names, as they are called today
    withdrawn_at: datetime | None = None
    taken_back: bool = False  # a later serial corrects it
    digest: str = ""  # of all that it says
    history: History | None = None  # None for what binds nothing: a drill, a draft or a sample
    board: BoardRows | None = None  # of a 水防警報
    codes: Codes = Codes()  # as its edition gives them
    replaced: tuple["Issue", ...] = ()  # its earlier versions at this path, which have no page

    @property
    def versions(self) -> tuple["Issue", ...]:
        """Oldest first."""
        return (*self.replaced, self)

    @property
    def level(self) -> int | None:
        """The area's. None if it is withdrawn, or its kind states none."""
        return self.table.level if self.table else None

    @property
    def contradictory(self) -> bool:
        """Some part of it gives a higher level than its kind does."""
        if not self.table or self.record.withdrawn:
            return False
        return self.table.level != getattr(self.record, "level", None)

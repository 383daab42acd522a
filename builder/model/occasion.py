"""What a kind of record asks before it is drafted, and what it then proposes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Generic, NamedTuple, TypeVar

from builder.model.notation import Gap
from builder.model.places import Gauge
from builder.problems.language import Text

R_co = TypeVar("R_co", covariant=True)


class Question(StrEnum):
    """A part of the desk's first screen, and the options of `hayami new` that stand for it."""

    FORECASTS = "forecasts"  # every station's reading and forecasts, and the basins' rain
    READING = "reading"  # one station, its reading, and the rain stations'
    STAGE = "stage"
    OVERFLOW = "overflow"


@dataclass(frozen=True, kw_only=True)
class Occasion(Generic[R_co]):
    """All that is known when a record is drafted: staff's answers, and what has gone before."""

    lifts: bool
    stage: str  # as it was typed
    station: str
    observed: datetime
    observed_is_given: bool  # or else it is only the clock's
    reading: Decimal | Gap | None
    rain: Mapping[str, Sequence[Decimal | Gap]]  # by rain station: hourly, then total
    overflow: str  # its place
    cause: str
    gauge: Gauge | None
    level_in_force: int  # at the station, by records of this kind
    offices: Sequence[str]
    earlier: Sequence[R_co]  # the area's records of this kind, oldest first
    last: R_co | None  # the one that it follows, unless that one ended the series or is days old


class Proposal(NamedTuple):
    """Values for a draft's keys, and what staff should know about them."""

    keys: Mapping[str, object]
    remarks: tuple[Text, ...] = ()

    def adding(self, keys: Mapping[str, object], *remarks: Text) -> "Proposal":
        return Proposal({**self.keys, **keys}, (*self.remarks, *remarks))

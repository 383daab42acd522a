"""A level with its doubts: the one answer to "what is in force here now?"."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple


class Doubt(StrEnum):
    """Gravest first. docs/rules.md says when each arises."""

    UNREAD = "unread"
    MISSING = "missing"
    WITHDRAWN = "withdrawn"
    DISORDER = "disorder"
    CONTRADICTION = "contradiction"
    NAMESAKE = "namesake"
    OVERDUE = "overdue"
    NOT_CARRIED = "not_carried"


Doubts = tuple[Doubt, ...]
# With any of these doubts, the level is unknown.
_BLINDING = {Doubt.UNREAD, Doubt.MISSING, Doubt.WITHDRAWN, Doubt.NAMESAKE, Doubt.NOT_CARRIED}
_UNAVOIDABLE = ((), (Doubt.NOT_CARRIED,))
# The newest records are at odds, and a person must settle which is right.
DISAGREEMENTS = {Doubt.DISORDER, Doubt.CONTRADICTION}


def gathered(*groups: Iterable[Doubt]) -> Doubts:
    found = {doubt for group in groups for doubt in group}
    return tuple(doubt for doubt in Doubt if doubt in found) if found else ()


def highest(levels: Iterable[int | None]) -> int | None:
    """Unknown (None) ranks above "below 2" (0), and below any level from 2 to 5."""
    levels = list(levels)
    return max(filter(None, levels), default=None if None in levels else 0)


class Situation(StrEnum):
    """What a reader is told first."""

    WARNED = "warned"  # level 2 or above may be in force
    UNKNOWN = "unknown"
    BELOW_TWO_IN_DOUBT = "below_two_in_doubt"
    NOT_CARRIED = "not_carried"  # none of its rivers is
    PARTLY_CARRIED = "partly_carried"  # and those that are, are below 2
    BELOW_TWO = "below_two"  # although a bulletin is in force
    NO_BULLETIN = "no_bulletin"


class State(NamedTuple):
    level: int | None = 0  # 0 for below 2, None for unknown
    last_known: int = 0  # the highest level that may still be in force
    doubts: Doubts = ()

    @classmethod
    def of(cls, level: int, doubts: Doubts) -> "State":
        return cls(level if _BLINDING.isdisjoint(doubts) else None, level, doubts)

    @property
    def calm(self) -> bool:
        """A place is shown as calm only if it has no level and no doubt."""
        return not (self.last_known or self.doubts)

    @property
    def unconfirmed(self) -> bool:
        """Whether there is any doubt other than a river that the site does not carry."""
        return self.doubts not in _UNAVOIDABLE

    @property
    def alarming(self) -> bool:
        return bool(self.last_known) or self.unconfirmed

    @property
    def may_be_higher(self) -> bool:
        return bool(self.doubts) and self.last_known < 5

    def situation(self, has_bulletin: bool) -> Situation:
        """`has_bulletin` is whether one is in force on a river of the place."""
        if self.last_known:
            return Situation.WARNED
        if self.unconfirmed:
            return Situation.UNKNOWN if self.level is None else Situation.BELOW_TWO_IN_DOUBT
        if self.doubts:
            return Situation.NOT_CARRIED if self.level is None else Situation.PARTLY_CARRIED
        return Situation.BELOW_TWO if has_bulletin else Situation.NO_BULLETIN

    @property
    def urgency(self) -> tuple[int, bool, bool]:
        """Sorts the worst first: by level, and at one level what is in doubt first."""
        return -self.last_known, not self.unconfirmed, not self.doubts


def worst(states: Iterable[State]) -> State:
    """Combines the states that apply to one place: the highest level, and all the doubts."""
    if len(states := list(states)) < 2:
        return states[0] if states else State()
    # A river that is not carried leaves the level to the others, if there are any.
    carried = [state for state in states if Doubt.NOT_CARRIED not in state.doubts]
    return State(
        highest(state.level for state in carried or states),
        max((state.last_known for state in states), default=0),
        gathered(*(state.doubts for state in states)),
    )

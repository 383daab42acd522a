"""The state of each municipality, from what the areas claim for it."""

from collections.abc import Container, Iterable, Iterator, Mapping
from typing import NamedTuple

from builder.model.directory import Directory
from builder.model.places import Municipality
from builder.rules.state import Doubt, State, gathered, worst
from builder.rules.timeline.summary import AreaSummary, Claim, Entry


class Cause(NamedTuple):
    """What one record, or one area's silence, says of a municipality."""

    area: AreaSummary
    state: State
    entry: Entry | None
    through: Municipality | None = None  # the city, ward or namesake that it was said of
    former: bool = False  # the area no longer covers the municipality

    @property
    def level(self) -> int | None:
        return self.state.level


class TownStatus(NamedTuple):
    town: Municipality
    state: State
    causes: tuple[Cause, ...]  # worst first
    quiet_relatives: tuple[Cause, ...] = ()  # of its city or wards; they matter only to its history

    @property
    def level(self) -> int | None:
        return self.state.level

    @property
    def uncertain(self) -> bool:
        return bool(self.state.doubts)

    @property
    def areas(self) -> list[AreaSummary]:
        return list({cause.area.code: cause.area for cause in self.causes}.values())

    @property
    def with_relatives(self) -> tuple[Cause, ...]:
        """All that its history depends on."""
        return *self.causes, *self.quiet_relatives

    @classmethod
    def of(cls, town: Municipality, causes: list[Cause]) -> "TownStatus":
        quiet = tuple(cause for cause in causes if _is_quiet_relative(cause))
        said = sorted((cause for cause in causes if not _is_quiet_relative(cause)), key=_rank)
        return cls(town, worst(cause.state for cause in said), tuple(said), quiet)


def _is_quiet_relative(cause: Cause) -> bool:
    return bool(cause.through) and cause.state.calm


def _rank(cause: Cause) -> tuple[object, ...]:
    """The worst first; then one with a bulletin in force, and the newest."""
    entry = cause.entry
    return (
        cause.state.urgency,
        not (entry and entry.level),
        -entry.issued.timestamp() if entry else 0,
    )


def causes_by_town(areas: Iterable[AreaSummary]) -> dict[str, list[Cause]]:
    causes: dict[str, list[Cause]] = {}
    for area in areas:
        for town in area.towns:
            said = list(_causes(area, town.code))
            causes.setdefault(town.code, []).extend(said or [Cause(area, State(), None)])
    return causes


def no_longer_covered(
    areas: Iterable[AreaSummary], covered: Container[str]
) -> Iterator[tuple[Municipality, Cause]]:
    """Each that is on no river any more. It keeps its addresses, which must never say 発表なし."""
    state = State.of(0, (Doubt.NOT_CARRIED,))
    for area in areas:
        for town in area.former_towns:
            if town.code not in covered:
                yield town, Cause(area, state, None, former=True)


def _causes(area: AreaSummary, town: str) -> Iterator[Cause]:
    claims = [claim for claim in area.claims if town in claim.levels]
    # A lifted record is shown only if no claim has a level or a doubt.
    claims = [c for c in claims if c.level or c.doubts] or sorted(claims, key=_issue_time)[-1:]
    # An unread telegram may be known to have raised the level. What it followed no longer stands.
    announced = max((claim.levels[town] for claim in claims if not claim.entry), default=0)
    claims = [c for c in claims if c.levels[town] >= announced or Doubt.UNREAD not in c.doubts]
    doubts_on_records = gathered(*(claim.doubts for claim in claims if claim.entry))
    for claim in claims:
        adds_a_doubt = not set(claim.doubts) <= set(doubts_on_records)
        if claim.entry or claim.level or adds_a_doubt:
            yield Cause(area, claim.state(town), claim.entry)


def _issue_time(claim: Claim) -> float:
    return claim.entry.issued.timestamp() if claim.entry else 0


def with_wards(
    causes: Mapping[str, list[Cause]], towns: Mapping[str, Municipality], directory: Directory
) -> dict[str, list[Cause]]:
    """A ward and its city share what is said of either. One ward does not speak for another."""
    shared = dict(causes)
    for ward in causes:
        if (city := directory.city_of(ward)) in causes:
            for code, other in ((ward, city), (city, ward)):
                told = [c._replace(through=towns[other]) for c in causes[other] if not c.former]
                shared[code] = shared[code] + told
    return shared

"""The districts that an overflow threatens, as they grow from one bulletin to the next."""

from collections.abc import Sequence
from dataclasses import replace

from builder.model.flood import Overflow, Station
from builder.model.places import Municipality


def listed_in(overflows: Sequence[Overflow]) -> dict[str, tuple[str, ...]]:
    """By municipality's name."""
    listed: dict[str, tuple[str, ...]] = {}
    for overflow in overflows:
        for town in overflow.municipalities:
            listed[town.name] = tuple(dict.fromkeys((*listed.get(town.name, ()), *town.districts)))
    return listed


def added(
    overflows: Sequence[Overflow], overflowing: Sequence[Station], town: str, typed: Sequence[str]
) -> list[Overflow]:
    """Adds to the latest overflow that reaches the municipality. No district is taken away."""
    new = tuple(name for name in typed if name not in listed_in(overflows).get(town, ()))
    result = list(overflows)
    if (index := latest_to_reach(overflows, overflowing, town)) is None:
        return result
    towns = result[index].municipalities
    if town not in _names(towns):
        covered = next(t for s in overflowing for t in s.municipalities if t.name == town)
        towns = (*towns, Municipality(code=covered.code, name=town))
    towns = tuple(replace(t, districts=t.districts + new) if t.name == town else t for t in towns)
    result[index] = replace(result[index], municipalities=towns)
    return result


def latest_to_reach(
    overflows: Sequence[Overflow], overflowing: Sequence[Station], town: str
) -> int | None:
    """The index of one that lists the municipality, or else of one in the same station's stretch."""
    stretches = (_names(station.municipalities) for station in overflowing)
    neighbours = {name for stretch in stretches if town in stretch for name in stretch}
    for wanted in ({town}, neighbours):
        for index in reversed(range(len(overflows))):
            if wanted & _names(overflows[index].municipalities):
                return index
    return None


def _names(towns: Sequence[Municipality]) -> set[str]:
    return {town.name for town in towns}

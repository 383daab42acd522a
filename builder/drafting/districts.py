"""The districts that an overflow threatens, as they grow from one bulletin to the next."""

from collections.abc import Sequence
from dataclasses import replace

from builder.drafting.previous_bulletin import Previous, previous
from builder.drafting.requests import Act, Area, Request
from builder.model.flood import Overflow, Station
from builder.model.places import Municipality
from builder.rules.bulletin import coverage


def _usual_districts(stations: Sequence[Station]) -> dict[str, tuple[str, ...]]:
    """By municipality's name: what the form offers as threatened by an overflow."""
    towns = coverage.united(*(station.municipalities for station in stations))
    return {town.name: town.districts for town in towns}


def offered_districts(
    stations: Sequence[Station], before: Previous | None
) -> dict[str, tuple[str, ...]]:
    """By municipality's name: those that an overflow has been said to threaten, or else the usual."""
    overflows = before.record.overflows if before else ()
    return _usual_districts(stations) | listed_in(overflows)


def changed_districts(area: Area, request: Request) -> dict[str, tuple[str, ...]]:
    """Those that staff have typed. The form fills in every municipality's."""
    offered = offered_districts(area.stations(request.drill), previous(area, request))
    return {town: typed for town, typed in request.districts.items() if typed != offered.get(town)}


def continuing_overflows(
    area: Area, request: Request, before: Previous | None
) -> tuple[list[Overflow], dict[str, list[str]]]:
    """The last bulletin's, with the districts that are typed; and those that are kept though not typed."""
    if not before or request.receded or request.act is Act.LIFT:
        return [], {}
    overflows, kept = list(before.record.overflows), {}
    for town, typed in changed_districts(area, request).items():
        if typed and town not in towns_of_new_overflows(area, request):
            overflows = added(overflows, before.overflowing, town, typed)
            listed = listed_in(overflows).get(town, ())
            if untyped := [name for name in listed if name not in typed]:
                kept[town] = untyped
    return overflows, kept


def widened_for_a_new_overflow(
    area: Area, request: Request, before: Previous | None
) -> dict[str, tuple[str, ...]]:
    """The form starts from an earlier overflow's districts. Left as they are, they narrow no new one."""
    stations = area.stations(request.drill)
    usual, offered = _usual_districts(stations), offered_districts(stations, before)
    return {
        town: (*typed, *others)
        for town, typed in request.districts.items()
        if typed == offered.get(town) and town in towns_of_new_overflows(area, request)
        if (others := [name for name in usual.get(town, ()) if name not in typed])
    }


def towns_of_new_overflows(area: Area, request: Request) -> set[str]:
    stations = (s for s in area.stations(request.drill) if s.name in request.overflows)
    return {town.name for station in stations for town in station.municipalities}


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

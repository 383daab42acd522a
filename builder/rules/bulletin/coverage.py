"""Which municipalities a station covers, and the other facts that a record may leave out."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

from builder.model.flood import Station
from builder.model.notation import station_key
from builder.model.places import Gauge, Municipality

G = TypeVar("G", bound=Gauge)
STATION_FACTS = [f for f in fields(Gauge) if f.name not in ("name", "municipalities", "crests")]
_UNSET: tuple[object, ...] = (None, "", ())


def find(wanted: Gauge, gauges: Sequence[G], shared_code: bool = False) -> G | None:
    """Matches by code and name together, then by whichever is unambiguous, then by a former name."""
    name = station_key(wanted.name)
    named = [g for g in gauges if station_key(g.name) == name]
    coded = [g for g in gauges if wanted.code and g.code == wanted.code]
    both = [g for g in named if g.code == wanted.code]
    for found in (both, named, [] if shared_code else coded):
        if len(found) == 1:
            return found[0]
    renamed = [g for g in gauges if _was_called(g, wanted) or _was_called(wanted, g)]
    return renamed[0] if len(renamed) == 1 else None


def _was_called(gauge: Gauge, other: Gauge) -> bool:
    return bool(gauge.former_names) and other.is_among(gauge.former_names)


def united(*lists: Iterable[Municipality]) -> tuple[Municipality, ...]:
    """The union, in order of first mention. What a later list says of a municipality wins."""
    towns: dict[str, Municipality] = {}
    for town in (town for listed in lists for town in listed):
        if (earlier := towns.get(town.key)) and vars(earlier) != vars(town):
            gaps = {k: v for k, v in vars(earlier).items() if v and not getattr(town, k)}
            town = replace(town, **gaps) if gaps else town
        towns[town.key] = town
    return tuple(towns.values())


def filled(reported: G, known: Gauge) -> G:
    """The record's own facts win; its municipalities only ever add to those known."""
    if reported.quantity and known.quantity not in ("", reported.quantity):
        known = known.in_other_quantity()
    gaps: dict[str, Any] = {
        f.name: getattr(known, f.name) for f in STATION_FACTS if getattr(reported, f.name) in _UNSET
    }
    towns = united(known.municipalities, reported.municipalities)
    return replace(reported, **gaps, municipalities=towns, crests=reported.crests or known.crests)


def each_once(gauges: Iterable[Gauge]) -> tuple[Gauge, ...]:
    """Joins a station that is listed under two spellings. Different codes keep two stations apart."""
    joined: list[Gauge] = []
    for gauge in gauges:
        same = next((earlier for earlier in joined if _is_same(earlier, gauge)), None)
        if same:
            joined[joined.index(same)] = filled(same, gauge)
        else:
            joined.append(gauge)
    return tuple(joined)


def _is_same(one: Gauge, other: Gauge) -> bool:
    codes_differ = one.code and other.code and one.code != other.code
    operators_differ = one.operator and other.operator and one.operator != other.operator
    return one.is_among([other.name]) and not (codes_differ or operators_differ)


def _facts_only(gauge: Gauge) -> Station:
    facts = {fact.name: getattr(gauge, fact.name) for fact in STATION_FACTS}
    return Station(name=gauge.name, municipalities=gauge.municipalities, **facts)


def all_stations(reported: Sequence[Station], known: Sequence[Gauge]) -> tuple[Station, ...]:
    """The record's stations filled in, then those of the area that it does not mention."""
    codes = [station.code for station in reported]
    matches = [
        find(station, known, shared_code=codes.count(station.code) > 1) for station in reported
    ]
    rest = [gauge for gauge in known if not any(gauge is match for match in matches)]
    return (
        *(filled(s, match) if match else s for s, match in zip(reported, matches, strict=True)),
        *map(_facts_only, rest),
    )


def known_stations(metadata: Sequence[Gauge], earlier: Sequence[Gauge]) -> tuple[Station, ...]:
    """The metadata, with what earlier bulletins add to it."""
    return all_stations([_facts_only(gauge) for gauge in metadata], earlier)

"""Adds what a table says of a river to what is known of it."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from builder.model.notation import narrow, station_key
from builder.model.places import Gauge, River
from builder.model.thresholds import Mark
from builder.rules.bulletin import coverage


def _stated(shape: Any) -> dict[str, Any]:
    return {key: value for key, value in vars(shape).items() if value not in (None, "", ())}


def _pairs(old: River, new: River, renames: bool) -> Iterator[tuple[Gauge | None, Gauge]]:
    """Pairs of old (or None) and new station. With `renames`, a unique code is enough to match."""
    codes = [gauge.code for gauge in new.stations]
    for gauge in new.stations:
        match = _known_as(gauge, old, shared_code=not renames or codes.count(gauge.code) > 1)
        if match and gauge.is_among(match.former_names):  # the list is older than the rename
            gauge = replace(gauge, name=match.name)
        yield match, _in_quantity_of(match, gauge) if match else gauge


def _known_as(gauge: Gauge, river: River, shared_code: bool) -> Gauge | None:
    """A row with municipalities is of the lookup table. One without may be any station's."""
    anywhere = None if gauge.municipalities else coverage.find(gauge, river.gauges, shared_code)
    return anywhere or coverage.find(gauge, river.stations, shared_code)


def _in_quantity_of(known: Gauge, gauge: Gauge) -> Gauge:
    """A table does not say what a station reports, so what is known of that stands."""
    is_settled = known.quantity or known.thresholds or known.other_thresholds
    if is_settled and gauge.thresholds and known.measure != gauge.measure:
        gauge = gauge.in_other_quantity()
    return replace(gauge, quantity=known.quantity) if known.other_thresholds else gauge


def _updated(known: Gauge, gauge: Gauge) -> Gauge:
    for key in ("thresholds", "other_thresholds"):
        if (before := getattr(known, key)) and (now := getattr(gauge, key)):
            both: dict[str, Any] = {key: replace(before, **_stated(now))}
            gauge = replace(gauge, **both)
    return replace(coverage.filled(gauge, known), former_names=_former_names(known, gauge.name))


def merged(old: River, new: River, renames: bool = True) -> River:
    """Values that `new` gives replace those of `old`. All others are kept."""
    stations, other_stations = list(old.stations), list(old.other_stations)
    for match, gauge in _pairs(old, new, renames):
        if not match:
            stations.append(gauge)
        elif match in old.stations:
            index = old.stations.index(match)
            stations[index] = _updated(stations[index], gauge)
        else:
            index = old.other_stations.index(match)
            other_stations[index] = _updated(other_stations[index], gauge)
    name = old.name if new.name in old.former_names else new.name
    names = {narrow(office.name) for office in old.offices}
    return replace(
        old,
        name=name,
        former_names=_former_names(old, name),
        reading=new.reading or old.reading,
        offices=old.offices + tuple(o for o in new.offices if narrow(o.name) not in names),
        rivers=tuple({river.name: river for river in (*old.rivers, *new.rivers)}.values()),
        stations=tuple(stations),
        other_stations=tuple(other_stations),
        readings=(old.readings or {}) | (new.readings or {}) or None,
    )


def _former_names(old: Gauge | River, name: str) -> tuple[str, ...]:
    """A list that gives a code a new name has renamed it."""
    if name == old.name:
        return old.former_names
    names = dict.fromkeys((*old.former_names, old.name))
    return tuple(former for former in names if station_key(former) != station_key(name))


def differences(
    old: River, new: River, renames: bool = True
) -> Iterator[tuple[str, Decimal, Mark]]:
    """The figures that the two state differently: the station, its old figure and its new."""
    for match, gauge in _pairs(old, new, renames):
        for mark in (*gauge.marks, *gauge.duty_marks):
            before = match.threshold(mark.key) if match else None
            if before is not None and before != mark.value:
                yield gauge.name, before, mark

"""Adds what a table says of a river to what is known of it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from builder.imports import station_faults
from builder.model.notation import narrow, station_key
from builder.model.places import Gauge, River
from builder.problems.language import Text
from builder.rules.bulletin import coverage


def _stated(shape: Any) -> dict[str, Any]:
    return {key: value for key, value in vars(shape).items() if value not in (None, "", ())}


def _pairs(old: River, new: River, renames: bool) -> Iterator[tuple[Gauge | None, Gauge]]:
    """Pairs of old (or None) and new station. With `renames`, a unique code is enough to match."""
    codes = [gauge.code for gauge in new.stations]
    for gauge in new.stations:
        match = coverage.find(gauge, old.stations, not renames or codes.count(gauge.code) > 1)
        if match and gauge.is_among(match.former_names):  # the list is older than the rename
            gauge = replace(gauge, name=match.name)
        if match and gauge.thresholds and match.measure != gauge.measure:
            gauge = gauge.in_other_quantity() if match.thresholds else gauge
        yield match, gauge


def merged(old: River, new: River, renames: bool = True) -> River:
    """Values that `new` gives replace those of `old`. All others are kept."""
    stations = list(old.stations)
    for match, gauge in _pairs(old, new, renames):
        if not match:
            stations.append(gauge)
            continue
        for key in ("thresholds", "other_thresholds"):
            if (before := getattr(match, key)) and (now := getattr(gauge, key)):
                both: dict[str, Any] = {key: replace(before, **_stated(now))}
                gauge = replace(gauge, **both)
        gauge = replace(
            coverage.filled(gauge, match), former_names=_former_names(match, gauge.name)
        )
        stations[stations.index(match)] = gauge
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
        readings=(old.readings or {}) | (new.readings or {}) or None,
    )


def _former_names(old: Gauge | River, name: str) -> tuple[str, ...]:
    """A list that gives a code a new name has renamed it."""
    names = dict.fromkeys((*old.former_names, old.name))
    return tuple(former for former in names if station_key(former) != station_key(name))


def differences(old: River, new: River, renames: bool = True) -> Iterator[Text]:
    """The figures that the two state differently."""
    for match, gauge in _pairs(old, new, renames):
        for mark in gauge.marks:
            before = match.threshold(mark.key) if match else None
            if before is not None and before != mark.value:
                yield station_faults.threshold_differs(gauge.name, before, mark)

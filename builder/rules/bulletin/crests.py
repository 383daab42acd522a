"""A station's crests. They are no part of any record, so they always come from today's river."""

from collections.abc import Iterable
from datetime import datetime

from builder.model.places import Crest, Gauge, River
from builder.rules.bulletin import coverage


def crests_of(station: Gauge, river: River | None) -> tuple[Crest, ...]:
    """`station` may have an earlier name. One that reported the other quantity has none."""
    if not (river and any(gauge.crests for gauge in river.gauges)):
        return ()
    today = coverage.find(station, river.gauges)
    return today.crests if today and today.measure == station.measure else ()


def highest(crests: Iterable[Crest]) -> Crest | None:
    return max(crests, key=lambda crest: (crest.value, crest.time), default=None)


def between(crests: Iterable[Crest], start: datetime, end: datetime) -> list[Crest]:
    return sorted((c for c in crests if start <= c.time <= end), key=lambda crest: crest.time)

"""Compares two published states of one site, one of which another machine may have built."""

from datetime import timedelta

from builder.model.notation import station_key
from builder.model.published import PublishedArea, PublishedRecord, PublishedSite
from builder.rules.timeline.floods import TYPED_COPY_WITHIN
from builder.rules.timeline.identity import path_parts
from builder.rules.timeline.summary import Entry

_ANOTHER_FLOOD = timedelta(days=1)


def only_on(site: PublishedSite, other: PublishedSite) -> dict[str, PublishedArea]:
    """By area, the newest records of `site` that `other` neither has nor has superseded."""
    found = {}
    for code, area in site.areas.items():
        others = other.areas[code].records if code in other.areas else ()
        records = (r for r in area.records if not any(stands_for(own, r) for own in others))
        if unmatched := tuple(records):
            found[code] = area._replace(records=unmatched)
    return found


def stands_for(own: Entry | PublishedRecord, record: PublishedRecord) -> bool:
    """Whether `own` is the record, or follows it. Its author may never have seen the record."""
    if not same_series(record, own):
        return False
    serial, own_serial = path_parts(record.path)[0], path_parts(own.path)[0]
    if own_serial == serial and _is_same_bulletin(own, record):
        return True
    if own.updated <= record.updated:
        return False
    if own_serial > serial:
        return True
    if own.action != "issue":
        return own_serial in (serial, 0)
    # A serial that starts again is a new flood, or the work of an office that is behind.
    return is_as_high(own, record) or own.issued - record.issued >= _ANOTHER_FLOOD


def _is_same_bulletin(own: Entry | PublishedRecord, record: PublishedRecord) -> bool:
    if (own.level or 0) != record.level or not is_as_high(own, record):
        return False
    if record.action != "issue":
        return own.updated == record.updated
    return own.action == "issue" and abs(own.issued - record.issued) <= TYPED_COPY_WITHIN


def is_as_high(own: Entry | PublishedRecord, record: PublishedRecord) -> bool:
    """Whether `own` is at least as high for the area, and for each municipality that both name."""
    towns = own.levels.keys() & record.levels.keys()
    each_town = all((own.levels[town] or 0) >= record.levels[town] for town in towns)
    return each_town and (own.level or 0) >= record.level


def same_series(record: Entry | PublishedRecord, own: Entry | PublishedRecord) -> bool:
    if own.kind != record.kind:
        return False
    if record.stations and own.stations:
        return set(map(station_key, record.stations)) <= set(map(station_key, own.stations))
    return path_parts(own.path)[1] == path_parts(record.path)[1]

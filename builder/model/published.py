"""What the site said when it was last built."""

import re
from datetime import datetime
from typing import NamedTuple

from builder.model.places import Municipality

RECORD_PATH = re.compile(r"(bulletins|notices|drills)/(?P<area>[0-9a-z-]{1,32})/[0-9a-z-]{1,80}/")


class PublishedRecord(NamedTuple):
    """A record that set an area's level on the published site."""

    path: str
    kind: str
    series: str  # the tag of its station, if it is one station's
    serial: int
    title: str
    headline: str
    issuers: tuple[str, ...]
    issued: datetime
    updated: datetime
    action: str
    stations: tuple[str, ...]
    level: int
    levels: dict[str, int]  # by municipality code
    already_lost: bool


class PublishedArea(NamedTuple):
    name: str
    towns: tuple[Municipality, ...]
    records: tuple[PublishedRecord, ...]
    carried: bool = True


class PublishedSite(NamedTuple):
    areas: dict[str, PublishedArea]
    paths: frozenset[str] = frozenset()  # the folder of each real record that has a page
    sample: bool = False
    generated: float = 0  # seconds since the epoch
    revision: str = ""

    @property
    def without_lost(self) -> "PublishedSite":
        """The same site, without the records that it lists as lost."""
        areas = {
            code: area._replace(records=tuple(r for r in area.records if not r.already_lost))
            for code, area in self.areas.items()
        }
        return self._replace(areas=areas)


class SiteState(NamedTuple):
    """What a site's latest.json says. Two sites with the same state show the same records."""

    revision: str = ""  # of the levels in force, and their doubts
    listed: str = ""  # a digest of the recent records of every kind, drills too


class ListedRecord(NamedTuple):
    """A line of records.json: enough to tell whether a content folder lacks the record."""

    path: str
    updated_at: datetime
    level: int


class HostRecords(NamedTuple):
    """The newest records that the host has, and that the site here has never listed."""

    areas: dict[str, PublishedArea]
    files: dict[str, bytes]  # by path; `catch-up` needs these, so a send must not delete them


NOTHING_PUBLISHED = PublishedSite({})
NO_HOST_RECORDS = HostRecords({}, {})

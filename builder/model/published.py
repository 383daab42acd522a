"""What the site said when it was last built."""

import hashlib
import re
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from builder.model.places import Municipality
from builder.model.record import Action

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
    action: Action
    stations: tuple[str, ...]
    level: int
    levels: dict[str, int]  # by municipality code
    already_lost: bool


class PublishedArea(NamedTuple):
    name: str
    towns: tuple[Municipality, ...]
    records: tuple[PublishedRecord, ...]
    carried: bool = True
    register: str = ""  # its digest. The first three releases published none, nor does a sample


class PublishedSite(NamedTuple):
    areas: dict[str, PublishedArea]
    paths: frozenset[str] = frozenset()  # the folder of each real record that has a page
    sample: bool = False
    generated: float = 0  # seconds since the epoch
    revision: str = ""

    @property
    def state(self) -> "SiteState":
        return SiteState.of(self.revision, [area.register for area in self.areas.values()])


class SiteState(NamedTuple):
    """What a site's latest.json says. Two sites with the same state show the same records."""

    revision: str = ""  # of the levels in force, and their doubts
    registers: str = ""  # a digest of every area's register
    listed: str = ""  # a digest of the recent records of every kind, drills too

    @classmethod
    def of(cls, revision: str, registers: Sequence[str], listed: str = "") -> "SiteState":
        """`registers` are the areas' digests, in order of code."""
        return cls(revision, hashlib.sha256(" ".join(registers).encode()).hexdigest()[:16], listed)

    def is_like(self, other: "SiteState") -> bool:
        """Whether the two differ in drills at most."""
        return (self.revision, self.registers) == (other.revision, other.registers)


class ListedRecord(NamedTuple):
    """A line of records.json: enough to tell whether a content folder lacks the record."""

    path: str
    updated_at: datetime
    level: int


NOTHING_PUBLISHED = PublishedSite({})

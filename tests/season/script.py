"""What happens in a season: what is issued, what is true after each record, and what goes wrong."""

import bisect
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from itertools import accumulate
from typing import NamedTuple

from benchmark import archive
from builder.model.places import Municipality

MINUTE, HOUR, DAY = 60, 3600, 86_400
WEEK = 7 * DAY
FORECAST, WATER_LEVEL = "指定河川洪水予報", "水位周知河川に関する情報"
TOWNS = [Municipality(code=f"3560{n}", name=f"第{n}町") for n in range(6)]
TROUBLES = (
    *("freeze", "no pulse", "feed down", "404", "cut"),
    *("failed send", "hung send", "put back", "stale copy", "stand-in"),
    *("killed", "lost file", "full disk"),
    *("host down", "power cut", "throttled mail"),
)


class Issued(NamedTuple):
    at: int  # seconds into the season
    river: object
    title: str  # of its entry in the feed; "" for a record that staff type
    data: bytes
    levels: dict  # by municipality: the last known after it
    withdraws: bool = False
    typed_copy: bytes = b""  # what staff type in its place while the feed is down
    level: int = 0  # of the area, after it
    act: str = "issue"  # in a duet also edit, remove or revise
    by: str = ""  # in a duet, the office that does it
    name: str = ""  # in a duet, the file that it touches

    def file_name(self, start):
        utc = start + timedelta(seconds=self.at, hours=-9)
        kind = {FORECAST: "VXKO50", WATER_LEVEL: "VXSU50", "": "typed"}[self.title]
        return f"{utc:%Y%m%d%H%M%S}_0_{kind}_{self.river.code}.{'xml' if self.title else 'yaml'}"


class Spell(NamedTuple):
    start: int
    end: int
    kind: str


@dataclass
class Script:
    days: float
    rivers: list
    issued: list  # in order of time
    other_entries: list  # when the feed gains an entry that is no flood telegram
    spells: list = field(default_factory=list)
    start: datetime = archive.START

    def __post_init__(self):
        self._under_way = {
            (spell.kind, minute): spell.start
            for spell in sorted(self.spells, reverse=True)
            for minute in range(spell.start // MINUTE, spell.end // MINUTE)
        }

    def since(self, kind, now):
        """When the spell that is under way began, or None."""
        return self._under_way.get((kind, now // MINUTE))

    def meets(self, spell, kind):
        others = (other for other in self.spells if other.kind == kind)
        return any(other.start < spell.end and spell.start < other.end for other in others)

    def during(self, kind, now):
        return self.since(kind, now) is not None


def own_week(rng):
    """Times of entries like a real week's: about 300 a day, in bursts, with lulls of up to 3 hours."""
    gaps = (min(int(rng.lognormvariate(5.0, 1.2)) + 1, 3 * HOUR) for _ in range(3000))
    return [time for time in accumulate(gaps) if time < WEEK]


def recorded_week(path):
    times = [datetime.fromisoformat(line) for line in path.read_text().split()]
    return [int((time - times[0]).total_seconds()) for time in times]


def week_after_week(week, days):
    """From the week before the season, so that the feed has a past."""
    return [WEEK * number + time for number in range(-1, days // 7 + 1) for time in week]


def invented_rivers(rng, count, typed=2):
    """The last, which are typed, have codes of the office's own, and are not in JMA's feed."""
    rivers = []
    for number, river in enumerate(archive.rivers(rng, count)):
        stations = (replace(g, municipalities=tuple(rng.sample(TOWNS, 2))) for g in river.stations)
        code = f"own-{number}" if number >= count - typed else river.code
        rivers.append(replace(river, code=code, stations=tuple(stations)[:2]))
    return rivers


def flood(rng, river, title, at, mishaps=True, lifted=True):
    """Four bulletins. The second may be corrected or withdrawn."""
    steps = sorted(rng.sample(range(7), 3))
    if lifted:
        steps.append(7)
    issued = []
    for serial, step in enumerate(steps, 1):
        time = archive.START + timedelta(seconds=at)
        record = bulletin(rng, river, step, serial=serial, issued=time, observed=time)
        issued.append(as_issued(at, river, title, record))
        action = rng.choice(["", "correction", "cancel"]) if mishaps and serial == 2 else ""
        if action:
            at += rng.randrange(5, 30) * MINUTE
            keys = {"serial": 2, "issued": time, "observed": time, "action": action}
            sent = archive.START + timedelta(seconds=at)
            mended = as_issued(
                at, river, title, bulletin(rng, river, rng.randrange(7), sent=sent, **keys)
            )
            withdrawal = mended._replace(levels=issued[0].levels, withdraws=True)
            issued.append(withdrawal if action == "cancel" else mended)
        at += rng.randrange(20, 180) * MINUTE
    return issued


def bulletin(rng, river, step, **keys):
    return replace(archive.bulletin(rng, replace(river, code="0"), step), area=river.code, **keys)


def as_issued(at, river, title, record):
    levels = {}
    for gauge, station in zip(river.stations, record.stations, strict=True):
        levels |= {t.code: max(station.level, levels.get(t.code, 0)) for t in gauge.municipalities}
    if not title:
        return Issued(at, river, title, archive.as_yaml(record), levels, level=record.level)
    data = archive.as_telegram(record, river).replace(FORECAST.encode(), title.encode(), 1)
    copy = replace(record, issued=record.issued + timedelta(minutes=3))
    return Issued(
        at,
        river,
        title,
        data,
        levels,
        typed_copy=archive.as_yaml(copy) if title == FORECAST else b"",
    )


def between(times, start, end):
    """The slice of sorted times that lie from `start` to `end`."""
    return slice(bisect.bisect_left(times, start), bisect.bisect(times, end))

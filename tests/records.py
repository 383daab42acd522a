"""Short records of the default river, 青川, for stories about which of them stands."""

from tests.office import flood, station

OTHER = "990000000200"


def bulletin(serial, *, level, issued, **keys):
    """A flood bulletin without readings, with 上橋 at the area's level."""
    return flood(serial, level, station("上橋", level), issued=issued, observed="") | keys


def correction(serial, *, level, issued, **keys):
    return bulletin(serial, level=level, issued=issued, action="訂正", **keys)


def withdrawal(serial, *, issued, **keys):
    return bulletin(serial, level=0, issued=issued, action="取消", stations=[], **keys)


def arrival(serial, *, level, issued, at=None, **keys):
    """A 水位到達情報 in the area's series. `at` gives the level of each station that it names."""
    named = [station(name, station_level) for name, station_level in (at or {}).items()]
    return bulletin(serial, level=level, issued=issued, type="water_level", stations=named) | keys


def station_arrival(serial, *, level, issued, at="上橋", **keys):
    """A 水位到達情報 in one station's series."""
    event = "氾濫注意水位" if level else "氾濫注意水位解除"
    wording = {"station": at, "event": event, "text": "水位のお知らせ", "headline": ""}
    return arrival(serial, level=level, issued=issued) | wording | keys


def unreadable(record):
    """With a misspelt key."""
    return record | {"headlin": "誤"}


RISING = [
    bulletin(1, level=2, issued="2026-07-09 22:10"),
    bulletin(2, level=3, issued="2026-07-09 23:40"),
]
ENDED = [
    bulletin(1, level=2, issued="2026-07-01 01:00"),
    bulletin(2, level=4, issued="2026-07-01 02:00"),
    bulletin(3, level=3, issued="2026-07-01 03:00"),
    bulletin(4, level=0, issued="2026-07-01 04:00"),
]
TODAY = [
    bulletin(1, level=2, issued="2026-07-10 01:00"),
    bulletin(2, level=4, issued="2026-07-10 02:00"),
    bulletin(3, level=0, issued="2026-07-10 03:00"),
]


def town_levels(evidence):
    return [state[0] for state in evidence.at().states().values()]


def town_states(evidence, *towns):
    """A river for each municipality, at the level given. For None, its bulletin cannot be read."""
    for number, (code, name, level) in enumerate(towns):
        bridge = {"name": "橋", "municipalities": [{"code": code, "name": name}]}
        evidence.river(bridge, code=f"r{number}", name=f"川{number}")
        if level != 0:
            record = flood(1, level or 2, station("橋", level or 2), area=f"r{number}")
            evidence.issue(record if level else unreadable(record))
    evidence.at()
    return [evidence.state(code) for code, _, _ in towns]

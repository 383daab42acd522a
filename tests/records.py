"""Short records of the default river, 青川, for stories about which of them stands."""

from tests.office import flood, station

OTHER = "990000000200"


def bulletin(serial, level, issued, **keys):
    """A bulletin without readings. `issued` may leave out July 2026."""
    issued = issued if issued[4:5] == "-" else f"2026-07-{issued}"
    return flood(serial, level, station("上橋", level), issued=issued, observed="") | keys


def arrival(serial, level, issued, *stations, **keys):
    named = [station(name, own) for name, own in stations]
    return bulletin(serial, level, issued, type="water_level", stations=named) | keys


def station_arrival(serial, level, issued, name="上橋", **keys):
    event = "氾濫注意水位" if level else "氾濫注意水位解除"
    own = {"station": name, "event": event, "text": "水位のお知らせ", "headline": ""}
    return arrival(serial, level, issued) | own | keys


def unreadable(record):
    return record | {"headlin": "誤"}


def correction(serial, level, issued, **keys):
    return bulletin(serial, level, issued, action="訂正", **keys)


def withdrawal(serial, issued, **keys):
    return bulletin(serial, 0, issued, action="取消", stations=[], **keys)


RISING = [bulletin(1, 2, "09 22:10"), bulletin(2, 3, "09 23:40")]
ENDED = [
    bulletin(1, 2, "01 01:00"),
    bulletin(2, 4, "01 02:00"),
    bulletin(3, 3, "01 03:00"),
    bulletin(4, 0, "01 04:00"),
]
TODAY = [bulletin(1, 2, "10 01:00"), bulletin(2, 4, "10 02:00"), bulletin(3, 0, "10 03:00")]


def town_levels(evidence):
    return [state[0] for state in evidence.at().states().values()]


def town_states(evidence, *towns):
    """A river for each municipality, at the level given."""
    for number, (code, name, level) in enumerate(towns):
        own = {"name": "橋", "municipalities": [{"code": code, "name": name}]}
        evidence.river(own, code=f"r{number}", name=f"川{number}")
        if level != 0:
            record = flood(1, level or 2, station("橋", level or 2), area=f"r{number}")
            evidence.issue(record if level else unreadable(record))
    evidence.at()
    return [evidence.state(code) for code, _, _ in towns]

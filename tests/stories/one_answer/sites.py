"""Seeded sites with several rivers, a city with wards, and each kind of doubt."""

import random
import re
from datetime import timedelta

from builder.model.times import parse_time
from tests.agency import SHONAI, TELEGRAMS
from tests.office import flood, gauge, station

TOWNS = {
    "35208": "岩国市",
    "35321": "和木町",
    "35215": "周南市",
    "34100": "広島市",
    "34101": "広島市中区",
    "34105": "広島市安佐南区",
}
RIVERS = {"990000000100": "青川", "990000000200": "赤川", "990000000300": "白川"}
STATIONS = ("上橋", "下橋")
START = parse_time("2026-07-10 00:00")


class Story:
    """An office that issues a random record every ten minutes."""

    def __init__(self, office, seed):
        self.office, self.random, self.now = office, random.Random(seed), START
        self.last = {}  # by area, its newest flood bulletin
        self.notices = dict.fromkeys(RIVERS, 0)  # by area, how many 水位到達情報 it has had
        for code, name in RIVERS.items():
            office.river(*(self._gauge(name) for name in STATIONS), code=code, name=name)
        if self.random.random() < 0.5:
            office.river(self._gauge("遠橋"), code="990000000900", name="遠川", carried=False)

    def _gauge(self, name):
        towns = [{"code": code, "name": TOWNS[code]} for code in self.random.sample([*TOWNS], 2)]
        towns[0]["districts"] = ["本町"]
        return gauge(name, municipalities=towns)

    def _timed(self, area):
        self.now += timedelta(minutes=10)
        time = f"{self.now:%Y-%m-%d %H:%M}"
        return {"area": area, "issued": time, "observed": time}

    def go_on(self):
        """One sound step."""
        area = self.random.choice([*RIVERS])
        steps = [self.bulletin, self.all_clear, self.withdrawal, self.notice]
        (step,) = self.random.choices(steps, weights=[5, 3, 1, 1])
        step(area)

    def _next_serial(self, area):
        last = self.last.get(area)
        return last["serial"] + 1 if last and last["level"] else 1

    def bulletin(self, area, **keys):
        levels = [self.random.choice((2, 3, 4, 5)), self.random.choice((0, 0, 2, 3))]
        self.random.shuffle(levels)
        stations = [
            station(
                name,
                level,
                flooding=self.random.choice(("confirmed", "feared")) if level == 5 else "",
            )
            for name, level in zip(STATIONS, levels, strict=True)
        ]
        record = flood(self._next_serial(area), max(levels), *stations) | self._timed(area)
        self.last[area] = record | {"headline": f"{RIVERS[area]}では、水位が変わる見込み"}
        self.office.issue(self.last[area] | keys)

    def all_clear(self, area):
        if self._next_serial(area) == 1:
            return self.bulletin(area)
        self.last[area] = flood(self._next_serial(area), 0, station("上橋", 0)) | self._timed(area)
        return self.office.issue(self.last[area])

    def withdrawal(self, area):
        """Of a bulletin that has only just been issued, as a mistake would be."""
        self.bulletin(area)
        self.office.issue(self.last[area] | self._timed(area) | {"action": "cancel"})

    def notice(self, area):
        self.notices[area] += 1
        level, event = self.random.choice([(4, "danger"), (0, "advisory_lifted")])
        keys = {"type": "water_level", "serial": self.notices[area], "level": level, "event": event}
        self.office.issue(keys | self._timed(area) | {"station": self.random.choice(STATIONS)})

    def unreadable(self, area):
        self.bulletin(area, headlin="誤")

    def cut_telegram(self, area):
        """Its head announces level 5, and nothing else of it can be read."""
        self.now += timedelta(minutes=10)
        head = TELEGRAMS["shonai/2"].decode().partition("<Body")[0].replace(SHONAI, area)
        head = re.sub("<Code>3.<", "<Code>51<", head).replace("T12:20", f"T{self.now:%H:%M}")
        self.office.write("bulletins/cut.xml", head)

    def lost(self, area):
        self.bulletin(area)
        self.build()
        max(self.office.content.glob("bulletins/*.yaml")).unlink()

    def outage(self, area):
        self.now += timedelta(minutes=1)
        self.office.write("bulletins/feed.outage", {"since": self.now.isoformat(), "areas": [area]})

    def disorder(self, area):
        self.bulletin(area)
        self.bulletin(area, issued=f"{self.now - timedelta(days=1):%Y-%m-%d %H:%M}")

    def overdue(self, _area):
        self.now += timedelta(days=4)

    def nothing(self, _area):
        """No mishap."""

    def build(self):
        self.office.build("--keep-going", status=None, now=self.now.isoformat())


MISHAPS = (
    Story.nothing,
    Story.unreadable,
    Story.cut_telegram,
    Story.lost,
    Story.outage,
    Story.disorder,
    Story.overdue,
)


def random_site(office, seed):
    """Built, and watched. The mishaps take turns, so that a few seeds meet them all."""
    office.write("site.yaml", {"heartbeat": {}, "languages": ["zh-Hans", "ko", "vi", "pt"]})
    story = Story(office, seed)
    for _ in range(story.random.randint(2, 9)):
        story.go_on()
    MISHAPS[seed % len(MISHAPS)](story, story.random.choice([*RIVERS]))
    story.build()
    return story

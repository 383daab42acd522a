"""An office over the years: it issues every kind of record, and does all that can be done to a river."""

import copy
import itertools
import os
import shutil
from datetime import timedelta

import yaml

from benchmark.archive import as_telegram
from builder.model.times import parse_time
from builder.pipeline.files import parse_file
from builder.register.identity import record_path
from builder.sources.files import read_file
from builder.system.cache import cache_folder, unpack
from tests.office import AREA, CITY, ROOT, TOWN, VILLAGE, Office, gauge
from tests.register.records import NEWCOMER

TOWNS = (CITY, TOWN, VILLAGE, NEWCOMER, "35204")
RIVER = f"rivers/{AREA}.yaml"


def demonstrated(name):
    """A record of the demonstration, without the keys that tie it to its own river and day."""
    record = yaml.load(
        (ROOT / f"content/bulletins/notices/{name}.yaml").read_bytes(), yaml.BaseLoader
    )
    return {k: v for k, v in record.items() if k not in ("area", "issued", "attachments")}


def path_of(record):
    return record_path(read_file("bulletins/a.yaml", yaml.dump(record).encode()).sourced.value)


class Years:
    """Each step returns the paths of the published records that it changes on purpose, if any."""

    def __init__(self, folder, rng):
        self._folder, self._rng, self._numbers = folder, rng, itertools.count(1)
        self.now = parse_time("2026-06-01 09:00")
        self.office = Office(folder / "0")
        self.office.river(
            gauge("上橋", CITY, TOWN, code="11"), gauge("下橋", TOWN, VILLAGE, code="12")
        )
        self._typed = {}  # by file
        self._flood = []  # the bulletins of the flood under way
        self._serials = {}

    # Issuing

    def _issue(self, record, as_xml=False):
        self.now += timedelta(minutes=self._rng.choice((1, 60, 600)))
        record = {"area": AREA, "issued": f"{self.now:%Y-%m-%d %H:%M}"} | record
        name = f"bulletins/{next(self._numbers)}"
        if as_xml:
            typed = read_file(f"{name}.yaml", yaml.dump(record).encode()).sourced.value
            river = unpack(parse_file(RIVER, (self.office.content / RIVER).read_bytes()).parsed)
            self.office.write(f"{name}.xml", as_telegram(typed, river.value))
        else:
            self.office.write(f"{name}.yaml", record)
            self._typed[f"{name}.yaml"] = record
        return record

    def _next_serial(self, *series):
        self._serials[series] = self._serials.get(series, 0) + 1
        return self._serials[series]

    def _station(self):
        return self._rng.choice(self._river()["stations"])

    def bulletin(self, **keys):
        level = self._rng.choice((2, 3, 4, 5, 0) if self._flood and not keys else (2, 4, 5))
        station = self._station()
        record = {
            "type": "flood",
            "serial": len(self._flood) + 1,
            "level": level,
            "headline": "水位が変わる見込み",
            "observed": f"{self.now:%Y-%m-%d %H:%M}",
            "stations": [{"name": station["name"], "level": level, "values": ["4.35", "4.50"]}],
        }
        if level == 5:
            site = f"{next(self._numbers)}地先"
            record["overflows"] = [{"site": site, "municipalities": station["municipalities"]}]
        self._flood.append(self._issue(record | keys, not keys and self._rng.random() < 0.3))
        if not level:
            self._flood = []

    def fighting(self):
        station, stage = self._station(), self._rng.choice(("準備", "出動", "解除"))
        serial = self._next_serial("fighting", station["code"])
        keys = {"station": station["name"], "stage": stage, "water_level": "3.10"}
        self._issue({"type": "flood_fighting", "serial": serial} | keys)

    def arrival(self):
        station = self._station()
        level, event = self._rng.choice(((4, "danger"), (0, "danger_lifted")))
        keys = {"station": station["name"], "level": level, "event": event, "water_level": "4.10"}
        keys |= {"observed": f"{self.now:%Y-%m-%d %H:%M}"}
        self._issue({"type": "water_level", "serial": self._next_serial(station["code"])} | keys)

    def surge(self):
        self._issue(demonstrated("surge") | {"serial": self._next_serial("surge")})

    def report(self):
        name = self._rng.choice(("situation", "overview", "disaster"))
        self._issue(demonstrated(name) | {"serial": self._next_serial(name)})

    # Correcting

    def correct_by_the_next_serial(self):
        return self.bulletin(corrects=len(self._flood)) if self._flood else self.bulletin()

    def withdraw(self):
        if not self._flood:
            return self.bulletin()
        self._issue(
            {"type": "flood", "serial": self._rng.randint(1, len(self._flood)), "action": "cancel"}
        )
        return None

    def edit_in_place(self):
        if not self._typed:
            return self.report()
        name = self._rng.choice(sorted(self._typed))
        self._typed[name] = record = self._typed[name] | {"notice": f"追記{next(self._numbers)}"}
        self.office.write(name, record)
        return {path_of(record)}

    def attach(self):
        if not self._flood:
            return self.bulletin()
        number, bulletin = next(self._numbers), self._rng.choice(self._flood)
        self.office.write(f"attachments/{number}.pdf", b"%%PDF-%d" % number)
        supplement = {key: bulletin[key] for key in ("area", "serial", "issued")}
        supplement["attachments"] = [{"file": f"attachments/{number}.pdf", "title": "位置図"}]
        self.office.write(f"bulletins/{number}.yaml", {"type": "attachments"} | supplement)
        return {path_of(bulletin)}

    # Revising

    def _river(self):
        return yaml.load((self.office.content / RIVER).read_bytes(), yaml.BaseLoader)

    def _revise(self, **keys):
        self.office.write(RIVER, self._river() | keys)

    def _revise_a_station(self, change):
        stations = copy.deepcopy(self._river()["stations"])
        index = self._rng.randrange(len(stations))
        stations[index] = stations[index] | change(stations[index])
        self._revise(stations=stations)

    def raise_a_threshold(self):
        danger = self._rng.choice(("4.20", "4.40", "4.70"))
        self._revise_a_station(lambda s: {"thresholds": s["thresholds"] | {"danger": danger}})

    def change_municipalities(self):
        towns = gauge("", *self._rng.sample(TOWNS, 2))["municipalities"]
        self._revise_a_station(lambda _: {"municipalities": towns})

    def rename_a_station(self):
        name = f"第{next(self._numbers)}橋"
        self._revise_a_station(
            lambda s: {"name": name, "former_names": [*s.get("former_names", ()), s["name"]]}
        )

    def replace_a_station(self):
        number = next(self._numbers)
        added = gauge(f"新{number}橋", *self._rng.sample(TOWNS, 2), code=str(100 + number))
        self._revise(stations=[*self._river()["stations"][1:], added])

    def rename_the_river(self):
        self._revise(name=f"第{next(self._numbers)}川", former_names=[self._river()["name"]])

    def change_the_issuer(self):
        name = f"第{next(self._numbers)}事務所"
        self._revise(offices=[{"name": name, "contact": name}])
        self.office.write("site.yaml", {"publisher": name})

    def retire_or_reopen(self):
        self._revise(retired="false" if self._river().get("retired") == "true" else "true")

    def import_a_list(self):
        heading = "予報区域コード,予報区域名,観測所コード,観測所名,氾濫危険水位,市町村名"
        row = f"{AREA},{self._river()['name']},{self._station()['code']},表{next(self._numbers)}橋,4.30,岩国市"
        (table := self._folder / "list.csv").write_text(f"{heading}\n{row}\n", "utf-8")
        self.office.run("import-stations", table, "--overwrite")

    # The machine

    def delete_the_cache(self):
        shutil.rmtree(cache_folder(self.office.out))

    def move_to_a_new_pc(self):
        moved = Office(self._folder / str(next(self._numbers)))
        shutil.rmtree(moved.content)
        for name in ("content", "logs"):
            if (self.office.folder / name).exists():
                os.rename(self.office.folder / name, moved.folder / name)
        self.office = moved

    ISSUING = (bulletin, bulletin, bulletin, bulletin, fighting, arrival, surge, report)
    CORRECTING = (correct_by_the_next_serial, withdraw, edit_in_place, attach)
    REVISING = (
        raise_a_threshold,
        change_municipalities,
        rename_a_station,
        replace_a_station,
        rename_the_river,
        change_the_issuer,
        retire_or_reopen,
        import_a_list,
    )
    MOVING = (delete_the_cache, move_to_a_new_pc)

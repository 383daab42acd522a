"""A seeded archive of invented rivers and floods, for the benchmark and the property tests."""

import random
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from builder.drafting import criteria
from builder.model.flood import Basin, FloodBulletin, Rain, RainPeriod, Station
from builder.model.places import Edition, Gauge, Municipality, Office, River, Section
from builder.model.plain import plain
from builder.model.site import Settings
from builder.model.thresholds import Thresholds
from builder.model.times import JST
from builder.render.environment import environment
from builder.render.exported import exported
from builder.rules.bulletin import completion
from builder.rules.bulletin.codes import Codes
from builder.sources.postal import directory
from builder.sources.yaml_text import yaml_text
from builder.system.resources import shipped_files

START = datetime(2026, 6, 1, tzinfo=JST)
SYLLABLES = dict(
    zip(
        "山田野原沢島松高石森岡北中井宮",
        [
            "やま",
            "た",
            "の",
            "はら",
            "さわ",
            "しま",
            "まつ",
            "たか",
            "いし",
            "もり",
            "おか",
            "きた",
            "なか",
            "い",
            "みや",
        ],
        strict=True,
    )
)
COURSE = (2, 3, 4, 5, 4, 3, 2, 0)
WORDING = {
    0: "lifted",
    2: "advisory_reached",
    3: "evacuation_rising",
    4: "danger_reached",
    5: "overflow_feared",
}
_TELEGRAM = environment(shipped_files()).get_template("telegram.xml")


def _name(rng, ending="", ending_read=""):
    kanji = rng.sample(list(SYLLABLES), 3)
    return {
        "name": "".join(kanji) + ending,
        "reading": "".join(map(SYLLABLES.get, kanji)) + ending_read,
    }


def municipalities():
    """Two in three of today's, which is enough for JMA's 335 areas."""
    places = directory().places
    codes = [code for code in sorted(places) if not directory().city_of(code)]
    return [Municipality(code=c, **places[c]._asdict()) for n, c in enumerate(codes) if n % 3]


def _invented_towns(rng, count):
    towns = [
        Municipality(code=f"{1 + n // 20:02}{201 + n % 20}", **_name(rng, "市", "し"))
        for n in range(count)
    ]
    # Two of one name in a prefecture would be taken for one place.
    return [replace(t, name=t.name.replace("市", f"{t.code[-2:]}市")) for t in towns]


def rivers(rng, count, towns=None):
    """As in JMA's table: 2.7 municipalities to an area, and neighbours that share some."""
    towns = towns or _invented_towns(rng, count * 8 // 3 + 4)
    for number in range(count):
        named, near = _name(rng, "川", "がわ"), towns[number * 8 // 3 :][:5]
        gauges = []
        for index in range(rng.randint(1, 5)):
            base = Decimal(rng.randrange(150, 500)).scaleb(-2)
            gauges.append(
                Gauge(
                    **_name(rng, "一二三四五"[index], ("いち", "に", "さん", "よん", "ご")[index]),
                    code=f"8{number:09}00{index:05}",
                    location=near[0].name,
                    rivers=(named["name"],),
                    thresholds=Thresholds(
                        standby=base,
                        advisory=base + 1,
                        evacuation=base + 2,
                        danger=base + 3,
                        design=base + 4,
                    ),
                    sections=(
                        Section(
                            river=named["name"],
                            left="合流点から河口まで",
                            right="合流点から河口まで",
                        ),
                    ),
                    municipalities=tuple(
                        replace(
                            town, districts=tuple(_name(rng, "地区")["name"] for _ in range(10))
                        )
                        for town in rng.sample(near, rng.randint(2, 4))
                    ),
                )
            )
        offices = (
            Office(name=f"{named['name']}河川事務所", contact="電話 000-0000-0000"),
            Office(name="見本地方気象台", role="weather"),
        )
        yield River(code=f"8{number:09}00", **named, offices=offices, stations=tuple(gauges))


def bulletin(rng, river, index):
    """The river's `index`th bulletin. Its floods follow one another, eight bulletins each."""
    flood, step = divmod(index, len(COURSE))
    level = COURSE[step]
    issued = START + timedelta(
        days=10 * flood, hours=2 * step, minutes=int(river.code) // 100 % 50 + 10
    )
    observed = issued.replace(minute=0)
    stations = []
    for position, gauge in enumerate(river.stations):
        station_level = level if position == 0 else rng.choice([n for n in WORDING if n <= level])
        start = gauge.thresholds.standby + max(station_level - 1, 0)
        values = tuple(start + Decimal(rng.randrange(90)).scaleb(-2) for _ in range(7))
        text = criteria.wording(
            criteria.SITUATIONS[WORDING[station_level]].text, Station(**vars(gauge)), river.name
        )
        stations.append(Station(name=gauge.name, level=station_level, text=text, values=values))
    fallen = RainPeriod(
        start=observed - timedelta(hours=12), end=observed, amount=Decimal(rng.randrange(200))
    )
    return FloodBulletin(
        area=river.code,
        serial=step + 1,
        issued=issued,
        level=level,
        headline=f"{river.name}では、{criteria.SITUATIONS[WORDING[level]].headline}",
        observed=observed,
        stations=tuple(stations),
        rainfall=Rain(
            text="この雨は当分続くでしょう。",
            basins=(Basin(name=f"{river.name}流域", periods=(fallen,)),),
        ),
    )


def as_yaml(record):
    return yaml_text(type(record), {"type": record.TYPE, **plain(record)}).encode()


def as_telegram(record, river):
    record = completion.with_issuer(record, Edition(area=river.code, river=river), None)
    record = completion.complete_flood(record, river.stations, 0, "chart")
    return _TELEGRAM.render(
        record=exported(record, Codes()), status=record.status, UTC=UTC
    ).encode()


def write_archive(content, seed, areas, bulletins, in_force=None):
    """Nine in ten bulletins are telegrams. Returns the rivers, each with its number of bulletins."""
    rng = random.Random(seed)
    made = list(rivers(rng, areas, municipalities()))
    # By default a flood is under way on a tenth of the rivers. The rest of the bulletins are of ended floods.
    counts = [0] * areas
    for number in rng.sample(range(areas), areas // 10 if in_force is None else in_force):
        counts[number] = rng.randrange(1, len(COURSE))
    whole, rest = divmod(bulletins - sum(counts), len(COURSE))
    counts[0] += rest
    for number in rng.choices(range(areas), k=whole):
        counts[number] += len(COURSE)
    (content / "rivers").mkdir(parents=True)
    settings = Settings(
        title="全国の洪水予報", base_url="https://flood.example.jp/", publisher="見本河川事務所"
    )
    (content / "site.yaml").write_bytes(yaml_text(Settings, plain(settings)).encode())
    for river, count in zip(made, counts, strict=True):
        (content / "rivers" / f"{river.code}.yaml").write_bytes(
            yaml_text(River, plain(river)).encode()
        )
        folder = content / "bulletins" / river.code
        folder.mkdir(parents=True)
        for index in range(count):
            record = bulletin(rng, river, index)
            if rng.random() < 0.1:
                (folder / f"{index}.yaml").write_bytes(as_yaml(record))
            else:
                (folder / f"{index}.xml").write_bytes(as_telegram(record, river))
    return list(zip(made, counts, strict=True))

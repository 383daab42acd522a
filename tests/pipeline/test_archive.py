"""Floods that were lifted long ago are not derived again, and that never shows in the site."""

import random
from datetime import timedelta

import pytest

from builder.model.times import parse_time
from builder.rules.bulletin import completion
from tests.office import AREA, CITY, TOWN, flood, gauge
from tests.register.records import LOWER, NEWCOMER, fighting
from tests.seeds import seeds

COURSE = (2, 3, 4, 3, 2, 0)
FLOODS = 8
FIRST_DAY = parse_time("2026-01-10 00:00")


def dated(record, number, minutes=0):
    """The record, moved to the day of the flood with this number. Floods are ten days apart."""
    day = FIRST_DAY + timedelta(days=10 * number)
    issued = day + timedelta(hours=record["serial"], minutes=10 + minutes)
    observed = day + timedelta(hours=record["serial"])
    return record | {"issued": f"{issued:%Y-%m-%d %H:%M}", "observed": f"{observed:%Y-%m-%d %H:%M}"}


def name_of(number, serial):
    return f"bulletins/flood-{number}-{serial}.yaml"


def write_flood(office, number, serials=None):
    for serial, level in enumerate(COURSE[:serials], 1):
        office.write(name_of(number, serial), dated(flood(serial, level), number))


@pytest.fixture
def old_river(office):
    office.river().write("attachments/a.pdf", b"%PDF-1")
    for number in range(FLOODS):
        write_flood(office, number)
    attached = {"attachments": [{"file": "attachments/a.pdf", "title": "図"}]}
    newcomer = {"municipalities": gauge("", NEWCOMER)["municipalities"]}
    first = flood(1, 2, {"name": "上橋", "level": 2} | newcomer) | attached
    office.write(name_of(0, 1), dated(first, 0))
    office.write("bulletins/fighting.yaml", dated(fighting(2, "上橋", "解除"), 1))
    office.build()
    return office


def test_a_new_bulletin_derives_only_the_recent_floods(old_river, calls_of):
    derived = calls_of(completion, "complete_flood")
    write_flood(old_river, FLOODS, serials=1)
    assert old_river.levels()[NEWCOMER] == 2  # as only the first of all bulletins has said
    assert len(derived) == 4 * len(COURSE) + 1
    old_river.assert_same_as_fresh()


def test_a_notice_that_is_entered_late_joins_an_old_floods_report(old_river):
    old_river.write("bulletins/late.yaml", dated(fighting(3, "下橋", "出動"), 0))
    old_river.build()
    assert "下橋水防警報（出動）" in old_river.text(f"rivers/{AREA}/20260110-0110/index.html")
    old_river.assert_same_as_fresh()


def test_a_crest_that_is_entered_late_is_an_old_floods_peak(old_river):
    crests = [{"time": "2026-01-10 03:30", "value": "4.56"}]
    old_river.river(gauge("上橋", CITY, TOWN, crests=crests), LOWER).build()
    assert "最高水位は4.56m" in old_river.text(f"rivers/{AREA}/20260110-0110/index.html")


def disturb(office, rng):
    number, serial = rng.randrange(FLOODS), rng.randrange(1, len(COURSE))
    record = dated(flood(serial, rng.choice((2, 3, 4))), number)
    name = f"bulletins/more-{rng.random()}.yaml"
    attachments = [{"file": "attachments/a.pdf", "title": "追加"}]
    supplement = {key: record[key] for key in ("area", "serial", "issued")}
    supplement |= {"type": "attachments", "attachments": attachments, "public": rng.random() < 0.5}
    return rng.choice(
        [
            lambda: office.write(name_of(number, serial), record),
            lambda: (office.content / name_of(number, serial)).unlink(missing_ok=True),
            lambda: office.write(name_of(number, serial), record | {"levell": 2}),
            lambda: office.write(name, record | {"action": "correction"}),
            lambda: office.write(name, record | {"action": "cancel", "issued": "2026-04-20 09:00"}),
            lambda: office.write(name, dated(flood(serial, 5), number, minutes=20)),
            lambda: office.write(name, supplement),
            lambda: office.write(name, dated(fighting(serial, "上橋", "出動"), number)),
            lambda: office.write("attachments/a.pdf", b"%PDF-" + name.encode()),
            lambda: office.river(gauge("上橋", rng.choice((CITY, TOWN))), LOWER),
            lambda: office.write("layouts/parts/office.html", name),
            lambda: (office.content / f"register/{AREA}.jsonl").unlink(),
            *[lambda: write_flood(office, FLOODS + rng.randrange(3), rng.randint(1, 6))] * 3,
        ]
    )()


@pytest.mark.parametrize("seed", seeds(4, in_ci=2))
def test_whatever_is_done_to_the_old_floods_the_site_is_that_of_a_fresh_build(old_river, seed):
    rng = random.Random(seed)
    for _ in range(6):
        disturb(old_river, rng)
        old_river.build("--keep-going", "--forget", status=None)
        old_river.assert_same_as_fresh("--keep-going", status=None)

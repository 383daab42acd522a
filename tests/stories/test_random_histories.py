"""True histories of a river. Damaged, they are right or in doubt; sound, they are right."""

import os
import tempfile
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import yaml
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from builder.model.times import JST
from tests.evidence import Evidence
from tests.office import AREA, CITY, TOWN, VILLAGE, flood, station

LEVELS = st.sampled_from([0, 2, 3, 4, 5])
RAISED = st.sampled_from([2, 3, 4, 5])
PICK = st.integers(0, 50)
SLIPS = {
    "yesterday": lambda time: time - timedelta(days=1),
    "last month": lambda time: time.replace(month=time.month - 1),
    "last year": lambda time: time.replace(year=time.year - 1),
    "tomorrow": lambda time: time + timedelta(days=1),
    "next month": lambda time: time.replace(month=time.month + 1),
    "next year": lambda time: time.replace(year=time.year + 1),
}
GARBLES = {
    "key": lambda text: text + "headlin: 誤\n",
    "date": lambda text: text.replace("issued: ", "issued: 昨日"),
    "cut": lambda text: text[: text.index("issued")],
    "binary": lambda text: "\0\1",
}
FATES = st.sampled_from(["sound"] * 6 + ["lost", "delayed", *SLIPS, *GARBLES])


@dataclass(eq=False)
class Issued:
    flood: int
    serial: int
    time: datetime
    observed: datetime
    levels: tuple[int, int]  # of 上橋 and 下橋
    action: str = "issue"
    fate: str = "delayed"
    arrived: bool = False  # some file of it has been in the folder
    seen: bool = False  # and could be read

    @property
    def towns(self):
        return {CITY: self.levels[0], TOWN: max(self.levels), VILLAGE: self.levels[1]}


class River(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.evidence = Evidence(Path(self.folder.name)).river()
        self.now = datetime(2026, 8, 1, 20, tzinfo=JST)
        self.records = []

    def teardown(self):
        self.folder.cleanup()

    @initialize(kind=st.sampled_from(["flood", "water_level"]), damaged=st.sampled_from([1, 1, 0]))
    def begin(self, kind, damaged):
        self.kind, self.damaged = kind, damaged

    def text(self, record):
        time = SLIPS.get(record.fate, lambda time: time)(record.time)
        stations = zip(("上橋", "下橋"), record.levels, strict=True)
        keys = {
            "type": self.kind,
            "area": AREA,
            "serial": record.serial,
            "issued": f"{time:%Y-%m-%d %H:%M}",
            "observed": f"{record.observed + (time - record.time):%Y-%m-%d %H:%M}",
            "action": record.action,
            "level": max(record.levels),
            "headline": "お知らせ",
            "stations": [{"name": name, "level": level} for name, level in stations],
        }
        return yaml.safe_dump(keys, allow_unicode=True, sort_keys=False)

    def deliver(self, record, fate):
        """One wrong date at a time, and on a first issue: two could tell a consistent lie."""
        misdated = any(other.fate in SLIPS for other in self.records if other is not record)
        if not self.damaged or (fate in SLIPS and (misdated or self.undetectable(record, fate))):
            fate = "sound"
        record.fate, name = fate, f"bulletins/{self.records.index(record)}"
        for path in self.evidence.content.glob(f"{name}.*"):
            path.unlink()
        if fate not in ("lost", "delayed"):
            self.evidence.write(f"{name}.yaml", GARBLES.get(fate, str)(self.text(record)))
            record.arrived = True
            record.seen |= fate not in GARBLES

    def undetectable(self, record, fate):
        """A 第1号 that is dated before an earlier flood looks like the start of an older one."""
        backdated = SLIPS[fate](record.time) < record.time
        return record.action != "issue" or (backdated and record.serial == 1 and record.flood > 0)

    def places(self, records):
        """The last word on each bulletin, in true order."""
        return list(dict(sorted({(r.flood, r.serial): r for r in records}.items())).values())

    def last(self):
        return self.places(self.records)[-1] if self.records else None

    @rule(upper=LEVELS, lower=LEVELS, minutes=st.integers(50, 300), fate=FATES)
    def issue(self, upper, lower, minutes, fate):
        last = self.last()
        opens = not last or not (max(last.levels) or last.action == "cancel")
        self.now += timedelta(minutes=10 * minutes if opens else minutes)
        number, serial = (
            (last.flood + 1 if last else 0, 1) if opens else (last.flood, last.serial + 1)
        )
        levels = (max(upper, 2) if opens else upper, lower)
        self.records.append(
            Issued(number, serial, self.now, self.now - timedelta(minutes=10), levels)
        )
        self.deliver(self.records[-1], fate)

    @precondition(lambda self: self.records and max(self.last().levels))
    @rule(fate=FATES)
    def lift(self, fate):
        self.issue(0, 0, 60, fate)

    @precondition(lambda self: self.records)
    @rule(pick=PICK, cancel=st.booleans(), upper=RAISED, lower=LEVELS, fate=FATES)
    def amend(self, pick, cancel, upper, lower, fate):
        of_this_flood = [r for r in self.places(self.records) if r.flood == self.last().flood]
        old = of_this_flood[pick % len(of_this_flood)]
        self.now += timedelta(minutes=7)
        levels = (upper, lower) if max(old.levels) and not cancel else old.levels
        action = "cancel" if cancel else "correction"
        self.records.append(Issued(old.flood, old.serial, self.now, old.observed, levels, action))
        self.deliver(self.records[-1], fate)

    @precondition(lambda self: self.records)
    @rule(pick=PICK, fate=FATES)
    def damage_or_mend(self, pick, fate):
        self.deliver(self.records[-1 - pick % len(self.records)], fate)

    @precondition(lambda self: self.records)
    @rule(pick=PICK)
    def duplicate(self, pick):
        index = pick % len(self.records)
        if self.records[index].fate == "sound":
            self.evidence.write(f"bulletins/{index}.copy.yaml", self.text(self.records[index]))

    @invariant()
    def the_site_is_right_or_in_doubt(self):
        states = {c: s.state for c, s in self.evidence.publish(self.now).towns().items()}
        # Of a record that has never arrived, nothing can be known.
        known = self.places(r for r in self.records if r.arrived)
        newest = known[-1] if known else None
        withdrawn = bool(newest) and newest.action == "cancel"
        true = newest.towns if newest and not withdrawn else dict.fromkeys(states, 0)
        if withdrawn and all(r.action == "cancel" for r in known if r.flood == newest.flood):
            withdrawn = self.now < newest.time + timedelta(hours=3)
        for town, state in states.items():
            if all(record.fate == "sound" for record in self.records):
                doubts = ("withdrawn",) if withdrawn else ()
                assert (state.level, state.doubts) == (None if withdrawn else true[town], doubts)
            assert state.doubts or state.level >= true[town]
            assert state.last_known >= true[town] or not newest.seen


class SoundRiver(RuleBasedStateMachine):
    """Nothing is wrong: each bulletin is typed, or a telegram, or both, from some moment on."""

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.evidence = Evidence(Path(self.folder.name)).river()
        self.now = datetime(2026, 6, 1, 20, tzinfo=JST)
        self.on_their_way = []  # the telegrams of bulletins that were typed in an outage
        self.files, self.true = 0, None

    def teardown(self):
        self.folder.cleanup()

    @initialize(kind=st.sampled_from(["flood", "water_level"]), missed=st.integers(0, 6))
    def begin(self, kind, missed):
        self.kind, self.serial = kind, missed

    def write(self, record, as_telegram):
        self.files += 1
        if as_telegram:
            self.evidence.write(f"bulletins/{self.files}.xml", self.evidence.telegram(record))
        else:
            self.evidence.write(f"bulletins/{self.files}.yaml", record)

    @rule(
        levels=st.tuples(LEVELS, LEVELS) | st.just((0, 0)),
        minutes=st.integers(55, 400),
        hours_of_calm=st.sampled_from([4, 15, 23, 60, 24 * 30 - 5, 24 * 61, 24 * 365 - 5]),
        typed_off_by=st.none() | st.integers(-25, 25),
        telegram=st.sampled_from(["at once", "later", "never"]),
    )
    def issue(self, levels, minutes, hours_of_calm, typed_off_by, telegram):
        opens = self.serial == 0
        self.now += timedelta(hours=hours_of_calm if opens else 0, minutes=minutes)
        self.serial += 1
        upper, lower = levels = (max(levels[0], 2) if opens else levels[0], levels[1])
        stations = station("上橋", upper), station("下橋", lower)
        record = flood(self.serial, max(levels), *stations, observed="")

        def at(minutes):
            return record | {"issued": f"{self.now + timedelta(minutes=minutes):%Y-%m-%d %H:%M}"}

        if self.kind == "water_level":  # only a flood bulletin can be written as a telegram here
            self.write(at(0) | {"type": self.kind}, as_telegram=False)
        else:
            if typed_off_by is not None or telegram != "at once":
                self.write(at(typed_off_by or 0), as_telegram=False)
            if telegram == "at once":
                self.write(at(0), as_telegram=True)
            elif telegram == "later":
                self.on_their_way.append(at(0))
        self.true = {CITY: upper, TOWN: max(levels), VILLAGE: lower}
        if not max(levels):
            self.serial = 0

    @precondition(lambda self: self.on_their_way)
    @rule(pick=PICK)
    def a_telegram_comes(self, pick):
        self.write(self.on_their_way.pop(pick % len(self.on_their_way)), as_telegram=True)

    @precondition(lambda self: self.true)
    @invariant()
    def the_site_is_right_and_has_no_doubt(self):
        states = self.evidence.publish(self.now).states()
        assert states == {town: (level, level) for town, level in self.true.items()}


River.TestCase.settings = SoundRiver.TestCase.settings = settings(
    max_examples=int(os.environ.get("HAYAMI_HISTORIES", "20")),  # 500 makes a long run
    stateful_step_count=20,
    phases=[Phase.generate],  # shrinking takes minutes, and twenty steps are few enough to read
)
TestDamagedEvidence = River.TestCase
TestSoundEvidence = SoundRiver.TestCase

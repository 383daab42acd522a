"""Two offices issue, edit, remove, make private, revise, catch up and send, in any order.

`HAYAMI_TEST_SEEDS=50` runs more stories than CI's one.
"""

import json
import os
import random
import re

import pytest
import yaml

from tests.hosting.machines import publish
from tests.office import AREA, CITY, SOON, TOWN, flood, gauge, station
from tests.register.records import LOWER
from tests.relay.mail_server import fighting

SEEDS = range(int(os.environ.get("HAYAMI_TEST_SEEDS", 1)))


class Story:
    def __init__(self, machines, seed):
        self.machines, self.rng, self.serial = machines, random.Random(seed), 1
        publish(machines.first.issue(flood(1, 2)))
        self.offices = [machines.first, machines.copy_of_first()]

    def levels(self):
        levels = [self.rng.choice([2, 3, 4, 5]) for _ in range(2)]
        return max(levels), station("上橋", levels[0]), station("下橋", levels[1])

    def a_file(self, office):
        path = self.rng.choice(sorted(office.content.glob("bulletins/**/*.yaml")))
        return path, yaml.safe_load(path.read_bytes())

    def issue(self, office):
        self.serial += 1
        office.issue(self.rng.choice([flood(self.serial, *self.levels()), fighting(self.serial)]))

    def edit(self, office):
        path, record = self.a_file(office)
        if record["type"] == "flood":
            office.write(path, flood(int(record["serial"]), *self.levels()))
        else:
            office.write(path, record | self.rng.choice([{"public": False}, {"damage": "あり"}]))

    def remove(self, office):
        path, record = self.a_file(office)
        office.build("--keep-going", now=SOON, status=None)
        if int(record["serial"]) > 1:
            path.unlink()
            office.build("--forget", "--keep-going", now=SOON, status=None)

    def revise(self, office):
        office.river(gauge("上橋", CITY, TOWN, f"3590{self.rng.randrange(3)}"), LOWER)

    def catch_up(self, office):
        office.run("catch-up")

    def send(self, office):
        before = self.states_on_host()
        publish(office, *self.rng.choice([(), ("--keep-going",)]), status=None)
        assert before <= self.states_on_host()
        last = {line["path"]: line for line in self.lines_on_host() if "path" in line}
        for path, line in last.items():
            has_page = (self.machines.host / path / "source.json").exists()
            assert has_page == (line["event"] == "version"), path

    def lines_on_host(self):
        return json.loads((self.machines.host / f"rivers/{AREA}/register.json").read_bytes())[
            "lines"
        ]

    def states_on_host(self):
        return {
            (line.get("path"), line["event"], line.get("digest")) for line in self.lines_on_host()
        }

    def agree(self, office):
        """It catches up, deletes the losing file of each dispute, and sends."""
        self.catch_up(office)
        said = office.build("--keep-going", now=SOON, status=None)
        for name in set(re.findall(r"(?m)^(\S+):\d+: error: .* says something else", said)):
            (office.content / name).unlink()
        publish(office)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_send_takes_anything_from_the_host_and_in_the_end_both_agree(machines, seed):
    story = Story(machines, seed)
    acts = [story.issue, story.issue, story.edit, story.edit, story.remove, story.revise]
    for _ in range(12):
        office = story.rng.choice(story.offices)
        if story.rng.random() < 0.3:
            story.catch_up(office)
        story.rng.choice(acts)(office)
        if story.rng.random() < 0.8:
            story.send(office)
    for office in story.offices * 2:
        story.agree(office)
    first, second = (office.json("latest.json") for office in story.offices)
    assert first == second
    assert len(machines.state()) == 2  # no doubt

"""Whatever an office does, in any order, no issued record changes unless that was meant and said."""

import os
import random

import pytest

from tests.office import by
from tests.register.records import as_issued, changed_in
from tests.register.years import Years

SEEDS = range(int(os.environ.get("HAYAMI_TEST_SEEDS", "2")))
STEPS = (*Years.ISSUING, *Years.CORRECTING, *Years.REVISING, *Years.MOVING)


def last_known_levels(office):
    return by("code", office.json("status.json")["municipalities"], "last_known_level")


@pytest.mark.parametrize("seed", SEEDS)
def test_no_issued_record_changes_unless_on_purpose_and_the_build_says_so(tmp_path, seed):
    rng = random.Random(seed)
    years = Years(tmp_path, rng)
    years.office.build(now=years.now.isoformat())
    issued, levels = {}, last_known_levels(years.office)
    for step in rng.sample(STEPS * 2, 2 * len(STEPS)):
        meant = step(years) or set()
        said = years.office.build(now=years.now.isoformat())
        now_issued, now_levels = as_issued(years.office), last_known_levels(years.office)

        changed = {path for path in issued if now_issued.get(path) != issued[path]}
        assert changed == changed_in(said) == meant, step.__name__
        assert levels.keys() <= now_levels.keys(), step.__name__
        if step in (*Years.REVISING, *Years.MOVING):
            assert [town for town in levels if now_levels[town] < levels[town]] == [], step.__name__
        issued, levels = now_issued, now_levels
    years.office.assert_same_as_fresh(now=years.now.isoformat())

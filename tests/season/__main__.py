"""usage: python -m tests.season [SEEDS [FIRST_SEED [DAYS [POLL_SECONDS [HEARTBEAT_MINUTES]]]]]"""

import os
import random
import sys
import tempfile
from collections import Counter
from functools import partial
from multiprocessing import Pool
from pathlib import Path

from tests.office import ROOT
from tests.season.random_script import random_script
from tests.season.script import recorded_week
from tests.season.simulation import Season

RECORDED = ROOT.parent / "shared/jma/feed-times-2022-07.txt"


def lived(seed, days, interval, heartbeat):
    """Its minutes by what a reader saw, its false alerts, and whether it passed."""
    week = recorded_week(RECORDED) if RECORDED.exists() else None
    script = random_script(random.Random(seed), days, week)
    with tempfile.TemporaryDirectory(prefix="hayami-season-") as folder:
        season = Season(Path(folder), script, seed, interval, heartbeat).run()
    objects, files = zip(*season.sizes, strict=True)
    grows = objects[-1] > 1.25 * objects[1] or max(files) > min(files) + 4
    print(
        f"seed {seed}: {dict(season.judge.minutes)}; {len(script.issued)} records, "
        f"{len(season.host.sends)} sends, {len(season.host.alerts)} alerts, "
        f"{len(season.mail.taken)} mails, "
        f"{season.agency.long_reads} long feeds; by quarter, objects {objects} and open files {files}",
        *season.faults[:3],
        sep="\n  ",
        flush=True,
    )
    false_alerts = len(season.judge.false_alerts(season.host.alerts))
    return season.judge.minutes, false_alerts, not (season.faults or grows)


def main(seeds=20, first=0, days=14, interval=60, heartbeat=5):
    numbers = range(first, first + seeds)
    task = partial(lived, days=days, interval=interval, heartbeat=heartbeat)
    with tempfile.TemporaryDirectory(prefix="hayami-season-") as cache:
        os.environ |= {"HAYAMI_CACHE": cache, "HAYAMI_LANG": "en"}
        # A process to a seed, so that what one leaves behind cannot hide another's growth.
        with Pool(maxtasksperchild=1) as pool:
            minutes, false_alerts, passed = zip(*pool.map(task, numbers, chunksize=1), strict=True)
    total = sum(minutes, Counter())
    failed = [seed for seed, sound in zip(numbers, passed, strict=True) if not sound]
    shares = ", ".join(f"{seen} {count / total.total():.2%}" for seen, count in total.items())
    print(f"{seeds - len(failed)} of {seeds} seeds passed. Failed: {failed}")
    print(f"Minutes: {shares}. False alerts: {sum(false_alerts)}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))

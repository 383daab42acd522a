"""Times the desk, from the press of 発表する until the public folder has the new level."""

import contextlib
import threading
import time
from decimal import Decimal
from itertools import count

from benchmark.sites import NOW
from tests.officer import Officer, Watch, open_desk


@contextlib.contextmanager
def desk_of(site):
    """Gives a function that drafts a bulletin, issues it, and returns those seconds."""
    (public := site.folder / "public").mkdir()
    with open(site.content / "site.yaml", "a", encoding="utf-8") as settings:
        settings.write("publish_folder: public\nconfirm: true\n")
    site.build_with_blank_prints()
    clock, river, rises = Watch(), site.rivers[0], count()
    clock.time = NOW
    gauge = river.stations[0]

    def issue():
        reading = gauge.thresholds.danger + next(rises) / Decimal(10)
        officer.go(f"/real/start/{river.code}/flood/next").draft(
            {f"values:{gauge.name}": str(reading)}
        )
        form = officer.press("確認へ進む").form("issue", {"who": "当番"}, ticks=True)
        before, started = shown(), time.perf_counter()
        pressing = threading.Thread(target=officer.post, args=form)
        pressing.start()
        while shown() == before:
            assert time.perf_counter() < started + 300
            time.sleep(0.01)
        seconds = time.perf_counter() - started
        pressing.join()
        officer.desk.publisher.wait()
        clock.passes(60)
        return seconds

    def shown():
        """A copy writes it last."""
        return (public / "latest.json").exists() and (public / "latest.json").read_bytes()

    with open_desk(site.folder, browser=True, clock=clock) as opened:
        officer = Officer(*opened)
        issue()  # the first send copies the whole site
        yield issue

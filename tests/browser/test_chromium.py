import asyncio
import gc
import os
import re
import signal
import threading
from contextlib import closing, suppress

import psutil
import pytest

from builder.browser import chromium, processes
from builder.browser.locate import find_chromium
from builder.browser.loop import BrowserLoop
from tests.agency import eventually
from tests.browser.stand_ins import (
    assert_published_without_the_browser,
    blank_page,
    running,
    script_at,
    stand_in,
    starts,
)
from tests.office import flood


def test_a_character_that_no_font_has_is_reported(office):
    office.river().issue(flood(1, headline="青川の\U00030000橋と、﨑と、鷗"))
    said = office.build(browser=True)
    assert re.findall(r"U\+\w+", said) == ["U+30000"] and "IPAmj" in said


pytestmark = pytest.mark.usefixtures("without_the_sandbox")
posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in browser is a shell script")


@posix
@pytest.mark.parametrize("script", ["exec sleep 100", "exit 1"], ids=["hangs", "dies"])
def test_a_browser_that_will_not_start_gets_a_time_limit(warned_office, monkeypatch, script):
    stand_in(warned_office, monkeypatch, script)
    monkeypatch.setenv("HAYAMI_BROWSER_TIMEOUT", "2")
    done = warned_office.spawn("build")
    assert (done.returncode, "Traceback" in done.stderr) == (3, False)
    assert_published_without_the_browser(warned_office)
    assert len(starts(warned_office)) == 2


@posix
def test_a_browser_that_was_started_for_bad_content_is_ended_without_a_word(
    warned_office, monkeypatch
):
    stand_in(warned_office, monkeypatch, "exec sleep 100")
    done = warned_office.issue(flood(2, 9)).spawn("build")
    assert (done.returncode, done.stderr.splitlines()[-1][:10]) == (1, "1 error(s)")
    pids = starts(warned_office) if (warned_office.folder / "starts").exists() else ()
    assert not [pid for pid in pids if psutil.pid_exists(pid) and running(psutil.Process(pid))]


@posix
@pytest.mark.parametrize("blow", ["SIGKILL", "SIGSTOP"])
def test_a_browser_that_fails_midway_is_replaced_once(warned_office, monkeypatch, blow):
    stand_in(warned_office, monkeypatch, f'exec "{find_chromium()}" "$@"')
    run, struck, short_limits = chromium.Chromium._run, [], []

    async def striking_at_the_first_print(browser, task, session):
        if task.__qualname__.startswith("Chromium.print") and not struck:
            struck.extend(session.processes)
            for process in struck:
                with suppress(psutil.NoSuchProcess):
                    process.send_signal(getattr(signal, blow))
            if blow == "SIGSTOP":
                short_limits.append(0.1)  # only the attempt that hangs is hurried
        return await run(browser, task, session)

    monkeypatch.setattr(chromium.Chromium, "_run", striking_at_the_first_print)
    monkeypatch.setattr(chromium, "_time_limit", lambda: short_limits.pop() if short_limits else 60)
    warned_office.build(browser=True)
    assert warned_office.one("bulletins/*/*/bulletin.pdf").read_bytes().startswith(b"%PDF")
    assert (len(starts(warned_office)), list(filter(running, struck))) == (2, [])


@posix
def test_a_driver_that_dies_or_hangs_between_builds_is_replaced(monkeypatch):
    others, seen = processes.drivers(), set()

    def driver():
        (found,) = processes.drivers() - others
        assert found not in seen
        seen.update({found}, processes.descendants([found]))
        return found

    with closing(BrowserLoop()) as browser:
        monkeypatch.setattr(chromium._Session, "draw", blank_page)
        assert browser.warm_up() is None
        driver().kill()
        assert browser.warm_up() is None
        driver().suspend()
        limits = iter([0.1])  # only the attempt that hangs is hurried
        monkeypatch.setattr(chromium, "_time_limit", lambda: next(limits, 30))
        assert browser.warm_up() is None
        driver()
    assert list(filter(running, seen)) == []


# It never answers, and its pipe outlasts it by a moment, as on a busy machine.
SLOW_DRIVER = """driver=$$
( (while kill -0 $driver; do sleep 0.05; done; sleep 0.2) 2>/dev/null & )
sleep 100; exit"""


@posix
@pytest.mark.parametrize(
    ("script", "until_launched"),
    [(SLOW_DRIVER, False), ("exit 1", False), (None, False), (None, True)],
    ids=["slow driver", "dying driver", "at once", "later"],
)
def test_a_browser_that_is_closed_while_it_starts_leaves_no_driver(
    office, monkeypatch, caplog, script, until_launched
):
    stand_in(office, monkeypatch, f'exec "{find_chromium()}" "$@"')
    if script:
        monkeypatch.setenv("PLAYWRIGHT_NODEJS_PATH", script_at(office.folder / "node", script))
    drivers, spawned, spawn = [], threading.Event(), asyncio.create_subprocess_exec

    async def noting(*words, **keys):
        drivers.append(driver := await spawn(*words, **keys))
        spawned.set()
        return driver

    monkeypatch.setattr(asyncio, "create_subprocess_exec", noting)
    with closing(BrowserLoop()) as browser:
        browser.start()
        assert spawned.wait(60)
        if until_launched:
            eventually((office.folder / "starts").exists)
    assert all(driver.returncode is not None and driver.stdout.at_eof() for driver in drivers)
    del browser
    gc.collect()
    assert caplog.messages == []  # asyncio logs a failure that nobody has retrieved

"""A browser that is absent, hangs or dies never holds back the HTML."""

import asyncio
import gc
import os
import re
import shutil
import signal
import threading
import time
from contextlib import closing, suppress

import psutil
import pytest

from builder.browser import chromium, locate, processes, sandbox
from builder.browser.locate import find_chromium
from builder.browser.loop import BrowserLoop
from builder.system.cache import cache_folder
from tests.office import AREA, CITY, broken_links, flood, gauge, station

posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in browser is a shell script")
BARRED = "echo 'DevTools remote debugging is disallowed by the system admin.' >&2"
NO_SANDBOX = "echo 'No usable sandbox!' >&2"  # as Chromium begins it, without user namespaces


@pytest.fixture(autouse=True)
def _without_the_sandbox(monkeypatch):
    """A machine that refuses the sandbox would add a start to those that are counted here."""
    monkeypatch.setattr(sandbox, "_is_root", lambda: True)


@pytest.fixture
def issued(office):
    return office.river().issue(flood(1, 4))


def assert_published_without_the_browser(office):
    page = office.page("bulletins/*/*/index.html")
    assert page.find_class("bars")
    assert not page.find_class("level-chart")
    assert office.json(f"municipalities/{CITY}/status.json")["level"] == 4
    assert broken_links(office.out) == []


def script_at(path, script):
    path.write_text(f'#!/bin/sh\necho $$ >> "{path.parent}/starts"\n{script}\n')
    path.chmod(0o755)
    return str(path)


def stand_in(office, monkeypatch, script):
    monkeypatch.setenv("HAYAMI_CHROMIUM", script_at(office.folder / "browser", script))


def install(office, monkeypatch, **scripts):
    """These become the only browsers on the machine."""
    paths = [script_at(office.folder / name, script) for name, script in scripts.items()]
    monkeypatch.setattr(locate, "_COMMANDS", paths)
    monkeypatch.setattr(locate, "_ON_MACOS", ())
    monkeypatch.delenv("HAYAMI_CHROMIUM", raising=False)
    monkeypatch.setenv("PLAYWRIGHT_BROWSERS_PATH", str(office.folder / "none"))
    return paths


def starts(office):
    return list(map(int, (office.folder / "starts").read_text().split()))


def running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_an_absent_browser_is_made_up_for_by_the_next_build(issued, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("HAYAMI_CHROMIUM", str(issued.folder / "none"))
        assert "HAYAMI_CHROMIUM" in issued.build(browser=True, status=3)
    assert_published_without_the_browser(issued)
    issued.build(browser=True)
    assert issued.page("bulletins/*/*/index.html").xpath("//a[@href='bulletin.pdf']")
    issued.assert_same_as_fresh(browser=True)
    # With nothing changed, or only the site deleted, no browser is needed.
    monkeypatch.setenv("HAYAMI_CHROMIUM", str(issued.folder / "none"))
    issued.build(browser=True, now="2026-12-02 09:00")
    shutil.rmtree(issued.out)
    issued.build(browser=True)
    for blob in (cache_folder(issued.out) / "blobs").iterdir():
        blob.write_bytes(blob.read_bytes()[:-1])
    shutil.rmtree(issued.out)
    issued.build(browser=True, status=3)


@posix
@pytest.mark.parametrize("script", ["exec sleep 100", "exit 1"], ids=["hangs", "dies"])
def test_a_browser_that_will_not_start_gets_a_time_limit(issued, monkeypatch, script):
    stand_in(issued, monkeypatch, script)
    monkeypatch.setenv("HAYAMI_BROWSER_TIMEOUT", "2")
    done = issued.spawn("build")
    assert (done.returncode, "Traceback" in done.stderr) == (3, False)
    assert_published_without_the_browser(issued)
    assert len(starts(issued)) == 2


@posix
def test_a_browser_that_was_started_for_bad_content_is_ended_without_a_word(issued, monkeypatch):
    stand_in(issued, monkeypatch, "exec sleep 100")
    done = issued.issue(flood(2, 9)).spawn("build")
    assert (done.returncode, done.stderr.splitlines()[-1][:10]) == (1, "1 error(s)")
    pids = starts(issued) if (issued.folder / "starts").exists() else ()
    assert not [pid for pid in pids if psutil.pid_exists(pid) and running(psutil.Process(pid))]


@posix
@pytest.mark.parametrize("blow", ["SIGKILL", "SIGSTOP"])
def test_a_browser_that_fails_midway_is_replaced_once(issued, monkeypatch, blow):
    stand_in(issued, monkeypatch, f'exec "{find_chromium()}" "$@"')
    monkeypatch.setenv("HAYAMI_BROWSER_TIMEOUT", "12")
    printing, struck = chromium._Session.print, []

    async def sabotaged(session, html):
        if not struck:
            struck.extend(session.processes)
            for process in struck:
                with suppress(psutil.NoSuchProcess):
                    process.send_signal(getattr(signal, blow))
        return await printing(session, html)

    monkeypatch.setattr(chromium._Session, "print", sabotaged)
    issued.build(browser=True)
    assert issued.one("bulletins/*/*/bulletin.pdf").read_bytes().startswith(b"%PDF")
    assert (len(starts(issued)), list(filter(running, struck))) == (2, [])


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


async def blank_page(session, _figures):
    """Needs the driver as a chart does, without the seconds that Plotly takes to load."""
    await session.browser.new_context()
    return []


@posix
def test_a_barred_browser_is_named_and_the_next_is_used(issued, monkeypatch, capsys):
    edge, chrome = install(
        issued, monkeypatch, edge=BARRED, chrome=f'exec "{find_chromium()}" "$@"'
    )
    assert find_chromium() == edge
    monkeypatch.setattr(chromium._Session, "draw", blank_page)
    with closing(BrowserLoop()) as browser:
        assert browser.warm_up() is None
    told = capsys.readouterr().err
    assert f"so {chrome} is used.\n  {edge}: the policy RemoteDebuggingAllowed" in told
    assert len(starts(issued)) == 2


@posix
def test_a_named_browser_is_the_only_one_tried_and_a_barred_one_only_once(issued, monkeypatch):
    _, edge = install(issued, monkeypatch, chrome="exit 1", edge=f"{BARRED}; exec sleep 100")
    monkeypatch.setenv("HAYAMI_CHROMIUM", edge)
    monkeypatch.setenv("HAYAMI_BROWSER_TIMEOUT", "1")
    assert f"{edge}: the policy RemoteDebuggingAllowed" in issued.build(browser=True, status=3)
    assert_published_without_the_browser(issued)
    (started,) = starts(issued)
    assert not any(running(p) for p in psutil.process_iter() if p.pid == started)


@posix
def test_a_browser_with_two_names_is_one_candidate(office, monkeypatch):
    first, second, third = install(office, monkeypatch, first="", second="", third="")
    os.unlink(second)
    os.symlink(first, second)
    assert locate.candidates() == [first, third, None]


def noting_its_mode(office, monkeypatch, when_confined=":", root=False):
    """Installs a browser that does this if asked for its sandbox, and else works on any machine."""
    modes = office.folder / "modes"
    script = f"""case "$*" in
        *--no-sandbox*) echo open >> "{modes}";;
        *) echo confined >> "{modes}"; {when_confined};;
    esac
    exec "{find_chromium()}" --no-sandbox "$@"
    """
    stand_in(office, monkeypatch, script)
    monkeypatch.setattr(sandbox, "_is_root", lambda: root)
    monkeypatch.setattr(chromium._Session, "draw", blank_page)
    return lambda: modes.read_text().split()


@posix
@pytest.mark.parametrize(
    ("when_confined", "root", "expected"),
    [
        (":", False, ["confined", "confined"]),
        (":", True, ["open", "open"]),
        (f"{NO_SANDBOX}; exit 1", False, ["confined", "open", "open"]),
        ("exit 1", False, ["confined", "open", "open"]),
    ],
    ids=["works", "root", "refused", "dies"],
)
def test_the_choice_of_the_sandbox_is_made_once_and_outlasts_a_crash(
    office, monkeypatch, when_confined, root, expected
):
    modes, others = noting_its_mode(office, monkeypatch, when_confined, root), processes.drivers()
    with closing(BrowserLoop()) as browser:
        assert browser.warm_up() is None
        processes.kill(processes.descendants(processes.drivers() - others))
        assert browser.warm_up() is None
    assert modes() == expected


@posix
def test_a_refused_sandbox_does_not_pass_the_browser_over(office, monkeypatch):
    modes = noting_its_mode(office, monkeypatch, f"{NO_SANDBOX}; exit 1")
    second = script_at(office.folder / "second", "exit 1")
    monkeypatch.setattr(chromium, "candidates", lambda: [find_chromium(), second])
    with closing(BrowserLoop()) as browser:
        assert browser.warm_up() is None
    assert len(starts(office)) == len(modes()) == 2


@posix
def test_a_sandbox_that_starts_and_cannot_print_is_given_up(office, monkeypatch):
    modes, printing = noting_its_mode(office, monkeypatch), chromium._Session.print

    async def crashing_when_confined(session, html):
        if modes()[-1] == "confined":
            raise RuntimeError("Page crashed")
        return await printing(session, html)

    monkeypatch.setattr(chromium._Session, "print", crashing_when_confined)
    with closing(BrowserLoop()) as browser:
        assert browser.warm_up() is None
    assert modes() == ["confined", "open"]


def test_no_pdf_keeps_the_charts(issued):
    issued.build("--no-pdf", browser=True)
    assert issued.page("bulletins/*/*/index.html").find_class("level-chart")
    assert (list(issued.out.rglob("*.pdf")), broken_links(issued.out)) == ([], [])


def test_a_missing_font_is_reported_and_nothing_is_printed(issued, monkeypatch):
    monkeypatch.setattr(chromium, "FONT", "No Such Gothic")
    assert "No Such Gothic is not installed" in issued.build(browser=True, status=3)
    assert not list(issued.out.rglob("*.pdf"))
    assert issued.page("bulletins/*/*/index.html").find_class("level-chart")
    assert broken_links(issued.out) == []


def test_what_is_in_force_is_printed_first(office, monkeypatch):
    office.river(form="bar").river(gauge("白橋", CITY), code="2", name="白川", form="bar")
    office.issue(
        flood(1),
        flood(2),
        flood(3, 0),
        flood(1, 5, station("白橋", 5), area="2", issued="2026-01-01 0:00"),
    )
    printed = []

    async def record(_self, html, _date):
        assert (office.out / f"bulletins/{AREA}/20260710-0110-1/index.html").exists()
        printed.append(html.partition("<title>")[2][:2])
        return chromium.Printed(b"%PDF", "")

    async def draw(_self, figures):
        return ["<g/>"] * len(figures)

    monkeypatch.setattr(chromium.Chromium, "print", record)
    monkeypatch.setattr(chromium.Chromium, "draw", draw)
    office.build(browser=True)
    assert printed == ["白川", "市区", "青川", "青川", "青川"]


def test_a_new_bulletin_is_printed_before_the_archive_is_repaired(office, monkeypatch):
    old_page = office.out / f"bulletins/{AREA}/20260710-0110-1/index.html"
    page_was_there = {}

    async def record(_self, html, _date):
        page_was_there[re.search(r"<title>.*?(第\d号|早見表)", html)[1]] = old_page.exists()
        return chromium.Printed(b"%PDF", "")

    async def draw(_self, figures):
        return ["<g/>"] * len(figures)

    monkeypatch.setattr(chromium.Chromium, "print", record)
    monkeypatch.setattr(chromium.Chromium, "draw", draw)
    office.river().issue(flood(1), flood(2), flood(3)).build(browser=True)
    shutil.rmtree(old_page.parent)
    shutil.rmtree(cache_folder(office.out) / "blobs")
    page_was_there.clear()
    office.issue(flood(4, 4)).build(browser=True)
    assert (page_was_there["第4号"], page_was_there["第1号"]) == (False, True)
    assert old_page.with_name("bulletin.pdf").exists()


# It never answers, and its pipe outlasts it by a moment, as on a busy machine.
SLOW_DRIVER = """driver=$$
( (while kill -0 $driver; do sleep 0.05; done; sleep 0.2) 2>/dev/null & )
sleep 100; exit"""


@posix
@pytest.mark.parametrize(
    ("script", "seconds"),
    [(SLOW_DRIVER, 0), ("exit 1", 0), (None, 0), (None, 0.6)],
    ids=["slow driver", "dying driver", "at once", "later"],
)
def test_a_browser_that_is_closed_while_it_starts_leaves_no_driver(
    office, monkeypatch, caplog, script, seconds
):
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
        time.sleep(seconds)
    assert all(driver.returncode is not None and driver.stdout.at_eof() for driver in drivers)
    del browser
    gc.collect()
    assert caplog.messages == []  # asyncio logs a failure that nobody has retrieved

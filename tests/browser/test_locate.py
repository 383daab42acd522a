import os
from contextlib import closing

import psutil
import pytest

from builder.browser import chromium, locate
from builder.browser.locate import find_chromium
from builder.browser.loop import BrowserLoop
from tests.browser.stand_ins import (
    assert_published_without_the_browser,
    blank_page,
    running,
    script_at,
    starts,
)

pytestmark = pytest.mark.usefixtures("without_the_sandbox")
posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in browser is a shell script")
BARRED = "echo 'DevTools remote debugging is disallowed by the system admin.' >&2"


def install(office, monkeypatch, **scripts):
    """These become the only browsers on the machine."""
    paths = [script_at(office.folder / name, script) for name, script in scripts.items()]
    monkeypatch.setattr(locate, "_COMMANDS", paths)
    monkeypatch.setattr(locate, "_ON_MACOS", ())
    monkeypatch.delenv("HAYAMI_CHROMIUM", raising=False)
    monkeypatch.setenv("PLAYWRIGHT_BROWSERS_PATH", str(office.folder / "none"))
    return paths


@posix
def test_a_barred_browser_is_named_and_the_next_is_used(warned_office, monkeypatch, capsys):
    edge, chrome = install(
        warned_office, monkeypatch, edge=BARRED, chrome=f'exec "{find_chromium()}" "$@"'
    )
    assert find_chromium() == edge
    monkeypatch.setattr(chromium._Session, "draw", blank_page)
    with closing(BrowserLoop()) as browser:
        assert browser.warm_up() is None
    told = capsys.readouterr().err
    assert f"so {chrome} is used.\n  {edge}: the policy RemoteDebuggingAllowed" in told
    assert len(starts(warned_office)) == 2


@posix
def test_a_named_browser_is_the_only_one_tried_and_a_barred_one_only_once(
    warned_office, monkeypatch
):
    _, edge = install(warned_office, monkeypatch, chrome="exit 1", edge=f"{BARRED}; exec sleep 100")
    monkeypatch.setenv("HAYAMI_CHROMIUM", edge)
    monkeypatch.setenv("HAYAMI_BROWSER_TIMEOUT", "1")
    assert f"{edge}: the policy RemoteDebuggingAllowed" in warned_office.build(
        browser=True, status=3
    )
    assert_published_without_the_browser(warned_office)
    (started,) = starts(warned_office)
    assert not any(running(p) for p in psutil.process_iter() if p.pid == started)


@posix
def test_a_browser_with_two_names_is_one_candidate(office, monkeypatch):
    first, second, third = install(office, monkeypatch, first="", second="", third="")
    os.unlink(second)
    os.symlink(first, second)
    assert locate.candidates() == [first, third, None]

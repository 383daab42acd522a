import os
from contextlib import closing

import pytest

from builder.browser import chromium, processes, sandbox
from builder.browser.locate import find_chromium
from builder.browser.loop import BrowserLoop
from builder.system.shell import kill
from tests.browser.stand_ins import blank_page, script_at, stand_in, starts

pytestmark = pytest.mark.usefixtures("without_the_sandbox")
posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in browser is a shell script")
NO_SANDBOX = "echo 'No usable sandbox!' >&2"  # as Chromium begins it, without user namespaces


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
        kill(processes.descendants(processes.drivers() - others))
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

"""Scripts that stand in for a browser that is barred, hangs or dies."""

import psutil

from tests.office import CITY, broken_links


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


def starts(office):
    return list(map(int, (office.folder / "starts").read_text().split()))


def running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


async def blank_page(session, _figures):
    """Needs the driver as a chart does, without the seconds that Plotly takes to load."""
    await session.browser.new_context()
    return []

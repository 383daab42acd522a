"""Every published surface of a municipality agrees, and the check can tell when one does not."""

from email.utils import formatdate
from urllib.parse import urlsplit

import pytest
from lxml import html
from playwright.sync_api import expect

from builder.hosting.heartbeat import Beat
from builder.rules.present import history
from builder.rules.state import State
from builder.system.resources import shipped_files
from tests.office import Office
from tests.seeds import seeds
from tests.stories.one_answer import surfaces
from tests.stories.one_answer.sites import START, random_site

IN_BROWSER = 4  # so many of the random sites are also opened in Chromium


def towns_of(office):
    return {town["code"]: town for town in office.json("status.json")["municipalities"]}


def faults_as_built(story):
    office = story.office
    found = {
        code: surfaces.on_pages(code, surfaces.as_built(office)) | surfaces.in_files(office, code)
        for code in towns_of(office)
    }
    for code, name, said in surfaces.in_mails(office, story.now):
        found[code][name] = said
    return {
        (code, name): said
        for code, town in towns_of(office).items()
        for name, said in (
            surfaces.disagreements(town, found[code])
            | surfaces.faults_in_river_tables(town, surfaces.as_built(office))
        ).items()
    }


def faults_once_the_heartbeat_stops(story, browser, host):
    office, page, shown = story.office, browser.new_page(), {}
    Beat.of(START, 60, office.json("latest.json")["revisions"][0]).write(office.out)
    address = host(office.out)

    def answer_at_the_storys_time(route):
        path = office.out / urlsplit(route.request.url).path.lstrip("/")
        date = formatdate(story.now.timestamp(), usegmt=True)
        route.fulfill(body=path.read_bytes(), headers={"Date": date})

    def in_browser(path):
        if path not in shown:
            page.goto(address + path)
            expect(page.locator(".watch")).to_have_attribute("data-state", "unwatched")
            shown[path] = html.fromstring(page.content())
        return shown[path]

    page.route("**/*.json", answer_at_the_storys_time)
    faults = {
        (code, name): said
        for code, town in towns_of(office).items()
        for name, said in (
            surfaces.disagreements(town, surfaces.on_pages(code, in_browser), stopped=True)
            | surfaces.faults_in_river_tables(town, in_browser, stopped=True)
        ).items()
    }
    page.close()
    return faults


@pytest.mark.parametrize("sites", [21, pytest.param(35, marks=pytest.mark.long)])
def test_every_surface_gives_the_same_level_and_doubt(tmp_path, sites):
    """One test, since the sites together must show every level and every doubt."""
    stories = [random_site(Office(tmp_path / str(seed)), seed) for seed in range(sites)]
    towns = [town for story in stories for town in towns_of(story.office).values()]
    assert {town["last_known_level"] for town in towns} == {0, 2, 3, 4, 5}
    doubts = {doubt for town in towns for doubt in town["doubts"]}
    assert doubts >= {"unread", "missing", "withdrawn", "disorder", "overdue", "not_carried"}
    assert any(area["through"] for town in towns for area in town["areas"])
    for seed, story in enumerate(stories):
        assert faults_as_built(story) == {}, seed


@pytest.mark.parametrize("seed", seeds(IN_BROWSER, in_ci=1))
def test_every_page_says_so_once_the_heartbeat_stops(office, browser, host, seed):
    assert faults_once_the_heartbeat_stops(random_site(office, seed), browser, host) == {}


def test_a_feed_that_gives_one_rivers_level_is_caught(office, monkeypatch):
    def of_its_own_river(_answer, entry):
        (level,) = entry.levels.values()
        return history.Moment(entry, State.of(level or 0, ()), [])

    monkeypatch.setattr(history, "_present", of_its_own_river)
    faults = faults_as_built(random_site(office, 0))
    assert {name for _, name in faults} == {"feed's newest title"}


@pytest.mark.long
def test_english_that_ignores_the_heartbeat_is_caught(tmp_path, browser, host):
    name = "layouts/municipality/language.html"
    mark = b'{{ answer|overdue_mark(words.UNCONFIRMED|without_kanji, "p") }}'

    def surfaces_at_fault(seed):
        office = Office(tmp_path / str(seed))
        office.write(name, shipped_files()[name].replace(mark, b""))
        faults = faults_once_the_heartbeat_stops(random_site(office, seed), browser, host)
        return {surface for _, surface in faults}

    assert any("en" in surfaces_at_fault(seed) for seed in range(IN_BROWSER))

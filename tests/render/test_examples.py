"""The examples for webmasters are what a flood gives, and nobody can take them for real."""

import json
import re
import runpy
import sys
import urllib.request

import feedparser
import pytest

from builder.output.addresses import files_at_hayamis_addresses
from tests.docs.pages import DOCS, snippets
from tests.office import CITY, SOON, Office, flood, snapshot, words
from tests.stories.one_answer.surfaces import said

# The level, the last known level, and whether it is uncertain.
STATES = {
    "no-bulletin": (0, 0, False),
    "level-2": (2, 2, False),
    "level-3": (3, 3, False),
    "level-4": (4, 4, False),
    "level-5": (5, 5, False),
    "lifted": (0, 0, False),
    "level-4-in-doubt": (None, 4, True),
    "unknown": (None, 0, True),
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("examples"))
    office.write("site.yaml", {"base_url": "https://flood.example.jp/"})
    office.river().issue(flood(1, 4)).build(now=SOON)
    return office


def feed(site, folder):
    return feedparser.parse(site.one(f"{folder}/feed.xml").read_bytes())


@pytest.mark.parametrize("name", STATES)
def test_each_gives_its_state_on_every_surface_and_is_marked(site, name):
    folder, (_, level, uncertain) = f"examples/{name}", STATES[name]
    status, atom = site.json(f"{folder}/status.json"), feed(site, folder)
    embed = site.page(f"{folder}/embed.html")
    assert (status["level"], status["last_known_level"], status["uncertain"]) == STATES[name]
    assert status.keys() == site.json(f"municipalities/{CITY}/status.json").keys()
    for text in (words(embed.find_class("status")[0][0]), atom.feed.subtitle.partition("。")[0]):
        assert said(text)[:2] == (level, uncertain)

    texts = [status["headline"], status["action"], atom.feed.title, atom.feed.subtitle]
    texts += [text for entry in atom.entries for text in (entry.title, entry.summary)]
    texts += [embed.findtext(".//title"), words(embed.find(".//h1"))]
    assert status["sample"] and all(text.startswith("【見本】") for text in texts)
    assert "【見本】" in site.one(f"{folder}/badge.svg").read_text("utf-8")
    for page in (embed, site.page(f"{folder}/index.html")):
        assert page.xpath("//meta[@name='robots']/@content") == ["noindex"]
        assert "実際の発表ではありません" in words(page.find(".//main"))


def test_no_id_is_used_twice_and_nothing_real_lists_an_example(site):
    folders = [f"municipalities/{CITY}", *(f"examples/{name}" for name in STATES)]
    feeds = [feed(site, folder) for folder in folders]
    ids = [item.id for atom in feeds for item in (atom.feed, *atom.entries)]
    assert len(ids) == len(set(ids)) == 16
    for name in ("index.html", "status.json", "status.csv", "feed.xml", "sitemap.xml", "places.js"):
        assert not re.search("見本|examples/", site.one(name).read_text("utf-8"))


def test_they_owe_nothing_to_the_records_or_the_clock(site, office):
    office.write("site.yaml", {"base_url": "https://flood.example.jp/"})
    office.river().build()
    assert snapshot(office.out / "examples") == snapshot(site.out / "examples")


def test_a_damaged_ledger_finds_them_and_each_places_files_again(site):
    ours = {
        path.relative_to(site.out).as_posix()
        for folder in ("examples", "municipalities", "rivers")
        for path in site.out.glob(f"{folder}/*/*.*")
    }
    assert ours <= set(files_at_hayamis_addresses(site.out))


def test_the_manuals_recipe_passes_each_change_on_once(site, tmp_path, monkeypatch):
    (recipe,) = snippets(DOCS / "tasks/embedding.md", "python")
    (tmp_path / "pass_on.py").write_text(recipe, "utf-8")
    sent = []

    def urlopen(request, timeout):
        assert timeout
        if isinstance(request, str):
            return site.one(request.removeprefix("https://flood.example.jp/")).open("rb")
        sent.append(json.loads(request.data)["messages"][0]["text"])
        return (tmp_path / "pass_on.py").open("rb")

    monkeypatch.setattr(urllib.request, "urlopen", urlopen)
    monkeypatch.setenv("LINE_TOKEN", "token")
    monkeypatch.chdir(tmp_path)
    for name in ("no-bulletin", "level-4", "level-4", "level-4-in-doubt", "unknown"):
        address = f"https://flood.example.jp/examples/{name}/feed.xml"
        monkeypatch.setattr(sys, "argv", ["pass_on.py", address])
        runpy.run_path("pass_on.py")
    assert [text.partition("。")[0] for text in sent] == [
        "【見本】見本市：警戒レベル4相当",
        "【見本】見本市：警戒レベル4相当（最新か不明）",
        "【見本】見本市：不明",
    ]
    assert sent[0].endswith("\nhttps://flood.example.jp/examples/level-4/index.html")

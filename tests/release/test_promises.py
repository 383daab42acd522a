"""Every address, JSON key, feed id and flag of each release."""

import json

import click
import pytest
from lxml import etree, html

from benchmark.sites import BlankBrowser
from builder.browser.loop import BrowserLoop
from builder.commands.cli import cli
from tests.office import snapshot
from tests.release.releases import RELEASES, THEN, as_released, json_leaves


@pytest.fixture(scope="module", params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """The release's files, and the office after a build over them."""
    office = as_released(release, tmp_path_factory.mktemp("release"))
    before = {path: data for path, data in snapshot(office.out).items() if data}
    office.build(now=THEN)
    return before, office


def test_a_build_over_the_released_site_keeps_every_address_and_equals_a_fresh_one(
    release, upgraded
):
    before, office = upgraded
    assert len(before) > 100
    assert before.keys() <= snapshot(office.out).keys()
    office.assert_same_as_fresh(now=THEN)
    content = snapshot(office.content)
    staffs = {
        name: content[name] for name in content if not name.startswith(("register", "editions"))
    }
    assert staffs == snapshot(release / "content")


def test_every_json_key_stands_and_every_level_with_it(upgraded):
    before, office = upgraded
    for path in (path for path in before if path.endswith(".json") and "assets/" not in path):
        old, new = (json_leaves(d) for d in (before[path], (office.out / path).read_bytes()))
        keys = {place[:end] for place in new for end in range(len(place) + 1)}
        assert {place for place in old if place[0] != "revisions"} <= keys, path
        assert "revisions" not in {place[0] for place in old} or ("revisions", 0) in keys, path
        kept = [p for p in old if p[-1] in ("level", "mark", "code", "generated_at")]
        assert {old[p] for p in old if p[-1] == "path"} <= {
            new[p] for p in new if p[-1] == "path"
        }, path
        assert [new[place] for place in kept] == [old[place] for place in kept], path


def test_every_feed_id_anchor_and_csv_column_stands(upgraded):
    before, office = upgraded
    after = snapshot(office.out)
    for path in (path for path in before if path.endswith("feed.xml")):
        old, new = (
            etree.fromstring(site[path]).xpath("//*[local-name()='id']/text()")
            for site in (before, after)
        )
        assert old == new, path
    old, new = (
        set(html.fromstring(site["hayamihyo/index.html"]).xpath("//@id"))
        for site in (before, after)
    )
    assert old <= new
    assert before["status.csv"] == after["status.csv"]


def test_every_pdf_has_its_address(release, tmp_path, monkeypatch):
    monkeypatch.setattr(BrowserLoop, "chromium", BlankBrowser())
    office = as_released(release, tmp_path)
    wanted = {path.with_suffix(".pdf") for path in office.out.glob("*/*/*/[bn]*.json")}
    office.build(now=THEN, browser=True)
    assert set(office.out.rglob("*.pdf")) == {*wanted, office.out / "hayamihyo/hayamihyo.pdf"}


def test_every_command_and_flag_stands(release):
    for name, released in json.loads((release / "commands.json").read_bytes()).items():
        parameters = cli.get_command(click.Context(cli), name).params
        words = {word for p in parameters for word in (*p.opts, *getattr(p.type, "choices", ()))}
        assert set(released) <= words, name

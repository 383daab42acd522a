import html
import json
import re
import subprocess
import sys
from urllib.parse import unquote

import pytest
import yaml

from tests.docs.first_steps import follow
from tests.docs.pages import DOCS, JAPANESE, PAGES, ROOT, anchors, links, pictures, read, snippets
from tests.office import Office


@pytest.fixture(scope="module")
def first_steps(tmp_path_factory, host):
    folder = tmp_path_factory.mktemp("first-steps")
    return folder / "flood", follow(
        DOCS / "first-steps.md", folder, host(folder / "flood/www"), "--no-browser"
    )


def test_the_first_steps_print_what_the_page_shows(first_steps):
    site, consoles = first_steps
    for shown, printed in consoles:
        assert printed == shown
    status = json.loads((site / "www/municipalities/35208/status.json").read_bytes())
    assert status["level"] == 4


def test_the_japanese_first_steps_print_what_their_page_shows(tmp_path, host, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    address = host(tmp_path / "flood/www")
    for shown, printed in follow(JAPANESE / "first-steps.md", tmp_path, address, "--no-browser"):
        assert printed == shown


def test_a_webmaster_is_shown_the_snippets_and_keys_that_the_site_gives(first_steps):
    town, page = first_steps[0] / "www/municipalities/35208", DOCS / "tasks/embedding.md"
    offered = html.unescape(read(town / "share.html"))
    offered = re.sub(r"http://127\.0\.0\.1:\d+/", "https://flood.example.jp/", offered)
    frame, badge, river_table = snippets(page, "html")
    assert all(snippet.strip() in offered for snippet in (frame, badge, river_table))
    (keys,) = snippets(page, "json")
    assert json.loads(keys).items() <= json.loads(read(town / "status.json")).items()


def test_the_example_list_and_record_make_a_site(tmp_path):
    office = Office(tmp_path)
    (stations,), (record,) = (
        snippets(DOCS / "tasks/rivers.md", "csv"),
        snippets(DOCS / "reference/content.md", "yaml"),
    )
    (tmp_path / "stations.csv").write_text(stations, "utf-8")
    assert "warning" not in office.run("import-stations", tmp_path / "stations.csv").output
    (river,) = office.content.glob("rivers/*")
    assert yaml.safe_load(read(river))["stations"][0]["operator"] == "県"
    office.write("bulletins/example.yaml", record)
    assert office.levels() == {"35208": 4}


def test_the_reference_and_the_japanese_snippets_are_up_to_date():
    command = [sys.executable, "-m", "tests.docs", "--check"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr


def leads_somewhere(start, link):
    name, _, anchor = unquote(link).partition("#")
    target = start.parent / name if name else start
    return target.exists() and (not anchor or anchor in anchors(target))


def test_every_link_anchor_and_picture_is_there():
    found = [(page, link) for page in PAGES for link in links(page)]
    assert found
    assert [(page.name, link) for page, link in found if not leads_somewhere(page, link)] == []


def test_every_picture_is_shown():
    assert set(DOCS.rglob("*.png")) == {picture for page in PAGES for picture in pictures(page)}


def test_every_english_page_is_in_the_contents():
    contents = DOCS / "README.md"
    english = set(DOCS.rglob("*.md")) - set(JAPANESE.rglob("*.md"))
    assert english - {DOCS / link for link in links(contents)} == {contents}


def test_the_pages_that_messages_and_comments_name_are_there():
    patterns = ("builder/**/*.py", "layouts/**/*.html", "assets/*.js")
    sources = [path for pattern in patterns for path in ROOT.glob(pattern)]
    named = {name for path in sources for name in re.findall(r"docs/[\w./-]+\.md", read(path))}
    assert named
    assert [name for name in named if not (ROOT / name).exists()] == []

"""The files that residents and municipalities read."""

import csv
import json

import feedparser
import html5lib
import jsonschema
import pytest
from lxml import etree, html

from builder.hosting.headers import expected_headers
from builder.model.kinds import KINDS
from tests.netlify import headers_for
from tests.office import Office, broken_links, shared, words


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("demo")).demonstration()
    office.build()
    return office


def test_the_demonstration_has_every_kind_and_is_stamped_everywhere(demo):
    kinds = {json.loads(path.read_bytes())["type"] for path in demo.out.glob("*/*/*/[bn]*.json")}
    assert kinds == KINDS.keys() - {"attachments"}
    for path in demo.out.rglob("*.html"):
        page = html.fromstring(path.read_bytes())
        assert page.findtext(".//title").startswith("【見本】")
        assert page.xpath("//meta[@name='robots']/@content") == ["noindex"]
    for path in demo.out.rglob("*.json"):
        assert path.name == "schema.json" or json.loads(path.read_bytes())["sample"]
    assert all(
        e.title.startswith("【見本】")
        for e in feedparser.parse(demo.one("feed.xml").read_bytes()).entries
    )


def test_pages_parse_without_error_and_links_resolve(demo):
    for path in demo.out.rglob("*.html"):
        html5lib.HTMLParser(strict=True).parse(path.read_text("utf-8"))
        page = html.fromstring(path.read_bytes())
        ids = page.xpath("//@id")
        assert len(ids) == len(set(ids))
        assert {link[1:] for link in page.xpath("//@href[starts-with(., '#')]")} <= set(ids)
    assert broken_links(demo.out) == []
    for address in etree.parse(demo.one("sitemap.xml")).iter("{*}loc"):
        path = demo.out / address.text.removeprefix("https://flood.example.jp/")
        assert path.is_file() or (path / "index.html").is_file()


def test_feeds_pass_the_atom_grammar(demo):
    grammar = etree.RelaxNG(etree.parse(shared("atom.rng")))
    for path in demo.out.rglob("feed.xml"):
        grammar.assertValid(etree.parse(path))


def test_the_json_keeps_to_its_schema(demo):
    schema = demo.json("assets/schema.json")
    for pattern, name in (
        ("status.json", "status"),
        ("municipalities/*/status.json", "municipalityStatus"),
        ("*/*/*/bulletin.json", "bulletin"),
        ("notices/*/water*/notice.json", "bulletin"),
        ("notices/*/*/notice.json", "record"),
    ):
        validator = jsonschema.Draft202012Validator(
            {"$defs": schema["$defs"], "$ref": f"#/$defs/{name}"}
        )
        paths = list(demo.out.glob(pattern))
        assert paths
        for path in paths:
            validator.validate(json.loads(path.read_bytes()))
        assert not validator.is_valid({})


def test_the_index_gives_the_worst_first(demo):
    headings = [words(card[0]) for card in demo.page("index.html").find_class("card")]
    assert headings == [
        "警戒レベル4相当庄内川",
        "警戒レベル3相当錦川水系錦川中流部",
        "警戒レベル3相当利根川水系桜川",
    ]


def test_a_rivers_page_gives_its_standing_reference(demo):
    text = demo.text("rivers/350002000102/index.html")
    for fact in (
        "東経132°10′44″",
        "氾濫発生水位5.80m",
        "羅漢山気象庁",
        "実測8時間110mm",
        "岩国市危機管理課",
        "発表基準",
    ):
        assert fact in text


def test_a_floods_page_gives_each_municipalitys_course(demo):
    (table,) = demo.page("rivers/350002000102/*/index.html").find_class("timeline")
    assert [words(cell) for cell in table.find("tbody/tr")] == [
        "岩国市",
        "2",
        "3",
        "4",
        "5",
        "3",
        "2未満",
    ]


def test_the_csv_is_for_japanese_excel(demo):
    data = demo.one("status.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(data.decode("utf-8-sig").split("\r\n")))
    assert rows[1] == [
        "08203",
        "茨城県",
        "土浦市",
        "3",
        "警戒レベル3相当",
        "利根川水系桜川",
        "2026/07/10 14:10",
        "見本",
    ]


def test_netlify_sends_what_is_expected_and_only_the_embed_may_be_framed(demo):
    for file in demo.out.rglob("*.*"):
        path = file.relative_to(demo.out).as_posix()
        for address in {path, path.removesuffix("index.html")}:
            headers = headers_for(f"/{address}")
            assert headers.items() >= expected_headers(address).items(), address
            if file.suffix == ".html":
                assert ("X-Frame-Options" in headers) == (file.name != "embed.html"), address


def test_every_page_carries_the_policy_that_hosts_send(demo):
    for path in demo.out.rglob("*.html"):
        policies = html.fromstring(path.read_bytes()).xpath(
            "//meta[@http-equiv='Content-Security-Policy']/@content"
        )
        assert policies == [expected_headers(path.name)["Content-Security-Policy"]]

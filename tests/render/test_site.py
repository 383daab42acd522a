"""The files that residents and municipalities read."""

import csv
import json
import re
import tomllib

import feedparser
import html5lib
import jsonschema
import pytest
from lxml import etree, html

from builder.hosting.headers import expected_headers
from builder.model.kinds import KINDS
from tests.office import AREA, CITY, ROOT, SOON, Office, broken_links, flood, shared, station, words

NETLIFY = tomllib.loads((ROOT / "netlify.toml").read_text("utf-8"))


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


def test_a_municipalitys_page_puts_the_gauge_in_words(office):
    office.river().issue(flood(1), flood(2, 3, station("上橋", 3, "3.62", "3.80")))
    office.build(now=SOON)
    text = office.text(f"municipalities/{CITY}/index.html")
    for phrase in (
        "警戒レベル3相当",
        "高齢者等は避難",
        "3.62mで上昇中",
        "3.80mの見込み",
    ):
        assert phrase in text
    dated = {
        p.relative_to(office.out).as_posix()
        for p in office.out.rglob("*.html")
        if "7月10日23時30分" in p.read_text("utf-8")
    }
    assert dated == {"index.html", "hayamihyo/index.html"}


def test_calm_times_have_addresses_and_never_say_safe(office):
    office.river().build()
    assert {p.name for p in office.one(f"municipalities/{CITY}").iterdir()} == {
        "index.html",
        "easy.html",
        "en.html",
        "embed.html",
        "share.html",
        "sheet.html",
        "badge.svg",
        "status.json",
        "feed.xml",
    }
    assert "発表中の洪水予報はありません" in office.text("index.html")
    assert "安全という意味ではありません" in office.text(f"municipalities/{CITY}/embed.html")
    assert (
        office.page("hayamihyo/index.html").get_element_by_id(f"m{CITY}").get("data-level") == "0"
    )


def test_feed_ids_survive_a_renamed_file_and_a_new_host(office):
    def ids():
        office.build()
        feed = feedparser.parse(office.one("feed.xml").read_bytes())
        return [feed.feed.id, *(entry.id for entry in feed.entries)]

    office.river().issue(flood(1), flood(2)).write("site.yaml", {"base_url": "https://a.example/"})
    before = ids()
    (office.content / "bulletins/000.yaml").rename(office.content / "bulletins/z.yaml")
    office.write("site.yaml", {"base_url": "https://b.example/river/"})
    assert ids() == before
    assert len(set(before)) == 3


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


def headers_for(path):
    found = {}
    for rule in NETLIFY["headers"]:
        if re.fullmatch(
            re.sub(r":\w+", "[^/]+", re.escape(rule["for"]).replace(r"\*", ".*")), path
        ):
            assert not found.keys() & rule["values"].keys()  # hosts differ on which would win
            found |= rule["values"]
    return found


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


def test_snippets_name_files_since_some_hosts_serve_no_folder_index(office):
    base = "https://a.example/river/"
    office.river().write("site.yaml", {"base_url": base})
    office.build()
    snippets = office.page(f"municipalities/{CITY}/share.html").xpath("//pre/code/text()")
    town = f"{base}municipalities/{CITY}/"
    assert [html.fromstring(snippet).xpath("//@href | //@src") for snippet in snippets] == [
        [f"{town}index.html"],
        [f"{town}embed.html"],
        [f"{base}rivers/{AREA}/embed.html#m{CITY}"],
        [f"{town}index.html", f"{town}badge.svg"],
    ]


def test_a_level_that_is_past_never_wears_the_colours_of_one_in_force(office):
    office.river().issue(flood(1, 5), flood(2, 3)).build(now=SOON)

    def coloured(path):
        badges = office.page(path).xpath("//ul[@class='entries']//*[contains(@class, 'badge')]")
        assert badges
        return [words(badge) for badge in badges if "past" not in badge.classes]

    assert coloured("index.html") == ["警戒レベル3相当"]
    office.issue(flood(3, 0)).build(now=SOON)
    assert coloured("index.html") == ["解除"]
    assert coloured(f"rivers/{AREA}/index.html") == []


def test_the_table_of_a_new_site_is_dated_on_paper(office):
    office.river().build(now=SOON)
    (date,) = office.page("hayamihyo/index.html").xpath("//p[@class='note on-paper']")
    assert words(date) == "令和8年7月10日に作成"

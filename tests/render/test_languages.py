"""The small pages in やさしい日本語, English and a site's further languages."""

import pytest

from builder.model.places import Municipality
from builder.render.languages import latin_name
from tests.office import CITY, SOON, Office, flood, gauge, shared, station, words

FURTHER = ["zh-Hans", "ko", "vi", "pt"]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("languages")).river()
    office.write("site.yaml", {"languages": FURTHER})
    towns = [{"code": CITY, "name": "東市", "districts": ["本町", "<b>川端"]}]
    overflows = [{"site": "本町左岸", "municipalities": towns}]
    office.issue(flood(1, 4), flood(2, 5, station("上橋", 5), overflows=overflows)).build(now=SOON)
    return office


@pytest.mark.parametrize("language", ["easy", "en", "vi", "pt", "ko", "zh-Hans"])
def test_a_languages_page_says_where_and_when_and_leads_on(site, language):
    text = site.text(f"municipalities/{CITY}/{language}.html")
    assert all(
        fact in text for fact in ("本町左岸", "本町、<b>川端", "青川", "02:10", "青川事務所")
    )
    links = site.page(f"municipalities/{CITY}/{language}.html").xpath("//a/@href")
    assert {"index.html", f"https://crisis.yahoo.co.jp/evacuation/35/{CITY}/"} <= set(links)
    way_in = site.page(f"municipalities/{CITY}/index.html").get_element_by_id(language).find("a")
    assert way_in.get("href") == f"{language}.html"


def test_every_page_leads_to_easy_japanese_and_english(site):
    pages = [path for path in site.out.rglob("index.html") if "municipalities/35" not in str(path)]
    assert len(pages) > 8
    for path in pages:
        assert 'easy.html">やさしい日本語<' in path.read_text("utf-8")
        assert 'en.html" lang="en">English<' in path.read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "reading", "expected"),
    [
        ("由利本荘市", "ゆりほんじょうし", "Yurihonjo-shi"),
        ("大蔵村", "おおくらむら", "Okura-mura"),
        ("和木町", "わきちょう", "Waki-cho"),
        ("別府市", "べっぷし", "Beppu-shi"),
        ("東市", "", ""),
    ],
)
def test_a_name_is_spelt_from_its_reading_and_never_guessed(name, reading, expected):
    assert latin_name(Municipality(code=CITY, name=name, reading=reading)) == expected


def test_a_ward_is_spelt_apart_from_its_city():
    ward = Municipality(code="34101", name="広島市中区", reading="ひろしましなかく")
    assert latin_name(ward) == "Hiroshima-shi Naka-ku"


def test_an_index_gives_the_warned_places_first_and_leads_to_their_pages(site):
    for language, expected in (("easy", "東市レベル5"), ("en", "東市Level5")):
        first = site.page(f"{language}.html").find(".//main//li/a")
        assert words(first) == expected
        assert first.get("href") == f"municipalities/{CITY}/{language}.html"


def test_an_index_over_several_prefectures_says_which_a_warned_place_is_in(office):
    office.river(
        gauge(
            "上橋",
            municipalities=[
                {"code": "13102", "name": "中央区"},
                {"code": "01202", "name": "函館市"},
            ],
        )
    )
    office.issue(flood(1, 4, station("上橋", 4))).build(now=SOON)
    headings = office.page("en.html").xpath("//main//h3")
    assert [heading.text_content() for heading in headings] == ["Hokkaido 北海道", "Tokyo 東京都"]
    assert "Chuo-ku" in headings[1].getnext().text_content()


def test_languages_use_jmas_names(office):
    header, *rows = (
        line.split("\t") for line in shared("jma/warning-names.tsv").read_text("utf-8").splitlines()
    )
    office.river().write("site.yaml", {"languages": header[2:]})
    for level, names in enumerate(rows, 2):
        office.issue(flood(level - 1, level)).build(now=SOON)
        for tag, name in zip(header[1:], names[1:], strict=True):
            assert name in office.page(f"municipalities/{CITY}/{tag}.html").text_content()


def test_a_language_is_named_in_any_case(office):
    office.river().write("site.yaml", {"languages": ["ZH-hans"]})
    office.build()
    assert office.page(f"municipalities/{CITY}/zh-Hans.html").get("lang") == "zh-Hans"

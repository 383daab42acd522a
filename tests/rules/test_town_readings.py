"""Municipalities' furigana from Japan Post's list."""

import pytest

from builder.model.directory import Directory
from tests.office import AREA, SOON, flood, gauge, shared

IWAKUNI = {"code": "35208", "name": "岩国市"}
PAGES = (
    "municipalities/35208/index.html",
    "municipalities/index.html",
    "hayamihyo/index.html",
    f"rivers/{AREA}/index.html",
    f"rivers/{AREA}/*/index.html",
    "bulletins/*/*/index.html",
)


def readings_of(name, element):
    return set(element.xpath(".//ruby[text()=$name]/rt/text()", name=name))


def with_towns(office, *towns, **keys):
    return office.river(gauge("上橋", municipalities=list(towns)), **keys)


def test_a_municipality_has_japan_posts_reading_wherever_it_is_named(office):
    with_towns(office, IWAKUNI).issue(flood(1, 3, notice="山口県岩国市では通行止めです。"))
    office.build(now=SOON)
    for pattern in PAGES:
        assert readings_of("岩国市", office.page(pattern)) == {"いわくにし"}, pattern
    (notice,) = office.page(PAGES[-1]).xpath("//p[contains(., '通行止め')][ruby]")
    assert readings_of("岩国市", notice) == {"いわくにし"}
    assert "given for 青川、上橋." in office.check()


@pytest.mark.parametrize("source", ["municipality", "river", "settings", "glossary"])
def test_the_offices_reading_wins_over_japan_posts(office, source):
    spelt, words = IWAKUNI | {"reading": "よみ"}, {"岩国市": "よみ"}
    with_towns(office, IWAKUNI).issue(flood(1, 3)).build(now=SOON)
    match source:
        case "municipality":
            with_towns(office, spelt)
        case "river":
            with_towns(office, IWAKUNI, readings=words)
        case "settings":
            office.write("site.yaml", {"municipalities": [spelt]})
        case "glossary":
            office.write("readings.yaml", words)
    office.build(now=SOON)
    for pattern in PAGES:
        assert readings_of("岩国市", office.page(pattern)) == {"よみ"}, pattern


def test_namesakes_on_one_river_each_have_a_reading_only_where_the_code_is_known(office):
    towns = [{"code": code, "name": "朝日町"} for code in ("06323", "24343")]
    with_towns(office, *towns).issue(flood(1, 3)).build(now=SOON)
    assert not readings_of("朝日町", office.page("bulletins/*/*/index.html"))
    assert readings_of("朝日町", office.page("municipalities/06323/index.html")) == {"あさひまち"}
    assert readings_of("朝日町", office.page("municipalities/24343/index.html")) == {"あさひちょう"}


def test_a_district_does_not_take_the_reading_of_a_municipality_of_its_name(office):
    towns = IWAKUNI | {"districts": ["和木町"]}, {"code": "35321", "name": "和木町"}
    with_towns(office, *towns).issue(flood(1, 3)).build(now=SOON)
    assert not readings_of("和木町", office.page("municipalities/35208/index.html"))


def test_japan_posts_readings_change_no_record_register_or_revision(office, monkeypatch, tmp_path):
    def stored():
        files = (*office.content.rglob("*.*"), *office.out.rglob("*.json"))
        return {path: path.read_bytes() for path in files}

    with monkeypatch.context() as patch:
        patch.setattr(Directory, "readings", lambda *_: {})
        patch.setenv("HAYAMI_CACHE", str(tmp_path / "another cache"))
        with_towns(office, IWAKUNI).issue(flood(1, 3)).build(now=SOON)
    before = stored()
    assert not readings_of("岩国市", office.page(PAGES[-1]))
    assert "Changed" not in office.build(now=SOON)
    assert readings_of("岩国市", office.page(PAGES[-1]))
    assert stored() == before


def test_a_site_of_telegrams_alone_has_furigana(office):
    office.copy(*shared("jma/issued-koyoshi-2026").glob("*.xml")).build()
    for pattern in ("municipalities/05210/index.html", "bulletins/*/*-1/index.html"):
        assert readings_of("由利本荘市", office.page(pattern)) == {"ゆりほんじょうし"}


def test_a_screen_reader_is_given_each_word_without_its_furigana(office, browser):
    with_towns(office, IWAKUNI).issue(flood(1, 3, notice="{錦帯橋|きんたいきょう}は通行止めです。"))
    office.build(now=SOON)
    with browser.new_context() as context:
        tab = context.new_page()
        tab.goto(office.one(PAGES[-1]).as_uri())
        nodes = context.new_cdp_session(tab).send("Accessibility.getFullAXTree")["nodes"]
    said = " ".join(
        node.get(key, {}).get("value", "") for node in nodes for key in ("name", "description")
    )
    assert "岩国市" in said and "錦帯橋" in said
    assert "いわくにし" not in said and "きんたいきょう" not in said

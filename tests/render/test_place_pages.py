import re

import feedparser
import pytest
from lxml import etree, html

from tests.office import AREA, CITY, SOON, VILLAGE, flood, gauge, station, words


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


@pytest.mark.parametrize("watched", [True, False])
def test_only_a_watched_sites_calm_says_that_it_cannot_be_sure(office, watched):
    office.river(gauge("上橋", CITY)).river(gauge("白橋", VILLAGE), code="2", name="白川")
    office.issue(flood(1, 3)).write("site.yaml", {"heartbeat": {}} if watched else {"title": "川"})
    office.build(now=SOON)
    badge = etree.parse(office.one(f"municipalities/{VILLAGE}/badge.svg"))
    drawn = "".join(text.text for text in badge.iter("{*}text"))
    page = office.text(f"municipalities/{VILLAGE}/index.html")
    for said in (badge.findtext("{*}title"), drawn, page):
        assert "発表なし" in said
        assert ("確認できません" in said) == watched
    assert "確認できません" not in office.one(f"municipalities/{CITY}/badge.svg").read_text("utf-8")


def test_a_wards_page_and_feed_tell_of_its_citys_bulletin(office):
    for code, name in (("04100", "仙台市"), ("04104", "仙台市太白区")):
        office.river(
            {"name": "橋", "municipalities": [{"code": code, "name": name}]},
            code=code,
            name=f"{name}川",
        )
    office.issue(flood(1, 4, station("橋", 4), area="04100")).build(now=SOON)
    assert "（仙台市への発表）" in office.text("municipalities/04104/index.html")
    assert "仙台市太白区：警戒レベル4相当" in office.one("municipalities/04104/feed.xml").read_text(
        "utf-8"
    )


@pytest.mark.parametrize("issued", ["2026-07-10 01:10", "2026-07-10 01:30"])
def test_a_cancellation_changes_its_entry_in_the_feed(office, issued):
    def entries():
        office.build(now=SOON)
        return {e.id: e for e in feedparser.parse(office.one("feed.xml").read_bytes()).entries}

    office.river().issue(flood(1, 4))
    ((key, before),) = entries().items()
    office.issue(flood(1, 4, action="取消", issued=issued))
    after = entries()[key]
    assert after.updated > before.updated
    assert "取消" in after.title
    assert "解除ではありません" in after.summary


def test_a_municipality_names_its_rivers_and_pictures_each_height(office):
    office.river().issue(flood(1, 3, station("上橋", 3, "3.50"))).build(now=SOON)
    page = office.page(f"municipalities/{CITY}/index.html")
    rivers = words(page.get_element_by_id("rivers"))
    assert "青川" in rivers and "ここに挙げた川だけのものです" in rivers
    (picture,) = page.find_class("height")
    water = int(re.match(r"M1 (\d+)", picture.find_class("water")[0].get("d"))[1])
    rungs = [int(re.match(r"M1 (\d+)", rung.get("d"))[1]) for rung in picture.find_class("rung")]
    assert water == pytest.approx((rungs[2] + rungs[3]) / 2, abs=1)

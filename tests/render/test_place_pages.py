import re

import feedparser
import pytest

from tests.office import CITY, SOON, flood, station, words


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

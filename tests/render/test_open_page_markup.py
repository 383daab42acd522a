"""What the HTML and the badge hold for a reader whose page is no longer fresh."""

import pytest
from lxml import etree

from tests.office import CITY, SOON, VILLAGE, flood, gauge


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

from playwright.sync_api import expect

from tests.browser.printed import rebuild
from tests.office import gauge


def test_variants_are_found_and_a_place_that_is_not_covered_is_told_so(office, page):
    towns = [("29211", "葛\U000e0100城市", []), ("08208", "龍ケ崎市", ["磯崎町"])]
    named = [{"code": code, "name": name, "districts": parts} for code, name, parts in towns]
    rebuild(office.river(gauge("上橋") | {"municipalities": named}))
    page.goto((office.out / "index.html").as_uri())
    for query, found in (
        ("葛城市", "城市"),
        ("竜ヶ崎", "龍ケ崎市"),
        ("磯﨑", "磯崎町"),
        ("katsuragi", "城市"),
        ("なは", "沖縄県那覇市は、このサイトの対象外です。公式の洪水予報を見る"),
        ("9000001", "那覇市は、このサイトの対象外です"),
    ):
        page.get_by_role("searchbox").fill("")
        expect(page.locator(".search li")).to_have_count(0)
        page.get_by_role("searchbox").fill(query)
        expect(page.locator(".search ul")).to_contain_text(found)

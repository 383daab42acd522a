"""A municipality's page, embed and other languages, as a real Chromium lays them out and reads them."""

import json
from email.utils import formatdate
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from builder.model.times import parse_time
from tests.office import CITY, SOON, Office, flood, gauge, shared, station

FRAME = {"width": 288, "height": 380}  # the least that a pasted snippet gets
KANJI = "零一二三四五六七"
ISSUERS = ["利根川上流河川事務所", "熊谷地方気象台", "前橋地方気象台", "宇都宮地方気象台"]


def add_rivers(office, town, levels, **keys):
    """A river for each level, with a name as long as JMA's longest, all through one municipality."""
    covered = [{"code": town, "name": f"北九州市第{town[-1]}東区", "reading": "きたきゅうしゅうし"}]
    for number, level in enumerate(levels):
        code = f"{town}{number}"
        name = f"万之瀬川水系万之瀬川・{KANJI[int(town[-1])]}{KANJI[number]}田川"
        office.river(gauge("上橋", municipalities=covered), code=code, name=name, **keys)
        if level:
            overflowed = station("上橋", level, flooding="confirmed")
            office.issue(flood(1, level, overflowed, area=code, issuers=ISSUERS))


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    """Each municipality is in another state, with as much to say as that state allows."""
    office = Office(tmp_path_factory.mktemp("crowded"))
    office.write("site.yaml", {"heartbeat": {}})
    add_rivers(office, "35601", [0])
    add_rivers(office, "35602", [3, 3, 2, 2, 2, 2])
    add_rivers(office, "35603", [5, 5, 4, 3, 2])
    add_rivers(office, "35604", [5, 5, 4, 3, 2])
    office.issue(flood(2, 5, area="356040", unknown_key=1))
    add_rivers(office, "35605", [0])
    office.issue(flood(1, 2, area="356050", unknown_key=1))
    add_rivers(office, "35606", [0], carried=False)
    add_rivers(office, "35607", [2])
    office.issue(flood(2, 0, area="356070", issuers=ISSUERS))
    office.build("--keep-going", now=SOON, status=3)
    return office


def open_at(page, office, address, path, now, watched_until):
    """The host's clock says `now`."""
    beat = {"checked_at": "2026-07-10T23:00+09:00", "valid_until": f"{watched_until}+09:00"}
    (office.out / "heartbeat.json").write_text(json.dumps(beat))

    def answer(route):
        file = office.out / urlsplit(route.request.url).path.lstrip("/")
        date = formatdate(parse_time(now).timestamp(), usegmt=True)
        route.fulfill(body=file.read_bytes(), headers={"Date": date})

    page.unroute("**/*.json")
    page.route("**/*.json", answer)
    page.goto(address + path)


@pytest.mark.parametrize(
    ("now", "watched_until", "state"),
    [
        ("2026-07-10 23:30", "2026-07-10T23:45", "current"),
        ("2026-07-10 23:30", "2026-07-10T23:15", "unwatched"),
        ("2026-07-20 23:30", "2026-07-10T23:15", "unwatched"),  # and overdue
    ],
)
def test_the_embed_is_whole_in_its_frame(crowded, host, page, now, watched_until, state):
    address, heights = host(crowded.out), {}
    page.set_viewport_size(FRAME)
    for town in range(35601, 35608):
        open_at(page, crowded, address, f"municipalities/{town}/embed.html", now, watched_until)
        expect(page.locator(".watch")).to_have_attribute("data-state", state)
        heights[town] = page.evaluate("document.body.offsetHeight")
        assert page.evaluate("document.documentElement.scrollWidth") <= FRAME["width"]
        if state == "unwatched":
            expect(page.locator("strong:visible", has_text="確認できません")).to_have_count(1)
    assert max(heights.values()) <= FRAME["height"], heights


@pytest.mark.parametrize(
    ("name", "notice", "calm"),
    [
        ("en", "This page may be out of date. Not checked since July 10", "No flood bulletin"),
        ("easy", "この ページは ふるいかも しれません。", "ありません"),
    ],
)
def test_a_page_that_has_stopped_says_so_in_its_language(crowded, host, page, name, notice, calm):
    path = f"municipalities/35601/{name}.html"
    open_at(page, crowded, host(crowded.out), path, "2026-07-10 23:30", "2026-07-10T23:15")
    expect(page.locator(".watch")).to_contain_text(notice)
    expect(page.locator(".status")).not_to_contain_text(calm)


@pytest.mark.parametrize("path", [f"municipalities/{CITY}/en.html", "en.html"])
def test_an_open_page_in_english_renews_itself(office, host, page, path):
    office.river().build(now=SOON)
    page.clock.install()
    page.goto(host(office.out) + path)
    expect(page.locator(".watch")).to_have_attribute("data-state", "current")
    office.issue(flood(1, 4)).build(now=SOON)
    page.clock.fast_forward(31_000)
    expect(page.locator(".watch")).to_contain_text("This page has been updated.")
    expect(page.locator("main")).to_contain_text("Level 4")


@pytest.mark.parametrize("name", ["easy", "en"])
def test_a_released_anchor_leads_to_its_languages_page(crowded, host, page, name):
    folder = f"{host(crowded.out)}municipalities/35602/"
    page.goto(f"{folder}index.html#{name}")
    expect(page).to_have_url(f"{folder}{name}.html")


@pytest.mark.parametrize(
    ("name", "level"),
    [("index", "警戒レベル3相当"), ("embed", "警戒レベル3相当"), ("easy", "レベル3です")],
)
def test_a_screen_reader_hears_the_place_once_and_then_the_level(crowded, host, page, name, level):
    path = f"municipalities/35602/{name}.html"
    open_at(page, crowded, host(crowded.out), path, "2026-07-10 23:30", "2026-07-10T23:45")
    expect(page.locator(".watch")).to_have_attribute("data-state", "current")
    heard = [line.strip() for line in page.locator("main").aria_snapshot().splitlines()]
    place, first, *_ = (line for line in heard if line.startswith(("- heading", "- paragraph")))
    assert "北九州市第2東区" in place and "きたきゅう" not in "".join(heard)
    assert first == f"- paragraph: {level}"


def test_the_page_of_the_koyoshi_overflow_is_short(office, host, page):
    office.copy(*sorted(shared("jma/issued-koyoshi-2026").glob("*.xml"))[:5])
    office.build(now="2026-10-21T20:30+09:00")
    page.goto(f"{host(office.out)}municipalities/05210/index.html")
    expect(page.locator(".remember")).to_be_visible()
    assert page.evaluate("document.body.offsetHeight") <= 2_800


def test_a_bulletins_age_follows_the_hosts_clock(crowded, host, page):
    page.clock.install(time=parse_time("2026-12-01 09:00"))
    path = "municipalities/35602/index.html"
    open_at(page, crowded, host(crowded.out), path, "2026-07-10 01:25", "2026-07-10T23:45")
    expect(page.locator(".status time")).to_contain_text("（15分前）")


def test_a_page_whose_host_is_down_offers_no_link_to_that_host(crowded, host, page):
    page.route("**/*.json", lambda route: route.abort())
    page.goto(f"{host(crowded.out)}municipalities/35602/en.html")
    expect(page.locator(".watch")).to_have_attribute("data-state", "unchecked")
    expect(page.locator(".watch a")).to_have_attribute("href", "https://www.jma.go.jp/bosai/flood/")

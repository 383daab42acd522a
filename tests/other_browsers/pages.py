"""What a reader sees of the public pages, in Firefox and in WebKit."""

import json
from datetime import timedelta

import pytest

from tests.legibility import LARGE_TEXT, LONG_READINGS, NAMES_OUTSIDE_THEIR_CELLS
from tests.office import AREA, CITY, SOON, flood, gauge
from tests.other_browsers.browsers import ENVIRONMENT, Firefox, WebKit
from tests.other_browsers.server import SERVER_TIME, Handler
from tests.web_server import web_server

TOWN_PAGE = f"municipalities/{CITY}/index.html"
EMBED = f"municipalities/{CITY}/embed.html"
CALM = "発表なし"
CALM_SENTENCE = "発表中の洪水予報はありません"
UNKNOWN = "レベル不明"
CANNOT_CHECK = "最新かどうかを確認できません"
NEWER = "新しい発表があります"
LEVEL_4 = "警戒レベル4相当"
PHONE_WIDTH = 320
MINUTE = timedelta(minutes=1)

pytestmark = [
    # Selenium's WebKit driver calls a deprecated part of Selenium itself.
    pytest.mark.filterwarnings("ignore:setting remote_server_addr:DeprecationWarning"),
    # Marionette leaves a socket open each time it finds that Firefox has not started yet.
    pytest.mark.filterwarnings("ignore:unclosed <socket:ResourceWarning"),
]

# Loads a frame, and gives each text that it shows in five seconds: longer than watched.css waits.
TEXTS_WHILE_LOADING = """
const frame = document.createElement("iframe");
frame.src = arguments[0];
document.body.replaceChildren(frame);
const texts = new Set();
const looking = setInterval(() => {
  const main = frame.contentDocument.querySelector("main");
  if (main) texts.add(visibleText(main));
}, 10);
return new Promise((resolve) => setTimeout(() => {
  clearInterval(looking);
  resolve([...texts]);
}, 5000));
"""


@pytest.fixture(scope="module", params=[Firefox, WebKit])
def browser(request, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in ENVIRONMENT.items():
            patch.setenv(name, value)
        browser = request.param(tmp_path_factory.mktemp("browser"))
        yield browser
        browser.close()


@pytest.fixture
def address(office):
    with web_server(office.out, Handler) as address:
        yield address


def wait_for_first_check(browser):
    browser.wait_for("main:has(.watch[data-state=current]) h1", "東市")


def test_a_calm_embed_shows_no_doubt_during_or_after_its_load(browser, office, address):
    office.river().build(now=SOON)
    # Only a page of the same origin can look into the frame while it loads.
    browser.open(address + "index.html")
    texts = browser.run(TEXTS_WHILE_LOADING, address + EMBED)
    assert [text for text in texts if "不明" in text or CANNOT_CHECK in text] == []
    browser.enter_frame()
    assert browser.visible_text(".level") == CALM


def test_an_open_embed_renews_itself(browser, office, address):
    office.river().build(now=SOON)
    browser.open(address + EMBED)
    wait_for_first_check(browser)
    assert browser.visible_text(".level") == CALM
    office.issue(flood(1, 4)).build(now=SOON)
    assert browser.wait_for(".level", LEVEL_4) == LEVEL_4


@pytest.mark.parametrize("sandbox", ["allow-scripts", ""], ids=["scripts", "no_scripts"])
def test_a_sandboxed_embed_stops_claiming_calm(browser, office, address, host, tmp_path, sandbox):
    office.river().build(now=SOON)
    frame = f'<iframe sandbox="{sandbox}" src="{address}{EMBED}" width="300" height="380"></iframe>'
    (tmp_path / "framing.html").write_text(f"<!DOCTYPE html>{frame}")
    browser.open(host(tmp_path) + "framing.html")
    browser.enter_frame()
    browser.wait_for(".level", CALM, UNKNOWN)

    office.issue(flood(1, 4)).build(now=SOON)
    level = browser.wait_for(".level", LEVEL_4, UNKNOWN)
    text = browser.visible_text("main")
    (tmp_path / "embed.png").write_bytes(browser.screenshot())  # to look at after a failure
    # A sandboxed script may read status.json but not the page, so it can only tell of the news.
    assert LEVEL_4 in level or CANNOT_CHECK in text or NEWER in text
    assert CALM not in text
    assert CALM_SENTENCE not in text


def write_heartbeat(office, valid_until):
    checked_at = valid_until - 15 * MINUTE
    times = {"checked_at": checked_at.isoformat(), "valid_until": valid_until.isoformat()}
    (office.out / "heartbeat.json").write_text(json.dumps(times))


def open_with_a_fresh_heartbeat(browser, office, address):
    office.write("site.yaml", {"heartbeat": {}})
    office.build(now=SOON)
    write_heartbeat(office, valid_until=SERVER_TIME + MINUTE)
    browser.open(address + TOWN_PAGE)
    wait_for_first_check(browser)


def reopen_with_an_expired_heartbeat(browser, office, address):
    write_heartbeat(office, valid_until=SERVER_TIME - MINUTE)
    browser.open(address + TOWN_PAGE)
    browser.wait_for(".watch", "自動更新が止まっています")


@pytest.mark.parametrize(
    ("language", "level", "doubt"),
    [("en", "Level 2", "it may have changed"), ("easy", "レベル2です", "かわって いるかも")],
)
def test_an_expired_heartbeat_puts_a_level_in_doubt_in_each_language(
    browser, office, address, language, level, doubt
):
    office.river().issue(flood(1, 2))
    open_with_a_fresh_heartbeat(browser, office, address)
    page = f"{address}municipalities/{CITY}/{language}.html"
    browser.open(page)
    browser.wait_for(".status", level)
    assert doubt not in browser.visible_text(".status")

    write_heartbeat(office, valid_until=SERVER_TIME - MINUTE)
    browser.open(page)
    browser.wait_for(".status", doubt)
    assert level in browser.visible_text(".status")


def test_an_expired_heartbeat_ends_every_claim_of_calm(browser, office, address):
    office.river()
    open_with_a_fresh_heartbeat(browser, office, address)
    assert CALM in browser.visible_text("main")

    reopen_with_an_expired_heartbeat(browser, office, address)
    assert CALM not in browser.visible_text("main")
    assert browser.visible_text(".level") == UNKNOWN


def test_the_search_and_the_district_look_up_find_a_place(browser, office, address):
    iwakuni = {"code": "35208", "name": "岩国市", "districts": ["今津町", "錦見"]}
    office.river(gauge("上橋", municipalities=[iwakuni]))
    office.issue(flood(1, 4)).build(now=SOON)
    browser.open(address + "index.html")
    browser.find("#query").send_keys("いわくに")
    browser.wait_for(".search li", "岩国市")

    # Not clicked, since WebKit's driver misses the link on a zoomed page.
    browser.open(browser.find(".search li a").get_property("href"))
    browser.wait_for(".district-finder", "地区の名前")
    browser.find("#district-query").send_keys("今津町")
    assert "レベル4" in browser.wait_for(".district-answer", "上橋")


def test_no_label_of_the_gauge_is_cut_off_in_large_text(browser, office, address):
    office.write("assets/office/style.css", LARGE_TEXT)  # from the start, as a reader's setting is
    office.river().issue(flood(1, 2)).build(now=SOON)
    browser.resize(PHONE_WIDTH)
    browser.open(address + TOWN_PAGE)
    frame, *labels = browser.run(
        """const parts = document.querySelectorAll(".height, .height text");
        return [...parts].map(part => part.getBoundingClientRect().toJSON());"""
    )
    assert len(labels) == 6
    for label in labels:
        assert label["right"] <= frame["right"] and label["top"] >= frame["top"] - 2


def test_a_long_reading_stands_above_its_name_within_its_cell(browser, office, address):
    gauges = (gauge(name, municipalities=LONG_READINGS) for name in ("上橋", "中橋", "下橋"))
    office.river(*gauges).issue(flood(1, 4)).build(now=SOON)
    browser.resize(PHONE_WIDTH)
    sheet = office.one("bulletins/*/*/index.html").relative_to(office.out).as_posix()
    for path in (sheet, f"rivers/{AREA}/embed.html"):
        browser.open(address + path)
        assert browser.run(f"return ({NAMES_OUTSIDE_THEIR_CELLS})()") == []
        name, reading = browser.run(
            """const ruby = document.querySelector("tbody th ruby"), name = new Range();
            name.selectNode(ruby.firstChild);
            return [name, ruby.lastChild].map(part => part.getBoundingClientRect().toJSON());"""
        )
        assert reading["height"] and reading["bottom"] <= name["top"] + 4


def test_no_page_scrolls_sideways_on_a_phone(browser, office, address):
    office.river().issue(flood(1, 2), flood(2, 4)).build(now=SOON)
    browser.resize(PHONE_WIDTH)
    overflows = {}
    for page in sorted(office.out.rglob("*.html")):
        path = page.relative_to(office.out).as_posix()
        browser.open(address + path)
        # A browser may refuse to make its window so narrow.
        assert browser.run("return innerWidth") == PHONE_WIDTH
        overflows[path] = browser.run(
            "return document.documentElement.scrollWidth - document.documentElement.clientWidth"
        )
    assert TOWN_PAGE in overflows
    assert {path: pixels for path, pixels in overflows.items() if pixels} == {}

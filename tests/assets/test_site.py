"""What a page that is left open claims, in a real Chromium."""

import json
import os
import re
import shutil
from datetime import timedelta
from email.utils import formatdate
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from builder.model.times import parse_time
from builder.render.wording import REASONS
from builder.rules.state import Doubt
from builder.rules.timeline.floods import LAPSE
from tests.accessibility import violations
from tests.agency import eventually
from tests.browser.printed import rebuild
from tests.office import AREA, CITY, SOON, VILLAGE, Office, flood, gauge, station


def test_an_open_embed_shows_a_new_level_and_is_not_calm_while_it_cannot_check(office, host, page):
    rebuild(office.river())
    page.clock.install(time=parse_time("2026-07-10 01:35"))
    page.goto(host(office.out) + f"municipalities/{CITY}/embed.html")
    expect(page.locator(".watch")).to_have_attribute("data-state", "current")
    for offline, shown in ((True, "レベル不明"), (False, "発表なし"), (True, "レベル不明")):
        page.context.set_offline(offline)
        page.clock.fast_forward(31_000)
        expect(page.locator(".level")).to_have_text(shown)
    expect(page.locator(".watch")).to_contain_text("確認できません")
    page.context.set_offline(False)
    for level in (2, 4):  # the second mends a mistyped level, within the same second
        written = office.one(f"municipalities/{CITY}/status.json").stat().st_mtime
        office.write("bulletins/a.yaml", flood(1, level))
        rebuild(office)
        for path in office.out.glob(f"municipalities/{CITY}/*"):
            os.utime(path, (written, written))
        page.clock.fast_forward(31_000)
        expect(page.locator(".status")).to_have_attribute("data-level", str(level))
    expect(page.locator(".status .lv4")).to_contain_text("全員避難")
    expect(page.get_by_role("status")).to_have_text(
        re.compile("表示を更新しました。 東市：警戒レベル4相当")
    )
    expect(page.locator(".status time")).to_contain_text("7月10日")


def test_past_its_heartbeat_by_the_servers_clock_a_page_does_not_claim_calm(office, host, page):
    office.river().write("site.yaml", {"heartbeat": {}})
    rebuild(office)
    page.clock.install(time=parse_time("2020-01-01 0:00"))  # the phone's clock is wrong
    page.goto(host(office.out) + f"municipalities/{CITY}/embed.html")
    expect(page.locator(".watch")).to_have_attribute("data-state", "unwatched")
    for until, state, shown in (
        ("2100", "current", "発表なし"),
        ("2021", "unwatched", "レベル不明"),
    ):
        beat = {
            "checked_at": "2021-07-10T01:05:00+09:00",
            "valid_until": f"{until}-07-10T01:20:00+09:00",
        }
        (office.out / "heartbeat.json").write_text(json.dumps(beat))
        page.clock.fast_forward(31_000)
        expect(page.locator(".watch")).to_have_attribute("data-state", state)
        expect(page.locator(".level")).to_have_text(shown)
    expect(page.locator(".watch")).to_contain_text("確認できません。 （7月10日 1:05から）")


def test_a_calm_shape_stops_claiming_calm_while_the_page_is_unwatched(office, host, page):
    office.demonstration().write("site.yaml", {"heartbeat": {}, "sample": True})
    shutil.rmtree(office.content / "bulletins/shonai")
    rebuild(office)
    page.goto(host(office.out))
    expect(page.locator(".watch")).to_have_attribute("data-state", "unwatched")
    tips = page.locator(".level-map .m0 title").all_text_contents()
    assert tips and all(tip.endswith(" 不明") for tip in tips)


def test_no_page_of_the_present_says_calm_while_it_is_unwatched(office, host, page):
    office.river().river(gauge("白橋", CITY), code="2", name="白川")
    office.issue(flood(1, 3)).write("site.yaml", {"heartbeat": {}})
    rebuild(office)
    address, claims = host(office.out), {}
    patterns = (
        "index.html",
        "hayamihyo/*.html",
        "municipalities/**/index.html",
        "rivers/**/index.html",
    )
    for path in (path for pattern in patterns for path in office.out.glob(pattern)):
        page.goto(address + (name := path.relative_to(office.out).as_posix()))
        if page.locator(".watch").count():
            expect(page.locator(".watch")).to_have_attribute("data-state", "unwatched")
        claims[name] = re.findall(".{0,12}発表(?:なし|がない).{0,12}", page.inner_text("main"))
    assert "hayamihyo/index.html" in claims
    assert {name: found for name, found in claims.items() if found} == {}


def test_open_pages_renew_themselves_without_moving_the_reader(office, host, page):
    towns = [str(code) for code in range(35601, 35650)]
    rebuild(office.river(gauge("上橋", CITY), gauge("下橋", *towns)).issue(flood(1, 2)))
    address, browser = host(office.out), page.context.browser
    anchors = {
        "index.html": "a[href*='35630']",
        "hayamihyo/index.html": "#m35630 th a",
        f"municipalities/{CITY}/index.html": "a[href='share.html']",
        f"bulletins/{AREA}/20260710-0110-1/index.html": "a[href='bulletin.json']",
    }
    opened = []
    for name, anchor in anchors.items():
        tab = browser.new_page(viewport={"width": 360, "height": 640})
        tab.clock.install()
        tab.goto(address + name)
        tab.add_style_tag(content="* { overflow-anchor: none }")  # as in Safari
        tab.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        tab.locator(anchor).focus()
        opened.append((tab, tab.locator(anchor), tab.locator(anchor).bounding_box()["y"]))
    rebuild(office.issue(flood(2, 5)))
    for tab, anchor, top in opened:
        tab.clock.fast_forward(31_000)
        record = "bulletins" in tab.url
        expect(tab.locator(".watch")).to_contain_text(
            "新しい発表があります" if record else "警戒レベル5相当"
        )
        expect(anchor).to_be_focused()
        assert anchor.bounding_box()["y"] == pytest.approx(top, abs=1)
        if not record:
            renewed = tab.evaluate(
                "document.querySelector('.watch').remove(), document.body.textContent"
            )
            tab.reload()
            expect(tab.locator(".watch")).to_have_attribute("data-state", "current")
            assert renewed == tab.evaluate(
                "document.querySelector('.watch').remove(), document.body.textContent"
            )
        tab.close()


EMBED = f"municipalities/{CITY}/embed.html"
PHONE = {"width": 360, "height": 640}
NOON = parse_time("2026-07-10 12:00")
MINUTE = timedelta(minutes=1)
YEAR = timedelta(days=365)


class Site:
    """A built site on loopback, whose Date and Age a test sets."""

    def __init__(self, office, host):
        office.build(now=SOON)
        self.office, self.address = office, host(office.out)

    def beat(self, **keys):
        """Checked at noon, and so valid until a quarter past."""
        times = {"checked_at": NOON.isoformat(), "valid_until": (NOON + 15 * MINUTE).isoformat()}
        (self.office.out / "heartbeat.json").write_text(json.dumps(times | keys))

    def answer(self, route, date=NOON, age=None):
        path = self.office.out / urlsplit(route.request.url).path.lstrip("/")
        headers = {"Date": formatdate(date.timestamp(), usegmt=True)}
        route.fulfill(body=path.read_bytes(), headers=headers | ({"Age": age} if age else {}))

    def open(self, page, path=EMBED, phone=NOON, **headers):
        page.clock.install(time=phone)
        page.route("**/*.json", lambda route: self.answer(route, **headers))
        page.goto(self.address + path)


@pytest.fixture(scope="module")
def _watched(tmp_path_factory, host):
    office = Office(tmp_path_factory.mktemp("watched")).river()
    office.write("site.yaml", {"heartbeat": {}})
    return Site(office, host)


@pytest.fixture
def watched(_watched):
    _watched.beat()
    return _watched


def expect_state(page, state):
    expect(page.locator(".watch")).to_have_attribute("data-state", state)


def held(page, pattern):
    """The requests that match, left unanswered."""
    routes = []
    page.route(pattern, lambda route: routes.append(route))
    return routes


def expect_doubt_with_its_link(page):
    expect(page.get_by_text("最新かどうかを確認できません")).to_be_in_viewport(ratio=1)
    link = page.locator(".watch").get_by_role("link", name="公式の洪水予報")
    expect(link).to_have_attribute("href", "https://www.jma.go.jp/bosai/flood/")


@pytest.mark.parametrize("path", [EMBED, "index.html"])
def test_without_script_a_watched_page_says_at_once_that_it_cannot_be_sure(browser, watched, path):
    page = browser.new_page(java_script_enabled=False, viewport=PHONE)
    page.goto(watched.address + path)
    assert "確認できません" in page.inner_text("main")
    expect_doubt_with_its_link(page)
    page.close()


@pytest.mark.parametrize("fault", ["does not load", "throws"])
def test_it_says_so_too_when_the_script_fails(watched, page, fault):
    if fault == "throws":
        page.add_init_script("delete Element.prototype.replaceChildren")  # as before iOS 14
    else:
        page.route("**/site.js", lambda route: route.abort())
    watched.open(page)
    expect(page.locator(".unscripted")).to_be_visible()
    expect_doubt_with_its_link(page)


def test_a_script_that_works_shows_no_doubt_and_moves_nothing(watched, page):
    scripts = held(page, "**/site.js")
    page.route("**/*.json", lambda route: watched.answer(route))
    page.goto(watched.address + EMBED, wait_until="commit")
    before = page.locator(".level").bounding_box()
    page.evaluate("document.getAnimations().forEach(a => { a.pause(); a.currentTime = 1000 })")
    assert "確認できません" not in page.inner_text("main")
    scripts[0].continue_()
    expect_state(page, "current")
    expect(page.locator(".watch")).to_be_empty()
    assert page.locator(".level").bounding_box() == before


@pytest.fixture(scope="module")
def unwatched(tmp_path_factory, host):
    return Site(Office(tmp_path_factory.mktemp("unwatched")).river(), host)


def drawn_after(page, selector):
    """The words that the style sheet shows after the element, if any."""
    return page.locator(selector).first.evaluate(
        """element => {
          const { content, visibility } = getComputedStyle(element, "::after");
          return visibility === "visible" && content !== "none" ? content : "";
        }"""
    )


def let_animations_run(page, milliseconds):
    page.evaluate(
        "time => document.getAnimations().forEach(a => { a.pause(); a.currentTime = time })",
        milliseconds,
    )


@pytest.mark.parametrize("kind", ["watched", "unwatched"])
def test_an_embed_whose_script_is_blocked_stops_claiming_calm_after_a_moment(request, page, kind):
    page.route("**/site.js", lambda route: route.abort())
    request.getfixturevalue(kind).open(page)
    let_animations_run(page, 1000)
    assert page.inner_text(".level") == "発表なし"
    assert drawn_after(page, ".level > span") == ""
    assert "確認できません" not in page.inner_text("main")
    let_animations_run(page, 3100)
    assert not re.search("発表なし|発表中の洪水予報はありません", page.inner_text("main"))
    assert "レベル不明" in drawn_after(page, ".level > span")
    expect_doubt_with_its_link(page)


def test_an_embed_with_script_turned_off_never_claims_calm(browser, unwatched):
    page = browser.new_page(java_script_enabled=False, viewport=PHONE)
    page.goto(unwatched.address + EMBED)
    assert "発表なし" not in page.inner_text("main")
    expect_doubt_with_its_link(page)
    page.close()


def test_an_embed_whose_script_runs_stays_calm(unwatched, page):
    unwatched.open(page)
    expect_state(page, "current")
    assert page.evaluate("document.getAnimations().length") == 0
    assert (page.inner_text(".level"), drawn_after(page, ".level > span")) == ("発表なし", "")


WAKINGS = {
    "shown": "document.dispatchEvent(new Event('visibilitychange'))",
    "restored": "dispatchEvent(new PageTransitionEvent('pageshow', {persisted: true}))",
}


def put_to_sleep(page, site, minutes):
    """The wall clock moves and no timer does. Gives the checks that follow, unanswered."""
    site.open(page)
    expect_state(page, "current")
    page.clock.pause_at(NOON + MINUTE / 3)
    checks = held(page, "**/status.json")
    page.clock.set_system_time(NOON + minutes * MINUTE)
    return checks


def asked(page, checks, count=1):
    def has_checked():
        page.evaluate("0")  # Playwright hands over requests only during a call
        return len(checks) >= count

    eventually(has_checked)
    return checks[count - 1]


@pytest.mark.parametrize("waking", [*WAKINGS, "timers resume"])
@pytest.mark.parametrize("kind", ["watched", "unwatched"])
def test_a_tab_that_wakes_stops_claiming_calm_until_it_has_checked(request, page, kind, waking):
    site = request.getfixturevalue(kind)
    checks = put_to_sleep(page, site, minutes=3)
    if waking in WAKINGS:
        page.evaluate(WAKINGS[waking])
    else:
        page.clock.run_for(1000)
    assert page.inner_text(".level") == "確認中"
    assert not re.search("発表なし|発表中の洪水予報はありません|不明", page.inner_text("main"))
    site.answer(asked(page, checks))
    expect(page.locator(".level")).to_have_text("発表なし")


def test_a_quick_switch_of_tabs_checks_without_a_flicker(unwatched, page):
    checks = put_to_sleep(page, unwatched, minutes=0.8)
    page.evaluate(WAKINGS["shown"])
    asked(page, checks)
    assert page.inner_text(".level") == "発表なし"


# A message arrives only after the script has done all that it does at once with the answer.
NOTING_THE_NEXT_ANSWER = """() => {
  const text = Response.prototype.text;
  Response.prototype.text = async function () {
    const body = await text.call(this);
    const channel = new MessageChannel();
    channel.port1.onmessage = () => { window.answerWasHandled = true; };
    channel.port2.postMessage("");
    return body;
  };
}"""


def test_an_answer_from_before_the_sleep_does_not_bring_calm_back(unwatched, page):
    checks = put_to_sleep(page, unwatched, minutes=0.8)
    page.evaluate(WAKINGS["shown"])
    page.clock.set_system_time(NOON + 60 * MINUTE)
    page.evaluate(WAKINGS["shown"])
    later = asked(page, checks, 2)
    page.evaluate(NOTING_THE_NEXT_ANSWER)
    unwatched.answer(checks[0])
    eventually(lambda: page.evaluate("window.answerWasHandled"))
    assert page.inner_text(".level") == "確認中"
    later.abort()
    expect(page.locator(".level")).to_have_text("レベル不明")


def test_a_first_check_that_hangs_suspends_calm(unwatched, page):
    held(page, "**/status.json")
    page.clock.install()
    page.goto(unwatched.address + EMBED)
    page.clock.run_for(3000)
    assert page.inner_text(".level") == "確認中"
    page.clock.resume()
    assert violations(page) == []


# RFC 9111: a cache passes on the origin's Date and adds Age (section 4); of a list the first member
# counts, and a value that is not a non-negative integer is invalid (section 5.1). A CDN that moves
# Date to the present and still sends Age: kevincox.ca/2022/02/18/cloudflare-age-header/.
@pytest.mark.parametrize(
    ("date", "age", "phone", "state"),
    [
        pytest.param(1, None, YEAR, "current", id="no cache, fast phone"),
        pytest.param(1, "600", -YEAR, "current", id="held within its time"),
        pytest.param(1, "900", -YEAR, "unwatched", id="held past its time"),
        pytest.param(1, "900", MINUTE, "unwatched", id="a phone as slow as the cache is old"),
        pytest.param(1, "900, 0", -YEAR, "unwatched", id="a list"),
        pytest.param(5, "300", 5 * MINUTE, "current", id="Date moved, held a whole period"),
        pytest.param(16, "-900", -YEAR, "unwatched", id="negative"),
        pytest.param(16, "soon", -YEAR, "unwatched", id="no number, slow phone"),
        pytest.param(1, "soon", 16 * MINUTE, "unwatched", id="no number, old Date"),
        pytest.param(1, "soon", MINUTE, "current", id="no number, in time"),
    ],
)
def test_a_heartbeat_is_judged_by_date_and_age(watched, page, date, age, phone, state):
    watched.open(page, phone=NOON + phone, date=NOON + date * MINUTE, age=age)
    assert settled(page) == state


def settled(page):
    box = page.locator(".watch[data-state]:not([data-state=checking])")
    return box.get_attribute("data-state")


def test_a_heartbeat_for_another_state_of_the_site_does_not_vouch(watched, page):
    watched.beat(revision="another")
    watched.open(page)
    assert settled(page) == "unwatched"
    assert page.inner_text(".level") == "レベル不明"
    assert "確認できません。 （7月10日 12:00から）" in page.inner_text(".watch")
    watched.beat(revision=watched.office.json("latest.json")["revisions"][0])
    page.clock.fast_forward(31_000)
    expect(page.locator(".level")).to_have_text("発表なし")


def test_a_heartbeat_that_lands_a_moment_after_the_site_casts_no_doubt(watched, page):
    def answer_and_then_let_it_land(route):
        watched.answer(route)
        if route.request.url.endswith("heartbeat.json"):
            watched.beat(revision=watched.office.json("latest.json")["revisions"][0])

    watched.beat(revision="earlier")
    page.clock.install(time=NOON)
    page.route("**/*.json", answer_and_then_let_it_land)
    page.goto(watched.address + EMBED)
    assert settled(page) == "current"


def test_a_page_that_renews_itself_to_calm_waits_for_the_heartbeat(office, host, page):
    office.river().issue(flood(1, 3)).write("site.yaml", {"heartbeat": {}})
    site = Site(office, host)
    site.beat()
    checks = put_to_sleep(page, site, minutes=3)
    office.issue(flood(2, 0)).build(now=SOON)
    beats = held(page, "**/heartbeat.json")
    page.evaluate(WAKINGS["shown"])
    site.answer(asked(page, checks))
    beat = asked(page, beats)
    assert page.inner_text(".level") == "確認中"
    site.answer(beat)
    expect(page.locator(".level")).to_have_text("発表なし")


OVERDUE = parse_time(flood(1)["issued"]) + LAPSE
REASON = REASONS[Doubt.OVERDUE]
IN_THE_EMBED = "最新かどうかを確認できません。"  # it has no room for a reason


@pytest.fixture(scope="module")
def flooded(tmp_path_factory, host):
    """青川 warns 東市 and not 南町. 白川 warns a town of its own, eight hours later."""
    office = Office(tmp_path_factory.mktemp("flooded")).river()
    office.river(gauge("白橋", "35601"), code="2", name="白川")
    office.issue(flood(1, 3), flood(1, 2, station("白橋", 2), area="2", issued="2026-07-10 09:10"))
    return Site(office, host)


@pytest.mark.parametrize(
    ("pattern", "level"),
    [
        (EMBED, ".level"),
        (f"municipalities/{CITY}/index.html", ".level"),
        (f"municipalities/{VILLAGE}/index.html", ".level"),
        ("index.html", ".card .lv3"),
        ("hayamihyo/index.html", f"#m{CITY} .lv3"),
        ("municipalities/index.html", f".towns a[href*='{CITY}']"),
        ("rivers/index.html", f".towns a[href*='{AREA}']"),
        (f"rivers/{AREA}/index.html", ".card .lv3"),
        (f"rivers/{AREA}/*/index.html", "h1 + p"),
        (f"bulletins/{AREA}/*/index.html", "h1"),
    ],
)
def test_an_open_page_says_beside_its_level_that_it_is_overdue(flooded, page, pattern, level):
    path = flooded.office.one(pattern).relative_to(flooded.office.out).as_posix()
    flooded.open(page, path, phone=NOON + YEAR, date=OVERDUE - MINUTE)
    assert settled(page) == "current"
    assert "最新か不明" not in page.inner_text("main")
    before = page.inner_text(level)
    page.route("**/*.json", lambda route: flooded.answer(route, OVERDUE))
    page.clock.fast_forward(31_000)
    expect(page.locator(level)).to_contain_text("（最新か不明）")
    assert set(before) <= set(page.inner_text(level))
    expect(page.locator(".doubt")).to_contain_text(IN_THE_EMBED if path == EMBED else REASON)
    expect(page.locator(".doubt a")).to_have_attribute("href", "https://www.jma.go.jp/bosai/flood/")


def test_only_the_overdue_level_is_doubted_and_the_page_stays_accessible(flooded, page):
    flooded.open(page, "index.html", date=OVERDUE)
    assert settled(page) == "current"
    assert "最新か不明" in page.inner_text(".card .lv3")
    assert "最新か不明" not in page.inner_text(".card .lv2")
    assert violations(page) == []


@pytest.mark.parametrize(
    ("date", "phone", "overdue"),
    [
        pytest.param(OVERDUE - LAPSE / 3, OVERDUE - LAPSE / 3, False, id="Date is the present"),
        pytest.param(OVERDUE - LAPSE * 2 / 3, OVERDUE, True, id="Date is two days old"),
    ],
)
def test_age_counts_towards_overdue_unless_date_is_the_present(flooded, page, date, phone, overdue):
    flooded.open(page, phone=phone, date=date, age="172800")
    assert settled(page) == "current"
    assert (IN_THE_EMBED in page.inner_text(".status")) == overdue


def test_the_overdue_mark_stays_inside_its_cell_on_a_phone(flooded, page):
    flooded.open(page, "hayamihyo/index.html", date=OVERDUE)
    cell = page.locator(f"#m{CITY} .lv3")
    expect(cell).to_contain_text("最新か不明")
    assert cell.evaluate("cell => cell.scrollWidth <= cell.clientWidth")


def test_the_next_bulletin_ends_the_doubt(office, host, page):
    site = Site(office.river().issue(flood(1, 3)), host)
    site.open(page, date=OVERDUE)
    expect(page.locator(".status")).to_contain_text(IN_THE_EMBED)
    office.issue(flood(2, 4)).build(now=SOON)
    page.clock.fast_forward(31_000)
    expect(page.locator(".level")).to_have_text("警戒レベル4相当")
    expect(page.locator(".doubt")).to_have_count(0)


@pytest.mark.parametrize(
    ("records", "sample"), [([flood(1, 3)], True), ([flood(1, 3), flood(2, 0)], False)]
)
def test_a_sample_or_a_lifted_flood_is_never_overdue(office, host, page, records, sample):
    office.river().issue(*records).write("site.yaml", {"sample": sample})
    Site(office, host).open(page, f"rivers/{AREA}/index.html", date=OVERDUE + YEAR)
    assert settled(page) == "current"
    assert "最新か不明" not in page.inner_text("main")

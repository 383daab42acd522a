"""The search, 「わたしの地区」 and 「わたしのまち」, in a real Chromium."""

import re
import shutil
from urllib.parse import quote, unquote

import pytest
from playwright.sync_api import expect

from tests.accessibility import violations
from tests.office import SOON, Office, flood, gauge, station

IWAKUNI, MACHIDA, NAGOYA = (f"municipalities/{code}/" for code in ("35208", "13209", "23100"))
UNLISTED = "どの一覧にもありません。安全という意味ではありません"


def covering(name, *towns, **keys):
    listed = [{"code": c, "name": n, "districts": parts.split()} for c, n, parts in towns]
    return gauge(name, **keys) | {"municipalities": listed}


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """下橋 is at level 2, 上橋 at 4, and 奥橋 below 2."""
    office = Office(tmp_path_factory.mktemp("search"))
    office.river(
        covering(
            "下橋",
            ("35208", "岩国市", "今津町 川西地区 桜ヶ丘 <i>浜"),
            ("13209", "町田市", "本町 原町田3丁目 原町田4丁目 大字金森の一部"),
            ("23100", "名古屋市", "北区 西区稲生町"),
            ("35321", "和木町", "関ヶ浜"),
        ),
        covering(
            "上橋",
            ("35208", "岩国市", "川西 錦見"),
            ("35321", "和木町", ""),
            ("04203", "塩竈市", ""),
            flood_zone=["山口県岩国市御庄", "多田"],
        ),
        covering("奥橋", ("35208", "岩国市", "南桑 美川町南桑")),
    )
    office.issue(flood(1, 4, station("下橋", 2), station("上橋", 4), station("奥橋", 0)))
    office.build(now=SOON)
    return office


@pytest.fixture(scope="module")
def address(office, host):
    return host(office.out)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 360, "height": 640})
    page.set_default_timeout(60_000)
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    assert errors == []


def searched(page, typed):
    """Each result's name, with the district that its link carries."""
    found = page.evaluate(
        """async (typed) => {
          const box = document.querySelector(".search");
          box.querySelector("input").value = typed;
          await load("assets/search.js");
          await hayamiSearch(box);
          return [...box.querySelectorAll("li > :first-child")].map((own) => own.textContent + (own.hash ?? ""));
        }""",
        typed,
    )
    return [unquote(result).replace("#district=", "→") for result in found]


def answered(page, typed):
    """The stations that the answer shows; or its choices, where it asks."""
    return page.evaluate(
        """async (typed) => {
          document.querySelector("#district-query").value = typed;
          await load("../../assets/district.js");
          await hayamiDistrict();
          const answer = document.querySelector(".district-answer");
          const shown = answer.querySelectorAll(answer.querySelector("h3") ? ".zone-level b" : "button");
          return [...shown].map((own) => own.textContent.replace(/観測所.*/, "")).join(" ");
        }""",
        typed,
    )


def open_town(page, address):
    page.goto(address)
    expect(page.locator(".district-finder")).to_be_visible()
    return page.locator(".district-answer")


def test_the_search_takes_what_people_type_and_paste(address, page):
    page.goto(address)
    expected = {
        "玖珂郡和木町": ["和木町"],
        "山口 岩国": ["岩国市"],
        "岩国　錦見": ["岩国市→岩国 錦見"],
        "山口県岩国市今津町1丁目14-51": ["岩国市→山口県岩国市今津町1丁目"],
        "今津町1-14-51": ["岩国市→今津町1"],
        "７４０ー００１７": ["岩国市→〒7400017"],
        "〒７４０‐００１７　山口県岩国市今津町１－１４－５１": ["岩国市→〒7400017 山口県岩国市今津町1"],
        "日本、〒740−0017 今津町": ["岩国市→〒7400017 今津町"],
        "740-0017 和木町瀬田": ["和木町→和木町瀬田", "岩国市→〒7400017"],
        "塩釜市": ["塩竈市"],
        "いわくに市": ["岩国市"],
        "わき町": ["和木町"],
        "名古屋市北区辻町": ["名古屋市→名古屋市北区辻町"],
        "三重郡朝日町小向": ["三重県朝日町は、このサイトの対象外です。"],
        "福島県郡山市朝日1-23-7": ["福島県郡山市は、このサイトの対象外です。"],
        "[(\\": [],
        "、": [],
        "〒": [],
        "74000170": [],
    }  # fmt: skip
    assert {typed: searched(page, typed) for typed in expected} == expected


@pytest.mark.parametrize(
    ("town", "expected"),
    [
        (IWAKUNI, {
            "今津町": "下橋", "いまづまち": "下橋", "〒740-0017": "下橋", "740-0017 1-14-51": "下橋",
            "いわくに市今津町一丁目14番51号": "下橋", "山口 岩国 今津町": "下橋", "櫻ケ丘": "下橋",
            "川西": "上橋 下橋", "大字御庄字原": "上橋", "多田地区": "上橋", "<i>浜": "下橋",
            "今津": "", "錦": "", "広島県大竹市錦見": "", "9000001": "", "岩国市": "",
        }),
        (MACHIDA, {
            "本町": "下橋", "本町田": "", "本町田1-2": "", "194-0032": "",
            "原町田": "下橋", "原町田三丁目": "下橋", "原町田4-1-2": "下橋", "原町田1丁目": "",
            "金森2丁目": "下橋", "金森東": "",
        }),
        (NAGOYA, {
            "名古屋市北区辻町1-2": "下橋", "辻町": "下橋", "稲生町": "下橋", "港区稲生町": "",
            "西区名駅": "", "名駅": "西区名駅 中村区名駅",
        }),
    ],
)  # fmt: skip
def test_a_district_leads_to_the_stations_that_name_it_and_no_other(address, page, town, expected):
    open_town(page, address + town)
    assert {typed: answered(page, typed) for typed in expected} == expected


def test_an_address_is_carried_to_its_district_which_can_be_remembered(address, page):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    open_town(page, address + IWAKUNI)
    page.goto(address)
    page.get_by_role("searchbox").fill("〒740-0017 山口県岩国市今津町1丁目14-51")
    expect(page.locator(".search li")).to_have_count(1)
    assert not [url for url in asked if re.search("district|neighbourhoods", url)]
    page.locator(".search li a").click()
    answer = page.locator(".district-answer")
    both = re.compile("今津町1丁目.*下橋.*警戒レベル2.*岩国市全体.*警戒レベル4相当", re.DOTALL)
    expect(answer).to_contain_text(both)
    expect(page.locator(".status")).to_contain_text("警戒レベル4相当")
    expect(page.locator(".status")).to_be_in_viewport()
    assert violations(page) == []
    page.locator(".district-jump a").click()
    expect(answer).to_be_in_viewport()
    answer.get_by_role("button", name="登録する").click()
    page.goto(address)
    expect(page.locator(".mine")).to_contain_text(re.compile("今津町1丁目.*岩国市.*レベル4"))
    page.locator(".mine a").click()
    expect(answer).to_contain_text(both)


def test_no_list_and_no_level_are_never_called_safe(office, page):
    answer = open_town(page, (office.out / IWAKUNI / "index.html").as_uri())
    answered(page, "今津")
    expect(answer).to_contain_text(UNLISTED)
    expect(answer.get_by_role("link", name="ハザードマップ")).to_be_visible()
    answer.get_by_role("button", name="今津町").click()
    expect(answer).to_contain_text("下橋")
    # A folder cannot be asked for news, so the page makes no claim of calm.
    assert answered(page, "南桑") == "奥橋"
    expect(answer.locator(".zone-level")).to_contain_text("不明")
    expect(answer).to_contain_text("安全という意味ではありません")
    answer = open_town(page, (office.out / "municipalities/35321/index.html").as_uri())
    assert answered(page, "瀬田") == "上橋"
    expect(answer).to_contain_text(re.compile(f"{UNLISTED}.*地区の一覧はありません", re.DOTALL))


def test_without_script_each_zone_is_listed(office):
    upper = office.page(f"{IWAKUNI}index.html").find_class("zone")[0]
    assert re.search("上橋.*レベル4.*川西、錦見、御庄、多田", upper.text_content(), re.DOTALL)
    assert "地区の一覧がありません" in office.text("municipalities/04203/index.html")


def test_an_open_answer_follows_an_overflow_and_keeps_a_doubt(office, host, page, tmp_path):
    own = Office(tmp_path)
    shutil.copytree(office.content, own.content, dirs_exist_ok=True)
    path = {"code": "35208", "name": "岩国市", "districts": ["今津町", "車町"]}
    own.build(now=SOON)
    answer = open_town(page, f"{host(own.out)}{IWAKUNI}#district={quote('車町')}")
    expect(answer).to_contain_text(UNLISTED)
    stations = station("下橋", 2), station("上橋", 5)
    own.issue(flood(2, 5, *stations, overflows=[{"site": "左岸", "municipalities": [path]}]))
    own.issue(flood(3, 5, level_typo=1)).build("--keep-going", status=3, now=SOON)
    page.evaluate("refresh()")
    expect(answer).to_contain_text(re.compile("氾濫.*左岸.*最新か不明", re.DOTALL))
    expect(answer).not_to_contain_text(UNLISTED)
    assert answered(page, "今津町").endswith("左岸） 下橋")
    expect(answer.locator(".zone").last).to_contain_text(re.compile(r"レベル2\s*（最新か不明）"))


@pytest.mark.parametrize("ending", ["/", "", "/index"])
def test_my_municipality_is_found_where_the_host_rewrites_links(office, address, page, ending):
    """Netlify's Pretty URLs drop index.html from links; Cloudflare Pages redirects x.html to x."""
    index = (office.out / "index.html").read_text("utf-8").replace("/index.html", ending)
    page.route(address, lambda route: route.fulfill(body=index, content_type="text/html"))
    redirect = {"status": 308, "headers": {"Location": f"/{IWAKUNI}"}}
    page.route(f"{address}{IWAKUNI}index.html", lambda route: route.fulfill(**redirect))
    page.goto(f"{address}{IWAKUNI}index.html")
    page.get_by_role("button", name="わたしのまちに登録する").click()
    page.goto(address)
    expect(page.locator(".mine a")).to_contain_text("岩国市")


@pytest.mark.parametrize("script", ["neighbourhoods/35208.js", "variants.js"])
def test_a_look_up_that_failed_is_not_told_as_on_no_list(address, page, script):
    page.route(f"**/{script}", lambda route: route.abort())
    answer = open_town(page, address + IWAKUNI)
    assert answered(page, "どこか") == ""
    assert "調べられませんでした" in answer.inner_text()
    assert "どの一覧にも" not in answer.inner_text()
    assert answered(page, "錦見") == "上橋"
    page.unroute(f"**/{script}")
    assert answered(page, "どこか") == ""
    assert UNLISTED in answer.inner_text()

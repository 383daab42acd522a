"""The search, 「わたしの地区」 and 「わたしのまち」, in a real Chromium."""

import re
from urllib.parse import quote, unquote

import pytest
from playwright.sync_api import expect

from tests.accessibility import violations
from tests.office import SOON, Office, flood, gauge, station

IWAKUNI, MACHIDA, NAGOYA = (f"municipalities/{code}/" for code in ("35208", "13209", "23100"))
YURIHONJO, OKURA = "municipalities/05210/", "municipalities/06365/"
HIGASHIKAGURA = "municipalities/01453/"
UNLISTED = "どの一覧にもありません。安全という意味ではありません"
UNIDENTIFIED = "どの地区か、確かめられませんでした。安全という意味ではありません"
UNPLACED = "住所からは分かりません。安全という意味ではありません"
FAILED = "調べられませんでした"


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
            ("13209", "町田市", "本町 鶴川1丁目 原町田3丁目 原町田4丁目 大字金森の一部"),
            ("23100", "名古屋市", "北区 西区稲生町 熱田区二番"),
            ("35321", "和木町", "関ヶ浜"),
            ("05210", "由利本荘市", "森子地区 本荘市街地 川口地区 岩城地区 西目 川辺 鳥海町"),
            ("06365", "大蔵村", "清水1"),
            ("01453", "東神楽町", "十二号"),
            ("27141", "堺市堺区", "三宝町二丁"),
            ("26104", "京都市中京区", "上樵木町"),
        ),
        covering(
            "上橋",
            ("35208", "岩国市", "川西 錦見"),
            ("35321", "和木町", ""),
            ("04203", "塩竈市", ""),
            ("13209", "町田市", "鶴川3丁目"),
            ("06365", "大蔵村", "烏川"),
            ("01453", "東神楽町", "3号"),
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
          await load(new URL("search.js", SCRIPT.src).href);
          await hayamiSearch(box);
          return [...box.querySelectorAll("li > :first-child")].map((node) => node.textContent + (node.hash ?? ""));
        }""",
        typed,
    )
    return [unquote(result).replace("#district=", "→") for result in found]


def answered(page, typed):
    """The stations that the answer shows; or its choices, where it asks."""
    return page.evaluate(
        """async (typed) => {
          document.querySelector("#district-query").value = typed;
          await load(new URL("district.js", SCRIPT.src).href);
          await hayamiDistrict();
          const answer = document.querySelector(".district-answer");
          const shown = answer.querySelectorAll(answer.querySelector("h3") ? ".zone-level b" : "button");
          return [...shown].map((node) => node.textContent.replace(/観測所.*/, "")).join(" ");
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
        "本荘市森子": ["由利本荘市→本荘市森子", "埼玉県本庄市は、このサイトの対象外です。"],
        "秋田県本荘市森子": ["由利本荘市→秋田県本荘市森子"],
        "本庄市本庄": ["埼玉県本庄市は、このサイトの対象外です。"],
        "いわくに市": ["岩国市"],
        "わき町": ["和木町"],
        "名古屋市北区辻町": ["名古屋市→名古屋市北区辻町"],
        "三重郡朝日町小向": ["三重県朝日町は、このサイトの対象外です。"],
        "福島県郡山市朝日1-23-7": ["福島県郡山市は、このサイトの対象外です。"],
        "名古屋市熱田区２番１丁目４番９号": ["名古屋市→名古屋市熱田区2番1丁目"],
        "大蔵村大字清水2528": ["大蔵村→大蔵村大字清水"],
        "Yurihonjo, Akita": ["由利本荘市"],
        "Akita Yuri Honjō": ["由利本荘市"],
        "Yurihonjo-shi, Akita-ken, Japan": ["由利本荘市"],
        "Yurihonjo City, Akita Prefecture": ["由利本荘市"],
        "ゆりほんじょう あきた": ["由利本荘市"],
        "1-14-51 Imazu, Iwakuni, Yamaguchi 740-0017": ["岩国市"],
        "Nakagyo-ku, Kyoto": ["京都市中京区"],
        "Kita-ku, Nagoya, Aichi": ["名古屋市"],
        "Akita, Akita": ["秋田県秋田市は、このサイトの対象外です。"],
        "Yurihonzzz, Akita": [],
        "Iwakuni, Akita": [],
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
            "鶴川3番地": "上橋 下橋", "鶴川3-1": "上橋 下橋", "鶴川3番5号": "上橋 下橋",
            "鶴川": "上橋 下橋", "鶴川3丁目1番": "上橋", "鶴川一丁目3": "下橋", "本町田中12": "下橋",
        }),
        (NAGOYA, {
            "名古屋市北区辻町1-2": "下橋", "辻町": "下橋", "稲生町": "下橋", "港区稲生町": "",
            "西区名駅": "", "名駅": "西区名駅 中村区名駅",
            "名古屋市熱田区２番１丁目４番９号": "下橋", "熱田区2番1-4-9": "下橋", "熱田区一番1丁目2番3号": "",
        }),
        (YURIHONJO, {
            "由利本荘市森子八乙女下12": "下橋", "もりこ12": "下橋", "岩城二古": "下橋", "本荘": "下橋",
            "川口": "下橋", "西目町沼田": "下橋", "矢島町川辺": "下橋", "鳥海町伏見": "下橋",
            "本荘市森子": "下橋", "本庄市森子": "", "川口市本町": "", "秋田市川口": "", "赤田": "",
        }),
        (OKURA, {
            "大蔵村大字清水2528": "下橋", "大蔵村大字赤松字烏川12": "上橋", "赤松烏川": "上橋",
            "清水字烏川": "上橋 下橋", "烏川": "上橋", "南山": "",
        }),
        (HIGASHIKAGURA, {"東神楽町12号": "下橋", "十二号北3番地": "下橋", "13号北": "", "三号": "上橋"}),
        ("municipalities/27141/", {"堺市堺区三宝町2丁70": "下橋", "三宝町2-70": "下橋", "三宝町3丁70": ""}),
        ("municipalities/26104/", {
            "京都市中京区木屋町通二条下る上樵木町99": "下橋", "木屋町通二条下ル2丁目上樵木町": "下橋",
            "木屋町二条角上樵木町": "下橋", "寺町通御池上る上本能寺前町488": "",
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
    expect(page.locator(".mine")).to_contain_text(re.compile("岩国市.*今津町1丁目.*レベル4"))
    page.locator(".mine li a").click()
    expect(answer).to_contain_text(both)


def test_no_list_and_no_level_are_never_called_safe(office, page):
    answer = open_town(page, (office.out / IWAKUNI / "index.html").as_uri())
    answered(page, "今津")
    expect(answer).to_contain_text(UNIDENTIFIED)
    expect(page.locator(".district").get_by_role("link", name="ハザードマップ")).to_be_visible()
    answer.get_by_role("button", name="今津町").click()
    expect(answer).to_contain_text("下橋")
    # A folder cannot be asked for news, so the page makes no claim of calm.
    assert answered(page, "南桑") == "奥橋"
    expect(answer.locator(".zone-level")).to_contain_text("不明")
    expect(page.locator(".zone-caution")).to_contain_text("安全という意味ではありません")
    answer = open_town(page, (office.out / "municipalities/35321/index.html").as_uri())
    assert answered(page, "瀬田") == "上橋"
    expect(answer).to_contain_text(re.compile(f"{UNLISTED}.*地区の一覧はありません", re.DOTALL))


def test_without_script_each_zone_is_listed(office):
    upper = office.page(f"{IWAKUNI}index.html").find_class("zone")[0]
    assert re.search("上橋.*レベル4.*川西、錦見、御庄、多田", upper.text_content(), re.DOTALL)
    assert "地区の一覧がありません" in office.text("municipalities/04203/index.html")


def test_an_open_answer_follows_an_overflow_and_keeps_a_doubt(host, page, tmp_path):
    changing = Office(tmp_path)
    changing.river(
        covering("下橋", ("35208", "岩国市", "今津町")),
        covering("上橋", ("35208", "岩国市", "錦見")),
    )
    changing.issue(flood(1, 4, station("下橋", 2), station("上橋", 4)))
    path = {"code": "35208", "name": "岩国市", "districts": ["今津町", "車町"]}
    changing.build(now=SOON)
    answer = open_town(page, f"{host(changing.out)}{IWAKUNI}#district={quote('車町')}")
    expect(answer).to_contain_text(UNLISTED)
    stations = station("下橋", 2), station("上橋", 5)
    changing.issue(flood(2, 5, *stations, overflows=[{"site": "左岸", "municipalities": [path]}]))
    changing.issue(flood(3, 5, level_typo=1)).build("--keep-going", status=3, now=SOON)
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
    expect(page.locator(".mine li a")).to_contain_text("岩国市")


def test_a_look_up_that_failed_is_not_told_as_on_no_list(address, page):
    for script in (
        "district",
        "names",
        "district_names",
        "neighbourhoods/01453",
        "variants",
        "directory",
    ):
        page.route(f"**/assets/{script}.js", lambda route: route.abort())
        answer = open_town(page, address + HIGASHIKAGURA)
        page.locator("#district-query").fill("志比内")
        expect(answer).to_contain_text(FAILED)
        page.evaluate("document.dispatchEvent(new Event('hayami:renewed'))")
        assert FAILED in answer.inner_text() and "どの一覧にも" not in answer.inner_text()
        if script.startswith("neighbourhoods"):
            assert answered(page, "3号") == "上橋"
        page.unroute(f"**/assets/{script}.js")
        assert answered(page, "志比内") == ""
        assert UNLISTED in answer.inner_text()


def test_on_no_list_is_said_only_when_it_is_sure(address, page):
    elsewhere = "{}の住所のようです".format
    for town, expected in {
        HIGASHIKAGURA: {"志比内1-2": UNLISTED, "志比内字丘": UNLISTED, "どこか": UNIDENTIFIED, "shibinai": UNIDENTIFIED},
        YURIHONJO: {
            "赤田": UNPLACED,
            "秋田市山王1丁目": elsewhere("秋田市"),
            "山形県最上郡大蔵村清水": elsewhere("大蔵村"),
            "羽後町西馬音内": elsewhere("羽後町"),
            "山田町": UNIDENTIFIED,
        },
        "municipalities/26104/": {
            "寺町通御池上る上本能寺前町488": UNLISTED,
            "河原町通三条": UNIDENTIFIED,
            "京都市北区上樵木町": elsewhere("京都市北区"),
        },
    }.items():  # fmt: skip
        answer = open_town(page, address + town)
        for typed, words in expected.items():
            answered(page, typed)
            said = answer.inner_text()
            assert words in said, typed
            assert ("登録する" in said) == ("住所のよう" not in words), typed


def test_names_that_the_post_does_not_know_are_offered_worst_first(address, page):
    answer = open_town(page, address + OKURA)
    assert answered(page, "清水") == "下橋"
    answer.get_by_role("button", name="烏川").click()
    expect(answer.locator(".zone")).to_contain_text("上橋")
    open_town(page, address + IWAKUNI)
    answered(page, "車町")
    assert answer.locator(".district-choice").all_inner_texts() == ["桜ヶ丘", "<i>浜", "南桑"]


def test_the_section_is_short_and_whole_with_large_text(address, page):
    open_town(page, address + IWAKUNI)
    assert page.locator("#district").bounding_box()["height"] <= 300
    assert page.locator(".zone:visible").count() == 0
    page.set_viewport_size({"width": 320, "height": 640})
    page.add_style_tag(content="html { font-size: 200% }")
    page.locator("#district summary").click()
    answered(page, "川西")
    assert page.locator("#district").evaluate("node => node.scrollWidth - node.clientWidth") == 0


def test_without_a_list_no_district_is_promised_until_an_overflow_brings_one(host, page, tmp_path):
    changing = Office(tmp_path)
    changing.river(covering("上橋", ("35208", "岩国市", ""))).issue(flood(1, 4)).build(now=SOON)
    site = host(changing.out)
    page.goto(site)
    assert searched(page, "岩国市車町") == ["岩国市→岩国市車町"]
    assert page.locator(".search li small").inner_text() == "山口県"
    page.locator(".search li a").click()
    expect(page.locator("#district")).to_contain_text("地区の一覧がありません")
    assert page.locator("#district input").count() == 0
    path = {"code": "35208", "name": "岩国市", "districts": ["車町"]}
    changing.issue(flood(2, 5, overflows=[{"site": "左岸", "municipalities": [path]}]))
    changing.build(now=SOON)
    page.evaluate("refresh()")
    expect(page.locator(".district-answer .zone").first).to_contain_text("左岸")


def test_enter_opens_the_only_result(address, page):
    page.goto(address)
    box = page.get_by_role("searchbox")
    page.evaluate("load(new URL('mine.js', SCRIPT.src).href).then(() => {})")
    for typed in ("市", "那覇市"):
        box.fill(typed)
        box.press("Enter")
        assert searched(page, typed)
    box.fill("いわくに")
    box.dispatch_event("keydown", {"key": "Enter", "isComposing": True})
    assert searched(page, "いわくに") == ["岩国市"]
    assert page.url == address
    box.fill("Yurihonjo, Akita")
    box.press("Enter")
    expect(page).to_have_url(f"{address}{YURIHONJO}index.html")


def test_a_second_tap_leaves_a_place_saved_and_a_later_district_outlasts_a_reload(address, page):
    answer = open_town(page, f"{address}{IWAKUNI}#district={quote('錦見')}")
    page.get_by_role("button", name="わたしのまちに登録する").last.dblclick()
    assert page.evaluate("myPlaces()") == [{"town": "35208", "district": ""}]
    answer.get_by_role("button", name="登録する").dblclick()
    assert page.evaluate("myPlaces()") == [{"town": "35208", "district": "錦見"}]
    answered(page, "岩国市御庄字原12番地")
    answer.get_by_role("button", name="登録する").click()
    page.reload()
    expect(answer.locator("h3")).to_have_text("御庄字原")
    answer.get_by_role("button", name="登録をやめる").click()
    assert page.evaluate("myPlaces()") == [{"town": "35208", "district": ""}]


def my_places(page, count):
    links = page.locator(".mine li a")
    expect(links).to_have_count(count)
    return [
        re.sub(r"\s|[ぁ-ん]{4,}|（最新か不明）", "", text) for text in links.all_text_contents()
    ]


def test_several_places_are_shown_worst_first_and_a_bookmark_restores_them(address, page):
    page.goto(address)
    as_earlier_releases = {"/": "05210", "/#district": "森子"}
    page.evaluate("saved => Object.assign(localStorage, saved) && null", as_earlier_releases)
    page.goto(address + IWAKUNI)
    page.get_by_role("button", name="わたしのまちに登録する").click()
    page.goto(address)
    both = ["岩国市警戒レベル4相当", "由利本荘市地区：森子警戒レベル2"]
    assert my_places(page, 2) == both
    page.get_by_text("ブックマークに残す").click()
    assert violations(page) == []
    page.get_by_role("link", name="わたしのまちのリンク").click()
    bookmark = page.url
    assert unquote(bookmark) == f"{address}#mine=05210:森子&mine=35208"
    page.evaluate("localStorage.clear()")
    page.reload()
    assert my_places(page, 2) == both
    page.goto(address)
    assert my_places(page, 2) == both


def test_a_link_changes_no_saved_place_unasked_and_its_words_stay_text(address, page):
    page.goto(address + IWAKUNI)
    page.get_by_role("button", name="わたしのまちに登録する").click()
    markup = "<img src=x>" + "あ" * 99
    page.goto(f'{address}#mine=35208:錦見&mine=99999&mine="]&mine=%E0%&mine=13209:\u202e{markup}')
    my_places(page, 2)
    assert page.locator(".mine .note").all_inner_texts() == [f"地区：{markup[:40]}"]
    saved = [{"town": "35208", "district": ""}]
    assert page.evaluate("myPlaces()") == saved
    page.get_by_role("button", name="リンクのまちも登録する").click()
    assert page.evaluate("myPlaces()") == [*saved, {"town": "13209", "district": markup[:40]}]


def test_my_places_follow_the_page_and_claim_calm_only_while_it_is_current(host, page, tmp_path):
    changing = Office(tmp_path)
    changing.river(
        covering("下橋", ("35321", "和木町", "")), covering("上橋", ("35208", "岩国市", ""))
    )
    changing.issue(flood(1, 2, station("下橋", 0), station("上橋", 2))).build(now=SOON)
    page.goto(f"{host(changing.out)}#mine=35321&mine=35208")
    links = page.locator(".mine li a")
    expect(links).to_contain_text(["岩国", "レベル2以上の発表なし"])
    page.route("**/latest.json", lambda route: route.abort())
    page.evaluate("refresh()")
    expect(links.last.locator(".badge")).to_have_text("不明")
    page.unroute("**/latest.json")
    changing.issue(flood(2, 4, station("下橋", 4), station("上橋", 2))).build(now=SOON)
    page.evaluate("refresh()")
    expect(links).to_contain_text([re.compile("和木.*レベル4"), re.compile("岩国.*レベル2")])

"""Charts, PDFs and pages, in a real Chromium."""

import gzip
import json
import re
from collections import Counter
from itertools import combinations, pairwise

import pikepdf
import pypdfium2
import pytest
from lxml import html
from playwright.sync_api import expect

from builder.model.kinds import KINDS
from builder.render import charts
from tests.accessibility import violations
from tests.legibility import LARGE_TEXT, illegible
from tests.netlify import headers_for
from tests.office import AREA, CITY, THRESHOLDS, Office, flood, gauge, station, words

CROWDED = {
    "standby": "142.0",
    "advisory": "142.5",
    "evacuation": "144.6",
    "danger": "144.9",
    "design": "144.9",
    "design_name": "<i>&計画",
}
WIDE = "bulletins/990000000100/20260710-0110-1/"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The demonstration, with a hard river: five odd stations, thirty municipalities, every level."""
    office = Office(tmp_path_factory.mktemp("browser")).demonstration()
    towns = [str(code) for code in range(35601, 35631)]
    office.river(
        gauge("上橋", *towns[:8], thresholds=CROWDED, zero_elevation="-1.20"),
        gauge("二十六木橋", *towns[6:14]),
        gauge(
            "愛本（下流）",
            *towns[12:20],
            quantity="流量",
            thresholds={"advisory": "700.00", "danger": "3800.00"},
        ),
        gauge("長者原", *towns[18:26], thresholds={}),
        gauge("下橋", *towns[24:]),
    )
    stations = (
        station(
            "上橋", 5, "145.0", "144.8", "欠測", "144.2", "143.0", "143.1", "欠測", flooding="切迫"
        ),
        station("二十六木橋", 4, "3.5", "4.5", "5.2"),
        station("愛本（下流）", 3, "1017.00", *["3900.00"] * 6),
        station("長者原", 2, "-0.04", "-0.30"),
        station("下橋", 0, "欠測", "欠測"),
    )
    office.river(gauge("白橋", CITY), code="2", name="白川")
    office.issue(flood(1, 5, *stations, step_minutes=30))
    office.issue(flood(1, 2, station("白橋", 2), area="2"))
    office.issue(flood(2, area="2", action="取消", stations=[]))
    office.build(browser=True)
    return office


@pytest.fixture(scope="module")
def address(built, host):
    return host(
        built.out, [("Content-Security-Policy", headers_for("/")["Content-Security-Policy"])]
    )


def kinds_of_page(built):
    """One page of each layout at each level."""
    found = {}
    for path in sorted(built.out.rglob("*.html")):
        name = path.relative_to(built.out).as_posix()
        document = html.fromstring(path.read_bytes())
        level = document.xpath("string(//h1/@class | //*[@class='status']/@data-level)")
        if document.get("lang") != "ja":  # these share easy.html's layout
            level = ""
        if name.startswith("examples/"):  # only their frame differs from a municipality's
            level = ""
        kind = (
            re.sub(r"[-\d]{4,}\w*|(?<=examples/).*/", "", name),
            level,
            bool(document.find_class("routing")),
        )
        found[kind] = name
    return [
        *found.values(),
        f"{WIDE}index.html",
        f"rivers/{AREA}/embed.html",
        "rivers/350002000102/index.html",
    ]


def test_every_kind_of_page_is_accessible_narrow_and_self_contained(built, address, page):
    faults = []
    page.set_viewport_size({"width": 320, "height": 640})  # also what 400% zoom leaves of 1280
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    for name in kinds_of_page(built):
        page.goto(address + name)
        faults += violations(page)
    assert faults == []
    assert [url for url in requests if not url.startswith(address)] == []


def test_every_kind_of_page_is_whole_on_a_small_phone_and_in_large_text(built, address, page):
    faults = {}
    for name in kinds_of_page(built):
        page.set_viewport_size({"width": 320, "height": 640})
        page.goto(address + name)
        faults[name, "small"] = illegible(page)
        page.set_viewport_size({"width": 360, "height": 640})
        page.add_style_tag(content=LARGE_TEXT)
        faults[name, "large"] = illegible(page)
    assert len(faults) > 20
    assert {case: found for case, found in faults.items() if found} == {}

    page.goto(address + WIDE)
    page.add_style_tag(content=LARGE_TEXT)
    assert violations(page) == []
    for heading in ("h1", ".main-text h3"):  # the words are below the digit
        box, said = (page.locator(s).first.bounding_box() for s in (heading, f"{heading} > span"))
        assert said["x"] - box["x"] < 20 and said["y"] - box["y"] > 60


def test_on_paper_a_chart_is_as_large_as_jmas_and_its_values_stand_above_their_points(
    address, page
):
    millimetre = 96 / 25.4
    page.set_viewport_size({"width": round(180 * millimetre), "height": 1000})
    page.emulate_media(media="print")
    page.goto(address + WIDE)
    assert illegible(page) == []  # seven discharges fit their columns
    plot = page.locator(".plot").nth(1)
    frame = plot.locator("path[stroke='rgb(118,118,118)'][d$=Z]").evaluate(
        "path => path.getBoundingClientRect().toJSON()"
    )
    assert frame["width"] > 111 * millimetre and frame["height"] > 49 * millimetre
    middles = (
        """all => all.map(one => one.getBoundingClientRect()).map(box => box.x + box.width / 2)"""
    )
    points = sorted(plot.locator(".marker[d*=A]").evaluate_all(middles))
    assert points == pytest.approx(plot.locator("tbody tr").evaluate_all(middles), abs=3)


def test_five_stations_fit_a_phone_and_their_names_stay_in_view(address, page):
    page.goto(address + WIDE)
    assert page.locator("tr[data-municipality]").count() == 30
    assert page.locator(".lookup").bounding_box()["width"] <= 360
    page.locator("tr[data-municipality]").last.scroll_into_view_if_needed()
    expect(page.locator(".stations th").last).to_be_in_viewport()


def test_a_municipality_is_found_by_keyboard_and_answers_on_the_first_screen(address, page):
    page.goto(address)
    page.keyboard.press("Tab")
    expect(page.get_by_text("本文へ")).to_be_focused()
    for query, first in (
        ("ツチウラ", "土浦市"),
        ("虫掛", "土浦市"),
        ("やだがわ", "庄内川"),
        ("Tsuchiura", "土浦市"),
        ("ōharu-town", "大治町"),
        ("syounaigawa", "庄内川"),
        ("〒４８６－０８４４", "春日井市"),
        ("460 0001", "名古屋市"),
        ("名古屋市港区", "名古屋市"),
        ("いわくにし", "岩国市"),
    ):
        page.get_by_role("searchbox").fill(query)
        expect(page.locator(".search li a").first).to_have_text(first)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator(".status")).to_be_in_viewport(ratio=1)
    expect(page.locator(".status")).to_contain_text("錦川水系錦川中流部")


def test_without_scripts_a_municipality_is_two_taps_away(built, page):
    plain = page.context.browser.new_page(java_script_enabled=False)
    plain.goto((built.out / "index.html").as_uri())
    plain.locator("summary", has_text="茨城県").click()
    plain.get_by_role("link", name="阿見町").click()
    expect(plain.locator(".level")).to_have_text("警戒レベル3相当")


def test_the_search_works_from_a_folder(built, page):
    page.goto((built.out / "index.html").as_uri())
    page.get_by_role("searchbox").fill("あみ")
    expect(page.locator(".search li a").first).to_have_text("阿見町")


def test_pages_are_light(built):
    for pattern, most in (
        ("municipalities/*/index.html", 14_000),
        ("bulletins/*/*/index.html", 30_000),
    ):
        assert (
            max(len(gzip.compress(path.read_bytes())) for path in built.out.glob(pattern)) <= most
        )
    assert not built.page("municipalities/35208/index.html").xpath(
        "//link[@rel='stylesheet'] | //script[not(@defer)]"
    )


def test_chart_labels_stay_apart_and_inside(address, page):
    page.goto(address + WIDE)
    drawn = page.evaluate(
        """[...document.querySelectorAll(".level-chart")].map(svg =>
            [svg, ...svg.querySelectorAll("text")].map(e => e.getBoundingClientRect().toJSON()))"""
    )
    assert len(drawn) == 5
    for frame, *labels in drawn:
        assert all(
            frame["left"] <= b["left"]
            and b["right"] <= frame["right"]
            and b["bottom"] <= frame["bottom"]
            for b in labels
        )
        for a, b in combinations(labels, 2):
            assert (
                a["right"] <= b["left"]
                or b["right"] <= a["left"]
                or a["bottom"] <= b["top"]
                or b["bottom"] <= a["top"]
            )


@pytest.mark.parametrize(("chart", "thresholds"), [(0, CROWDED), (1, THRESHOLDS)])
def test_band_heights_are_proportional_to_the_thresholds(built, chart, thresholds):
    svg = built.page(f"{WIDE}index.html").find_class("level-chart")[chart]
    spans = [b - a for a, b in pairwise(float(v) for v in list(thresholds.values())[:5])]
    heights = []
    for tint in list(charts.TINTS.values())[:4]:
        path, *_ = svg.xpath(f".//path[@fill='rgb({','.join(map(str, bytes.fromhex(tint[1:])))})']")
        _, bottom, _, top = map(float, re.findall(r"[\d.]+", path.get("d"))[:4])
        heights.append(bottom - top)
    assert heights == pytest.approx([span * heights[0] / spans[0] for span in spans], abs=0.2)


def test_a_chart_has_gaps_its_own_names_and_its_values_beside_it(built):
    first, _, discharge, negative, _ = built.page(f"{WIDE}index.html").find_class("plot")
    (dashed,) = {path.getparent() for path in first.xpath(".//path[@stroke-dasharray]")}
    assert len(dashed.xpath("path[@stroke-dasharray]")) == 2
    assert "<i>&計画144.90m" in words(first[0])
    assert "ゼロ点高EL=-1.20m" in words(first[0])
    assert "10日02:00予測欠測" in words(first[1])
    assert "氾濫危険流量3800.00m³/s" in words(discharge[0])
    assert "-0.30m" in words(negative[0])


def letters(text):
    return Counter(re.sub(r"[\W_]", "", text))


def test_each_pdf_holds_its_pages_text_on_tagged_a4_in_the_one_font(built):
    paths = list(built.out.glob("*/*/*/*.pdf"))
    assert len(paths) == len(list(built.out.glob("*/*/*/[bn]*.json")))
    for path in paths:
        assert path.stat().st_size <= 300_000
        document = pypdfium2.PdfDocument(path)
        sheets = [sheet.get_textpage().get_text_range() for sheet in document]
        assert [round(side) for side in document[0].get_size()] == [595, 842]
        document.close()
        (article,) = html.fromstring(path.with_name("index.html").read_bytes()).find_class("sheet")
        for element in article.find_class("screen"):
            element.drop_tree()
        data = json.loads(path.with_suffix(".json").read_bytes())
        assert len(sheets) == 1 or not article.xpath("@data-one-sheet"), path
        assert not re.search(r"\A.{0,60}(関連する情報|問い合わせ先)", sheets[-1], re.DOTALL), path
        printed, shown = Counter(), letters(article.text_content())
        for number, text in enumerate(sheets, 1):
            assert f"{number}/{len(sheets)}" in text.replace(" ", "")
            head = re.sub(
                r"\W", "", f"{data['area_name']}{KINDS[data['type']].LABEL}第{data['serial']}"
            )
            assert head in re.sub(r"\W", "", text), path
            printed += letters(text) - letters(
                f"{number}{len(sheets)}{'見本訓練' if 'drills' in path.parts else '見本'}{head}"
            )
        assert not shown - printed, path
        # A table that runs on to the next sheet repeats its head there. A badge's digit is no text.
        heads = "".join(head.text_content() for head in article.iter("thead"))
        assert set(printed - shown) <= set(letters(heads + "臨時取消号報2345"))
        with pikepdf.open(path) as pdf:
            assert pdf.Root.MarkInfo.Marked
            fonts = {
                str(font.BaseFont) for sheet in pdf.pages for font in sheet.Resources.Font.values()
            }
            assert all("BIZUDPGothic" in font for font in fonts), (path, fonts)


def test_every_digit_and_name_survives_a_fax(built):
    """At 200 dpi and one bit, a character's box must hold both ink and paper."""
    kinds = {re.sub(r"[-\d]{4,}\w*", "", str(path)): path for path in built.out.rglob("*.pdf")}
    scale, tried = 200 / 72, Counter()
    for path in {
        *kinds.values(),
        built.one(f"{WIDE}bulletin.pdf"),
        *built.out.glob("bulletins/*/*-3/*.pdf"),
    }:
        document = pypdfium2.PdfDocument(path)
        for sheet in document:
            paper = sheet.render(scale=scale, grayscale=True).to_numpy().squeeze() > 127
            text, height = sheet.get_textpage(), sheet.get_height()
            for index, character in enumerate(text.get_text_range()):
                if re.match("[2-5２-５市区町村相当]", character):
                    left, bottom, right, top = text.get_charbox(index)
                    rows = slice(int((height - top) * scale), int((height - bottom) * scale) + 1)
                    box = paper[rows, int(left * scale) : int(right * scale) + 1]
                    assert 0.1 < box.mean() < 0.9, (
                        path,
                        text.get_text_range(max(index - 9, 0), 20),
                    )
                    tried[character] += 1
        document.close()
    assert min(tried[character] for character in "2345市町") > 5


def test_page_one_names_the_worst_and_starts_a_table_that_is_too_long_for_it(built):
    document = pypdfium2.PdfDocument(built.one(f"{WIDE}bulletin.pdf"))
    sheets = ["".join(sheet.get_textpage().get_text_range().split()) for sheet in document]
    document.close()
    assert "警戒レベル5相当の市区町村：第35601市" in sheets[0] and "第35608市" in sheets[0]
    assert ["基準観測所名" in text for text in sheets[:3]] == [True, True, False]
    assert "第35630市" in sheets[1] and "早見表の見方" in sheets[1]


def test_the_index_remembers_my_municipality_on_its_first_screen(address, page):
    page.goto(f"{address}municipalities/21212/")
    page.get_by_role("button", name="わたしのまちに登録する").click()
    page.goto(address)
    expect(page.locator(".mine")).to_contain_text(re.compile("土岐市.*警戒レベル4相当"))
    for part in (".mine", ".search input"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    page.locator(".mine li a").click()
    page.get_by_role("button", name="登録をやめる").click()
    page.goto(address)
    expect(page.locator(".mine")).to_be_empty()


def test_a_sample_opened_from_its_folder_is_fresh(built, page):
    page.goto((built.out / "municipalities/21212/index.html").as_uri())
    expect(page.locator(".status time")).to_contain_text("（5分前）")
    expect(page.locator(".watch")).to_be_empty()


def test_names_on_a_map_stay_apart_and_a_shape_leads_to_its_page(address, page):
    page.goto(address)
    boxes = page.evaluate(
        "[...document.querySelectorAll('.level-map text')].map(e => e.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 25
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        assert min(across, min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])) < 1
    page.locator(".level-map [data-municipality='23100']").click()
    expect(page.locator("h1")).to_contain_text("名古屋市")


def test_the_printed_table_gives_a_doubt_in_words(built):
    document = pypdfium2.PdfDocument(built.one("hayamihyo/hayamihyo.pdf"))
    text = "".join("".join(sheet.get_textpage().get_text_range().split()) for sheet in document)
    document.close()
    assert "最新の発表が取り消されました。解除ではありません。" in text
    assert "https://www.jma.go.jp/bosai/flood/" in text


def test_no_chart_is_cut_from_its_table_and_words_can_be_searched(built):
    document = pypdfium2.PdfDocument(built.one(f"{WIDE}bulletin.pdf"))
    sheets = [sheet.get_textpage().get_text_range() for sheet in document]
    document.close()
    assert [text.count("達した基準") for text in sheets] == [
        text.count("● 現況") for text in sheets
    ]
    assert sum(text.count("達した基準") for text in sheets) == 5
    assert "水位が変わる見込み" in sheets[0]

"""Boundaries in, maps out; and what else a resident's pages hold."""

import gzip
import io
import json
import re

import pytest

from builder.model.atlas import parse_position
from builder.render.ruby import Readings, once_a_paragraph
from tests.office import (
    AREA,
    CITY,
    SOON,
    TOWN,
    VILLAGE,
    broken_links,
    flood,
    gauge,
    shared,
    snapshot,
    station,
    words,
)
from tests.officer import Officer, open_desk

BESIDE, FAR, ISLAND = "35203", "01202", "35204"
CELLS = {CITY: (131, 34), TOWN: (131.2, 34), VILLAGE: (131.4, 34), BESIDE: (131, 34.2), FAR: (141, 42), ISLAND: (133, 31)}  # fmt: skip


def square(x, y, side=0.2):
    return [[[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]]


def feature(kind, coordinates, **keys):
    return {
        "type": "Feature",
        "properties": keys,
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def geojson(cells=CELLS, key="N03_007", ending="", more=()):
    shapes = [feature("Polygon", square(*at), **{key: code + ending}) for code, at in cells.items()]
    return json.dumps({"type": "FeatureCollection", "features": [*shapes, *more]})


def imported(office, text, *flags, status=0):
    (office.folder / "a.json").write_text(text, "utf-8")
    return office.run("import-map", office.folder / "a.json", *flags, status=status).output


def shapes(office, page="index.html"):
    return {
        p.get("data-municipality"): p
        for p in office.page(page).xpath("//svg//*[@data-municipality]")
    }


def test_a_municipalitys_page_has_no_map_and_a_neighbours_level_does_not_change_it(office):
    office.river(gauge("上橋", CITY)).river(gauge("白橋", TOWN), code="2", name="白川")
    imported(office, geojson())
    office.build(now=SOON)
    folder = office.out / f"municipalities/{CITY}"
    before = snapshot(folder)
    office.issue(flood(1, 5, station("白橋", 5), area="2")).build(now="2026-07-10 23:40")
    assert snapshot(folder) == before
    assert not shapes(office, f"municipalities/{CITY}/index.html")


def test_each_state_has_its_own_look_and_a_level_its_digit(office):
    office.river(gauge("上橋", CITY, position="北緯34度6分 東経131度3分"), gauge("下橋", TOWN))
    office.river(gauge("白橋", VILLAGE), code="2", name="白川").river(gauge("島橋", ISLAND), code="3", name="島川", carried="false")  # fmt: skip
    office.issue(flood(1, 3), flood(2, area="2", action="取消", stations=[]))
    rock = feature("Polygon", square(136, 25, 0.05), N03_007=CITY)
    imported(
        office, geojson(more=[rock, feature("LineString", [[131, 34.1], [131.4, 34.1]], code=AREA)])
    )
    office.build(now=SOON)
    drawn = {
        code: (p.get("class").split()[0], p.get("data-level")) for code, p in shapes(office).items()
    }
    assert drawn == {CITY: ("m3", "3"), TOWN: ("m0", "0"), VILLAGE: ("mx", "unknown"), ISLAND: ("mp", "unknown")}  # fmt: skip
    main, inset = office.page("index.html").find_class("level-map")
    assert [text.text for text in main.find_class("digit")] == ["?", "3"]
    assert "海・地図の範囲外" in office.text("index.html")
    assert inset.xpath(".//@data-municipality") == [ISLAND] and main.find_class("flow")
    # Neither the island nor 東市's own rock has shrunk it: three squares span the panel.
    west, wide = map(int, re.match(r"M(\d+) .*?(\d{3})", shapes(office)[TOWN].get("d")).groups())
    assert wide > 170
    (post,) = main.find_class("post")
    assert int(re.match(r"M(\d+)", post.get("d"))[1]) < west - wide / 2
    assert "国土数値情報" in office.text("index.html") and not broken_links(office.out)
    for page, codes in (
        ("hayamihyo/index.html", drawn),
        (f"rivers/{AREA}/index.html", (CITY, TOWN)),
    ):
        levels = {code: shape.get("data-level") for code, shape in shapes(office, page).items()}
        assert levels == {code: drawn[code][1] for code in codes}
    kept = json.loads((office.content / "map.hayami.json").read_bytes())["towns"]
    assert BESIDE in kept and FAR not in kept
    office.issue(flood(3, 4, station("白橋", 4), area="2")).build(now=SOON)
    assert shapes(office)[VILLAGE].get("data-level") == "4"
    office.issue(flood(2, 5)).build(now=SOON)
    office.assert_same_as_fresh(now=SOON)


def test_topojson_and_jmas_codes_give_the_same_map(office):
    cells = {code: CELLS[code] for code in (CITY, TOWN)}
    imported(office.river(), geojson(cells, "regioncode", "00"))
    first = json.loads((office.content / "map.hayami.json").read_bytes())
    assert "気象庁" in first["credit"]
    arcs = [[[2, 0], [0, 2]], [[2, 2], [-2, 0], [0, -2], [2, 0]], [[2, 0], [2, 0], [0, 2], [-2, 0]]]
    parts = [
        {"type": "Polygon", "arcs": [rings], "id": code}
        for code, rings in ((CITY, [0, 1]), (TOWN, [2, -1]))
    ]
    topology = {"type": "Topology", "arcs": arcs, "transform": {"scale": [0.1, 0.1], "translate": [131, 34]}, "objects": {"a": {"type": "GeometryCollection", "geometries": parts}}}  # fmt: skip
    assert "Not in the files: 南町" in imported(
        office, json.dumps(topology), "--credit", "<県>（https://example.jp/a?b&c）"
    )
    second = json.loads((office.content / "map.hayami.json").read_bytes())
    assert [row[:4] for row in second["towns"].values()] == [
        row[:4] for row in first["towns"].values()
    ]
    office.build()
    assert "地図にない市区町村：南町。<県>（example.jp）" in office.text("index.html")
    assert office.page("index.html").xpath("//figcaption//@href") == ["https://example.jp/a?b&c"]


def test_a_name_stands_at_the_centre_of_an_oblong_and_inside_a_crescent(office):
    oblong = [[131, 34], [131.8, 34], [131.8, 34.2], [131, 34.2], [131, 34]]
    hook = [[131, 35], [132, 35], [132, 35.1], [131.2, 35.1], [131.2, 36], [131, 36], [131, 35]]
    more = [feature("Polygon", [ring], N03_007=c) for c, ring in ((CITY, oblong), (TOWN, hook))]
    imported(office.river(), geojson({}, more=more))
    kept = json.loads((office.content / "map.hayami.json").read_bytes())["towns"]
    assert kept[CITY][1] == [1314000, 341000]
    assert 1310000 < kept[TOWN][1][0] < 1312000


def test_a_gis_export_has_row_numbers_real_codes_and_lone_features(office):
    unassigned = feature("Polygon", square(139, 35, 1), N03_007=None) | {"id": int(CITY)}
    imported(office.river(), geojson({CITY: CELLS[CITY]}, ending=".0", more=[unassigned]))
    imported(office, json.dumps(feature("LineString", [[131, 34], [131.1, 34]], code=AREA)))
    kept = json.loads((office.content / "map.hayami.json").read_bytes())
    assert kept["towns"][CITY][3] == [1310000, 340000, 1312000, 342000]
    assert kept["rivers"] == {AREA: [[1310000, 340000, 1311000, 340000]]}


@pytest.mark.parametrize(("ours", "theirs"), [("34100", ("34101", "34102")), ("34102", ("34100",))])
def test_a_city_and_its_wards_stand_for_one_another(office, ours, theirs):
    name = {"34100": "広島市", "34102": "広島市東区"}[ours]
    office.river(gauge("上橋") | {"municipalities": [{"code": ours, "name": name}]}).issue(
        flood(1, 4)
    )
    imported(office, geojson({code: (132 + n / 5, 34) for n, code in enumerate(theirs)}))
    office.build(now=SOON)
    assert [shape.get("data-level") for shape in shapes(office).values()] == ["4"]
    assert not broken_links(office.out)


@pytest.mark.parametrize(
    ("text", "said", "status"),
    [
        ("PK\x03\x04", "Unpack a ZIP", 1),
        (geojson()[:300], "not a whole GeoJSON", 1),
        ("[]", "not a whole GeoJSON", 1),
        (geojson({CITY: (14_582_000, 4_028_000)}), "longitude and latitude", 1),
        (geojson(more=[feature("Polygon", [[["a"]]], code=CITY)]), "coordinates", 1),
        (geojson({FAR: CELLS[FAR]}), "none of the site's municipalities", 2),
        (geojson(key="code"), "--credit", 2),
    ],
    ids=range(7),
)
def test_bad_boundaries_write_nothing(office, text, said, status):
    assert said in imported(office.river(), text, status=status)
    assert not (office.content / "map.hayami.json").exists()


def test_a_damaged_map_holds_back_no_warning(office):
    office.river().issue(flood(1, 4)).write("map.hayami.json", '{"towns": {"35201": [1]}}')
    assert "The map is damaged" in office.build(now=SOON)
    assert not office.page("index.html").find_class("map")
    assert "警戒レベル4相当" in office.text("index.html")


def test_the_desk_imports_a_map(office):
    with open_desk(office.river().folder) as opened:
        upload = {"map": (io.BytesIO(geojson().encode()), "N03.geojson")}
        assert (
            "いまは4市区町村"
            in Officer(*opened).go("/real/setup/map").press("読み込む", upload).text
        )


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("北緯34°09′47″ 東経132°10′44″", (1321789, 341631)),
        ("東経１３２度１０分４４秒　北緯３４度９分４７秒", (1321789, 341631)),
        ("34.1631 132.1789", (1321789, 341631)),
        ("河口から12.4km、左岸", None),
    ],
)
def test_a_position_is_read_as_offices_write_it(text, point):
    assert parse_position(text) == point


def test_a_typhoon_on_real_boundaries_keeps_to_its_budgets(office):
    office.run("import-stations", shared("jma/tables/station_municipalities.tsv"), "--carry", "all")
    rivers = sorted(office.content.glob("rivers/*"))
    for number, path in enumerate(rivers[::5][:60]):
        office.issue(flood(1, 2 + number % 4, area=path.stem, stations=[]) | {"stations": []})
    office.run("import-map", shared("geo/municipalities-2021.topojson"))
    office.build(now=SOON)
    for pattern, most in (("index.html", 60_000), ("prefectures/*/index.html", 30_000), ("municipalities/*/index.html", 14_000)):  # fmt: skip
        assert max(len(gzip.compress(p.read_bytes())) for p in office.out.glob(pattern)) <= most
    index = office.page("index.html")
    assert len(index.xpath("//svg//@data-prefecture")) > 40 and not shapes(office)
    assert "栃木県" in office.text("rivers/index.html")
    for page in ("hayamihyo/index.html", "prefectures/13/index.html"):
        assert office.page(page).xpath("//table[@id='raised']/following::figure[@id='map']")
    assert len(index.find_class("compact")[0]) == 60
    levels = {town["code"]: town["level"] for town in office.json("status.json")["municipalities"]}
    tokyo = shapes(office, "prefectures/13/index.html")
    assert {code for code in levels if code[:2] == "13"} < tokyo.keys()
    assert all(int(shape.get("data-level")) == levels[code] for code, shape in tokyo.items())


def test_a_municipality_names_its_rivers_and_pictures_each_height(office):
    office.river().issue(flood(1, 3, station("上橋", 3, "3.50"))).build(now=SOON)
    page = office.page(f"municipalities/{CITY}/index.html")
    rivers = words(page.get_element_by_id("rivers"))
    assert "青川" in rivers and "ここに挙げた川だけのものです" in rivers
    (picture,) = page.find_class("height")
    water = int(re.match(r"M1 (\d+)", picture.find_class("water")[0].get("d"))[1])
    rungs = [int(re.match(r"M1 (\d+)", rung.get("d"))[1]) for rung in picture.find_class("rung")]
    assert water == pytest.approx((rungs[2] + rungs[3]) / 2, abs=1)


def test_a_name_has_its_ruby_once_a_paragraph():
    twice = Readings({"青川": "あおかわ"}).annotate("青川と青川")
    assert once_a_paragraph(f"<p>{twice}</p><p>{twice}</p>").count('<rt aria-hidden="true">') == 2

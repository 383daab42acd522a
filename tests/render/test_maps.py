import gzip
import json
import re

from tests.boundaries import BESIDE, FAR, ISLAND, feature, geojson, import_map, shapes, square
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
)


def test_a_municipalitys_page_has_no_map_and_a_neighbours_level_does_not_change_it(office):
    office.river(gauge("上橋", CITY)).river(gauge("白橋", TOWN), code="2", name="白川")
    import_map(office, geojson())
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
    import_map(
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


def test_a_damaged_map_holds_back_no_warning(office):
    office.river().issue(flood(1, 4)).write("map.hayami.json", '{"towns": {"35201": [1]}}')
    assert "The map is damaged" in office.build(now=SOON)
    assert not office.page("index.html").find_class("map")
    assert "警戒レベル4相当" in office.text("index.html")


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

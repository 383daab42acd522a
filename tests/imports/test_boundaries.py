import io
import json

import pytest

from builder.imports.map_features import MapFeature, municipality_code, read_map_features
from builder.sources.atlas import read_atlas
from tests.boundaries import CELLS, FAR, feature, geojson, import_map, shapes, square
from tests.office import AREA, CITY, SOON, TOWN, broken_links, flood, gauge
from tests.officer import Officer, open_desk
from tests.release.releases import SECOND

LAND, DOT = square(131, 34, 1)[0], [[131.5, 34.5]] * 2
RIVER = json.dumps(feature("LineString", [[131, 34], [131.1, 34]], code=AREA))


def stored(office):
    return read_atlas((office.content / "map.hayami.json").read_bytes())


@pytest.mark.parametrize(
    ("code", "name", "meant"),
    [
        ("122033", "市川市", "12203"),
        ("122033", "", "12203"),
        ("122033", "Ichikawa", "12203"),
        ("１２２０３", "", "12203"),
        ("12025", "函館市", "01202"),  # a check digit, and no leading zero
        ("122000", "", "01220"),  # JMA's seven, and no leading zero
        ("410001", "仙台市東部", "04100"),
        ("122034", "市川市", ""),
        ("011000", "", ""),
        ("011011", "宗谷北部", ""),
        ("011011", "中央区", "01100"),
        ("130001", "東京都", ""),
    ],
)
def test_a_code_is_read_as_its_publisher_meant_it(code, name, meant):
    assert municipality_code(MapFeature(code, name, "", None), ()) == meant


def test_a_layer_of_regions_is_refused(office):
    region = feature("Polygon", square(141, 45), code="011000", name="宗谷地方")
    said = import_map(office.river(gauge("上橋", "01100")), json.dumps(region), status=2)
    assert "not municipalities: the first is 011000 宗谷地方" in said


@pytest.mark.parametrize(
    ("kind", "coordinates", "areas"),
    [
        ("MultiPolygon", [[LAND], [DOT], [DOT[:1]], [[]], [], None], [1]),
        ("Polygon", [LAND, DOT, []], [1]),
        ("Polygon", [DOT, LAND], []),
        ("Polygon", [[[131, 34], [132, 34], [133, 34], [131, 34]]], []),
        ("MultiLineString", [LAND, DOT, DOT[:1]], [0]),
    ],
)
def test_only_what_has_collapsed_is_left_out(tmp_path, kind, coordinates, areas):
    plain = feature(kind, coordinates, code=CITY)
    collection = {"type": "GeometryCollection", "geometries": [plain["geometry"]]}
    for document in (plain, plain | {"geometry": collection}):
        (tmp_path / "a.json").write_text(json.dumps(document))
        assert [shape.geometry.area for shape in read_map_features(tmp_path / "a.json")] == areas


def test_a_credit_survives_until_its_files_are_another_publishers(office):
    import_map(office.river(), geojson(), "--credit", "県が加工")
    import_map(office, RIVER, "--credit", "河川課")
    import_map(office, RIVER)
    assert "Credit: 県が加工、河川課" in import_map(office, geojson())
    import_map(office, geojson(key="regioncode", ending="00"))
    assert stored(office).full_credit == "「予報区等GISデータ」（気象庁）を加工して作成、河川課"


def test_a_released_map_opens_and_keeps_its_credit(office):
    released = (SECOND / "content/map.hayami.json").read_bytes()
    office.river().write("map.hayami.json", released)
    assert stored(office).towns.keys() == json.loads(released)["towns"].keys()
    import_map(office, geojson())
    assert stored(office).credit == json.loads(released)["credit"]


def test_land_is_kept_as_far_as_a_map_reaches(office):
    tall = feature("Polygon", [[[131, 34], [131.1, 34], [131.1, 35], [131, 35]]], N03_007=CITY)
    import_map(office.river(gauge("上橋", CITY)), geojson({TOWN: (132.4, 34.4)}, more=[tall]))
    assert TOWN in stored(office).towns


def test_topojson_and_jmas_codes_give_the_same_map(office):
    cells = {code: CELLS[code] for code in (CITY, TOWN)}
    import_map(office.river(), geojson(cells, "regioncode", "00"))
    first = json.loads((office.content / "map.hayami.json").read_bytes())
    assert "気象庁" in first["credit"]
    arcs = [[[2, 0], [0, 2]], [[2, 2], [-2, 0], [0, -2], [2, 0]], [[2, 0], [2, 0], [0, 2], [-2, 0]]]
    parts = [
        {"type": "Polygon", "arcs": [rings], "id": code}
        for code, rings in ((CITY, [0, 1]), (TOWN, [2, -1]))
    ]
    topology = {"type": "Topology", "arcs": arcs, "transform": {"scale": [0.1, 0.1], "translate": [131, 34]}, "objects": {"a": {"type": "GeometryCollection", "geometries": parts}}}  # fmt: skip
    assert "Not in the files: 南町" in import_map(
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
    import_map(office.river(), geojson({}, more=more))
    kept = json.loads((office.content / "map.hayami.json").read_bytes())["towns"]
    assert kept[CITY][1] == [1314000, 341000]
    assert 1310000 < kept[TOWN][1][0] < 1312000


def test_a_gis_export_has_row_numbers_real_codes_and_lone_features(office):
    unassigned = feature("Polygon", square(139, 35, 1), N03_007=None) | {"id": int(CITY)}
    import_map(office.river(), geojson({CITY: CELLS[CITY]}, ending=".0", more=[unassigned]))
    import_map(office, json.dumps(feature("LineString", [[131, 34], [131.1, 34]], code=AREA)))
    kept = json.loads((office.content / "map.hayami.json").read_bytes())
    assert kept["towns"][CITY][3] == [1310000, 340000, 1312000, 342000]
    assert kept["rivers"] == {AREA: [[1310000, 340000, 1311000, 340000]]}


@pytest.mark.parametrize(("ours", "theirs"), [("34100", ("34101", "34102")), ("34102", ("34100",))])
def test_a_city_and_its_wards_stand_for_one_another(office, ours, theirs):
    name = {"34100": "広島市", "34102": "広島市東区"}[ours]
    office.river(gauge("上橋") | {"municipalities": [{"code": ours, "name": name}]}).issue(
        flood(1, 4)
    )
    import_map(office, geojson({code: (132 + n / 5, 34) for n, code in enumerate(theirs)}))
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
    assert said in import_map(office.river(), text, status=status)
    assert not (office.content / "map.hayami.json").exists()


def test_the_desk_imports_a_map(office):
    with open_desk(office.river().folder) as opened:
        upload = {"map": (io.BytesIO(geojson().encode()), "N03.geojson")}
        assert (
            "いまは4市区町村"
            in Officer(*opened).go("/real/setup/map").press("読み込む", upload).text
        )

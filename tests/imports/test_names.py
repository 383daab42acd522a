"""Lists with short headings, and stations that are written with their operator."""

import pytest
import yaml

from builder.sources.station_lists import Tables
from tests.office import AREA, CITY, SOON, flood, gauge, shared


def imported(office, *names):
    rows = "".join(f"{AREA},青川,{name},岩国市,{n}.00\n" for n, name in enumerate(names, 1))
    path = office.folder / "list.csv"
    path.write_text(f"区域コード,区域,観測所,市町,危険\n{rows}", "utf-8")
    office.run("import-stations", path, "--overwrite")
    return {s["name"]: s["thresholds"]["danger"] for s in stations(office)}


def stations(office):
    (path,) = office.content.glob("rivers/*.yaml")
    return yaml.load(path.read_bytes(), yaml.BaseLoader)["stations"]


def test_the_reported_list_with_short_headings_gives_its_thresholds(office):
    said = office.run("import-stations", shared("cases/import-short-headings/stations.csv")).output
    expected = {"advisory": "2.00", "evacuation": "3.00", "danger": "4.00"}
    assert stations(office)[0]["thresholds"] == expected
    assert "not read" not in said


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("待機", "standby"),
        ("氾濫注意[m]", "advisory"),
        ("はんらん注意【ｍ】", "advisory"),
        ("レベル３\n避難判断", "evacuation"),
        ("危険水位", "danger"),
        ("レベル4水位(m)", "danger"),
        ("氾濫危険 m³/s", "danger discharge"),
        ("H.W.L.", "design"),
        ("危険箇所", None),
    ],
)
def test_a_short_heading_is_read(tmp_path, heading, key):
    (tmp_path / "a.csv").write_text(f'区域,観測局,"{heading}"\n青川,上橋,2\n', "utf-8")
    (tables := Tables()).read(tmp_path / "a.csv", required=True)
    assert [*tables.stations[0].cells][2:] == ([key] if key else [])
    assert bool(tables.problems) == (not key)


def test_a_short_heading_in_centimetres_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("区域,観測所,氾濫注意cm\n青川,上橋,200\n", "utf-8")
    (tables := Tables()).read(tmp_path / "a.csv", required=True)
    assert "not in metres" in str(tables.problems[0]) and not tables.stations


def test_an_import_takes_the_operator_off_a_name(office):
    assert imported(office, "上橋(国)", "中橋（上流）") == {"上橋": "1.00", "中橋（上流）": "2.00"}
    again = imported(office, "中橋（上流）", "上橋 （国土交通省）")
    assert again == {"上橋": "2.00", "中橋（上流）": "1.00"}


def test_an_import_finds_a_station_that_is_stored_with_its_operator(office):
    assert imported(office.river(gauge("上橋(国)", CITY)), "上橋") == {"上橋(国)": "1.00"}


@pytest.mark.parametrize("names", [("上橋(国)", "上橋(県)"), ("上橋(県)", "上橋")])
def test_two_operators_in_one_list_make_two_stations(office, names):
    for _ in range(2):
        assert imported(office, *names) == dict(zip(names, ("1.00", "2.00"), strict=True))


def test_two_operators_in_two_lists_make_two_stations(office):
    imported(office, "下橋", "上橋(国)")
    assert imported(office, "上橋(県)") == {"下橋": "1.00", "上橋": "2.00", "上橋(県)": "1.00"}


def test_a_list_that_gives_a_code_a_new_name_renames_the_station(office, tmp_path):
    def import_as(name):
        heading = "予報区域コード,予報区域名,観測所コード,観測所名,市町村名"
        (tmp_path / "a.csv").write_text(f"{heading}\n{AREA},青川,77,{name},岩国市\n", "utf-8")
        office.run("import-stations", tmp_path / "a.csv")

    import_as("上橋")
    office.issue(flood(1, 4))
    import_as("神橋")
    assert office.levels(now=SOON) == {"35208": 4}
    assert [station["name"] for station in office.bulletin(1)["stations"]] == ["上橋"]
    import_as("上橋")  # last year's list undoes no rename
    assert "以前の名前上橋" in office.text(f"rivers/{AREA}/index.html")
    assert "name: 神橋" in (office.content / f"rivers/{AREA}.yaml").read_text("utf-8")

"""Lists with short headings, and stations that are written with their operator."""

import pytest

from tests.imports.lists import stored_stations
from tests.office import AREA, CITY, SOON, flood, gauge


def imported_rows(office, *names):
    rows = "".join(f"{AREA},青川,{name},岩国市,{n}.00\n" for n, name in enumerate(names, 1))
    path = office.folder / "list.csv"
    path.write_text(f"区域コード,区域,観測所,市町,危険\n{rows}", "utf-8")
    office.run("import-stations", path, "--overwrite")
    return {s["name"]: s["thresholds"]["danger"] for s in stored_stations(office)}


def test_an_import_takes_the_operator_off_a_name(office):
    assert imported_rows(office, "上橋(国)", "中橋（上流）") == {
        "上橋": "1.00",
        "中橋（上流）": "2.00",
    }
    again = imported_rows(office, "中橋（上流）", "上橋 （国土交通省）")
    assert again == {"上橋": "2.00", "中橋（上流）": "1.00"}


def test_an_import_finds_a_station_that_is_stored_with_its_operator(office):
    assert imported_rows(office.river(gauge("上橋(国)", CITY)), "上橋") == {"上橋(国)": "1.00"}


@pytest.mark.parametrize("names", [("上橋(国)", "上橋(県)"), ("上橋(県)", "上橋")])
def test_two_operators_in_one_list_make_two_stations(office, names):
    for _ in range(2):
        assert imported_rows(office, *names) == dict(zip(names, ("1.00", "2.00"), strict=True))


def test_two_operators_in_two_lists_make_two_stations(office):
    imported_rows(office, "下橋", "上橋(国)")
    assert imported_rows(office, "上橋(県)") == {"下橋": "1.00", "上橋": "2.00", "上橋(県)": "1.00"}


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

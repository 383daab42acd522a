import openpyxl
import pytest
import yaml

from builder.sources.station_lists import Tables
from tests.drafts import read_yaml
from tests.imports.lists import LIST, delimited, stations_from, stored_stations
from tests.office import AREA, Office, shared


def imported(folder, name, data):
    office = Office(folder)
    (folder / name).write_bytes(data)
    office.run("import-stations", folder / name)
    return (office.content / f"rivers/{AREA}.yaml").read_text("utf-8")


def test_a_station_list_as_saved_gives_the_same_river(tmp_path):
    clean = imported(tmp_path / "a", "a.csv", delimited(LIST).encode())
    (gauge,) = yaml.load(clean, yaml.BaseLoader)["stations"]
    assert gauge["thresholds"] == {"advisory": "2.20", "danger": "4.70"}
    assert [town["code"] for town in gauge["municipalities"]] == ["05210", "35208"]
    titled = [["観測所一覧（令和8年度）"], [], LIST[0], [""] * 8, *LIST[1:]]
    assert imported(tmp_path / "b", "B.CSV", delimited(titled, ";").encode("cp932")) == clean
    assert (
        imported(
            tmp_path / "c",
            "c.txt",
            delimited(titled, "\t").replace("05210", "5210").encode("utf-16"),
        )
        == clean
    )
    book = openpyxl.Workbook()
    for row in titled:
        book.active.append([float(cell) if cell[:1].isdigit() else cell for cell in row])
    for cell in ("E5", "F5"):
        book.active[cell].number_format = "0.00"
    book.save(tmp_path / "d.xlsx")
    assert imported(tmp_path / "d", "d.xlsx", (tmp_path / "d.xlsx").read_bytes()) == clean


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (
            [
                "一覧",
                "区域コード,区域名,よみ,地点名,氾濫危険水位",
                f"{AREA},青川,かみばし,上橋,4.7",
            ],
            "b.csv:2: error: These headings have no 観測所名",
        ),
        (
            ["観測所コード,地点名,市町村コード", "35000100010100001,上橋,35208"],
            "b.csv:1: error: These headings have no 観測所名",
        ),
        ([f"{AREA},青川,上橋,4.70"], "b.csv:1: error: No header row names a station column"),
    ],
)
def test_a_list_without_its_station_heading_is_not_taken_for_a_code_table(office, lines, said):
    (office.folder / "a.csv").write_text(delimited(LIST), "utf-8")
    (office.folder / "b.csv").write_text("\n".join(lines), "utf-8")
    files = (office.folder / "a.csv", office.folder / "b.csv")
    assert said in office.run("import-stations", *files, status=1).output


def test_a_workbooks_other_sheets_give_no_reading_and_stop_nothing(office):
    book = openpyxl.Workbook()
    for rows in (
        LIST,
        [["区域コード", "区域名", "担当"], [AREA, "青川", "河川課"]],
        [["区域コード", "地点名", "避難判断水位"], [AREA, "上橋", "3.9"]],
    ):
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(office.folder / "a.xlsx")
    output = office.run("import-stations", office.folder / "a.xlsx").output
    assert "warning: These headings have no 観測所名" in output
    assert "reading" not in read_yaml(office.content / f"rivers/{AREA}.yaml")


def test_a_list_may_have_units_dashes_a_total_and_codes_saved_as_numbers(office):
    _, (only,) = stations_from(
        office,
        "観測所名,観測所コード,避難判断水位,氾濫危険水位,市区町村コード",
        "|,,,,(m),［ｍ］,",
        "上橋,12.0,--- ,3.60,35208.0",
        "|合計,,1,,,,1",
    )
    assert (only["code"], only["thresholds"]) == ("12", {"danger": "3.60"})
    assert only["municipalities"] == [{"code": "35208", "name": "岩国市", "reading": "いわくにし"}]


def test_a_row_of_units_in_centimetres_is_refused(office):
    (office.folder / "a.csv").write_text(
        f"区域コード,観測所名,氾濫危険水位\n,,cm\n{AREA},橋,360", "utf-8"
    )
    assert (
        "not in metres" in office.run("import-stations", office.folder / "a.csv", status=1).output
    )


def test_each_station_keeps_its_own_quantity(office):
    _, (both, level, discharge) = stations_from(
        office,
        "観測所名,氾濫注意流量,氾濫注意水位,氾濫危険水位",
        "上橋,500,,4.0",
        "中橋,,2,6.4",
        "下橋,700,,",
    )
    assert (both["thresholds"], both["other_thresholds"]) == (
        {"danger": "4.0"},
        {"advisory": "500"},
    )
    assert (both["quantity"], level.get("quantity"), discharge["quantity"]) == (
        "level",
        None,
        "discharge",
    )
    _, (both, *_) = stations_from(office, "観測所名,氾濫危険流量", "上橋,900")
    assert both["thresholds"] == {"danger": "4.0"}
    assert both["other_thresholds"] == {"advisory": "500", "danger": "900"}


def test_stations_whose_codes_excel_has_rounded_alike_stay_apart(office):
    lines = ("観測所名,観測所コード", "上橋,99990000010000000", "下橋,99990000010000000")
    for _ in range(2):
        output, stations = stations_from(office, *lines)
        assert [station["name"] for station in stations] == ["上橋", "下橋"]
        assert "Both are kept" in output


def test_code_tables_with_title_rows_are_read_by_their_headings(office):
    tables = {
        "stations.csv": "水位観測所,,,\n@code,@name,（参考）予報区域名,\n99000000010000001,上橋,青川,",
        "rivers.csv": "河川,,,\n@code,@name,,\n9900000001,青川,あおかわ,",
        "offices.csv": "河川事務所,,,\n@code,@name,,\n23297,青川事務所,,",
    }
    for name, text in tables.items():
        (office.folder / name).write_text(text, "cp932")
    beside = [office.folder / name for name in tables]
    _, (only,) = stations_from(
        office, "観測所名,河川名,発表官署", "上橋,青川,青川事務所", beside=beside
    )
    river = read_yaml(office.content / f"rivers/{AREA}.yaml")
    assert (only["code"], river["readings"]) == ("99000000010000001", {"青川": "あおかわ"})
    assert river["offices"][0]["code"] == "23297"
    assert river["rivers"] == [{"name": "青川", "code": "9900000001"}]


def test_jmas_earlier_code_tables_give_what_the_later_ones_do(tmp_path):
    made = []
    for edition in ("tables", "tables-2024"):
        office = Office(tmp_path / edition)
        tables = [*shared(f"jma/{edition}").glob("*.csv"), *shared("jma/tables").glob("*.xlsx")]
        office.run("import-stations", *tables, "--area", "子吉川")
        made.append(read_yaml(*office.content.glob("rivers/*")))
    assert made[0] == made[1]
    assert made[1]["readings"]["子吉川"] == "こよしがわ"


@pytest.mark.parametrize(
    ("headings", "thresholds"),
    [
        (
            "通報水位,警戒水位,洪水特別警戒水位",
            {"standby": "1.50", "advisory": "2.50", "danger": "4.10"},
        ),
        (
            "指定水位(m),警戒水位(m),危険水位(m)",
            {"standby": "1.50", "advisory": "2.50", "danger": "4.10"},
        ),
        ("警戒水位,氾濫注意水位,危険水位", {"advisory": "2.50", "danger": "4.10"}),
    ],
    ids=["通報水位", "指定水位", "beside today's name"],
)
def test_the_statutory_names_of_the_thresholds_are_read(tmp_path, headings, thresholds):
    table = f"予報区域コード,予報区域名,観測所名,{headings}\n{AREA},青川,上橋,1.50,2.50,4.10\n"
    (gauge,) = yaml.load(imported(tmp_path, "a.csv", table.encode()), yaml.BaseLoader)["stations"]
    assert gauge["thresholds"] == thresholds


def test_the_reported_list_with_short_headings_gives_its_thresholds(office):
    said = office.run("import-stations", shared("cases/import-short-headings/stations.csv")).output
    expected = {"advisory": "2.00", "evacuation": "3.00", "danger": "4.00"}
    assert stored_stations(office)[0]["thresholds"] == expected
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

"""import-stations."""

import openpyxl
import pytest
import yaml

from builder.commands import import_stations
from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from tests.drafting.test_staff import read
from tests.office import AREA, NOW, Office, shared

LIST = [
    [
        "予報区域コード",
        "予報区域名",
        "観測所名",
        "よみ",
        "氾濫注意水位(m)",
        "氾濫危険水位",
        "市町村名",
        "市町村コード",
    ],
    [AREA, "青川", "上橋", "かみばし", "2.20", "4.70", "由利本荘市", "05210"],
    ["", "", "", "", "", "", "岩国市", "35208"],
]


def imported(folder, name, data):
    office = Office(folder)
    (folder / name).write_bytes(data)
    office.run("import-stations", folder / name)
    return (office.content / f"rivers/{AREA}.yaml").read_text("utf-8")


def delimited(rows, mark=","):
    return "".join(mark.join(row) + "\r\n" for row in rows)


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


def test_the_name_settles_a_code_that_lost_its_zero(office):
    (office.folder / "towns.csv").write_text(
        "0122000,北海道士別市,士別市,しべつし\n1220300,千葉県市川市,市川市,いちかわし\n", "utf-8"
    )
    (office.folder / "list.csv").write_text(
        delimited([LIST[0], [*LIST[1][:6], "士別市、市川市", "12203、12203"]]), "utf-8"
    )
    office.run("import-stations", office.folder / "list.csv", office.folder / "towns.csv")
    assert office.levels() == {"01220": 0, "12203": 0}


def test_an_import_overwrites_no_edit_unless_asked(office):
    source, river = office.folder / "a.csv", office.content / f"rivers/{AREA}.yaml"
    source.write_text(delimited(LIST), "utf-8")
    office.run("import-stations", source)
    river.write_text(
        edited := river.read_text("utf-8").replace("4.70", "4.50") + "horizon_hours: 6\n", "utf-8"
    )
    assert "was 4.50, and is now listed as 4.70" in office.run("import-stations", source).output
    assert river.read_text("utf-8") == edited
    office.run("import-stations", source, "--overwrite")
    assert (read(river)["horizon_hours"], read(river)["stations"][0]["thresholds"]["danger"]) == (
        "6",
        "4.70",
    )


def test_an_import_changes_no_second_station_through_an_alias(office):
    text = f'code: "{AREA}"\nname: 青川\nstations:\n- {{name: 上橋, thresholds: &t {{danger: 1}}}}\n- {{name: 下橋, thresholds: *t}}\n'
    office.write("rivers/a.yaml", text)
    (office.folder / "a.csv").write_text(delimited(LIST), "utf-8")
    office.run("import-stations", office.folder / "a.csv", "--overwrite")
    stations = read(office.content / "rivers/a.yaml")["stations"]
    assert [station["thresholds"]["danger"] for station in stations] == ["4.70", "1"]


def test_a_bad_list_writes_nothing(office):
    (office.folder / "a.csv").write_text(
        delimited(LIST).replace("4.70", "高い").replace(AREA, "9.9E+11"), "utf-8"
    )
    assert (
        "a.csv:2: error: A spreadsheet has rounded"
        in office.run("import-stations", office.folder / "a.csv", status=1).output
    )
    assert not (office.content / "rivers").exists()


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
    assert "reading" not in read(office.content / f"rivers/{AREA}.yaml")


def test_jmas_tables_give_every_area_and_report_their_conflict(office):
    tables = shared("jma/tables")
    office.run("import-stations", tables, "--prefecture", "山口")
    assert (
        read(office.content / "rivers/350002000102.yaml")["reading"]
        == "にしきがわすいけいにしきがわかりゅうぶ"
    )
    assert not (office.content / "rivers/820210000100.yaml").exists()
    output = office.run("import-stations", *tables.glob("*.xlsx"), *tables.glob("*.csv")).output
    assert "球磨川 大野 has the code 02003600010000019 here, and 89091100010000005" in output
    assert len(list(office.content.glob("rivers/*"))) == 335
    assert len(ContentReader(office.content).read(parse_time(NOW)).present.towns) == 892


def stations_from(office, *lines, beside=()):
    """Imports a list of 青川's stations, and gives what was said and the stations written."""
    rows = [f"予報区域コード,予報区域名,{lines[0]}"]
    rows += [line[1:] if line[0] == "|" else f"{AREA},青川,{line}" for line in lines[1:]]
    (office.folder / "a.csv").write_text("\n".join(rows), "utf-8")
    output = office.run("import-stations", office.folder / "a.csv", *beside).output
    return output, read(office.content / f"rivers/{AREA}.yaml")["stations"]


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


@pytest.mark.parametrize(
    ("cells", "town", "message"),
    [
        ("岩見沢市,12106", ("01210", "岩見沢市"), ""),
        ("仙台市西部,0410002", ("04100", "仙台市"), ""),
        ("乗鞍上高地,2020202", ("20202", "松本市"), ""),
        ("稲敷郡阿見町,", ("08443", "阿見町"), ""),
        ("広島県府中市,", ("34208", "府中市"), ""),
        ("富谷町,04423", ("04423", "富谷町"), "is not a code today.\n    fix: 富谷市 is 04216"),
        ("岩国市,35207", ("35207", "岩国市"), "35207 is 下松市"),
    ],
)
def test_the_directory_completes_and_checks_municipalities(office, cells, town, message):
    output, (only,) = stations_from(office, "観測所名,市区町村名,市区町村コード", f"上橋,{cells}")
    assert tuple(only["municipalities"][0].values())[:2] == town
    assert message in output if message else "warning" not in output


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
    river = read(office.content / f"rivers/{AREA}.yaml")
    assert (only["code"], river["readings"]) == ("99000000010000001", {"青川": "あおかわ"})
    assert river["offices"][0]["code"] == "23297"
    assert river["rivers"] == [{"name": "青川", "code": "9900000001"}]


def test_jmas_earlier_code_tables_give_what_the_later_ones_do(tmp_path):
    made = []
    for edition in ("tables", "tables-2024"):
        office = Office(tmp_path / edition)
        tables = [*shared(f"jma/{edition}").glob("*.csv"), *shared("jma/tables").glob("*.xlsx")]
        office.run("import-stations", *tables, "--area", "子吉川")
        made.append(read(*office.content.glob("rivers/*")))
    assert made[0] == made[1]
    assert made[1]["readings"]["子吉川"] == "こよしがわ"


def prefecture(office, *flags, typed=None):
    rows = [["1", "青川", "上橋", "岩国市"], ["2", "白川", "白橋", "柳井市"]]
    (office.folder / "a.csv").write_text(
        delimited([["区域コード", "区域名", "観測所名", "市町村名"], *rows]), "utf-8"
    )
    words = ("import-stations", office.folder / "a.csv", "--prefecture", "山口県", *flags)
    return office.run(*words, typed=typed).output


def test_the_rivers_of_a_whole_prefecture_are_not_carried_until_staff_choose(office):
    assert "Not carried on this site: 青川、白川" in prefecture(office)
    assert office.levels() == {"35208": None, "35212": None}
    prefecture(office, "--carry", "白川")
    assert office.levels() == {"35208": None, "35212": 0}
    prefecture(office)
    assert office.levels()["35212"] == 0


def test_at_a_terminal_staff_are_asked_which_rivers_they_carry(office, monkeypatch):
    monkeypatch.setattr(import_stations, "_attended", lambda: True)
    assert "Not carried on this site: 白川" in prefecture(office, typed="7\n１\n")
    assert office.levels() == {"35208": 0, "35212": None}


@pytest.mark.parametrize(("fetch", "levels"), [({}, [0, 0]), ({"areas": ["2"]}, [None, 0])])
def test_a_river_that_the_site_fetches_is_carried(office, fetch, levels):
    office.write("site.yaml", {"fetch": fetch})
    prefecture(office)
    assert list(office.levels().values()) == levels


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

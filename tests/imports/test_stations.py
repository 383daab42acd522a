import pytest

from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from tests.drafts import read_yaml
from tests.imports.lists import LIST, delimited, stations_from
from tests.office import AREA, NOW, shared


def test_the_name_settles_a_code_that_lost_its_zero(office):
    (office.folder / "towns.csv").write_text(
        "0122000,北海道士別市,士別市,しべつし\n1220300,千葉県市川市,市川市,いちかわし\n", "utf-8"
    )
    (office.folder / "list.csv").write_text(
        delimited([LIST[0], [*LIST[1][:6], "士別市、市川市", "12203、12203"]]), "utf-8"
    )
    office.run("import-stations", office.folder / "list.csv", office.folder / "towns.csv")
    assert office.levels() == {"01220": 0, "12203": 0}


def test_a_bad_list_writes_nothing(office):
    (office.folder / "a.csv").write_text(
        delimited(LIST).replace("4.70", "高い").replace(AREA, "9.9E+11"), "utf-8"
    )
    assert (
        "a.csv:2: error: A spreadsheet has rounded"
        in office.run("import-stations", office.folder / "a.csv", status=1).output
    )
    assert not (office.content / "rivers").exists()


def test_jmas_tables_give_every_area_and_report_their_conflict(office):
    tables = shared("jma/tables")
    office.run("import-stations", tables, "--prefecture", "山口")
    assert (
        read_yaml(office.content / "rivers/350002000102.yaml")["reading"]
        == "にしきがわすいけいにしきがわかりゅうぶ"
    )
    assert not (office.content / "rivers/820210000100.yaml").exists()
    output = office.run("import-stations", *tables.glob("*.xlsx"), *tables.glob("*.csv")).output
    assert "球磨川 大野 has the code 02003600010000019 here, and 89091100010000005" in output
    assert len(list(office.content.glob("rivers/*"))) == 335
    assert len(ContentReader(office.content).read(parse_time(NOW)).present.towns) == 892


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

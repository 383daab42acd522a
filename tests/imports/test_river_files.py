from tests.drafts import read_yaml
from tests.imports.lists import LIST, delimited
from tests.office import AREA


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
    assert (
        read_yaml(river)["horizon_hours"],
        read_yaml(river)["stations"][0]["thresholds"]["danger"],
    ) == (
        "6",
        "4.70",
    )


def test_an_import_changes_no_second_station_through_an_alias(office):
    text = f'code: "{AREA}"\nname: 青川\nstations:\n- {{name: 上橋, thresholds: &t {{danger: 1}}}}\n- {{name: 下橋, thresholds: *t}}\n'
    office.write("rivers/a.yaml", text)
    (office.folder / "a.csv").write_text(delimited(LIST), "utf-8")
    office.run("import-stations", office.folder / "a.csv", "--overwrite")
    stations = read_yaml(office.content / "rivers/a.yaml")["stations"]
    assert [station["thresholds"]["danger"] for station in stations] == ["4.70", "1"]

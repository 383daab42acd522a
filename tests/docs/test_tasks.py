"""Does what the tasks say, with the commands and figures taken from their pages."""

import re
import shlex
import shutil

import openpyxl
import yaml
from click.testing import CliRunner

from builder.commands.cli import cli
from tests.docs.pages import DOCS, read, snippets
from tests.office import CITY, SOON, Office, flood, shared
from tests.officer import Officer, open_desk

TASKS = DOCS / "tasks"
NISHIKI = "350002000102"
DRILL_ROW = re.compile(r"^\| .* \| (\w+).* \| (\d\.\d\d.*) \| (.*) \|$", re.M)


def commands_on(name):
    lines = "".join(snippets(TASKS / name, "sh")).splitlines()
    return [line for line in lines if line.startswith("hayami ")]


def run(line):
    _, *words = shlex.split(line)
    flags = ["--no-browser", "--now", SOON] if words[0] == "build" else []
    result = CliRunner().invoke(cli, [*words, *flags], catch_exceptions=False)
    assert result.exit_code == 0, result.output


def rivers(site):
    found = [yaml.safe_load(read(path)) for path in site.glob("content/rivers/*.yaml")]
    return {river["code"]: river for river in found}


def carried(site):
    return {river["name"] for river in rivers(site).values() if river.get("carried", True)}


def fill_in(workbook_file, station, cells):
    workbook = openpyxl.load_workbook(workbook_file)
    (row,) = [row for row in workbook.active.iter_rows() if row[2].value == station]
    for cell, value in zip(row[3:], cells, strict=False):
        cell.value = value
    workbook.save(workbook_file)


def test_a_prefecture_goes_from_jmas_tables_through_excel_to_a_site(tmp_path, monkeypatch):
    init, carry_two, carry_all, export, import_again, check, build = commands_on("rivers.md")
    site, tables = tmp_path / "洪水予報", shared("jma/tables")
    monkeypatch.chdir(tmp_path)
    run(init)
    monkeypatch.chdir(site)
    shutil.copytree(tables, "jma-tables", ignore=shutil.ignore_patterns("*.tsv"))

    run(carry_two)
    assert carried(site) == {"錦川水系錦川下流部", "錦川水系錦川中流部"}
    run(carry_all)
    assert len(carried(site)) == 8

    run(export)
    fill_in("stations.xlsx", "臥龍橋", ["がりょうばし", "3.50", "4.20", "4.80", "5.30"])
    run(import_again)
    assert rivers(site)[NISHIKI]["stations"][0]["thresholds"]["danger"] == 5.3

    run(check)
    run(build)
    assert (site / "site/municipalities/35208/index.html").exists()


def test_an_old_backup_is_restored_without_losing_the_bulletin_issued_since(
    tmp_path, host, monkeypatch
):
    served = tmp_path / "www"
    served.mkdir()
    office = Office(tmp_path / "office").river()
    office.write(
        "site.yaml", {"base_url": host(served), "publish_folder": str(served), "confirm": True}
    )
    office.issue(flood(1, level=2)).build("--publish", now=SOON)
    backup = tmp_path / "backup"
    for name in ("content", "logs"):
        shutil.copytree(
            office.folder / name, backup / name, ignore=shutil.ignore_patterns("*.lock")
        )
    office.issue(flood(2, level=4)).build("--publish", now=SOON)

    for name in ("content", "logs"):
        (office.folder / name).rename(office.folder / f"{name}-old")
        shutil.copytree(backup / name, office.folder / name)
    monkeypatch.chdir(office.folder)
    *restore, _ = commands_on("backup.md")
    for line in restore:
        run(line)

    status = yaml.safe_load(read(served / f"municipalities/{CITY}/status.json"))
    assert (status["level"], status["uncertain"]) == (4, False)


def test_the_drill_scenario_gives_the_levels_that_it_expects(tmp_path):
    office = Office(tmp_path)
    _, river = snippets(DOCS / "first-steps.md", "yaml")
    office.write("rivers/nishiki.yaml", river)
    scenario = DRILL_ROW.findall(read(TASKS / "drills.md"))
    breach = {"overflow:臥龍橋": "岩国市錦見地区（左岸）", "cause": "堤防決壊"}
    also_typed = [{}, {}, {}, breach, {"receded": "on"}, {}]

    with open_desk(tmp_path) as opened:
        officer = Officer(*opened)
        for (button, values, _), typed in zip(scenario, also_typed, strict=True):
            officer.go("/drill/").follow(button)
            officer.draft({"values:臥龍橋": values.split(", "), **typed}).issue()

    issued = [yaml.safe_load(read(path)) for path in sorted(office.content.glob("bulletins/*/*"))]
    expected = [0 if level == "Below 2" else int(level) for _, _, level in scenario]
    assert [record["level"] for record in issued] == expected == [2, 3, 4, 5, 2, 0]

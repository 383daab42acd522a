"""Counts the districts named in telegrams that a postal address leads to, by the pages' own script.

usage: python -m benchmark.districts FOLDER...
"""

import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from builder.browser.locate import find_chromium
from builder.render.search import national_lists, neighbourhoods_script
from builder.rules.bulletin.places import standardised
from builder.sources.postal import directory
from builder.sources.telegram import read_telegram
from builder.system.resources import shipped_files

UNMATCHED = """([town, listed]) => {
  const names = hayamiDistrictNames(town, hayamiNeighbourhoods);
  const districts = hayamiNeighbourhoods.rows.flatMap(([ward, name]) => names.meant(ward + name));
  return listed.filter((name) => !districts.some((own) => names.naming(name, town.name, own)));
}"""


def listed_names(folder: Path) -> dict[str, set[str]]:
    """By municipality. The samples' made-up ones, such as ○○市, are left out."""
    names: dict[str, set[str]] = {}
    for path in sorted(folder.rglob("*.xml")):
        sourced, _ = read_telegram(path.name, path.read_text("utf-8"))
        record = standardised(sourced.value, directory())
        holders = (*getattr(record, "stations", ()), *getattr(record, "overflows", ()))
        for town in (town for holder in holders for town in holder.municipalities):
            if directory().agrees(town.code, town.name):
                names.setdefault(town.code, set()).update(town.districts)
    return names


def report(page: Page, folder: Path) -> None:
    names, missed = listed_names(folder), 0
    for code, listed in sorted(names.items()):
        town = {"name": directory().places[code].name, "prefecture": ""}
        page.add_script_tag(content=neighbourhoods_script(code).decode())
        if unmatched := page.evaluate(UNMATCHED, [town, sorted(listed)]):
            missed += len(unmatched)
            print(f"  {town['name']}: {' '.join(unmatched)}")
    total = sum(map(len, names.values()))
    print(f"{folder.name}: {total - missed} of {total} names match")


def main(folders: list[str]) -> None:
    files = shipped_files() | national_lists()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        for name in ("variants", "names", "district_names"):
            page.add_script_tag(content=files[f"assets/{name}.js"].decode())
        for folder in folders:
            report(page, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])

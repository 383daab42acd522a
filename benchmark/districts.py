"""Tries Japan Post's neighbourhoods against the districts named in telegrams, by the pages' own script.

usage: python -m benchmark.districts FOLDER...
"""

import sys
from collections import Counter
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from builder.browser.locate import find_chromium
from builder.model.municipal_codes import PREFECTURES
from builder.render.search import national_lists, neighbourhoods_script
from builder.rules.bulletin.places import standardised
from builder.sources.postal import directory
from builder.sources.telegram import read_telegram
from builder.system.resources import shipped_files

# An address is made to lie in each listed district: in its neighbourhood, in several ways of
# writing; or, where the post has no such name, as a 字 of another neighbourhood.
TRIAL = r"""([town, listed]) => {
  const names = hayamiDistrictNames(town, hayamiNeighbourhoods, hayamiDirectory);
  const rows = hayamiNeighbourhoods.rows.map(([ward, name]) => ward + name);
  const meant = (address) => names.meant(address, listed).districts;
  const fits = (name, districts) => districts.some((one) => names.naming({ name, under: town.name }, one));
  const everywhere = rows.flatMap((row) => meant(town.name + row));
  const addressesIn = (name) => {
    if (hayamiNeighbourhoods.wards.includes(name)) return rows.filter((row) => row.startsWith(name));
    const stem = name.normalize("NFKC").replace(/^字|地区$|(\d+丁目|\d+)$/g, "");
    const places = rows.includes(stem) ? [stem] : rows.filter((row) => row.endsWith(stem));
    if (!places.length) return rows.slice(0, 3).map((row) => `${row}字${stem}12`);
    const endings = ["", "2528", "3番地", "12-3", "字前田12", "八乙女下12"];
    return places.flatMap((place) => endings.map((ending) => place + ending));
  };
  const trials = listed.flatMap((name) => addressesIn(name).map((rest) => [town.name + rest, name]));
  return {
    unmatched: listed.filter((name) => !fits(name, everywhere)),
    tried: trials.length,
    missed: trials.filter(([address, name]) => !fits(name, meant(address))).map(([address]) => address),
  };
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
    counts: Counter[str] = Counter()
    for code, listed in sorted(listed_names(folder).items()):
        town = {"name": directory().places[code].name, "prefecture": PREFECTURES[code[:2]]}
        page.add_script_tag(content=neighbourhoods_script(code).decode())
        found = page.evaluate(TRIAL, [town, sorted(listed)])
        counts.update(names=len(listed), unmatched=len(found["unmatched"]))
        counts.update(tried=found["tried"], missed=len(found["missed"]))
        if faults := found["unmatched"] + found["missed"]:
            print(f"  {town['name']}: {' '.join(faults)}")
    print(
        f"{folder.name}: {counts['names'] - counts['unmatched']} of {counts['names']} names match"
    )
    print(f"{folder.name}: {counts['missed']} of {counts['tried']} addresses miss their district")


def main(folders: list[str]) -> None:
    files = shipped_files() | national_lists()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        for name in ("variants", "directory", "names", "district_names"):
            page.add_script_tag(content=files[f"assets/{name}.js"].decode())
        for folder in folders:
            report(page, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])

"""An office's list of stations, and its import."""

import yaml

from tests.drafts import read_yaml
from tests.office import AREA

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


def delimited(rows, mark=","):
    return "".join(mark.join(row) + "\r\n" for row in rows)


def stations_from(office, *lines, beside=()):
    """Imports a list of 青川's stations, and gives what was said and the stations written."""
    rows = [f"予報区域コード,予報区域名,{lines[0]}"]
    rows += [line[1:] if line[0] == "|" else f"{AREA},青川,{line}" for line in lines[1:]]
    (office.folder / "a.csv").write_text("\n".join(rows), "utf-8")
    output = office.run("import-stations", office.folder / "a.csv", *beside).output
    return output, read_yaml(office.content / f"rivers/{AREA}.yaml")["stations"]


def stored_stations(office):
    (path,) = office.content.glob("rivers/*.yaml")
    return yaml.load(path.read_bytes(), yaml.BaseLoader)["stations"]

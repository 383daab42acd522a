"""Drafts a bulletin at the desk, and reads what its screens and the host then have."""

import json

from tests.office import AREA, by

START = f"/real/start/{AREA}/flood/next"
RAIN = {"rain_text": "雨が続きます。"}
UPPER = "values:上橋"


def levels_on_host(office):
    return by(
        "code", json.loads((office.folder / "host/status.json").read_bytes())["municipalities"]
    )


def drafted(officer, values="4.2 4.3", start=START, **typed):
    return officer.go(start).draft({UPPER: values, "values:下橋": "1.0", **RAIN, **typed})


def the_draft(office):
    (path,) = (
        p for p in office.content.glob("bulletins/*/*") if "draft: true" in p.read_text("utf-8")
    )
    return path


def acts(officer):
    return [(line.who, line.act) for line in officer.desk.logbook.lines()]


STARTS = {
    "flood_fighting": {"station": "上橋", "stage": "instruct", "values:": "4.1"},
    "storm_surge": {"stage": "prepare"},
    "water_level": {"station": "上橋", "values:": "3.1"},
}

DRILL = START.replace("real", "drill")


def ticks(officer):
    return [legend.text for legend in officer.page.xpath("//*[@class='concern']/legend")]


def field(officer, name):
    return officer.page.xpath("//form[@id='editor']")[0].fields[name]


BREACH = {"overflow:上橋": "本町"}

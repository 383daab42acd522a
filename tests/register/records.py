"""What a built site holds of its records, and rivers to revise."""

import json
import re

from tests.office import AREA, CITY, THRESHOLDS, TOWN, VILLAGE, broken_links, gauge, words

NEWCOMER = "35203"  # a municipality that the river does not cover at first
RAISED = THRESHOLDS | {"danger": "4.70"}
SPRING = "2027-04-01T09:00"
UPPER, LOWER = gauge("上橋", CITY, TOWN), gauge("下橋", TOWN, VILLAGE)


def as_issued(office):
    """By each record's path: its JSON, its XML and the text of its sheet, without banners."""
    found = {}
    for source in (
        *office.out.glob("bulletins/*/*/source.json"),
        *office.out.glob("notices/*/*/source.json"),
    ):
        folder = source.parent
        path = f"{folder.relative_to(office.out).as_posix()}/"
        (sheet,) = office.page(f"{path}index.html").xpath("//article")
        for banner in sheet.xpath(".//*[@class='stamps' or @class='alert on-paper']"):
            banner.drop_tree()
        data = [file.read_bytes() for file in sorted(folder.glob("[bn]*.[jx][sm]*"))]
        found[path] = *data, words(sheet)
    return found


def changed_in(output):
    """The paths that a build lists under "Changed"."""
    listed = re.search(r"(?m)^Changed:\n((?:  .*\n)+)", output)
    return set(re.findall(r"(?:bulletins|notices)/\S+/", listed[1])) if listed else set()


def register_lines(office, area=AREA):
    text = (office.content / f"register/{area}.jsonl").read_text("utf-8")
    return [json.loads(line) for line in text.splitlines()]


def events(office):
    return [line["event"] for line in register_lines(office)]


def next_flood(record):
    return record | {key: record[key].replace("07-10", "07-11") for key in ("issued", "observed")}


def notice(kind, serial, station, **keys):
    issued = f"2026-07-10 {serial:02}:20"
    return {
        "type": kind,
        "area": AREA,
        "serial": serial,
        "issued": issued,
        "station": station,
    } | keys


def fighting(serial, station, stage, **keys):
    return notice("flood_fighting", serial, station, stage=stage, water_level="3.10", **keys)


def arrival(serial, station, level, **keys):
    event = "danger" if level else "danger_lifted"
    observed = f"2026-07-10 {serial:02}:00"
    return notice(
        "water_level", serial, station, level=level, event=event, observed=observed, **keys
    )


NEXT_DAY = "2026-07-11T03:00"


def assert_no_longer_covered(office, town):
    status = office.json(f"municipalities/{town}/status.json")
    assert (status["level"], status["doubts"]) == (None, ["not_carried"])
    assert "対象ではなくなりました" in status["headline"]
    for name in ("index.html", "embed.html"):
        assert "対象ではなくなりました" in office.one(f"municipalities/{town}/{name}").read_text(
            "utf-8"
        )
    for name in ("index.html", "embed.html", "badge.svg", "feed.xml", "status.json"):
        assert "発表なし" not in office.one(f"municipalities/{town}/{name}").read_text("utf-8")
    assert broken_links(office.out) == []


FIRST = f"bulletins/{AREA}/20260710-0110-1/"
LATER, LATER_STILL = "2026-07-10T23:40", "2026-07-10T23:50"


def edit(office, record, now=LATER, **keys):
    office.write("bulletins/000.yaml", record)
    return office.build(now=now, **keys)

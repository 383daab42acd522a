"""A crest is a flood's true peak, and gives residents a measure. It is part of no issued record."""

import re

import pytest

from builder.commands import reporting
from tests.flood_reports import FIRST, facts, leads, report, table, upper
from tests.office import AREA, CITY, SOON, THRESHOLDS, TOWN, flood, gauge, station, words
from tests.officer import Officer, open_desk
from tests.register.records import LOWER, UPPER, arrival, as_issued, fighting, register_lines

TYPHOON = {"time": "2005-09-07 01:00", "value": "7.32", "name": "台風14号"}
THAT_NIGHT = {"time": "2026-07-10 02:30", "value": "4.20"}


@pytest.fixture
def flooded(office):
    office.river().issue(upper(1, 2, "2.10"), upper(2, 4, "3.90"), upper(3, 3, "3.50"))
    office.issue(fighting(1, "上橋", "出動"), arrival(2, "上橋", 4, water_level="4.00"))
    office.build(now=SOON)
    return office


def test_entering_a_crest_changes_no_record_and_is_no_revision(flooded):
    before, lines = as_issued(flooded), register_lines(flooded)
    said = flooded.river(UPPER | {"crests": [TYPHOON]}, LOWER).build(now=SOON)
    assert as_issued(flooded) == before
    assert "Changed" not in said
    assert "evised" not in said
    assert [line["event"] for line in register_lines(flooded)[len(lines) :]] == ["edition"]
    flooded.issue(upper(4, 3, "3.40"), fighting(4, "上橋", "出動"), arrival(4, "上橋", 4))
    flooded.build(now=SOON)
    for path in (*flooded.out.glob("bulletins/*/*/*"), *flooded.out.glob("notices/*/*/*")):
        assert "台風14号" not in path.read_text("utf-8")
        assert "crests" not in path.read_text("utf-8")
    flooded.assert_same_as_fresh(now=SOON)


def test_the_highest_stands_beside_the_gauge(flooded):
    flooded.river(UPPER | {"crests": [THAT_NIGHT, TYPHOON]}, LOWER).build(now=SOON)
    for path in (f"municipalities/{CITY}/index.html", f"rivers/{AREA}/index.html"):
        assert "過去の最高水位：7.32m（平成17年9月7日・台風14号）" in flooded.text(path)
        picture = flooded.page(path).find_class("height")[0]
        heights = {words(label): int(label.get("y")) for label in picture.iter("text")}
        assert heights["過去の最高7.32"] < heights["氾濫発生水位5.00"]


def test_only_one_that_falls_in_the_flood_is_its_peak_under_any_later_name(office):
    office.river().issue(upper(1, 2, "2.10"), upper(2, 4, "3.90"), upper(3, 0, "1.50")).build()
    afterwards = {"time": "2026-07-10 03:11", "value": "6.00"}
    crests = [TYPHOON, THAT_NIGHT, afterwards]
    office.river(gauge("新橋", CITY, TOWN, former_names=["上橋"], crests=crests), LOWER).build()
    page = report(office)
    assert facts(page)["上橋"] == "最高水位は4.20m（10日2時30分）"
    assert "発表に載った最高の水位は3.90m（10日2時00分）でした" in words(page)
    reached = leads(page)["氾濫危険水位4.00m・レベル4"][-1]
    assert reached == "到達：10日2時00分（3.90m）から2時30分（4.20m）の間"
    last = table(office.one(f"{FIRST}/flood.csv"))[-1]
    assert (last["区分"], last["日時"], last["値"]) == ("最高", "2026/07/10 02:30", "4.20")


def test_a_flood_whose_bulletins_gave_no_value_still_has_its_crest(office):
    office.river(UPPER | {"crests": [THAT_NIGHT]}, LOWER)
    office.issue(flood(1, 4, station("上橋", 4))).build(now=SOON)
    assert facts(report(office))["上橋"] == "最高水位は4.20m（10日2時30分）"


def test_one_below_a_reading_is_questioned_and_does_not_hide_it_however_old_the_flood(
    office, monkeypatch
):
    monkeypatch.setattr(reporting, "_WARNINGS_SHOWN", 99)
    office.river(UPPER | {"crests": [TYPHOON, THAT_NIGHT | {"value": "3.80"}]}, LOWER)
    office.issue(upper(1, 2, "2.10"), upper(2, 4, "4.10"), upper(3, 0, "1.50"))
    for month in ("08", "09", "10"):
        for serial, level in ((1, 2), (2, 0)):
            time = f"2026-{month}-10 0{serial}:00"
            office.issue(upper(serial, level, "2.00") | {"issued": time, "observed": time})
        assert "The crest 3.80 is below the reading 4.10 of 2026-07-10 02:00" in office.build()
    page = report(office)
    assert facts(page)["上橋"].startswith("発表に載った最高の水位は4.10m（10日2時00分）。")
    assert "最高水位は3.80m（10日2時30分）で、これより低く" in facts(page)["上橋"]
    assert "氾濫危険水位（4.00m）を超えました" in words(page)


def test_crests_in_a_record_are_named_with_their_line_and_their_right_place(office):
    office.river().issue(flood(1, 2, station("上橋", 2, "2.10", crests=[TYPHOON])), upper(2, 0))
    said = office.check()
    lines = (office.content / "bulletins/000.yaml").read_text("utf-8").splitlines()
    assert lines[int(re.search(r"000\.yaml:(\d+)", said)[1]) - 1].strip() == "crests:"
    assert "Move it to the station 上橋 in the river's file" in said


def test_a_crest_in_centimetres_is_questioned(office):
    office.river(UPPER | {"crests": [TYPHOON | {"value": "732"}]}, LOWER)
    assert "The crest 732 is far above 氾濫発生水位 5.00" in office.check()


def test_it_is_entered_at_the_desk_without_a_revision_to_agree_to(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    office.river(UPPER | {"thresholds": dict(THRESHOLDS)}, LOWER)
    office.issue(upper(1, 4, "4.10")).build(now=SOON)
    with open_desk(office.folder) as (desk, app):
        officer = Officer(desk, app).go(f"/real/setup/rivers/{AREA}")
        (add,) = officer.page.xpath("//button[contains(@value, 'stations.0.crests')]/@value")
        typed = {f"stations.0.crests.0.{key}": value for key, value in THAT_NIGHT.items()}
        officer.press(add).press("保存", typed)
        assert "改定します" not in officer.text
        desk.publisher.wait()
        officer.go("/real/").follow("訂正")
        assert "改定" not in officer.text
    office.build(now=SOON)
    assert facts(report(office))["上橋"] == "最高水位は4.20m（10日2時30分）"

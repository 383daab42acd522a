"""An oddity that was ticked at issue is not raised again, unless a present level is at stake."""

import shutil

from tests.office import AREA, SOON, flood, snapshot, station
from tests.officer import Officer, open_desk

TEN_TIMES, JUMP = "ten times too large", "hard to believe"
TICK = "# 発表時に確認"
ODD = flood(1, 5, station("上橋", 5, "5.35", "53.5", "5.40"))


def issued(office, record):
    """Every question is answered with yes."""
    path = office.write("bulletins/draft.yaml", record | {"draft": "true"})
    office.run(
        "new", "--issue", path, "--out", office.out, "--now", "2026-07-10 01:10", typed="y\n" * 5
    )
    return path


def checked(office):
    return office.run("check", "--now", SOON).output


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def test_it_is_not_raised_again_and_the_site_is_the_same_without_the_tick(office):
    path = issued(office.river(), ODD)
    assert f"{TICK} " in path.read_text("utf-8")
    for output in (office.build(now=SOON), checked(office)):
        assert TEN_TIMES not in output and JUMP not in output
    site, register = snapshot(office.out), snapshot(office.content / "register")

    path.write_text(path.read_text("utf-8").partition(TICK)[0], "utf-8")
    output = office.build(now=SOON)
    assert TEN_TIMES in output and JUMP in output
    assert (snapshot(office.out), snapshot(office.content / "register")) == (site, register)


def test_it_stays_settled_when_a_typo_is_mended_but_not_when_its_values_are(office):
    path = issued(office.river(), ODD)
    edit(path, "水位が変わる", "水位が上がる")
    assert TEN_TIMES not in checked(office)
    edit(path, "5.40", "45.0")  # the message would name 53.5, as before
    assert TEN_TIMES in checked(office)


def test_a_copy_of_the_file_does_not_settle_the_next_record(office):
    copy = shutil.copy(issued(office.river(), ODD), office.content / "bulletins/next.yaml")
    edit(copy, "serial: 1", "serial: 2")
    edit(copy, "01:10", "01:40")
    assert [line.split(":")[0] for line in checked(office).splitlines() if TEN_TIMES in line] == [
        "bulletins/next.yaml"
    ]


def test_a_level_that_may_be_too_low_is_raised_for_as_long_as_it_is_shown(office):
    issued(office.river(), flood(1, 2, station("上橋", 2, "4.35")))
    assert "ATTENTION bulletins/draft.yaml: “上橋” reads 4.35" in checked(office)


def test_a_stage_that_was_ticked_against_its_reading_is_settled(office):
    warning = {"type": "flood_fighting", "area": AREA, "serial": 1, "issued": "2026-07-10 01:10"}
    keys = {
        "station": "上橋",
        "stage": "dispatch",
        "water_level": "0.50",
        "observed": "2026-07-10 01:00",
    }
    path = issued(office.river(), warning | keys)
    assert "water level 0.50 is below" not in checked(office)
    edit(path, "0.50", "0.40")
    assert "water level 0.40 is below" in checked(office)


def test_the_desk_remembers_a_tick_and_a_correction_is_asked_afresh(office):
    office.river().write("bulletins/draft.yaml", ODD | {"draft": "true"})
    with open_desk(office.folder) as opened:
        officer = Officer(*opened).go("/real/confirm/bulletins/draft.yaml")
        assert "大きく変わっています" in officer.text
        assert "大きく変わっています" not in officer.issue().go("/real/").text
        now = officer.desk.clock.now().isoformat()
    output = office.run(
        "new", "correction", "--out", office.out, "--now", now, typed="見出し\n"
    ).output
    assert JUMP in output
    assert (
        sum(TICK in path.read_text("utf-8") for path in office.content.glob("bulletins/**/*.yaml"))
        == 1
    )

import re

import pytest

from tests.office import CITY, THRESHOLDS, flood, gauge, snapshot, station
from tests.sources.clean_record import CLEAN


def test_every_problem_is_told_in_one_run_and_the_site_is_untouched(office):
    office.river().issue(flood(1)).build()
    before = snapshot(office.out)
    office.write(
        "bulletins/a.yaml",
        CLEAN.replace("headline", "headlin").replace("5.35", "5.3x") + "serial: 4\n",
    )
    office.write("bulletins/b.yaml", CLEAN.replace("上橋", "上端"))
    office.write(
        "bulletins/c.yaml",
        CLEAN.replace("level: 4\nh", "level: 3\nh").replace("serial: 3", "serial: 5"),
    )
    office.write("bulletins/d.yaml", CLEAN.replace("5.35, ", "1,017, "))
    office.write("bulletins/e.yaml.txt", CLEAN)
    output = office.build(status=1)
    assert set(re.findall(r"(\w\.yaml\S*:\d+): error: .*\n +fix: \S", output)) == {
        *("a.yaml:1", "a.yaml:6", "a.yaml:11", "a.yaml:12"),
        *("b.yaml:9", "c.yaml:10", "d.yaml:11", "e.yaml.txt:1"),
    }
    assert "Did you mean headline?" in output
    assert snapshot(office.out) == before


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ([flood(1), flood(3)], "第2号 is missing"),
        ([flood(1), flood(2, 0), flood(3)], "follows the all-clear"),
        ([flood(1, 4, station("上橋", 3))], "No station has the area's level 4"),
        (
            [flood(1, 2, station("上橋", 2, thresholds=THRESHOLDS | {"danger": "2.5"}))],
            "out of order",
        ),
        ([flood(1, 2, station("上橋", 2, "2.50", "26.0"))], "26.0 at “上橋” looks ten times too"),
        (
            [flood(1, 3, station("上橋", 3, "3.50", "0.36", "3.70"))],
            "0.36 at “上橋” looks ten times too",
        ),
        ([flood(1, issued="2026-12-01 09:30")], "in the future"),
        ([flood(1, notice="この電文はテストサンプルです。")], "This is a sample"),
        ([flood(1, draft=True)], "This is a draft"),
    ],
)
def test_a_warning_does_not_stop_a_build(office, records, message):
    assert message in office.river().issue(*records).check()
    office.build()


def test_sound_content_has_no_warning_and_a_name_without_a_reading_has_one(office):
    assert "0 error(s), 0 warning(s)" in office.demonstration().check()
    assert (
        "No reading (furigana) is given for 青川、上橋、東市"
        in office.river(gauge("上橋", CITY)).check()
    )


def test_a_bad_river_file_is_one_error_however_many_records_it_has(office):
    assert "1 error(s)" in office.river(form="x").issue(flood(1), flood(2)).build(status=1)

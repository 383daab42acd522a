"""A municipality's feed gives its level over all rivers, as that stood at each entry."""

import feedparser
import pytest

from builder.rules.present.answer import Answer
from builder.rules.present.history import moments
from tests.evidence import Evidence
from tests.office import AREA, CITY, SOON, TOWN, flood, gauge, station
from tests.stories.one_answer.sites import Story

RED = "990000000200"


def titles(office, town=CITY):
    office.build("--keep-going", status=None, now=SOON)
    feed = feedparser.parse(office.one(f"municipalities/{town}/feed.xml").read_bytes())
    return [entry.title for entry in feed.entries]


def on_red(serial, level, time):
    return flood(
        serial, level, area=RED, issued=f"2026-07-10 {time}", observed=f"2026-07-10 {time}"
    )


def test_an_all_clear_on_one_river_does_not_lower_the_title(office):
    office.river().river(code=RED, name="赤川")
    office.issue(on_red(1, 2, "00:30"), flood(1, 4), on_red(2, 0, "01:30"))
    assert titles(office) == [
        "東市：警戒レベル4相当（青川）｜赤川レベル２氾濫注意報解除 第2号",
        "東市：警戒レベル4相当｜青川レベル４氾濫危険警報 第1号",
        "東市：警戒レベル2｜赤川レベル２氾濫注意報 第1号",
    ]


def test_a_wards_feed_keeps_its_citys_warning_and_gets_the_all_clear(office):
    office.river(gauge("上橋", "34100")).river(gauge("上橋", "34101"), code=RED, name="赤川")
    office.issue(flood(1, 4), flood(2, 0))
    assert [title.partition("｜")[0] for title in titles(office, "34101")] == [
        "第34101市：警戒レベル2未満",
        "第34101市：警戒レベル4相当",
    ]


def test_an_entry_from_before_another_rivers_recent_records_says_that_it_is_of_one_river(office):
    office.river(gauge("上橋", CITY), gauge("下橋", TOWN)).river(code=RED, name="赤川")
    notice = {"type": "water_level", "area": AREA, "event": "danger", "level": 4}
    for serial in range(1, 24):
        time = f"2026-07-10 02:{serial:02}"
        name = "上橋" if serial <= 2 else "下橋"
        office.issue(notice | {"serial": serial, "station": name, "issued": time, "observed": time})
    office.issue(flood(1, 2, station("上橋", 2), area=RED, issued="2026-07-10 02:01:30"))
    assert titles(office)[-1].startswith("東市：赤川については警戒レベル2｜")


@pytest.mark.parametrize("seed", range(12))
def test_each_entry_keeps_the_level_that_the_site_showed_when_it_was_new(tmp_path, seed):
    evidence = Evidence(tmp_path)
    story, shown = Story(evidence, seed), {}
    for _ in range(12):
        story.go_on()
        for code, status in evidence.at(story.now).towns().items():
            shown[code, story.now] = status.state.last_known, status.state.unconfirmed
    told = {
        (code, moment.entry.updated.replace(second=0)): (
            moment.state.last_known,
            moment.state.unconfirmed,
        )
        for code, status in evidence.towns().items()
        for moment in moments(Answer(status))
    }
    assert len(told) > 12
    assert told == {key: shown[key] for key in told}

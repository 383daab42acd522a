from dataclasses import replace

import pytest

from builder.model.times import parse_time
from builder.rules.bulletin.completion import observed
from tests.office import VILLAGE, flood, gauge, station
from tests.records import bulletin, station_arrival, town_levels
from tests.states import sure


def test_a_station_keeps_its_own_times_and_any_that_it_lacks_are_the_records(evidence):
    upper = station("上橋", 2, "2.10", times=["2026-07-10 00:30"])
    (issue,) = evidence.issue(flood(1, 2, upper, station("下橋", 0, "1.00"))).at().timeline().issues
    assert [f"{s.times[0]:%H:%M}" for s in issue.record.stations] == ["00:30", "01:00"]


@pytest.mark.parametrize(
    ("keys", "village"),
    [
        pytest.param(
            {"stations": [station("上橋", 4), {"name": "下橋", "text": "到達しました。"}]},
            4,
            id="a station has a text and no level",
        ),
        pytest.param(
            {"texts": [{"stations": ["下橋"], "text": "到達しました。"}]},
            4,
            id="a main text names a station that has no level",
        ),
        pytest.param(
            {"texts": [{"stations": ["下橋"], "text": "下回りました。"}], "markup": "plain"},
            0,
            id="a telegram's text has no tag",
        ),
        pytest.param(
            {"texts": [{"stations": ["下橋"], "text": "【警戒レベル\ufffd】"}], "markup": "plain"},
            4,
            id="a telegram's tag is damaged",
        ),
        pytest.param(
            {"stations": [station("上橋", 4), station("下橋", 0, text="下回りました。")]},
            0,
            id="the station has a level beside its text",
        ),
        pytest.param(
            {
                "stations": [
                    station("上橋", 4),
                    {"name": "下橋", "text": "（訂正）【警戒レベル２】"},
                ]
            },
            2,
            id="the tag follows another",
        ),
    ],
)
def test_a_text_without_a_level_is_unknown_and_staff_are_told(evidence, keys, village):
    assert town_levels(evidence.issue(flood(1, 4) | keys)) == [4, 4, village]
    assert any("“下橋” has no level" in line for line in evidence.said()) == (village == 4)


def test_a_warning_learns_its_station_from_a_bulletin_of_the_same_minute(evidence):
    new = gauge("新橋", VILLAGE) | {"level": 2}
    evidence.issue(
        bulletin(1, level=2, issued="2026-07-10 01:00", stations=[new]),
        station_arrival(1, level=3, issued="2026-07-10 01:00", at="新橋"),
    ).at()
    assert evidence.state(VILLAGE) == sure(3)


def test_a_stations_own_level_is_put_in_its_text_unless_a_shared_one_has_it(evidence):
    shared = [{"text": "【警戒レベル３相当】共通の文", "stations": ["上橋"]}]
    evidence.issue(flood(1, 3, station("上橋", 3), station("下橋", 3), texts=shared)).at()
    texts = [text.text for text in evidence.timeline().issues[0].record.texts]
    assert texts == [
        "【警戒レベル３相当】下橋基準観測所受け持ち区間",
        "【警戒レベル３相当】共通の文",
    ]


@pytest.mark.parametrize(
    ("words", "flooding"),
    [("氾濫が発生しました", "confirmed"), ("氾濫しているおそれ", "feared"), ("", "")],
)
def test_level_5_says_whether_it_is_confirmed(evidence, words, flooding):
    both = station("上橋", 5, text=words), station("下橋", 4, text="氾濫が発生しました")
    record = evidence.issue(flood(1, 5, *both)).at().timeline().issues[0].record
    assert [each.flooding for each in record.stations] == [flooding, ""]


def test_a_telegram_is_dated_by_its_reading_and_not_by_its_forecast(evidence):
    record = evidence.issue(flood(1, 2)).at().timeline().issues[0].record
    assert observed(replace(record, observed=None)) == parse_time("2026-07-10 1:00")


def test_the_kind_follows_the_level_before(evidence):
    course = (2, 2, 3, 3, 4, 4, 5, 2, 0)
    evidence.issue(*(flood(serial, level) for serial, level in enumerate(course, 1))).at()
    codes = [issue.record.kind_code for issue in evidence.timeline().issues]
    assert codes == ["20", "21", "30", "31", "40", "41", "51", "22", "10"]

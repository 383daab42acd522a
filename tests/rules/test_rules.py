"""Tables, coverage, floods and criteria, read without rendering."""

import re
from datetime import timedelta
from decimal import Decimal
from itertools import product

import pytest

from builder.drafting import criteria
from builder.model.flood import Station
from builder.model.places import Gauge, Municipality, Thresholds
from builder.model.times import parse_time
from builder.render.floods import floods
from builder.rules.bulletin import coverage
from builder.rules.bulletin import gauge as reading
from builder.rules.report.course import steps
from builder.rules.report.hydrographs import hydrographs
from tests.office import AREA, CITY, THRESHOLDS, TOWN, VILLAGE, flood, gauge, station

NORTH = {"code": "35999", "name": "北村"}


def tables(evidence, *records):
    return [issue.table for issue in evidence.issue(*records).at().timeline().issues]


def rows(table):
    return {row.municipality.code: row.level for row in table.rows}


def measured(*values, **thresholds):
    start = parse_time("2026-07-10 01:00")
    return Station(
        name="橋",
        values=tuple(Decimal(v) if v[0].isdigit() else v for v in values),
        times=tuple(start + timedelta(hours=n) for n in range(len(values))),
        thresholds=Thresholds(
            **{k: v and Decimal(v) for k, v in (THRESHOLDS | thresholds).items()}
        ),
    )


@pytest.mark.parametrize(
    ("level", "values", "present", "forecast"),
    [
        (3, "2.1 2.5 3.2 4.00 5.0", 2, (3, 4, 3)),
        (3, "2.1 3.0", 2, (3, 3, 1)),
        (3, "2.1 2.9", 2, None),
        (3, "3.0 4.2", 3, None),
        (2, "1.5 2.0 3.5", None, (2, 2, 1)),
        (2, "3.5 4.5", 2, None),
        (4, "3.2 4.1 5.0", 3, (4, 5, 2)),
        (5, "1.0", 5, None),
        (3, "", None, None),
        (0, "4.5 4.6", None, None),
    ],
)
def test_the_cells_of_a_column(evidence, level, values, present, forecast):
    (table,) = tables(evidence, flood(1, level, station("上橋", level, *values.split())))
    own, other = table.columns
    assert (own.level, other.level, own.present and own.present.level) == (level, 0, present)
    assert own.forecast == (forecast and (*forecast[:2], timedelta(hours=forecast[2])))
    assert [row.cells for row in table.rows] == [
        ((True, level), (False, 0)),
        ((True, level), (True, 0)),
        ((False, 0), (True, 0)),
    ]


def test_without_a_breakdown_and_when_withdrawn(evidence):
    unknown, withdrawn = tables(
        evidence, flood(1, 4, station("上橋", 2)), flood(2, 3, action="取消")
    )
    assert ([c.level for c in unknown.columns], set(rows(unknown).values())) == ([2, None], {4})
    assert ([c.level for c in withdrawn.columns], set(rows(withdrawn).values())) == (
        [None] * 2,
        {None},
    )


def test_an_overflow_holds_its_municipalities_for_its_flood_alone(evidence):
    path = [{"site": "岸", "municipalities": [NORTH, {"code": VILLAGE, "name": "南町"}]}]
    found = tables(
        evidence,
        flood(1, 5, overflows=path),
        flood(2, 5),
        flood(3, 3),
        flood(4, 5),
        flood(5, 0),
        flood(1, 4, issued="2026-07-10 9:00"),
    )
    assert [(rows(t).get("35999"), rows(t)[VILLAGE]) for t in found] == [
        (5, 5),
        (5, 5),
        (3, 0),
        (5, 0),
        (0, 0),
        (None, 0),
    ]
    assert [row.overflowed for row in found[1].rows] == [False, False, True, True]
    assert evidence.state("35999") == (4, 4)


def test_a_flood_bulletin_does_not_speak_for_a_municipality_of_another_station(evidence):
    evidence.river(other_stations=[gauge("支橋", "35999")])
    other = {
        "type": "water_level",
        "station": "支橋",
        "event": "氾濫注意水位",
        "stations": [],
        "headline": "",
    }
    evidence.issue(flood(1, 2) | other, flood(2, 4)).at()
    assert evidence.state("35999") == (2, 2)


def test_marks_tell_what_changed_since_the_previous_serial(evidence):
    def two(serial, upper, lower, height="2.5", **keys):
        return flood(
            serial,
            max(upper, lower),
            station("上橋", upper, height),
            station("下橋", lower),
            **keys,
        )

    found = tables(
        evidence,
        two(1, 2, 0),
        two(2, 2, 0),
        two(3, 3, 2),
        two(4, 3, 2, "3.5"),
        two(5, 3, 0, "3.5"),
        two(7, 4, 4),
        two(8, 4, 4, action="取消"),
        two(9, 2, 2),
    )
    assert ["".join((part.mark or "-")[0] for part in (*t.columns, *t.rows)) for t in found] == [
        *("n-nn-", "-----", "unuun", "u----", "-u-uu"),
        *["-----"] * 3,
    ]


def test_the_kind_follows_the_level_before(evidence):
    course = (2, 2, 3, 3, 4, 4, 5, 2, 0)
    evidence.issue(*(flood(serial, level) for serial, level in enumerate(course, 1))).at()
    codes = [issue.record.kind_code for issue in evidence.timeline().issues]
    assert codes == ["20", "21", "30", "31", "40", "41", "51", "22", "10"]


def test_coverage_grows_forwards_and_a_drill_adds_nothing(evidence):
    more = station("上橋", 3, municipalities=[NORTH])
    drill = flood(
        1, 3, station("下橋", 3, municipalities=[{"code": "35998", "name": "村"}]), status="訓練"
    )
    found = tables(
        evidence, flood(1), drill | {"issued": "2026-07-10 1:30"}, flood(2, 3, more), flood(3, 4)
    )
    assert [rows(table).get("35999") for table in found] == [None, None, 3, 4]
    assert evidence.states() == {CITY: (4, 4), TOWN: (4, 4), VILLAGE: (0, 0), "35999": (4, 4)}


def test_an_arrival_learns_its_station_from_earlier_bulletins_alone(evidence):
    def reached(serial):
        return flood(serial, 4) | {
            "type": "water_level",
            "station": "上橋",
            "event": "氾濫危険水位",
            "stations": [],
            "headline": "",
        }

    more = station("上橋", 2, municipalities=[NORTH])
    found = tables(evidence, reached(1), flood(2, 2, more), reached(3))
    assert [rows(table).get("35999") for table in found] == [None, 2, 4]


def test_a_station_is_found_by_name_and_code_together_then_by_either():
    gauges = [Gauge(name=name, code=code) for name, code in ("a1", "a2", "b3", "c4", "d4")]
    wanted = (("a", "2"), ("a", ""), ("b", "1"), ("x", "3"), ("x", "4"), ("x", ""))
    found = [coverage.find(Gauge(name=name, code=code), gauges) for name, code in wanted]
    assert found == [gauges[1], None, gauges[2], gauges[2], None, None]
    own = [Station(name="x", code="3"), Station(name="y", code="3")]
    assert [s.name for s in coverage.all_stations(own, gauges[2:3])] == ["x", "y", "b"]
    assert [s.name for s in coverage.all_stations(own[:1], gauges[2:3])] == ["x"]


def test_a_later_mention_of_a_municipality_wins_and_keeps_what_it_leaves_out():
    first, second = (
        Municipality(code=CITY, name="甲", reading="こう"),
        Municipality(code=CITY, name="乙"),
    )
    assert coverage.united([first], [second]) == (
        Municipality(code=CITY, name="乙", reading="こう"),
    )


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (flood(1, 3, station("上橋", 4)), "above the area's"),
        (flood(1, 3, station("上橋", 3), station("上橋", 2)), "listed twice"),
        (flood(1, 3, station("中橋", 3)), "no station “中橋”"),
        (flood(1, 3, texts=[{"text": "文", "stations": ["中橋"]}]), "no station “中橋”"),
        (flood(1, 3, observed=""), "have no time"),
        (flood(1, 3, station("上橋", 3, "1", "2", times=["2026-07-10 1:00"] * 2)), "does not match"),
        (flood(1, 3, station("上橋", 3, "1", times=["2026-07-10 1:00", "2026-07-10 2:00"])), "does not match"),
        (flood(1, 3, station("上橋", 2), texts=[{"text": "【警戒レベル３】", "stations": ["上橋"]}]), "level is 2, but"),
        (flood(1, 3, station("上橋", 3, text="【訓練】")), "reads as a drill"),
        (flood(1, 3, texts=[{"text": "【訓練】"}]), "reads as a drill"),
    ],
)  # fmt: skip
def test_a_slip_that_could_lower_a_level_leaves_the_record_unread(evidence, record, message):
    assert evidence.issue(record).at().state() == (None, 0, "unread")
    assert message in "".join(evidence.said())


def test_a_flood_has_its_bulletins_in_order_and_no_withdrawn_reading(evidence):
    evidence.issue(
        flood(1, 2, station("上橋", 2, "2.1", "2.2")),
        flood(2, 5, station("上橋", 5, "9.9")),
        flood(2, 5, action="取消", issued="2026-07-10 3:30"),
        flood(3, 3, station("上橋", 3, "3.1", "3.2")),
        flood(1, 4, issued="2026-07-12 3:00"),
    ).at("2026-07-12 4:00")
    first, second = floods(evidence.timeline().issues)
    assert (first.path, second.peak) == (f"rivers/{AREA}/20260710-0110/", 4)
    assert [(e.number, e.withdrawn) for e in first.entries] == [
        ("第1号", False),
        ("第2号", True),
        ("第2号", True),
        ("第3号", False),
    ]
    graph, _ = hydrographs(steps(evidence.timeline().issues[:-1]), ())
    assert [str(value) for _, value in (*graph.readings, *graph.forecasts)] == ["2.1", "3.1", "3.2"]


def test_each_station_shows_the_highest_level_that_may_be_its_own(evidence):
    evidence.issue(
        flood(1, 2, station("上橋", 2, "2.1")),
        flood(2, 3, station("上橋", 3, "3.1"), station("下橋", 3)),
        flood(3, 4, station("上橋", 4, "4.1"), issued="2026-07-09 03:10"),
    ).at()
    assert [
        (s.name, s.level, s.gauge and str(s.gauge.value)) for s in evidence.area().stations
    ] == [("上橋", 4, "4.1"), ("下橋", 3, None)]


def test_a_late_correction_does_not_undo_a_later_stage(evidence):
    def fighting(serial, name, stage, **keys):
        return {
            "type": "flood_fighting",
            "area": AREA,
            "serial": serial,
            "station": name,
            "stage": stage,
            "issued": f"2026-07-10 {serial}:00",
        } | keys

    evidence.issue(
        fighting(1, "上橋", "待機"),
        fighting(2, "上橋", "出動"),
        fighting(1, "上橋", "準備", action="訂正", issued="2026-07-10 3:00"),
        fighting(4, "下橋", "準備"),
        fighting(5, "上橋", "解除"),
    ).at()
    rows = evidence.timeline().issues[-2].board.rows
    assert {row.station: row.stage for row in rows} == {"上橋": "dispatch", "下橋": "prepare"}
    assert [entry.title for entry in evidence.area().warnings] == ["青川 下橋 水防警報（準備）"]
    assert evidence.state() == (0, 0)


def test_a_value_equal_to_a_threshold_has_reached_it():
    own = measured("0.99", "1.00", "2.25", "4.50", "5.00", "欠測", design="6.00")
    found = reading.standings(own, own.values)
    assert [standing.band for standing in found] == [0, 1, 2, 4, 5, 0]
    assert [found[2].bar, found[3].bar] == [(1, 0.25, 0, 0), (1, 1, 1, 0.25)]
    now = reading.gauge_now(measured("3.5", "3.4"), None)
    assert (now.passed, now.ahead) == (
        ("避難判断水位", Decimal("0.5")),
        ("氾濫危険水位", Decimal("0.5")),
    )
    assert [reading.trend(measured("2", then)) for then in "321"] == ["rising", "steady", "falling"]


@pytest.mark.parametrize(
    ("before", "values", "level"),
    [
        *((0, "1.9 2.5", 0), (0, "2.0", 2), (0, "3.0 3.0", 2), (0, "3.0 3.1", 3), (0, "3.0", 3)),
        *((0, "1.0 1 1 4.0", 3), (0, "2.0 1 1 1 4.0", 2), (0, "3.9 5.0", 4), (0, "4.0 3", 4), (0, "5.0", 5)),
        *((2, "1.9 2.0", 2), (2, "1.9 1.9", 0), (3, "3.2 3.1", 3), (3, "2.9 2.8", 2), (4, "3.9 3.8", 3)),
        *((5, "3.9 3.8", 3), *((level, "欠測", level) for level in (0, 2, 3, 4, 5))),
    ],
)  # fmt: skip
def test_the_level_that_the_criteria_suggest(before, values, level):
    course = criteria.Course(before, Decimal(f"{before}.5") if before else None, before)
    key = criteria.suggest(
        criteria.outlook(measured(*values.split()), course, timedelta(hours=3)), course
    )
    assert (criteria.SITUATIONS[key].level if key else 0) == level


@pytest.mark.parametrize(
    ("before", "reached", "values", "situation"),
    [
        (3, 3, "4.1 5.0", "danger_then_overflow"), (3, 4, "4.1 4.2", "danger_reached"),
        (4, 3, "4.1 4.2", "danger_reached"), (4, 4, "4.1 4.2", "danger_rising"),
        (4, 4, "4.2 4.1", "danger_continues"), (4, 4, "欠測 4.1 4.0", "danger_continues"),
        (2, 2, "3.1 4.0", "evacuation_then_danger"), (2, 2, "2.9 4.0", "danger_forecast"),
        (4, 4, "3.9 3.8", "below_danger"), (4, 3, "3.9 3.8", "evacuation_continues"),
        (3, 3, "2.9 2.8", "below_evacuation"), (3, 2, "2.9 2.8", "advisory_continues"),
        (2, 2, "1.9 1.8", "lifted"), (2, 1, "1.9 1.8", "never_reached"),
    ],
)  # fmt: skip
def test_the_wording_that_the_criteria_suggest(before, reached, values, situation):
    course = criteria.Course(before, None, reached)
    seen = criteria.outlook(measured(*values.split()), course, timedelta(hours=3))
    assert criteria.suggest(seen, course) == situation


@pytest.mark.parametrize(
    ("values", "hours", "rising"),
    [("3.0 2.9 3.1", 3, True), ("3.0 2.9 3.1", 0, False), ("3.0 3.1", 0, True), ("3.3", 3, True), ("3.1", 3, False)],
)  # fmt: skip
def test_the_trend_is_from_the_horizon_or_the_next_forecast_or_the_last_reading(
    values, hours, rising
):
    course = criteria.Course(3, Decimal("3.2"), 3)
    seen = criteria.outlook(measured(*values.split()), course, timedelta(hours=hours))
    assert seen.rising is rising


def required_level(was, reached, band, peak, rising):
    """The issuing criteria, in the order in which the procedure gives them."""
    if band is None:
        return max(was, {5: 4, 4: 3, 3: 2 + rising, 2: 2}.get(peak, 0))
    continuing = was >= 4 or (was == 3 and reached >= 3)
    conditions = {
        5: band == 5,
        4: band == 4 or peak == 5,
        3: peak == 4 or (band == 3 and (rising or continuing)),
        2: band >= 2 or (was and peak >= 2),
    }
    return next((level for level, met in conditions.items() if met), 0)


def test_every_previous_level_band_and_trend_against_the_criteria():
    levels, bands = (0, 2, 3, 4, 5), range(1, 6)
    for was, reached, band, peak, rising in product(
        levels, bands, (None, *bands), bands, (True, False)
    ):
        if band and ((peak > band and not rising) or (peak < band and rising)):
            continue
        case = was, reached, band, peak, rising
        key = criteria.suggest(
            criteria.Outlook(band, peak, rising), criteria.Course(was, None, reached)
        )
        level, headline, text = criteria.SITUATIONS.get(key, (0, "", ""))
        assert level == required_level(*case), case
        if rising and level and (band or peak >= was):
            assert not re.search("続く|下回|上昇しない", headline + text), case
            assert level < 4 or "直ちに" in text, case
        for name, own in (("氾濫注意", 2), ("避難判断", 3), ("氾濫危険", 4)):
            assert f"{name}水位」を下回" not in text or band < own <= reached, case
            assert not re.search(f"{name}水位」に到達し(、|まし|て)", text) or band == own, case

"""What a resident is told of a station's readings, and of an overflow."""

from datetime import timedelta
from decimal import Decimal

import pytest

from builder.model.notation import Gap
from builder.model.places import Gauge
from builder.model.thresholds import Thresholds
from builder.rules.bulletin import gauge as reading
from builder.rules.bulletin.gauge import bands
from tests.office import AREA, CITY, TOWN, flood, station
from tests.rules.tables import measured


def test_a_gap_and_a_reading_below_every_threshold_are_in_no_band():
    bridge = Gauge(name="橋", thresholds=Thresholds(standby=Decimal(1), advisory=Decimal(2)))
    assert bands(bridge, [Gap.MISSING, *map(Decimal, ("0.9", "1", "2"))]) == [0, 0, 1, 2]


HOUR = timedelta(hours=1)


def gauge_after(evidence, *records):
    return evidence.issue(*records).at().area().stations[0].gauge


def crossings(now):
    return [(c.time.hour, c.mark.key, c.exceeds, c.after_gap) for c in now.crossings]


def test_a_reading_is_set_against_the_last_one_its_forecast_and_its_thresholds(evidence):
    first = flood(1, 2, station("上橋", 2, "2.50", "2.60"))
    now = gauge_after(evidence, first, flood(2, 3, station("上橋", 3, "3.00", "3.40", "3.20")))
    assert (now.observed.hour, now.trend, now.has_gaps) == (2, "rising", False)
    assert (now.since_last, now.next_forecast) == ((HOUR, Decimal("0.5")), (HOUR, Decimal("0.4")))
    assert (now.passed, now.ahead) == (("避難判断水位", 0), ("氾濫危険水位", 1))
    assert (now.peak.value, now.last.value) == (Decimal("3.4"), Decimal("3.2"))


def test_the_same_reading_again_is_no_change(evidence):
    assert gauge_after(evidence, flood(1), flood(2, observed="2026-07-10 1:00")).since_last is None


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (("2.00", "2.90"), []),
        (("2.50", "3.00", "3.50", "4.10"), [(2, "evacuation", False, False), (4, "danger", True, False)]),
        (("2.50", "欠測", "4.50"), [(3, "danger", True, True)]),
        (("欠測", "2.10"), [(2, "advisory", True, True)]),
    ],
)  # fmt: skip
def test_each_threshold_ahead_is_crossed_at_the_first_forecast_that_reaches_it(
    evidence, values, expected
):
    assert crossings(gauge_after(evidence, flood(1, 2, station("上橋", 2, *values)))) == expected


@pytest.mark.parametrize(
    ("event", "level", "water_level", "value", "overflowed"),
    [("overflow", 5, "5.10", Decimal("5.1"), {CITY, TOWN}), ("danger", 4, "欠測", None, set())],
)
def test_a_notice_for_one_station_gives_its_reading_and_overflow(
    evidence, event, level, water_level, value, overflowed
):
    notice = {"type": "water_level", "area": AREA, "serial": 1, "station": "上橋", "event": event}
    facts = {"issued": "2026-07-10 1:10", "observed": "2026-07-10 1:00", "place": "左岸"}
    now = gauge_after(evidence, notice | facts | {"level": level, "water_level": water_level})
    assert (now and (now.value, now.observed.hour)) == (value and (value, 1))
    assert set(evidence.area().alerts[0].overflowed) == overflowed


def test_a_value_equal_to_a_threshold_has_reached_it():
    bridge = measured("0.99", "1.00", "2.25", "4.50", "5.00", "欠測", design="6.00")
    found = reading.standings(bridge, bridge.values)
    assert [standing.band for standing in found] == [0, 1, 2, 4, 5, 0]
    assert [found[2].bar, found[3].bar] == [(1, 0.25, 0, 0), (1, 1, 1, 0.25)]
    now = reading.gauge_now(measured("3.5", "3.4"), None)
    assert (now.passed, now.ahead) == (
        ("避難判断水位", Decimal("0.5")),
        ("氾濫危険水位", Decimal("0.5")),
    )
    assert [reading.trend(measured("2", then)) for then in "321"] == ["rising", "steady", "falling"]

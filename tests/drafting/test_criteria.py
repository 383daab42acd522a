import re
from datetime import timedelta
from decimal import Decimal
from itertools import product

import pytest

from builder.drafting import criteria
from tests.rules.tables import measured


@pytest.mark.parametrize(
    ("before", "values", "level"),
    [
        pytest.param(0, "1.9 2.5", 0, id="advisory is only forecast"),
        pytest.param(0, "2.0", 2, id="advisory is reached"),
        pytest.param(0, "3.0 3.0", 2, id="steady at evacuation"),
        pytest.param(0, "3.0 3.1", 3, id="rising at evacuation"),
        pytest.param(0, "3.0", 3, id="at evacuation with no forecast"),
        pytest.param(0, "1.0 1 1 4.0", 3, id="danger is forecast in three hours"),
        pytest.param(0, "2.0 1 1 1 4.0", 2, id="danger is forecast in four hours"),
        pytest.param(0, "3.9 5.0", 4, id="an overflow is forecast"),
        pytest.param(0, "4.0 3", 4, id="falling at danger"),
        pytest.param(0, "5.0", 5, id="overflow is reached"),
        pytest.param(2, "1.9 2.0", 2, id="below advisory and due to return"),
        pytest.param(2, "1.9 1.9", 0, id="below advisory to stay"),
        pytest.param(3, "3.2 3.1", 3, id="falling but still above evacuation"),
        pytest.param(3, "2.9 2.8", 2, id="fallen below evacuation"),
        pytest.param(4, "3.9 3.8", 3, id="fallen below danger from level 4"),
        pytest.param(5, "3.9 3.8", 3, id="fallen below danger from level 5"),
        *(
            pytest.param(level, "欠測", level, id=f"no reading at level {level}")
            for level in (0, 2, 3, 4, 5)
        ),
    ],
)
def test_the_level_that_the_criteria_suggest(before, values, level):
    course = criteria.Course(before, Decimal(f"{before}.5") if before else None, before)
    outlook = criteria.outlook(measured(*values.split()), course, timedelta(hours=3))
    key = criteria.suggest(outlook, course)
    assert (criteria.SITUATIONS[key].level if key else 0) == level


@pytest.mark.parametrize(
    ("before", "reached", "values", "situation"),
    [
        pytest.param(
            3,
            3,
            "4.1 5.0",
            "danger_then_overflow",
            id="danger is reached and an overflow is forecast",
        ),
        pytest.param(3, 4, "4.1 4.2", "danger_reached", id="level 4 is new"),
        pytest.param(
            4,
            3,
            "4.1 4.2",
            "danger_reached",
            id="danger is reached after level 4 was given on a forecast",
        ),
        pytest.param(4, 4, "4.1 4.2", "danger_rising", id="still rising above danger"),
        pytest.param(4, 4, "4.2 4.1", "danger_continues", id="falling above danger"),
        pytest.param(
            4,
            4,
            "欠測 4.1 4.0",
            "danger_continues",
            id="no reading, and forecast to fall above danger",
        ),
        pytest.param(
            2, 2, "3.1 4.0", "evacuation_then_danger", id="at evacuation, and danger is forecast"
        ),
        pytest.param(
            2, 2, "2.9 4.0", "danger_forecast", id="below evacuation, and danger is forecast"
        ),
        pytest.param(4, 4, "3.9 3.8", "below_danger", id="fallen below danger"),
        pytest.param(
            4, 3, "3.9 3.8", "evacuation_continues", id="never reached the danger that was forecast"
        ),
        pytest.param(3, 3, "2.9 2.8", "below_evacuation", id="fallen below evacuation"),
        pytest.param(
            3,
            2,
            "2.9 2.8",
            "advisory_continues",
            id="never reached the evacuation that was forecast",
        ),
        pytest.param(2, 2, "1.9 1.8", "lifted", id="fallen below advisory"),
        pytest.param(
            2, 1, "1.9 1.8", "never_reached", id="never reached the advisory that was forecast"
        ),
    ],
)
def test_the_wording_that_the_criteria_suggest(before, reached, values, situation):
    course = criteria.Course(before, None, reached)
    seen = criteria.outlook(measured(*values.split()), course, timedelta(hours=3))
    assert criteria.suggest(seen, course) == situation


@pytest.mark.parametrize(
    ("values", "hours", "rising"),
    [
        pytest.param("3.0 2.9 3.1", 3, True, id="a rise within the horizon"),
        pytest.param("3.0 2.9 3.1", 0, False, id="no horizon, and the next forecast falls"),
        pytest.param("3.0 3.1", 0, True, id="no horizon, and the next forecast rises"),
        pytest.param("3.3", 3, True, id="no forecast, and above the last reading of 3.2"),
        pytest.param("3.1", 3, False, id="no forecast, and below the last reading of 3.2"),
    ],
)
def test_the_trend_is_from_the_horizon_or_the_next_forecast_or_the_last_reading(
    values, hours, rising
):
    course = criteria.Course(3, Decimal("3.2"), 3)
    seen = criteria.outlook(measured(*values.split()), course, timedelta(hours=hours))
    assert seen.rising is rising


def required_level(was, reached, band, peak, rising):
    """The issuing criteria, in the order in which the procedure gives them."""
    if band is None:
        return max(was, {5: 4, 4: 3, 3: 3 if rising else 2, 2: 2}.get(peak, 0))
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
        for name, threshold_band in (("氾濫注意", 2), ("避難判断", 3), ("氾濫危険", 4)):
            assert f"{name}水位」を下回" not in text or band < threshold_band <= reached, case
            assert (
                not re.search(f"{name}水位」に到達し(、|まし|て)", text) or band == threshold_band
            ), case

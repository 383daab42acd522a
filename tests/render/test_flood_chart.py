import json
import random
from datetime import timedelta

import pytest

from builder.model.times import parse_time
from builder.render.flood_chart import flood_figure
from builder.rules.report.course import steps, town_courses
from builder.rules.report.hydrographs import hydrographs
from builder.rules.report.lead_times import Order, lead_times
from tests.flood_reports import upper


def test_the_chart_joins_no_readings_and_breaks_a_forecast_at_its_gap(evidence):
    evidence.issue(
        upper(1, 2, "2.1", "2.2", "欠測", "2.4"), upper(6, 3, "3.1", "3.2") | {"serial": 2}
    )
    graph, _ = hydrographs(steps(evidence.at().timeline().issues), ())
    traces = {trace.get("name"): trace for trace in json.loads(flood_figure(graph))["data"]}
    assert (traces["reading"]["mode"], traces["reading"]["y"]) == ("markers", [2.1, 3.1])
    assert traces["forecast"]["y"] == [2.1, 2.2, None, 2.4, None, 3.1, 3.2, None]
    assert traces["forecast"]["connectgaps"] is False


@pytest.mark.parametrize("seed", range(8))
def test_whatever_is_read_of_a_rising_river_its_true_lead_times_lie_within_the_bounds(
    evidence, seed
):
    """The river rises a centimetre a minute from 1.00 m. Some bulletins never arrive."""
    rng, start = random.Random(seed), parse_time("2026-07-10 00:00")
    minutes = sorted(rng.sample(range(0, 390, 10), 8))
    levels = sorted(rng.choices((2, 3, 4), k=8))
    for serial, (minute, level) in enumerate(zip(minutes, levels, strict=True), 1):
        time = start + timedelta(minutes=minute)
        times = {"observed": time.isoformat(), "issued": (time + timedelta(minutes=5)).isoformat()}
        if serial == 8 or rng.random() < 0.8:
            evidence.issue(upper(serial, level, f"{1 + minute / 100:.2f}") | times)
    course = steps(evidence.at().timeline().issues)
    for lead in lead_times(hydrographs(course, ())[0]):
        announced = [m + 5 for m, at in zip(minutes, levels, strict=True) if at >= lead.mark.band]
        if not announced:
            assert lead.order in (Order.NOT_ANNOUNCED, Order.UNKNOWN)
            continue
        true_lead = timedelta(minutes=int(100 * (lead.mark.value - 1)) - announced[0])
        assert lead.least is None or lead.least < true_lead
        assert lead.most is None or lead.is_in_doubt or true_lead <= lead.most
        assert lead.order is not Order.BEFORE or true_lead > timedelta()
        assert lead.order is not Order.AFTER or true_lead <= timedelta()
    lengths = (stay.length for stay in town_courses(course)[0].stays)
    assert sum(lengths, timedelta()) == course[-1].time - course[0].time

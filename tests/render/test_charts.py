import json

import plotly.graph_objects as go
import pytest

from builder.model.flood import Station
from builder.model.thresholds import Thresholds
from builder.model.times import parse_time
from builder.render import charts
from tests.office import CITY, NOW, THRESHOLDS, flood, gauge, station, words


def test_the_figure_is_valid_plotly():
    now = parse_time(NOW)
    figure = json.loads(
        charts.level_chart(
            Station(name="橋", times=(now,), values=(1,), thresholds=Thresholds(danger=2))
        )
    )
    assert go.Figure(figure).layout.yaxis.type == "linear"


@pytest.mark.parametrize(
    ("design", "values", "widths"),
    [
        ("6.00", ["2.25", "2.40"], ["full", "25.0%", None, None]),
        ("6.00", ["4.50", "4.40"], ["full", "full", "full", "25.0%"]),
        ("4.00", ["4.00", "4.00"], ["full", "full", "full", "full"]),
    ],
)
def test_the_bar_form_apportions_between_thresholds(office, design, values, widths):
    office.river(gauge("上橋", CITY, thresholds=THRESHOLDS | {"design": design}), form="様式1")
    office.issue(flood(1, 2, station("上橋", 2, *values))).build()
    row = office.page("bulletins/*/*/index.html").find_class("bars")[0].find("tbody/tr")
    assert [
        cell[0].get("style", "full").removeprefix("width:") if len(cell) else None
        for cell in row[2:]
    ] == widths
    assert words(row[1]) == values[0] + {"2.25": "↑", "4.50": "↓", "4.00": "→"}[values[0]]
    assert "第1受報者" in office.text("bulletins/*/*/index.html")

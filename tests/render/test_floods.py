from builder.render.floods import floods
from builder.rules.report.course import steps
from builder.rules.report.hydrographs import hydrographs
from tests.office import AREA, flood, station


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

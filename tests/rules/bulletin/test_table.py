from datetime import timedelta

import pytest

from builder.rules.bulletin.table import CALM, lookup_table, marked
from tests.office import CITY, TOWN, VILLAGE, by, flood, station
from tests.rules.tables import NORTH, rows, tables
from tests.states import sure


def test_a_row_that_an_unknown_breakdown_lacked_is_not_new(evidence):
    table = evidence.issue(flood(1, 3)).at().timeline().issues[0].table
    assert marked(table, CALM).rows[0].mark == "new"
    assert marked(table, lookup_table(3, ())).rows[0].mark == "updated"
    assert marked(table, lookup_table(3, ())._replace(breakdown_known=True)).rows[0].mark == "new"


def with_heights(serial, upper, lower, **keys):
    heights = {0: "1.50", 2: "2.50", 3: "3.50", 4: "4.50", 5: "5.50"}
    stations = (station("上橋", upper, heights[upper]), station("下橋", lower, heights[lower]))
    stations[0]["flooding"] = "confirmed" if upper == 5 else ""
    return flood(serial, max(upper, lower), *stations, **keys)


def over(n):
    return f"{n}（レベル{n}水位超過）"


# The cells of JMA's 2026 sheets, with the levels of the bulletin before each.
OFFICIAL = {
    "16_08_03": (None, (2, 0), ["新着", ""], ["2", ""], [over(2), ""], ["新着", "新着", ""]),
    "16_09_03": (
        (2, 2),
        (3, 2),
        ["更新", ""],
        ["3", "2"],
        [over(3), over(2)],
        ["更新", "更新", ""],
    ),
    "16_10_03": (
        (3, 3),
        (4, 3),
        ["更新", ""],
        ["4", "3"],
        [over(4), over(3)],
        ["更新", "更新", ""],
    ),
    "16_11_04": (
        (4, 3),
        (5, 3),
        ["更新", ""],
        ["5", "3"],
        ["5（氾濫の確認）", over(3)],
        ["更新", "更新", ""],
    ),
    "16_14_02": ((2, 2), (0, 0), ["更新", "更新"], ["", ""], ["", ""], ["更新", "更新", "更新"]),
}


@pytest.mark.parametrize("sheet", OFFICIAL)
def test_table_matches_the_official_sheet_cell_for_cell(office, sheet):
    before, now, marks, (upper, lower), present, row_marks = OFFICIAL[sheet]
    records = (
        [with_heights(1, *before), with_heights(2, *now)] if before else [with_heights(1, *now)]
    )
    office.river().issue(*records).build()
    assert office.lookup(len(records)) == [
        ["新着・更新", *marks],
        ["基準観測所名", "上橋", "下橋"],
        ["対象河川", "青川", "青川"],
        ["警戒レベル（）相当", upper, lower],
        ["水位又は流量現況", *present],
        ["水位又は流量予測", "", ""],
        [row_marks[0], "東市", upper, "-"],
        [row_marks[1], "西市", upper, lower],
        [row_marks[2], "南町", "-", lower],
    ]


@pytest.mark.parametrize(
    ("level", "values", "present", "forecast"),
    [
        (3, "2.1 2.5 2.9 3.2 3.5 3.9 4.00", over(2), "3（6時間後までにレベル4水位超過）"),
        (3, "0.5 4.2", "", "3（1時間後までにレベル4水位超過）"),
        (2, "3.5 4.5", over(2), ""),
        (4, "4.00 5.5", over(4), ""),
        (4, "3.2 4.1 5.0", over(3), "4（2時間後までにレベル5水位超過）"),
        (3, "欠測 欠測", "", ""),
        (0, "4.5 4.6", "", ""),
    ],
)
def test_present_and_forecast_never_exceed_what_was_announced(
    office, level, values, present, forecast
):
    office.river().issue(flood(1, level, station("上橋", level, *values.split()))).build()
    assert [row[1] for row in office.lookup(1)[4:6]] == [present, forecast]
    assert office.bulletin(1)["stations"][0]["level"] == level


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("災害が発生しているおそれがあります。", "5（氾濫のおそれ）"),
        ("災害が発生しています。", "5（氾濫の確認）"),
        ("命を守ってください。", "5（氾濫の発生又は切迫）"),
    ],
)
def test_level_five_says_whether_flooding_is_confirmed(office, text, cell):
    office.river().issue(flood(1, 5, station("上橋", 5, text=text))).build()
    assert office.lookup(1)[4][1] == cell


def test_without_a_breakdown_every_municipality_takes_the_areas_level(office):
    office.river().issue(flood(1, 4, station("上橋", 2)))
    assert office.levels() == {CITY: 4, TOWN: 4, VILLAGE: 4}
    assert by("name", office.bulletin(1)["stations"]) == {"上橋": 2, "下橋": None}
    assert "内訳が分かりません" in office.text("bulletins/*/*/index.html")


def test_a_municipality_in_an_overflows_path_stays_at_five_while_the_area_does(office):
    path = [{"code": "35999", "name": "北村"}, {"code": VILLAGE, "name": "南町"}]
    office.river().issue(
        with_heights(1, 5, 2, overflows=[{"site": "左岸", "municipalities": path}]),
        with_heights(2, 5, 2),
    )
    assert office.levels() == {CITY: 5, TOWN: 5, VILLAGE: 5, "35999": 5}
    assert office.lookup(2)[-1][1:] == ["北村レベル5相当※", "-", "-"]
    assert office.issue(with_heights(3, 3, 2)).levels() == {
        CITY: 3,
        TOWN: 3,
        VILLAGE: 2,
        "35999": 3,
    }


def test_nothing_is_marked_when_the_previous_bulletin_is_missing(office):
    office.river().issue(with_heights(1, 2, 0), with_heights(3, 4, 3)).build()
    third = office.bulletin(3)
    assert {row["mark"] for row in third["stations"] + third["municipalities"]} == {None}


def foreseen(shown_as, reaches, within_hours):
    return shown_as, reaches, timedelta(hours=within_hours)


@pytest.mark.parametrize(
    ("level", "values", "present", "forecast"),
    [
        pytest.param(
            3,
            "2.1 2.5 3.2 4.00 5.0",
            2,
            foreseen(3, reaches=4, within_hours=3),
            id="danger is forecast at level 3",
        ),
        pytest.param(
            3,
            "2.1 3.0",
            2,
            foreseen(3, reaches=3, within_hours=1),
            id="evacuation is forecast at level 3",
        ),
        pytest.param(3, "2.1 2.9", 2, None, id="no forecast reaches the level"),
        pytest.param(3, "3.0 4.2", 3, None, id="the reading has reached the level"),
        pytest.param(
            2,
            "1.5 2.0 3.5",
            None,
            foreseen(2, reaches=2, within_hours=1),
            id="advisory is only forecast",
        ),
        pytest.param(2, "3.5 4.5", 2, None, id="a reading above what was announced"),
        pytest.param(
            4,
            "3.2 4.1 5.0",
            3,
            foreseen(4, reaches=5, within_hours=2),
            id="an overflow is forecast at level 4",
        ),
        pytest.param(5, "1.0", 5, None, id="level 5 whatever the reading"),
        pytest.param(3, "", None, None, id="no values"),
        pytest.param(0, "4.5 4.6", None, None, id="an all-clear whatever the reading"),
    ],
)
def test_the_cells_of_a_column(evidence, level, values, present, forecast):
    (table,) = tables(evidence, flood(1, level, station("上橋", level, *values.split())))
    upper, lower = table.columns
    assert (upper.level, lower.level) == (level, 0)
    assert (upper.present.level if upper.present else None) == present
    assert upper.forecast == forecast
    assert [row.cells for row in table.rows] == [
        ((True, level), (False, 0)),
        ((True, level), (True, 0)),
        ((False, 0), (True, 0)),
    ]


def test_without_a_breakdown_and_when_withdrawn(evidence):
    unexplained, withdrawn = tables(
        evidence, flood(1, 4, station("上橋", 2)), flood(2, 3, action="取消")
    )
    assert [column.level for column in unexplained.columns] == [2, None]
    assert set(rows(unexplained).values()) == {4}
    assert [column.level for column in withdrawn.columns] == [None, None]
    assert set(rows(withdrawn).values()) == {None}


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
    assert evidence.state("35999") == sure(4)


def test_marks_tell_what_changed_since_the_previous_serial(evidence):
    def marks_after(serial, upper, lower, height="2.5", **keys):
        stations = station("上橋", upper, height), station("下橋", lower)
        table = tables(evidence, flood(serial, max(upper, lower), *stations, **keys))[-1]
        names = "上橋", "下橋", "東市", "西市", "南町"
        parts = zip(names, (*table.columns, *table.rows), strict=True)
        return {name: part.mark for name, part in parts if part.mark}

    assert marks_after(1, upper=2, lower=0) == {"上橋": "new", "東市": "new", "西市": "new"}
    assert marks_after(2, upper=2, lower=0) == {}
    assert marks_after(3, upper=3, lower=2) == {
        "上橋": "updated",
        "下橋": "new",
        "東市": "updated",
        "西市": "updated",
        "南町": "new",
    }
    assert marks_after(4, upper=3, lower=2, height="3.5") == {"上橋": "updated"}
    assert marks_after(5, upper=3, lower=0, height="3.5") == {
        "下橋": "updated",
        "西市": "updated",
        "南町": "updated",
    }
    # Nothing is marked after a missing serial, in a withdrawal, or after one.
    assert marks_after(7, upper=4, lower=4) == {}
    assert marks_after(8, upper=4, lower=4, action="取消") == {}
    assert marks_after(9, upper=2, lower=2) == {}

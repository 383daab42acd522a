from tests.notices import fighting
from tests.office import AREA, CITY, gauge
from tests.states import sure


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
    assert evidence.state() == sure(0)


def test_the_board_holds_the_offices_stations_in_every_area_up_to_that_time(office):
    office.river().river(gauge("白橋", CITY), code="2", name="白川").issue(
        fighting(2, "上橋", "準備")
    ).build()
    office.issue(
        fighting(1, "白橋", "待機", area="2"), fighting(3, "下橋", "警戒", instructions=[1])
    ).build()
    board = office.json(f"notices/{AREA}/*-0210-*/notice.json")["board"]
    assert {row["station"]: row["stage"] for row in board} == {
        "白橋": "standby",
        "上橋": "prepare",
        "下橋": None,
    }
    assert "待機準備出動警戒解除白橋○上橋○下橋○" in office.text("notices/*/*-0310-*/index.html")
    office.assert_same_as_fresh()

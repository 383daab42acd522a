import io
import json

from tests.desk.screens import STARTS, levels_on_host
from tests.office import AREA, CITY, Office, flood


def test_the_board_shows_the_watcher(office, officer):
    note = {"at": "2026-07-10T14:04:30+09:00", "interval": 60, "troubles": {"feed": ["x", "不通"]}}
    (office.folder / "logs").mkdir()
    (office.folder / "logs/site-watched.json").write_text(json.dumps(note))
    assert "自動取得：不通" in officer.go("/").text
    officer.desk.clock.passes(5)
    assert "止まっています（最後は7月10日14時04分）" in officer.go("/").text


def test_a_warning_in_force_is_corrected_and_lifted_from_the_board(office, officer):
    officer.go(f"/real/start/{AREA}/flood_fighting/next").draft(STARTS["flood_fighting"]).issue()
    officer.go("/").follow("訂正").draft({"note": "水位を直しました。"}).issue(
        {"water_level": "4.2"}
    )
    officer.go("/").follow("解除").draft({"values:": "0.8"}).issue()
    notices = [office.json(f"notices/*/*-{serial}-*/notice.json") for serial in (2, 3)]
    assert [(n["water_level"], n["stage"]) for n in notices] == [
        ("4.2", "instruct"),
        ("0.8", "lifted"),
    ]


def test_a_dropped_telegram_waits_for_its_last_screen(office, officer, tmp_path_factory):
    agency = Office(tmp_path_factory.mktemp("agency")).river().issue(flood(13, 4))
    agency.build(now="2026-07-10 14:00")
    data = agency.one("bulletins/*/*/bulletin.xml").read_bytes()

    def drop(board, data):
        return officer.go(board).press("内容を確かめる", {"telegram": (io.BytesIO(data), "a.xml")})

    assert "できませんでした" in drop("/real/", data[:900]).text
    assert "訓練モードでは扱えません" in drop("/drill/", data).text
    assert "4レベル4" in drop("/real/", data).text
    assert office.levels(now="2026-07-10 14:05")[CITY] == 0
    officer.go("/").follow("続ける").issue()
    assert levels_on_host(office)[CITY] == 4
    assert "/issued/" in drop("/real/", data).address
    assert [path.read_bytes() for path in office.content.rglob("*.xml")] == [data]
    officer.go("/").follow("訂正").draft({"note": "見出しを直しました。"}).issue(
        {"headline": "直した"}
    )
    assert office.bulletin(14)["headline"] == "直した"

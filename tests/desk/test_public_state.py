import io
import json

from tests.agency import eventually
from tests.desk.screens import START, acts, drafted, levels_on_host
from tests.hosting.machines import publish
from tests.office import AREA, CITY, VILLAGE, flood, gauge
from tests.officer import Officer, open_desk


def a_map():
    square = [[132.0, 34.0], [132.1, 34.0], [132.1, 34.1], [132.0, 34.1], [132.0, 34.0]]
    town = {
        "properties": {"N03_007": CITY},
        "geometry": {"type": "Polygon", "coordinates": [square]},
    }
    towns = {"type": "FeatureCollection", "features": [{"type": "Feature", **town}]}
    return io.BytesIO(json.dumps(towns).encode()), "map.geojson"


def test_a_failed_send_stays_on_every_screen_through_a_restart(office, officer):
    (office.folder / "down").touch()
    assert "まだ公開されていません" in drafted(officer).issue().text
    assert acts(officer)[-1] == ("当番A", "failed")
    with open_desk(office.folder) as opened:
        later = Officer(*opened)
        for address in ("/drill/", START, "/real/log", "/real/setup/", "/real/"):
            assert "サーバーへ送れていません" in later.go(address).text
        (office.folder / "down").unlink()
        later.press("もう一度、作成して送信する").desk.publisher.wait()
        assert "公開サイトは古いまま" not in later.go("/").text
    assert levels_on_host(office)[CITY] == 4


def test_the_board_knows_what_commands_have_left_undone(office, officer):
    drafted(officer).issue()
    office.issue(flood(15, 5, issued="2026-07-10 15:00", observed="2026-07-10 15:00"))
    assert "まだサイトに反映していない" in officer.go("/").text
    office.build(now="2026-07-10 15:05")
    assert "まだ送信していません" in officer.go("/").text
    office.write("bulletins/bad.yaml", f'area: "{AREA}"\ntype: flood\nlevel: 9\n')
    assert "読めない発表あり" in officer.go("/").text and "bulletins/bad.yaml" in officer.text


def test_the_board_knows_of_a_map_or_a_setting_that_readers_do_not_have_yet(office, officer):
    def is_behind():
        return "公開サイトは古いまま" in officer.go("/").text

    drafted(officer).issue()
    officer.go("/real/setup/unattended").press("保存して次へ", {"alert_minutes": "9"})
    assert not is_behind()
    for page, button, typed in (
        ("map", "読み込む", {"map": a_map(), "credit": "見本"}),
        ("", "保存して次へ", {"footer": "お問い合わせ先"}),
    ):
        assert (
            "「作成して送信する」を押します"
            in officer.go(f"/real/setup/{page}").press(button, typed).text
        )
        assert is_behind()
        office.build(now="2026-07-10 15:05")
        assert is_behind()
        officer.press("作成して送信する").desk.publisher.wait()
        assert not is_behind()


def test_the_board_knows_of_a_drill_that_is_built_and_not_sent(office, officer):
    drafted(officer).issue()
    assert "公開サイトは古いまま" not in officer.go("/").text
    office.issue(flood(1, 3, status="drill")).build(now="2026-07-10 15:05")
    assert "まだ送信していません" in officer.go("/").text


AHEAD = "このパソコンにない内容があります"


def test_it_says_so_before_issuing_and_does_not_call_a_good_send_failed(machines, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    publish(machines.first.river(gauge("白橋", VILLAGE), code="2", name="白川"))
    second = machines.copy_of_first()
    publish(machines.first.issue(flood(1, 5)))
    with open_desk(second.folder) as opened:
        officer = Officer(*opened)
        eventually(lambda: AHEAD in officer.go("/real/").text)
        assert "最新です" not in officer.text
        officer.go("/real/start/2/flood/next").draft({"values:白橋": "4.2 4.3"}).issue()
        assert "公開しました" in officer.text and AHEAD in officer.text
        assert "公開サイトは古いまま" not in officer.go("/real/").text
    assert (machines.state()[1], machines.state(VILLAGE)[1]) == (5, 4)

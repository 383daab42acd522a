"""The desk's screens and guards, form by form."""

import io
import json
import re

import httpx
import pytest

from builder.model.kinds import KINDS
from builder.problems import InvalidError
from tests.agency import running
from tests.office import (
    AREA,
    CITY,
    ROOT,
    TOWN,
    VILLAGE,
    Office,
    by,
    flood,
    gauge,
    snapshot,
    station,
)
from tests.officer import SEND, Officer, open_desk

START = f"/real/start/{AREA}/flood/next"
RAIN = {"rain_text": "雨が続きます。"}
UPPER = "values:上橋"


@pytest.fixture
def officer(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    office.river(offices=[{"name": "青川事務所", "contact": "電話 000"}])
    office.write("site.yaml", {"publish_command": SEND})
    with open_desk(office.folder) as opened:
        yield Officer(*opened)


def public(office):
    return by(
        "code", json.loads((office.folder / "host/status.json").read_bytes())["municipalities"]
    )


def drafted(officer, values="4.2 4.3", start=START, **typed):
    return officer.go(start).draft({UPPER: values, "values:下橋": "1.0", **RAIN, **typed})


def the_draft(office):
    (path,) = (
        p for p in office.content.glob("bulletins/*/*") if "draft: true" in p.read_text("utf-8")
    )
    return path


def a_map():
    square = [[132.0, 34.0], [132.1, 34.0], [132.1, 34.1], [132.0, 34.1], [132.0, 34.0]]
    town = {
        "properties": {"N03_007": CITY},
        "geometry": {"type": "Polygon", "coordinates": [square]},
    }
    towns = {"type": "FeatureCollection", "features": [{"type": "Feature", **town}]}
    return io.BytesIO(json.dumps(towns).encode()), "map.geojson"


def acts(officer):
    return [(line.who, line.act) for line in officer.desk.logbook.lines()]


def test_readings_reach_the_host_and_the_log_does_not(office, officer):
    drafted(officer).press("確認へ進む")
    assert "東市▲上がる–レベル2未満4レベル4" in officer.text
    assert "南町変わらない" in officer.text
    assert not office.out.exists()
    assert "送信しました（公開は未確認）" in officer.issue().text
    assert "送信した内容青川4レベル4" in officer.text and "公開しました" not in officer.text
    assert public(office) == {CITY: 4, TOWN: 4, VILLAGE: 0}
    assert acts(officer) == [("当番A", act) for act in ("drafted", "issued", "sending", "sent")]
    assert not any("当番A".encode() in (data or b"") for data in snapshot(office.out).values())
    assert "送信済み（公開は未確認）" in officer.go("/").text
    assert "レベル4" in officer.text and "1時間前" in officer.text


def test_lowering_and_each_oddity_need_their_own_ticks(office, officer):
    drafted(officer).issue()
    drafted(officer, "2.1 2.0").press("確認へ進む")
    address, data = officer.form("発表する", ticks=True)
    ticks = [name for name in data if name.startswith("tick:")]
    assert len(ticks) == 2
    assert "青川4→2、上橋4→2、東市4→2" in officer.text and "大きく変わって" in officer.text
    for tick in ticks:
        assert (
            "まだ発表していません"
            in officer.post(address, {k: v for k, v in data.items() if k != tick}).text
        )
    assert the_draft(office)
    officer.post(address, data).desk.publisher.wait()
    assert public(office)[CITY] == 2


def test_a_double_click_drafts_once_and_issues_once(office, officer):
    posted = officer.go(START).form("文案を作る", {UPPER: "4.2", "who": "当番A"})
    assert officer.post(*posted).address == officer.post(*posted).address
    posted = officer.press("確認へ進む").form("発表する", ticks=True)
    assert officer.post(*posted).address == officer.post(*posted).address
    assert len(list(office.content.glob("bulletins/*/*"))) == 1
    assert acts(officer).count(("当番A", "issued")) == 1


@pytest.mark.parametrize("change", ["the draft", "another bulletin"])
def test_only_what_the_last_screen_showed_is_issued(office, officer, change):
    posted = drafted(officer).press("確認へ進む").form("発表する", ticks=True)
    path = the_draft(office)
    if change == "the draft":
        path.write_text(path.read_text("utf-8").replace("4.3", "4.4"), "utf-8")
    else:
        office.river(gauge("白橋", CITY), code="2", name="白川")
        office.issue(flood(14, 5, station("白橋", 5), area="2", issued="2026-07-10 14:00"))
    assert "まだ発表していません" in officer.post(*posted).text
    assert the_draft(office)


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
    assert public(office)[CITY] == 4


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


def test_the_last_screen_does_not_call_a_town_on_an_uncarried_river_calm(office, officer):
    office.river(gauge("白橋", CITY), code="2", name="白川", carried=False)
    assert "東市▲上がる–一部の川は対象外4レベル4" in drafted(officer).press("確認へ進む").text


def test_the_board_shows_the_watcher(office, officer):
    note = {"at": "2026-07-10T14:04:30+09:00", "interval": 60, "troubles": {"feed": ["x", "不通"]}}
    (office.folder / "logs").mkdir()
    (office.folder / "logs/site-watched.json").write_text(json.dumps(note))
    assert "自動取得：不通" in officer.go("/").text
    officer.desk.clock.passes(5)
    assert "止まっています（最後は7月10日14時04分）" in officer.go("/").text


def test_a_drill_marks_every_screen_and_cannot_write_a_real_record(office, officer):
    real = drafted(officer, "2.5 2.6").address
    for screen in ("draft", "confirm", "page"):
        assert (
            "訓練モードでは扱えません"
            in officer.go(real.replace("real/draft", f"drill/{screen}")).text
        )
    officer.go(real).press("破棄する")
    address, data = drafted(officer, "5.5", START.replace("real", "drill")).form("保存")
    tree = json.loads(data["tree"][0]) | {"status": "normal", "draft": "false"}
    officer.post(address, data | {"tree": json.dumps(tree)})
    assert "status: drill" in the_draft(office).read_text("utf-8")
    for step in (
        officer.go(address),
        officer.issue(),
        officer.go("/drill/"),
        officer.go("/drill/x"),
    ):
        assert step.page.findtext(".//title").startswith("【訓練】")
    assert public(office) == {CITY: 0, TOWN: 0, VILLAGE: 0}
    assert "訓練ではなく、本物の発表です" in drafted(officer).press("確認へ進む").text


def test_a_site_may_require_a_second_name(office, officer):
    office.write("site.yaml", {"second_name": "true"})
    drafted(officer).press("確認へ進む")
    for names in ({}, {"checker": " 当番Ａ"}):
        assert "確認者の名前がありません" in officer.press("発表する", names).text
    officer.press("発表する", {"checker": "当番B"}).desk.clock.passes(60)
    drafted(officer, "4.3 4.4").press("確認へ進む").press("発表する", {"alone": "夜間でひとり"})
    assert {("当番B", "checked"), ("当番A", "alone")} < set(acts(officer))
    assert "夜間でひとり" in officer.go("/real/log").text


def test_what_cannot_be_read_is_shown_again_and_kept(office, officer):
    drafted(officer, "4.2 4.x")
    assert (officer.status, officer.page.xpath(f"//input[@name='{UPPER}']/@value")[0]) == (
        422,
        "4.2 4.x",
    )
    assert "上橋：" in officer.text
    assert "水位が入っていません" in officer.go(START).draft().text
    drafted(officer).press(
        "確認へ進む", {"observed": "きのう", "headline": "<b>見出し\r\n2行目: #1"}
    )
    assert "「観測日時」" in officer.text and officer.status == 422
    fields = officer.follow("文案に戻って").page.forms[0].fields
    assert (fields["observed"], fields["headline"]) == ("きのう", "<b>見出し\n2行目: #1")
    assert "# 見出し" in the_draft(office).read_text("utf-8")
    assert office.levels()[CITY] == 0


def test_an_edit_does_not_silently_undo_anothers(office, officer):
    drafted(officer)
    path = the_draft(office)
    path.write_text(path.read_text("utf-8").replace("4.3", "4.9"), "utf-8")
    assert officer.press("保存", {"notice": "私の注意"}).status == 200
    assert all(words in path.read_text("utf-8") for words in ("4.9", "私の注意"))
    path.write_text(theirs := path.read_text("utf-8").replace("私の注意", "相手の注意"), "utf-8")
    assert (
        "ほかの人が「相手の注意」に変えました" in officer.press("保存", {"notice": "直した"}).text
    )
    address, data = officer.form("保存")
    officer.post(address, data | {"act": "autosave"})
    assert path.read_text("utf-8") == theirs
    assert officer.post(address, data).status == 200
    assert "直した" in path.read_text("utf-8")


def test_a_second_warning_for_a_station_is_offered_the_draft_that_waits(office, officer):
    start = f"/real/start/{AREA}/flood_fighting/next"
    first = (
        officer.go(start).draft({"station": "上橋", "stage": "prepare", "values:": "1.5"}).address
    )
    before = the_draft(office).read_bytes()
    officer.go(start).draft({"station": "上橋", "stage": "dispatch", "values:": "2.5"})
    assert "すでにあります" in officer.text and "下書きの「段階」：準備" in officer.text
    assert the_draft(office).read_bytes() == before
    again = officer.form("文案を作り直す")
    assert officer.follow("その下書きを開く").address == first
    assert officer.post(*again).page.forms[0].fields["stage"] == "dispatch"


def test_readings_of_two_stations_from_two_screens_are_both_kept(officer):
    drafted(officer).press("back")
    late = officer.form("文案を作り直す", {"values:下橋": "2.5"})
    fields = officer.press("文案を作り直す", {UPPER: "4.4"}).post(*late).page.forms[0].fields
    assert (fields["stations.0.values"], fields["stations.1.values"]) == ("4.4", "2.5")


def test_overflow_districts_rainfall_and_attachments_are_fields(office, officer):
    typed = {"overflow:上橋": "東市本町（左岸）", "cause": "越水", "districts:東市": "本町、栄町"}
    typed |= {"rain:青川流域": ["120", "30"], "rain_since": "2026-07-09T22:00"}
    drafted(officer, "5.1 5.2", **typed).press("remove:overflows.0.municipalities.1")
    assert (
        "a.pngは添付できません"
        in officer.press("保存", {"upload": (io.BytesIO(b"MZ"), "a.png")}).text
    )
    picture = (ROOT / "content/attachments/overflow-sketch.png").read_bytes()
    assert (
        "代替テキスト"
        in officer.press("保存", {"upload": (io.BytesIO(picture), "../略図.png")}).text
    )
    officer.issue({"attachments.0.alt": "氾濫の略図"})
    page = office.text("bulletins/*/*-1/index.html")
    assert all(word in page for word in ("越水による氾濫が発生", "本町、栄町", "120ミリ", "略図"))
    officer.go("/").follow("次の発表")
    assert officer.page.forms[0].fields["rain_since"] == "2026-07-09T22:00"
    officer.draft({UPPER: "5.0 4.9"}).issue()
    assert office.bulletin(2)["overflows"] == office.bulletin(1)["overflows"]


def test_a_withdrawal_is_no_all_clear(office, officer):
    drafted(officer).issue()
    drafted(officer, "4.3 4.4").issue().go("/").follow("取消").draft().press("確認へ進む")
    assert "取消は、解除ではありません" in officer.text
    officer.issue()
    assert public(office)[CITY] is None


STARTS = {
    "flood_fighting": {"station": "上橋", "stage": "instruct", "values:": "4.1"},
    "storm_surge": {"stage": "prepare"},
    "water_level": {"station": "上橋", "values:": "3.1"},
}
WORDINGS = {
    "storm_surge": {"instructions:": ["2", "6"], "instructions": "独自の指示", "pressure": "950", "wind": "30"},
    "water_level": {"event": "evacuation", "level": "3"},
    "situation_report": {"facility.river": "青川", "damage.dead": "調査中", "next_report": "2026-07-10 18:00"},
    "flood_overview": {"sites.0.overview": "増水している"},
    "major_disaster": {"breach.cause": "越水"},
    "attachments": {"attachments.0.file": "a.pdf", "attachments.0.title": "図面"},
}  # fmt: skip
SHOWN = {
    "flood_fighting": "水防活動を強化",
    "storm_surge": "陸閘をあらかじめ閉鎖してください",
    "water_level": "避難判断水位3.00mに達しました",
    "situation_report": "調査中",
    "flood_overview": "増水している",
    "major_disaster": "越水",
    "attachments": "図面",
}


@pytest.mark.parametrize("kind", sorted(KINDS.keys() - {"flood"}))
def test_every_kind_is_issued_from_its_form(office, officer, kind):
    if kind == "attachments":
        office.issue(flood(13, 2)).write("a.pdf", b"%PDF-1.4")
    officer.go(f"/real/start/{AREA}/{kind}/next").draft(STARTS.get(kind))
    assert kind not in ("flood_fighting", "storm_surge") or SHOWN[kind] in officer.text
    assert not re.search(
        "[a-z]{4}", "".join(officer.page.xpath("//label/text() | //legend/text()"))
    )
    officer.issue(WORDINGS.get(kind, {}) | ({"public": "on"} if KINDS[kind].STARTS_PRIVATE else {}))
    assert SHOWN[kind] in officer.follow("ページを開く").text


@pytest.mark.parametrize(
    "typed", ["増水して\n  います", ">-\n  増水して\n  います", '"増水して\n  います"']
)
def test_a_draft_with_text_wrapped_by_hand_is_issued(office, officer, typed):
    drafted(officer)
    path = the_draft(office)
    path.write_text(path.read_text("utf-8").replace("notice:", f"notice: {typed}"), "utf-8")
    officer.go(officer.address).issue()
    assert public(office)[CITY] == 4
    assert "増水しています" in office.text("bulletins/*/*/index.html")


def test_what_stays_a_draft_does_not_reach_the_last_screen(officer, monkeypatch):
    def refuse(*_):
        raise InvalidError("No.", "不可")

    name = drafted(officer).address.partition("/draft/")[2]
    monkeypatch.setattr("builder.drafting.trial.rewritten", refuse)
    officer.go(f"/real/confirm/{name}")
    assert officer.status == 422 and "発表済みにできません" in officer.text


def test_a_list_may_be_left_without_rows(officer):
    officer.go(f"/real/start/{AREA}/flood_overview/next").draft().press("add:offices")
    officer.press("保存", {"sites.0.overview": "増水している"}).issue()
    assert "増水している" in officer.follow("印刷用のページを開く").text


def test_a_full_width_comma_does_not_make_two_readings_of_one(officer):
    drafted(officer).press("保存", {"stations.0.values": "４，２５ 4.3"})
    assert "“4,25”は数値として読めません" in officer.text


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
    assert public(office)[CITY] == 4
    assert "/issued/" in drop("/real/", data).address
    assert [path.read_bytes() for path in office.content.rglob("*.xml")] == [data]
    officer.go("/").follow("訂正").draft({"note": "見出しを直しました。"}).issue(
        {"headline": "直した"}
    )
    assert office.bulletin(14)["headline"] == "直した"


def test_other_sites_and_posts_without_the_token_are_refused(office, officer):
    address, data = officer.go(START).form("文案を作る", {UPPER: "4.2", "who": "当番A"})
    for headers, keys in (
        ({"Host": "other.example"}, {}),
        ({"Host": "localhost.other.example"}, {}),
        ({"Origin": "http://other.example"}, {}),
        ({"Origin": "http://localhost:1"}, {}),
        ({"Origin": "null"}, {}),
        ({}, {"token": ""}),
        ({}, {"token": "ちがう"}),
    ):
        assert officer.client.post(address, data=data | keys, headers=headers).status_code == 403
    assert (
        officer.desk.token not in officer.client.get("/real/", headers={"Host": "a.example"}).text
    )
    for path in (
        "/site/../logs/desk.jsonl",
        "/site/%00",
        "/assets/../pyproject.toml",
        "/real/draft/site.yaml",
    ):
        assert officer.go(path).status in (404, 409)
    assert not list(office.content.glob("bulletins/*"))
    with open_desk(office.folder) as restarted:
        assert "/draft/" in Officer(*restarted).post(address, data).address


def test_the_command_listens_on_loopback_and_a_second_start_finds_the_first(office):
    with running(office.river(), "desk", "--port", "0", "--no-open") as said:
        address = re.search(r"http://127\.0\.0\.1:\d+/", said)[0]
        assert "青川" in httpx.get(address, follow_redirects=True).text
        assert f"{address}drill/" in office.spawn("desk", "--no-open", "--drill").stdout


def test_what_is_typed_with_its_marks_apart_is_stored_composed(officer):
    officer.go(f"/real/start/{AREA}/flood_overview/next").draft({"who": "\ufa19か\u3099"})
    assert officer.desk.logbook.lines()[-1].who == "\ufa19が"

"""The kinds of record other than the 2026 flood bulletin."""

import pytest

from tests.office import AREA, CITY, ROOT, THRESHOLDS, TOWN, VILLAGE, flood, gauge, station, words

PNG = (ROOT / "content/attachments/overflow-sketch.png").read_bytes()
PAGE = "notices/*/*/index.html"


def notice(kind, hour=1, **keys):
    return {"type": kind, "area": AREA, "serial": hour, "issued": f"2026-07-10 {hour:02}:10"} | keys


def fighting(hour, name, stage, **keys):
    return notice("flood_fighting", hour, station=name, stage=stage, **keys)


def arrival(hour, name, event, level, **keys):
    return notice(
        "water_level",
        hour,
        station=name,
        event=event,
        level=level,
        observed=f"2026-07-10 {hour:02}:00",
        **keys,
    )


def test_two_stages_at_once_are_published_as_issued_and_count_as_the_later(office):
    office.river().issue(fighting(1, "上橋", "待機・準備")).build()
    notice = office.json("notices/*/*/notice.json")
    assert "水防警報（待機・準備）" in office.text(PAGE)
    assert (notice["stage"], notice["stage_name"]) == ("prepare", "待機・準備")
    assert notice["board"][0] == {"station": "上橋", "stage": "prepare"}


def test_a_flood_fighting_warning_fills_its_form_and_sets_no_level(office):
    keys = {
        "form": "県",
        "observed": "2026-07-10 01:00",
        "water_level": "3.99",
        "instructions": ["土のうを積む。", 1],
    }
    assert set(office.river().issue(fighting(1, "上橋", "出動", **keys)).levels().values()) == {0}
    text = office.text(PAGE)
    assert "(A)/(E)99%" in text
    assert (
        "1上橋では、氾濫注意水位（警戒水位）を超過しました。水防機関は出動し、水防活動を実施してください。2土のうを積む。"
        in text
    )
    (relay,) = office.page(PAGE).find_class("relay")
    assert {words(row[3]) for row in relay.find("tbody")} == {""}
    assert "上橋水防警報（出動）" in office.text("warnings/index.html")
    office.issue(fighting(2, "上橋", "解除")).build()
    assert "掲載中の水防警報はありません" in office.text("warnings/index.html")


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


def test_a_storm_surge_warning_shows_its_working(office):
    keys = {
        "pressure": 950,
        "wind": 40,
        "port": "青港",
        "high_tide": "2026-07-10 21:40",
        "tide_level": "1.65",
    }
    office.river().issue(notice("storm_surge", stage="出動", instructions=[3], **keys)).build()
    assert office.json("notices/*/*/notice.json")["working"] == {
        "pressure_cm": 60,
        "wind_cm": 240,
        "total_cm": 300,
        "peak_m": "4.65",
    }
    assert "60+240300cm" in office.text(PAGE)
    assert "T.P.4.65m程度に達するおそれ" in office.text(PAGE)


def test_an_arrival_counts_for_its_own_station_until_it_is_lifted(office):
    office.river(
        gauge("上橋", CITY, TOWN, thresholds=THRESHOLDS | {"design": "5.5"}),
        gauge("下橋", TOWN, VILLAGE),
    )
    office.issue(
        arrival(1, "上橋", "氾濫危険水位", 4, water_level="4.10", hour_before="3.65", trend="上昇")
    )
    assert office.levels() == {CITY: 4, TOWN: 4, VILLAGE: 0}
    assert "約0.45m水位が上昇しました。計画高水位まであと1.40m" in office.text(PAGE)
    office.issue(arrival(2, "下橋", "避難判断水位", 3), arrival(3, "上橋", "避難判断水位解除", 0))
    assert office.levels() == {CITY: 0, TOWN: 3, VILLAGE: 3}
    assert office.issue(arrival(4, "上橋", "氾濫発生", 5, place="東市（左岸）")).levels()[CITY] == 5


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (fighting(1, "上橋", "出動", instructions=[2]), "no standard instruction 2"),
        (fighting(1, "上橋", "解除", instructions=[1]), "quotes crossed"),
        (fighting(1, "中橋", "待機"), "no station “中橋”"),
        (fighting(1, "上橋", "待機", reporter="某"), "“reporter” is not a key"),
        (arrival(1, "上橋", "氾濫危険水位", 2), "is level 4, but level is 2"),
        (
            notice("storm_surge", stage="準備", instructions=[2], pressure=95, wind=40),
            "without a valid pressure",
        ),
        (notice("major_disaster", damage={"dead": "調査中"}), "needs the time of the next report"),
        (flood(1, attachments=[{"file": "map.png", "title": "図"}]), "no alternative text"),
        (
            flood(1, attachments=[{"file": "big.png", "title": "図", "alt": "図"}]),
            "limit of 300 kB",
        ),
        (
            flood(1, attachments=[{"file": "rivers/../../x.png", "title": "図"}]),
            "not a file in the content folder",
        ),
        (flood(1, attachments=[{"file": "fake.png", "title": "図", "alt": "図"}]), "not a PNG"),
    ],
)
def test_a_faulty_notice_is_refused(office, record, message):
    for name, data in (
        ("map.png", PNG),
        ("big.png", PNG + bytes(300_000)),
        ("fake.png", b"<svg/>"),
        ("../x.png", PNG),
    ):
        office.write(name, data)
    assert message in office.river().issue(record).build(status=1)


def test_any_box_of_a_report_may_be_under_investigation(office):
    damage = {"dead": "0人", "missing": "調査中", "announced": "調査中（2026-07-10 5:00）"}
    office.river().issue(
        notice("situation_report", next_report="2026-07-10 3:00", damage=damage)
    ).build()
    text = office.text(PAGE)
    assert "死者0人行方不明調査中（次回報告7月10日3時00分）負傷者" in text
    assert "発表日時調査中（次回報告7月10日5時00分）" in text


def test_attachments_can_be_added_to_a_bulletin_from_another_file(office):
    office.write("図/配置.png", PNG)
    office.river().issue(
        flood(1),
        notice(
            "attachments",
            attachments=[{"file": "図\\配置.png", "title": "配置図", "alt": "川の図"}],
        ),
    ).build()
    (image,) = office.page("bulletins/*/*/index.html").iter("img")
    assert image.get("alt") == "川の図"
    assert office.one(f"bulletins/*/*/{image.get('src')}").read_bytes() == PNG


def test_special_and_emergency_bulletins(office):
    office.river().issue(flood(1, 3, special=True), flood(2, 4, stations=[])).build()
    assert words(office.page("bulletins/*/*-1/index.html").find_class("stamps")[0]) == "正規臨時"
    assert [h.text for h in office.page("bulletins/*/*-2/index.html").iter("h2")] == [
        "見出し",
        "警戒レベル相当情報等早見表",
    ]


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


def typed(kind, **keys):
    own = {"type": kind, "area": AREA, "serial": 1, "issued": "2026-07-10 1:10", "station": "上橋"}
    return own | {"observed": "2026-07-10 1:00", "water_level": "4.10"} | keys


def test_a_national_warning_may_give_an_outlook_and_the_offices_own_thresholds(office):
    office.river(gauge("上橋", CITY, thresholds={"danger": "6", "dispatch": "3.5", "watch": "1"}))
    office.issue(
        typed("flood_fighting", stage="出動", outlook="上回る", outlook_of="氾濫危険水位")
    ).build()
    page = office.text("notices/*/*/index.html")
    assert all(
        said in page
        for said in ("氾濫危険水位を上回る見込みです。", "6.00m", "出動水位3.50m", "監視水位1.00m")
    )
    office.issue(typed("flood_fighting", serial=2, stage="出動", outlook="程度"))
    assert "go together" in office.check(status=1)


@pytest.mark.parametrize("form", ["水位周知用紙", "通知文"])
def test_only_the_prefectural_form_asks_for_evacuation_orders(office, form):
    office.river().issue(typed("water_level", level=4, event="danger", form=form)).build()
    page = office.text("notices/*/*/index.html")
    for request in ("避難指示等の発令を検討してください", "関係住民に対して水位情報の提供"):
        assert (request in page) == (form == "水位周知用紙")

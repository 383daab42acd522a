import io
import re

import pytest

from builder.model.kinds import KINDS
from tests.desk.screens import (
    BREACH,
    START,
    STARTS,
    UPPER,
    drafted,
    field,
    levels_on_host,
    the_draft,
    ticks,
)
from tests.drafts import read_yaml
from tests.office import AREA, CITY, ROOT, flood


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
    assert levels_on_host(office)[CITY] is None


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


def test_a_full_width_comma_does_not_make_two_readings_of_one(officer):
    drafted(officer).press("保存", {"stations.0.values": "４，２５ 4.3"})
    assert "“4,25”は数値として読めません" in officer.text


def test_the_browsers_back_and_the_board_both_lead_to_the_one_draft(office, officer):
    posted = officer.go(START).form("文案を作る", {UPPER: "2.5 2.6", "who": "当番A"})
    officer.post(*posted).press("保存", {"notice": "私の注意"})
    officer.post(posted[0], posted[1] | {UPPER: "4.2"})
    assert "すでにあります" in officer.text and "下書きの「上橋」：2.52.6" in officer.text
    officer.press("文案を作り直す")
    assert (field(officer, "level"), field(officer, "notice")) == ("4", "私の注意")
    assert "作りかけの下書き" in officer.go(START).text and field(officer, UPPER) == "4.2"
    assert officer.post(*posted).status == 422
    assert read_yaml(the_draft(office))["level"] == "4"


def test_values_changed_beside_the_wording_bring_a_new_proposal(officer):
    drafted(officer, "2.5 2.6").press("保存", {"stations.0.values": "2.5 4.1", "headline": "私の"})
    assert "案はレベル3" in "".join(ticks(officer.press("確認へ進む")))
    officer.follow("文案に戻る").press("新しい案にする")
    assert [field(officer, name) for name in ("level", "stations.0.level", "headline")] == ["3", "3", "私の"]  # fmt: skip
    assert ticks(officer.press("確認へ進む")) == []
    officer.follow("文案に戻る").press("back").press("文案を作り直す", {UPPER: "2.5 2.6"})
    assert (field(officer, "level"), field(officer, "stations.0.values")) == ("2", "2.5 2.6")


def test_a_mended_date_offers_the_rainfalls_periods_anew(officer):
    rain = {"rain:青川流域": ["120", "30"], "rain_since": "2026-07-09T02:00"}
    drafted(officer, observed="2026-07-09T14:00", **rain)
    officer.press("保存", {"observed": "2026-07-10 14:00"}).press("新しい案にする")
    assert field(officer, "rainfall.basins.0.periods.1.end") == "2026-07-10 17:00"


@pytest.mark.parametrize(
    ("typed", "beside"),
    [
        ({"cause": "越水"}, "cause"),
        ({"districts:東市": "本町"}, "districts:東市"),
        ({"overflow:上橋": "本町", "districts:南町": "川端"}, "districts:南町"),
        ({"overflow:上橋": "本町", "rain_passed": "on"}, "rain_passed"),
        ({"emergency": "on"}, "rain_text"),
        ({"rain_since": "2026-07-10T02:00"}, "rain_since"),
        ({"rain:青川流域": ["120", "30"]}, "rain_since"),
        ({"rain:青川流域": ["120", "30 40"], "rain_since": "2026-07-10T02:00"}, "rain:青川流域"),
    ],
)
def test_what_cannot_be_used_is_named_beside_its_field(office, officer, typed, beside):
    drafted(officer, **typed)
    assert officer.status == 422 and not list(office.content.glob("bulletins/*"))
    (shown,) = officer.page.xpath("//form//*[contains(@class, 'fault')]")
    assert not shown.xpath("ancestor::details[not(@open)]")
    assert beside in shown.xpath("following::input[1]/@name | preceding::input[1]/@name")


REWORDED = {"headline": "本町で堤防が決壊", "stations.0.text": "本町で堤防が決壊しました。"}


@pytest.mark.parametrize(
    ("typed", "edits"), [({"emergency": "on"}, {}), ({UPPER: "4.2"}, REWORDED)]
)
def test_a_breach_goes_on_however_it_was_worded(office, officer, typed, edits):
    officer.go(START).draft(BREACH | typed).issue(edits)
    drafted(officer, "3.5 3.4")
    levels = [field(officer, name) for name in ("level", "stations.0.level", "stations.1.level")]
    assert levels == ["5", "5", "0"]
    assert read_yaml(the_draft(office))["headline"].endswith("発生中　氾濫発生箇所：青川本町")


def test_what_is_retyped_on_the_first_screen_replaces_its_earlier_edit(office, officer):
    rain = {"rain:青川流域": ["120", "30"], "rain_since": "2026-07-10T02:00"}
    fallen, forecast = (f"rainfall.basins.0.periods.{n}.amount" for n in (0, 1))
    drafted(officer, **rain, **{"contact:青川事務所": "111"})
    officer.press("back", {fallen: "130", forecast: "40", "offices.0.contact": "112"})
    officer.press("文案を作り直す", {"rain:青川流域": ["150", "30"], "contact:青川事務所": "113"})
    now_held = [field(officer, name) for name in (fallen, forecast, "offices.0.contact")]
    assert now_held == ["150", "40", "113"]

"""Revising a river at the desk, once it has real records."""

import pytest
import yaml

from tests.office import (
    AREA,
    CITY,
    SOON,
    THRESHOLDS,
    TOWN,
    VILLAGE,
    by,
    flood,
    gauge,
    station,
    words,
)
from tests.officer import Officer, open_desk
from tests.register.records import LOWER, UPPER, arrival, as_issued

RIVER = f"/real/setup/rivers/{AREA}"
REVISE = "この内容で改定する"


@pytest.fixture
def officer(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    unshared = {"thresholds": dict(THRESHOLDS)}  # or the file would have an alias
    office.river(UPPER | unshared, LOWER).issue(flood(1, 4, station("上橋", 4, "4.35"))).build(
        now=SOON
    )
    with open_desk(office.folder) as opened:
        yield Officer(*opened)


def stored(office):
    return yaml.safe_load((office.content / f"rivers/{AREA}.yaml").read_bytes())


def shown(officer):
    return [words(item) for item in officer.page.xpath("//*[contains(@class, 'revision')]//li")]


def test_it_shows_what_changes_before_saving_and_the_log_keeps_the_old_values(office, officer):
    before, issued = stored(office), as_issued(office)
    typed = {"stations.0.thresholds.danger": "4.70", "stations.0.municipalities": "下松市"}
    officer.go(RIVER).press("保存", typed)
    assert shown(officer) == [
        "上橋の基準水位・氾濫危険：4.00→4.70",
        "上橋の対象の市区町村：下松市を加える",
    ]
    assert "発表済みの記録は、変わりません" in officer.text
    assert "下松市は、発表中の情報により、すぐにレベル4になります" in officer.text
    assert stored(office) == before

    officer.press(REVISE)
    assert stored(office)["stations"][0]["thresholds"]["danger"] == "4.70"
    assert "4.00→4.70" in officer.go("/real/log").text
    office.build(now=SOON)
    assert as_issued(office) == issued


def test_what_is_typed_after_the_summary_is_shown_before_it_is_saved(office, officer):
    officer.go(RIVER).press("保存", {"stations.0.thresholds.danger": "4.70"})
    officer.press(REVISE, {"stations.0.thresholds.danger": "4.80"})
    assert shown(officer) == ["上橋の基準水位・氾濫危険：4.00→4.80"]


def test_a_name_that_is_typed_over_becomes_a_former_name(office, officer):
    officer.go(RIVER).press("保存", {"name": "新青川", "stations.0.name": "紙橋"})
    officer.press("保存", {"stations.0.name": "神橋"})
    assert shown(officer) == ["区域の名前：青川→新青川", "神橋の観測所名：上橋→神橋"]
    officer.press(REVISE)
    river = stored(office)
    assert (river["former_names"], river["stations"][0]["former_names"]) == (["青川"], ["上橋"])


def test_a_station_is_removed_and_the_next_form_does_not_ask_for_it(office, officer):
    officer.go(RIVER).press("remove:stations.1").press("保存")
    assert "南町のページは残り" in officer.text
    assert "氾濫危険水位4.00、氾濫発生水位5.00、西市、南町）を外す" in shown(officer)[0]
    officer.press(REVISE).go(f"/real/start/{AREA}/flood/next")
    assert "上橋" in officer.text and "下橋" not in officer.text


def test_records_that_no_build_has_seen_keep_the_river_too(office, officer):
    office.issue(flood(2, 3, station("下橋", 3)))
    officer.go(RIVER).press("remove:stations.1").press("保存").press(REVISE)
    office.build(now=SOON)
    assert by("name", office.bulletin(2)["stations"]) == {"上橋": 0, "下橋": 3}


def test_a_retired_river_leaves_the_board_once_it_is_lifted(office, officer):
    officer.go(RIVER).press("保存", {"retired": "on"}).press(REVISE)
    assert "廃止" in officer.text
    assert "青川" in officer.go("/real/").text
    office.issue(flood(2, 0, issued="2026-07-10 02:10"))
    officer.desk.clock.passes(4 * 24 * 60)
    assert "青川" not in officer.go("/real/").text


@pytest.mark.parametrize("act", ["rename", "remove"])
def test_a_warning_at_a_station_can_be_lifted_after_the_revision(office, officer, act):
    office.issue(flood(2, 0), arrival(3, "上橋", 4)).build(now=SOON)
    path = office.json("notices/*/*/notice.json")["path"]
    officer.go(RIVER)
    if act == "rename":
        officer.press("保存", {"stations.0.name": "神橋"})
    else:
        officer.press("remove:stations.0").press("保存")
    officer.press(REVISE).go(f"/real/start/{AREA}/water_level/lift?of={path}")
    officer.draft({"values:": "1.50"}).issue()
    assert by("code", office.json("status.json")["municipalities"])[TOWN] == 0


def test_a_breach_at_the_wrong_station_is_taken_back_with_a_tick(office, officer):
    readings = {"values:上橋": "4.4", "values:下橋": "3.2"}
    officer.go(f"/real/start/{AREA}/flood/next").draft(readings | {"overflow:上橋": "左岸"}).issue()
    officer.go(f"/real/start/{AREA}/flood/correct").draft({"note": "氾濫箇所の誤りです。"})
    officer.press("remove:overflows.0.municipalities.0")
    mended = {"overflows.0.site": "右岸", "stations.0.level": "4", "stations.1.level": "5"}
    officer.press(
        "確認へ進む",
        mended | {"headline": "氾濫が発生", "stations.0.text": "", "stations.1.text": ""},
    )
    assert "レベルが下がります" in officer.text and "東市5→4" in officer.text
    officer.issue()
    assert office.bulletin(3)["corrects"] == 2
    assert by("code", office.json("status.json")["municipalities"])[CITY] == 4
    assert "氾濫箇所：左岸" not in office.text(f"municipalities/{TOWN}/index.html")
    assert "氾濫箇所：右岸" in office.text(f"municipalities/{TOWN}/index.html")


def test_recipients_follow_a_river_whose_code_changes(office, officer):
    office.river(code="area1", name="白川")
    office.write("recipients.yaml", "# 伝達先\n- {name: 東市役所, areas: [area1], drills: true}\n")
    officer.go("/real/setup/rivers/area1").press("保存", {"code": "shiro"})
    assert "白川" in officer.go("/real/setup/recipients").page.xpath("//@value")
    assert (office.content / "recipients.yaml").read_text("utf-8").startswith("# 伝達先\n")


def test_a_new_river_is_not_offered_a_code_that_recipients_still_name(office, officer):
    office.write("recipients.yaml", "- {name: 東市役所, areas: [area1]}\n")
    assert officer.go("/real/setup/new-river").page.xpath("//*[@name='code']/@value") == ["area2"]


def test_it_says_what_stays_warned_and_how_to_send_the_change(officer):
    officer.go(RIVER).press("remove:stations.0").press("保存")
    assert "東市は、次の発表まで、レベル4のままです" in officer.text
    assert "上橋には、発表中の情報があります" in officer.text
    officer.press(REVISE, {"stations.0.municipalities": "下松市"}).press(REVISE)
    assert "「作成して送信する」を押します" in officer.text


def test_a_name_typed_over_a_municipality_of_a_breach_brings_its_own_code(office, officer):
    readings = {"values:上橋": "4.4", "values:下橋": "3.2", "overflow:上橋": "左岸"}
    officer.go(f"/real/start/{AREA}/flood/next").draft(readings)
    officer.issue({"overflows.0.municipalities.0.name": "南町"})
    (overflow,) = office.bulletin(2)["overflows"]
    assert by("name", overflow["municipalities"], "code") == {"南町": VILLAGE, "西市": TOWN}


def test_a_correction_leaves_out_a_station_that_has_been_removed_since(office, officer):
    office.issue(flood(2, 4, station("上橋", 2), station("下橋", 4))).build(now=SOON)
    office.river(LOWER).build(now=SOON)
    officer.go(f"/real/start/{AREA}/flood/correct").draft({"note": "誤記です。"})
    assert "川の設定が改定されています" in officer.text
    assert "東市2→対象外" in officer.press("確認へ進む").text
    officer.issue()
    assert by("name", office.bulletin(3)["stations"]) == {"下橋": 4}


def test_a_station_renamed_without_its_former_name_keeps_its_level_with_no_reading(office, officer):
    assert "former_names" in office.river(UPPER | {"name": "神橋"}, LOWER).build(now=SOON)
    officer.go(f"/real/start/{AREA}/flood/next").draft({"values:下橋": "2.2"}).issue()
    assert by("name", office.bulletin(2)["stations"])["神橋"] == 4


def test_the_next_headline_still_names_the_breach_after_its_municipalities_change(office, officer):
    readings = {"values:上橋": "4.4", "values:下橋": "3.2"}
    officer.go(f"/real/start/{AREA}/flood/next").draft(readings | {"overflow:上橋": "左岸"}).issue()
    office.river(gauge("上橋", VILLAGE), LOWER)
    officer.go(f"/real/start/{AREA}/flood/next").draft(readings).issue()
    assert "左岸" in office.bulletin(3)["headline"]

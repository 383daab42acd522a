"""When staff are asked for a tick, and when they are not."""

from dataclasses import replace
from decimal import Decimal

import pytest

from builder.model.fighting import FightingWarning
from builder.model.places import Gauge
from builder.model.thresholds import Thresholds
from builder.model.times import parse_time
from tests.office import AREA, THRESHOLDS, flood
from tests.relay.mail_server import fighting


def ticks(officer):
    officer.press("確認へ進む")
    return [legend.text for legend in officer.page.xpath("//*[@class='concern']/legend")]


def test_turning_out_below_the_advisory_level_asks_for_a_tick(officer):
    officer.go(f"/real/start/{AREA}/flood_fighting/next")
    (tick,) = ticks(officer.draft({"station": "上橋", "stage": "dispatch", "values:": "1.50"}))
    assert "「出動」ですが、水位 1.50 は氾濫注意水位未満です。" in tick


@pytest.mark.parametrize(
    ("stage", "instructions", "agrees", "disagrees"),
    [
        ("prepare", (1,), "1.00", "0.99"),
        ("dispatch", (), "2.00", "1.99"),
        ("prepare_dispatch", (1,), "2.00", "1.99"),
        ("instruct", (1,), "4.00", "3.99"),
        ("alert", (1,), "4.00", "3.99"),
        ("alert", ("堤防を巡視してください。",), "2.00", "1.99"),
        ("lifted", (1,), "1.99", "2.00"),
        ("lifted", (2,), "0.99", "1.00"),
    ],
)
def test_a_stage_and_its_sentences_must_agree_with_the_reading(
    stage, instructions, agrees, disagrees
):
    thresholds = Thresholds(**{key: Decimal(value) for key, value in THRESHOLDS.items()})
    warning = FightingWarning(
        area=AREA,
        serial=1,
        issued=parse_time("2026-07-10 14:00"),
        gauge=Gauge(name="上橋", thresholds=thresholds),
        stage=stage,
        instructions=instructions,
    )
    assert list(replace(warning, water_level=Decimal(agrees)).slips()) == []
    (slip,) = replace(warning, water_level=Decimal(disagrees)).slips()
    assert slip.urgent


def at(hour):
    return {"issued": f"2026-07-10 {hour}:00", "observed": f"2026-07-10 {hour}:00"}


@pytest.mark.parametrize("mode", ["real", "drill"])
def test_the_withdrawal_that_lowers_the_level_says_so(office, officer, mode):
    status = {"status": "drill"} if mode == "drill" else {}
    levels = enumerate((3, 4, 5, 5), 1)
    office.issue(*(flood(serial, level, **at(9 + serial), **status) for serial, level in levels))
    withdraw = f"/{mode}/start/{AREA}/flood/withdraw"
    assert ticks(officer.go(withdraw).draft()) == ["取消は、解除ではありません。"]
    _, lowering = ticks(officer.issue().go(withdraw).draft())
    assert lowering.startswith("レベルが下がります：青川 5→4、上橋 5→4")


def test_withdrawing_the_stage_that_came_back_into_force_is_not_called_a_past_record(
    office, officer
):
    office.issue(*(fighting(serial, **at(9 + serial)) for serial in (1, 2, 3)))
    withdraw = officer.go("/real/").follow("取消").address
    officer.draft().issue()
    assert ticks(officer.go(withdraw).draft()) == ["取消は、解除ではありません。"]


REPORT = {"type": "situation_report", "area": AREA, "serial": 1, "issued": "2026-07-10 13:30"}
TURN_OUT, STAND_DOWN = fighting(1, **at(10)), fighting(2, "解除", water_level="0.50", **at(13))
WARNING, ALL_CLEAR = flood(1, 2, **at(11)), flood(2, 0, **at(12))


@pytest.mark.parametrize(
    ("records", "is_under_way"),
    [
        ([TURN_OUT], True),
        ([TURN_OUT, STAND_DOWN], False),
        ([TURN_OUT, WARNING, STAND_DOWN], True),
        ([TURN_OUT, WARNING, ALL_CLEAR], True),
        ([TURN_OUT, WARNING, ALL_CLEAR, STAND_DOWN, REPORT], False),
        ([REPORT], True),
    ],
)
def test_a_drill_is_over_once_each_of_its_warnings_is_lifted(
    office, officer, records, is_under_way
):
    office.issue(*(record | {"status": "drill"} for record in records))
    assert ("青川で訓練中です" in officer.go("/real/").text) == is_under_way


NEXT = f"/real/start/{AREA}/flood/next"


def correcting(officer, wrong, right):
    officer.go(NEXT).draft({"values:上橋": wrong, "values:下橋": "2.2"}).issue()
    officer.go(f"/real/start/{AREA}/flood/correct").draft({"note": "水位の誤りです。"})
    assert "新しい案" not in officer.text
    return officer.press("保存", {"stations.0.values": right})


@pytest.mark.parametrize(("wrong", "right", "level"), [("42", "2.4", 2), ("2.4", "4.2", 4)])
def test_a_corrected_reading_brings_new_wording_or_a_tick(office, officer, wrong, right, level):
    wording = correcting(officer, wrong, right).address
    asked = "".join(ticks(officer))
    assert f"案はレベル{level}" in asked and "大きく変わって" not in asked
    asked = "".join(ticks(officer.go(wording).press("新しい案にする")))
    assert "案はレベル" not in asked
    assert ("レベルが下がります" in asked) == (level == 2)
    officer.issue()
    assert office.bulletin(2)["level"] == level
    assert "氾濫発生水位" not in office.bulletin(2)["headline"]


def test_a_corrected_reading_does_not_offer_to_lower_an_overflow(officer):
    officer.go(NEXT).draft({"values:上橋": "4.4", "overflow:上橋": "左岸"}).issue()
    officer.go(f"/real/start/{AREA}/flood/correct").draft({"note": "水位の誤りです。"})
    assert "新しい案" not in officer.press("保存", {"stations.0.values": "3.4"}).text


def test_an_overflow_that_was_withdrawn_after_the_draft_began_asks_for_a_tick(officer):
    readings = {"values:上橋": "4.4", "values:下橋": "2.2"}
    officer.go(NEXT).draft(readings).issue()
    begun = officer.go(NEXT).form("文案を作る", readings | {"who": "当番B"})
    officer.go(NEXT).draft(readings | {"overflow:上橋": "左岸"}).issue()
    wording = officer.post(*begun).address
    officer.go(f"/real/start/{AREA}/flood/withdraw").draft().issue()
    assert "この文案に残っています：左岸" in "".join(ticks(officer.go(wording)))
    bulletin, withdrawal = officer.page.xpath("//*[contains(@class, 'arrived')]//li/b/text()")
    assert bulletin.endswith("第2号（取消済み）") and withdrawal.endswith("第2号の取消")


def test_a_second_withdrawal_names_its_one_record_on_every_screen(office, officer):
    office.issue(*(flood(serial, 3, **at(9 + serial)) for serial in (1, 2, 3)))
    withdraw = f"/real/start/{AREA}/flood/withdraw"
    officer.go(withdraw).draft().issue().go(withdraw)
    (target,) = officer.page.xpath("//p[starts-with(., '対象')]/b/text()")
    assert target.endswith("第2号")
    assert "の取消の文案" in officer.draft().text
    assert "第2号の取消" in officer.issue().text and "新しい発表" not in officer.text


def test_a_fault_that_the_form_can_mend_is_told_without_a_file_and_line(officer):
    officer.go(NEXT).draft({"values:上橋": "4.4"}).press(
        "確認へ進む", {"stations.0.values": "高い"}
    )
    assert "まだ発表できません" in officer.text and "行目" not in officer.text

import pytest

from tests.notices import NOTICE_PAGE, fighting
from tests.office import AREA, CITY, gauge, words


def test_two_stages_at_once_are_published_as_issued_and_count_as_the_later(office):
    office.river().issue(fighting(1, "上橋", "待機・準備")).build()
    notice = office.json("notices/*/*/notice.json")
    assert "水防警報（待機・準備）" in office.text(NOTICE_PAGE)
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
    text = office.text(NOTICE_PAGE)
    assert "(A)/(E)99%" in text
    assert (
        "1上橋では、氾濫注意水位（警戒水位）を超過しました。水防機関は出動し、水防活動を実施してください。2土のうを積む。"
        in text
    )
    (relay,) = office.page(NOTICE_PAGE).find_class("relay")
    assert {words(row[3]) for row in relay.find("tbody")} == {""}
    assert "上橋水防警報（出動）" in office.text("warnings/index.html")
    office.issue(fighting(2, "上橋", "解除")).build()
    assert "掲載中の水防警報はありません" in office.text("warnings/index.html")


def typed(kind, **keys):
    identity = {
        "type": kind,
        "area": AREA,
        "serial": 1,
        "issued": "2026-07-10 1:10",
        "station": "上橋",
    }
    return identity | {"observed": "2026-07-10 1:00", "water_level": "4.10"} | keys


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

import pytest

from builder.problems import InvalidError
from tests.desk.screens import (
    BREACH,
    DRILL,
    START,
    UPPER,
    acts,
    drafted,
    levels_on_host,
    the_draft,
    ticks,
)
from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, snapshot, station


def test_readings_reach_the_host_and_the_log_does_not(office, officer):
    drafted(officer).press("確認へ進む")
    assert "東市▲上がる–レベル2未満4レベル4" in officer.text
    assert "南町変わらない" in officer.text
    assert not office.out.exists()
    assert "送信しました（公開は未確認）" in officer.issue().text
    assert "送信した内容青川4レベル4" in officer.text and "公開しました" not in officer.text
    assert levels_on_host(office) == {CITY: 4, TOWN: 4, VILLAGE: 0}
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
    assert levels_on_host(office)[CITY] == 2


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


def test_the_last_screen_does_not_call_a_town_on_an_uncarried_river_calm(office, officer):
    office.river(gauge("白橋", CITY), code="2", name="白川", carried=False)
    assert "東市▲上がる–一部の川は対象外4レベル4" in drafted(officer).press("確認へ進む").text


def test_a_site_may_require_a_second_name(office, officer):
    office.write("site.yaml", {"second_name": "true"})
    drafted(officer).press("確認へ進む")
    for names in ({}, {"checker": " 当番Ａ"}):
        assert "確認者の名前がありません" in officer.press("発表する", names).text
    officer.press("発表する", {"checker": "当番B"}).desk.clock.passes(60)
    drafted(officer, "4.3 4.4").press("確認へ進む").press("発表する", {"alone": "夜間でひとり"})
    assert {("当番B", "checked"), ("当番A", "alone")} < set(acts(officer))
    assert "夜間でひとり" in officer.go("/real/log").text


def test_what_stays_a_draft_does_not_reach_the_last_screen(officer, monkeypatch):
    def refuse(*_):
        raise InvalidError("No.", "不可")

    name = drafted(officer).address.partition("/draft/")[2]
    monkeypatch.setattr("builder.drafting.trial.rewritten", refuse)
    officer.go(f"/real/confirm/{name}")
    assert officer.status == 422 and "発表済みにできません" in officer.text


def test_a_draft_without_a_basis_keeps_its_breach_and_takes_the_next_serial(office, officer):
    overflows = [{"site": "本町", "municipalities": [{"code": CITY, "name": "東市"}]}]
    old_draft = flood(1, 5, station("上橋", 5, "4.2"), overflows=overflows, draft="true")
    office.write("bulletins/old/a.yaml", old_draft | {"issued": "2026-07-10 13:50", "observed": "2026-07-10 13:50"})  # fmt: skip
    office.issue(flood(1, 4, station("上橋", 4, "4.1"), issued="2026-07-10 14:05"))
    officer.go(START).press("文案を作り直す", {UPPER: "4.3", "who": "当番A"}).press("確認へ進む")
    assert "次の発表がありました。青川レベル４氾濫危険警報第1号" in officer.text
    officer.issue()
    issued = office.json("bulletins/*/20260710-1406-2/bulletin.json")
    assert (issued["level"], issued["overflows"][0]["site"]) == (5, "本町")


def test_a_record_issued_elsewhere_keeps_its_time_and_serial(office, officer):
    office.issue(flood(2, 4, station("上橋", 4, "4.1"), issued="2026-07-10 14:00"))
    typed = {UPPER: "2.5 2.6", "observed": "2026-07-10T09:00", "issued": "2026-07-10T09:10"}
    assert "番号がありません" in officer.go("/").follow("ほかで発表済み").draft(typed).text
    assert len(ticks(officer.draft({"serial": "1"}).press("確認へ進む"))) == 1
    assert "これより新しい発表があります" in officer.issue().text
    assert office.json("bulletins/*/20260710-0910-1/bulletin.json")["level"] == 2


def test_an_overtaken_correction_and_a_second_all_clear_are_questioned(office, officer):
    office.issue(flood(13, 2))
    correction = officer.go("/").follow("訂正").draft({"note": "直しました。"}).address
    lifting = officer.go("/").follow("解除").draft({UPPER: "1.9"}).address
    office.issue(flood(14, 0, station("上橋", 0, "1.9"), issued="2026-07-10 14:00"))
    assert "取って代わります" in ticks(officer.go(correction).press("確認へ進む"))[0]
    assert "発表中の洪水予報はありません" in ticks(officer.go(lifting).press("確認へ進む"))[0]


@pytest.mark.parametrize("start", [START, DRILL])
def test_a_drill_is_asked_what_a_real_bulletin_is(office, officer, start):
    status = "drill" if start == DRILL else "normal"
    both = station("上橋", 4, "4.1"), station("下橋", 3, "3.2")
    office.issue(flood(13, 4, *both, status=status))
    officer.go(start).draft({UPPER: "4.2 4.3", "values:下橋": "3.3 3.4"}).press("確認へ進む")
    assert ticks(officer) == [] and "雨量がありません" in officer.text
    officer.go(start).press("文案を作り直す", {UPPER: "42", "values:下橋": "2.9 2.8"})
    asked = "".join(ticks(officer.press("確認へ進む")))
    assert all(words in asked for words in ("下橋 3→2", "桁が違う", "大きく変わって"))


def test_only_the_button_issues(office, officer):
    address, data = drafted(officer).press("確認へ進む").form("発表する")
    officer.post(address, {name: value for name, value in data.items() if name != "act"})
    assert "/confirm/" in officer.address and the_draft(office)


def test_an_overflows_place_that_would_not_be_printed_needs_a_tick(officer):
    officer.go(f"/real/start/{AREA}/water_level/next").draft({"station": "上橋", "values:": "4.1"})
    assert "氾濫した場所」は載りません" in ticks(officer.press("確認へ進む", {"place": "本町"}))[0]


@pytest.mark.parametrize("flooding", ["confirmed", "feared"])
def test_an_overflow_chosen_below_level_five_needs_a_tick(officer, flooding):
    drafted(officer).press("確認へ進む", {"stations.0.flooding": flooding})
    assert "レベルが5ではありません" in "".join(ticks(officer))


def test_a_breach_that_arrived_meanwhile_is_not_left_out_unasked(office, officer):
    wording = drafted(officer, **BREACH).address
    other = [{"site": "新町", "municipalities": [{"code": CITY, "name": "東市"}]}]
    office.issue(
        flood(14, 5, station("上橋", 5, "4.2"), overflows=other, issued="2026-07-10 14:04")
    )
    assert "新町" in "".join(ticks(officer.go(wording).press("確認へ進む")))
    assert ticks(officer.go(wording).press("新しい案にする").press("確認へ進む")) == []

"""What may happen between drafting and issuing, and that nothing typed is dropped."""

import io
import re

import pytest
from PIL import Image

from tests.desk.test_desk import START, UPPER, drafted, officer, the_draft  # noqa: F401
from tests.drafting.test_staff import mark_issued, new, read
from tests.office import AREA, CITY, flood, station
from tests.officer import SEND

# ruff: noqa: F811 (the fixture is imported)
DRILL = START.replace("real", "drill")


def ticks(officer):
    return [legend.text for legend in officer.page.xpath("//*[@class='concern']/legend")]


def field(officer, name):
    return officer.page.xpath("//form[@id='editor']")[0].fields[name]


def test_the_browsers_back_and_the_board_both_lead_to_the_one_draft(office, officer):
    posted = officer.go(START).form("文案を作る", {UPPER: "2.5 2.6", "who": "当番A"})
    officer.post(*posted).press("保存", {"notice": "私の注意"})
    officer.post(posted[0], posted[1] | {UPPER: "4.2"})
    assert "すでにあります" in officer.text and "下書きの「上橋」：2.52.6" in officer.text
    officer.press("文案を作り直す")
    assert (field(officer, "level"), field(officer, "notice")) == ("4", "私の注意")
    assert "作りかけの下書き" in officer.go(START).text and field(officer, UPPER) == "4.2"
    assert officer.post(*posted).status == 422
    assert read(the_draft(office))["level"] == "4"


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


def test_a_draft_without_a_basis_keeps_its_breach_and_takes_the_next_serial(office, officer):
    overflows = [{"site": "本町", "municipalities": [{"code": CITY, "name": "東市"}]}]
    own = flood(1, 5, station("上橋", 5, "4.2"), overflows=overflows, draft="true")
    office.write("bulletins/old/a.yaml", own | {"issued": "2026-07-10 13:50", "observed": "2026-07-10 13:50"})  # fmt: skip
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


def test_a_drill_is_seen_on_the_host_and_never_worded_as_real(office, officer, host):
    (office.folder / "host").mkdir()
    address = host(office.folder / "host")
    office.write("site.yaml", {"publish_command": SEND, "base_url": address, "confirm": "true"})
    assert "訓練のページを掲載しました" in drafted(officer, start=DRILL).issue().text
    assert "公開しました" not in officer.text
    office.write("site.yaml", {"publish_command": "exit 0", "base_url": address, "confirm": "true"})
    assert "訓練のページは、まだ送れていません" in drafted(officer, start=DRILL).issue().text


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


def test_an_overflows_place_that_would_not_be_printed_needs_a_tick(officer):
    officer.go(f"/real/start/{AREA}/water_level/next").draft({"station": "上橋", "values:": "4.1"})
    assert "氾濫した場所」は載りません" in ticks(officer.press("確認へ進む", {"place": "本町"}))[0]


def test_a_report_is_issued_logged_and_printed_and_stays_off_the_site(office, officer):
    start, photograph = f"/real/start/{AREA}/flood_overview/next", io.BytesIO()
    Image.effect_noise((560, 480), 90).save(photograph, "JPEG", quality=100)
    assert photograph.tell() > 300_000
    upload = io.BytesIO(photograph.getvalue()), "現場.jpg"
    officer.go(start).draft().press("保存", {"upload": upload, "sites.0.overview": "けが人あり"})
    assert "記録しました（非公開）" in officer.issue({"attachments.0.alt": "現場"}).text
    assert "けが人あり" in officer.follow("印刷用").text and officer.page.xpath(
        "//img[@alt='現場']"
    )
    assert officer.desk.logbook.lines()[-1].detail.endswith("（非公開）")
    assert not list(office.out.glob("notices/*")) and not (office.folder / "host").exists()
    officer.go("/").follow("取消").draft()
    assert read(the_draft(office))["public"] == "false"


def test_a_notice_of_arrival_follows_its_reading(office):
    office.river()
    course = {"1.5": ("", ""), "2.0": ("advisory", "2"), "4.0": ("danger", "4")}
    course |= {"3.9": ("danger_lifted", "3"), "2.9": ("evacuation_lifted", "2")}
    for hour, (reading, expected) in enumerate(
        (course | {"1.9": ("advisory_lifted", "0")}).items()
    ):
        path = new(office, "water_level", "--station", "上橋", "--values", reading, at=f"{hour}:10")
        assert (read(path)["event"], read(path)["level"]) == expected
        mark_issued(path) if expected[0] else path.unlink()


def test_the_command_revises_one_draft_and_issues_it_after_what_has_come(office):
    path = new(office.river(), "--values", "上橋=2.5,2.6")
    path.write_text(re.sub("headline: .*", "headline: 私の", path.read_text("utf-8")), "utf-8")
    assert new(office, "--values", "上橋=3.1,3.3", "--revise", at="01:20") == path
    assert (read(path)["level"], read(path)["headline"]) == ("3", "私の")
    office.issue(flood(1, 4, station("上橋", 4, "3.4"), issued="2026-07-10 1:25"))
    words = "new", "--out", office.out, "--now", "2026-07-10 1:30", "--issue", path
    output = office.run(*words, typed="n\n", status=2).output
    assert "Since this was drafted" in output and "青川 4→3" in output
    office.run(*words, typed="y\n")
    assert [read(path)[key] for key in ("draft", "serial", "issued")] == ["false", "2", "2026-07-10 01:30"]  # fmt: skip


def test_a_draft_that_cannot_be_read_says_why_it_is_not_issued(office):
    path = office.river().write("bulletins/a.yaml", "draft: true\nstations:\n\t- name: 上橋\n")
    assert "bulletins/a.yaml:3: error" in office.run("new", "--issue", path, status=1).output


def test_the_command_drops_no_option_unsaid(office):
    def said(*words, status):
        return office.run("new", "--out", office.out, "--values", "上橋=4.2", *words, status=status).output  # fmt: skip

    office.river()
    assert "place of the overflow is missing" in said("--cause", "越水", status=1)
    assert "given twice" in said("--values", "上橋=4.3", status=2)
    assert "one reading" in office.run("new", "water_level", "--station", "上橋", "--values", "4.1,4.2", status=1).output  # fmt: skip
    assert "--stage does not apply here" in said("--stage", "出動", status=0)
    assert "第7号" in said("--elsewhere", "7", "2026-07-10 9:10", status=0)

"""What hayami new drafts and asks, and what is questioned in a typed record."""

import re

import pytest

from tests.drafting.test_staff import mark_issued, new, read
from tests.office import AREA, CITY, ROOT, SOON, flood, gauge, station


def test_a_rising_river_is_not_worded_as_steady(office):
    office.write(
        "rivers/a.yaml",
        (ROOT / "content/rivers/nishiki-lower.yaml")
        .read_text("utf-8")
        .replace("overflow: 5.80, ", ""),
    )
    mark_issued(new(office, "--values", "5.35 5.50"))
    text = read(new(office, "--values", "5.75 6.10 6.45 6.80", at="02:10"))["stations"][0]["text"]
    assert "さらに上昇" in text
    assert "直ちに" in text


def test_a_missing_reading_leaves_the_forecasts_heeded(office):
    assert read(new(office.river(), "--values", "上橋=欠測,4.2,5.1"))["level"] == "4"


def test_level_five_has_its_site_its_districts_and_jmas_sentence(office):
    office.river(
        {
            **gauge("上橋"),
            "municipalities": [{"code": CITY, "name": "東市", "districts": ["一", "二"]}],
        }
    )
    feared = read(new(office, "--values", "5.1"))
    assert (
        "青川では既に氾濫が発生している可能性があり、東市では浸水しているおそれ"
        in feared["stations"][0]["text"]
    )
    flags = ("--values", "5.1", "--overflow", "上橋=東市一（左岸）")
    for more, districts in (((), ["一", "二"]), (("--districts", "東市=二"), ["二"])):
        draft = read(new(office, *flags, *more))
        assert draft["headline"].endswith("氾濫が発生　氾濫発生箇所：青川東市一（左岸）")
        assert draft["overflows"][0]["municipalities"][0]["districts"] == districts


def test_the_special_and_the_emergency_bulletin(office):
    special = read(new(office.river(), "--values", "上橋=3.5,4.2", "--special"))
    assert (special["special"], "峠" in special["headline"]) == ("true", False)
    special = read(new(office, "--values", "上橋=3.5,4.2", "--rain-passed"))
    assert special["headline"] == "山口県の大雨は峠を越えたが、河川の増水、氾濫はこれから"
    brief = mark_issued(new(office, "--values", "上橋=4.2", "--emergency"))
    assert (brief["level"], "stations" in brief) == ("4", False)


def test_rainfall_and_contacts_are_asked_for_and_carry_over(office):
    answers = "2.5\n1\n降っています。\n120 30\n2026-07-09 20:00\n電話 000\n"
    mark_issued(new(office.river(), typed=answers))
    mark_issued(new(office, typed="2.6\n1\n\n150\n", at="02:10"))
    office.build(now=SOON)
    assert "9日20時00分～10日1時10分までの流域平均雨量" in office.text("bulletins/*/*-1/index.html")
    text = office.text("bulletins/*/*-2/index.html")
    assert all(part in text for part in ("9日20時00分～10日2時10分", "150ミリ", "電話000"))


def test_without_them_there_is_a_warning_and_no_empty_heading(office):
    office.river().write("site.yaml", {"publish_command": "exit 0"})
    output = office.run("new", "--out", office.out, "--values", "上橋=2.5").output
    assert all(
        part in output for part in ("has no rainfall", "has no contact", "hayami build --publish.")
    )
    mark_issued(*office.content.glob("bulletins/*/*"))
    office.build(now="2100-01-01 0:00")
    assert "雨量" not in [h.text for h in office.page("bulletins/*/*/index.html").iter("h2")]


@pytest.mark.parametrize("stage", ["待機", "準備", "出動", "指示", "警戒", "解除"])
@pytest.mark.parametrize(
    ("name", "form"), [("青川河川事務所", "national"), ("東土木事務所", "prefectural")]
)
def test_a_warning_of_any_stage_is_drafted_on_the_offices_form_and_builds(
    office, stage, name, form
):
    office.river(offices=[{"name": name}])
    flags = ("--station", "上橋", "--stage", stage, "--values", "2.1", "--rain", "山=18,74")
    draft = mark_issued(new(office, "flood_fighting", *flags))
    assert (draft["form"], draft["rain"][0]["total"]) == (form, "74")
    assert "0 error(s)" in office.check()


def test_a_real_draft_during_a_drill_asks_first(office):
    mark_issued(new(office.river(), "--drill", "--values", "上橋=4.5"))
    words = ("new", "--out", office.out, "--now", "2026-07-10 2:00", "--values", "上橋=5.5")
    assert "add --drill" in office.run(*words, typed="\n", status=2).output
    assert len(list(office.content.glob("bulletins/*/*"))) == 1
    assert "Draft:" in office.run(*words, typed="y\n").output
    assert "REAL" not in office.run(*words, "--real").output


@pytest.mark.parametrize(
    "words",
    [["--help"], ["new", "--help"], ["nwe"], ["new", "x"], ["new", "--stpe"], ["new", "--step", "0"],
     ["new", "--step", "a"], ["new", "--area"], ["import-stations"], ["import-stations", "none"], ["check", "a"]],
)  # fmt: skip
def test_under_japanese_click_speaks_japanese(office, words):
    done = office.spawn("--lang", "ja", *words)
    output = done.stdout + done.stderr
    assert "使い方" in output or "エラー" in output
    assert not re.search(
        "Usage|Options|Commands|Error|Try|No such|Missing|Invalid|is not|Did you|default|Show this",
        output,
    )


def test_an_all_clear_is_called_so(office, monkeypatch):
    office.river().issue(flood(1, 2))
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    output = office.run("new", "--out", office.out, "--now", SOON, "--values", "上橋=1.5").output
    assert "第2号 解除：" in output
    assert "レベル0" not in output


def notice(kind, reading, **keys):
    own = {"type": kind, "area": AREA, "serial": 1, "issued": "2026-07-10 1:10", "station": "上橋"}
    return own | {"observed": "2026-07-10 1:00", "water_level": reading} | keys


FOUR = flood(1, 4, station("上橋", 4, "4.35"))


@pytest.mark.parametrize(
    ("records", "question"),
    [
        ([FOUR, flood(2, 0, station("上橋", 0, "1.45"))], "from 4.35 to 1.45"),
        ([flood(1, 2, station("上橋", 2, "2.50", "7.10"))], "from 2.50 to 7.10"),
        ([flood(1, 3, station("上橋", 3, "4.00"))], "at or above 氾濫危険水位, but its level is 3"),
        ([flood(1, 2, station("上橋", 2, "3.10", "3.20"))], "at or above 避難判断水位"),
        ([flood(1, 0, station("上橋", 0, "2.00"))], "at or above 氾濫注意水位"),
        ([flood(1, 3, station("上橋", 3, text="「氾濫危険水位」に到達しました。"))], "the level given is 3"),
        ([flood(1, 2, headline="青川では、氾濫注意水位を下回る")], "the level given is 2"),
        ([notice("flood_fighting", "2.00", stage="解除")], "解除, but the water level 2.00 is at or above 氾濫注意水位"),
        ([notice("flood_fighting", "0.99", stage="出動")], "below 氾濫注意水位"),
        ([notice("water_level", "3.99", event="氾濫危険水位", level=4)], "below 氾濫危険水位"),
        ([notice("water_level", "4.00", event="氾濫危険水位解除", level=0)], "at or above 氾濫危険水位"),
        ([FOUR, flood(2, 3, station("上橋", 3, "3.45", "3.10"))], ""),
        ([FOUR, flood(9, 0, station("上橋", 0, "1.45"))], ""),
        ([flood(1, 2, station("上橋", 2, "3.10", "3.00"))], ""),
        ([flood(1, 3, station("上橋", 3, "4.00"), markup="plain")], ""),
        ([flood(1, 3, station("上橋", 3, "4.00")), flood(2, 4, station("上橋", 4, "4.10"))], ""),
        ([notice("flood_fighting", "1.99", stage="解除")], ""),
    ],
)  # fmt: skip
def test_a_slip_is_questioned_and_the_record_stands(evidence, records, question):
    asked = [str(p) for p in evidence.issue(*records).at().read.problems if p.urgent]
    assert [question in line and ": warning: " in line for line in asked] == [True] * bool(question)

import re

from tests.drafts import mark_issued, new, read_yaml
from tests.office import CITY, SOON, flood, station


def test_the_command_revises_one_draft_and_issues_it_after_what_has_come(office):
    path = new(office.river(), "--values", "上橋=2.5,2.6")
    path.write_text(re.sub("headline: .*", "headline: 私の", path.read_text("utf-8")), "utf-8")
    assert new(office, "--values", "上橋=3.1,3.3", "--revise", at="01:20") == path
    assert (read_yaml(path)["level"], read_yaml(path)["headline"]) == ("3", "私の")
    office.issue(flood(1, 4, station("上橋", 4, "3.4"), issued="2026-07-10 1:25"))
    words = "new", "--out", office.out, "--now", "2026-07-10 1:30", "--issue", path
    output = office.run(*words, typed="n\n", status=2).output
    assert "Since this was drafted" in output and "青川 4→3" in output
    office.run(*words, typed="y\n")
    assert [read_yaml(path)[key] for key in ("draft", "serial", "issued")] == ["false", "2", "2026-07-10 01:30"]  # fmt: skip


def test_the_command_drops_no_option_unsaid(office):
    def said(*words, status):
        return office.run("new", "--out", office.out, "--values", "上橋=4.2", *words, status=status).output  # fmt: skip

    office.river()
    assert "place of the overflow is missing" in said("--cause", "越水", status=1)
    assert "given twice" in said("--values", "上橋=4.3", status=2)
    assert "one reading" in office.run("new", "water_level", "--station", "上橋", "--values", "4.1,4.2", status=1).output  # fmt: skip
    assert "--stage does not apply here" in said("--stage", "出動", status=0)
    assert "第7号" in said("--elsewhere", "7", "2026-07-10 9:10", status=0)


def test_the_command_writes_no_draft_that_a_control_character_would_damage(office):
    typed = "--values", "上橋=4.2", "--overflow", "上橋=本\x1b[D町"
    assert "control character" in office.river().run("new", *typed, status=1).output
    assert not list(office.content.glob("bulletins/*"))


def test_an_all_clear_is_called_so(office, monkeypatch):
    office.river().issue(flood(1, 2))
    monkeypatch.setenv("HAYAMI_LANG", "ja")
    output = office.run("new", "--out", office.out, "--now", SOON, "--values", "上橋=1.5").output
    assert "第2号 解除：" in output
    assert "レベル0" not in output


def test_a_draft_is_not_published_until_it_is_marked_issued(office):
    draft = new(office.river(), typed="４．１０、4.3\n1.5\n")
    assert office.levels()[CITY] == 0
    assert mark_issued(draft)["headline"] == "青川では、氾濫危険水位に到達し、氾濫のおそれあり"
    assert office.levels()[CITY] == 4


def test_a_station_may_be_typed_with_its_operator(office):
    draft = read_yaml(new(office.river(), "--values", "上橋(国)=2.10"))
    assert draft["stations"][0]["values"] == ["2.10"]

"""What a draft starts with: staff's answers, and what it carries on from the last record."""

import re

import pytest

from builder.model.kinds import KINDS
from builder.model.times import clock_time, parse_time
from tests.drafts import mark_issued, new, read_yaml
from tests.office import AREA, flood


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


@pytest.mark.parametrize("kind", sorted(KINDS.keys() - {"flood"}))
def test_a_draft_of_any_kind_has_only_its_own_keys_and_stops_no_build(office, kind):
    draft = new(
        office.river().issue(flood(1)), kind, "--station", "上橋", "--stage", "準備", at="02:00"
    )
    assert read_yaml(draft)["type"] == kind
    assert not re.search("is not a key|belongs? here", office.check())
    office.build()
    assert not (office.out / "notices").exists()


def test_a_drafted_warning_is_ready_to_issue(office):
    mark_issued(
        new(
            office.river(),
            "flood_fighting",
            "--station",
            "下橋",
            "--stage",
            "出動",
            "--values",
            "下橋=2.10",
        )
    )
    office.build()
    assert "10日1時10分現在2.10mです。" in office.text("notices/*/*/index.html")


def issued(office, kind, serial=1, **keys):
    opening = {"type": kind, "area": AREA, "serial": serial, "issued": "2026-07-10 01:00"}
    return office.river().issue(opening | keys)


TYPHOON = {
    "prefecture": "山口県",
    "typhoon": "7",
    "observed": "2026-07-10 00:30",
    "pressure": "950",
    "wind": "40",
    "port": "東港",
    "high_tide": "2026-07-10 06:00",
    "tide_level": "1.80",
}


@pytest.mark.parametrize(
    ("stage", "instructions"),
    [("準備", ["1", "3", "7", "10", "巡視すること。"]), ("出動", ["1", "3", "7", "10"])],
)
def test_the_next_surge_warning_is_about_the_same_typhoon(office, stage, instructions):
    chosen = [1, 3, 7, 10, "巡視すること。"]
    issued(office, "storm_surge", stage="準備", instructions=chosen, **TYPHOON)
    draft = mark_issued(new(office, "storm_surge", "--stage", stage))
    assert draft.items() >= (TYPHOON | {"stage": stage, "instructions": instructions}).items()
    office.build()
    assert ("出動し、警戒" in office.text("notices/*/*-2/index.html")) == (stage == "出動")


def test_a_time_that_is_given_replaces_the_one_that_would_be_carried_on(office):
    issued(office, "storm_surge", stage="準備", instructions=[1, 3], **TYPHOON)
    draft = read_yaml(new(office, "storm_surge", "--observed", "2026-07-10 01:05"))
    assert (draft["stage"], draft["observed"]) == ("prepare", "2026-07-10 01:05")


@pytest.mark.parametrize(
    ("last", "stage"),
    [({}, "解除"), ({"stage": "解除"}, "準備"), ({"issued": "2026-07-01 01:00"}, "準備")],
)
def test_nothing_is_carried_into_an_all_clear_or_the_next_typhoon(office, last, stage):
    issued(office, "storm_surge", **TYPHOON | {"stage": "準備", "instructions": [1]} | last)
    draft = read_yaml(new(office, "storm_surge", "--stage", stage))
    assert (draft["typhoon"], draft["pressure"]) == ("", "")


def test_what_is_carried_on_from_a_private_record_stays_private(office):
    issued(office, "storm_surge", stage="準備", instructions=[1, 3], public=False, **TYPHOON)
    assert read_yaml(new(office, "storm_surge", "--stage", "出動"))["public"] == "false"


def test_the_next_report_keeps_its_boxes_and_asks_for_a_new_promise(office):
    sites = [{"place": "本町", "overview": "調査中（2026-07-10 01:10）"}, {"place": "栄町"}]
    issued(office, "flood_overview", prefecture="山口県", sites=sites)
    path = new(office, "flood_overview")
    draft = read_yaml(path)
    assert (draft["serial"], draft["prefecture"], draft["next_report"]) == ("2", "山口県", "")
    assert [(s["place"], s["overview"], s["bank"]) for s in draft["sites"]] == [
        ("本町", "調査中", ""),
        ("栄町", "", ""),
    ]
    refusal = office.run("new", "--out", office.out, "--issue", path, status=1).output
    assert "needs the time of the next report" in refusal


def test_a_crossing_keeps_its_time_until_the_next_threshold_is_crossed(office):
    office.river()
    night = [
        ("01:10", "3.10", 3, "避難判断水位3.00mに達しました", "01:10"),
        ("02:10", "3.50", 3, "避難判断水位3.00mに達しました", "01:10"),
        ("03:10", "4.20", 4, "4.00mに達しました", "03:10"),
        ("04:10", "-", 4, "4.00mに達しました", "03:10"),
        ("05:10", "3.90", 3, "4.00mを下回りました", "05:10"),
        ("06:10", "3.40", 3, "4.00mを下回りました", "05:10"),
        ("07:10", "4.10", 4, "4.00mに達しました", "07:10"),
    ]
    for at, reading, *_ in night:
        mark_issued(new(office, "water_level", "--station", "上橋", "--values", reading, at=at))
    office.build()
    for serial, (_, _, level, event, crossed) in enumerate(night, 1):
        notice = office.json(f"notices/*/*-{serial}-*/notice.json")
        assert notice["level"] == level and event in notice["sentences"][0]
        assert clock_time(parse_time(f"2026-07-10 {crossed}")) in notice["sentences"][0]


def test_an_overflow_goes_on_though_the_reading_falls(office):
    overflow = {"level": "5", "event": "overflow", "place": "本町", "cause": "越水"}
    issued(office, "water_level", station="上橋", **overflow)
    draft = read_yaml(new(office, "water_level", "--station", "上橋", "--values", "3.50"))
    assert draft.items() >= overflow.items()


def test_a_notice_of_arrival_follows_its_reading(office):
    def drafted_from(reading, at):
        return new(office, "water_level", "--station", "上橋", "--values", reading, at=at)

    def issued_from(reading, at):
        notice = mark_issued(drafted_from(reading, at))
        return notice["event"], notice["level"]

    office.river()
    too_low = drafted_from("1.5", at="0:10")
    assert (read_yaml(too_low)["event"], read_yaml(too_low)["level"]) == ("", "")
    too_low.unlink()
    assert issued_from("2.0", at="1:10") == ("advisory", "2")
    assert issued_from("4.0", at="2:10") == ("danger", "4")
    assert issued_from("3.9", at="3:10") == ("danger_lifted", "3")
    assert issued_from("2.9", at="4:10") == ("evacuation_lifted", "2")
    assert issued_from("1.9", at="5:10") == ("advisory_lifted", "0")

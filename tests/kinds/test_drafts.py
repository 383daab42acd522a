"""What a draft starts with: staff's answers, and what it carries on from the last record."""

import pytest

from builder.model.times import clock_time, parse_time
from tests.drafting.test_staff import mark_issued, new, read
from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, station


@pytest.mark.parametrize("typed", ["30,120", "30, 120", "３０，１２０", "30mm 120mm"])
def test_a_comma_parts_the_two_amounts_of_rain(office, typed):
    words = "--station", "上橋", "--stage", "出動", "--values", "2.5", "--rain", f"広瀬={typed}"
    (rain,) = read(new(office.river(), "flood_fighting", *words))["rain"]
    assert (rain["hourly"], rain["total"]) == ("30", "120")


@pytest.mark.parametrize(
    ("words", "refusal"),
    [
        (("--values", "2.5", "--rain", "広瀬=30,1,200"), "more than two amounts"),
        (("--values", "1,200"), "could be one number or two"),
    ],
)
def test_a_thousands_separator_is_not_misread(office, words, refusal):
    command = "new", "flood_fighting", "--out", office.out, "--station", "上橋", *words
    result = office.river().run(*command, status=None)
    assert result.exit_code and refusal in result.output


@pytest.fixture
def overflowed(office, officer):
    """The first screen after an overflow at 上橋, which named one of 東市's two districts."""
    east = {"code": CITY, "name": "東市", "districts": ["本町", "栄町"]}
    upper = gauge("上橋", municipalities=[east, {"code": TOWN, "name": "西市"}])
    office.river(upper, gauge("下橋", TOWN, VILLAGE))
    overflow = {"site": "本町左岸", "municipalities": [east | {"districts": ["本町"]}]}
    breached = station("上橋", 5, "5.20", flooding="confirmed")
    office.issue(flood(1, 5, breached, overflows=[overflow]))
    return officer.go(f"/real/start/{AREA}/flood/next")


@pytest.mark.parametrize(
    ("typed", "threatened"),
    [
        ({}, [{"東市": ["本町"]}]),
        ({"districts:東市": "本町、栄町"}, [{"東市": ["本町", "栄町"]}]),
        ({"districts:東市": "川端"}, [{"東市": ["本町", "川端"]}]),
        ({"districts:西市": "西新町"}, [{"東市": ["本町"], "西市": ["西新町"]}]),
        (
            {"overflow:上橋": "栄町右岸"},
            [{"東市": ["本町"]}, {"東市": ["本町", "栄町"], "西市": []}],
        ),
    ],
)
def test_a_district_is_added_to_the_overflow_that_goes_on(office, overflowed, typed, threatened):
    overflowed.draft({"values:上橋": "5.30"} | typed)
    (draft,) = office.content.glob("bulletins/*/*.yaml")
    assert threatened == [
        {town["name"]: town.get("districts", []) for town in overflow["municipalities"]}
        for overflow in read(draft)["overflows"]
    ]
    assert ("「本町」は、残しています" in overflowed.text) == ("川端" in typed.values())
    assert ("地区をすべて入れました" in overflowed.text) == ("overflow:上橋" in typed)


def test_a_district_that_no_overflow_reaches_is_refused(overflowed):
    overflowed.draft({"values:上橋": "5.30", "districts:南町": "川下"})
    assert overflowed.status == 422 and "この市区町村はありません" in overflowed.text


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
    draft = read(new(office, "storm_surge", "--observed", "2026-07-10 01:05"))
    assert (draft["stage"], draft["observed"]) == ("prepare", "2026-07-10 01:05")


@pytest.mark.parametrize(
    ("last", "stage"),
    [({}, "解除"), ({"stage": "解除"}, "準備"), ({"issued": "2026-07-01 01:00"}, "準備")],
)
def test_nothing_is_carried_into_an_all_clear_or_the_next_typhoon(office, last, stage):
    issued(office, "storm_surge", **TYPHOON | {"stage": "準備", "instructions": [1]} | last)
    draft = read(new(office, "storm_surge", "--stage", stage))
    assert (draft["typhoon"], draft["pressure"]) == ("", "")


def test_what_is_carried_on_from_a_private_record_stays_private(office):
    issued(office, "storm_surge", stage="準備", instructions=[1, 3], public=False, **TYPHOON)
    assert read(new(office, "storm_surge", "--stage", "出動"))["public"] == "false"


def test_the_next_report_keeps_its_boxes_and_asks_for_a_new_promise(office):
    sites = [{"place": "本町", "overview": "調査中（2026-07-10 01:10）"}, {"place": "栄町"}]
    issued(office, "flood_overview", prefecture="山口県", sites=sites)
    path = new(office, "flood_overview")
    draft = read(path)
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
    draft = read(new(office, "water_level", "--station", "上橋", "--values", "3.50"))
    assert draft.items() >= overflow.items()

"""A telegram whose kind and area can be read always gives its level."""

import copy
import re

import pytest
from lxml import etree

from builder.model.notation import Gap
from builder.sources.files import read_file
from tests.agency import SHONAI, TELEGRAMS
from tests.office import AREA, CITY, ROOT, SOON, TOWN, VILLAGE, flood, gauge, station
from tests.pipeline.states import DEMO, published_state
from tests.states import in_doubt, sure, unknown

LEVEL_THREE = TELEGRAMS["shonai/2"].decode()
TOKI = "21212"  # at level 3 in that telegram
SHORTLY_AFTER = "2026-07-10 13:00"


@pytest.fixture
def shonai(evidence):
    """庄内川, with 第1号 at level 2."""
    evidence.write("rivers/shonai.yaml", (ROOT / "content/rivers/shonai.yaml").read_bytes())
    evidence.write("bulletins/1.xml", TELEGRAMS["shonai/1"])
    return evidence


def state_with(shonai, telegram):
    shonai.write("bulletins/2.xml", telegram)
    return shonai.at(SHORTLY_AFTER).state(TOKI)


def test_a_rainfall_that_is_no_number_leaves_a_gap_and_a_warning(shonai):
    telegram = re.sub(r"(<jmx_eb:Precipitation [^>]*>)\d+", r"\1約120", LEVEL_THREE, count=1)
    assert state_with(shonai, telegram) == sure(3)
    assert any(re.match(r"bulletins/2.xml:\d+: warning: .*約120", line) for line in shonai.said())
    rain = shonai.timeline(SHONAI).issues[-1].record.rainfall
    assert rain.basins[0].periods[0].amount == Gap.MISSING


def test_a_forecast_never_passes_for_a_reading_whose_time_is_lost():
    root = etree.fromstring(LEVEL_THREE.encode())
    root.find(
        ".//{*}MeteorologicalInfos[@type='水位・流量情報']//{*}TimeDefine/{*}DateTime"
    ).text = "?"
    record = read_file("bulletins/a.xml", etree.tostring(root)).sourced.value
    assert [station.values for station in record.stations if station.values] == []


def with_each_field_spoilt(spoilt):
    """The telegram with one value spoilt, for the first element at each path."""
    root, seen = etree.fromstring(LEVEL_THREE.encode()), set()
    for index, element in enumerate(root.iter("{*}*")):
        path = "/".join(etree.QName(e).localname for e in (*element.iterancestors(), element))
        if (element.text or "").strip() and path not in seen:
            seen.add(path)
            changed = copy.deepcopy(root)
            [*changed.iter("{*}*")][index].text = spoilt
            yield path, etree.tostring(changed, encoding="utf-8")


@pytest.mark.parametrize("spoilt", ["約120", "", "\ufffd", "\x85"])
def test_no_single_spoilt_field_hides_the_level(shonai, spoilt):
    states = {path: state_with(shonai, data) for path, data in with_each_field_spoilt(spoilt)}
    assert len(states) > 40
    assert {path: state for path, state in states.items() if state[1] != 3} == {}
    only_displayed = [path for path in states if re.search("Meteorological|Office", path)]
    assert {path: states[path] for path in only_displayed} == dict.fromkeys(only_displayed, (3, 3))


def test_a_telegram_that_is_cut_after_its_head_gives_its_level_with_a_doubt(shonai):
    assert state_with(shonai, LEVEL_THREE.partition("<Body")[0]) == unknown("unread", last_known=3)


def test_an_unreadable_withdrawal_or_drill_raises_no_level(shonai):
    head = LEVEL_THREE.partition("<Body")[0]
    assert state_with(shonai, head.replace("<InfoType>発表", "<InfoType>取消")) == unknown(
        "unread", last_known=2
    )
    assert state_with(shonai, head.replace("<Status>通常", "<Status>訓練")) == sure(2)


def test_a_new_edition_of_the_telegram_is_read_with_a_warning(shonai):
    telegram = LEVEL_THREE.replace("洪水予報</Title>", "洪水予報（Ｒ０９）</Title>", 1)
    assert state_with(shonai, telegram) == sure(3)
    assert any("is new to Hayami" in line for line in shonai.said())


@pytest.mark.parametrize("code", ["", "0000000", "２１２？"])
def test_a_municipality_without_a_legible_code_is_found_by_its_name(evidence, code):
    evidence.write("bulletins/a.xml", LEVEL_THREE.replace(f">{TOKI}00<", f">{code}<"))
    record = evidence.at(SHORTLY_AFTER).timeline(SHONAI).issues[-1].record
    assert [town.code for town in record.stations[0].municipalities] == [TOKI, "21204"]


def test_a_warned_station_that_the_river_lacks_may_be_any_that_the_telegram_omits(evidence):
    evidence.river(gauge("新上橋", CITY), gauge("下橋", TOWN))
    warned = flood(1, 4, station("新上橋", 4, "4.10"), station("下橋", 0, "1.00"))
    evidence.write("bulletins/a.xml", evidence.telegram(warned))
    evidence.river(gauge("上橋", CITY, VILLAGE), gauge("下橋", TOWN)).at(SOON)
    assert evidence.states() == {CITY: sure(4), TOWN: sure(0), VILLAGE: sure(4)}
    assert any("has no station “新上橋”" in p.text.en and p.urgent for p in evidence.read.problems)


def test_a_telegram_finds_a_station_that_the_river_lists_among_its_others(evidence):
    evidence.write("bulletins/a.xml", evidence.telegram(flood(1, 4)))
    evidence.river(gauge("下橋", TOWN), other_stations=[gauge("上橋", VILLAGE)]).at()
    assert evidence.state(VILLAGE) == sure(4)


def test_a_main_text_that_names_no_station_may_be_about_any(evidence):
    both = flood(1, 4, station("上橋", 4, "4.10"), station("下橋", 3, "3.10"))
    root = etree.fromstring(evidence.telegram(both))
    lower = root.findall(".//{*}Warning/{*}Item/{*}Stations/..")[1]
    lower.remove(lower.find("{*}Stations"))
    lower.find(".//{*}Text").text = "【警戒レベル３相当】水位が上がっています。"
    evidence.write("bulletins/a.xml", etree.tostring(root))
    assert evidence.at().state(VILLAGE) == sure(4)


@pytest.mark.parametrize("lost", ["Kind", "Property", "Type", "Text"])
@pytest.mark.parametrize("is_emptied", [False, True])
def test_a_station_whose_main_text_is_lost_is_not_taken_for_below_two(evidence, lost, is_emptied):
    both = flood(1, 4, station("上橋", 4, "4.10"), station("下橋", 3, "3.10"))
    root = etree.fromstring(evidence.telegram(both))
    element = root.findall(".//{*}Warning/{*}Item/{*}Stations/..")[1].find(f".//{{*}}{lost}")
    if is_emptied:
        element.clear()
    else:
        element.getparent().remove(element)
    evidence.write("bulletins/a.xml", etree.tostring(root))
    assert evidence.at().state(VILLAGE) == sure(4)
    assert any("main text is missing" in line for line in evidence.said())


@pytest.mark.parametrize(
    ("lost", "message"),
    [
        ("Control", "has no Control/Title.\nGet the file again"),
        ("Head", "has no Head.\nGet the file again"),
        ("Headline", "Headline/Information/Item/Kind is missing"),
    ],
)
def test_a_telegram_that_lacks_a_part_is_told_which_and_not_to_be_moved_away(lost, message):
    damaged = re.sub(rf"(?s)<{lost}\b.*</{lost}>", "", LEVEL_THREE)
    (problem,) = read_file("bulletins/a.xml", damaged.encode()).problems
    assert message in problem.text.en


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_telegram_that_is_cut_within_a_character_is_called_cut_short(encoding):
    start = LEVEL_THREE[: LEVEL_THREE.index("主文") + 1]
    (problem,) = read_file("bulletins/a.xml", start.encode(encoding)[:-1]).problems
    assert "cut short" in problem.text.en


def test_check_says_when_the_rivers_name_is_not_the_telegrams(evidence):
    evidence.write("bulletins/a.xml", evidence.telegram(flood(1, 2)))
    assert not any("call this area" in line for line in evidence.at().said())
    (said,) = (
        line for line in evidence.river(name="青川（下流）").at().said() if "call this" in line
    )
    assert said.startswith(f"rivers/{AREA}.yaml:2: warning: JMA's telegrams call this area “青川”")


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("見込み", "見\ufffdみ", 0, "A character here was lost"),
        ("<Type>主文", "<Type>主\ufffd", 1, "Type is garbled"),
        ("志段味", "志太見", 0, "The river's file has no station “志太見”"),
    ],
)
def test_damage_within_a_well_formed_telegram(office, old, new, status, message):
    river = (ROOT / "content/rivers/shonai.yaml").read_text("utf-8")
    office.write("rivers/a.yaml", re.sub(r"(?m)^    code: .*\n", "", river))
    office.write("bulletins/a.xml", DEMO.replace(old, new))
    assert message in office.check(status=status)


def test_an_all_clear_telegram_that_gives_a_level_is_shown_at_that_level(office):
    lifted = re.sub(
        "<Name>レベル３氾濫警報</Name><Code>3.", "<Name>レベル２氾濫注意報解除</Name><Code>10", DEMO
    )
    office.write("bulletins/a.xml", lifted)
    office.build(status=3, now=SOON)
    assert published_state(office, "21212") == in_doubt("contradiction", level=3)
    assert "警戒レベル3相当の記載があります" in office.text("bulletins/*/*/index.html")

import pytest

from tests.office import AREA, flood, station


def notice(kind, reading, **keys):
    identity = {
        "type": kind,
        "area": AREA,
        "serial": 1,
        "issued": "2026-07-10 1:10",
        "station": "上橋",
    }
    return identity | {"observed": "2026-07-10 1:00", "water_level": reading} | keys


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

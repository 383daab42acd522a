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
        pytest.param(
            [FOUR, flood(2, 0, station("上橋", 0, "1.45"))],
            "from 4.35 to 1.45",
            id="a fall of three metres in an hour",
        ),
        pytest.param(
            [flood(1, 2, station("上橋", 2, "2.50", "7.10"))],
            "from 2.50 to 7.10",
            id="a forecast rise of over four metres",
        ),
        pytest.param(
            [flood(1, 3, station("上橋", 3, "4.00"))],
            "at or above 氾濫危険水位, but its level is 3",
            id="level 3 at the danger level",
        ),
        pytest.param(
            [flood(1, 2, station("上橋", 2, "3.10", "3.20"))],
            "at or above 避難判断水位",
            id="level 2 while rising above the evacuation level",
        ),
        pytest.param(
            [flood(1, 0, station("上橋", 0, "2.00"))],
            "at or above 氾濫注意水位",
            id="an all-clear at the advisory level",
        ),
        pytest.param(
            [flood(1, 3, station("上橋", 3, text="「氾濫危険水位」に到達しました。"))],
            "the level given is 3",
            id="a text that says danger at level 3",
        ),
        pytest.param(
            [flood(1, 2, headline="青川では、氾濫注意水位を下回る")],
            "the level given is 2",
            id="a headline that says lifted at level 2",
        ),
        pytest.param(
            [notice("flood_fighting", "2.00", stage="解除")],
            "解除, but the water level 2.00 is at or above 氾濫注意水位",
            id="teams are stood down at the advisory level",
        ),
        pytest.param(
            [notice("flood_fighting", "0.99", stage="出動")],
            "below 氾濫注意水位",
            id="teams are turned out below the standby level",
        ),
        pytest.param(
            [notice("water_level", "3.99", event="氾濫危険水位", level=4)],
            "below 氾濫危険水位",
            id="an arrival at the danger level that has not reached it",
        ),
        pytest.param(
            [notice("water_level", "4.00", event="氾濫危険水位解除", level=0)],
            "at or above 氾濫危険水位",
            id="a lifting of the danger level that is still at it",
        ),
        pytest.param(
            [FOUR, flood(2, 3, station("上橋", 3, "3.45", "3.10"))],
            "",
            id="sound: a fall of under a metre",
        ),
        pytest.param(
            [FOUR, flood(9, 0, station("上橋", 0, "1.45"))],
            "",
            id="sound: a fall of three metres in eight hours",
        ),
        pytest.param(
            [flood(1, 2, station("上橋", 2, "3.10", "3.00"))],
            "",
            id="sound: level 2 while falling above the evacuation level",
        ),
        pytest.param(
            [flood(1, 3, station("上橋", 3, "4.00"), markup="plain")],
            "",
            id="sound: a telegram is not questioned",
        ),
        pytest.param(
            [flood(1, 3, station("上橋", 3, "4.00")), flood(2, 4, station("上橋", 4, "4.10"))],
            "",
            id="sound: the slip has been passed",
        ),
        pytest.param(
            [notice("flood_fighting", "1.99", stage="解除")],
            "",
            id="sound: teams are stood down below the advisory level",
        ),
    ],
)
def test_a_slip_is_questioned_and_the_record_stands(evidence, records, question):
    asked = [str(p) for p in evidence.issue(*records).at().read.problems if p.urgent]
    if question:
        (line,) = asked
        assert question in line and ": warning: " in line
    else:
        assert asked == []

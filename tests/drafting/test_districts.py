import pytest

from tests.drafts import read_yaml
from tests.office import AREA, CITY, TOWN, VILLAGE, flood, gauge, station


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
        for overflow in read_yaml(draft)["overflows"]
    ]
    assert ("「本町」は、残しています" in overflowed.text) == ("川端" in typed.values())
    assert ("地区をすべて入れました" in overflowed.text) == ("overflow:上橋" in typed)


def test_a_district_that_no_overflow_reaches_is_refused(overflowed):
    overflowed.draft({"values:上橋": "5.30", "districts:南町": "川下"})
    assert overflowed.status == 422 and "この市区町村はありません" in overflowed.text

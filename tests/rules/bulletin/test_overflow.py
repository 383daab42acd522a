import pytest

from tests.office import CITY, TOWN, VILLAGE, flood, station

UPPER, LOWER = station("上橋", 5), station("下橋", 5)
CONFIRMED, FEARED = {"flooding": "confirmed"}, {"flooding": "feared"}
AT_VILLAGE = [{"site": "左岸", "municipalities": [{"code": VILLAGE, "name": "南町"}]}]


@pytest.mark.parametrize(
    ("record", "towns"),
    [
        pytest.param(flood(1, 5, UPPER | FEARED), set(), id="only feared"),
        pytest.param(
            flood(1, 5, UPPER | CONFIRMED, LOWER | FEARED),
            {CITY, TOWN},
            id="confirmed at one station and feared at the other",
        ),
        pytest.param(
            flood(1, 5, UPPER | CONFIRMED, LOWER | FEARED, overflows=AT_VILLAGE),
            {CITY, TOWN, VILLAGE},
            id="confirmed, with a site that threatens the village",
        ),
        pytest.param(
            flood(1, 5, UPPER | FEARED, overflows=AT_VILLAGE),
            set(),
            id="feared, with a site that threatens the village",
        ),
        pytest.param(
            flood(1, 5, UPPER, headline="《氾濫発生》青川では、氾濫が発生"),
            {CITY, TOWN},
            id="confirmed by the headline",
        ),
        pytest.param(
            flood(1, 5, headline="《氾濫発生》青川") | {"stations": []},
            {CITY, TOWN, VILLAGE},
            id="confirmed by the headline, with no stations",
        ),
        pytest.param(
            flood(1, 5) | {"stations": []}, set(), id="level 5 with no stations and no word of it"
        ),
    ],
)
def test_an_overflow_is_confirmed_only_where_the_bulletin_confirms_it(evidence, record, towns):
    assert set(evidence.issue(record).at().area().alerts[0].overflowed) == towns

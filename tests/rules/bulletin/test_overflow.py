import pytest

from tests.office import CITY, TOWN, VILLAGE, flood, station

UPPER, LOWER = station("上橋", 5), station("下橋", 5)
CONFIRMED, FEARED = {"flooding": "confirmed"}, {"flooding": "feared"}
AT_VILLAGE = [{"site": "左岸", "municipalities": [{"code": VILLAGE, "name": "南町"}]}]


@pytest.mark.parametrize(
    ("record", "towns"),
    [
        (flood(1, 5, UPPER | FEARED), set()),
        (flood(1, 5, UPPER | CONFIRMED, LOWER | FEARED), {CITY, TOWN}),
        (flood(1, 5, UPPER | CONFIRMED, LOWER | FEARED, overflows=AT_VILLAGE), {CITY, TOWN, VILLAGE}),
        (flood(1, 5, UPPER | FEARED, overflows=AT_VILLAGE), set()),
        (flood(1, 5, UPPER, headline="《氾濫発生》青川では、氾濫が発生"), {CITY, TOWN}),
        (flood(1, 5, headline="《氾濫発生》青川") | {"stations": []}, {CITY, TOWN, VILLAGE}),
        (flood(1, 5) | {"stations": []}, set()),
    ],
)  # fmt: skip
def test_an_overflow_is_confirmed_only_where_the_bulletin_confirms_it(evidence, record, towns):
    assert set(evidence.issue(record).at().area().alerts[0].overflowed) == towns

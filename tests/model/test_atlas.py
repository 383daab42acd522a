import pytest

from builder.model.atlas import parse_position


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("北緯34°09′47″ 東経132°10′44″", (1321789, 341631)),
        ("東経１３２度１０分４４秒　北緯３４度９分４７秒", (1321789, 341631)),
        ("34.1631 132.1789", (1321789, 341631)),
        ("河口から12.4km、左岸", None),
    ],
)
def test_a_position_is_read_as_offices_write_it(text, point):
    assert parse_position(text) == point

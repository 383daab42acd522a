from decimal import Decimal

import pytest

from builder.model.notation import Gap, parse_value
from builder.problems import InvalidError


def test_numbers():
    assert [parse_value(t) for t in ("−0.04", "1,017.00", "ー")] == [
        Decimal("-0.04"),
        1017,
        Gap.MISSING,
    ]
    for typed in ("535cm", "5,35", "1e3", "NaN", "5.3.5"):
        with pytest.raises(InvalidError):
            parse_value(typed)

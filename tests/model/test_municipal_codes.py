import pytest

from builder.model.municipal_codes import parse_municipal_code
from builder.problems import InvalidError


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("05210", "05210"),
        ("052108", "05210"),
        ("0521000", "05210"),
        ("5210", "05210"),
        ("52108", "05210"),
        ("521000", "05210"),
        ("３５２０８", "35208"),
        ("352080", "35208"),
    ],
)
def test_municipality_codes(typed, code):
    assert parse_municipal_code(typed) == code


@pytest.mark.parametrize("typed", ["352081", "99999", "123", "../..", "122700"])
def test_a_wrong_or_ambiguous_municipality_code_is_refused(typed):
    with pytest.raises(InvalidError):
        parse_municipal_code(typed)

import pytest

from tests.drafts import new, read_yaml


@pytest.mark.parametrize("typed", ["30,120", "30, 120", "３０，１２０", "30mm 120mm"])
def test_a_comma_parts_the_two_amounts_of_rain(office, typed):
    words = "--station", "上橋", "--stage", "出動", "--values", "2.5", "--rain", f"広瀬={typed}"
    (rain,) = read_yaml(new(office.river(), "flood_fighting", *words))["rain"]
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

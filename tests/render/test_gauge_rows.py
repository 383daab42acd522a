import pytest

from tests.office import flood, station, words

PAGE = "bulletins/*/*/index.html"


@pytest.mark.parametrize(
    ("values", "rows"),
    [
        (
            ["2.50", "欠測", "欠測", "2.60", "2.60"],
            [
                "10日22時00分の状況2.50↑",
                "10日23時00分～11日0時00分の予測欠測",
                "11日1時00分の予測2.60",
                "11日2時00分の予測2.60",
            ],
        ),
        (
            ["欠測", "欠測", "未計算", "未計算"],
            ["10日22時00分～23時00分の状況・予測欠測", "11日0時00分～1時00分の予測未計算"],
        ),
    ],
)
def test_a_run_of_missing_values_is_one_row(office, values, rows):
    office.river().issue(flood(22, 2, station("上橋", 2, *values))).build()
    (table,) = office.page(PAGE).find_class("bars")
    assert [words(row) for row in table.find("tbody")] == rows

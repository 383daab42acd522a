import re

import pytest


@pytest.mark.parametrize(
    "words",
    [["--help"], ["new", "--help"], ["nwe"], ["new", "x"], ["new", "--stpe"], ["new", "--step", "0"],
     ["new", "--step", "a"], ["new", "--area"], ["import-stations"], ["import-stations", "none"], ["check", "a"]],
)  # fmt: skip
def test_under_japanese_click_speaks_japanese(office, words):
    done = office.spawn("--lang", "ja", *words)
    output = done.stdout + done.stderr
    assert "使い方" in output or "エラー" in output
    assert not re.search(
        "Usage|Options|Commands|Error|Try|No such|Missing|Invalid|is not|Did you|default|Show this",
        output,
    )

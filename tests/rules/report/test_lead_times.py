from tests.flood_reports import report, upper, verdicts
from tests.office import SOON


def test_a_level_that_had_been_lowered_again_gives_no_lead(office):
    office.river().issue(upper(1, 3, "2.50"), upper(2, 2, "2.40"), upper(3, 3, "3.20"))
    office.issue(upper(4, 3, "4.10")).build(now=SOON)
    found = verdicts(report(office))
    assert found["避難判断水位"] == "到達の10分～1時間10分あとに発表"
    assert found["氾濫危険水位"] == "到達のあとに、このレベルの発表はありません"

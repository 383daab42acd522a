from tests.flood_reports import report, upper, verdicts
from tests.office import CITY, SOON, gauge, words


def test_a_level_that_had_been_lowered_again_gives_no_lead(office):
    office.river().issue(upper(1, 3, "2.50"), upper(2, 2, "2.40"), upper(3, 3, "3.20"))
    office.issue(upper(4, 3, "4.10")).build(now=SOON)
    found = verdicts(report(office))
    assert found["避難判断水位"] == "到達の10分～1時間10分あとに発表"
    assert found["氾濫危険水位"] == "到達のあとに、このレベルの発表はありません"


def test_a_level_without_a_threshold_is_named_once_with_its_first_bulletin(office):
    office.river(gauge("上橋", CITY, thresholds={"advisory": "2.00", "danger": "4.00"}))
    office.issue(upper(1, 2, "2.50"), upper(2, 3, "3.20"), upper(3, 3, "3.30")).build(now=SOON)
    notes = map(words, report(office).find_class("note"))
    assert [note.partition("。")[0] for note in notes if "到達との前後" in note] == [
        "レベル3は、10日2時10分の第2号で発表されました"
    ]

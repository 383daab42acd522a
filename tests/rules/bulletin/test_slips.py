import pytest

from tests.office import flood, station
from tests.records import bulletin
from tests.states import unknown


def test_a_text_may_reach_the_areas_level_and_not_pass_it(evidence):
    def errors(level):
        evidence.write(
            "bulletins/a.yaml", flood(1, level, texts=[{"text": "【警戒レベル３相当】文"}])
        )
        return [line for line in evidence.at().said() if "error" in line]

    assert (len(errors(3)), len(errors(2))) == (0, 1)


def test_a_telegram_is_not_held_to_the_checks_on_typing(evidence):
    record = bulletin(
        1,
        level=3,
        issued="2026-07-10 01:00",
        headline="【訓練】の後の増水",
        stations=[station("新橋", 3)],
    )
    evidence.write("bulletins/a.xml", evidence.telegram(record))
    assert "unread" not in evidence.at().state()
    assert evidence.area().state.level == 3


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (flood(1, 3, station("上橋", 4)), "above the area's"),
        (flood(1, 3, station("上橋", 3), station("上橋", 2)), "listed twice"),
        (flood(1, 3, station("中橋", 3)), "no station “中橋”"),
        (flood(1, 3, texts=[{"text": "文", "stations": ["中橋"]}]), "no station “中橋”"),
        (flood(1, 3, observed=""), "have no time"),
        (flood(1, 3, station("上橋", 3, "1", "2", times=["2026-07-10 1:00"] * 2)), "does not match"),
        (flood(1, 3, station("上橋", 3, "1", times=["2026-07-10 1:00", "2026-07-10 2:00"])), "does not match"),
        (flood(1, 3, station("上橋", 2), texts=[{"text": "【警戒レベル３】", "stations": ["上橋"]}]), "level is 2, but"),
        (flood(1, 3, station("上橋", 3, text="【訓練】")), "reads as a drill"),
        (flood(1, 3, texts=[{"text": "【訓練】"}]), "reads as a drill"),
    ],
)  # fmt: skip
def test_a_slip_that_could_lower_a_level_leaves_the_record_unread(evidence, record, message):
    assert evidence.issue(record).at().state() == unknown("unread", last_known=0)
    assert message in "".join(evidence.said())

import pytest

from tests.notices import PNG, arrival_notice, fighting, notice
from tests.office import flood


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (fighting(1, "上橋", "出動", instructions=[2]), "no standard instruction 2"),
        (fighting(1, "上橋", "解除", instructions=[1]), "quotes crossed"),
        (fighting(1, "中橋", "待機"), "no station “中橋”"),
        (fighting(1, "上橋", "待機", reporter="某"), "“reporter” is not a key"),
        (arrival_notice(1, "上橋", "氾濫危険水位", 2), "is level 4, but level is 2"),
        (
            notice("storm_surge", stage="準備", instructions=[2], pressure=95, wind=40),
            "without a valid pressure",
        ),
        (notice("major_disaster", damage={"dead": "調査中"}), "needs the time of the next report"),
        (flood(1, attachments=[{"file": "map.png", "title": "図"}]), "no alternative text"),
        (
            flood(1, attachments=[{"file": "big.png", "title": "図", "alt": "図"}]),
            "limit of 300 kB",
        ),
        (
            flood(1, attachments=[{"file": "rivers/../../x.png", "title": "図"}]),
            "no image or PDF to attach",
        ),
        (flood(1, attachments=[{"file": "fake.png", "title": "図", "alt": "図"}]), "not a PNG"),
    ],
)
def test_a_faulty_notice_is_refused(office, record, message):
    for name, data in (
        ("map.png", PNG),
        ("big.png", PNG + bytes(300_000)),
        ("fake.png", b"<svg/>"),
        ("../x.png", PNG),
    ):
        office.write(name, data)
    assert message in office.river().issue(record).build(status=1)

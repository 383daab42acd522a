import pytest

from tests.office import AREA, CITY, SOON, flood
from tests.states import unknown

DAMAGE = {"empty": b"", "NULs": bytes(300), "cut": b'{"generated_at":', "another shape": b"[]"}


def state(office, town=CITY):
    status = office.json(f"municipalities/{town}/status.json")
    return status["level"], status["last_known_level"], *status["doubts"]


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_record_that_is_lost_along_with_status_json_is_still_missed(office, damage):
    office.river().issue(flood(1, 2), flood(2, 4)).build(now=SOON)
    office.one("status.json").write_bytes(DAMAGE[damage])
    (office.content / "bulletins/001.yaml").unlink()
    assert "第2号 (2026-07-10 02:10) is published as the newest" in office.build(now=SOON, status=1)
    office.build("--keep-going", now=SOON, status=3)
    assert state(office) == unknown("missing", last_known=4)


def test_it_is_missed_even_if_its_own_json_is_damaged_too(office):
    office.river().issue(flood(1, 2), flood(2, 0), flood(1, 4, issued="2026-07-10 09:10"))
    office.build(now=SOON)
    for pattern in ("status.json", "bulletins/*/*0910-1/bulletin.json"):
        office.one(pattern).write_bytes(b"")
    (office.content / "bulletins/002.yaml").unlink()
    office.build("--keep-going", now=SOON, status=3)
    assert state(office) == unknown("missing", last_known=0)


CORRECTED = flood(2, 3, action="correction")
WITHDRAWN = flood(2, 4, action="cancel", issued="2026-07-10 02:40")
LATE_CORRECTION = flood(1, 3, action="correction", issued="2026-07-10 03:40")
NOTICE = {"type": "water_level", "area": AREA, "serial": 1, "issued": "2026-07-10 04:00"} | {
    "station": "下橋",
    "observed": "2026-07-10 04:00",
    "event": "danger",
    "level": 4,
}


@pytest.mark.parametrize(
    "last",
    [flood(3, 0), CORRECTED, WITHDRAWN, LATE_CORRECTION, NOTICE],
    ids=["all-clear", "訂正", "取消", "late 訂正", "水位到達情報"],
)
def test_a_damaged_status_json_alone_is_written_again_and_casts_no_doubt(office, last):
    office.river().issue(flood(1, 2), flood(2, 4), last).build(now=SOON)
    before = office.one("status.json").read_bytes()
    office.one("status.json").write_bytes(b"")
    office.build(now=SOON)
    assert office.one("status.json").read_bytes() == before

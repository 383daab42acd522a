import re

import pytest

from tests.office import AREA, CITY, SOON, flood, gauge, station
from tests.pipeline.states import DEMO
from tests.records import arrival, bulletin, correction, station_arrival, withdrawal
from tests.states import sure, unknown


def test_of_two_typed_records_with_one_identity_the_higher_is_known(evidence):
    evidence.issue(
        bulletin(1, level=4, issued="2026-07-10 01:00", headline="あ"),
        bulletin(1, level=2, issued="2026-07-10 01:00", headline="ん"),
    ).at()
    assert evidence.state() == unknown("unread", last_known=4)
    evidence.remove(1).issue(bulletin(1, level=4, issued="2026-07-10 01:00", headline="ん")).at()
    assert evidence.state() == unknown("unread", last_known=4)
    assert "bulletins/002.yaml has the same" in evidence.said()[0]


@pytest.mark.parametrize(("level", "state"), [(4, sure(4)), (2, unknown("unread", last_known=4))])
def test_a_telegram_settles_only_a_typed_record_of_its_own_level(evidence, level, state):
    evidence.issue(bulletin(1, level=level, issued="2026-07-10 01:00")).write(
        "bulletins/a.xml", evidence.telegram(bulletin(1, level=4, issued="2026-07-10 01:00"))
    )
    assert evidence.at().state() == state


def test_an_area_without_a_file_keeps_its_name_and_stations(evidence):
    first = [
        gauge(name, town) | {"level": 2} for name, town in (("白橋", "35399"), ("黒橋", "35398"))
    ]
    evidence.issue(
        bulletin(1, level=2, issued="2026-07-10 01:00", area="2", area_name="白川", stations=first)
    )
    evidence.issue(
        bulletin(2, level=4, issued="2026-07-10 02:00", area="2", stations=[station("白橋", 4)])
    )
    evidence.issue(
        bulletin(
            1,
            level=5,
            issued="2026-07-10 03:00",
            area="2",
            status="drill",
            stations=[station("白橋", 5)],
        )
    )
    evidence.issue(
        station_arrival(
            1, level=3, issued="2026-07-10 04:00", at="黒橋", area="2", event="避難判断水位"
        )
    )
    evidence.issue(withdrawal(1, issued="2026-07-10 01:00", area="3")).at()
    assert (evidence.state("35399"), evidence.state("35398")) == (sure(4), sure(3))
    assert (evidence.area("2").name, evidence.area("3").name) == ("白川", "3")
    assert not [line for line in evidence.said() if "error" in line]


def test_a_station_that_only_an_earlier_notice_described_is_still_known(evidence):
    white = gauge("白橋", "35399") | {"level": 2}
    black = gauge("黒橋", "35398") | {"level": 2}
    evidence.issue(
        arrival(1, level=2, issued="2026-07-10 01:00", stations=[white]),
        arrival(2, level=2, issued="2026-07-10 02:00", stations=[black]),
        arrival(3, level=4, issued="2026-07-10 03:00", at={"白橋": 4}),
    ).at()
    assert evidence.state("35399") == sure(4)
    assert evidence.state(CITY) == sure(0)


def test_each_station_and_kind_has_an_identity_of_its_own(evidence):
    evidence.issue(
        bulletin(1, level=2, issued="2026-07-10 01:00"),
        arrival(1, level=2, issued="2026-07-10 01:00", at={"上橋": 2}),
    )
    evidence.issue(
        station_arrival(1, level=2, issued="2026-07-10 01:00"),
        station_arrival(1, level=2, issued="2026-07-10 01:00", at="下橋"),
    ).at()
    paths = sorted(
        re.sub("-[0-9a-f]{6}/", "-*/", issue.path) for issue in evidence.timeline().issues
    )
    notice = f"notices/{AREA}/water-level-20260710-0100-1"
    assert paths == [f"bulletins/{AREA}/20260710-0100-1/", *[f"{notice}-*/"] * 2, f"{notice}/"]


def test_of_two_telegrams_of_one_level_the_one_sent_last_stands(evidence):
    for name, sent, headline in (("a", "1:05", "後"), ("b", "1:01", "先の、もっと長い見出し")):
        record = bulletin(
            1, level=4, issued="2026-07-10 01:00", sent=f"2026-07-10 {sent}", headline=headline
        )
        evidence.write(f"bulletins/{name}.xml", evidence.telegram(record))
    assert evidence.at().area().alerts[0].summary.endswith("後")


def test_every_dispute_is_told(evidence):
    for serial in (1, 2):
        evidence.issue(flood(serial, 2), flood(serial, 4))
    assert sum("has the same" in line for line in evidence.at().said()) == 2


def test_a_fault_in_an_earlier_record_is_told(evidence):
    evidence.issue(
        bulletin(1, level=2, issued="2026-07-10 01:00", stations=[station("上端", 2)]),
        bulletin(2, level=3, issued="2026-07-10 02:00"),
    ).at()
    assert any("000.yaml" in line and "no station" in line for line in evidence.said())


def test_of_two_first_issues_the_higher_is_the_one_that_was_corrected(evidence):
    evidence.issue(
        bulletin(1, level=2, issued="2026-07-10 01:00"),
        bulletin(1, level=4, issued="2026-07-10 01:00"),
        correction(1, level=3, issued="2026-07-10 01:00"),
    ).at()
    (original,) = evidence.read.timeline(AREA)[1].originals.values()
    assert original.value.level == 4


def test_a_private_record_is_in_the_offices_timeline_alone(evidence):
    warning = {"type": "flood_fighting", "area": AREA, "serial": 1, "station": "上橋"}
    warning |= {"issued": "2026-07-10 01:30", "stage": "待機", "observed": "2026-07-10 01:30"}
    evidence.issue(
        bulletin(1, level=3, issued="2026-07-10 01:00"), warning | {"public": False}
    ).at()
    assert [entry.kind for entry in evidence.area().recent] == ["flood"]
    assert len(evidence.read.timeline(AREA)[1].issues) == 2
    assert len(evidence.read.areas[AREA].private_sheets) == 1
    assert evidence.remove(0).at().area().recent == ()


def test_a_telegram_takes_the_place_of_what_was_typed_at_its_level(office):
    typed = flood(
        2, 3, area="850508000100", area_name="庄内川", issued="2026-07-10 12:20", stations=[]
    )
    resent = DEMO.replace("03:20:", "03:35:").replace("見込み", "見通し")
    assert resent.count("03:35:") == 1
    office.issue(typed).write("bulletins/a.xml", resent)
    office.write("bulletins/b.xml", DEMO)
    office.build(now=SOON)
    assert office.one("bulletins/*/*/bulletin.xml").read_text("utf-8") == resent
    assert "says something else" in office.issue(typed | {"level": 4}).build(status=1, now=SOON)

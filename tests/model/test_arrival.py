from tests.notices import NOTICE_PAGE, arrival_notice
from tests.office import CITY, THRESHOLDS, TOWN, VILLAGE, gauge


def test_an_arrival_counts_for_its_own_station_until_it_is_lifted(office):
    office.river(
        gauge("上橋", CITY, TOWN, thresholds=THRESHOLDS | {"design": "5.5"}),
        gauge("下橋", TOWN, VILLAGE),
    )
    office.issue(
        arrival_notice(
            1, "上橋", "氾濫危険水位", 4, water_level="4.10", hour_before="3.65", trend="上昇"
        )
    )
    assert office.levels() == {CITY: 4, TOWN: 4, VILLAGE: 0}
    assert "約0.45m水位が上昇しました。計画高水位まであと1.40m" in office.text(NOTICE_PAGE)
    office.issue(
        arrival_notice(2, "下橋", "避難判断水位", 3),
        arrival_notice(3, "上橋", "避難判断水位解除", 0),
    )
    assert office.levels() == {CITY: 0, TOWN: 3, VILLAGE: 3}
    assert (
        office.issue(arrival_notice(4, "上橋", "氾濫発生", 5, place="東市（左岸）")).levels()[CITY]
        == 5
    )

"""A 訂正 under the next serial takes back what only the bulletin that it corrects had added."""

import pytest

from builder.rules.present.answer import Answer
from tests.office import CITY, TOWN, VILLAGE, flood, gauge, station
from tests.states import sure

SAYS_SO = [{"corrects": 2}, {"notice": "第2号を訂正します。氾濫箇所の誤りです。"}]


def breach(serial, at, site, *towns, **keys):
    overflow = {"site": site, "municipalities": gauge("", *towns)["municipalities"]}
    other = "下橋" if at == "上橋" else "上橋"
    return flood(serial, 5, station(at, 5), station(other, 3), overflows=[overflow], **keys)


def sites(evidence, town):
    (river,) = Answer(evidence.towns()[town]).rivers
    return [site.name for bulletin in river.bulletins for site in bulletin.sites]


@pytest.fixture
def wrongly_reported(evidence):
    return evidence.issue(flood(1, 4), breach(2, "上橋", "上流の左岸", CITY, TOWN))


@pytest.mark.parametrize("keys", SAYS_SO, ids=["corrects", "notice"])
def test_a_breach_at_the_wrong_station_is_taken_back(wrongly_reported, keys):
    evidence = wrongly_reported.issue(breach(3, "下橋", "下流の右岸", TOWN, VILLAGE, **keys)).at()
    assert evidence.states() == {CITY: sure(3), TOWN: sure(5), VILLAGE: sure(5)}

    evidence.issue(flood(4, 5, station("下橋", 5), station("上橋", 3))).at()
    assert evidence.state(CITY) == sure(3)
    assert sites(evidence, TOWN) == ["下流の右岸"]


def test_the_corrected_bulletin_keeps_its_own_table(wrongly_reported):
    evidence = wrongly_reported.issue(breach(3, "下橋", "下流の右岸", VILLAGE, corrects=2)).at()
    wrong = evidence.timeline().issues[1]
    assert wrong.taken_back
    assert [row.level for row in wrong.table.rows] == [5, 5, 3]


def test_a_second_breach_that_corrects_nothing_leaves_the_first(wrongly_reported):
    evidence = wrongly_reported.issue(breach(3, "下橋", "下流の右岸", TOWN, VILLAGE)).at()
    assert evidence.state(CITY) == sure(5)
    assert sites(evidence, TOWN) == ["下流の右岸", "上流の左岸"]


def test_a_breach_that_an_earlier_bulletin_gave_too_stands(wrongly_reported):
    repeated = breach(3, "上橋", "上流の左岸", CITY, TOWN)
    correction = breach(4, "下橋", "下流の右岸", VILLAGE, corrects=3)
    assert wrongly_reported.issue(repeated, correction).at().state(CITY) == sure(5)


def test_a_withdrawn_correction_takes_nothing_back(wrongly_reported):
    evidence = wrongly_reported.issue(
        breach(3, "下橋", "下流の右岸", VILLAGE, corrects=2),
        flood(3, action="cancel", issued="2026-07-10 03:30"),
        flood(4, 5, station("下橋", 5), station("上橋", 3)),
    )
    assert evidence.at().state(CITY) == sure(5)


def test_a_municipality_that_was_wrongly_listed_for_a_station_is_taken_back(evidence):
    village = gauge("", VILLAGE)["municipalities"]
    evidence.issue(flood(1, 4, station("上橋", 4, municipalities=village)), flood(2, 4, corrects=1))
    assert evidence.at().state(VILLAGE) == sure(0)


def test_a_record_cannot_correct_itself_or_a_later_one(evidence):
    (said,) = evidence.issue(flood(1, 4, corrects=1)).at().said()
    assert "000.yaml" in said and "第1号 cannot correct 第1号" in said

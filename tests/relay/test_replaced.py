import pytest

from tests.office import flood
from tests.relay.mailing import HOURS


def test_a_correction_of_an_old_serial_gives_the_present_level_first(city):
    city.issue(flood(), flood(2, 4)).settle()
    city.issue(flood(action="correction", sent="2026-07-10 03:15")).settle()
    assert city.news() == [("city", "4"), ("city", "現在は4 訂正")]
    assert city.server.taken[-1].text.startswith("現在は警戒レベル4相当です（第2号）。")


@pytest.mark.parametrize("hours", [0, 5])
def test_a_level_edited_down_and_back_is_mailed_each_time_with_no_build(city, hours):
    for level in (4, 2, 4):
        city.write("bulletins/a.yaml", flood(1, level))
        city.settle()
        city.settle()
        city.clock.sleep(hours * HOURS)
    assert city.news() == [("city", "4"), ("city", "2"), ("city", "4")]
    assert len(set(city.server.ids)) == 3


def test_an_all_clear_that_is_removed_brings_the_warning_back_by_mail(city):
    city.issue(flood(1, 4)).settle()
    city.issue(flood(2, 0)).settle()
    (city.content / "bulletins/001.yaml").unlink()
    city.settle()
    assert city.news() == [("city", "4"), ("city", "解除"), ("city", "4")]


def withdraw(office, serial):
    office.clock.sleep(60)
    now = f"{office.clock.now():%Y-%m-%d %H:%M}"
    office.issue(flood(serial, action="cancel", issued=now)).settle()
    return [tags for _, tags in office.news()]


def test_each_withdrawal_goes_once_and_before_the_bulletin_that_it_brings_back(city):
    for serial, level in enumerate((3, 4, 4), 1):
        city.issue(flood(serial, level)).settle()
    city.news()
    assert withdraw(city, 3) == ["取消 現在は4", "4 再び有効"]
    assert withdraw(city, 2) == ["取消 現在は3", "3 再び有効"]
    assert withdraw(city, 1) == ["取消"]


def test_a_withdrawal_that_leaves_only_an_old_all_clear_is_the_last_mail(city):
    for serial, level in enumerate((3, 0, 4), 1):
        city.issue(flood(serial, level)).settle()
    assert withdraw(city, 3)[-1] == "取消"


def test_a_record_that_is_spoilt_does_not_bring_back_the_one_before(city):
    city.issue(flood()).settle()
    city.issue(flood(2, 4)).settle()
    city.write("bulletins/001.yaml", flood(2, 4, levle=4))
    city.settle()
    assert city.news() == [("city", "2"), ("city", "4")]

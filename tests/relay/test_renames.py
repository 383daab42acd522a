import pytest

from tests.office import flood
from tests.relay.mail_server import body
from tests.relay.mailing import HOURS


@pytest.mark.parametrize(("hours", "again"), [(0, True), (71, True), (73, False)])
def test_a_mended_address_gets_what_is_in_force_and_recent(city, hours, again):
    city.issue(flood()).settle()
    city.issue(flood(2, 4)).settle()
    city.news()
    city.clock.sleep(hours * HOURS)
    city.recipients(body("city", email="kiki@example.jp"))
    city.settle()
    city.recipients(body("city", email="Kiki＠example.jp"))
    city.settle()
    assert city.news() == ([("kiki", "4")] if again else [])


def test_a_body_renamed_while_its_mail_is_under_way_and_then_readdressed_is_one_body(city):
    city.server.answers_after = 10
    city.issue(flood()).watch(3)
    city.recipients(body("東市", email="city@example.jp"))
    city.settle()
    city.recipients(body("東市", email="kiki@example.jp"))
    city.settle()
    city.issue(flood(2, 0)).settle()
    assert city.news() == [("city", "2"), ("kiki", "2"), ("kiki", "解除")]

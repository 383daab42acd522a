"""A mail that is sent again by hand keeps every rule of the queue."""

import pytest

from builder.output.site_folder import published_site
from builder.problems import InvalidError
from tests.office import Office, flood
from tests.relay.mail_server import BUSY, body
from tests.relay.simulated import said

DAYS = 24 * 3600


@pytest.fixture
def told(simulated):
    """The city and the police have been mailed level 2."""
    simulated.issue(flood()).build_now()
    simulated.settle()
    simulated.news()
    return simulated


def first_bulletin(office):
    return next(relay for relay in office.relays() if relay.issue.record.serial == 1)


def test_it_goes_once_to_that_body_alone_marked_and_under_a_new_id(told):
    for _ in range(2):
        told.resend(first_bulletin(told))
        told.resend(first_bulletin(told))
        told.settle()
    assert told.news() == [("city", "2"), ("city", "2")]
    first, *_, last = told.server.taken
    assert (last.subject, last.text) == (f"{first.subject}（再送）", first.text)
    assert len(set(told.server.ids)) == 4
    assert [line.who for line in told.logged("resend")] == ["甲", "甲"]


def test_it_is_refused_once_a_later_record_is_issued(told):
    told.issue(flood(2, 4)).settle()
    with pytest.raises(InvalidError, match="later record has replaced"):
        told.resend(first_bulletin(told))


@pytest.mark.parametrize("later", [flood(2, 4, levle=4), None], ids=["spoilt", "removed"])
def test_it_is_refused_while_a_later_record_is_unread_or_missing(told, later):
    told.issue(flood(2, 4)).build_now()
    told.settle()
    (told.content / "bulletins/001.yaml").unlink()
    if later:
        told.issue(later)
    with pytest.raises(InvalidError, match="unread, missing"):
        told.resend(first_bulletin(told))


def test_it_is_refused_after_three_days(told):
    relay = first_bulletin(told)
    told.clock.sleep(3 * DAYS)
    with pytest.raises(InvalidError, match="three days"):
        told.resend(relay)


def test_a_later_record_ends_one_that_is_still_waiting(told):
    told.server.refusing["city@example.jp"] = BUSY
    told.resend(first_bulletin(told))
    assert "NOT mailed to city" in said(told.settle().unsent)
    told.server.refusing.clear()
    assert told.issue(flood(2, 4)).settle().unsent == ()
    assert sorted(told.news()) == [("city", "4"), ("police", "4")]


def test_one_that_is_asked_for_as_a_later_record_arrives_is_not_sent(told):
    as_the_desk_read_it = first_bulletin(told)
    told.issue(flood(2, 4)).settle()
    told.resend(as_the_desk_read_it)
    told.settle()
    assert told.news() == [("city", "4"), ("police", "4")]


def test_it_is_held_while_the_public_site_shows_a_higher_level(told):
    other = Office(told.folder / "other").river().issue(flood(), flood(2, 5))
    other.build(now="2026-07-10 02:20")
    told.on_host = published_site(other.out).areas
    told.resend(first_bulletin(told))
    assert "catch-up" in said(told.settle().unsent)
    assert told.news() == []


def test_it_stays_owed_over_a_restart_and_follows_a_mended_address(told):
    told.server.refusing["city@example.jp"] = BUSY
    told.resend(first_bulletin(told))
    told.settle()
    told.clock.sleep(4 * DAYS)
    told.recipients(body("city", email="kiki@example.jp"), body("police"))
    assert told.settle(told.new_queue()).unsent == ()
    assert told.news() == [("kiki", "2")]


def test_the_failures_of_the_first_mail_are_not_held_against_it(simulated):
    simulated.server.refusing["city@example.jp"] = BUSY
    simulated.issue(flood()).settle()
    simulated.server.refusing.clear()
    simulated.settle()
    simulated.server.answers_after = 5
    simulated.resend(first_bulletin(simulated))
    assert simulated.queue.step(True).unsent == ()
    simulated.settle()
    assert simulated.news() == [("police", "2"), ("city", "2"), ("city", "2")]

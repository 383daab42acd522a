import pytest

from builder.problems import InvalidError
from builder.relay.unconfirmed import unconfirmed
from tests.office import AREA, Office, flood
from tests.relay.mail_server import BUSY, fighting
from tests.relay.mailing import in_july, relays_at


def waiting(office, now):
    found = unconfirmed(relays_at(office, now).open(), now)
    return [(u.relay.issue.record.TYPE, [c.body.name for c in u.contacts], u.late) for u in found]


def test_the_unconfirmed_are_worst_first_and_late_after_ten_minutes(office, server):
    office.write("site.yaml", {"title": "電話だけの事務所"})
    office.issue(fighting(stage="待機")).notify("01:10")
    office.issue(flood(1, 4)).notify("01:15")
    both = ["city", "police"]
    assert waiting(office, in_july("01:20")) == [
        ("flood", both, False),
        ("flood_fighting", both, True),
    ]
    worst = relays_at(office, in_july("01:20")).open()[0]
    with pytest.raises(InvalidError):
        office.calling(worst, "city", in_july("01:21")).confirm("　")
    office.calling(worst, "city", in_july("01:21")).confirm("乙")
    office.calling(worst, "police", in_july("01:22")).no_answer()
    assert waiting(office, in_july("09:00"))[0] == ("flood", ["police"], True)
    city = office.calling(relays_at(office, in_july("09:01")).open()[0], "city", in_july("09:01"))
    city.undo(city.contact.receipt.key)
    assert waiting(office, in_july("09:02"))[0] == ("flood", both, True)
    assert waiting(office, in_july("01:30", day=13)) == []
    office.settings(server)
    office.notify("09:03")
    assert server.news() == [], "mail that is set up later does not send what is old"


def test_a_body_that_was_never_reached_waits_until_a_later_record_is_for_it(office, server):
    issuer = Office(office.folder / "issuer").river()
    issuer.issue(flood(2, 4)).build(now="2026-07-10 02:20")
    telegram = issuer.one("bulletins/*/*/bulletin.xml").read_bytes()
    office.write("bulletins/000.yaml", flood(1, 3))
    server.refusing["city@example.jp"] = BUSY
    office.notify("01:20", status=3)
    office.write("bulletins/telegram.xml", telegram)
    office.notify("02:20")
    assert waiting(office, in_july("02:21")) == [("flood", ["city"], True)]
    office.write("bulletins/001.yaml", flood(3, 4))
    assert waiting(office, in_july("03:20")) == [("flood", ["city", "police"], False)]


def test_only_a_correction_or_withdrawal_is_made_news_by_its_time_of_sending(office):
    office.issue(flood(sent="2026-07-10 09:00"))
    assert [relay.owed for relay in relays_at(office, in_july("09:05")).of_area(AREA)] == [[]]


@pytest.mark.parametrize("entered", ["01:08", "01:15"])
def test_a_call_is_taken_at_its_true_time_though_the_record_is_dated_ahead(office, entered):
    office.issue(flood(issued="2026-07-10 01:10")).notify("01:08")
    (relay,) = relays_at(office, in_july(entered)).open()
    office.calling(relay, "city", in_july(entered)).confirm("乙", "0108")
    (relay,) = relays_at(office, in_july(entered)).open()
    assert relay.contacts[0].receipt.time == in_july("01:08")

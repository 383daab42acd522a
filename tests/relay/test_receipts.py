import csv
import io

import pytest

from builder.model.times import parse_time
from builder.pipeline.content_reader import ContentReader
from builder.problems import InvalidError
from builder.relay.calls import Means
from builder.relay.flood_log import flood_csv, same_flood
from builder.relay.recipients import read_recipients
from builder.relay.relays import Relays
from builder.relay.unconfirmed import unconfirmed
from builder.system.logbook import Logbook
from tests.office import AREA, Office, flood
from tests.relay.mail_server import BUSY, fighting


def at(time, day=10):
    return parse_time(f"2026-07-{day:02} {time}")


def relays(office, now):
    content = ContentReader(office.content).read(now)
    return Relays(content, read_recipients(content), Logbook(office.content).lines())


def waiting(office, now):
    found = unconfirmed(relays(office, now).open(), now)
    return [(u.relay.issue.record.TYPE, [c.body.name for c in u.contacts], u.late) for u in found]


def test_the_unconfirmed_are_worst_first_and_late_after_ten_minutes(office, server):
    office.write("site.yaml", {"title": "電話だけの事務所"})
    office.issue(fighting(stage="待機")).notify("01:10")
    office.issue(flood(1, 4)).notify("01:15")
    both = ["city", "police"]
    assert waiting(office, at("01:20")) == [("flood", both, False), ("flood_fighting", both, True)]
    worst = relays(office, at("01:20")).open()[0]
    with pytest.raises(InvalidError):
        office.calling(worst, "city", at("01:21")).confirm("　")
    office.calling(worst, "city", at("01:21")).confirm("乙")
    office.calling(worst, "police", at("01:22")).no_answer()
    assert waiting(office, at("09:00"))[0] == ("flood", ["police"], True)
    city = office.calling(relays(office, at("09:01")).open()[0], "city", at("09:01"))
    city.undo(city.contact.receipt.key)
    assert waiting(office, at("09:02"))[0] == ("flood", both, True)
    assert waiting(office, at("01:30", day=13)) == []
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
    assert waiting(office, at("02:21")) == [("flood", ["city"], True)]
    office.write("bulletins/001.yaml", flood(3, 4))
    assert waiting(office, at("03:20")) == [("flood", ["city", "police"], False)]


def test_only_a_correction_or_withdrawal_is_made_news_by_its_time_of_sending(office):
    office.issue(flood(sent="2026-07-10 09:00"))
    assert [relay.owed for relay in relays(office, at("09:05")).of_area(AREA)] == [[]]


def test_a_floods_csv_has_every_kind_no_other_flood_and_no_formula(office):
    earlier = {"issued": "2026-07-01 01:10", "observed": "2026-07-01 01:00"}
    office.issue(flood(**earlier)).notify("01:20", day="01")
    office.issue(flood(), fighting()).notify("01:20")
    log, found = Logbook(office.content), relays(office, at("01:30"))
    worst = found.open()[0]
    city = office.calling(worst, "city", at("01:30"), officer="＝1+1")
    city.confirm('=HYPERLINK("x"),髙', "1:25", Means.FAX)
    data = flood_csv(same_flood(worst, found.of_area(AREA)), log.lines())
    assert data.startswith(
        "\ufeff日時,発表,伝達先,内容,相手の氏名,担当者,備考,連絡した日時,手段\r\n".encode()
    )
    _, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    assert {row[0][:10] for row in rows} == {"2026/07/10"}
    assert [row[3] for row in rows].count("メール送信") == 4
    assert rows[-1] == [
        "2026/07/10 01:30:00",
        "【出動】青川 上橋 水防警報 第1号",
        "city",
        "受信確認",
        '\'=HYPERLINK("x"),髙',
        "'＝1+1",
        "",
        "2026/07/10 01:25:00",
        "FAX",
    ]


@pytest.mark.parametrize("entered", ["01:08", "01:15"])
def test_a_call_is_taken_at_its_true_time_though_the_record_is_dated_ahead(office, entered):
    office.issue(flood(issued="2026-07-10 01:10")).notify("01:08")
    (relay,) = relays(office, at(entered)).open()
    office.calling(relay, "city", at(entered)).confirm("乙", "0108")
    (relay,) = relays(office, at(entered)).open()
    assert relay.contacts[0].receipt.time == at("01:08")

from tests.office import flood
from tests.relay.mail_server import body
from tests.relay.mailing import bodies_mailed


def test_the_set_ups_drill_is_never_mailed_nor_any_drill_after_real_news(city):
    city.recipients(body("city", drills=True))
    city.write("bulletins/20260710-0110-setup-drill.yaml", flood(status="drill"))
    city.settle()
    city.issue(flood(2, status="drill"), flood(1, 4, issued="2026-07-10 03:10")).settle()
    assert city.news() == [("city", "4")]


def test_the_archive_and_a_sample_are_never_mailed(office, server):
    office.issue(flood()).notify("04:11")
    office.settings(server, sample=True)
    assert "sample" in office.notify("01:20")
    assert (server.news(), server.logins) == ([], 0)


def test_a_telegram_is_relayed_only_when_asked_and_not_after_its_typed_copy(office, server):
    office.issue(flood()).build(now="2026-07-10 01:20")
    telegram = office.one("bulletins/*/*/bulletin.xml").read_bytes()
    typed = office.content / "bulletins/000.yaml"
    typed.unlink()
    office.write("bulletins/telegram.xml", telegram)
    office.notify("01:20")
    assert server.news() == []
    office.settings(server, {"telegrams": True})
    office.notify("01:21")
    assert bodies_mailed(server) == ["city", "police"]
    office.issue(flood(issued="2026-07-10 01:15")).notify("01:22")
    assert server.news() == []


def test_a_file_changed_in_place_is_news_only_if_its_level_or_action_is(office, server):
    counts = []
    for changes in ({}, {"headline": "誤字を直した"}, {"level": 3}, {"action": "cancel"}):
        office.write("bulletins/a.yaml", flood(**changes))
        office.notify("01:20")
        counts.append(len(server.news()))
    assert counts == [2, 0, 2, 2]


def test_a_standby_mails_nothing_that_it_caught_up_on_until_it_withdraws_it(office, server, host):
    office.issue(flood()).build(now="2026-07-10 01:20")
    standby = type(office)(office.folder / "standby")
    standby.settings(server)
    standby.recipients(body("its-own"))
    standby.run("catch-up", host(office.out))
    standby.notify("01:20")
    assert server.news() == []
    assert "city" not in (standby.content / "recipients.yaml").read_text("utf-8")
    (copied,) = standby.content.glob("bulletins/*/*.yaml")
    copied.write_bytes(copied.read_bytes() + b"action: cancel\n")
    standby.notify("01:21")
    assert server.news() == [("its-own", "【取消】青川 洪水予報 第1号")]

"""Who is mailed what, and that it is once."""

import json
import sys
from datetime import timedelta

from builder.system.clock import Clock
from builder.system.logbook import Logbook
from tests.agency import eventually, running, running_agency
from tests.hosting.machines import publish
from tests.office import flood
from tests.relay.mail_server import BUSY, body
from tests.relay.mailing import LEVEL_2, bodies_mailed

LEVEL_3 = "【警戒レベル3相当】青川レベル３氾濫警報 第2号"


def test_a_refusal_holds_up_nobody_and_stays_owed_until_sent(office, server):
    server.refusing["city@example.jp"] = BUSY
    said = office.issue(flood()).notify("01:20", status=3)
    assert f"NOT mailed to city 000-000-0000: {LEVEL_2}" in said and BUSY in said
    assert "Trying again" in said
    assert bodies_mailed(server) == ["police"]
    office.notify("09:00", status=3, day=20)
    assert [line.act for line in Logbook(office.content).lines()].count("refused") == 1
    server.refusing.clear()
    office.notify("09:01", day=20)
    assert server.news() == [("city", LEVEL_2)]


def test_what_a_later_bulletin_has_passed_is_not_sent(office, server):
    server.refusing["city@example.jp"] = BUSY
    office.issue(flood()).notify("01:20", status=3)
    server.refusing.clear()
    office.issue(flood(2, 3)).notify("02:20")
    assert server.news() == [("police", LEVEL_2), ("city", LEVEL_3), ("police", LEVEL_3)]
    passed = [line.body for line in Logbook(office.content).lines() if line.act == "passed"]
    assert passed == ["city"]


def test_a_bad_address_is_owed_until_it_is_mended_or_taken_off(office, server):
    office.recipients(body("city", email="city@"), body("gone", email="x"), body("police"))
    assert "“city@” is not a mail address" in office.issue(flood()).notify("01:20", status=3)
    office.recipients(body("city"), body("police"))
    office.notify("07:00")
    assert bodies_mailed(server) == ["police", "city"]


def test_a_list_that_has_been_spoilt_loses_nothing_that_is_owed(office, server):
    server.refusing["city@example.jp"] = BUSY
    office.issue(flood()).notify("01:20", status=3)
    server.refusing.clear()
    office.write("recipients.yaml", "- {name: city\n")
    assert "recipients.yaml:" in office.notify("01:30", status=3)
    assert bodies_mailed(server) == ["police", "city"]


def test_after_a_crash_before_recording_it_goes_again_under_the_same_id(office, server):
    office.issue(flood()).notify("01:20")
    log = office.folder / "logs/desk.jsonl"
    log.write_bytes(log.read_bytes()[:-30])
    office.notify("01:25")
    office.notify("01:26")
    city, police, again = (mail["Message-ID"] for mail in server.taken)
    assert city != police == again


def publishing(office, server, script):
    (office.folder / "send.py").write_text(script)
    office.settings(server, publish_command=f'"{sys.executable}" send.py', publish_timeout=30)
    return office.issue(flood())


def test_a_host_that_hangs_holds_back_no_mail(office, server):
    server.before_taking = (office.folder / "mailed").touch
    script = "import os, time\nwhile not os.path.exists('mailed'): time.sleep(0.02)"
    assert "Mailed city" in publishing(office, server, script).build(
        "--publish", now="2026-07-10 01:20"
    )
    assert bodies_mailed(server) == ["city", "police"]


def test_a_mail_server_that_hangs_holds_back_no_site(office, server):
    def until_sent():
        while not (office.folder / "sent").exists():
            Clock().sleep(0.02)

    server.before_taking, server.refusing["police@example.jp"] = until_sent, BUSY
    publishing(office, server, "open('sent', 'w')")
    assert "NOT mailed to police" in office.build("--publish", now="2026-07-10 01:20", status=3)
    assert bodies_mailed(server) == ["city"]


def test_a_build_that_is_not_published_mails_nothing(office, server):
    publishing(office, server, "").build(now="2026-07-10 01:20")
    assert server.news() == []


def test_a_build_that_is_refused_mails_nothing_and_notify_holds_its_all_clear(office, server):
    publishing(office, server, "").build(now="2026-07-10 01:20")
    office.issue(flood(2, 0)).write("pages/bad.md", b"\xff\xff\0")
    office.build("--publish", now="2026-07-10 02:20", status=1)
    assert "its mail is held" in office.notify("02:21", status=3)
    assert server.news() == []


def test_the_watcher_mails_tries_again_and_calls_staff_meanwhile(office, server):
    server.refusing = {"city@example.jp": BUSY, "duty@example.jp": BUSY}
    with running_agency() as agency:
        agency.announce()
        keys = {"fetch": {"feed": f"{agency.url}/extra.xml"}, "alert_minutes": "0.001"}
        office.settings(server, {"alerts": ["duty@example.jp"]}, **keys)
        with running(office, "fetch", "--watch", "--interval", "1"):
            now = f"{Clock().now():%Y-%m-%d %H:%M}"
            office.issue(flood(issued=now, observed=now))
            eventually(lambda: b"NOT mailed" in (office.folder / "logs/watch.log").read_bytes())
            del server.refusing["duty@example.jp"]
            eventually(lambda: any("NOT mailed to city" in mail.text for mail in server.taken))
            eventually(lambda: any(mail.to == "police@example.jp" for mail in server.taken))
            server.refusing.clear()
            eventually(lambda: any(mail.to == "city@example.jp" for mail in server.taken))
    assert [name for name in bodies_mailed(server) if name != "duty"] == ["police", "city"]


def test_a_command_that_leaves_a_record_unmailed_says_so(office):
    assert "Not mailed" in office.issue(flood()).build()
    said = office.issue(flood(2, levle=3)).notify("02:20", status=3)
    assert "has not been mailed" in said and "No mail is waiting" not in said
    (office.content / "recipients.yaml").rename(office.folder / "recipients.yaml")
    assert "nothing will be mailed" in office.check(status=1)


def test_a_level_that_is_edited_down_and_back_is_mailed_each_time(office, server):
    for minute, level in ((20, 4), (21, 2), (22, 4)):
        office.write("bulletins/a.yaml", flood(1, level))
        office.build(now=f"2026-07-10 01:{minute}")
        office.notify(f"01:{minute}")
        assert {subject[:7] for _, subject in server.news()} == {f"【警戒レベル{level}"}


def test_an_all_clear_from_an_office_that_is_behind_the_host_is_not_mailed(machines, server):
    publish(machines.first.issue(flood(1, 2)))
    second = machines.configure(machines.copy_of_first(), mail=server.settings())
    second.write("recipients.yaml", json.dumps([body("city")]))
    publish(machines.first.issue(flood(2, 5)))
    now = "2026-07-10 03:20"
    second.issue(flood(3, 0)).build("--publish", now=now, status=1)
    said = second.run("notify", "--out", second.out, "--now", now, status=3).output
    assert ("hayami catch-up" in said, server.news()) == (True, [])


def test_the_watcher_calls_staff_about_a_warning_that_it_will_never_mail(office, server):
    with running_agency() as agency:
        agency.announce()
        office.settings(
            server, {"alerts": ["duty@example.jp"]}, fetch={"feed": f"{agency.url}/extra.xml"}
        )
        then = f"{Clock().now() - timedelta(hours=4):%Y-%m-%d %H:%M}"
        with running(
            office.issue(flood(1, 4, issued=then, observed=then)),
            "fetch",
            "--watch",
            "--interval",
            "1",
        ):
            eventually(lambda: any("may not have reached" in mail.text for mail in server.taken))
    assert set(bodies_mailed(server)) == {"duty"}


def test_the_other_offices_bulletin_is_mailed_if_it_stands_again_after_ours(office, server, host):
    office.issue(flood(1, 5)).build(now="2026-07-10 01:20")
    standby = type(office)(office.folder / "standby")
    standby.settings(server)
    standby.recipients(body("city"))
    standby.run("catch-up", host(office.out))
    mistake = standby.write("bulletins/mistake.yaml", flood(2, 0))
    standby.notify("02:20")
    mistake.unlink()
    for time in ("02:21", "02:22"):
        standby.notify(time)
    assert [subject.partition("】")[0] for _, subject in server.news()] == [
        "【解除",
        "【警戒レベル5相当",
    ]


def test_a_body_that_we_told_of_level_two_hears_of_the_other_offices_level_four(
    office, server, host
):
    office.issue(flood(1, 2)).build(now="2026-07-10 01:20")
    office.notify("01:20")
    standby = type(office)(office.folder / "standby")
    standby.run("catch-up", host(office.out))
    standby.write(next(standby.content.glob("bulletins/*/*.yaml")), flood(1, 4))
    standby.build(now="2026-07-10 01:30")
    office.run("catch-up", host(standby.out))
    server.news()
    for time in ("01:40", "01:41"):
        office.notify(time)
    assert [subject[:7] for _, subject in server.news()] == ["【警戒レベル4"] * 2

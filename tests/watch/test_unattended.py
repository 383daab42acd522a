"""Sending, the watcher and the doctor, with real processes and loopback servers."""

import contextlib
import io
import json
import os
import shutil
import subprocess
import sys
import threading
import time
from datetime import UTC, datetime, timedelta

import psutil
import pytest

from builder.hosting import carrier, sender
from builder.hosting.headers import expected_headers
from builder.model.times import parse_time
from builder.pipeline import printing, update
from builder.publishing import delivery
from builder.watch import journal
from tests.agency import TELEGRAMS, eventually, running, running_agency
from tests.office import CITY, ROOT, SOON, flood, snapshot

# Reads the site, waits while the file "hold" exists, and only then puts what it read on the host.
SEND = """
import json, os, pathlib, shutil, subprocess, sys, time
here = pathlib.Path()
def note(word):
    with open("sends", "a") as log: print(word, file=log)
before = (here / "site/status.json").read_bytes()
note("start")
if (here / "fail").exists():
    (here / "fail").unlink()
    sys.exit(9)
if (here / "hold").exists():
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(30)"], start_new_session=True)
    (here / "pids").write_text(f"{os.getpid()} {child.pid}")
    while (here / "hold").exists() or (here / "hold-on").exists(): time.sleep(0.05)
    child.kill()
if before != (here / "site/status.json").read_bytes(): note("changed")
shutil.copytree("site", "host", dirs_exist_ok=True, ignore=shutil.ignore_patterns(".hayami*", "status.json"))
(here / "status").write_bytes(before)
(here / "status").replace("host/status.json")
note("end")
"""
ALERT = """
import os
with open("alerts", "ab") as log:
    log.write(f"{os.environ['HAYAMI_ALERT']} {os.environ['HAYAMI_ALERT_STATE']} ".encode())
    log.write(open(os.environ["HAYAMI_MESSAGE_FILE"], "rb").read())
"""


def configure(office, **keys):
    for name, script in (("send", SEND), ("alert", ALERT)):
        (office.folder / f"{name}.py").write_text(script)
    office.write("site.yaml", {"publish_command": f'"{sys.executable}" send.py'} | keys)
    return office


def read(office, name):
    path = office.folder / name
    return path.read_text("utf-8") if path.exists() else ""


def on_host(office, code=CITY):
    towns = json.loads(read(office, "host/status.json") or "{}").get("municipalities", ())
    return next(((t["last_known_level"], *t["doubts"]) for t in towns if t["code"] == code), None)


def held_send(office):
    """Starts build --publish, and returns once its command is waiting."""
    (office.folder / "hold").touch()
    line = office.command_line("build", "--no-browser", "--publish", "--now", SOON)
    process = subprocess.Popen(line, cwd=office.folder, stdout=subprocess.DEVNULL)
    eventually(lambda: read(office, "pids"))
    return process


def all_ended(office):
    def alive(pid):
        with contextlib.suppress(psutil.NoSuchProcess):
            return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE

    return not any(map(alive, read(office, "pids").split()))


def test_of_two_overlapping_sends_the_newest_goes_last(office):
    with held_send(configure(office.river().issue(flood(1, 2)))) as first:
        threading.Timer(1.5, (office.folder / "hold").unlink).start()
        assert "Sent." in office.issue(flood(2, 5)).build("--publish", now=SOON)
    assert (first.returncode, on_host(office)) == (0, (5,))
    assert read(office, "sends").split() == ["start", "end"] * 2


def test_a_time_limit_ends_the_whole_tree(office):
    configure(office.river(), publish_timeout=2)
    (office.folder / "hold").touch()
    assert "NOT on its host: the command did not end in 2 s" in office.build("--publish", status=1)
    eventually(lambda: all_ended(office))


def test_what_a_killed_sender_left_running_is_ended_before_the_next_send(office):
    with held_send(configure(office.river().issue(flood(1, 3)))) as first:
        first.kill()
    (office.folder / "hold-on").touch()
    (office.folder / "hold").unlink()
    assert not all_ended(office)
    office.issue(flood(2, 5)).build("--publish", now=SOON)
    assert all_ended(office)
    assert on_host(office) == (5,)


def test_a_hung_send_makes_way_for_a_newer_build(office, monkeypatch):
    monkeypatch.setattr(carrier, "PATIENCE_SECONDS", 0.5)
    configure(office.river().issue(flood(1, 2)))
    (office.folder / "hold").touch()

    def newer():
        eventually(lambda: read(office, "pids"))
        office.issue(flood(2, 5)).spawn("build", "--no-browser", "--now", SOON)
        (office.folder / "hold").unlink()

    threading.Thread(target=newer).start()
    assert "A newer build is waiting" in office.build("--publish", now=SOON)
    assert on_host(office) == (5,)


def test_a_failed_send_is_retried_and_then_an_error(office, monkeypatch):
    monkeypatch.setattr(delivery, "_PAUSES", (0, 0))
    (configure(office.river()).folder / "fail").touch()
    assert "on the public site" not in office.build("--publish")
    assert read(office, "sends").split() == ["start", "start", "end"]
    office.write("site.yaml", {"publish_command": "exit 9"})
    assert "NOT on its host: the command ended with status 9" in office.build("--publish", status=1)


def test_a_level_is_sent_before_its_pdf_and_that_before_the_other_pdfs(office, monkeypatch):
    def slow(_browser, renderer, jobs, done, _interrupted):
        eventually(lambda: '"sent"' in read(office, "logs/desk.jsonl"))
        assert on_host(office) == (4,)
        for name, view in jobs:
            if name == "hayamihyo/":
                eventually(lambda: list(office.folder.glob("host/bulletins/*/*/a.pdf")))
            group = renderer.render(view)
            files = group.files | {f"{name}a.pdf": b"%"}
            done(name, group._replace(files=files, undrawn={}, unprinted=None))
        return printing.PrintReport(None, {})

    monkeypatch.setattr(update, "print_groups", slow)
    configure(office.river().issue(flood(1, 4))).build("--publish", browser=True, now=SOON)
    assert read(office, "sends").split()[:4] == ["start", "end"] * 2
    assert list(office.folder.glob("host/hayamihyo/a.pdf"))


def test_only_what_is_read_back_is_said_to_be_on_the_public_site(office, host, monkeypatch):
    monkeypatch.setattr(sender, "_CONFIRM_PAUSES", (0, 0))
    keys = {"confirm": True, "base_url": host(office.folder / "host")}
    assert "seen on the public site" in configure(office.river(), **keys).build("--publish")
    configure(office, publish_command="exit 0", **keys).issue(flood(1, 4))
    output = office.build("--publish", status=1)
    assert "still shows an older version" in output
    assert "on the public site" not in output


def test_a_file_that_is_held_open_holds_back_nothing_else(office, monkeypatch):
    def held(call):
        def refusing(*paths):
            if str(paths[-1]).endswith(("status.csv", "bulletin.json")) and "site" in str(
                paths[-1]
            ):
                raise PermissionError(13, "held")
            call(*paths)

        return refusing

    configure(office.river().issue(flood(1, 2), flood(2, 2))).build(now=SOON)
    (office.content / "bulletins/000.yaml").unlink()
    office.write("bulletins/001.yaml", flood(2, 5))
    with monkeypatch.context() as patch:
        patch.setattr(time, "sleep", lambda _: None)
        for name in ("replace", "unlink"):
            patch.setattr(os, name, held(getattr(os, name)))
        assert "status.csv is open in another program" in office.build(
            "--publish", status=3, now=SOON
        )
    assert on_host(office) == (5,)
    office.build(now=SOON)
    office.assert_same_as_fresh(now=SOON)


@pytest.fixture
def agency():
    with running_agency() as server:
        yield server


def watched(office, agency, **keys):
    office.write("rivers/a.yaml", (ROOT / "content/rivers/shonai.yaml").read_bytes())
    feed = {"feed": f"{agency.url}/extra.xml"}
    configure(office.river(), sample=True, fetch=feed, **keys)
    return running(office, "fetch", "--watch", "--interval", "1")


def test_the_watcher_polls_through_a_hung_send_and_builds_through_a_hung_feed(office, agency):
    agency.announce()
    with watched(office, agency) as said:
        assert "There is no heartbeat" in said
        eventually(lambda: on_host(office) == (0,))
        (office.folder / "hold").touch()
        office.issue(flood(1, 2))
        eventually(lambda: read(office, "pids"))
        agency.files["/2.xml"] = TELEGRAMS["shonai/2"]
        agency.announce("/2.xml")
        eventually(lambda: list(office.content.glob("bulletins/*/2.xml")))
        (office.folder / "hold").unlink()
        eventually(lambda: on_host(office, "21212") == (3,))
        agency.stall, agency.files["/extra.xml"] = 60, "stall"
        time.sleep(1.2)
        polls = len(agency.log)
        office.issue(flood(2, 4))
        eventually(lambda: on_host(office) == (4,))
        assert len(agency.log) == polls
    assert "changed" not in read(office, "sends")
    assert "bulletins/850508000100/2.xml" in read(office, "logs/watch.log")


def test_a_watcher_that_has_yet_to_hear_the_feed_does_not_publish_calm(office, agency):
    with watched(office, agency):
        eventually(lambda: on_host(office))
        assert on_host(office) == (0, "unread")
        agency.announce()
        eventually(lambda: on_host(office) == (0,))


def test_the_heartbeat_and_alerts_follow_the_feed_and_the_watcher_outlives_its_folder(
    office, agency
):
    agency.announce()
    keys = {"heartbeat": {"minutes": "0.02"}, "alert_minutes": "0.01", "title": "$(exit 1) %PATH%"}
    with watched(office, agency, alert_command=f'"{sys.executable}" alert.py', **keys):
        eventually(lambda: read(office, "host/heartbeat.json").endswith("}"))
        beat = json.loads(read(office, "site/heartbeat.json"))
        assert parse_time(beat["valid_until"]) - parse_time(beat["checked_at"]) == timedelta(
            seconds=4
        )
        assert [beat["revision"]] == office.json("latest.json")["revisions"]
        del agency.files["/extra.xml"]
        eventually(
            lambda: on_host(office) == (0, "unread") and "doubt failing" in read(office, "alerts")
        )
        stopped = read(office, "site/heartbeat.json")
        time.sleep(2)
        assert read(office, "site/heartbeat.json") == stopped
        agency.announce()
        eventually(lambda: read(office, "alerts").count(" recovered $(exit 1) %PATH%: ") >= 2)
        assert "feed failing $(exit 1) %PATH%: Fetching JMA's feed has been failing" in read(
            office, "alerts"
        )
        eventually(lambda: read(office, "site/heartbeat.json") != stopped)
        shutil.copytree(
            office.content, office.folder / "copy", ignore=shutil.ignore_patterns(".hayami-[0-9]*")
        )
        office.content.rename(office.folder / "old")
        eventually(lambda: "There is no content folder" in read(office, "logs/watch.log"))
        (office.folder / "copy").rename(office.content)
        office.issue(flood(1, 4))
        eventually(lambda: on_host(office) == (4,))


def test_printing_never_waits_for_the_console_and_the_log_rotates(tmp_path, monkeypatch):
    class Frozen(io.StringIO):
        def write(self, _text):
            thawed.wait()

    thawed = threading.Event()
    monkeypatch.setattr(sys, "stdout", Frozen())
    monkeypatch.setattr(journal, "LOG_BYTES", 10_000)
    with journal.journalled(tmp_path):
        for number in range(3000):
            print(f"発表 {number}")
        thawed.set()
    assert len(snapshot(tmp_path)) == 6
    assert (tmp_path / "watch.log").read_text("utf-8").endswith("発表 2999\n")


def doctor(office, *flags, status):
    return office.run("doctor", "--out", office.out, "--no-browser", *flags, status=status).output


def test_the_doctor_finds_what_is_wrong_and_gives_its_fix(office, agency):
    def serve():
        agency.files |= {f"/{name}": data for name, data in snapshot(office.out).items() if data}

    def beat(minutes):
        time = (datetime.now(UTC) + timedelta(minutes=minutes)).isoformat()
        agency.files["/heartbeat.json"] = json.dumps(
            {"checked_at": time, "valid_until": time}
        ).encode()

    keys = {"base_url": agency.url, "fetch": {"feed": f"{agency.url}/extra.xml"}, "heartbeat": {}}
    configure(office.river(), sample=True, **keys).build()
    assert "FAIL  Public site: Could not be fetched (HTTP 404).\n      fix: " in doctor(
        office, status=3
    )
    serve()
    beat(-1)
    agency.announce(updated="2026-01-01T00:00:00Z")
    office.issue(flood(1, 4))
    output = doctor(office, status=3)
    assert [line.split(":")[0][6:] for line in output.splitlines() if line.startswith("FAIL")] == [
        *("Feed", "Public site", "Heartbeat", "Headers")
    ]
    assert output.count("      fix: ") == 5  # and one for the pulse, which this agency lacks
    agency.headers = lambda path: expected_headers(path[1:])
    beat(10)
    doctor(office, "--public", status=0)
    agency.announce()
    office.build()
    serve()
    assert "ok    Clock" in doctor(office, status=0)


def test_the_doctor_contacts_nothing_that_site_yaml_does_not_name(office, monkeypatch):
    monkeypatch.setattr("socket.socket.connect", lambda *_: pytest.fail("a connection was made"))
    assert "site.yaml has no fetch" in doctor(office.river(), status=0)


def test_the_doctor_tries_the_browser(office, monkeypatch):
    monkeypatch.setenv("HAYAMI_CHROMIUM", str(office.folder / "absent"))
    output = office.river().run("doctor", "--out", office.out, status=3).output
    assert "FAIL  Browser and font" in output

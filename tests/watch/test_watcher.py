import json
import shutil
import sys
from datetime import timedelta

from builder.model.times import parse_time
from tests.agency import TELEGRAMS, eventually, running
from tests.office import ROOT, flood
from tests.scripted_sends import configure, on_host, read


def watched(office, jma, **keys):
    office.write("rivers/a.yaml", (ROOT / "content/rivers/shonai.yaml").read_bytes())
    feed = {"feed": f"{jma.url}/extra.xml"}
    configure(office.river(), sample=True, fetch=feed, **keys)
    return running(office, "fetch", "--watch", "--interval", "1")


def last_poll(office):
    return parse_time(json.loads(read(office, "logs/site-watched.json"))["at"])


def test_the_watcher_polls_through_a_hung_send_and_builds_through_a_hung_feed(office, jma):
    jma.announce()
    with watched(office, jma) as said:
        assert "There is no heartbeat" in said
        eventually(lambda: on_host(office) == (0,))
        (office.folder / "hold").touch()
        office.issue(flood(1, 2))
        eventually(lambda: read(office, "pids"))
        jma.files["/2.xml"] = TELEGRAMS["shonai/2"]
        jma.announce("/2.xml")
        eventually(lambda: list(office.content.glob("bulletins/*/2.xml")))
        (office.folder / "hold").unlink()
        eventually(lambda: on_host(office, "21212") == (3,))
        jma.files["/extra.xml"] = "stall"
        eventually(jma.stalling.is_set)
        polls = len(jma.log)
        office.issue(flood(2, 4))
        eventually(lambda: on_host(office) == (4,))
        assert len(jma.log) == polls
    assert "changed" not in read(office, "sends")
    assert "bulletins/850508000100/2.xml" in read(office, "logs/watch.log")


def test_a_watcher_that_has_yet_to_hear_the_feed_does_not_publish_calm(office, jma):
    with watched(office, jma):
        eventually(lambda: on_host(office))
        assert on_host(office) == (0, "unread")
        jma.announce()
        eventually(lambda: on_host(office) == (0,))


def test_the_heartbeat_and_alerts_follow_the_feed_and_the_watcher_outlives_its_folder(office, jma):
    jma.announce()
    keys = {"heartbeat": {"minutes": "0.02"}, "alert_minutes": "0.01", "title": "$(exit 1) %PATH%"}
    with watched(office, jma, alert_command=f'"{sys.executable}" alert.py', **keys):
        eventually(lambda: read(office, "host/heartbeat.json").endswith("}"))
        beat = json.loads(read(office, "site/heartbeat.json"))
        assert parse_time(beat["valid_until"]) - parse_time(beat["checked_at"]) == timedelta(
            seconds=4
        )
        assert [beat["revision"]] == office.json("latest.json")["revisions"]
        del jma.files["/extra.xml"]
        eventually(
            lambda: on_host(office) == (0, "unread") and "doubt failing" in read(office, "alerts")
        )
        stopped = read(office, "site/heartbeat.json")
        ran_out = parse_time(json.loads(stopped)["valid_until"])
        eventually(lambda: last_poll(office) > ran_out)
        assert read(office, "site/heartbeat.json") == stopped
        jma.announce()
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

"""fetch and serve, against loopback servers of the tests' own."""

import contextlib
import json
import re
import ssl
import sys
from datetime import UTC, datetime, timedelta

import httpx
import pytest
import trustme

from builder.system import network
from builder.system.clock import Clock
from tests.agency import SHONAI, TELEGRAMS, eventually, running, running_agency
from tests.office import CITY, flood, shared
from tests.season.clock import FakeClock


def fetch(office, status=0):
    return office.run("fetch", "--out", office.out, status=status).output


def stored(office):
    return sorted(path.name for path in office.content.glob("bulletins/**/*.*"))


def test_only_our_areas_are_kept_and_nothing_is_fetched_twice(office, agency):
    agency.files |= {
        "/1.xml": TELEGRAMS["shonai/1"],
        "/2.xml": TELEGRAMS["shonai/2"],
        "/3.xml": TELEGRAMS["nishiki/lower-3"],
    }
    agency.announce("/2.xml", f"{agency.url}/3.xml")
    agency.announce("/1.xml", "/2.xml", feed="/extra_l.xml")
    assert "2 new" in fetch(office)
    assert (office.content / f"bulletins/{SHONAI}/2.xml").read_bytes() == TELEGRAMS["shonai/2"]
    assert stored(office) == ["1.xml", "2.xml"]
    assert "0 new" in fetch(office)
    assert [path for path, _ in agency.log] == [
        "/extra.xml",
        "/2.xml",
        "/3.xml",
        "/extra_l.xml",
        "/1.xml",
        "/extra.xml",
    ]
    assert agency.log[-1][1] == 304


def test_a_telegram_that_is_already_in_the_folder_is_not_downloaded(office, agency):
    office.write(f"bulletins/{SHONAI}/1.xml", TELEGRAMS["shonai/1"])
    agency.files |= {"/1.xml": TELEGRAMS["shonai/1"], "/2.xml": TELEGRAMS["shonai/2"]}
    agency.announce("/2.xml", "/1.xml")
    agency.announce(feed="/extra_l.xml")
    assert "1 new" in fetch(office)
    assert [path for path, _ in agency.log] == ["/extra.xml", "/2.xml", "/extra_l.xml"]


NEW_CODE = "850508009900"


def recoded(name, lifted=False):
    """A telegram of 庄内川 under a code that the site does not know."""
    text = TELEGRAMS[name].decode().replace(SHONAI, NEW_CODE).replace("庄内川", "新庄内川")
    if lifted:
        text = re.sub("<Body.*</Body>", "", text, flags=re.S).replace("<Serial>2", "<Serial>3")
        text = re.sub("【警戒レベル.*?】", "", text).replace("T12:20", "T12:50")
        text = re.sub(
            "<Name>レベル３氾濫警報</Name><Code>3.",
            "<Name>レベル２氾濫注意報解除</Name><Code>10",
            text,
        )
    return text.encode()


@pytest.fixture
def one_town(office, agency):
    """A site whose only river covers 土岐市, one of the many municipalities of 庄内川."""
    (office.content / "rivers/a.yaml").unlink()
    return office.river({"name": "上橋", "municipalities": [{"code": "21212", "name": "土岐市"}]})


def states(office):
    output = office.build(now="2026-07-10 13:00")
    towns = office.json("status.json")["municipalities"]
    return {town["code"]: (town["level"], *town["doubts"]) for town in towns}, output


def test_a_warning_for_one_of_our_municipalities_is_kept_whatever_its_code(one_town, agency):
    agency.files |= {"/1.xml": recoded("shonai/2"), "/2.xml": TELEGRAMS["nishiki/lower-3"]}
    agency.announce("/2.xml", "/1.xml")
    assert "1 new" in fetch(one_town)
    towns, output = states(one_town)
    assert towns["21212"] == (3,)
    assert (
        f"ATTENTION bulletins/_unfollowed/{NEW_CODE}/1.xml: 新庄内川 ({NEW_CODE}) is not" in output
    )

    # It is followed to its all-clear. Its other municipalities do not become the site's own.
    elsewhere = (
        TELEGRAMS["shonai/2"]
        .replace(b"21212", b"21214")
        .replace("土岐市".encode(), "可児市".encode())
    )
    agency.files |= {"/3.xml": recoded("shonai/2", lifted=True), "/4.xml": elsewhere}
    agency.announce("/4.xml", "/3.xml")
    assert "1 new" in fetch(one_town)
    towns, output = states(one_town)
    assert (towns["21212"], towns["23100"]) == ((0,), (None, "not_carried"))
    assert "ATTENTION" not in output
    agency.files["/5.xml"] = elsewhere.replace(SHONAI.encode(), NEW_CODE.encode())
    agency.announce("/5.xml")
    assert "0 new" in fetch(one_town)


def test_the_watcher_alerts_staff_to_an_area_that_it_does_not_follow(one_town, agency):
    agency.files["/1.xml"] = recoded("shonai/2")
    agency.announce("/1.xml")
    settings = {"fetch": {"feed": f"{agency.url}/extra.xml"}, "sample": True}
    one_town.write("site.yaml", settings | {"alert_command": "echo $HAYAMI_ALERT >> alerts"})
    with running(one_town, "fetch", "--watch", "--interval", "1"):
        eventually(lambda: (one_town.folder / "alerts").exists())
        eventually(lambda: (one_town.folder / "alerts").read_text() == "unfollowed\n")


def test_an_unfollowed_flood_that_has_ended_comes_with_its_all_clear(one_town, agency):
    agency.files |= {"/1.xml": recoded("shonai/2"), "/2.xml": recoded("shonai/2", lifted=True)}
    agency.announce("/2.xml", "/1.xml")
    assert fetch(one_town).index("2.xml") < 50
    assert states(one_town)[0]["21212"] == (0,)


def test_the_long_feed_is_read_until_it_covers_the_gap(office, agency):
    agency.announce()
    agency.announce(feed="/extra_l.xml", updated="2020-01-01T00:00:00Z")
    fetch(office)
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce("/1.xml", feed="/extra_l.xml")
    assert "1 new" in fetch(office)


def test_a_passing_fault_is_retried(office, agency, monkeypatch):
    monkeypatch.setattr(network, "STALL_SECONDS", 0.3)
    agency.files["/1.xml"] = [503, "stall", TELEGRAMS["shonai/1"]]
    agency.announce("/1.xml")
    assert "1 new" in fetch(office)


@pytest.mark.parametrize(
    "answer",
    [404, 302, TELEGRAMS["shonai/1"][:900], b" " * 2_000_001],
    ids=["absent", "moved", "cut", "large"],
)
def test_a_telegram_that_cannot_be_had_makes_its_area_unknown_until_it_can(office, agency, answer):
    agency.files["/1.xml"] = answer
    agency.announce("/1.xml")
    fetch(office, status=3)
    assert stored(office) == ["1.xml.unread"]
    assert "UNKNOWN  庄内川" in office.build("--keep-going", status=3)
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    fetch(office)
    assert stored(office) == ["1.xml"]
    assert "/elsewhere" not in dict(agency.log)


def test_a_link_to_another_host_is_not_followed(office, agency):
    with running_agency() as other:
        agency.announce(f"{other.url}/1.xml")
        assert "not on the feed's own host" in fetch(office, status=3)
        assert other.log == []


def test_the_real_feed(office, agency):
    text = shared("jma/feed-extra-20230710.xml").read_text("utf-8")
    agency.files["/extra.xml"] = re.sub(
        r'href="https?://[^/"]+', f'href="{agency.url}', text
    ).encode()
    paths = set(re.findall(r"/developer/xml/data/\w+VXKO\w+\.xml", text))
    agency.files |= dict.fromkeys(paths, TELEGRAMS["shonai/1"])
    assert re.search("frozen: .* since 2023-07-10 08:57.*32 new", fetch(office, status=3), re.S)
    assert {path for path, _ in agency.log} == paths | {
        "/extra.xml",
        "/extra_l.xml",
        "/regular.xml",
    }


def ago(minutes):
    return (datetime.now(UTC) - timedelta(minutes=minutes)).isoformat()


def doubts(office, status=0):
    office.build("--keep-going", status=status, now="2026-07-10 13:00")
    return office.json("municipalities/21212/status.json")["doubts"]


@pytest.mark.parametrize(
    ("feed", "pulse", "frozen"),
    [
        (179, 9, False),  # the longest quiet spell of a real week
        (29, 45, False),
        (45, 29, False),
        (31, 31, True),
        (359, None, False),
        (361, None, True),
        (361, 9, False),
    ],
)
def test_a_quiet_feed_is_frozen_only_when_its_pulse_has_stopped_too(
    office, agency, feed, pulse, frozen
):
    agency.announce(updated=ago(feed))
    if pulse:
        agency.announce(feed="/regular.xml", updated=ago(pulse))
    for _ in range(2):  # the second is answered with 304s
        assert ("frozen" in fetch(office, status=3 * frozen)) == frozen
        assert doubts(office) == ["unread"] * frozen


def test_the_pulse_is_asked_only_of_a_quiet_feed_and_none_of_its_entries(office, agency):
    addresses = {"feed": f"{agency.url}/extra.xml", "pulse": f"{agency.url}/own.xml"}
    office.write("site.yaml", {"fetch": addresses})
    agency.announce("/1.xml", feed="/own.xml", updated=ago(1))
    for minutes in (9, 11):
        agency.announce(updated=ago(minutes))
        fetch(office)
    paths = [path for path, _ in agency.log]
    assert paths == ["/extra.xml", "/extra_l.xml", "/extra.xml", "/own.xml"]


def test_a_frozen_feed_is_not_thawed_by_losing_its_pulse(office, agency):
    agency.announce(updated=ago(40))
    agency.announce(feed="/regular.xml", updated=ago(40))
    fetch(office, status=3)
    del agency.files["/regular.xml"]
    assert "frozen" in fetch(office, status=3)


def test_after_a_quiet_spell_the_long_feed_is_read_as_a_precaution_and_casts_no_doubt(
    office, agency
):
    for feed in ("/extra.xml", "/extra_l.xml"):
        agency.announce(feed=feed, updated=ago(120))
    fetch(office)
    agency.announce(updated=ago(0))
    fetch(office)
    assert doubts(office) == []
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce("/1.xml", feed="/extra_l.xml", updated=ago(0))
    assert "1 new" in fetch(office)


def test_a_feed_that_has_never_answered_is_an_outage_at_once(office, agency):
    fetch(office, status=3)
    assert doubts(office) == ["unread"]


def test_a_freeze_is_a_failure_that_the_site_tells_and_what_it_hid_is_fetched(office, agency):
    for feed in ("/extra.xml", "/regular.xml", "/extra_l.xml"):
        agency.announce(feed=feed, updated=ago(35))
    assert "frozen" in fetch(office, status=3)
    assert doubts(office) == ["unread"]
    agency.announce(updated=ago(0))
    agency.announce(feed="/extra_l.xml", updated=ago(30))
    fetch(office)
    assert doubts(office) == ["unread"]  # the long feed has yet to reach the gap
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce("/1.xml", feed="/extra_l.xml", updated=ago(0))
    assert "1 new" in fetch(office)
    assert doubts(office) == []


def test_a_dead_feed_is_told_on_the_third_poll_until_staff_type_a_bulletin(office, agency):
    agency.announce()
    fetch(office)
    del agency.files["/extra.xml"]
    assert [(fetch(office, status=3), doubts(office))[1] for _ in range(3)] == [[], [], ["unread"]]
    typed = flood(1, 3, area=SHONAI, issued=ago(-2), observed="", stations=[])
    office.issue(typed).build(now=ago(0))
    assert office.json("municipalities/21212/status.json")["doubts"] == []


def test_one_absent_telegram_costs_no_long_feed_and_is_passed_by_the_next(
    office, agency, monkeypatch
):
    now = Clock().now()
    monkeypatch.setattr(Clock, "now", lambda _: now)  # even within the same second
    agency.announce("/1.xml")
    for _ in range(8):
        fetch(office, status=None)
    paths = [path for path, _ in agency.log]
    assert (paths.count("/extra_l.xml"), paths.count("/1.xml")) == (1, 5)
    assert doubts(office, status=3) == ["unread"]
    assert "Draft:" in office.run("new", "--out", office.out, "--values", "土岐=4").output
    agency.files["/2.xml"] = TELEGRAMS["shonai/2"]
    agency.announce("/2.xml", "/1.xml")
    fetch(office)
    assert doubts(office) == []


def test_a_note_that_staff_delete_stays_deleted(office, agency):
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"].replace("通常".encode(), b"?")
    agency.announce("/1.xml")
    fetch(office, status=3)
    (office.content / "bulletins/1.xml.unread").unlink()
    fetch(office)
    assert stored(office) == []
    assert [path for path, _ in agency.log].count("/1.xml") == 1


def test_a_vanished_telegram_that_cannot_be_had_again_casts_doubt(office, agency):
    agency.files["/1.xml"] = [TELEGRAMS["shonai/1"], 404, TELEGRAMS["shonai/1"]]
    agency.announce("/1.xml")
    fetch(office)
    (office.content / f"bulletins/{SHONAI}/1.xml").unlink()
    fetch(office, status=3)
    assert "UNKNOWN  庄内川" in office.build("--keep-going", status=3)
    fetch(office)
    assert stored(office) == ["1.xml"]


def test_a_vanished_telegram_is_fetched_again_even_from_the_first_releases_memory(office, agency):
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce()
    seen = {"/1.xml": SHONAI, "/gone.xml": SHONAI, "/theirs.xml": "1"}
    memory = {"areas": [SHONAI], "polled": 4102444800, "gap_end": 0, "validators": {}, "seen": seen}
    office.write(".hayami-fetch.json", json.dumps(memory))
    assert ["1 new" in fetch(office) for _ in range(2)] == [True, False]
    assert [path for path, _ in agency.log] == ["/extra.xml", "/gone.xml", "/1.xml", "/extra.xml"]


def test_a_telegram_of_today_that_is_gone_for_good_casts_doubt_whatever_the_memory(office, agency):
    agency.announce()
    seen = {f"/data/{datetime.now(UTC):%Y%m%d%H%M%S}_0_VXKO50_1.xml": SHONAI}
    memory = {"areas": [SHONAI], "polled": 4102444800, "gap_end": 0, "validators": {}, "seen": seen}
    office.write(".hayami-fetch.json", json.dumps(memory))
    fetch(office, status=3)
    assert doubts(office, status=3) == ["unread"]


def test_a_large_feed_has_time_on_a_slow_line_and_a_trickle_has_not():
    def download(bytes_a_second):
        def chunks():
            for _ in range(30):
                clock.sleep(100_000 / bytes_a_second)
                yield bytes(100_000)

        clock = FakeClock(datetime.now(UTC))
        transport = httpx.MockTransport(lambda _: httpx.Response(200, content=chunks()))
        with contextlib.closing(network.Network(clock, transport)) as line:
            return len(line.get("http://127.0.0.1/", 5_000_000).body)

    assert download(110_000) == 3_000_000
    with pytest.raises(network.NetworkError, match="too slow"):
        download(10_000)


def test_a_proxy_is_used_and_its_failure_is_told_as_such(office, agency, monkeypatch):
    monkeypatch.setenv("no_proxy", "")
    with running_agency() as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        proxy.files[f"{agency.url}/extra.xml"] = 407
        assert "The proxy failed (HTTP 407)" in fetch(office, status=3)
    assert "The proxy failed" in fetch(office, status=3)
    assert agency.log == []


@pytest.mark.skipif(sys.platform != "linux", reason="only there is the system's store a file")
def test_the_systems_certificates_are_trusted_and_no_others(office, agency, monkeypatch):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    with running_agency(context) as secure:
        secure.announce()
        office.write("site.yaml", {"fetch": {"feed": f"{secure.url}/extra.xml"}})
        assert "certificate is not trusted" in fetch(office, status=3)
        authority.cert_pem.write_to_path(office.folder / "store.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(office.folder / "store.pem"))
        fetch(office)


def test_serve_previews_drafts_and_errors_and_keeps_out_of_the_site(office):
    office.river()
    with (
        running(office, "serve", "--port", "0") as line,
        httpx.Client(base_url=re.search(r"http\S+", line)[0]) as client,
    ):
        first = client.get("/.preview/build").text
        office.issue(flood(1, 4, draft=True))
        eventually(lambda: client.get("/.preview/build").text != first)
        eventually(lambda: "【下書き】青川レベル４" in client.get(f"/municipalities/{CITY}/").text)
        office.issue(flood(2, 9))
        eventually(lambda: "bulletins/001.yaml:6: error" in client.get("/").text)
        assert client.get("/%2e%2e/%2e%2e/memory").status_code == 404
        assert client.get("/", headers={"Host": "other.example"}).status_code == 403
    assert not office.out.exists()

import contextlib
import re
import ssl
import sys
from datetime import UTC, datetime

import httpx
import pytest
import trustme

from builder.system import network
from tests.agency import SHONAI, TELEGRAMS, eventually, running_agency
from tests.office import flood, shared
from tests.season.clock import FakeClock
from tests.watch.fetching import ago, doubts, run_fetch


def test_the_long_feed_is_read_until_it_covers_the_gap(office, agency):
    agency.announce()
    agency.announce(feed="/extra_l.xml", updated="2020-01-01T00:00:00Z")
    run_fetch(office)
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce("/1.xml", feed="/extra_l.xml")
    assert "1 new" in run_fetch(office)


def test_a_passing_fault_is_retried(office, agency, monkeypatch):
    answers = agency.files["/1.xml"] = [503, "stall", TELEGRAMS["shonai/1"]]
    send = httpx.HTTPTransport.handle_request

    def hurrying_only_the_stalled(transport, request):
        if answers[:1] != ["stall"]:
            return send(transport, request)
        request.extensions["timeout"] = {"read": 0.05}
        try:
            return send(transport, request)
        finally:
            eventually(agency.stalling.is_set)

    monkeypatch.setattr(httpx.HTTPTransport, "handle_request", hurrying_only_the_stalled)
    agency.announce("/1.xml")
    assert "1 new" in run_fetch(office)
    assert answers == []


def test_the_real_feed(office, agency):
    text = shared("jma/feed-extra-20230710.xml").read_text("utf-8")
    agency.files["/extra.xml"] = re.sub(
        r'href="https?://[^/"]+', f'href="{agency.url}', text
    ).encode()
    paths = set(re.findall(r"/developer/xml/data/\w+VXKO\w+\.xml", text))
    agency.files |= dict.fromkeys(paths, TELEGRAMS["shonai/1"])
    assert re.search("frozen: .* since 2023-07-10 08:57.*32 new", run_fetch(office, status=3), re.S)
    assert {path for path, _ in agency.log} == paths | {
        "/extra.xml",
        "/extra_l.xml",
        "/regular.xml",
    }


def test_after_a_quiet_spell_the_long_feed_is_read_as_a_precaution_and_casts_no_doubt(
    office, agency
):
    for feed in ("/extra.xml", "/extra_l.xml"):
        agency.announce(feed=feed, updated=ago(120))
    run_fetch(office)
    agency.announce(updated=ago(0))
    run_fetch(office)
    assert doubts(office) == []
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce("/1.xml", feed="/extra_l.xml", updated=ago(0))
    assert "1 new" in run_fetch(office)


def test_a_feed_that_has_never_answered_is_an_outage_at_once(office, agency):
    run_fetch(office, status=3)
    assert doubts(office) == ["unread"]


def test_a_freeze_is_a_failure_that_the_site_tells_and_what_it_hid_is_fetched(office, agency):
    for feed in ("/extra.xml", "/regular.xml", "/extra_l.xml"):
        agency.announce(feed=feed, updated=ago(35))
    assert "frozen" in run_fetch(office, status=3)
    assert doubts(office) == ["unread"]
    agency.announce(updated=ago(0))
    agency.announce(feed="/extra_l.xml", updated=ago(30))
    run_fetch(office)
    assert doubts(office) == ["unread"]  # the long feed has yet to reach the gap
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce("/1.xml", feed="/extra_l.xml", updated=ago(0))
    assert "1 new" in run_fetch(office)
    assert doubts(office) == []


def test_a_dead_feed_is_told_on_the_third_poll_until_staff_type_a_bulletin(office, agency):
    agency.announce()
    run_fetch(office)
    del agency.files["/extra.xml"]
    assert [(run_fetch(office, status=3), doubts(office))[1] for _ in range(3)] == [
        [],
        [],
        ["unread"],
    ]
    typed = flood(1, 3, area=SHONAI, issued=ago(-2), observed="", stations=[])
    office.issue(typed).build(now=ago(0))
    assert office.json("municipalities/21212/status.json")["doubts"] == []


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
        assert "The proxy failed (HTTP 407)" in run_fetch(office, status=3)
    assert "The proxy failed" in run_fetch(office, status=3)
    assert agency.log == []


@pytest.mark.skipif(sys.platform != "linux", reason="only there is the system's store a file")
def test_the_systems_certificates_are_trusted_and_no_others(office, agency, monkeypatch):
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    with running_agency(context) as secure:
        secure.announce()
        office.write("site.yaml", {"fetch": {"feed": f"{secure.url}/extra.xml"}})
        assert "certificate is not trusted" in run_fetch(office, status=3)
        authority.cert_pem.write_to_path(office.folder / "store.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(office.folder / "store.pem"))
        run_fetch(office)

"""The doctor, on a host that redirects and behind a cache."""

import json
import re
import sys
import threading
import time
import tomllib
from datetime import UTC, datetime, timedelta
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.agency import running_agency
from tests.office import AREA, CITY, ROOT, Office

HOUR = 3600
RULES = tomllib.loads((ROOT / "netlify.toml").read_text("utf-8"))["headers"]  # as in _headers


class Pages(BaseHTTPRequestHandler):
    """Cloudflare Pages, after "Route matching" in its page "Serving Pages": x.html is redirected
    to x, and x/index.html to x/. The header rules go by the path that is asked for.
    """

    def do_GET(self):
        host = self.server
        host.asked.append(self.path)
        location = host.redirects.get(self.path) or re.sub(r"(index)?\.html$", "", self.path)
        if location != self.path:
            return self.answer(308, {"Location": location})
        names = (self.path, f"{self.path}.html", f"{self.path}index.html")
        file = next(file for name in names if (file := host.site / name[1:]).is_file())
        headers = {"Date": formatdate(time.time() - host.date_behind, usegmt=True)}
        for rule in RULES:
            pattern = re.sub(r":\w+", "[^/]+", re.escape(rule["for"]).replace(r"\*", ".*"))
            if re.fullmatch(pattern, self.path):
                headers |= rule["values"]
        headers |= host.further.get("*", {}) | host.further.get(self.path, {})
        return self.answer(200, headers, file.read_bytes())

    def answer(self, status, headers, body=b""):
        self.send_response_only(status)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    office = Office(tmp_path_factory.mktemp("doctor")).river()
    office.build()
    return office


@pytest.fixture
def pages(built):
    with ThreadingHTTPServer(("127.0.0.1", 0), Pages) as host:
        host.site, host.url = built.out, f"http://127.0.0.1:{host.server_port}"
        host.asked, host.redirects, host.further, host.date_behind = [], {}, {}, 0
        built.write("site.yaml", {"base_url": host.url, "heartbeat": {}})
        beat(built, minutes_left=10)
        threading.Thread(target=host.serve_forever, args=(0.01,), daemon=True).start()
        yield host
        host.shutdown()


def beat(office, minutes_left, **keys):
    until = datetime.now(UTC) + timedelta(minutes=minutes_left)
    times = {"checked_at": until - timedelta(minutes=15), "valid_until": until}
    heartbeat = {key: value.isoformat() for key, value in times.items()} | keys
    (office.out / "heartbeat.json").write_text(json.dumps(heartbeat))


def doctor(office, status, flag="--public"):
    return office.run("doctor", "--out", office.out, flag, status=status).output


def test_a_host_that_drops_html_from_addresses_is_well(built, pages):
    output = doctor(built, 0)
    assert "ok    Headers" in output
    assert "Cache" not in output
    assert {"/", f"/municipalities/{CITY}/embed"} <= set(pages.asked)


def test_the_headers_judged_are_those_of_the_page_finally_served(built, pages):
    pages.further[f"/municipalities/{CITY}/embed"] = {"X-Frame-Options": "DENY"}
    assert f"wrong: municipalities/{CITY}/embed.html: X-Frame-Options." in doctor(built, 3)


def test_rules_that_keep_a_rivers_table_out_of_frames_are_named(built, pages):
    pages.further[f"/rivers/{AREA}/embed"] = {"X-Frame-Options": "DENY"}
    assert f"wrong: rivers/{AREA}/embed.html: X-Frame-Options." in doctor(built, 3)


def test_a_redirect_to_another_origin_is_named_and_not_followed(built, pages):
    with running_agency() as other:
        pages.redirects["/status.json"] = f"{other.url}/status.json"
        assert f"redirected to another site, {other.url}/status.json" in doctor(built, 3)
        assert other.log == []


def test_a_loop_of_redirects_ends(built, pages):
    pages.redirects["/"] = "/index.html"
    assert "FAIL  Headers: index.html: It is redirected more than 5 times" in doctor(built, 3)


def test_the_feed_is_followed_through_no_redirect(built, pages):
    built.write("site.yaml", {"fetch": {"feed": f"{pages.url}/extra.xml"}})
    pages.redirects["/extra.xml"] = "/feed.xml"
    assert "FAIL  Feed: Could not be fetched (HTTP 308)" in doctor(built, 3, "--no-browser")
    assert "/feed.xml" not in pages.asked


# A cache keeps Date and adds Age (RFC 9111, sections 4 and 5.1). Cloudflare's renews Date as well.
@pytest.mark.parametrize("date_behind", [HOUR, 0, HOUR / 2], ids=["kept", "renewed", "two caches"])
def test_a_cached_answer_is_reported_and_does_not_fault_the_clock(built, pages, date_behind):
    pages.date_behind, pages.further["*"] = date_behind, {"Age": str(HOUR)}
    output = doctor(built, 0)
    assert "ok    Clock" in output
    assert "ok    Heartbeat" in output
    assert "note  Cache: an answer came from a cache, and was 60 minutes old" in output


@pytest.mark.parametrize(
    ("date_behind", "age"), [(2 * HOUR, "3600"), (-HOUR, "3600"), (HOUR, "-3600"), (HOUR, "soon")]
)
def test_a_clock_that_no_age_accounts_for_is_wrong(built, pages, date_behind, age):
    pages.date_behind, pages.further["*"] = date_behind, {"Age": age}
    assert re.search("FAIL  Clock: it is (59|60) minutes", doctor(built, 3))


def test_a_heartbeat_that_ran_out_while_it_was_cached_has_stopped(built, pages):
    beat(built, minutes_left=-50)
    cached = {"Date": formatdate(time.time() - HOUR, usegmt=True), "Age": str(HOUR)}
    pages.further["/heartbeat.json"] = cached
    output = doctor(built, 3)
    assert "FAIL  Heartbeat: it stopped" in output
    assert "note  Cache" in output


def test_a_heartbeat_must_be_for_the_revision_that_the_host_has(built, pages):
    beat(built, minutes_left=10, revision=built.json("status.json")["revisions"][0])
    doctor(built, 0)
    beat(built, minutes_left=10, revision="another")
    assert "FAIL  Heartbeat: it is for a different version" in doctor(built, 3)


@pytest.mark.skipif(sys.platform == "win32", reason="there it is in the registry")
def test_a_pac_file_is_mentioned_before_any_request_fails(office, monkeypatch):
    monkeypatch.setenv("auto_proxy", "http://127.0.0.1/office.pac")
    output = doctor(office.river(), 0, "--no-browser")
    assert (
        "note  Proxy: the browser's proxy is set by a PAC file (http://127.0.0.1/office.pac)"
        in output
    )

"""fetch and serve, against loopback servers of the tests' own."""

import contextlib
import re
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx
import pytest

from builder.staff import feed as fetching
from tests.office import CITY, ROOT, flood, shared

SHONAI = "850508000100"
TELEGRAMS = {
    name: (ROOT / f"content/bulletins/{name}.xml").read_bytes()
    for name in ("shonai/1", "shonai/2", "nishiki/lower-3")
}


class Agency(ThreadingHTTPServer):
    """Answers each path with bytes, or with the next of a list of bytes and statuses."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.log = {}, []
        self.announce(feed="/extra_l.xml")

    def announce(self, *links, feed="/extra.xml", updated="2100-01-01T00:00:00Z"):
        entries = "".join(
            f'<entry><title>指定河川洪水予報</title><link href="{link}"/><content>【庄内川レベル３氾濫警報】</content></entry>'
            for link in links
        )
        self.files[feed] = (
            f'<feed xmlns="http://www.w3.org/2005/Atom"><updated>{updated}</updated>{entries}</feed>'.encode()
        )

    def handle_error(self, *_):
        pass


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        answer = self.server.files.get(self.path, 404)
        answer = answer.pop(0) if isinstance(answer, list) else answer
        if answer == "stall":
            return time.sleep(1)
        status, body = (answer, b"") if isinstance(answer, int) else (200, answer)
        if self.headers.get("If-Modified-Since") == (version := str(hash(body))):
            status, body = 304, b""
        self.server.log.append((self.path, status))
        self.send_response(status)
        self.send_header("Last-Modified", version)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        return self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def running_agency():
    with Agency() as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def agency(office, monkeypatch):
    monkeypatch.setattr(fetching, "_PAUSES", (0, 0))
    with running_agency() as server:
        office.write("site.yaml", {"fetch": {"feed": f"{server.url}/extra.xml"}})
        office.write("rivers/a.yaml", (ROOT / "content/rivers/shonai.yaml").read_bytes())
        yield server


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


def test_the_long_feed_is_read_until_it_covers_the_gap(office, agency):
    agency.announce()
    agency.announce(feed="/extra_l.xml", updated="2020-01-01T00:00:00Z")
    fetch(office)
    agency.files["/1.xml"] = TELEGRAMS["shonai/1"]
    agency.announce("/1.xml", feed="/extra_l.xml")
    assert "1 new" in fetch(office)


def test_a_passing_fault_is_retried(office, agency, monkeypatch):
    monkeypatch.setattr(fetching, "_SECONDS", 0.3)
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
    assert "32 new" in fetch(office)
    assert {path for path, _ in agency.log} == paths | {"/extra.xml", "/extra_l.xml"}


@contextlib.contextmanager
def running(office, *words):
    line = office.command_line(*words, "--no-browser")
    with subprocess.Popen(
        line, cwd=office.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    ) as process:
        try:
            yield next(line for line in process.stdout if "Ctrl+C" in line)
        finally:
            process.kill()


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_watch_builds_and_sends_after_each_arrival_and_outlives_a_dead_feed(office, agency):
    copy = f'''"{sys.executable}" -c "import shutil; shutil.copy('site/status.csv', 'sent')"'''
    office.write(
        "site.yaml", {"fetch": {"feed": f"{agency.url}/extra.xml"}, "publish_command": copy}
    )
    with running(office, "fetch", "--watch", "--interval", "1"):
        agency.files["/2.xml"] = TELEGRAMS["shonai/2"]
        agency.announce("/2.xml")
        eventually(lambda: "土岐市,3" in (office.folder / "sent").read_text("utf-8"))


def test_a_failed_publish_command_is_an_error(office):
    office.write("site.yaml", {"publish_command": "exit 9"})
    assert "NOT on its host" in office.build("--publish", status=1)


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

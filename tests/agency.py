"""A stand-in for JMA on loopback, and ways to wait on a command that keeps running."""

import contextlib
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.office import ROOT

SHONAI = "850508000100"
TELEGRAMS = {
    name: (ROOT / f"content/bulletins/{name}.xml").read_bytes()
    for name in ("shonai/1", "shonai/2", "nishiki/lower-3")
}


class Agency(ThreadingHTTPServer):
    """Answers each path with bytes, or with the next of a list of bytes and statuses.

    A request whose answer is "stall" gets none for as long as the server runs.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.log = {}, []
        self.stalling, self.closing = threading.Event(), threading.Event()
        self.announce(feed="/extra_l.xml")

    def headers(self, _path):
        return {}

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
            self.server.stalling.set()
            return self.server.closing.wait()
        status, body = (answer, b"") if isinstance(answer, int) else (200, answer)
        if self.headers.get("If-Modified-Since") == (version := str(hash(body))):
            status, body = 304, b""
        self.server.log.append((self.path, status))
        self.send_response(status)
        self.send_header("Last-Modified", version)
        self.send_header("Location", "/elsewhere")
        for header in self.server.headers(self.path).items():
            self.send_header(*header)
        self.end_headers()
        return self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def running_agency(tls=None):
    with Agency() as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
            server.url = server.url.replace("http", "https")
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()


@contextlib.contextmanager
def running(office, *words):
    line = office.command_line(*words, "--no-browser")
    with subprocess.Popen(
        line, cwd=office.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    ) as process:
        try:
            said = ""
            while "Ctrl+C" not in said:
                line = process.stdout.readline()
                assert line, said
                said += line
            yield said
        finally:
            process.kill()


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)

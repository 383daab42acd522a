"""A built site on loopback, with the headers that a real host sends."""

import contextlib
import functools
import threading
import time
from datetime import datetime
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from builder.hosting.headers import expected_headers
from tests.office import SOON

SERVER_TIME = datetime.fromisoformat(SOON)
SCRIPT_DELAY = 0.5  # seconds


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        # As on a phone, a page is drawn before its script arrives.
        if self.path.endswith("/site.js"):
            time.sleep(SCRIPT_DELAY)
        super().do_GET()

    def date_time_string(self, timestamp=None):
        # By today's date every level would be overdue, and so in doubt whatever the heartbeat says.
        return super().date_time_string(timestamp or SERVER_TIME.timestamp())

    def end_headers(self):
        for header in expected_headers(self.path).items():
            self.send_header(*header)
        super().end_headers()

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def serving(folder):
    handler = functools.partial(Handler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()

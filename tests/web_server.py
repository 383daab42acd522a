"""A built site on loopback, with the headers that a real host sends."""

import contextlib
import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from builder.hosting.headers import expected_headers


class WithHeaders(SimpleHTTPRequestHandler):
    """As a server does that has the settings from `hayami headers`. test_server_files.py shows that of real ones."""

    def end_headers(self):
        for header in expected_headers(self.path.partition("?")[0]).items():
            self.send_header(*header)
        super().end_headers()

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def web_server(folder, handler_class=WithHeaders):
    handler = functools.partial(handler_class, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()

"""The preview's web server: loopback only, with a script that reloads the page."""

import html
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".xml": "application/xml",
    ".svg": "image/svg+xml",
    ".csv": "text/csv; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
}
_RELOAD = b"""const seen = document.currentScript.dataset.build;
setInterval(async () => {
  const now = await fetch("/.preview/build").then((r) => r.text(), () => seen);
  if (now !== seen) location.reload();
}, 400);"""
_BANNER = '<pre role="alert" class="screen" style="margin:0;padding:1rem;border:6px solid #b00;background:#fff;white-space:pre-wrap">%s</pre>'
_EMPTY = b'<!DOCTYPE html><html lang="ja"><meta charset="utf-8"><title>Hayami</title><body></body></html>'


class Preview(ThreadingHTTPServer):
    def __init__(self, root: Path, port: int) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self.root = root.resolve()
        self.build = ""
        self.errors = ""
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def close(self) -> None:
        self.shutdown()
        self.server_close()

    def handle_error(self, request: object, client_address: object) -> None:
        """A browser that reloads drops its connection, which is no fault."""


class _Handler(BaseHTTPRequestHandler):
    server: Preview

    def do_GET(self) -> None:
        preview, path = self.server, unquote(urlsplit(self.path).path)
        # Drafts are not public: a page elsewhere must not reach them under a name of its own.
        if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
            return self._send(403, ".txt", b"")
        if path == "/.preview/build":
            return self._send(200, ".txt", preview.build.encode())
        if path == "/.preview/reload.js":
            return self._send(200, ".js", _RELOAD)
        file = (preview.root / (path.lstrip("/") + "index.html" * path.endswith("/"))).resolve()
        status = 200
        if not (file.is_relative_to(preview.root) and file.is_file()):
            status, file = 404, preview.root / "404.html"
        build, errors = preview.build, preview.errors
        body = file.read_bytes() if file.is_file() else _EMPTY
        if file.suffix == ".html":
            banner = _BANNER % html.escape(errors) if errors else ""
            script = f'<script src="/.preview/reload.js" data-build="{build}"></script>'
            body = body.replace(b"<body>", f"<body>{banner}{script}".encode(), 1)
        return self._send(status, file.suffix, body)

    def _send(self, status: int, suffix: str, body: bytes) -> None:
        self.send_response(status)
        self.send_header("Content-Type", _TYPES.get(suffix, "application/octet-stream"))
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        """Requests would bury the builds' messages."""

"""A built site's files, as a web server would answer with them."""

from pathlib import Path

from flask import Response
from werkzeug.security import safe_join

# Not from `mimetypes`, which on Windows believes whatever a program has put in the registry.
_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".json": "application/json",
    ".xml": "application/xml",
    ".svg": "image/svg+xml",
    ".csv": "text/csv",
    ".txt": "text/plain",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".jpeg": "image/jpeg",
    ".gif": "image/gif",
}
_EMPTY = b'<!DOCTYPE html><html lang="ja"><meta charset="utf-8"><title>Hayami</title><body></body></html>'


def site_file(root: Path, path: str) -> Response:
    """Read whole, because on Windows an open file cannot be replaced by a build."""
    name = f"{path}index.html" if not path or path.endswith("/") else path
    for status, file in ((200, safe_join(str(root), name)), (404, root / "404.html")):
        try:
            if file:
                kind = _TYPES.get(Path(file).suffix, "application/octet-stream")
                return Response(Path(file).read_bytes(), status, mimetype=kind)
        except (OSError, ValueError):
            continue
    return Response(_EMPTY, 404, mimetype="text/html")

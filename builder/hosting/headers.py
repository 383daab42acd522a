"""What a host must send with each file. Every host's settings are written from this."""

import re
from typing import NamedTuple

from builder.model.site import LANGUAGES


class Rule(NamedTuple):
    reason: str
    name: str  # a regular expression for a whole file name, in a syntax that every server reads
    patterns: tuple[str, ...]  # the same files, for hosts that know only * and :placeholder
    headers: dict[str, str]

    def covers(self, name: str) -> bool:
        return bool(re.fullmatch(self.name, name))


INDEX = "index.html"
NOT_FOUND = "404.html"
PRIVATE_PREFIX = ".hayami"
_HTML = ("", ".html")  # some hosts serve a page without its ending too
_TOWN_PAGES = ("share", "sheet", "easy", *LANGUAGES)

EVERY_FILE = {
    "Cache-Control": "public, max-age=0, must-revalidate",
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'unsafe-inline'; img-src 'self'; connect-src 'self'; frame-src 'self'; object-src 'self'; base-uri 'none'; form-action 'none'",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Referrer-Policy": "strict-origin-when-cross-origin",
    "X-Content-Type-Options": "nosniff",
}
# This affects the whole host name for a year, so on an office's own server its owner must set it.
WHOLE_HOST = {"Strict-Transport-Security": "max-age=31536000"}

# No file falls under two of these: nginx would apply only the first.
RULES = (
    Rule(
        "Only embed.html may be framed.",
        r"(?!embed\.html$)[^/]*\.html",
        # A pattern cannot leave a file out, so the rest are listed.
        (
            "/",
            "/index.html",
            "/404.html",
            *(f"/{name}{end}" for name in ("easy", "en") for end in _HTML),
            "/bulletins/*",
            "/notices/*",
            "/drills/*",
            "/rivers/",
            "/rivers/index.html",
            "/rivers/:area/",
            "/rivers/:area/index.html",
            # A flood's folder begins with its year. Netlify would match /:flood/ to embed.html too.
            "/rivers/:area/1*",
            "/rivers/:area/2*",
            "/examples/",
            "/examples/index.html",
            "/examples/:name/",
            "/examples/:name/index.html",
            "/prefectures/*",
            "/hayamihyo/*",
            "/history/*",
            "/warnings/*",
            "/pages/*",
            "/municipalities/",
            "/municipalities/index.html",
            "/municipalities/:code/",
            "/municipalities/:code/index.html",
            *(f"/municipalities/:code/{name}{end}" for name in _TOWN_PAGES for end in _HTML),
        ),
        {"X-Frame-Options": "DENY"},
    ),
    Rule(
        "Other sites may read the data.",
        r"[^/]*\.(json|xml|csv)",
        ("/*.json", "/*.xml", "/*.csv"),
        {"Access-Control-Allow-Origin": "*"},
    ),
)

# By extension. Text is UTF-8, and worth compressing.
TEXT_TYPES = {
    "html": "text/html",
    "js": "text/javascript",
    "json": "application/json",
    "xml": "application/xml",
    "csv": "text/csv",
    "svg": "image/svg+xml",
    "txt": "text/plain",
}
BINARY_TYPES = {
    "pdf": "application/pdf",
    "png": "image/png",
    "jpeg": "image/jpeg",
    "gif": "image/gif",
}


def expected_headers(path: str) -> dict[str, str]:
    """What every host sends for a path from the site's root. A folder's path ends in a slash.

    Content-Type is left out, since Netlify and Cloudflare choose and spell it themselves.
    """
    name = path.rpartition("/")[2] or INDEX
    headers = dict(EVERY_FILE)
    for rule in RULES:
        if rule.covers(name):
            headers |= rule.headers
    return headers

"""The header rules in each host's own syntax. `base` is the site's path, such as /flood/."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import quote, unquote, urlsplit
from xml.sax.saxutils import quoteattr

from builder.hosting.headers import (
    BINARY_TYPES,
    EVERY_FILE,
    INDEX,
    NOT_FOUND,
    PRIVATE_PREFIX,
    RULES,
    TEXT_TYPES,
    WHOLE_HOST,
)
from builder.model.site import Settings
from builder.problems import UsageError, quoted

_ORIGIN = "Written by hayami headers. Hayami's docs/tasks/hosting.md explains these rules."
_FRESH = "A warning must never be shown from a stale cache."
_NO_304 = "Never 304: a file's size and time cannot tell apart two builds within one second."
_PRIVATE = "/" + re.escape(PRIVATE_PREFIX)
# One of these, inherited from the rest of the server, would blank every embed.
_FRAMING = "X-Frame-Options"

_NETLIFY_BUILD = r'''[build]
publish = "site"
# Status 3 means published without some charts or PDFs, which must not hold back a warning.
command = """
pip install "$HAYAMI_SOURCE" && { playwright install chromium-headless-shell || true; } && \
{ hayami build --keep-going || test $? -eq 3; }"""

[build.environment]
PYTHON_VERSION = "3.11"
# Where pip finds Hayami: this repository, or the path of a wheel, or a git URL.
HAYAMI_SOURCE = "."'''


def base_path(settings: Settings) -> str:
    """The path of base_url, which the links on 404.html also start from."""
    base = unquote(urlsplit(settings.address("")).path)
    # Anything else has a meaning of its own to one of the servers.
    if not re.fullmatch(r"/([\w~-][\w.~-]*/)*", base):
        raise UsageError(
            f"The path {quoted(base)} of base_url cannot be written in a server's settings.\nUse only letters, digits and - _ . ~ in it.",
            f"base_url のパス {quoted(base)} は、サーバーの設定に書けません。\n文字・数字と - _ . ~ だけにしてください。",
        )
    return base


def _text(*lines: str) -> str:
    return "\n".join(lines) + "\n"


def _indented(lines: Iterable[str]) -> list[str]:
    return [line and f"  {line}" for line in lines]


def apache(base: str) -> str:
    """It needs only AllowOverride FileInfo, since a directive that is not allowed gives 500."""

    def sending(headers: dict[str, str]) -> Iterator[str]:
        for name, value in headers.items():
            # Apache keeps two tables of headers, and would send the server's value beside ours.
            yield f"Header unset {name}"
            yield f'Header always set {name} "{value}"'

    lines = [
        f"# {_ORIGIN}",
        "",
        f"# {_FRESH}",
        *sending(EVERY_FILE),
        f"Header unset {_FRAMING}",
        f"Header always unset {_FRAMING}",
        "",
        f"# {_NO_304}",
        "FileETag None",
        "RequestHeader unset If-Modified-Since",
    ]
    for rule in RULES:
        lines += ["", f"# {rule.reason}", f'<FilesMatch "^{rule.name}$">']
        lines += [*_indented(sending(rule.headers)), "</FilesMatch>"]
    text = " ".join(f".{extension}" for extension in TEXT_TYPES)
    return _text(
        *lines,
        "",
        *(f"AddType {kind} .{ending}" for ending, kind in (TEXT_TYPES | BINARY_TYPES).items()),
        f"AddCharset utf-8 {text}",
        "<IfModule mod_deflate.c>",
        f"  AddOutputFilter DEFLATE {text}",
        "</IfModule>",
        "",
        f"ErrorDocument 404 {quote(base)}{NOT_FOUND}",
        f'RedirectMatch 404 "{_PRIVATE}"',
    )


def nginx(base: str) -> str:
    def sending(headers: dict[str, str]) -> list[str]:
        return [f'add_header {name} "{value}" always;' for name, value in headers.items()]

    # nginx counts HTML in by itself, and warns if it is named again.
    text = " ".join(kind for kind in TEXT_TYPES.values() if kind != "text/html")
    lines = [
        f"index {INDEX};",
        f"error_page 404 {base}{NOT_FOUND};",
        "types {",
        *_indented(f"{kind} {ending};" for ending, kind in (TEXT_TYPES | BINARY_TYPES).items()),
        "}",
        "charset utf-8;",
        f"charset_types {text};",
        "gzip on;",
        "gzip_vary on;",
        "gzip_proxied any;",
        f"gzip_types {text};",
        "",
        f"# {_NO_304}",
        "etag off;",
        "if_modified_since off;",
        "",
        f"# {_FRESH}",
        "expires off;",
        "open_file_cache off;",
        *sending(EVERY_FILE),
        "",
        f'location ~ "{_PRIVATE}" {{ return 404; }}',
    ]
    for rule in RULES:
        # In nginx, a block that adds a header inherits none from outside.
        lines += ["", f"# {rule.reason}", f'location ~ "/{rule.name}$" {{']
        lines += [*_indented(sending(EVERY_FILE | rule.headers)), "}"]
    return _text(f"# {_ORIGIN}", "", f"location ^~ {base} {{", *_indented(lines), "}")


def _tag(tag: str, /, *children: list[str], **attributes: str) -> list[str]:
    opening = tag + "".join(f" {key}={quoteattr(value)}" for key, value in attributes.items())
    if not children:
        return [f"<{opening} />"]
    return [f"<{opening}>", *_indented(line for child in children for line in child), f"</{tag}>"]


def iis(base: str) -> str:
    """Each entry is removed before it is added, since IIS gives 500 for one that it inherits."""
    headers = [_tag("remove", name=_FRAMING)]
    for name, value in EVERY_FILE.items():
        headers += [_tag("remove", name=name), _tag("add", name=name, value=value)]
    types = [_tag("clientCache", cacheControlMode="NoControl")]
    text = {ending: f"{kind}; charset=utf-8" for ending, kind in TEXT_TYPES.items()}
    for ending, kind in (text | BINARY_TYPES).items():
        types.append(_tag("remove", fileExtension=f".{ending}"))
        types.append(_tag("mimeMap", fileExtension=f".{ending}", mimeType=kind))
    rules = []
    for rule in RULES:
        address = f"/({rule.name})?$" if rule.covers(INDEX) else f"/{rule.name}$"
        for name, value in rule.headers.items():
            steps = (
                _tag("match", serverVariable=f"RESPONSE_{name.replace('-', '_')}", pattern=".*"),
                _tag("conditions", _tag("add", input="{URL}", pattern=address)),
                _tag("action", type="Rewrite", value=value),
            )
            rules.append(_tag("remove", name=f"Hayami {name}"))
            rules.append(_tag("rule", *steps, name=f"Hayami {name}"))
    private = (_tag(verb, sequence=f"/{PRIVATE_PREFIX}") for verb in ("remove", "add"))
    missing = (base[1:] + NOT_FOUND).replace("/", "\\")
    server = _tag(
        "system.webServer",
        _tag("httpProtocol", _tag("customHeaders", *headers)),
        _tag("caching", enabled="false", enableKernelCache="false"),
        _tag("staticContent", *types),
        _tag("urlCompression", doStaticCompression="true"),
        _tag(
            "httpErrors",
            _tag("remove", statusCode="404", subStatusCode="-1"),
            _tag("error", statusCode="404", responseMode="File", path=missing),
        ),
        _tag("security", _tag("requestFiltering", _tag("denyUrlSequences", *private))),
        _tag("rewrite", _tag("outboundRules", *rules)),
    )
    declaration = '<?xml version="1.0" encoding="utf-8"?>'
    return _text(declaration, f"<!-- {_ORIGIN} -->", *_tag("configuration", server))


SERVERS = {"apache": apache, "nginx": nginx, "iis": iis}


def _by_pattern() -> Iterator[tuple[list[str], str, dict[str, str]]]:
    """Each pattern, with the lines that go before it. On these hosts the site is the root."""
    yield ["", f"# {_FRESH}"], "/*", EVERY_FILE | WHOLE_HOST
    for rule in RULES:
        first, *rest = rule.patterns
        yield ["", f"# {rule.reason}"], first, rule.headers
        for pattern in rest:
            yield [""], pattern, rule.headers


def headers_file() -> str:
    lines = [f"# {_ORIGIN}"]
    for before, pattern, headers in _by_pattern():
        lines += [*before, pattern, *_indented(f"{k}: {v}" for k, v in headers.items())]
    return _text(*lines)


def netlify() -> str:
    lines = [f"# {_ORIGIN}", "", _NETLIFY_BUILD]
    for before, pattern, headers in _by_pattern():
        lines += [*before, "[[headers]]", f'for = "{pattern}"']
        lines += [f'values.{name} = "{value}"' for name, value in headers.items()]
    return _text(*lines)

"""The PDF that a build has printed for a record."""

import contextlib
import json
from pathlib import Path

from builder.model.times import stamp
from builder.pipeline.build import Options
from builder.pipeline.private_sheets import private_pdf
from builder.relay.relay import Relay
from builder.rules.timeline.issue import Issue


def printed(relay: Relay, options: Options) -> tuple[str, bytes] | None:
    """The attachment's name and bytes. None if the PDF on disk is of an earlier version."""
    issue, record = relay.issue, relay.issue.record
    name = f"{record.TYPE}-{stamp(record.issued)}-{record.serial}.pdf"
    with contextlib.suppress(OSError, ValueError, LookupError):
        path = _public(issue, options.out) if record.public else _private(relay, options.content)
        if path:
            return name, path.read_bytes()
    return None


def _public(issue: Issue, out: Path) -> Path | None:
    stem, folder = issue.record.FILE_STEM, out / issue.path
    built = json.loads((folder / f"{stem}.json").read_bytes())
    is_same = built["version"] == issue.version
    # The page is written before its JSON, and links to the PDF only once that is its own.
    is_linked = f'href="{stem}.pdf"'.encode() in (folder / "index.html").read_bytes()
    return folder / f"{stem}.pdf" if is_same and is_linked else None


def _private(relay: Relay, content: Path) -> Path | None:
    path, source = private_pdf(content, relay.issue.path), (content / relay.file).stat()
    return path if path.stat().st_mtime >= max(source.st_mtime, source.st_ctime) else None

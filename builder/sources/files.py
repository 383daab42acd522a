"""Reads one content file. What is wrong in it is returned as problems, and never raised."""

import re
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from builder.model.notation import GARBLED, parse_code
from builder.model.origin import Origin, Sourced
from builder.model.places import Edition, River
from builder.model.site import Outage, Page, Settings
from builder.model.unread import Unread
from builder.problems import ContentError, InvalidError, Problem
from builder.sources import file_faults
from builder.sources.atlas import read_atlas
from builder.sources.folder import FileRole, registered_area, role
from builder.sources.register_files import read_register
from builder.sources.text import decode, legible

_RECORD_LIKE = re.compile(r"(?m)<(\w+:)?Report\b|^(type|area|serial|issued)\s*[:：]")
_ATTACHABLE = (".png", ".jpg", ".jpeg", ".gif", ".webp", ".pdf")
UNREAD = ".unread"  # the note that fetch leaves for a telegram that it could not store
_TEXT_OVERRIDES = (".html", ".xml", ".svg", ".txt", ".css", ".js", ".json")
_BACKUP = (".bak", ".orig", ".swp", ".tmp", "~")


class ParsedFile(NamedTuple):
    sourced: Sourced[Any] | None
    draft: bool = False
    problems: tuple[Problem, ...] = ()
    unread: Unread | None = None  # for what may be a record or a river, and cannot be read

    @property
    def area(self) -> str:
        value = self.sourced.value if self.sourced else self.unread
        return value.code if isinstance(value, River) else getattr(value, "area", "")


def read_file(name: str, data: bytes) -> ParsedFile:
    purpose = role(name)
    if purpose is FileRole.OTHER:
        return _without_role(name, data)
    if purpose == FileRole.ATLAS:
        return _atlas(name, data)
    if purpose == FileRole.REGISTER:
        lines, damage = read_register(name, registered_area(name), data)
        return ParsedFile(lines, problems=tuple(damage))
    if purpose == FileRole.OVERRIDE and not name.lower().endswith(_TEXT_OVERRIDES):
        return ParsedFile(Sourced(data, Origin(name, {})))
    try:
        # One lost character must not hold back a warning.
        is_telegram = purpose == FileRole.RECORD and name.lower().endswith(".xml")
        text = decode(data, allow_garbled=purpose == FileRole.RECORD, is_xml=is_telegram)
        return _telegram(name, text) if is_telegram else _typed(name, text)
    except InvalidError as failure:
        problems = [failure.at(name)]
    except ContentError as failure:
        problems = failure.problems
    from builder.sources.salvage import is_draft, salvage  # it imports every kind of record

    text = legible(data)
    unread = salvage(text, name) if purpose in (FileRole.RECORD, FileRole.RIVER) else None
    return ParsedFile(None, is_draft(text), tuple(problems), unread)


def _atlas(name: str, data: bytes) -> ParsedFile:
    """The map stays as bytes, since few workers draw one. A damaged map does not stop the build."""
    try:
        read_atlas(data)
    except InvalidError as failure:
        return ParsedFile(
            Sourced(b"", Origin(name, {})), problems=(replace(failure.at(name), warning=True),)
        )
    return ParsedFile(Sourced(data, Origin(name, {})))


def _telegram(name: str, text: str) -> ParsedFile:
    # Each reader is imported on first use: a reissue seldom needs both.
    from builder.sources.telegram import read_telegram

    sourced, warnings = read_telegram(name, text)
    return ParsedFile(sourced, problems=tuple(warnings))


def _typed(name: str, text: str) -> ParsedFile:
    sourced = _parsed(name, text)
    line = text.count("\n", 0, text.find(GARBLED)) + 1
    warnings = (
        (Problem(name, line, file_faults.GARBLED_LINE, warning=True),) if GARBLED in text else ()
    )
    return ParsedFile(sourced, getattr(sourced.value, "draft", False), warnings)


def _parsed(name: str, text: str) -> Sourced[Any]:
    if (purpose := role(name)) == FileRole.OVERRIDE:
        return Sourced(text.encode(), Origin(name, {}))
    if purpose == FileRole.PAGE:
        return Sourced(_page(name, text), Origin(name, {}))
    from builder.sources import yaml_files

    if purpose == FileRole.RECORD:
        return yaml_files.read_record(name, text)
    if purpose == FileRole.GLOSSARY:
        return Sourced(yaml_files.read_glossary(name, text), Origin(name, {}))
    shapes: dict[FileRole, type] = {
        FileRole.RIVER: River,
        FileRole.EDITION: Edition,
        FileRole.SETTINGS: Settings,
        FileRole.OUTAGE: Outage,
    }
    return yaml_files.read_shape(shapes[purpose], name, text)


def _page(file: str, text: str) -> Page:
    match = re.match(r"\s*#[ 　]+(.+)", text)
    if not match:
        raise file_faults.page_without_title()
    try:
        name = parse_code(PurePosixPath(file).stem.replace("_", "-"))
    except InvalidError:
        raise file_faults.page_name_is_no_address() from None
    return Page(name=name, title=match[1].strip(), body=text[match.end() :])


def _without_role(name: str, data: bytes) -> ParsedFile:
    """Reports a misplaced record. If it were skipped, the site would show the previous level."""
    lower = name.lower()
    if lower.endswith(_ATTACHABLE):
        return ParsedFile(None)
    from builder.sources.salvage import salvage

    text = legible(data)
    if lower.endswith(UNREAD):
        return ParsedFile(
            None, problems=(Problem(name, 1, file_faults.NOT_FETCHED),), unread=salvage(text)
        )
    problem = Problem(name, 1, file_faults.NOT_READ)
    expected = lower.startswith(("bulletins/", "rivers/")) or ".yaml" in lower
    may_be_record = _RECORD_LIKE.search(text) or (expected and salvage(text).serial)
    if may_be_record and not lower.endswith((*_BACKUP, ".md")):
        return ParsedFile(None, problems=(problem,), unread=salvage(text))
    return ParsedFile(None, problems=(replace(problem, warning=True),) if expected else ())

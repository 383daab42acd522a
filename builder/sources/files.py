"""Reads one content file of any role, and never raises for what the file holds."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

from builder.language import Text
from builder.model import notation
from builder.model.origin import Origin, Sourced
from builder.model.places import River
from builder.model.site import Settings
from builder.problems import ContentError, InvalidError, Problem
from builder.sources.folder import role
from builder.sources.pages import read_page
from builder.sources.text import decode

_DRAFT = re.compile(r"(?mi)^draft[ 　]*[:：][ 　]*(true|yes|はい)[ 　]*(#.*)?$")
_AREA = re.compile(
    r"""(?m)^(?:area|code)\s*[:：]\s*["']?([\w-]+)["']?\s*(?:#.*)?\n|<EventID>(\w+)</"""
)
_RECORD_LIKE = re.compile(r"(?m)<(\w+:)?Report\b|^(type|area|serial|issued)\s*[:：]")
_ATTACHABLE = (".png", ".jpg", ".jpeg", ".gif", ".webp", ".pdf")
UNREAD = ".unread"  # the note that fetch leaves for a telegram that it could not store
_NOT_FETCHED = Text(
    "JMA announced a telegram that could not be fetched or read; this file says which.\n"
    "Fetch again, or enter the bulletin by hand and delete this file.",
    "気象庁が配信した電文を取得できなかったか、読めませんでした（内容はこのファイルに記載）。\n"
    "もう一度 fetch するか、発表文を手で入力してからこのファイルを消してください。",
)
_TEXT_OVERRIDES = (".html", ".xml", ".svg", ".txt", ".css", ".js", ".json")
_BACKUP = (".bak", ".orig", ".swp", ".tmp", "~")


class Reading(NamedTuple):
    sourced: Sourced[Any] | None
    # For a file that cannot be read, the area that it seems to name; "" if none can be told.
    area: str
    draft: bool
    problems: tuple[Problem, ...]


def read_file(name: str, data: bytes) -> Reading:
    if not role(name):
        return _unread(name, data)
    if role(name) == "override" and not name.lower().endswith(_TEXT_OVERRIDES):
        return Reading(Sourced(data, Origin(name, {})), "", False, ())
    text = ""
    try:
        text = decode(data)
        sourced = _parsed(name, text)
    except InvalidError as failure:
        problems = [failure.at(name)]
    except ContentError as failure:
        problems = failure.problems
    else:
        value = sourced.value
        area = value.code if isinstance(value, River) else getattr(value, "area", "")
        return Reading(sourced, area, getattr(value, "draft", False), ())
    return Reading(
        None,
        _named_area(text),
        len(_DRAFT.findall(text)) == text.count("draft") == 1,
        tuple(problems),
    )


def _parsed(name: str, text: str) -> Sourced[Any]:
    if (purpose := role(name)) == "override":
        return Sourced(text.encode(), Origin(name, {}))
    # Each reader is imported on first use: a reissue seldom needs both.
    if name.lower().endswith(".xml"):
        from builder.sources.telegram import read_telegram

        return read_telegram(name, text)
    if purpose == "page":
        return Sourced(read_page(name, text), Origin(name, {}))
    from builder.sources import yaml_files

    if purpose == "record":
        return yaml_files.read_record(name, text)
    if purpose == "glossary":
        return Sourced(yaml_files.read_glossary(name, text), Origin(name, {}))
    return yaml_files.read_shape(River if purpose == "river" else Settings, name, text)


def _named_area(text: str) -> str:
    found = {notation.narrow(a or b).lower() for a, b in _AREA.findall(text)}
    return found.pop() if len(found) == 1 else ""


def _unread(name: str, data: bytes) -> Reading:
    """A file that has no role. To skip a record in silence would publish the level before it."""
    lower, text = name.lower(), ""
    if lower.endswith(_ATTACHABLE):
        return Reading(None, "", False, ())
    try:
        text = decode(data)
    except InvalidError:
        text = ""
    if lower.endswith(UNREAD):
        return Reading(None, _named_area(text), False, (Problem(name, 1, _NOT_FETCHED),))
    problem = Problem(
        name,
        1,
        Text(
            "This file is not read.\nA record belongs in bulletins/ and ends in .xml or .yaml; rename or move it.",
            "このファイルは読み込まれません。\n発表文なら bulletins に置き、拡張子を .xml か .yaml にしてください。",
        ),
    )
    if _RECORD_LIKE.search(text) and not lower.endswith((*_BACKUP, ".md")):
        return Reading(None, _named_area(text), False, (problem,))
    expected = lower.startswith(("bulletins/", "rivers/")) or ".yaml" in lower
    return Reading(None, "", False, (replace(problem, warning=True),) if expected else ())

"""Reads the content folder's files."""

import os
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from builder.model.origin import Origin, Sourced
from builder.model.unread import Unread
from builder.pipeline.memo import Memo
from builder.problems import InvalidError, Problem
from builder.problems.language import Text
from builder.render.search import national_lists
from builder.rules.bulletin.places import standardised
from builder.sources.folder import (
    FileRole,
    read_content_file,
    registered_area,
    role,
    stat_signature,
    walk,
)
from builder.sources.postal import directory
from builder.sources.sorting import ContentFile, Files
from builder.system.cache import digest, pack
from builder.system.workers import Workers

# A file changed twice within one tick of a coarse clock keeps its times.
_SETTLED_NS = 2_000_000_000
# Windows reports none, and any program can set the other times back. So there every file is read.
HAS_CHANGE_TIME = os.name == "posix"


NO_KEY = None  # for a file that must be read again next time, whatever its size and times


def flat(file: ContentFile) -> tuple[object, ...]:
    """Drops a valid record's parsed data, to keep small the memo that every build loads."""
    is_cached_with_its_area = file.sound and (file.role == FileRole.RECORD or file.is_hayamis)
    return (*file[:-1], b"") if is_cached_with_its_area else tuple(file)


class Listing(NamedTuple):
    """The content folder at one moment."""

    signatures: dict[str, int]  # of each file's size and times
    unsettled: set[str]  # files that could change again and keep their signature
    problems: list[Problem]


def list_files(root: Path) -> Listing:
    listing, aged = Listing({}, set(), []), time.time_ns() - _SETTLED_NS
    for name, status in walk(root, listing.problems):
        listing.signatures[name] = hash(stat_signature(status))
        if not HAS_CHANGE_TIME or status.st_ctime_ns >= aged:
            listing.unsettled.add(name)
    return listing


def signature(path: Path) -> int:
    return hash(stat_signature(path.stat()))


def read_files(root: Path, listing: Listing, memo: Memo[ContentFile], workers: Workers) -> Files:
    files: Files = {}
    to_parse = {}
    for name, signature in listing.signatures.items():
        key = NO_KEY if name in listing.unsettled else signature
        if key is not NO_KEY and (file := memo.get(name, key)):
            files[name] = file
        elif (last := memo.last(name)) and _still_holds(root, name, last):
            files[name] = memo.get(name, key) or memo.put(name, key, last)
        else:
            to_parse[name] = key
    parsed = workers.map(Text("Reading", "読み込み"), partial(_read, root), [*to_parse], 50)
    national_lists()  # on a first build it takes a second, in which the workers start and parse
    for (name, key), file in zip(to_parse.items(), parsed, strict=True):
        files[name] = memo.put(name, key if file.digest else NO_KEY, file)
    memo.keep_only(files.keys())
    return files | {problem.file: ContentFile.unopened(problem) for problem in listing.problems}


def _still_holds(root: Path, name: str, last: ContentFile) -> bool:
    try:
        return digest(read_content_file(root, name)) == last.digest
    except InvalidError:
        return False


def _read(root: Path, name: str) -> ContentFile:
    try:
        data = read_content_file(root, name)
    except InvalidError as failure:
        if role(name) is not FileRole.OTHER:
            return ContentFile.unopened(failure.at(name))
        data = b""
    return parse_file(name, data)


def parse_file(name: str, data: bytes) -> ContentFile:
    from builder.sources.files import read_file  # a build with nothing new imports no reader

    read = read_file(name, data)
    sourced = read.sourced or Sourced(read.unread or Unread(), Origin(name, {}))
    parsed = pack(replace(sourced, value=standardised(sourced.value, directory())))
    area = registered_area(name) or read.area
    return ContentFile(digest(data), role(name), area, read.draft, read.problems, parsed)

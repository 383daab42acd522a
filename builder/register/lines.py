"""The register's file: a line of JSON for each event, which is only ever added to."""

import json
import re
from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum
from typing import Any, NamedTuple

from builder.model.published import RECORD_PATH
from builder.model.times import JST

_EDITION_NAME = re.compile(r"[0-9a-z-]{1,40}")
_DIGEST = re.compile(r"[0-9a-f]{16}")
_UNFIT = re.compile("[\\x00-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")  # no feed can hold these
_LEVELS = (None, 0, 2, 3, 4, 5)


class RegisterEvent(StrEnum):
    EDITION = "edition"  # the river or the default issuer was first seen as it now stands
    STORED = "stored"  # a record was issued or fetched, and has yet to be built
    VERSION = "version"  # a record was first built with this content
    REMOVAL = "removal"  # its page was taken off the site


class BoardRow(NamedTuple):
    area: str
    station: str
    stage: str | None  # None where nothing had been issued


class BoardRows(NamedTuple):
    """A 水防警報's 発令状況 as it was issued. It names other rivers' stations, so no edition holds it."""

    rows: tuple[BoardRow, ...]
    issued_for: int  # the row of the record's station


class RegisterLine(NamedTuple):
    event: RegisterEvent
    at: datetime
    path: str = ""
    edition: str = ""
    private: bool = False  # such a line is never published
    digest: str = ""
    written: str = ""  # a digest of its file and its edition, without what earlier bulletins add
    version: str = ""
    title: str = ""
    withdrawn: bool = False
    level: int | None = None
    levels: dict[str, int] = {}  # noqa: RUF012 (of the warned municipalities; never changed)
    stage: str = ""
    # What it took from the bulletin before it, which may be corrected or withdrawn later:
    kind_code: str = ""
    marks: str = ""  # n for 新着, u for 更新 or -, for each column and then each row
    board: BoardRows | None = None

    @property
    def grade(self) -> object:
        """A change in this is news."""
        return self.withdrawn, self.level, self.levels, self.stage


def line_keys(line: RegisterLine) -> dict[str, Any]:
    defaults = RegisterLine._field_defaults
    keys = {key: held for key, held in line._asdict().items() if held != defaults.get(key)}
    return keys | {"at": line.at.isoformat()}


def as_text(lines: Iterable[RegisterLine]) -> bytes:
    return "".join(
        f"{json.dumps(line_keys(line), ensure_ascii=False)}\n" for line in lines
    ).encode()


def read_line(keys: dict[str, Any], area: str) -> RegisterLine:
    """It may come from a host, and its path and edition become the names of files."""
    known = {key: held for key, held in keys.items() if key in RegisterLine._fields}
    known |= {"event": RegisterEvent(keys["event"]), "at": _time(keys["at"])}
    if "board" in keys:
        known["board"] = _board(*keys["board"])
    line = RegisterLine(**known)
    if not (_has_its_types(line) and _names_what_it_must(line, area)):
        raise ValueError(keys)
    return line


def _time(written: str) -> datetime:
    time = datetime.fromisoformat(written)
    if not time.tzinfo:
        raise ValueError(written)
    return time.astimezone(JST)


def _board(rows: list[list[str | None]], issued_for: int) -> BoardRows:
    read = tuple(BoardRow(str(a), str(name), stage and str(stage)) for a, name, stage in rows)
    return BoardRows(read, range(len(read))[issued_for])  # IndexError if it is no row


def _has_its_types(line: RegisterLine) -> bool:
    texts = line.written + line.version + line.title + line.stage + line.kind_code + line.marks
    if line.board:
        texts += "".join(row.station + (row.stage or "") for row in line.board.rows)
    return not _UNFIT.search(texts) and all(
        n in _LEVELS for n in (line.level, *line.levels.values())
    )


def _names_what_it_must(line: RegisterLine, area: str) -> bool:
    path = RECORD_PATH.fullmatch(line.path)
    has_path = line.event is RegisterEvent.EDITION or bool(path and path["area"] == area)
    has_edition = line.event is RegisterEvent.REMOVAL or bool(_EDITION_NAME.fullmatch(line.edition))
    has_digest = line.event is not RegisterEvent.VERSION or bool(_DIGEST.fullmatch(line.digest))
    return has_path and has_edition and has_digest


def whole_lines(data: bytes) -> bytes:
    """Without a last line that a power cut left half-written. An editor may have dropped the line end."""
    last = data[max(data.rfind(b"\n"), data.rfind(b"\r")) + 1 :]
    try:
        json.loads(last)
    except (ValueError, RecursionError):
        return data[: len(data) - len(last)]
    return data + b"\n"

"""Errors and warnings for staff, and the exceptions that carry them."""

import errno
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from typing import NamedTuple

from builder.problems.language import Text

# The keys and list positions that lead to a value in a record.
KeyPath = tuple[str | int, ...]


def last_key(key_path: KeyPath) -> str:
    return next((step for step in reversed(key_path) if isinstance(step, str)), "")


class ProblemCode(StrEnum):
    """For code that treats some kinds of problem differently. Nothing reads a message."""

    MISSING = auto()  # a key that must be given
    UNKNOWN_KEY = auto()
    BAD_VALUE = auto()  # what was typed cannot be read as this key's value
    TEN_TIMES_OFF = auto()  # a reading whose decimal point seems to have slipped
    JUMP = auto()  # readings that change faster than a river does
    AGAINST_THE_READING = auto()  # a stage or an event that the reading does not bear out
    OTHER = auto()


class Fault(NamedTuple):
    """Something wrong in a record, before it is known which file holds the record."""

    key_path: KeyPath
    text: Text
    warning: bool = False
    urgent: bool = False  # it affects a level or a doubt that the site shows now
    code: ProblemCode = ProblemCode.OTHER
    form_wording: str = ""  # for the desk, where `text` speaks of a file's keys


def error(key_path: KeyPath, en: str, ja: str, form_wording: str = "") -> Fault:
    return Fault(key_path, Text(en, ja), form_wording=form_wording)


def warning(key_path: KeyPath, en: str, ja: str, form_wording: str = "") -> Fault:
    return Fault(key_path, Text(en, ja), warning=True, form_wording=form_wording)


def alarm(key_path: KeyPath, en: str, ja: str, form_wording: str = "") -> Fault:
    """An urgent warning: printed first, repeated last, and never left out of a summary."""
    return Fault(key_path, Text(en, ja), warning=True, urgent=True, form_wording=form_wording)


@dataclass(frozen=True, order=True)
class Problem:
    """A fault in a known file. Two that would be printed alike are the same problem."""

    file: str
    line: int
    text: Text
    warning: bool = False
    urgent: bool = False  # it affects a level or a doubt that the site shows now
    key_path: KeyPath = field(default=(), compare=False)  # empty for the file as a whole
    code: ProblemCode = field(default=ProblemCode.OTHER, compare=False)
    form_wording: str = field(default="", compare=False)

    @property
    def on_a_form(self) -> str:
        """In Japanese, for a reader who sees the field at `key_path` and not the file."""
        return self.form_wording or self.text.ja

    def __str__(self) -> str:
        cause, _, fix = str(self.text).partition("\n")
        grade = Text("warning", "注意") if self.warning else Text("error", "エラー")
        message = f"{self.file}:{self.line}: {grade}: {cause}"
        return f"{message}\n    {Text('fix', '対処')}: {fix}" if fix else message


def gravest_first(problems: Iterable[Problem]) -> list[Problem]:
    """Urgent problems first, then errors."""
    return sorted(
        set(problems),
        key=lambda p: (not p.urgent, p.warning, not p.file.lower().startswith("bulletins/"), p),
    )


def by_danger(problems: Iterable[Problem]) -> list[Problem]:
    """For a list of files and lines: a message that applies in many places is listed once."""
    groups: dict[tuple[Text, bool, bool], list[Problem]] = {}
    for problem in sorted(set(problems)):
        groups.setdefault((problem.text, problem.warning, problem.urgent), []).append(problem)
    return gravest_first(one for group in groups.values() for one in _together(group))


def _together(same: list[Problem]) -> list[Problem]:
    first, *rest = same
    if not rest or len({problem.file for problem in same}) == len(same) <= 3:
        return same
    others = [str(p.line) if p.file == first.file else f"{p.file}:{p.line}" for p in rest[:8]]
    if len(rest) > 8:
        others.append("…")
    listed = ", ".join(others)
    en, ja = (text.partition("\n") for text in first.text)
    text = Text(
        f"{en[0]} (and {len(rest)} more: {listed}){en[1]}{en[2]}",
        f"{ja[0]}（ほか{len(rest)}か所: {listed}）{ja[1]}{ja[2]}",
    )
    return [replace(first, text=text)]


def errors_in(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if not problem.warning]


class HayamiError(Exception):
    """A failure that staff can act on. It is shown as a message, never as a traceback."""

    status = 1

    def __init__(self, en: str, ja: str) -> None:
        super().__init__(en, ja)
        self.text = Text(en, ja)

    def __str__(self) -> str:
        return str(self.text)


class UsageError(HayamiError):
    status = 2


class InvalidError(HayamiError, ValueError):
    """A value or file that cannot be read."""

    def __init__(
        self, en: str, ja: str, line: int = 1, key_path: KeyPath = (), form_wording: str = ""
    ) -> None:
        super().__init__(en, ja)
        self.line = line
        self.key_path = key_path
        self.form_wording = form_wording

    def fault(self, within: KeyPath) -> Fault:
        """`within` leads to the value that was being read."""
        return Fault((*within, *self.key_path), self.text, form_wording=self.form_wording)

    def at(self, file: str) -> Problem:
        return Problem(
            file, self.line, self.text, key_path=self.key_path, form_wording=self.form_wording
        )


class ContentError(Exception):
    """Every error that was found in the content."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(set(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, by_danger(self.problems)))


def quoted(value: object) -> str:
    """A user's value, cut and escaped so that it is safe to print in a terminal."""
    text = "".join(c if c.isprintable() or c == "　" else ascii(c)[1:-1] for c in str(value)[:60])
    return f"“{text}”"


def os_cause(failure: Exception) -> Text:
    """Adds a Japanese cause, since the system's own message is English on most machines."""
    causes = {
        errno.EACCES: "アクセスが拒否されました",
        errno.EPERM: "アクセスが拒否されました",
        errno.ENOENT: "見つかりません",
        errno.ENOSPC: "ディスクがいっぱいです",
        errno.EROFS: "読み取り専用です",
        errno.EADDRINUSE: "ほかのソフトが使っています",
    }
    number = getattr(failure, "errno", None) or 0
    return Text(
        str(getattr(failure, "strerror", None) or failure),
        causes.get(number, f"エラー番号 {number}"),
    )

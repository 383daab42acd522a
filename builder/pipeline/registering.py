"""Keeps the register up to date: when a record is stored, and before a build publishes anything."""

import contextlib
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.pages import kept_folders
from builder.pipeline.register_folder import RegisterFolder
from builder.pipeline.unregistered import Unregistered
from builder.problems import Problem, os_cause
from builder.problems.language import Text
from builder.register.lines import RegisterEvent, RegisterLine
from builder.render.standby import register_path
from builder.sources.published import DAMAGE
from builder.sources.register_files import read_published_register
from builder.system.logbook import LogAct, Logbook


class Registered(NamedTuple):
    """What a build has entered that staff must hear of."""

    changed: Sequence[RegisterLine] = ()  # new versions of published records, and removals
    revised: Sequence[str] = ()  # the codes of the areas that have a new edition
    problems: Sequence[Problem] = ()


def change_words(line: RegisterLine) -> Text:
    if line.event is RegisterEvent.REMOVAL:
        return Text(
            f"{line.title}  {line.path}  (removed)", f"{line.title}  {line.path}（掲載を取りやめ）"
        )
    return Text(f"{line.title}  {line.path}", f"{line.title}  {line.path}")


def register_build(reader: ContentReader, content: Content) -> tuple[Content, Registered]:
    """Gives the content with its register as it then is."""
    folder = RegisterFolder(content.context.root)
    changed: list[RegisterLine] = []
    problems: dict[Problem, None] = {}
    foreseen: dict[str, dict[str, bytes]] = {}  # by area: what its pages already assume
    with_removals: dict[str, bytes] = {}
    for code, missing in content.unregistered.items():
        removals = removals_due(content, code)
        changed += (*missing.changed, *removals)
        if not (missing.lines or removals):
            continue
        try:
            written = _add(folder, code, missing, [*missing.lines, *removals])
        except OSError as failure:
            problems[_unwritable(failure)] = None
        else:
            if removals:
                with_removals |= written
            else:
                foreseen[code] = written
    _log(changed, content.context.root)
    revised = [code for code, missing in content.unregistered.items() if missing.is_revision]
    content = reader.with_register(content, foreseen, with_removals)
    return content, Registered(changed, revised, [*problems])


def _log(changed: Sequence[RegisterLine], root: Path) -> None:
    """The build lists each change once, and nobody may be watching when it does."""
    with contextlib.suppress(OSError):
        for line in changed:
            act = LogAct.REMOVED if line.event is RegisterEvent.REMOVAL else LogAct.CHANGED
            Logbook(root).add(line.at, "", act, line.path, drill=False, detail=line.title)


def removals_due(content: Content, code: str) -> list[RegisterLine]:
    """The lines for the area's records that a build would now take off the site."""
    gone = content.unregistered[code].gone if code in content.unregistered else ()
    kept = kept_folders(content) if gone else ()  # a lost record keeps its page until --forget
    private = content.areas[code].private_sheets if code in content.areas else {}

    def is_on_purpose(path: str) -> bool:
        """A new site/ shows nothing of a loss. Then the host is asked, and the record is missing."""
        was_on_this_site = path in content.published.paths or path in private
        return content.forgets or was_on_this_site or not content.site.settings.confirm

    return [
        RegisterLine(RegisterEvent.REMOVAL, content.context.now, line.path, title=line.title)
        for line in gone
        if is_on_purpose(line.path) and not line.path.startswith(kept)
    ]


def news_in(content: Content) -> Iterator[RegisterLine]:
    """The lines that a build is about to enter, less those of records that the site already has."""
    for code, missing in content.unregistered.items():
        for line in missing.lines:
            if line.event is RegisterEvent.EDITION:
                if missing.is_revision:
                    yield line._replace(path=f"rivers/{code}/")
            elif not line.private and (
                line in missing.changed or line.path not in content.published.paths
            ):
                yield line
        yield from removals_due(content, code)


def bind_records(content: Content, now: datetime, only: Collection[str] = ()) -> None:
    """Binds each record that has no edition yet to its river as it stands, ahead of any build.

    `only` limits it to those areas. A failure is left for the build to report, since it must not hold back a record.
    """
    folder = RegisterFolder(content.context.root)
    for code, missing in content.unregistered.items():
        if not missing.unbound or (only and code not in only):
            continue
        lines = [
            line._replace(at=now)
            if line.event is RegisterEvent.EDITION
            else RegisterLine(
                RegisterEvent.STORED, now, line.path, line.edition, line.private, board=line.board
            )
            for line in missing.lines
            if line.event is RegisterEvent.EDITION or line.path in missing.unbound
        ]
        with contextlib.suppress(OSError):
            _add(folder, code, missing, lines)


def _add(
    folder: RegisterFolder, code: str, missing: Unregistered, lines: Sequence[RegisterLine]
) -> dict[str, bytes]:
    editions = {lines[0].edition: missing.edition} if missing.edition else {}
    return folder.add(code, lines, editions)


def restore_from_site(content: Content, site: Path) -> bool:
    """Takes back from the built site a register or edition that is gone. True if there was one."""
    folder, restored = RegisterFolder(content.context.root), []
    for code, missing in content.unregistered.items():
        if missing.may_be_lost:
            with contextlib.suppress(OSError, *DAMAGE):
                published = read_published_register((site / register_path(code)).read_bytes(), code)
                restored += folder.restore(code, published)
    return bool(restored)


def _unwritable(failure: OSError) -> Problem:
    cause = os_cause(failure)
    text = Text(
        f"The register cannot be written: {cause.en}. Until it can, a change to a river's file also changes the records that it lacks.\n"
        "Let this account write to the content folder, and build again.",
        f"発表台帳に書き込めません（{cause.ja}）。このまま河川のファイルを変えると、台帳にない発表済みの記録も変わります。\n"
        "content フォルダーに書き込めるようにして、もう一度ビルドしてください。",
    )
    return Problem("register/", 1, text, warning=True, urgent=True)

"""What an area's register has yet to say of the content as it stands. Nothing is written here."""

from collections.abc import Collection
from typing import NamedTuple

from builder.model.places import Edition
from builder.pipeline.area_files import AreaContext, AreaInput
from builder.problems import Problem
from builder.problems.language import Text
from builder.register.area import Register
from builder.register.identity import facts_digest
from builder.register.lines import RegisterEvent, RegisterLine
from builder.rules.timeline import Timelines
from builder.sources.folder import edition_name

_LACKING = Text(
    "This file held the river as it stood when records were issued, and it is gone. Those records would be rewritten from today's river.\n"
    "Restore it from a backup, or get it from the host with hayami catch-up.",
    "発表した時点の河川の設定を収めたファイルが、なくなっています。このままでは、発表済みの記録がいまの設定で書き換わります。\n"
    "バックアップから戻すか、hayami catch-up で公開サイトから取り込んでください。",
)


class Unregistered(NamedTuple):
    lines: tuple[RegisterLine, ...] = ()  # dated when the area was derived
    edition: Edition | None = None  # the one that the first line announces, if it is new
    is_revision: bool = False  # it changes a fact, and the area has records
    unbound: frozenset[str] = frozenset()  # the paths that the register has never had
    changed: tuple[RegisterLine, ...] = ()  # those of the lines that follow another version
    # The last versions of published records that the content lacks.
    gone: tuple[RegisterLine, ...] = ()
    may_be_lost: bool = False  # the register looks new or is damaged, or lacks an edition


def unregistered(
    context: AreaContext, area: AreaInput, timelines: Timelines, archived: Collection[str]
) -> Unregistered:
    """`archived` are the paths of the records that the timelines leave out."""
    whole, public, _ = timelines
    register = whole.register
    if context.settings.sample or not area.code:
        return Unregistered()
    is_damaged = any(file.is_hayamis and not file.sound for file in area.files.values())
    lacks_its_river = area.river_unread and not (register.river or register.lines)
    if is_damaged or register.lacking or lacks_its_river:
        # Whatever was noted now would bind records to the wrong facts, for ever.
        return Unregistered(may_be_lost=True)
    versions = [line for line in public.new_lines if not line.private]
    versions += [line for line in whole.new_lines if line.private]
    has_records = any(issue.history for issue in whole.issues)
    is_new_edition = register.is_revised and bool(register.river or has_records)
    announced = (
        [RegisterLine(RegisterEvent.EDITION, context.now, edition=register.today)]
        if is_new_edition
        else []
    )
    paths = {*archived, *(issue.path for issue in public.issues if issue.history)}
    return Unregistered(
        lines=(*announced, *versions),
        edition=register.editions[register.today] if is_new_edition else None,
        is_revision=is_new_edition and has_records and _has_new_facts(register),
        unbound=frozenset(line.path for line in versions if not register.knows(line.path)),
        changed=tuple(line for line in versions if _is_a_change(line, register)),
        gone=tuple(line for line in register.published() if line.path not in paths),
        may_be_lost=_looks_new(register),
    )


def _looks_new(register: Register) -> bool:
    """It is empty; or records have been bound in it, as they are before a build, and none built."""
    events = {line.event for line in register.lines}
    return not events or (RegisterEvent.STORED in events and RegisterEvent.VERSION not in events)


def _has_new_facts(register: Register) -> bool:
    """A mended reading makes an edition too, but staff need not hear of that."""
    return len({facts_digest(edition) for edition in [*register.editions.values()][-2:]}) > 1


def _is_a_change(line: RegisterLine, register: Register) -> bool:
    earlier = register.versions(line.path, line.private)
    return bool(earlier) and earlier[-1].digest != line.digest


def lacking_editions(area: AreaInput, register: Register) -> list[Problem]:
    """One that is there and cannot be read has its own error."""
    names = (edition_name(area.code, edition) for edition in sorted(register.lacking))
    return [Problem(name, 1, _LACKING) for name in names if name not in area.files]

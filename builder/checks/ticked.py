"""An oddity that staff ticked when they issued a record is not raised again."""

from collections.abc import Iterable
from typing import Any

from builder.model.origin import Sourced
from builder.model.plain import plain
from builder.model.record import Record
from builder.problems import Fault, KeyPath, Problem, ProblemCode
from builder.register.identity import record_path
from builder.sources.text import decode
from builder.sources.ticks import with_ticks
from builder.system.cache import digest


def remembering(data: bytes, written: Sourced[Record], ticked: Iterable[Problem]) -> bytes:
    """The typed record's file, `data`, with a note of each problem of its own that was ticked."""
    ticks = {
        tick: problem.text.cause.ja
        for problem in ticked
        if problem.file == written.origin.file
        and (tick := _tick(problem, written.value)) not in written.ticks
    }
    return with_ticks(decode(data, allow_garbled=True), ticks).encode() if ticks else data


def is_settled(fault: Fault, written: Sourced[Record]) -> bool:
    if not written.ticks or _questions_the_present(fault, written.value):
        return False
    return _tick(fault, written.value) in written.ticks


def _questions_the_present(fault: Fault, record: Record) -> bool:
    """Whether a level that the site shows now may be wrong or in doubt. No tick settles that."""
    if fault.code is ProblemCode.JUMP:
        return False
    if fault.code is ProblemCode.AGAINST_THE_READING and not record.STATES_LEVEL:
        return False
    return fault.urgent


def _tick(fault: Fault | Problem, record: Record) -> str:
    """It holds for one record, while what staff were shown and the value in question stay the same."""
    value = _value_at(fault.key_path, plain(record))
    return digest(record_path(record), fault.key_path, fault.text.cause.ja, value)[:12]


def _value_at(key_path: KeyPath, tree: Any) -> object:
    try:
        for step in key_path:
            tree = tree[step]
    except (LookupError, TypeError):  # it was left out, or comes from the river
        return None
    return tree

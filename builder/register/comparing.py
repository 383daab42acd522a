"""Compares two registers of one area: what has each office not seen, and whose version is later?

Each record has a history, and so has the river. A history is a list of states: a record's digests
and its removals, or the river as it stood at each edition.
"""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from builder.model.places import Edition
from builder.model.plain import plain
from builder.register.lines import RegisterEvent, RegisterLine
from builder.system.cache import digest

RIVER = ""  # the path of the river's lines
_REMOVED = "removed"


class PublishedRegister(NamedTuple):
    lines: list[RegisterLine]
    editions: dict[str, Edition]


class Lead(Enum):
    NEITHER = auto()  # both end in the same state
    OURS = auto()
    THEIRS = auto()
    FORKED = auto()  # each has changed it in its own way


class HistoryDifference(NamedTuple):
    """Between the two histories of one record, or of the river."""

    lead: Lead
    unseen: list[int]  # the positions of their lines that our register should gain
    is_news: bool  # ours has something that theirs lacks


class _Change(NamedTuple):
    state: str
    position: int
    line: RegisterLine


def register_digest(register: PublishedRegister) -> str:
    """Equal for two registers that have no difference, whatever the times and order of their lines."""
    histories = _histories(register.lines, _river_states(register.editions))
    said = [(path, h[-1].state, sorted({c.state for c in h})) for path, h in histories.items()]
    return digest(sorted(said))[:16]


def differences(ours: PublishedRegister, theirs: PublishedRegister) -> dict[str, HistoryDifference]:
    """By path, for whatever differs."""
    # An edition that both name is one edition, even if an office has since edited or deleted its file.
    named = {
        line.edition: line.edition for line in ours.lines if line.event is RegisterEvent.EDITION
    }
    rivers = _river_states(theirs.editions) | named | _river_states(ours.editions)
    our_histories, their_histories = (_histories(side.lines, rivers) for side in (ours, theirs))
    found = {
        path: _difference(our_histories.get(path, []), their_histories.get(path, []))
        for path in our_histories | their_histories
    }
    return {path: one for path, one in found.items() if one.unseen or one.is_news}


def _river_states(editions: Mapping[str, Edition]) -> dict[str, str]:
    """The default issuer is left out, since two offices may each have their own."""
    return {name: digest(e.river and plain(e.river)) for name, e in editions.items()}


def _histories(
    lines: Sequence[RegisterLine], rivers: Mapping[str, str]
) -> dict[str, list[_Change]]:
    histories: dict[str, list[_Change]] = {}
    for position, line in enumerate(lines):
        if line.private or line.event is RegisterEvent.STORED:
            continue
        if line.event is RegisterEvent.EDITION:
            path, state = RIVER, rivers.get(line.edition, line.edition)
        else:
            path, state = (
                line.path,
                _REMOVED if line.event is RegisterEvent.REMOVAL else line.digest,
            )
        histories.setdefault(path, []).append(_Change(state, position, line))
    return histories


def _states(history: Iterable[_Change]) -> list[str]:
    return [state for state, _ in groupby(change.state for change in history)]


def _difference(ours: Sequence[_Change], theirs: Sequence[_Change]) -> HistoryDifference:
    lead = _lead(ours, theirs)
    if lead is Lead.FORKED:
        lead = _lead_in_edits(ours, theirs)
    our_states, their_states = _states(ours), _states(theirs)
    is_news = lead in (Lead.OURS, Lead.FORKED) or not set(our_states) <= set(their_states)
    unknown = [change for change in theirs if change.state not in our_states]
    if lead is Lead.OURS or (lead is Lead.NEITHER and not unknown):
        unseen = unknown
    elif their_states[: len(our_states)] == our_states:
        runs = [[*same] for _, same in groupby(theirs, lambda change: change.state)]
        unseen = [change for run in runs[len(our_states) :] for change in run]
    else:
        unseen = [*unknown, theirs[-1]]
    return HistoryDifference(lead, sorted({change.position for change in unseen}), is_news)


def _lead(ours: Sequence[_Change], theirs: Sequence[_Change]) -> Lead:
    if not (ours and theirs):
        return Lead.OURS if ours else Lead.THEIRS
    if ours[-1].state == theirs[-1].state:
        return Lead.NEITHER
    we_saw_theirs, they_saw_ours = _has_seen(ours, theirs), _has_seen(theirs, ours)
    if we_saw_theirs != they_saw_ours:
        return Lead.OURS if we_saw_theirs else Lead.THEIRS
    longer_by = len(_states(ours)) - len(_states(theirs))
    if not (we_saw_theirs and longer_by):
        return Lead.FORKED
    return Lead.OURS if longer_by > 0 else Lead.THEIRS


def _lead_in_edits(ours: Sequence[_Change], theirs: Sequence[_Change]) -> Lead:
    """A record gets a version when an earlier bulletin arrives and completes it. Nobody edited that."""
    as_written = (
        [change._replace(state=change.line.written or change.state) for change in history]
        for history in (ours, theirs)
    )
    lead = _lead(*as_written)
    return Lead.FORKED if lead is Lead.NEITHER else lead


def _has_seen(history: Sequence[_Change], other: Sequence[_Change]) -> bool:
    """Whether `history` has passed through the state that `other` ends in.

    It must have done so as often, since level 4, then 2, then 4 again is three versions.
    """
    last = other[-1]
    if _states(history).count(last.state) >= _states(other).count(last.state):
        return True
    copies, originals = ([change.line for change in side] for side in (history, other))
    return copies.count(last.line) >= originals.count(last.line)

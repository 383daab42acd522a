"""Compares this office's register with one that a site has published."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from builder.model.places import Edition
from builder.register.area import Register, versions_among
from builder.register.lines import Event, Line


class PublishedRegister(NamedTuple):
    lines: list[Line]
    editions: dict[str, Edition]


class Lead(Enum):
    NEITHER = auto()
    OURS = auto()
    THEIRS = auto()
    FORKED = auto()  # each has changed it in its own way


def _lead(ours: Sequence[str], theirs: Sequence[str]) -> Lead:
    """Of two histories, the longer leads if the other is its beginning."""
    shared = min(len(ours), len(theirs))
    if ours[:shared] != theirs[:shared]:
        return Lead.NEITHER if ours[-1] == theirs[-1] else Lead.FORKED
    if len(ours) == len(theirs):
        return Lead.NEITHER
    return Lead.OURS if len(ours) > len(theirs) else Lead.THEIRS


class RecordComparison(NamedTuple):
    lead: Lead
    later: list[Line]  # their versions that follow all of ours, if they lead


def compare_records(
    ours: Register, digests: Mapping[str, str], theirs: PublishedRegister
) -> dict[str, RecordComparison]:
    """Of each record that both have. `digests` are those of ours as they stand, by path."""
    by_path: dict[str, list[Line]] = {}
    for line in theirs.lines:
        by_path.setdefault(line.path, []).append(line)
    found = {}
    for path in digests.keys() & by_path.keys():
        built = [line.digest for line in ours.versions(path, private=False)]
        history = built if built[-1:] == [digests[path]] else [*built, digests[path]]
        if their_versions := versions_among(by_path[path], private=False):
            lead = _lead(history, [line.digest for line in their_versions])
            later = their_versions[len(built) :] if lead is Lead.THEIRS else []
            found[path] = RecordComparison(lead, later)
    return found


def compare_rivers(ours: Register, theirs: PublishedRegister) -> Lead:
    announced = [line.edition for line in theirs.lines if line.event is Event.EDITION]
    newest = theirs.editions.get(announced[-1]) if announced else None
    if not (newest and newest.river) or newest.river == ours.river:
        return Lead.NEITHER
    if announced[-1] in ours.editions:
        return Lead.OURS
    had_ours = any(edition.river == ours.river for edition in theirs.editions.values())
    return Lead.THEIRS if had_ours else Lead.FORKED

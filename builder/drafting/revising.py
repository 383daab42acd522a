"""Drafts a waiting record anew from changed readings, and keeps what a person has written in it."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from typing import Any

from builder.drafting import corrected_readings, drafts
from builder.drafting.merging import Difference, TreePath, differences, value_at, with_value
from builder.drafting.readings import Fields, fields_in, fields_of, read_request
from builder.drafting.requests import Act, Area, NewDraft, Request, last_reading_time
from builder.drafting.waiting import Basis, Draft
from builder.drafting.yaml_edits import rewritten
from builder.problems import InvalidError
from builder.sources.files import read_file
from builder.sources.text import decode
from builder.sources.yaml_text import yaml_text
from builder.system.files import replace_file

Tree = dict[str, Any]
# The readings' form starts from the draft's values of these keys, so what it posts always wins.
_READINGS = {("observed",), ("step_minutes",), ("water_level",), ("stage",), ("station",), ("rainfall", "text")}  # fmt: skip
# Only the first screen changes these in a proposal, so a new value is a person's latest word.
_RETYPED = ("amount", "hourly", "total", "contact", "notice")
_IDENTITY = {("serial",), ("issued",)}
_WORDING = (
    "level",
    "event",
    "crossed",
    "place",
    "cause",
    "headline",
    "stations",
    "overflows",
    "rainfall",
    "rain",
)


def blank_request(draft: Draft, now: datetime) -> Request:
    assert draft.kind
    return Request(
        kind=draft.kind,
        act=draft.basis.act,
        issued=now.replace(second=0),
        observed=last_reading_time(now),
        drill=draft.drill,
        station=draft.station,
    )


def current_fields(draft: Draft) -> Fields:
    return draft.basis.fields | fields_in(draft.tree, draft.basis.act)


def _proposal(area: Area, draft: Draft, now: datetime) -> Tree | None:
    """The proposal for the draft's current readings. None if they cannot be read."""
    if draft.basis.act is Act.CORRECT:
        return _for_corrected_readings(area, draft)
    if not (draft.kind and draft.basis.act.has_readings) or draft.telegram:
        return None
    stations = [station.name for station in area.stations(draft.drill)]
    try:
        request = read_request(current_fields(draft), blank_request(draft, now), stations)
        return drafts.proposal(area, request).tree
    except InvalidError:
        return None


def _for_corrected_readings(area: Area, draft: Draft) -> Tree | None:
    if not (sourced := read_file(draft.name, draft.data).sourced):
        return None
    return corrected_readings.reworded(area, sourced.value, draft.basis.proposed or draft.tree)


def _proposed_before(area: Area, draft: Draft, now: datetime) -> Tree:
    """The saved proposal. If none was saved, today's is used, so any difference counts as an edit."""
    return draft.basis.proposed or _proposal(area, draft, now) or {}


def keep_basis(area: Area, draft: Draft, now: datetime) -> None:
    """Saves a proposal for a draft that has none, before its first edit."""
    if not draft.basis.proposed:
        draft.keep(replace(draft.basis, proposed=_proposed_before(area, draft, now)))


def offers(area: Area, draft: Draft, now: datetime) -> list[Difference]:
    """New wording to offer, because the readings have changed or another record has arrived."""
    if not (new := _proposal(area, draft, now)):
        return []
    found = differences(_proposed_before(area, draft, now), draft.tree, new)
    return [one for one in found if one.path[0] in _WORDING and one.path[-1] != "values"]


def take_offers(draft: Draft, taken: Collection[Difference]) -> None:
    tree, proposed = draft.tree, draft.basis.proposed
    for offer in taken:
        tree = with_value(tree, offer.path, offer.new)
        proposed = with_value(proposed, offer.path, offer.new)
    replace_file(draft.path, rewritten(decode(draft.data), tree).encode())
    draft.keep(replace(draft.basis, proposed=proposed))


def revise(area: Area, draft: Draft, request: Request, now: datetime) -> NewDraft:
    """Drafts again and keeps staff's edits. The new wording for an edited value stays on offer."""
    new, old = drafts.draft(area, request), _proposed_before(area, draft, now)
    tree, proposed = draft.tree, new.tree
    for path in _reading_paths(new.tree, request.act):
        value = value_at(new.tree, path)
        if value_at(tree, path[:-1]) and value != value_at(tree, path):
            tree, old = with_value(tree, path, value), with_value(old, path, value)
    for one in differences(old, tree, new.tree):
        if one.edited and one.path[-1] not in _RETYPED:
            proposed = with_value(proposed, one.path, one.old)
        else:
            tree = with_value(tree, one.path, one.new)
    untouched = draft.data == yaml_text(request.kind, draft.basis.proposed, commented=True).encode()
    text = (
        yaml_text(request.kind, new.tree, commented=True)
        if untouched
        else rewritten(decode(draft.data), tree)
    )
    replace_file(draft.path, text.encode())
    draft.keep(Basis(request.act, fields_of(request), proposed, draft.basis.known))
    return new


def _reading_paths(tree: Tree, act: Act) -> list[TreePath]:
    if not act.has_readings:
        return []
    values = [("stations", station["name"], "values") for station in tree.get("stations", ())]
    paths = [*_READINGS, *values, *(_IDENTITY if act is Act.ENTER else ())]
    return [path for path in paths if value_at(tree, path[:-1])]

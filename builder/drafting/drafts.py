"""Drafts of records. A person checks each and marks it issued; none is published before that."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from builder.drafting import flood_drafts, remarks, unused
from builder.drafting.form_drafts import form
from builder.drafting.readings import fields_of
from builder.drafting.requests import Act, Area, FieldsError, NewDraft, Request
from builder.drafting.waiting import Basis, Draft
from builder.model.kinds import KINDS
from builder.model.occasion import Question
from builder.model.plain import plain
from builder.model.record import Action, Record
from builder.model.station_record import StationRecord
from builder.model.times import parse_time, stamp
from builder.problems.language import Text
from builder.register.identity import facts_digest
from builder.rules.timeline.issue import Issue
from builder.sources.yaml_text import yaml_text
from builder.system.files import create_file


def draft(area: Area, request: Request) -> NewDraft:
    if unusable := dict(unused.in_request(area, request)):
        raise FieldsError(unusable)
    return proposal(area, request)


def proposal(area: Area, request: Request) -> NewDraft:
    if request.act is Act.WITHDRAW:
        return _withdrawal(area, request)
    if request.act is Act.CORRECT:
        return _correction(area, request)
    if Question.FORECASTS in request.kind.ASKS:
        return flood_drafts.flood(area, request)
    if request.kind.ADDS_TO_BULLETIN:
        return NewDraft(_attachments(area, request), [])
    return form(area, request)


def _latest(area: Area, request: Request) -> Issue:
    if not (found := area.to_amend(request)):
        raise remarks.nothing_to_amend()
    return found[0]


def _correction(area: Area, request: Request) -> NewDraft:
    """The procedure corrects by issuing the whole again under the next serial, with a note."""
    last, to_tell = _as_of_today(area, _latest(area, request))
    tree = plain(last)
    for key in ("sent", "action", "kind_code", "name", "condition"):
        tree.pop(key, None)
    opening = plain(area.opening(request))
    notice = f"{last.number}を訂正します。{request.note}" + (
        f"\n\n{last.notice}" if last.notice else ""
    )
    remark = remarks.copy_of(last.number)
    correcting = {"corrects": plain(last.serial), "notice": notice}
    return NewDraft(opening | tree | opening | correcting, [remark, *to_tell])


def _as_of_today(area: Area, issue: Issue) -> tuple[Record, list[Text]]:
    """The record as it was written, with today's names and without any station that has been removed."""
    written = area.timeline.sources[issue.path].value
    editions, today = area.timeline.register.editions, area.timeline.register.today
    if facts_digest(editions[issue.edition]) == facts_digest(editions[today]):
        return written, []
    remark = remarks.river_revised_since(written.number)
    if isinstance(written, StationRecord):
        return replace(written, station=area.station_today(issue)), [remark]
    return flood_drafts.with_todays_stations(area, written, issue.edition), [remark]


def _withdrawal(area: Area, request: Request) -> NewDraft:
    last = _latest(area, request).record
    keys = {
        "serial": last.serial,
        "issued": max(request.issued, last.issued),
        "action": Action.CANCEL,
    }
    station = {"station": request.station} if request.station else {}
    private = {} if last.public else {"public": False}
    return NewDraft(plain(area.opening(request) | keys | station | private | {"notice": None}), [])


def _attachments(area: Area, request: Request) -> dict[str, Any]:
    tree = area.opening(request)
    for issue in area.standing(flood_drafts.forecast_request(request))[-1:]:
        tree |= {"serial": issue.record.serial, "issued": issue.record.issued}
    return dict(plain(tree | {"attachments": [{"file": "", "title": "", "alt": ""}]}))


def start(content: Path, request: Request, tree: dict[str, Any], known: list[str]) -> Draft:
    """Saves the draft, and beside it the readings that it was made from."""
    saved = Draft(content, save(content, tree))
    saved.keep(Basis(request.act, fields_of(request), tree, known))
    return saved


def save(content: Path, tree: dict[str, Any]) -> str:
    """Saves it under an unused name, and returns its path from the content folder."""
    folder = f"bulletins/{tree['area']}"
    stem = f"{folder}/{stamp(parse_time(tree['issued']))}-{tree['type']}"
    (content / folder).mkdir(parents=True, exist_ok=True)
    name, copy = f"{stem}.yaml", 1
    while True:
        try:
            create_file(
                content / name, yaml_text(KINDS[tree["type"]], tree, commented=True).encode()
            )
            return name
        except FileExistsError:
            name, copy = f"{stem}_{copy + 1}.yaml", copy + 1

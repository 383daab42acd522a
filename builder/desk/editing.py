"""A draft's wording, beside its real page."""

import re
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

from flask import Blueprint, Response, g, redirect, render_template, request, url_for
from werkzeug.datastructures import FileStorage
from werkzeug.wrappers import Response as Reply

from builder.desk.desk import desk, last_officer
from builder.desk.edits import CONFLICT, Edit, conflicts, placed
from builder.desk.forms import Form, Tree
from builder.desk.outcome import SHEET_POLICY
from builder.desk.starting import has_readings
from builder.drafting import flood_drafts, revising
from builder.drafting.photographs import fit_to_attach
from builder.drafting.requests import Act, Area
from builder.drafting.review import Review, review
from builder.drafting.waiting import Draft
from builder.model import fighting, surge
from builder.model.fields import choice
from builder.model.flood import FloodBulletin
from builder.problems import ContentError, InvalidError, os_cause
from builder.sources.attachments import published_name
from builder.sources.files import read_file
from builder.system.files import replace_file

screens = Blueprint("editing", __name__)
_INSTRUCTIONS: dict[object, dict[str, Any]] = {
    fighting.FightingWarning: fighting.INSTRUCTIONS,
    surge.SurgeWarning: surge.INSTRUCTIONS,
}
_OWN = ("draft", "type", "area", "status")  # no post changes these
_PREVIEW_POLICY = f"sandbox allow-same-origin; {SHEET_POLICY}"
_ONWARD = {"confirm": "desk.issuing.confirm", "back": "desk.starting.readings"}


def reviewed(draft: Draft) -> Review:
    return review(desk.reader, desk.content, draft, desk.clock.now())


def _form(draft: Draft, tree: Tree) -> Form:
    assert draft.kind
    area = next((a for a in desk.content.present.areas if a.code == tree.get("area")), None)
    towns = [{"code": town.code, "name": town.name} for town in area.towns] if area else []
    try:
        stage = str(choice(fighting.STAGES).read(tree.get("stage", "")))
    except InvalidError:
        stage = ""
    blanks = {"station": tree.get("station"), "area_name": area and area.name}
    sentences = [
        re.sub(r"{(\w+)}", lambda blank: str(blanks.get(blank[1]) or "○○"), sentence)
        for sentence in _INSTRUCTIONS.get(draft.kind, {}).get(fighting.counted_stage(stage), ())
    ]
    hidden = ["serial", "issued"] * draft.takes_the_clock + ["public"] * draft.kind.STATES_LEVEL
    return Form(draft.kind, tree, towns, sentences, hidden)


@screens.route("/draft/<path:name>", methods=["GET", "POST"])
def edit(name: str) -> Reply | tuple[str, int]:
    draft = desk.draft(name)
    if draft.telegram or not draft.kind:
        return redirect(url_for("desk.issuing.confirm", name=name), 303)
    posted, error = Edit(draft.tree, ""), ""
    if request.method == "POST":
        posted = Edit.posted(partial(_form, draft))
        error, draft = _save(draft, posted), Draft(desk.root, name)
        if not error and (onward := _pressed(draft)):
            return redirect(url_for(onward, name=name), 303)
    found = reviewed(draft)
    page = render_template(
        "edit.html",
        draft=draft,
        form=_form(draft, posted.tree),
        focus=posted.focus,
        error=error,
        problems=placed(found.problems, name, found.data),
        review=found,
        has_readings=has_readings(draft),
        reasons=_reasons(draft),
    )
    return page, 409 if error else 200


def _pressed(draft: Draft) -> str:
    """Carries out the button that was pressed. Gives the screen to go to, if any."""
    act = request.form.get("act", "")
    if act == "elsewhere":
        draft.keep(replace(draft.basis, act=Act.ENTER))
    elif act == "renew" or "offer" in request.form:
        chosen, offers = request.form.get("offer"), reviewed(draft).offers
        taken = [o for o in offers if ("/".join(o.path) == chosen if chosen else not o.edited)]
        revising.take_offers(draft, taken)
        desk.log_edit(last_officer(), draft.name)
    else:
        return _ONWARD.get(act, "")
    return "desk.editing.edit"


def _save(draft: Draft, posted: Edit) -> str:
    """Even what is wrong is saved: a draft is not published, and typing is not to be lost."""
    posted.hold(draft.tree, _OWN)
    try:
        error = _attach_uploads(posted.tree)
        data = posted.applied(draft.data)
        if conflicts(draft.data, data):
            return CONFLICT
        if not read_file(draft.name, data).draft:
            # A file that is unreadable and not plainly a draft would put the area in doubt.
            raise ContentError(read_file(draft.name, data).problems)
        if data != draft.data:
            if area := Area.as_far_as_read(desk.content, draft.area):
                revising.keep_basis(area, draft, desk.clock.now())
            replace_file(draft.path, data)
            desk.log_edit(last_officer(), draft.name)
    except (InvalidError, ContentError) as failure:
        return f"保存できません。\n{failure}"
    except OSError as failure:
        return f"保存できません（{os_cause(failure).ja}）。\n原因を取り除いて、もう一度保存してください。"
    desk.read()
    return error


def _attach_uploads(tree: Tree) -> str:
    """Gives what is wrong with each that could not be attached."""
    refused = []
    for upload in filter(None, request.files.getlist("upload")):
        try:
            tree["attachments"] = [*(tree.get("attachments") or ()), _kept(upload)]
        except InvalidError as failure:
            refused.append(f"{upload.filename} は添付できません。{failure}")
    return "\n".join(refused)


def _kept(upload: FileStorage) -> Tree:
    given, data = upload.filename or "", fit_to_attach(upload.read())
    name = f"attachments/{published_name(given, data)}"
    (desk.root / "attachments").mkdir(exist_ok=True)
    replace_file(desk.root / name, data)
    return {"file": name, "title": PurePath(given).stem, "alt": ""}


def _reasons(draft: Draft) -> dict[str, str]:
    sourced = read_file(draft.name, draft.data).sourced
    if not (sourced and isinstance(record := sourced.value, FloodBulletin)):
        return {}
    try:
        return flood_drafts.reasons(Area.of(desk.content, record.area), record)
    except ContentError:
        return {}


@screens.get("/page/<path:name>")
def page(name: str) -> Response:
    found = reviewed(desk.draft(name)).trial
    html = desk.preview(found.content, found.issue.path) if found.issue else ""
    return Response(html, headers={"Content-Security-Policy": _PREVIEW_POLICY})


@screens.post("/discard/<path:name>")
def discard(name: str) -> Reply:
    draft = desk.draft(name)
    desk.log(last_officer(), "discarded", name, g.drill, draft.data.decode(errors="replace"))
    draft.discard()
    return redirect(url_for("desk.board.show"), 303)

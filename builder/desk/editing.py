"""A draft's wording, beside its real page."""

from dataclasses import replace

from flask import Blueprint, Response, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Reply

from builder.desk.desk import desk, last_officer
from builder.desk.draft_editor import DraftEditor
from builder.desk.forms.editor import Typing
from builder.desk.forms.form import Form
from builder.desk.forms.remarks import Remark, remark_on, unread_in
from builder.desk.outcome import SHEET_POLICY
from builder.drafting import flood_drafts, revising
from builder.drafting.requests import Act, Area
from builder.drafting.review import Review, review
from builder.drafting.waiting import Draft
from builder.problems import ContentError, Problem
from builder.sources.files import read_file
from builder.system.logbook import LogAct

screens = Blueprint("editing", __name__)
_PREVIEW_POLICY = f"sandbox allow-same-origin; {SHEET_POLICY}"
_ONWARD = {"confirm": "desk.issuing.confirm", "back": "desk.starting.readings"}


def reviewed(draft: Draft) -> Review:
    return review(desk.reader, desk.content, draft, desk.clock.now())


@screens.route("/draft/<path:name>", methods=["GET", "POST"])
def edit(name: str) -> Reply | tuple[str, int]:
    draft = desk.draft(name)
    if draft.telegram or not draft.kind:
        return redirect(url_for("desk.issuing.confirm", name=name), 303)
    editor = DraftEditor(draft, draft.kind)
    edited = editor.edit()
    if edited.typing is Typing.SAVED:
        draft = Draft(desk.root, name)
        if not editor.unattached and (onward := _pressed(draft)):
            return redirect(url_for(onward, name=name), 303)
    if request.files.get("upload") and not editor.unattached:
        edited = edited._replace(focus="attachments")
    found = reviewed(draft)
    problems = [_remark(edited.form, problem, name) for problem in found.problems]
    page = render_template(
        "edit.html",
        draft=draft,
        edit=edited,
        unattached=editor.unattached,
        remarks=[*unread_in(edited.form), *problems],
        review=found,
        reasons=_reasons(draft),
    )
    return page, 409 if edited.refusals or editor.unattached else 200


def _remark(form: Form, problem: Problem, name: str) -> Remark:
    return remark_on(form, problem if problem.file == name else replace(problem, key_path=()))


def _pressed(draft: Draft) -> str:
    """Carries out the button that was pressed. Gives the screen to go to, if any."""
    act = request.form.get("act", "")
    if act == "elsewhere":
        draft.keep(replace(draft.basis, act=Act.ENTER))
    elif act == "renew" or "offer" in request.form:
        chosen, offers = request.form.get("offer"), reviewed(draft).offers
        if chosen:
            taken = [offer for offer in offers if "/".join(offer.path) == chosen]
        else:
            taken = [offer for offer in offers if not offer.edited]
        revising.take_offers(draft, taken)
        desk.log_edit(last_officer(), draft.name)
    else:
        return _ONWARD.get(act, "")
    return "desk.editing.edit"


def _reasons(draft: Draft) -> dict[str, str]:
    if not (sourced := read_file(draft.name, draft.data).sourced):
        return {}
    try:
        return flood_drafts.reasons(Area.of(desk.content, sourced.value.area), sourced.value)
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
    desk.log(last_officer(), LogAct.DISCARDED, name, g.drill, draft.data.decode(errors="replace"))
    draft.discard()
    return redirect(url_for("desk.board.show"), 303)

"""The last screen before a record goes out."""

from flask import Blueprint, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from builder.desk.desk import desk, officer, require_mode
from builder.desk.editing import reviewed
from builder.drafting.concerns import Concern
from builder.drafting.requests import entry_key
from builder.drafting.review import Review
from builder.drafting.waiting import PENDING, Draft, waiting
from builder.model.notation import folded
from builder.model.times import stamp
from builder.pipeline.registering import bind_records
from builder.problems import ContentError, InvalidError, UsageError, limits
from builder.sources.files import read_file
from builder.system.cache import digest
from builder.system.files import replace_file
from builder.system.logbook import LogAct

screens = Blueprint("issuing", __name__)


def _tick_name(concern: Concern) -> str:
    return f"tick:{digest(concern.text.ja)[:12]}"


@screens.route("/confirm/<path:name>", methods=["GET", "POST"])
def confirm(name: str) -> Response | tuple[str, int]:
    outcome = redirect(url_for("desk.outcome.progress", name=name), 303)
    if name in desk.content.files and name not in waiting(desk.content):
        return outcome  # as by a second click
    draft = desk.draft(name)
    found, error = reviewed(draft), ""
    if not (record := found.record):
        return render_template("unfit.html", draft=draft, problems=found.errors), 422
    require_mode(record.drill)
    # Not the time, which moves on while the screen is read.
    arrivals = [entry_key(entry) for entry in found.arrivals]
    shown = digest(draft.version, record.serial, arrivals, found.trial.changes, found.concerns)
    if request.method == "POST" and request.form.get("act") == "issue":
        try:
            _issue(draft, found, shown)
            return outcome
        except InvalidError as failure:
            error = str(failure)
    page = render_template(
        "confirm.html",
        draft=draft,
        record=record,
        review=found,
        tick_name=_tick_name,
        shown=shown,
        error=error,
    )
    return page, 422 if error else 200


def _issue(draft: Draft, found: Review, shown: str) -> None:
    form, who, record = request.form, officer(), found.record
    assert record
    if form.get("shown") != shown:
        raise InvalidError(
            "Something has changed since this screen was shown. Nothing was issued.\nRead it again.",
            "この画面を開いた後に、下書きか、ほかの発表が変わりました。まだ発表していません。\nもう一度確かめてください。",
        )
    if any(_tick_name(concern) not in form for concern in found.concerns):
        raise InvalidError(
            "A point is not ticked. Nothing was issued.\nCheck it, and tick it.",
            "チェックのない項目があります。まだ発表していません。\n確かめて、チェックを入れてください。",
        )
    checker, alone = form.get("checker", "").strip(), form.get("alone", "").strip()
    if folded(checker) == folded(who) or (desk.settings.second_name and not (checker or alone)):
        raise InvalidError(
            "A second person's name is missing.\nGive it, or say why you are alone.",
            "担当者とは別の、確認者の名前がありません。\n確認者の名前か、ひとりで発表する理由を入れてください。",
        )
    draft.issue(found.data)
    bind_records(found.trial.content, desk.clock.now())
    if checker or alone:
        desk.log(
            checker or who, LogAct.CHECKED if checker else LogAct.ALONE, draft.name, g.drill, alone
        )
    desk.log(who, LogAct.ISSUED, draft.name, g.drill, found.log_detail)
    desk.publish(who, draft.name, g.drill, send=record.public)


@screens.post("/telegram")
def telegram() -> Response:
    upload = request.files.get("telegram")
    data = upload.read(limits.FILE_BYTES + 1) if upload else b""
    if not 0 < len(data) <= limits.FILE_BYTES:
        raise UsageError(
            "That is empty, or too large for a telegram.\nChoose JMA's XML file.",
            "ファイルが空か、電文としては大きすぎます。\n気象庁の電文（XML）を選んでください。",
        )
    parsed = read_file("bulletins/電文.xml", data)
    if not parsed.sourced:
        raise ContentError(parsed.problems)
    record, summed = parsed.sourced.value, digest(data)
    require_mode(record.drill)
    held = [name for name, file in desk.content.files.items() if file.digest == summed]
    name = held[0] if held else f"bulletins/{record.area}/{stamp(record.issued)}-{summed[:8]}.xml"
    if not held:
        (desk.root / PENDING / name).parent.mkdir(parents=True, exist_ok=True)
        replace_file(desk.root / PENDING / name, data)
    return redirect(url_for(".confirm", name=name), 303)

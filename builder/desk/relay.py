"""The calls that follow a record: who is to be told, who has been, and the office's own papers."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from flask import Blueprint, Response, abort, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Reply

from builder.desk.desk import desk, officer, require_mode
from builder.model.times import stamp
from builder.pipeline.content import Content
from builder.problems import InvalidError, Problem, errors_in, last_key
from builder.relay import flood_log
from builder.relay.calls import Means, call_in
from builder.relay.contacts import Contact
from builder.relay.receipts import CallLog
from builder.relay.recipients import read_recipients
from builder.relay.relay import Relay
from builder.relay.relays import Relays
from builder.relay.resending import ask_to_resend, obstacle_to_resending
from builder.relay.unconfirmed import Unconfirmed, unconfirmed
from builder.relay.wording import subject
from builder.sources.folder import recipient_files
from builder.system.logbook import LogAct

screens = Blueprint("relay", __name__, url_prefix="/relay")
screens.add_app_template_filter(subject, "subject")
screens.add_app_template_global(call_in)
_BLANK_LOG = re.compile(r"<!--relay-->.*?<!--/relay-->", re.DOTALL)
_COPY_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:"
_LISTED = 100
_RECORD_CHANGED = "発表の内容が変わったため、記録していません。\n画面を開き直してください。入力した内容は残ります。"
_BODY_GONE = "その機関は一覧から外れたか、名称が変わったため、記録していません。\n名称が変わったのなら、新しい行に入れ直してください。"


@screens.app_template_global()
def has_recipients() -> bool:
    return bool(recipient_files(desk.root))


def _relays(content: Content) -> Relays:
    return Relays(content, read_recipients(content), desk.logbook.lines())


@screens.app_template_global()
def relay_of(file: str, content: Content | None = None) -> Relay | None:
    """`content` may suppose that a draft has been issued."""
    content = content or desk.content
    found = content.files.get(file)
    if not (has_recipients() and found and found.area in content.areas):
        return None
    return next((r for r in _relays(content).of_area(found.area) if r.file == file), None)


@screens.app_template_global()
def unconfirmed_relays() -> list[Unconfirmed]:
    if not has_recipients():
        return []
    relays = _of_this_mode(_relays(desk.content).open())
    # A record issued outside the desk has had no mail tried, and would show as "being sent" for ever.
    if any(not contact.refusal for relay in relays for contact in relay.owed):
        desk.publisher.mail()
    return unconfirmed(relays, desk.clock.now())


@screens.app_template_global()
def can_resend(relay: Relay, contact: Contact) -> bool:
    return not (relay.owes(contact) or obstacle_to_resending(relay, contact, desk.clock.now()))


@screens.app_template_global()
def recipient_errors() -> list[Problem]:
    return errors_in(read_recipients(desk.content).problems)


def _of_this_mode(relays: Iterable[Relay]) -> list[Relay]:
    return [relay for relay in relays if relay.sheet_rows and relay.issue.record.drill == g.drill]


def _required(name: str) -> Relay:
    if not (relay := relay_of(name)):
        abort(404)
    require_mode(relay.issue.record.drill)
    return relay


@screens.get("/")
def every() -> str:
    relays = _of_this_mode(_relays(desk.content).ever())
    relays.sort(key=lambda relay: relay.issue.record.updated, reverse=True)
    return render_template("relays.html", relays=relays[:_LISTED], total=len(relays))


class Refusal(NamedTuple):
    """Why a press on the sheet recorded nothing."""

    text: str
    body: str = ""  # whose row it is about, if it is about one
    field: str = ""


@screens.route("/calls/<path:name>", methods=["GET", "POST"])
def calls(name: str) -> Reply | tuple[str, int]:
    relay = _required(name)
    refusal = _act(relay) if request.method == "POST" else None
    if request.method == "POST" and not refusal:
        return redirect(url_for(".calls", name=name), 303)
    return render_template("relay.html", relay=relay, refusal=refusal), 422 if refusal else 200


def _act(relay: Relay) -> Refusal | None:
    """A button's value is its act and the body's name: confirm:見本市."""
    act, _, body = request.form.get("act", "").partition(":")
    if act == "mail":
        desk.publisher.mail()
        return None
    if request.form.get("key") != relay.key:
        return Refusal(_RECORD_CHANGED)
    contact = next((contact for contact in relay.contacts if contact.body.name == body), None)
    if not contact:
        return Refusal(_BODY_GONE)
    try:
        who = officer()
    except InvalidError as failure:
        return Refusal(failure.text.ja, field="who")
    try:
        _act_on_row(act, relay, contact, who)
    except InvalidError as failure:
        return Refusal(failure.text.ja, body, f"{last_key(failure.key_path)}:{body}")
    return None


def _act_on_row(act: str, relay: Relay, contact: Contact, who: str) -> None:
    body, now = contact.body.name, desk.clock.now()
    taker, time = request.form.get(f"taker:{body}", ""), request.form.get(f"time:{body}", "")
    means = Means.named(request.form.get(f"means:{body}", ""))
    log = CallLog(desk.logbook, relay, contact, who, now)
    if act == "confirm":
        log.confirm(taker, time, means)
    elif act == "no_answer":
        log.no_answer(time, means)
    elif act.startswith("undo-"):
        log.undo(act.removeprefix("undo-"))
    elif act == "resend":
        ask_to_resend(desk.logbook, relay, contact, now, who)
        desk.publisher.mail()


@screens.get("/copy/<path:name>")
def office_copy(name: str) -> Response:
    """The names go in after the sheet is rendered, so no layout and no cache ever has them."""
    relay = _required(name)
    issued = [
        line for line in desk.logbook.lines() if (line.file, line.act) == (name, LogAct.ISSUED)
    ]
    filled = render_template("relay_copy.html", relay=relay, issued=issued[-1] if issued else None)
    tools = render_template("relay_copy_tools.html", relay=relay)
    sheet = desk.preview(desk.content, relay.issue.path)
    if not relay.issue.record.KEEPS_BLANK_LOG:
        sheet = _BLANK_LOG.sub("", sheet)
    end = "</article>" if "</article>" in sheet else "</body>"
    sheet = sheet.replace(end, filled + end, 1).replace("</head>", f"{tools}</head>", 1)
    return Response(sheet, headers={"Content-Security-Policy": _COPY_POLICY})


@screens.get("/csv/<path:name>")
def flood_csv(name: str) -> Response:
    relay = _required(name)
    flood = flood_log.same_flood(relay, _relays(desk.content).of_area(relay.issue.record.area))
    first = flood[0].issue.record
    saved = f"{'drill' if first.drill else 'relay'}-{first.area}-{stamp(first.issued)}.csv"
    return Response(
        flood_log.flood_csv(flood, desk.logbook.lines()),
        mimetype="text/csv",
        headers={"Content-Disposition": f"attachment; filename={saved}"},
    )

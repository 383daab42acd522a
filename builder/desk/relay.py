"""The calls that follow a record: who is to be told, who has been, and the office's own papers."""

import re
from collections.abc import Iterable

from flask import Blueprint, Response, abort, g, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Reply

from builder.desk.desk import desk, officer, require_mode
from builder.model.times import stamp
from builder.pipeline.content import Content
from builder.problems import InvalidError, Problem, errors_in
from builder.relay import flood_log, receipts
from builder.relay.recipients import read_recipients
from builder.relay.relay import Relay
from builder.relay.relays import Relays
from builder.relay.unconfirmed import Unconfirmed, unconfirmed
from builder.relay.wording import subject
from builder.sources.folder import recipient_files

screens = Blueprint("relay", __name__, url_prefix="/relay")
screens.add_app_template_filter(subject, "subject")
_BLANK_LOG = re.compile(r"<!--relay-->.*?<!--/relay-->", re.DOTALL)
_COPY_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:"
_LISTED = 100


@screens.app_template_global()
def has_recipients() -> bool:
    return bool(recipient_files(desk.root))


def _relays(content: Content) -> Relays:
    return Relays(content, read_recipients(content), desk.logbook.lines())


@screens.app_template_global()
def relay_of(file: str, content: Content | None = None) -> Relay | None:
    """`content` may suppose that a draft has been issued."""
    content = content or desk.content
    own = content.files.get(file)
    if not (has_recipients() and own and own.area in content.areas):
        return None
    return next((r for r in _relays(content).of_area(own.area) if r.file == file), None)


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


@screens.route("/calls/<path:name>", methods=["GET", "POST"])
def calls(name: str) -> Reply | tuple[str, int]:
    relay, error = _required(name), ""
    if request.method == "POST":
        try:
            _act(relay)
            return redirect(url_for(".calls", name=name), 303)
        except InvalidError as failure:
            error = failure.text.ja
    return render_template("relay.html", relay=relay, error=error), 422 if error else 200


def _act(relay: Relay) -> None:
    act, _, body = request.form.get("act", "").partition(":")
    if act == "mail":
        return desk.publisher.mail()
    contact = next((own for own in relay.contacts if own.body.name == body), None)
    if not contact or request.form.get("key") != relay.key:
        raise InvalidError(
            "The record or the list has changed. Nothing was recorded.\nOpen the screen again.",
            "発表か伝達先が変わったため、記録していません。\n画面を開き直してください。",
        )
    who, now = officer(), desk.clock.now()
    # A second click, or a colleague's, leaves the first time as it is.
    if act == "confirm" and not contact.receipt:
        taker = request.form.get(f"taker:{body}", "")
        receipts.confirm(desk.logbook, relay, body, now, who, taker)
    elif act == "undo" and contact.receipt:
        receipts.undo(desk.logbook, relay, body, now, who)
    return None


@screens.get("/copy/<path:name>")
def office_copy(name: str) -> Response:
    """The names go in after the sheet is rendered, so no layout and no cache ever has them."""
    relay = _required(name)
    issued = [own for own in desk.logbook.lines() if (own.file, own.act) == (name, "issued")]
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

"""The desk as a web application: its guards, and what every screen shows."""

import re
import secrets
from typing import Any

from flask import Blueprint, Flask, Response, abort, g, redirect, render_template, request, url_for
from jinja2 import StrictUndefined
from werkzeug.datastructures import ImmutableMultiDict
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response as Reply

from builder.desk import board, editing, floods, issuing, outcome, relay, setup, starting, words
from builder.desk.desk import Desk, desk, end_turn, last_officer
from builder.desk.server import local_app
from builder.desk.site_files import site_file
from builder.model.notation import composed
from builder.model.times import day_time, month_time
from builder.problems import ContentError, HayamiError, by_danger, limits, os_cause
from builder.render.compiling import CompiledTemplates
from builder.render.prose import as_text
from builder.sources.text import CONTROL
from builder.system.cache import digest
from builder.system.resources import PACKAGE, SHIPPED

_POLICY = "default-src 'self'; img-src 'self' data:; form-action 'self'; frame-ancestors 'self'"
_REFUSALS = {
    403: "この操作は受け付けられません。\nデスクの画面を開き直してください。入力途中の内容は残っています。",
    413: "ファイルが大きすぎます。\n小さくして、もう一度送ってください。",
}


def create_app(staff_desk: Desk) -> Flask:
    app = local_app(__name__)
    app.extensions["desk"], app.secret_key = staff_desk, staff_desk.token
    app.config.update(
        SESSION_COOKIE_NAME=f"hayami-{digest(staff_desk.token)[:8]}",  # ports share their cookies
        SESSION_COOKIE_SAMESITE="Lax",
        MAX_CONTENT_LENGTH=limits.BOUNDARY_BYTES,
        MAX_FORM_MEMORY_SIZE=limits.FILE_BYTES,
        MAX_FORM_PARTS=20_000,
    )
    app.jinja_options = {
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "bytecode_cache": CompiledTemplates("screens", configured_in="desk"),
    }
    app.jinja_env.globals.update(desk=desk, words=words, last_officer=last_officer)
    app.jinja_env.filters.update(day_time=day_time, month_time=month_time, as_text=as_text)
    screens = Blueprint("desk", __name__, url_prefix="/<any(real, drill):mode>")
    for part in (board, starting, editing, issuing, outcome, relay, floods, setup):
        screens.register_blueprint(part.screens)
    screens.url_value_preprocessor(_take_mode)
    screens.before_request(_compose_form)
    screens.before_request(_take_turn)
    screens.after_request(_confine)
    screens.teardown_request(end_turn)
    app.register_blueprint(screens)
    app.url_defaults(_keep_mode)
    app.register_error_handler(HTTPException, _refused)
    for failure in (HayamiError, ContentError, OSError):
        app.register_error_handler(failure, _failed)
    app.add_url_rule("/", "home", lambda: redirect(url_for("desk.board.show", mode="real")))
    app.add_url_rule(
        "/site/<path:path>", "site", lambda path: site_file(staff_desk.options.out, path)
    )
    app.add_url_rule("/assets/<path:path>", "asset", _asset)
    return app


def _asset(path: str) -> Response:
    desk_assets = PACKAGE / "desk/assets"
    return site_file(desk_assets if path.startswith("desk.") else SHIPPED / "assets", path)


def _take_mode(_endpoint: str | None, values: dict[str, Any] | None) -> None:
    g.drill = (values or {}).pop("mode") == "drill"


def _keep_mode(endpoint: str, values: dict[str, Any]) -> None:
    if endpoint.startswith("desk."):
        values.setdefault("mode", "drill" if g.get("drill") else "real")


def _compose_form() -> None:
    typed = request.form.items(multi=True)
    request.form = ImmutableMultiDict([(key, _storable(value)) for key, value in typed])


def _storable(pasted: str) -> str:
    """A PDF or a Mac may give dakuten as separate characters, and Word control characters."""
    with_line_breaks = re.sub("[\v\f]", "\n", pasted)
    return composed(CONTROL.sub("", with_line_breaks))


def _take_turn() -> Reply | None:
    token = request.form.get("token", "").encode()
    if request.method == "POST" and not secrets.compare_digest(token, desk.token.encode()):
        abort(403)
    g.turn = desk.lock.acquire()
    if desk.root.is_dir():
        desk.read()
        desk.publisher.check_host(desk.content)
        g.publish_status = desk.public_state() if desk.content.present.areas else None
    elif request.endpoint != "desk.setup.site":
        return redirect(url_for("desk.setup.site"))
    return None


def _confine(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _POLICY)
    return response


def _refused(refusal: HTTPException) -> tuple[str, int]:
    g.drill = request.path.startswith("/drill/")
    message = _REFUSALS.get(refusal.code or 0, "この画面は開けません。\nボードに戻ってください。")
    return render_template("failure.html", message=message, problems=[]), refusal.code or 500


def _failed(failure: Exception) -> tuple[str, int]:
    message, problems = str(failure), []
    if isinstance(failure, ContentError):
        message, problems = "次の誤りのため、先へ進めません。", by_danger(failure.problems)
    elif isinstance(failure, OSError):
        message = f"ファイルを扱えません（{os_cause(failure).ja}）。\n{failure.filename or ''}"
    return render_template("failure.html", message=message, problems=problems), 409

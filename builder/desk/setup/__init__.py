"""The set-up, which takes a new office from an empty folder to a public site without an editor."""

from flask import Blueprint, g, redirect, url_for
from flask.typing import RouteCallable
from werkzeug.wrappers import Response

from builder.desk.setup import imports, last_step, recipients, rivers, settings

screens = Blueprint("setup", __name__, url_prefix="/setup")
_FORMS: dict[str, RouteCallable] = {
    "/": settings.site,
    "/tables": imports.tables,
    "/areas": imports.areas,
    "/new-river": rivers.new_river,
    "/rivers/<code>": rivers.river,
    "/host": settings.host,
    "/map": imports.boundaries,
    "/unattended": settings.unattended,
    "/recipients": recipients.recipients,
    "/check": last_step.check,
}
for address, screen in _FORMS.items():
    screens.add_url_rule(address, view_func=screen, methods=["GET", "POST"])
screens.add_url_rule("/trial-mail", view_func=recipients.trial_mail, methods=["POST"])
screens.add_url_rule("/stations.xlsx", view_func=imports.station_list)
screens.add_url_rule("/rivers", view_func=rivers.rivers)
screens.add_url_rule("/rivers/<code>/remove", view_func=rivers.remove_river, methods=["POST"])
screens.add_url_rule("/host/<server>", view_func=settings.server_file)


@screens.before_request
def real_only() -> Response | None:
    """A drill shares the site's settings, so it must not seem to have its own."""
    return redirect(url_for(".site", mode="real"), 303) if g.drill else None

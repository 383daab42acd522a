"""The three pages over site.yaml."""

from collections.abc import Callable

from flask import Response, abort, url_for

from builder.desk.desk import desk
from builder.desk.setup.editing import Reply, file_of
from builder.desk.setup.settings_editor import SettingsEditor
from builder.hosting import server_files
from builder.hosting.routes import COMMAND_EXAMPLES
from builder.model.labels import SetupPage
from builder.sources.folder import FileRole

# A browser drops the dot that .htaccess begins with.
_FILE_NAMES = {"iis": "web.config", "apache": "htaccess.txt", "nginx": "hayami.conf"}


def _page(page: SetupPage, onward: Callable[[], str], **shown: object) -> Reply:
    return SettingsEditor(page).screen(f"setup_{page}.html", onward, offered=None, **shown)


def site() -> Reply:
    return _page(SetupPage.SITE, lambda: url_for(".rivers" if desk.content.areas else ".tables"))


def host() -> Reply:
    path = (desk.root / (file_of(FileRole.SETTINGS) or "site.yaml")).absolute()
    return _page(SetupPage.HOST, lambda: url_for(".check"), examples=COMMAND_EXAMPLES, path=path)


def unattended() -> Reply:
    return _page(
        SetupPage.UNATTENDED, lambda: url_for(".recipients" if desk.settings.mail else ".check")
    )


def server_file(server: str) -> Response:
    if server not in _FILE_NAMES:
        abort(404)
    text = server_files.SERVERS[server](server_files.base_path(desk.settings))
    saving = {"Content-Disposition": f"attachment; filename={_FILE_NAMES[server]}"}
    return Response(text, mimetype="application/octet-stream", headers=saving)

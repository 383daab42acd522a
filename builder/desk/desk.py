"""What every screen of the desk works with. All that lasts is in files, which commands share."""

import secrets
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import cast

from flask import current_app, g, request, session
from werkzeug.local import LocalProxy

from builder.desk.public_state import PublicState, public_state
from builder.drafting.waiting import Draft, waiting
from builder.hosting.send_log import Requester
from builder.model.site import Settings
from builder.output.site_folder import SiteFolder
from builder.pipeline.build import Builder, Options, PrintedReport
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.problems import InvalidError, UsageError, os_cause
from builder.publishing.building import PublishRequest
from builder.publishing.mailing import OwedError
from builder.publishing.publisher import Listener, Publisher
from builder.system.cache import cache_folder
from builder.system.clock import Clock
from builder.system.logbook import LogAct, Logbook
from builder.system.shell import Shell


class Desk:
    content: Content  # as the screen that holds the lock has read it

    def __init__(self, options: Options, clock: Clock | None = None) -> None:
        self.options, self.clock = options, clock or Clock()
        self.root = options.content
        self.private = cache_folder(options.content) / "desk"
        self.lock = threading.Lock()  # one screen at a time reads or writes the content
        self.settings = Settings()  # the last that had no errors
        self.site = SiteFolder(options.out, options.content, self.clock)
        self.reader = ContentReader(options.content, options.out)
        self._previews = Builder(replace(options, pdfs=False), clock=self.clock)
        publishing = replace(options, keep_going=True)
        self.publisher = Publisher(publishing, self.clock, Listener(), Shell(quiet=True))
        self.logbook, self.log_failure = Logbook(self.root), ""
        self._preview_thread = ThreadPoolExecutor(1)  # the builder's browser stays in one thread
        self.token = self._token()
        self._publishing = threading.Thread(target=self._keep_publishing, daemon=True)
        self._publishing.start()
        self.publisher.mail()  # whatever an earlier run left unsent

    def _keep_publishing(self) -> None:
        with self.publisher as publisher:
            publisher.run()

    def _token(self) -> str:
        """Kept, so that a form which was open during a restart can still be sent."""
        path = self.private / "token"
        self.private.mkdir(0o700, parents=True, exist_ok=True)
        if not (path.exists() and path.stat().st_size):
            path.write_bytes(secrets.token_hex().encode())
        return path.read_bytes().hex()

    def close(self) -> None:
        self.publisher.wait()
        self.publisher.stop()
        self._publishing.join()
        self._preview_thread.submit(self._previews.close).result()
        self._preview_thread.shutdown()

    def read(self) -> None:
        self.content = self.reader.read(self.clock.now())
        if self.content.has_settings and self.content.settings_sound:
            self.settings = self.content.site.settings

    def draft(self, name: str) -> Draft:
        """Refuses a draft of the other mode, so that a drill cannot touch a real record."""
        if name not in waiting(self.content):
            raise UsageError(
                "There is no such draft.\nIt has been issued or discarded.",
                "この下書きはありません。\nすでに発表されたか、破棄されています。",
            )
        draft = Draft(self.root, name)
        require_mode(draft.drill)
        return draft

    def preview(self, content: Content, folder: str) -> str:
        """A record's page with its chart, as HTML that needs no other file."""
        end_turn()  # a chart may take seconds, and other screens need not wait for it
        return self._preview_thread.submit(self._previews.sheet, content, folder).result().html

    def flood_report(self, content: Content, folder: str) -> PrintedReport:
        end_turn()
        return self._preview_thread.submit(self._previews.flood_report, content, folder).result()

    def is_private(self, folder: str) -> bool:
        return any(folder in area.private_sheets for area in self.content.areas.values())

    def log(self, who: str, act: LogAct, file: str, drill: bool, detail: str = "") -> None:
        """A failure to write the log is shown on every screen, and does not stop a bulletin."""
        try:
            self.logbook.add(self.clock.now(), who, act, file, drill, detail)
            self.log_failure = ""
        except OSError as failure:
            self.log_failure = os_cause(failure).ja

    def log_edit(self, who: str, file: str) -> None:
        """One line for one person's run of edits, since the form saves itself as it is typed."""
        last = [(line.who, line.act) for line in self.logbook.lines() if line.file == file][-1:]
        if last != [(who, LogAct.EDITED)]:
            self.log(who, LogAct.EDITED, file, g.drill)

    def publish(self, who: str, file: str, drill: bool, send: bool = True) -> None:
        has_host = self.content.site.settings.has_host
        self.publisher.publish(PublishRequest(Requester(who, file, drill), send=send and has_host))

    def public_state(self) -> PublicState:
        return public_state(self.publisher.status, self.site, self.content, self.settings)

    @property
    def mail_failure(self) -> str:
        """Why no mail could even be tried. The log has each refusal, and the screens show it."""
        step = self.publisher.status.mail
        return "" if isinstance(step.failure, OwedError) else str(step.cause or "")


desk = cast(Desk, LocalProxy(lambda: current_app.extensions["desk"]))


def end_turn(_failure: object = None) -> None:
    if g.pop("turn", False):
        desk.lock.release()


def require_mode(drill: bool) -> None:
    if drill and not g.drill:
        raise UsageError(
            "This is a drill.\nOpen it in drill mode.",
            "これは訓練用です。\n訓練モードに切り替えてから扱ってください。",
        )
    if g.drill and not drill:
        raise UsageError(
            "This is real, and the desk is in drill mode.\nLeave drill mode first.",
            "これは本物の発表です。訓練モードでは扱えません。\n「本番に切り替える」を押してください。",
        )


def officer() -> str:
    """The name in the form, which the next form then offers."""
    if not (name := " ".join(request.form.get("who", "").split())):
        raise InvalidError(
            "The name is missing.\nType yours.",
            "担当者の名前がありません。\n名前を入れてください。",
        )
    session["who"] = name
    return name


def last_officer() -> str:
    return str(session.get("who", ""))

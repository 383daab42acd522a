"""Sends the site to its host: one send at a time, of a site that does not change under it.

A send holds `SiteFolder.gate`, the lock that a build needs to write. Each send reads the site as
it is at that moment, so the newest state is always sent last.
"""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from builder.hosting import heartbeat
from builder.hosting.copier import Task
from builder.hosting.last_send import LastSendNote
from builder.hosting.public import MOST_BYTES, UNCACHED
from builder.hosting.routes import CommandRoute, FolderRoute, Route
from builder.model.published import (
    NO_HOST_RECORDS,
    HostRecords,
    PublishedArea,
    PublishedSite,
    SiteState,
)
from builder.model.site import Settings
from builder.output.site_folder import HEARTBEAT, SiteFolder
from builder.pipeline.build import Options
from builder.pipeline.dropped import DroppedRecords
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.register.identity import only_on
from builder.sources.published import read_latest
from builder.system.cache import digest
from builder.system.clock import Clock
from builder.system.shell import Shell

if TYPE_CHECKING:
    from builder.hosting.host import Host
    from builder.system.network import Network

# How long a send may keep a newer build waiting. It doubles each time, so a slow send can finish.
PATIENCE_SECONDS = 20.0
_COPYING_SECONDS = 5
_CONFIRM_PAUSES = (0, 1, 2, 4, 8, 15)
_TRY_AGAIN = Text(
    "Run it again, or copy the site by hand.", "もう一度実行するか、手作業で送ってください。"
)
_NOT_SEEN = Text(
    "Check that base_url is where the site is sent to, and that nothing caches it. If this machine cannot reach that address, set confirm: false.",
    "公開するアドレス（base_url）が送り先と合っているか、キャッシュされていないかを確かめてください。このパソコンから開けないアドレスなら、送信後の確認（confirm）をやめます。",
)
NOT_COMPARED = Text(
    "The public site's status.json cannot be had or read, so it is not known whether another office has published something newer.\n"
    "If another office sends to this host, ask it.",
    "公開サイトの status.json を読めないため、ほかの事務所がより新しい発表を載せていないかを確かめられません。\n"
    "ほかの事務所も同じサーバーへ送っているなら、問い合わせてください。",
)


class SendError(HayamiError):
    """Its first line is the cause and its last the fix. Between them is what a command printed."""

    def __init__(
        self, cause: Text, fix: Text = _TRY_AGAIN, passing: bool = True, printed: Sequence[str] = ()
    ) -> None:
        lines = "".join(f"> {line}\n" for line in printed)
        super().__init__(
            f"The site is built but NOT on its host: {cause.en}\n{lines}{fix.en}",
            f"サイトは作成しましたが、サーバーへ送れていません（{cause.ja}）。\n{lines}{fix.ja}",
        )
        self.passing = passing  # a retry may succeed, and will not take long


class HostAheadError(HayamiError):
    """Nothing was sent, because the host has newer records that this site lacks."""

    def __init__(self, host: PublishedSite, areas: dict[str, PublishedArea]) -> None:
        super().__init__(*ahead_words(areas))
        self.host, self.areas = host, areas


def ahead_words(areas: Mapping[str, PublishedArea]) -> Text:
    records = [record for area in areas.values() for record in area.records]
    named = "、".join(f"{r.title} ({r.issued:%m/%d %H:%M})" for r in records[:5])
    named += "…" * (len(records) > 5)
    return Text(
        f"The public site is ahead of this machine, which lacks {named}.\nRun hayami catch-up to copy them here.",
        f"公開サイトに、このパソコンにない発表があります: {named}\nhayami catch-up で取り込んでください。",
    )


class _SiteState(NamedTuple):
    revisions: object
    state: SiteState | None
    inventory: str


class Sender:
    def __init__(
        self,
        options: Options,
        clock: Clock,
        tell: Callable[[Text], None],
        shell: Shell,
        network: "Network | None" = None,
    ) -> None:
        self._clock, self._tell, self._shell, self._given = clock, tell, shell, network
        self._site = SiteFolder(options.out, options.content, clock)
        self._options = options
        self._dropped = DroppedRecords(options.content, options.out)
        self._note = LastSendNote(options.content, options.out)
        self._mark = f"send-{digest(str(self._site.root))[:16]}"
        self._patience = PATIENCE_SECONDS
        self.stopping = self._clock.event()

    @cached_property
    def _network(self) -> "Network":
        from builder.system.network import Network  # slow to import, and most sites do not confirm

        return self._given or Network(self._clock)

    @cached_property
    def host(self) -> "Host":
        from builder.hosting.host import Host

        return Host(self._network, self._clock)

    def close(self) -> None:
        if "_network" in vars(self) and not self._given:
            self._network.close()

    @property
    def news(self) -> bool:
        """Whether the site's revision differs from the last one that any process sent."""
        return self._note.read().revisions != self._site.revisions()

    def _state(self) -> SiteState | None:
        return read_latest(self._site.read("latest.json"))

    def own_site(self) -> PublishedSite:
        return self._site.status()

    def own_revisions(self) -> list[str] | None:
        return self._site.revisions()

    def host_records(self, settings: Settings) -> HostRecords:
        """The host's records that this site lacks, for a build that is about to be sent."""
        try:
            self._refuse_if_host_is_ahead(settings)
        except HostAheadError as ahead:
            return self.with_files(settings, ahead.areas)
        return NO_HOST_RECORDS

    def with_files(self, settings: Settings, areas: dict[str, PublishedArea]) -> HostRecords:
        files: dict[str, bytes] = {}
        deadline = self._clock.monotonic() + _COPYING_SECONDS
        for record in (record for area in areas.values() for record in area.records):
            if self._clock.monotonic() < deadline:
                files |= self.host.record_files(settings, record.path)
        return HostRecords(areas, files)

    def _refuse_if_host_is_ahead(self, settings: Settings) -> bool:
        """False if what the host has cannot be learnt. That never holds back a warning."""
        if not settings.confirms:
            return True
        if not (host := self.host.status(settings)):
            return False
        is_only_a_sample = host.sample and not settings.sample
        areas = self._dropped.left_out_of(only_on(host, self.own_site()))
        if areas and not is_only_a_sample:
            raise HostAheadError(host, areas)
        return True

    def send(self, settings: Settings, superseded: Callable[[], bool] = bool) -> None:
        """One attempt. It stops confirming once `superseded` says that a newer send is due."""
        if not settings.has_host:
            raise HayamiError(
                "The site is built, but site.yaml has no publish_command or publish_folder to send it with.\nAdd one, or copy the site to its host by hand.",
                "サイトは作成しましたが、site.yaml に publish_command も publish_folder もないため送信していません。\nどちらかを書き足すか、手作業でサーバーへ送ってください。",
            )
        if not self._refuse_if_host_is_ahead(settings):
            self._tell(NOT_COMPARED)
        routes = self._routes(settings, "site", settings.publish_command)
        for route in routes:
            self._tell(Text(f"Sending: {route.name}", f"送信: {route.name}"))
        try:
            sent = self._through_gate(routes, settings.publish_timeout, self._carry_heartbeat_over)
            assert sent
            if settings.confirms:
                self._confirm(settings, sent.state, superseded)
        except SendError as failure:
            self._record(failure=failure.text, revisions=None)
            raise
        self._record(
            failure=None,
            revisions=sent.revisions,
            inventory=sent.inventory,
            confirmed=settings.confirms,
            at=self._clock.now(),
        )
        self._tell(
            Text(
                "Sent, and seen on the public site.",
                "送信し、公開サイトに出ていることを確かめました。",
            )
            if settings.confirms
            else Text(
                "Sent. The public site was not checked.",
                "送信しました。公開サイトに出ているかは、確かめていません。",
            )
        )

    def beat(self, settings: Settings, beat: heartbeat.Beat) -> bool:
        """Sends the heartbeat. False if the site has been rebuilt since, and must be sent first."""

        def write_if_current() -> bool:
            if current := self._site.revisions() == [beat.revision]:
                beat.write(self._site.root)
            return current

        own_command = settings.heartbeat and settings.heartbeat.command
        routes = self._routes(settings, "heartbeat", own_command or settings.publish_command)
        return bool(self._through_gate(routes, settings.publish_timeout, write_if_current))

    def drop_heartbeat(self) -> None:
        """Deletes the heartbeat, so that the next send cannot look current if only part arrives."""
        with contextlib.suppress(OSError):
            (self._site.root / HEARTBEAT).unlink()

    def _carry_heartbeat_over(self) -> bool:
        if revisions := self._site.revisions():
            heartbeat.carry_over(self._site.root, revisions[0])
        return True

    def _record(self, **keys: Any) -> None:
        self._note.write(self._note.read()._replace(**keys))

    def _routes(self, settings: Settings, task: Task, command: str) -> list[Route]:
        """The folder comes first, so that a command can pass it on or empty a cache."""
        routes: list[Route] = []
        if settings.publish_folder:
            routes.append(FolderRoute(settings.publish_folder, task, self._options))
        if command:
            routes.append(CommandRoute(command, self._shell, self._options))
        return routes

    def _through_gate(
        self, routes: list[Route], limit: int, prepare: Callable[[], bool]
    ) -> _SiteState | None:
        """Sends, unless `prepare` says no. Gives the state of the site that it sent."""
        while True:
            with self._site.gate.turn_if_free(self.stopping.is_set) as free:
                if not free:
                    raise SendError(Text("it was stopped.", "中止しました"), passing=False)
                if not self._site.whole:
                    raise SendError(
                        Text("its folder has been emptied.", "サイトのフォルダーが空になっています")
                    )
                if not prepare():
                    return None
                if self._run_each(routes, limit):
                    self._patience = PATIENCE_SECONDS
                    return _SiteState(self._site.revisions(), self._state(), self._site.inventory())
            self._patience *= 2
            self._tell(
                Text(
                    "A newer build is waiting, so the send begins again after it.",
                    "新しいビルドが待っているため、その後で送り直します。",
                )
            )

    def _run_each(self, routes: list[Route], limit: int) -> bool:
        """If one route fails, the other is still tried."""
        failures = []
        for route in routes:
            try:
                if not self._run(route, limit):
                    return False
            except SendError as failure:
                failures.append(failure)
        if failures:
            raise failures[0]
        return True

    def _run(self, route: Route, limit: int) -> bool:
        """False if it had to make way for a newer build."""
        if self._note.read().running:  # a killed Hayami may have left it running
            self._shell.end_leftovers(self._mark)
        self._record(running=True)
        started = self._clock.monotonic()
        try:
            running = route.start(self._mark)
        except OSError as failure:
            raise SendError(Text(f"{failure}.", str(failure))) from None
        try:
            while (status := running.wait(0.5)) is None and not self.stopping.is_set():
                if (spent := self._clock.monotonic() - started) > limit:
                    break
                if spent > self._patience and self._site.gate.awaited():
                    return False
        finally:
            output = running.close()
            self._record(running=False)
        if status != 0:
            failed = route.failure(status, output) if status else route.timeout(limit, output)
            raise SendError(failed.cause, failed.fix, status is not None, failed.printed)
        return True

    def _confirm(
        self, settings: Settings, state: SiteState | None, superseded: Callable[[], bool]
    ) -> None:
        address = settings.address("latest.json")
        for pause in _CONFIRM_PAUSES:
            self._clock.sleep(pause)
            try:
                # Another process may have sent a newer state since.
                shown = self._network.get(address, MOST_BYTES, UNCACHED).body
                if read_latest(shown or b"") in (state, self._state()):
                    return
                cause = Text("it still shows an older version.", "まだ古い内容です")
            except HayamiError as failure:
                cause = Text(*(text.replace("\n", " ") for text in failure.text))
            if superseded() or self.stopping.is_set():
                break
        step = Text("command", "コマンド") if settings.publish_command else Text("copy", "コピー")
        raise SendError(
            Text(
                f"the {step.en} succeeded, but {address}: {cause.en}",
                f"{step.ja}は成功しましたが、{address}: {cause.ja}",
            ),
            _NOT_SEEN,
            passing=False,
        )

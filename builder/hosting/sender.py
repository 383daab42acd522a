"""One send: it takes nothing from the host that this office has not seen, and is then looked for."""

import contextlib
import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

from builder.hosting import heartbeat
from builder.hosting.carrier import Carrier
from builder.hosting.comparison import Comparison
from builder.hosting.copier import CopyTask
from builder.hosting.failures import HostChangedError, not_seen, nothing_to_risk
from builder.hosting.host import site_state
from builder.hosting.hosts import Hosts
from builder.hosting.last_send import LastSendNote
from builder.hosting.routes import CommandRoute, FolderRoute, Route
from builder.hosting.send_log import Requester, SendLog
from builder.model.published import SiteState
from builder.model.site import Settings
from builder.output.site_folder import HEARTBEAT, SiteFolder
from builder.pipeline.build import Options
from builder.pipeline.unsent import UnsentNews, addresses
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.clock import Clock
from builder.system.logbook import LogAct
from builder.system.shell import Shell

_CONFIRM_PAUSES = (0, 1, 2, 4, 8, 15)
_STATES_REMEMBERED = 5


class Shipment(NamedTuple):
    """What a send must know of the build that it carries."""

    settings: Settings
    comparison: Comparison | None = None  # None to replace whatever the host has
    state: SiteState | None = None  # of the site as that build left it
    unread: Sequence[str] = ()  # the areas that have that doubt
    requester: Requester = Requester()
    standing: str = ""  # the content's `standing_digest`


class Sent(NamedTuple):
    state: SiteState | None
    carried: list[str]  # this office's news in it
    checked: bool  # against the host, beforehand


class Sender:
    def __init__(
        self,
        options: Options,
        clock: Clock,
        tell: Callable[[Text], None],
        shell: Shell,
        hosts: Hosts,
        stopping: threading.Event,
    ) -> None:
        self._options, self._clock, self._tell = options, clock, tell
        self._shell, self._hosts, self._stopping = shell, hosts, stopping
        self._site = SiteFolder(options.out, options.content, clock)
        self._note = LastSendNote(options.content, options.out)
        self._carrier = Carrier(self._site, self._note, shell, clock, stopping)
        self._unsent = UnsentNews(options.content, options.out)
        self._log = SendLog(options.content, clock)
        self._our_states: deque[SiteState | None] = deque(maxlen=_STATES_REMEMBERED)
        self._last_failure: tuple[Text, Requester] | None = None
        self._last_begun: list[str] = []
        self._unseen: tuple[Sent, Requester] | None = None

    def send(self, shipment: Shipment, superseded: Callable[[], bool]) -> bool:
        """One attempt. False if it went unchecked, because the host did not answer.

        It stops confirming once `superseded` says that a newer send is due.
        """
        settings = shipment.settings
        if not settings.has_host:
            raise HayamiError(
                "The site is built, but site.yaml has no publish_command or publish_folder to send it with.\nAdd one, or copy the site to its host by hand.",
                "サイトは作成しましたが、site.yaml に publish_command も publish_folder もないため送信していません。\nどちらかを書き足すか、手作業でサーバーへ送ってください。",
            )
        while not (sent := self._carry_site(shipment)):
            self._tell(_MAKING_WAY)
        self._log.add(LogAct.SENT, shipment.requester, _log_words(sent), addresses(sent.carried))
        if not settings.confirms:
            self._unsent.remove(sent.carried)
        else:
            self._unseen = sent, shipment.requester
            if self._confirm(shipment, sent, superseded):
                self.note_seen()
        self._last_failure = None
        self._note.update(failure=None, at=self._clock.now(), unread=shipment.unread)
        self._tell(_SEEN if self._note.read().confirmed else _NOT_LOOKED_FOR)
        return sent.checked

    def note_failure(self, failure: HayamiError, requester: Requester) -> None:
        """A send is retried for as long as it takes, so a cause is logged once for each requester."""
        if (failure.text, requester) != self._last_failure:
            self._last_failure = failure.text, requester
            self._log.add(LogAct.FAILED, requester, failure.text.ja)
        self._note.update(failure=failure.text, revisions=None)

    def note_seen(self) -> None:
        """The host shows the site as it was last sent."""
        if self._unseen:
            (sent, requester), self._unseen = self._unseen, None
            self._log.add(LogAct.SEEN, requester, _log_words(sent), addresses(sent.carried))
            self._unsent.remove(sent.carried)
            self._note.update(confirmed=True)

    def _carry_site(self, shipment: Shipment) -> Sent | None:
        """None if it had to make way for a newer build."""
        settings = shipment.settings
        with self._carrier.holding_the_site():
            carried, checked = self._unsent.written(), self._is_host_as_compared(shipment)
            has_news = carried or set(shipment.unread) != set(self._note.read().unread)
            if not (checked or has_news):
                raise nothing_to_risk()
            if not checked:  # nothing may vouch for a site that may lack another office's news
                self.drop_heartbeat()
            if state := site_state(self._site):
                heartbeat.carry_over(self._site.root, state.revision)
            self._our_states.append(state)
            routes = self._routes(shipment, CopyTask.SITE, settings.publish_command, checked)
            self._log_beginning(carried, shipment.requester)
            for route in routes:
                self._tell(Text(f"Sending: {route.name}", f"送信: {route.name}"))
            if not self._carry(routes, shipment):
                return None
            revisions, inventory = self._site.revisions(), self._site.inventory()
            compared = shipment.comparison
            built_from = compared.content.files_digest if compared and compared.is_behind else ""
            self._note.update(
                revisions=revisions,
                inventory=inventory,
                built_from=built_from,
                standing=shipment.standing,
                confirmed=False,
            )
            return Sent(state, carried, checked)

    def _log_beginning(self, carried: list[str], requester: Requester) -> None:
        """News may reach the public even if its send is then cut short."""
        if carried and carried != self._last_begun:
            self._log.add(LogAct.SENDING, requester, "", addresses(carried))
            self._last_begun = carried

    def _carry(self, routes: list[Route], shipment: Shipment) -> bool:
        """A command cannot lock the host. So it is ended if another office's send lands meanwhile."""
        limit = shipment.settings.publish_timeout
        return self._carrier.carry(routes, limit, lambda: self._is_host_as_compared(shipment))

    def _is_host_as_compared(self, shipment: Shipment) -> bool:
        """False if that cannot be learnt. Raises HostChangedError if it is not."""
        if not (comparison := shipment.comparison):
            return True
        # Another process has built since, and without the records that only the host has.
        if comparison.is_behind and site_state(self._site) != shipment.state:
            raise HostChangedError
        states = [self._hosts.state(host) for host in self._hosts.of(shipment.settings)]
        if any(state and state not in self._expected(comparison) for state in states):
            raise HostChangedError
        is_anothers = not all(state in self._our_states for state in states)
        if is_anothers and comparison.has_been_completed():
            raise HostChangedError
        # A host that did not answer then, and has the very site now, has nothing that could be lost.
        has_our_site = all(state == site_state(self._site) for state in states)
        return all(states) and (comparison.checked or has_our_site)

    def _expected(self, comparison: Comparison) -> list[SiteState]:
        """The states of the host that have nothing unseen: the one compared, and our own since."""
        ours = self._our_states if comparison.checked else ()
        return [*comparison.states, *filter(None, (*ours, site_state(self._site)))]

    def beat(self, shipment: Shipment, beat: heartbeat.Beat) -> bool:
        """Sends the heartbeat. False if the site has been rebuilt since, and must be sent first."""
        settings = shipment.settings
        command = settings.heartbeat.command if settings.heartbeat else ""
        sends_the_site = bool(settings.publish_command) and not command
        if not sends_the_site:  # the one file takes nothing from the host
            shipment = shipment._replace(comparison=None)
        with self._carrier.holding_the_site():
            if self._site.revisions() != [beat.revision] or not self._is_host_as_compared(shipment):
                return False
            beat.write(self._site.root)
            command = command or settings.publish_command
            routes = self._routes(shipment, CopyTask.HEARTBEAT, command, checked=False)
            return self._carry(routes, shipment)

    def drop_heartbeat(self) -> None:
        """Deletes the heartbeat, so that the next send cannot look current if only part arrives."""
        with contextlib.suppress(OSError):
            (self._site.root / HEARTBEAT).unlink()

    def _routes(
        self, shipment: Shipment, task: CopyTask, command: str, checked: bool
    ) -> list[Route]:
        """The folder comes first, so that a command can pass it on or empty a cache."""
        settings, comparison = shipment.settings, shipment.comparison
        routes: list[Route] = []
        if settings.publish_folder:
            expected = self._expected(comparison) if comparison and checked else None
            routes.append(FolderRoute(settings.publish_folder, task, self._options, expected))
        if command:
            routes.append(CommandRoute(command, self._shell, self._options))
        return routes

    def _confirm(self, shipment: Shipment, sent: Sent, superseded: Callable[[], bool]) -> bool:
        """False if the host still does not answer after a send that went unchecked."""
        settings = shipment.settings
        for pause in _CONFIRM_PAUSES:
            self._clock.sleep(pause)
            try:
                # Another process may have sent a newer state since.
                if self._hosts.public(settings).state() in (sent.state, site_state(self._site)):
                    return True
                silence = None
            except HayamiError as failure:
                silence = failure.text
            if superseded() or self._stopping.is_set():
                break
            if not silence:
                self._is_host_as_compared(shipment)  # another office's send may have replaced it
        if silence and not sent.checked:
            return False
        address, by_command = settings.address("latest.json"), bool(settings.publish_command)
        raise not_seen(by_command, address, silence or _STILL_OLDER)


def _log_words(sent: Sent) -> str:
    revision = sent.state.revision if sent.state else "不明"
    return f"版 {revision}" if sent.checked else f"版 {revision}（公開サイトと照合せずに送信）"


_MAKING_WAY = Text(
    "A newer build is waiting, so the send begins again after it.",
    "新しいビルドが待っているため、その後で送り直します。",
)
_STILL_OLDER = Text("it still shows an older version.", "まだ古い内容です")
_SEEN = Text(
    "Sent, and seen on the public site.", "送信し、公開サイトに出ていることを確かめました。"
)
_NOT_LOOKED_FOR = Text(
    "Sent. The public site was not checked.",
    "送信しました。公開サイトに出ているかは、確かめていません。",
)

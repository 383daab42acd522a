"""The Publisher's side of the host: sending what is new, checking what the host shows, and the heartbeat."""

from collections.abc import Callable
from datetime import timedelta

from builder.hosting.comparison import Comparison
from builder.hosting.failures import (
    NOT_COMPARED,
    HostAheadError,
    HostChangedError,
    SendError,
    ahead_words,
)
from builder.hosting.heartbeat import Beat
from builder.hosting.host import site_state
from builder.hosting.hosts import Hosts
from builder.hosting.sender import Sender
from builder.model.site import Heartbeat
from builder.output.site_folder import SiteFolder
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.publishing.building import BuiltSite, Heard
from builder.publishing.status import Sighting
from builder.system.clock import Clock

_PAUSES = (1, 3)  # before each of the retries that follow a version's first failure at once
_MOST_REBUILDS = 3  # in a row, because the host changed under a send


class Delivery:
    """`send_again` has the content compared with the host anew, built and sent."""

    def __init__(
        self,
        sender: Sender,
        hosts: Hosts,
        site: SiteFolder,
        clock: Clock,
        send_again: Callable[[BuiltSite], None],
    ) -> None:
        self._sender, self._hosts, self._site = sender, hosts, site
        self._clock, self._send_again = clock, send_again
        self._sent_version = self._tried_version = 0
        self._is_on_host = False  # as far as is known. Only then does a heartbeat vouch for it
        self._compared: Comparison | None = None  # at the last look
        self._rebuilds = 0
        self._beat: Beat | None = None
        self._next_resend = 0.0
        # A command cannot lock the host, so another office's send may land just after ours.
        self.must_look_again = False
        # A difference from the host that staff must see to.
        self.mismatch: HayamiError | None = None

    def step(self, built: BuiltSite, superseded: Callable[[], bool]) -> None:
        """Sends whatever is due."""
        settings, heard = built.outcome.settings, built.heard
        is_second_look, self.must_look_again = self.must_look_again, False
        is_due = built.version != self._sent_version and not built.check.holds_back
        try:
            if is_due and (settings.has_host or built.requests):
                self._send(built, superseded)
            elif built.check.comparison and (heard or is_second_look):
                self._look(built, built.check.comparison)
            if heard and (self._is_on_host or not settings.has_host):
                self._send_heartbeat(built, heard)
        except HayamiError as failure:
            if isinstance(failure, HostChangedError) and self._rebuilds < _MOST_REBUILDS:
                self._rebuilds += 1
                self._give_up(built)
                return
            self._rebuilds = 0
            if is_due:
                self._sender.note_failure(failure, built.shipment.requester)
            raise

    def sighting(self, built: BuiltSite) -> Sighting | None:
        settings = built.outcome.settings
        try:
            areas = self._hosts.public(settings).status().areas if settings.confirms else {}
        except HayamiError:
            return None
        levels = {
            code: max((record.level for record in area.records), default=0)
            for code, area in areas.items()
        }
        return Sighting(self._clock.now(), levels) if levels else None

    def _send(self, built: BuiltSite, superseded: Callable[[], bool]) -> None:
        self._is_on_host = False
        was_checked = self._send_with_retries(built, superseded)
        self._sent_version, self._rebuilds = built.version, 0
        self._is_on_host = was_checked
        self.must_look_again = bool(
            built.check.comparison and built.outcome.settings.publish_command
        )
        if not was_checked:  # the send has left out the heartbeat
            self._beat = None
        self.mismatch = built.check.ahead if was_checked else HayamiError(*NOT_COMPARED)

    def _send_with_retries(self, built: BuiltSite, superseded: Callable[[], bool]) -> bool:
        pauses = _PAUSES if built.version != self._tried_version else ()
        self._tried_version = built.version
        for pause in pauses:
            try:
                return self._sender.send(built.shipment, superseded)
            except SendError as failure:
                if superseded() or not failure.passing:
                    raise
            self._clock.sleep(pause)
        return self._sender.send(built.shipment, superseded)

    def _give_up(self, built: BuiltSite) -> None:
        """This version is not tried again, since the next build makes another."""
        self._sent_version, self._is_on_host = built.version, False
        self._send_again(built)

    def _look(self, built: BuiltSite, last: Comparison) -> None:
        """A host that does not answer is taken to be as it was."""
        states = [self._hosts.state(host) for host in self._hosts.of(built.outcome.settings)]
        shown, ours = [state for state in states if state], site_state(self._site)
        if len(shown) < len(states):
            return
        self._is_on_host = bool(ours) and all(state.is_like(ours) for state in shown if ours)
        if self._is_on_host:
            self._sender.note_seen()
            self.mismatch = built.check.ahead
            return
        compared = self._compared
        is_same = compared and compared.content is last.content and compared.states == set(shown)
        if not (compared and is_same) or compared.has_been_completed():
            compared = self._hosts.compare(last.content, ours)
        self._compared = compared if compared.checked else None
        self.mismatch = self._settle(built, compared)

    def _settle(self, built: BuiltSite, compared: Comparison) -> HayamiError | None:
        """The host differs from the site here. Gives a message for staff, unless it sends again."""
        if not compared.checked:
            return HayamiError(*_UNREADABLE)
        if compared.is_behind and not compared.has_news:
            return HostAheadError(*ahead_words(compared.unseen_words()))
        if not (compared.has_news or self._takes_precedence(built, compared)):
            return HayamiError(*_SENT_FROM_ELSEWHERE)
        if self._clock.monotonic() < self._next_resend:  # a deploy can cost money
            return HayamiError(*_GONE_BACK)
        period = (built.outcome.settings.heartbeat or Heartbeat()).seconds
        self._next_resend, self._beat = self._clock.monotonic() + period, None
        if compared.has_news:
            self._sender.drop_heartbeat()
        self._give_up(built)
        return None

    def _takes_precedence(self, built: BuiltSite, compared: Comparison) -> bool:
        """Whether ours should replace a site with the same records. Two watchers never both say yes."""
        shown, now, heard = compared.shown, self._clock.now(), built.heard
        if not heard:  # only a watcher keeps the host as it has sent it
            return False
        if built.outcome.settings.heartbeat and compared.host:
            theirs = compared.host.beat()
            if theirs and theirs.revision == shown.revision and now <= theirs.valid_until:
                return bool(self._beat and theirs.checked_at <= self._beat.checked_at)
            two_polls = timedelta(seconds=2 * heard.interval)
            if heard.complete_until and now - heard.complete_until <= two_polls:
                return True
        return shown.generated < self._site.status().generated

    def _send_heartbeat(self, built: BuiltSite, heard: Heard) -> None:
        settings = built.outcome.settings
        if not (settings.heartbeat and heard.complete_until):
            return
        beat = Beat.of(heard.complete_until, settings.heartbeat.seconds, built.revision)
        # Half a poll early, or a period would often last one poll more than it says.
        period = timedelta(seconds=max(settings.heartbeat.seconds - heard.interval / 2, 1))
        last = self._beat
        due = not last or abs(beat.checked_at - last.checked_at) >= period
        # A send updates the heartbeat's revision. With no host there is no send, so it is done here.
        outdated = last and last.revision != beat.revision and not settings.has_host
        if (due or outdated) and self._sender.beat(built.shipment, beat):
            self._beat = beat


_UNREADABLE = Text(
    "The public site differs from the site here, and its status.json cannot be had or read.\n"
    "If no other office sends to this host, replace it with hayami build --publish --forget.",
    "公開サイトがこのパソコンの内容と違い、その status.json を読めません。\n"
    "ほかの事務所が送っていないサーバーなら、hayami build --publish --forget で置き換えてください。",
)
_SENT_FROM_ELSEWHERE = Text(
    "The public site was sent from another machine, and differs from the site here.\n"
    "Compare the two content folders. hayami build --publish sends this one.",
    "公開サイトは別のパソコンから送られたもので、このパソコンの内容と違います。\n"
    "2つの content フォルダーを見比べてください。こちらを送るには hayami build --publish を実行します。",
)
_GONE_BACK = Text(
    "The public site has gone back to an older version again. Hayami will resend it.\n"
    "Find what else writes to the host, or caches it.",
    "公開サイトがまた古い内容に戻りました。もう一度送ります。\n"
    "ほかに送信しているものや、キャッシュがないか確かめてください。",
)

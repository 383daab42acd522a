"""The Publisher's side of the host: sending what is new, checking what the host shows, and the heartbeat."""

from collections.abc import Callable
from datetime import timedelta

from builder.hosting.heartbeat import Beat
from builder.hosting.sender import NOT_COMPARED, HostAheadError, Sender, SendError, ahead_words
from builder.model.published import HostRecords, PublishedSite
from builder.model.site import Heartbeat, Settings
from builder.problems.language import Text
from builder.publishing.building import BuiltSite
from builder.publishing.status import Sighting
from builder.register.identity import only_on
from builder.system.clock import Clock

_PAUSES = (1, 3)  # before each of the retries that follow a failure at once


class Delivery:
    """`rebuild_with` has the site built again, with records that only the host has."""

    def __init__(
        self,
        sender: Sender,
        clock: Clock,
        rebuild_with: Callable[[HostRecords], None],
    ) -> None:
        self._sender, self._clock = sender, clock
        self._rebuild_with = rebuild_with
        self._sent_version: int | None = 0
        self._sent_notices: frozenset[str] | None = None
        self._beat: Beat | None = None
        self._next_resend = 0.0

    def step(self, built: BuiltSite, superseded: Callable[[], bool]) -> Text | None:
        """Sends whatever is due. Returns a message for staff if the host still differs."""
        settings, heard = built.outcome.settings, built.heard
        if not built.version:
            return None
        if self._sent_notices is None:
            self._sent_notices = built.notices
        if settings.has_host or built.requests:
            if (
                heard
                and built.version == self._sent_version
                and (mismatch := self._check_host(built, settings))
            ):
                return mismatch
            if built.version != self._sent_version and (
                mismatch := self._send(built, settings, superseded)
            ):
                return mismatch
        if settings.heartbeat and heard and heard.complete_until:
            self._send_heartbeat(
                Beat.of(heard.complete_until, settings.heartbeat.seconds, built.revision),
                settings,
                heard.interval,
            )
        return None

    def sighting(self, built: BuiltSite) -> Sighting | None:
        settings = built.outcome.settings
        site = self._sender.host.status(settings) if settings.confirms else None
        if not (site and site.areas):
            return None
        levels = {
            code: max((record.level for record in area.records), default=0)
            for code, area in site.areas.items()
        }
        return Sighting(self._clock.now(), levels)

    def _send(
        self, built: BuiltSite, settings: Settings, superseded: Callable[[], bool]
    ) -> Text | None:
        try:
            self._send_with_retries(settings, superseded)
        except HostAheadError as ahead:
            if built.requests:
                raise
            has_new_notice = built.notices - (self._sent_notices or frozenset())
            if has_new_notice or only_on(self._sender.own_site().without_lost, ahead.host):
                self._rebuild_with(self._sender.with_files(settings, ahead.areas))
            return ahead_words(ahead.areas)
        self._sent_version, self._sent_notices = built.version, built.notices
        return None

    def _send_with_retries(self, settings: Settings, superseded: Callable[[], bool]) -> None:
        for pause in _PAUSES:
            try:
                return self._sender.send(settings, superseded)
            except SendError as failure:
                if superseded() or not failure.passing:
                    raise
            self._clock.sleep(pause)
        return self._sender.send(settings, superseded)

    def _check_host(self, built: BuiltSite, settings: Settings) -> Text | None:
        """Arranges a new send if the host has an older version. No answer counts as no problem."""
        host = self._sender.host
        if not settings.confirms:
            return None
        if host.revisions(settings) in (None, [built.revision], self._sender.own_revisions()):
            return None
        if not (shown := host.status(settings)):
            return NOT_COMPARED  # it has just said that it differs
        own = self._sender.own_site()
        ahead = only_on(shown.without_lost, own.without_lost) if shown.sample <= own.sample else {}
        behind = only_on(own.without_lost, shown)
        if ahead and not behind:  # a send would have two watchers overwrite each other in turn
            return ahead_words(ahead)
        if not (behind or self._takes_precedence(built, own, shown, settings)):
            return _SENT_FROM_ELSEWHERE
        if self._clock.monotonic() < self._next_resend:  # a deploy can cost money
            return _GONE_BACK
        self._next_resend = self._clock.monotonic() + (settings.heartbeat or Heartbeat()).seconds
        self._sent_version = self._beat = None
        if behind:
            self._sender.drop_heartbeat()
        return None

    def _takes_precedence(
        self, built: BuiltSite, own: PublishedSite, shown: PublishedSite, settings: Settings
    ) -> bool:
        """Whether ours should replace a site with the same records. Two watchers never both say yes."""
        if settings.heartbeat:
            now, theirs = self._clock.now(), self._sender.host.beat(settings)
            if theirs and theirs.revision == shown.revision and now <= theirs.valid_until:
                return bool(self._beat and theirs.checked_at <= self._beat.checked_at)
            if (
                (heard := built.heard)
                and heard.complete_until
                and now - heard.complete_until <= timedelta(seconds=2 * heard.interval)
            ):
                return True
        return shown.generated < own.generated

    def _send_heartbeat(self, beat: Beat, settings: Settings, interval: float) -> None:
        assert settings.heartbeat
        # Half a poll early, or a period would often last one poll more than it says.
        period = timedelta(seconds=max(settings.heartbeat.seconds - interval / 2, 1))
        last = self._beat
        due = not last or abs(beat.checked_at - last.checked_at) >= period
        # A send updates the heartbeat's revision. With no host there is no send, so it is done here.
        outdated = last and last.revision != beat.revision and not settings.has_host
        if (due or outdated) and self._sender.beat(settings, beat):
            self._beat = beat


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

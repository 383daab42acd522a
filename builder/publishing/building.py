"""The Publisher's builds: whether the site is still current, and which of its states are worth sending."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from datetime import datetime
from typing import NamedTuple

from builder.hosting.comparison import Comparison
from builder.hosting.failures import HostAheadError, ahead_words, host_is_ahead, replacing_words
from builder.hosting.host import site_state
from builder.hosting.hosts import Hosts
from builder.hosting.last_send import LastSendNote
from builder.hosting.send_log import Requester
from builder.hosting.sender import Shipment
from builder.model.site import Settings
from builder.output.site_folder import SiteFolder
from builder.pipeline.build import Builder, Options, Outcome
from builder.pipeline.content import Content
from builder.pipeline.from_host import NOTHING_FROM_HOST, FromHost
from builder.problems.language import Text, joined
from builder.system.clock import Clock

_FAILURES_TOLD = 5


class PublishRequest(NamedTuple):
    """Staff want the site published."""

    requester: Requester = Requester()
    send: bool = True  # False to build and mail only


class Heard(NamedTuple):
    """What the polls of the feed have brought."""

    complete_until: datetime | None  # every telegram up to this time has been fetched
    stored: Sequence[str]  # the files of the last poll
    interval: float  # seconds between polls


class HostCheck(NamedTuple):
    """What a build made of the host."""

    comparison: Comparison | None = None
    ahead: HostAheadError | None = None  # what staff must catch up on
    holds_back: bool = False  # the site was built without what the host has, and must not be sent


class BuiltSite(NamedTuple):
    """What the building thread passes to the sending thread."""

    outcome: Outcome
    version: int  # goes up with each state that is worth sending, since a deploy can cost money
    shipment: Shipment
    check: HostCheck
    requests: Sequence[PublishRequest]  # none if a watcher's poll brought the build about
    heard: Heard | None = None  # the site has every telegram up to its `complete_until`

    @property
    def revision(self) -> str:
        return self.outcome.content.state.revision

    def complete_with(self, heard: Heard | None) -> "BuiltSite":
        """If a fetched telegram vanished before a build read it, the site is not complete."""
        if heard and all(name in self.outcome.content.files for name in heard.stored):
            return self._replace(heard=heard)
        return self


class Building:
    def __init__(
        self,
        builder: Builder,
        options: Options,
        hosts: Hosts,
        clock: Clock,
        tell: Callable[[Text], None],
    ) -> None:
        self._builder, self._options, self._hosts, self._tell = builder, options, hosts, tell
        self._site = SiteFolder(options.out, options.content, clock)
        self._last_send = LastSendNote(options.content, options.out)
        self._last: BuiltSite | None = None
        self._last_html: Outcome | None = None  # the first stage of the last build
        self._check = HostCheck()
        self.is_outdated = True  # even if no file has changed since the last build
        self.must_send_again = False  # the host has changed since the last build looked at it
        self.settings = Settings()  # the last that had no errors

    def is_current(self, now: datetime) -> bool:
        if self.is_outdated or self.must_send_again or not self._last:
            return False
        was_built_elsewhere = self._site.revisions() != [self._last.revision]
        if was_built_elsewhere or not self._site.whole:
            return False
        return self._last.outcome.content.holds(now) and not self._builder.files_changed()

    def complete_with(self, heard: Heard | None) -> BuiltSite:
        """The last build, which `is_current`, now that the feed has been heard again."""
        assert self._last
        self._last = self._last.complete_with(heard)
        return self._last

    def stages(
        self,
        requests: Sequence[PublishRequest],
        heard: Heard | None,
        now: datetime,
        interrupted: Callable[[], bool],
    ) -> Iterator[BuiltSite]:
        """News is sent as soon as its HTML is written, then with its PDF, and then with all the PDFs."""
        is_again, self.must_send_again = self.must_send_again, False
        may_send = not requests or any(request.send for request in requests)
        is_wanted = bool(requests) or is_again or not self._site.whole
        writes_sent: int | None = None
        self.is_outdated = True  # until this build has succeeded

        def ask_host(content: Content) -> FromHost:
            return self._against_host(content, by_staff=bool(requests), is_again=is_again)

        with closing(self._builder.stages(now, interrupted, ask_host)) as stages:
            for outcome in stages:
                is_html = writes_sent is None
                if is_html:
                    self.is_outdated, writes_sent = False, outcome.writes
                    is_wanted = is_wanted or self._has_other_sources(outcome)
                    self._last_html = outcome
                is_wanted |= outcome.writes != writes_sent
                is_sent = may_send and is_wanted and not (is_html and self._can_wait(outcome))
                if is_sent:
                    is_wanted, writes_sent = False, outcome.writes
                self._last = self._built(outcome, is_sent, requests).complete_with(heard)
                yield self._last
        if outcome.held or (outcome.unfinished and not outcome.prints.failure):
            self.is_outdated = True

    def _has_other_sources(self, outcome: Outcome) -> bool:
        def sources(of: Outcome) -> object:
            return of.content.files_digest, of.content.state, of.held

        return not self._last_html or sources(outcome) != sources(self._last_html)

    def _against_host(self, content: Content, by_staff: bool, is_again: bool) -> FromHost:
        """A send never takes from the host what this office has not seen."""
        self.settings, self._check = content.site.settings, HostCheck()
        if not self._hosts.of(self.settings):
            return NOTHING_FROM_HOST
        built = site_state(self._site)
        comparison = self._hosts.compare(content, built)
        self._check = HostCheck(comparison)
        unseen = comparison.unseen_words()
        # A --forget that is meant for a file deleted here must not cost another office its record.
        if content.forgets and not any(one.gone for one in content.unregistered.values()):
            self._check = HostCheck()
            if unseen:
                self._tell(replacing_words(unseen))
            return NOTHING_FROM_HOST
        if not unseen:
            return NOTHING_FROM_HOST if content.forgets else FromHost(comparison.claims)
        # News that has been built is not given up because another office's send came first.
        if not (self._options.keep_going or (is_again and comparison.has_news)):
            raise host_is_ahead(unseen)
        # Without news, two watchers would overwrite each other in turn.
        if not (by_staff or comparison.has_news or built in comparison.states):
            self._check = HostCheck(
                comparison, HostAheadError(*ahead_words(unseen)), holds_back=True
            )
            return NOTHING_FROM_HOST
        from_host, failures = self._hosts.download(comparison)
        words = joined([ahead_words(unseen), *failures[:_FAILURES_TOLD]])
        self._check = HostCheck(comparison, HostAheadError(*words))
        return from_host

    def _can_wait(self, outcome: Outcome) -> bool:
        """What changes no level is not sent until it has its PDF."""
        is_news = self._site.revisions() != self._last_send.read().revisions
        return bool(outcome.unfinished) and not is_news

    def _built(
        self, outcome: Outcome, is_sent: bool, requests: Sequence[PublishRequest]
    ) -> BuiltSite:
        present, last = outcome.content.present, self._last
        version = last.version if last else 0
        requesters = [request.requester for request in requests if request.send]
        shipment = Shipment(
            settings=outcome.settings,
            comparison=self._check.comparison,
            state=site_state(self._site),
            unread=[area.code for area in present.areas if area.unreadable],
            requester=requesters[-1] if requesters else Requester(),
            standing=outcome.content.standing_digest,
        )
        return BuiltSite(
            outcome=outcome,
            version=version + 1 if is_sent else version,
            shipment=shipment,
            check=self._check,
            requests=requests,
            heard=last.heard if last else None,
        )

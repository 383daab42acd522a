"""The Publisher's builds: whether the site is still current, and which of its states are worth sending."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from datetime import datetime
from typing import NamedTuple

from builder.hosting.sender import Sender
from builder.model.published import NO_HOST_RECORDS, HostRecords
from builder.model.site import Settings
from builder.output.site_folder import SiteFolder
from builder.pipeline.build import Builder, Outcome
from builder.publishing.requests import Heard, Request
from builder.render.data import revision


class BuiltSite(NamedTuple):
    """What the building thread passes to the sending thread."""

    outcome: Outcome
    version: int  # goes up with each state that is worth sending, since a deploy can cost money
    revision: str
    requests: Sequence[Request]  # none if a watcher's poll brought the build about
    heard: Heard | None = None  # the site has every telegram up to its `complete_until`

    @property
    def notices(self) -> frozenset[str]:
        areas = self.outcome.content.present.areas
        return frozenset(e.path for area in areas for e in area.recent if not e.has_level)

    def complete_with(self, heard: Heard | None) -> "BuiltSite":
        """If a fetched telegram vanished before a build read it, the site is not complete."""
        if heard and all(name in self.outcome.content.files for name in heard.stored):
            return self._replace(heard=heard)
        return self


class Building:
    def __init__(self, builder: Builder, site: SiteFolder, sender: Sender) -> None:
        self._builder, self._site, self._sender = builder, site, sender
        self._sent_from: object = None  # what the last version was built from
        self.last: BuiltSite | None = None
        self.is_outdated = True  # even if no file has changed since the last build
        self.settings = Settings()  # the last that had no errors
        self.host_records = NO_HOST_RECORDS

    def is_current(self, now: datetime) -> bool:
        if self.is_outdated or not self.last or self.host_records.areas:
            return False
        was_built_elsewhere = self._site.revisions() != [self.last.revision]
        if was_built_elsewhere or not self._site.whole:
            return False
        return self.last.outcome.content.holds(now) and not self._builder.files_changed()

    def stages(
        self,
        requests: Sequence[Request],
        heard: Heard | None,
        now: datetime,
        interrupted: Callable[[], bool],
    ) -> Iterator[BuiltSite]:
        """News is sent as soon as its HTML is written, and again once it has its PDFs."""
        may_send = not requests or any(request.send for request in requests)
        is_wanted = bool(requests) or not self._site.whole
        writes_sent: int | None = None
        self.is_outdated = True  # until this build has succeeded
        host_records, self.host_records = self.host_records, NO_HOST_RECORDS

        def ask_host(settings: Settings) -> HostRecords:
            self.settings = settings
            return self._sender.host_records(settings) if requests and may_send else host_records

        with closing(self._builder.stages(now, interrupted, ask_host)) as stages:
            for outcome in stages:
                if writes_sent is None:
                    self.is_outdated, writes_sent = False, outcome.writes
                    is_wanted |= _sources(outcome) != self._sent_from
                    self._sent_from = _sources(outcome)
                is_wanted |= outcome.writes != writes_sent
                can_wait = outcome.unfinished and not outcome.ended and not self._sender.news
                is_sent = may_send and is_wanted and not can_wait
                if is_sent:
                    is_wanted, writes_sent = False, outcome.writes
                self.last = self._built(outcome, is_sent, requests).complete_with(heard)
                yield self.last
        if outcome.held or (outcome.unfinished and not outcome.prints.failure):
            self.is_outdated = True

    def complete_with(self, heard: Heard | None) -> BuiltSite:
        """The last build, which `is_current`, now that the feed has been heard again."""
        assert self.last
        self.last = self.last.complete_with(heard)
        return self.last

    def _built(self, outcome: Outcome, is_new: bool, requests: Sequence[Request]) -> BuiltSite:
        present = outcome.content.present
        version, heard = (self.last.version, self.last.heard) if self.last else (0, None)
        current = revision(present.areas, present.unreadable)
        return BuiltSite(outcome, version + 1 if is_new else version, current, requests, heard)


def _sources(outcome: Outcome) -> object:
    """Changes with anything but the time of the build."""
    content = outcome.content
    files = {name: file.digest for name, file in content.files.items() if not file.draft}
    return files, revision(content.present.areas, content.present.unreadable), outcome.held

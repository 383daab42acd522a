"""Polls JMA's feeds, and notes an outage whenever they may have left a telegram out."""

import contextlib
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from builder.model.times import JST
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.sources.folder import OUTAGE
from builder.system.clock import Clock
from builder.system.network import HttpResponse, Network, NetworkError
from builder.watch.atom import Feed, read_feed
from builder.watch.intake import ATTEMPTS, Intake
from builder.watch.memory import FetchMemory, Retry
from builder.watch.store import Store
from builder.watch.subscription import Subscription

FEED_BYTES = 30_000_000
_PAUSES = (0.5, 2)  # before each retry
_FAILURES_ALLOWED = 2  # polls in a row, before readers are told


class PollResult(NamedTuple):
    stored: list[str]
    failures: list[Text]
    complete_until: datetime | None  # the time of the poll, if every telegram until then is in


class Fetcher:
    """One poll."""

    def __init__(
        self, store: Store, subscription: Subscription, network: Network, clock: Clock
    ) -> None:
        self._store, self._network, self._clock = store, network, clock
        self._settings, followed = subscription.settings, subscription.followed
        self._short, self._long = self._settings.feed, self._settings.long_address
        self._now = clock.now().timestamp()
        self._memory = memory = FetchMemory.load(store.content)
        if added := followed.keys() - set(memory.areas):
            seen = {url: area for url, area in memory.seen.items() if area not in added}
            self._memory = FetchMemory(
                seen=seen,
                pending=memory.pending,
                newest=memory.newest,
                area_of_heading=memory.area_of_heading,
            )
        self._memory.areas = sorted(followed)
        self._intake = Intake(store, subscription, self._memory, self._get, self._now)

    def poll(self) -> PollResult:
        memory, intake = self._memory, self._intake
        from_earlier_polls = intake.due_again()
        answered = self._read_short()
        alive = answered and self._is_alive()
        if answered and (memory.gap_end or memory.recheck_end) and memory.gap.due(self._now):
            self._read_long()
        intake.try_again(from_earlier_polls)
        awaited = intake.note_pending()
        memory.failures = 0 if alive else memory.failures + 1
        if unbroken := alive and not memory.gap_end:
            memory.complete_until = self._now
            self._store.remove(OUTAGE)
        elif answered or not memory.complete_until or memory.failures > _FAILURES_ALLOWED:
            self.note_outage()
        memory.save(self._store.content)
        time = datetime.fromtimestamp(self._now, JST) if unbroken and not awaited else None
        return PollResult(intake.stored, intake.failures, time)

    def note_outage(self) -> None:
        """The note stays until a poll finds the feed alive, with no gap."""
        since = (
            min(self._memory.complete_until, self._memory.short_complete_until or self._now)
            or self._now
        )
        self._store.note_outage(datetime.fromtimestamp(since, JST), self._intake.areas.values())

    def _read_short(self) -> bool:
        """Whether it answered."""
        try:
            feed = self._read(self._short)
        except HayamiError as failure:
            self._intake.fail(self._short, failure.text)
            return False
        if feed:
            self._look_for_gap(feed)
            self._memory.polled = feed.updated
            self._intake.take_all(self._short, feed)
        return True

    def _look_for_gap(self, feed: Feed) -> None:
        """The short feed may not reach back to where we left off. The long one then fills in."""
        memory = self._memory
        if feed.start > max(memory.short_complete_until, memory.polled):
            memory.gap_end, memory.gap = feed.start, Retry()
            memory.validators.pop(self._long, None)
        elif feed.start > memory.signs.latest:  # a short freeze looks just like a quiet spell
            memory.recheck_end, memory.gap = feed.start, Retry()

    def _is_alive(self) -> bool:
        """Whether a feed that has answered is still being updated."""
        memory = self._memory
        if memory.signs.quiet(self._now):
            with contextlib.suppress(HayamiError):  # the feed is usable without the pulse
                pulse = self._read(self._settings.pulse_address, attempts=1)
                memory.pulse = pulse.updated if pulse else memory.pulse
                memory.pulse_answered = self._now
        memory.short_complete_until = memory.signs.complete_until(self._now)
        if frozen := memory.signs.frozen(self._now):
            self._intake.fail(self._short, memory.signs.frozen_words)
        return not frozen

    def _read_long(self) -> None:
        memory = self._memory
        memory.gap.tried(self._now)
        try:
            feed = self._read(self._long)
        except HayamiError as failure:
            if memory.gap_end:
                self._intake.fail(self._long, failure.text)
            return
        if feed:
            self._intake.take_all(self._long, feed)
            # It changes hourly at most, so it may not yet hold the end of the gap.
            if feed.updated >= memory.gap_end:
                memory.gap_end = 0
            if feed.updated >= memory.recheck_end:
                memory.recheck_end = 0

    def _read(self, address: str, attempts: int = ATTEMPTS) -> Feed | None:
        """None if it has not changed."""
        validators = self._memory.validators
        body, headers = self._get(address, FEED_BYTES, validators.get(address, {}), attempts)
        if body is None:
            return None
        feed = read_feed(body)
        pairs = (("If-None-Match", "ETag"), ("If-Modified-Since", "Last-Modified"))
        validators[address] = {ask: headers[told] for ask, told in pairs if told in headers}
        return feed

    def _get(self, url: str, most: int, headers: Mapping[str, str], attempts: int) -> HttpResponse:
        for pause in _PAUSES[: attempts - 1]:
            try:
                return self._network.get(url, most, headers)
            except NetworkError as failure:
                if not failure.passing:
                    raise
            self._clock.sleep(pause)
        return self._network.get(url, most, headers)

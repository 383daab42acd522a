"""The Publisher's side of the mail. A site without mail or a list never loads the queue."""

from collections.abc import Callable, Mapping
from datetime import datetime
from typing import TYPE_CHECKING

from builder.hosting.hosts import Hosts
from builder.model.published import PublishedArea
from builder.model.site import Settings
from builder.pipeline.build import Options
from builder.pipeline.content import Content
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.sources.folder import recipient_files
from builder.system.clock import Clock

if TYPE_CHECKING:
    from builder.relay.queue import MailQueue, MailState


class OwedError(HayamiError):
    """Some mail is still unsent."""

    status = 3


class Mailing:
    def __init__(
        self,
        options: Options,
        clock: Clock,
        hosts: Hosts,
        now: Callable[[], datetime],
        tell: Callable[[Text], None],
        building: Callable[[], bool],
    ) -> None:
        self._options, self._clock, self._hosts = options, clock, hosts
        self._now, self._tell, self._building = now, tell, building
        self._queue: MailQueue | None = None

    def step(self, settings: Settings, woken: bool) -> "MailState | None":
        if not (self._queue or settings.mail or recipient_files(self._options.content)):
            return None
        if not self._queue:
            from builder.relay.queue import MailQueue  # slow to import

            self._queue = MailQueue(
                self._options, self._clock, self._now, self._tell, self._building, self._unseen
            )
        return self._queue.step(woken)

    def close(self) -> None:
        if self._queue:
            self._queue.close()

    def _unseen(self, content: Content) -> Mapping[str, PublishedArea]:
        """Where the host is ahead, all that it shows counts: its newest may hide what we lack."""
        comparison = self._hosts.compare(content, None)
        ahead = {area.ours.code: area.shown for area in comparison.areas if area.unseen}
        return comparison.claims | ahead

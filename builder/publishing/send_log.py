"""The log's lines about sends."""

import contextlib
from pathlib import Path

from builder.problems.language import Text
from builder.publishing.requests import Request
from builder.system.clock import Clock
from builder.system.logbook import Logbook


class SendLog:
    def __init__(self, content: Path, clock: Clock) -> None:
        self._logbook, self._clock = Logbook(content), clock

    def ended(self, request: Request, failure: Text | None) -> None:
        act, detail = ("failed", failure.ja) if failure else ("sent", "")
        with contextlib.suppress(OSError):
            self._logbook.add(
                self._clock.now(), request.who, act, request.file, request.drill, detail
            )

"""The log's lines about sends. An inquiry will ask when the public could first read a bulletin."""

import contextlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from builder.system.clock import Clock
from builder.system.logbook import LogAct, Logbook, LogLine


class Requester(NamedTuple):
    """Who asked for a send, and the file that they had issued. Empty for a command or the watcher."""

    who: str = ""
    file: str = ""
    drill: bool = False


class SendLog:
    """A log that cannot be written holds back no send."""

    def __init__(self, content: Path, clock: Clock) -> None:
        self._logbook, self._clock = Logbook(content), clock

    def add(
        self, act: LogAct, requester: Requester, detail: str, carried: Sequence[str] = ()
    ) -> None:
        at, (who, file, drill) = self._clock.now().isoformat(), requester
        with contextlib.suppress(OSError):
            self._logbook.append(LogLine(at, who, act, file, drill, detail, carried=carried))

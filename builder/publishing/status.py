"""How building, sending and mailing stand. A status never changes: the Publisher makes a new one."""

import contextlib
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from enum import StrEnum, auto
from typing import Any, NamedTuple

from builder.hosting.failures import HostAheadError
from builder.hosting.last_send import LastSend
from builder.pipeline.build import Outcome
from builder.problems import ContentError, HayamiError, os_cause
from builder.problems.language import Text
from builder.system.clock import Clock


class Step(StrEnum):
    """alert_command is given these values."""

    FEED = auto()  # the watcher's. The others are the Publisher's
    BUILD = auto()
    SEND = auto()
    HOST = auto()
    MAIL = auto()


class StepStatus(NamedTuple):
    """It counts as in trouble from when it starts until it succeeds, so that a hang is noticed."""

    busy: bool = False  # it has work that it has not tried yet
    trouble_since: float | None = None  # on the monotonic clock
    failure: Exception | None = None

    def begun(self, now: float) -> "StepStatus":
        return self if self.trouble_since is not None else self._replace(trouble_since=now)

    def ended(self, failure: Exception | None, now: float) -> "StepStatus":
        return self.begun(now)._replace(failure=failure) if failure else StepStatus(self.busy)

    @property
    def cause(self) -> Text | None:
        return cause_of(self.failure) if self.failure else None


class Sighting(NamedTuple):
    """What the public site showed when it was read."""

    at: datetime
    levels: dict[str, int]  # by area


class Status(NamedTuple):
    build: StepStatus = StepStatus()
    send: StepStatus = StepStatus()
    # It fails while the host differs from the site in a way that staff must mend.
    host: StepStatus = StepStatus()
    mail: StepStatus = StepStatus()
    outcome: Outcome | None = None  # of the last build, as far as it has come
    doing: Text | None = None  # the last thing that a build or a send said
    sighting: Sighting | None = None  # after a send that staff asked for has failed
    untold: Sequence[Text] = ()  # who should have been told of a warning, and will not be mailed
    last_send: LastSend = LastSend()

    @property
    def publishing(self) -> bool:
        return self.build.busy or self.send.busy

    @property
    def host_is_ahead(self) -> bool:
        return isinstance(self.host.failure, HostAheadError)

    @property
    def busy(self) -> bool:
        return self.publishing or self.mail.busy

    @property
    def steps(self) -> dict[Step, StepStatus]:
        return {
            Step.BUILD: self.build,
            Step.SEND: self.send,
            Step.HOST: self.host,
            Step.MAIL: self.mail,
        }


def cause_of(failure: Exception) -> Text:
    if isinstance(failure, HayamiError):
        return failure.text
    if isinstance(failure, ContentError):
        return Text(str(failure), str(failure))
    if isinstance(failure, OSError):
        return Text(
            f"A file could not be used: {failure}",
            f"ファイルを扱えません（{os_cause(failure).ja}）。",
        )
    lines = "".join(traceback.format_exception(failure))
    return Text(*(f"{words}\n{lines}" for words in _OUR_FAULT))


_OUR_FAULT = Text(
    "Hayami has met a fault of its own. Please report it, with these lines:",
    "思わぬ誤りで止まりました。次の内容を、管理者に伝えてください。",
)


class StatusKeeper:
    """Holds the status, which the Publisher's three threads each bring up to date."""

    def __init__(self, clock: Clock, on_new_cause: Callable[[Text], None]) -> None:
        self._clock, self._on_new_cause = clock, on_new_cause
        self.status = Status()
        self.lock = threading.RLock()  # never held while waiting

    def note(self, **fields: Any) -> None:
        with self.lock:
            self.status = self.status._replace(**fields)

    def set_busy(self, name: Step, busy: bool) -> None:
        self._change(name, lambda step: step._replace(busy=busy))

    def end(self, name: Step, failure: Exception | None = None) -> None:
        before = self.status.steps[name].cause
        self._change(name, lambda step: step.ended(failure, self._clock.monotonic()))
        if (cause := self.status.steps[name].cause) and cause != before:
            self._on_new_cause(cause)

    @contextlib.contextmanager
    def attempt(self, name: Step) -> Iterator[None]:
        """Catches any failure, so that the thread goes on."""
        self._change(name, lambda step: step.begun(self._clock.monotonic()))
        try:
            yield
        except Exception as failure:
            self.end(name, failure)
        else:
            self.end(name)

    def _change(self, name: Step, change: Callable[[StepStatus], StepStatus]) -> None:
        with self.lock:
            self.note(**{name: change(self.status.steps[name])})

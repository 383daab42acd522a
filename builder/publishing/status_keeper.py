"""Holds the Publisher's status, which its three threads each bring up to date."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from typing import Any, Literal

from builder.problems.language import Text
from builder.publishing.status import Status, StepStatus
from builder.system.clock import Clock

StepName = Literal["build", "send", "host", "mail"]


class StatusKeeper:
    def __init__(self, clock: Clock, on_new_cause: Callable[[Text], None]) -> None:
        self._clock, self._on_new_cause = clock, on_new_cause
        self.status = Status()
        self.lock = threading.RLock()  # never held while waiting

    def note(self, **fields: Any) -> None:
        with self.lock:
            self.status = self.status._replace(**fields)

    def set_busy(self, name: StepName, busy: bool) -> None:
        self._change(name, lambda step: step._replace(busy=busy))

    def end(self, name: StepName, failure: Exception | None = None) -> None:
        before = self.status.steps[name].cause
        self._change(name, lambda step: step.ended(failure, self._clock.monotonic()))
        if (cause := self.status.steps[name].cause) and cause != before:
            self._on_new_cause(cause)

    @contextlib.contextmanager
    def attempt(self, name: StepName) -> Iterator[None]:
        """Catches any failure, so that the thread goes on."""
        self._change(name, lambda step: step.begun(self._clock.monotonic()))
        try:
            yield
        except Exception as failure:
            self.end(name, failure)
        else:
            self.end(name)

    def _change(self, name: StepName, change: Callable[[StepStatus], StepStatus]) -> None:
        with self.lock:
            self.note(**{name: change(self.status.steps[name])})

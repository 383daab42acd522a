"""Time and waiting, in one place so that a simulated season can replace them."""

import os
import threading
import time
from collections.abc import Callable
from datetime import datetime

from builder.model.times import JST

_BOOT_DRIFT_SECONDS = 10  # the two clocks drift apart, and no machine restarts sooner than this


def never() -> bool:
    """For a parameter that asks whether to stop, or to wait."""
    return False


def always() -> bool:
    return True


class Clock:
    def now(self) -> datetime:
        return datetime.now(JST).replace(microsecond=0)

    def monotonic(self) -> float:
        return time.monotonic()

    def boot_time(self) -> float:
        """The monotonic clock counts from the boot. Setting the time also looks like a restart."""
        return time.time() - time.monotonic()

    def has_restarted(self, earlier_boot_time: float) -> bool:
        return abs(self.boot_time() - earlier_boot_time) > _BOOT_DRIFT_SECONDS

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)

    def longest_wait(self, seconds: float) -> float:
        """Shortens the main thread's waits on Windows, where Ctrl+C cannot interrupt one."""
        return min(seconds, 0.5) if os.name == "nt" else seconds

    def event(self) -> threading.Event:
        return threading.Event()

    def spawn(self, task: Callable[[], None]) -> None:
        threading.Thread(target=task, daemon=True).start()

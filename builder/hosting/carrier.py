"""Runs the routes to the host: one send at a time, of a site that does not change under it.

A send holds `SiteFolder.gate`, the lock that a build needs to write. Each send reads the site as
it is at that moment, so the newest state is always sent last.
"""

import contextlib
import threading
from collections.abc import Callable, Iterator, Sequence

from builder.hosting.failures import HostChangedError, SendError
from builder.hosting.last_send import LastSendNote
from builder.hosting.routes import Route
from builder.output.site_folder import SiteFolder
from builder.problems.language import Text
from builder.system.cache import digest
from builder.system.clock import Clock
from builder.system.shell import Shell

# How long a send may keep a newer build waiting. It doubles each time, so a slow send can finish.
PATIENCE_SECONDS = 20.0
_LOOK_SECONDS = 2  # between looks at the host, while a command runs


class Carrier:
    def __init__(
        self,
        site: SiteFolder,
        note: LastSendNote,
        shell: Shell,
        clock: Clock,
        stopping: threading.Event,
    ) -> None:
        self._site, self._note, self._shell = site, note, shell
        self._clock, self._stopping = clock, stopping
        self._mark = f"send-{digest(str(site.root))[:16]}"
        self._patience = PATIENCE_SECONDS

    @contextlib.contextmanager
    def holding_the_site(self) -> Iterator[None]:
        with self._site.gate.turn_if_free(self._stopping.is_set) as free:
            if not free:
                raise SendError(Text("it was stopped.", "中止しました"), passing=False)
            if not self._site.whole:
                raise SendError(
                    Text(
                        "its folder has been emptied or damaged.",
                        "サイトのフォルダーが空か、壊れています",
                    )
                )
            yield

    def carry(self, routes: Sequence[Route], limit: int, look: Callable[[], object]) -> bool:
        """False if it had to make way for a newer build. If one route fails, the other is still tried.

        `look` is called now and then, and raises to end the send.
        """
        failures = []
        for route in routes:
            try:
                if not self._run(route, limit, look):
                    self._patience *= 2
                    return False
            except HostChangedError:
                raise
            except SendError as failure:
                failures.append(failure)
        if failures:
            raise failures[0]
        self._patience = PATIENCE_SECONDS
        return True

    def _run(self, route: Route, limit: int, look: Callable[[], object]) -> bool:
        if self._note.read().running:  # a killed Hayami may have left it running
            self._shell.end_leftovers(self._mark)
        self._note.update(running=True)
        started = looked = self._clock.monotonic()
        try:
            running = route.start(self._mark)
        except OSError as failure:
            raise SendError(Text(f"{failure}.", str(failure))) from None
        try:
            while (status := running.wait(0.5)) is None and not self._stopping.is_set():
                if (spent := self._clock.monotonic() - started) > limit:
                    break
                if spent > self._patience and self._site.gate.awaited():
                    return False
                if route.cannot_lock_the_host and self._clock.monotonic() - looked >= _LOOK_SECONDS:
                    look()
                    looked = self._clock.monotonic()
        finally:
            output = running.close()
            self._note.update(running=False)
        if status != 0:
            raise route.failure(status, output) if status else route.timeout(limit, output)
        return True

"""Where the Publisher says what is going on."""

from collections.abc import Callable
from typing import NamedTuple

from builder.pipeline.build import Outcome
from builder.problems.language import Text
from builder.system.workers import Progress, no_progress


def _ignore(_news: object) -> None:
    return None


class Listener(NamedTuple):
    """A command or the watcher shows these to staff. It decides nothing."""

    tell: Callable[[Text], None] = _ignore
    progress: Progress = no_progress
    built: Callable[[Outcome], None] = _ignore  # at each stage of a build
    failed: Callable[[Text], None] = _ignore  # once for each new cause

"""Each version of each record of a flood, with the time at which the public was told it."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from builder.model.record import Action
from builder.rules.report.course import edited_at, told_at
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.summary import Entry, entry


class Telling(NamedTuple):
    entry: Entry
    time: datetime | None  # None for a 訂正 or 取消 that has no time of its own
    next_amendment: "Telling | None" = None  # the 訂正 or 取消 that replaced it

    @property
    def is_amendment(self) -> bool:
        return self.entry.action != Action.ISSUE

    @property
    def is_edited(self) -> bool:
        """Its level was changed in its file, without a 訂正."""
        return not self.is_amendment and self.time != self.entry.issued

    @property
    def listed_at(self) -> datetime:
        return self.time or self.entry.placed


def tellings(issues: Iterable[Issue]) -> list[Telling]:
    """Oldest first."""
    slots: dict[object, list[Issue]] = {}
    for issue in issues:
        slots.setdefault((issue.key, issue.placed, issue.serial), []).extend(issue.versions)
    found = (telling for versions in slots.values() for telling in _of_slot(versions))
    return sorted(found, key=lambda telling: telling.listed_at)


def _of_slot(versions: Sequence[Issue]) -> Iterator[Telling]:
    for index, version in enumerate(versions):
        amendments = (one for one in versions[index + 1 :] if one.record.action != Action.ISSUE)
        later = next(amendments, None)
        yield Telling(entry(version), _time(version), later and Telling(entry(later), _time(later)))


def _time(version: Issue) -> datetime | None:
    """A typed copy is listed at the time that staff gave it, and not at its telegram's."""
    if version.record.action == Action.ISSUE:
        return edited_at(version) or version.record.issued
    return told_at(version)

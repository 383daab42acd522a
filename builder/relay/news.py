"""Which records this office passes on, and which areas have any."""

from datetime import datetime, timedelta
from functools import cached_property

from builder.model.origin import Sourced
from builder.model.record import Record
from builder.pipeline.content import Content
from builder.register.identity import caught_up_mark
from builder.rules.timeline.floods import LAPSE
from builder.rules.timeline.summary import AreaSummary
from builder.sources.folder import FileRole

# A record that is older than this when first seen counts as archive, and is not mailed.
_NEWS_FOR = timedelta(hours=3)
_SETUP_DRILL = "-setup-drill.yaml"


class News:
    def __init__(self, content: Content) -> None:
        self._content, self._now = content, content.context.now
        mail = content.site.settings.mail
        self._relays_telegrams = bool(mail and mail.telegrams)

    def areas(self) -> set[str]:
        """The codes of those that have a fresh record, or a warning that has not lapsed."""
        return {
            code
            for code, summary in self._summaries.items()
            if self._has_news(summary) and self._may_be_relayed(code)
        }

    def is_relayed(self, sourced: Sourced[Record]) -> bool:
        if is_caught_up(sourced):
            return False
        return not sourced.telegram or self._relays_telegrams

    def is_spent_drill(self, sourced: Sourced[Record]) -> bool:
        """The set-up's drill only tries the site. No other drill may arrive after real news."""
        if not sourced.value.drill:
            return False
        is_overtaken = self._last_real_issue and self._last_real_issue > sourced.value.updated
        return bool(is_overtaken) or sourced.origin.file.endswith(_SETUP_DRILL)

    @cached_property
    def _summaries(self) -> dict[str, AreaSummary]:
        areas = self._content.areas.items()
        return {code: area.whole_summary for code, area in areas if area.whole_summary}

    @cached_property
    def _last_real_issue(self) -> datetime | None:
        times = (entry.issued for summary in self._summaries.values() for entry in summary.recent)
        return max((time for time in times if time <= self._now), default=None)

    def _has_news(self, summary: AreaSummary) -> bool:
        records = (*summary.recent, *summary.drills)
        warnings = (*(entry for entry in summary.alerts if entry.level), *summary.warnings)
        is_fresh = any(self._now - entry.updated <= _NEWS_FOR for entry in records)
        return is_fresh or any(self._now - entry.updated < LAPSE for entry in warnings)

    def _may_be_relayed(self, code: str) -> bool:
        """Judged by the files' names, so that an area of telegrams alone is not derived."""
        files = self._content.inputs[code].files.items()
        has_typed = any(file.role == FileRole.RECORD and is_typed(name) for name, file in files)
        return has_typed or self._relays_telegrams


def is_news(record: Record, now: datetime) -> bool:
    return any(abs(now - at) <= _NEWS_FOR for at in (record.issued, record.updated))


def is_typed(file: str) -> bool:
    return file.lower().endswith((".yaml", ".yml"))


def is_caught_up(sourced: Sourced[Record]) -> bool:
    return caught_up_mark(sourced.value) in sourced.origin.file

"""Whether a drill is under way, so that nobody issues a real record by mistake."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from builder.model.kinds import KINDS
from builder.pipeline.content import Content
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import Entry

_DRILL_LASTS = timedelta(hours=12)


def drills_under_way(content: Content, now: datetime) -> list[str]:
    """The names of their areas."""
    return [area.name for area in content.present.areas if _is_under_way(area.drills, now)]


def _is_under_way(drills: Sequence[Entry], now: datetime) -> bool:
    """It is over once each of its warnings is lifted. One of reports alone can only lapse."""
    recent = [entry for entry in drills if now - entry.issued < _DRILL_LASTS]
    warnings = [entry for entry in recent if KINDS[entry.kind].CAN_BE_LIFTED]
    if not warnings:
        return bool(recent)
    standing = (
        entry for entry in warnings if entry.state == RecordState.CURRENT and not entry.withdrawn
    )
    return any(not entry.lifts for entry in standing)

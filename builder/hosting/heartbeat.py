"""heartbeat.json: which revision of the site the watcher has confirmed as current, and until when."""

import contextlib
import json
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from builder.model.times import parse_time
from builder.output.site_folder import HEARTBEAT
from builder.system.files import replace_file

_PERIODS = 3


class Beat(NamedTuple):
    checked_at: datetime
    valid_until: datetime
    revision: str

    @classmethod
    def of(cls, checked_at: datetime, period: float, revision: str) -> "Beat":
        return cls(checked_at, checked_at + timedelta(seconds=round(_PERIODS * period)), revision)

    def write(self, site: Path) -> None:
        data = json.dumps(self._asdict(), default=datetime.isoformat)
        replace_file(site / HEARTBEAT, data.encode())


def read_beat(data: bytes) -> Beat | None:
    try:
        keys = json.loads(data)
        checked_at, valid_until = parse_time(keys["checked_at"]), parse_time(keys["valid_until"])
        return Beat(checked_at, valid_until, str(keys.get("revision", "")))
    except (ValueError, LookupError, TypeError, RecursionError):
        return None


def carry_over(site: Path, revision: str) -> None:
    """Points the last heartbeat at the site's new revision, and keeps its expiry time.

    Otherwise every bulletin would arrive with a notice that nobody is watching.
    """
    with contextlib.suppress(OSError):  # there is none, or the disk is full
        beat = read_beat((site / HEARTBEAT).read_bytes())
        if beat and beat.revision != revision:
            beat._replace(revision=revision).write(site)

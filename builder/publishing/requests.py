"""What the Publisher may be told."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from builder.hosting.send_log import Requester


class PublishRequest(NamedTuple):
    """Staff want the site published."""

    requester: Requester = Requester()
    send: bool = True  # False to build and mail only


class Heard(NamedTuple):
    """What the polls of the feed have brought."""

    complete_until: datetime | None  # every telegram up to this time has been fetched
    stored: Sequence[str]  # the files of the last poll
    interval: float  # seconds between polls

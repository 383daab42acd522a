"""What the Publisher may be told."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple


class Request(NamedTuple):
    """Staff want the site published. The log keeps who asked, and the file that they issued."""

    who: str = ""
    file: str = ""
    drill: bool = False
    send: bool = True  # False to build and mail only


class Heard(NamedTuple):
    """What the polls of the feed have brought."""

    complete_until: datetime | None  # every telegram up to this time has been fetched
    stored: Sequence[str]  # the files of the last poll
    interval: float  # seconds between polls

"""Reads the public site as a reader's browser would."""

import json
from datetime import datetime
from email.utils import parsedate_to_datetime
from typing import TYPE_CHECKING, Any

from builder.model.site import Settings
from builder.problems import HayamiError

if TYPE_CHECKING:
    from builder.system.network import HttpResponse, Network

MOST_BYTES = 20_000_000
UNCACHED = {"Cache-Control": "no-cache"}  # or an office's own proxy could answer for the host


def public_json(network: "Network", settings: Settings, path: str) -> tuple[Any, "HttpResponse"]:
    answer = network.get(settings.address(path), MOST_BYTES, UNCACHED)
    try:
        return dict(json.loads(answer.body or b"")), answer
    except (ValueError, TypeError, RecursionError):
        raise HayamiError(
            f"{path} is not Hayami's JSON.", f"{path} が Hayami の JSON ではありません。"
        ) from None


def server_time(answer: "HttpResponse", now: datetime | None = None) -> datetime | None:
    """When the answer was sent: its Date plus its Age (RFC 9111, section 4.2.3).

    Some caches also renew Date, so any time between the two may be the true one. With `now`, it is
    the nearest of them.
    """
    try:
        time = parsedate_to_datetime(answer.headers["Date"])
    except (KeyError, ValueError):
        return None
    if not time.tzinfo:
        return None
    latest = time + answer.age
    return min(max(now, time), latest) if now else latest

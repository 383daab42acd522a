"""Records who took the call for each body."""

from datetime import datetime

from builder.problems import InvalidError
from builder.relay.relay import Relay
from builder.system.logbook import Logbook


def confirm(log: Logbook, relay: Relay, body: str, at: datetime, officer: str, taker: str) -> None:
    if not (taker := " ".join(taker.split())):
        raise InvalidError(
            "The name of whoever took the call is missing.\nType it.",
            "電話を受けた人の名前がありません。\n相手の名前を入れてください。",
        )
    log.append(relay.line(at, "received", body, taker, officer))


def undo(log: Logbook, relay: Relay, body: str, at: datetime, officer: str) -> None:
    log.append(relay.line(at, "receipt_undone", body, who=officer))

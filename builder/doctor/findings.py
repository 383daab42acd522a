"""What `doctor` reports, and the findings that the feed and the public site have in common."""

from datetime import datetime, timedelta
from enum import StrEnum, auto
from typing import NamedTuple

from builder.hosting.public import server_time
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.network import HttpResponse

_CLOCK_SLACK = timedelta(minutes=2)


class Verdict(StrEnum):
    WELL = auto()
    NOTE = auto()  # it was not checked, or this is only advice
    FAILED = auto()


MARKS = {
    Verdict.WELL: Text("ok  ", "正常"),
    Verdict.NOTE: Text("note", "参考"),
    Verdict.FAILED: Text("FAIL", "異常"),
}


class Finding(NamedTuple):
    subject: Text
    verdict: Verdict
    text: Text


def failed(subject: Text, failure: HayamiError, en: str, ja: str) -> Finding:
    """A failure that has no fix of its own gets this one."""
    text = failure.text
    return Finding(
        subject,
        Verdict.FAILED,
        text if "\n" in text.en else Text(f"{text.en}\n{en}", f"{text.ja}\n{ja}"),
    )


def clock(answer: HttpResponse, now: datetime) -> Finding:
    subject = Text("Clock", "時計")
    if not (told := server_time(answer, now)):
        return Finding(
            subject,
            Verdict.NOTE,
            Text(
                "not checked: the server gives no time.",
                "サーバーが時刻を返さないため、確かめていません。",
            ),
        )
    if abs(told - now) <= _CLOCK_SLACK:
        return Finding(
            subject,
            Verdict.WELL,
            Text("it agrees with the server's.", "サーバーの時計と合っています。"),
        )
    minutes = abs(told - now) // timedelta(minutes=1)
    return Finding(
        subject,
        Verdict.FAILED,
        Text(
            f"it is {minutes} minutes from the server's.\nTurn on time synchronisation on this machine.",
            f"サーバーの時計と{minutes}分ずれています。\nこのパソコンの時刻の自動設定を有効にしてください。",
        ),
    )

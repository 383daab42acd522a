"""Who drafted, checked, issued and was told what, and when. It is only added to, and never published."""

import json
import os
from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum, auto
from pathlib import Path
from typing import NamedTuple

from builder.system.files import NOT_FOR_OTHERS, flush_file, flush_folders_above, logs_folder


class LogAct(StrEnum):
    """What a line of the log says was done. The log stores the values."""

    DRAFTED = auto()
    EDITED = auto()
    DISCARDED = auto()
    CHECKED = auto()
    ALONE = auto()
    ISSUED = auto()
    SENDING = auto()
    SENT = auto()
    SEEN = auto()
    FAILED = auto()
    CONFIGURED = auto()
    CHANGED = auto()
    REMOVED = auto()
    DUE = auto()
    MISSED = auto()
    RENAMED = auto()
    MAILED = auto()
    REFUSED = auto()
    RESEND = auto()
    PASSED = auto()
    RECEIVED = auto()
    RECEIPT_UNDONE = auto()
    UNANSWERED = auto()
    UNANSWERED_UNDONE = auto()
    TRIAL = auto()


ACTS: dict[str, str] = {
    LogAct.DRAFTED: "起案",
    LogAct.EDITED: "編集",
    LogAct.DISCARDED: "破棄",
    LogAct.CHECKED: "確認",
    LogAct.ALONE: "確認者なし",
    LogAct.ISSUED: "発表",
    LogAct.SENDING: "送信の開始",
    LogAct.SENT: "送信",
    LogAct.SEEN: "公開サイトで掲載を確認",
    LogAct.FAILED: "作成・送信の失敗",
    LogAct.CONFIGURED: "設定の変更",
    LogAct.CHANGED: "発表済みの記録の変更",
    LogAct.REMOVED: "掲載の取りやめ",
    LogAct.DUE: "伝達の対象",
    LogAct.MISSED: "伝達の対象（3時間超過のため電話のみ）",
    LogAct.RENAMED: "伝達先の名称の変更",
    LogAct.MAILED: "メール送信",
    LogAct.REFUSED: "メール送信の失敗",
    LogAct.RESEND: "メール再送の指示",
    LogAct.PASSED: "未送信のまま次の発表へ",
    LogAct.RECEIVED: "受信確認",
    LogAct.RECEIPT_UNDONE: "受信確認の取消",
    LogAct.UNANSWERED: "応答なし",
    LogAct.UNANSWERED_UNDONE: "応答なしの取消",
    LogAct.TRIAL: "試験メール",
}


class LogLine(NamedTuple):
    at: str
    who: str
    act: str
    file: str
    drill: bool
    detail: str
    record: str = ""  # for the relay: the record's address and version
    body: str = ""  # and the name of the body that is told
    carried: Sequence[str] = ()  # for a send: the address of each record that was news in it
    phone: str = ""  # of a body that is not mailed, to know it by if its name is mended
    called: str = ""  # for a call: when it was made, which may be before it was entered
    means: str = ""  # and how: phone or fax

    @property
    def time(self) -> datetime:
        return datetime.fromisoformat(self.at)


def _as_json(line: LogLine) -> str:
    keys = {k: v for k, v in line._asdict().items() if v or k not in LogLine._field_defaults}
    return json.dumps(keys, ensure_ascii=False)


class Logbook:
    def __init__(self, content: Path) -> None:
        self.path = logs_folder(content) / "desk.jsonl"

    def add(
        self, at: datetime, who: str, act: LogAct, file: str, drill: bool, detail: str = ""
    ) -> None:
        self.append(LogLine(at.isoformat(), who, act, file, drill, detail))

    def append(self, *lines: LogLine) -> None:
        from filelock import FileLock  # on Windows two processes could write at one place

        text = "".join(f"{_as_json(line)}\n" for line in lines)
        self.path.parent.mkdir(NOT_FOR_OTHERS, exist_ok=True)
        with FileLock(self.path.with_suffix(".lock")), self.path.open("a+b") as log:
            size = log.seek(0, os.SEEK_END)
            log.seek(max(size - 1, 0))
            is_torn = log.read() not in (b"", b"\n")
            log.write((f"\n{text}" if is_torn else text).encode())
            flush_file(log)
            if not size:
                flush_folders_above(self.path)

    def lines(self) -> list[LogLine]:
        """Oldest first. A line left half-written by a power cut is skipped.

        A log that cannot be opened reads as empty, so that it stops no bulletin and no mail.
        """
        try:
            data = self.path.read_bytes()
        except OSError:
            return []
        found = []
        for line in data.splitlines():
            try:
                found.append(LogLine(**json.loads(line)))
            except (ValueError, TypeError):
                continue
        return found

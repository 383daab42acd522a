"""Who drafted, checked, issued and was told what, and when. It is only added to, and never published."""

import json
import os
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from builder.system.files import NOT_FOR_OTHERS, flush_file, flush_folders_above, logs_folder

ACTS = {
    "drafted": "起案",
    "edited": "編集",
    "discarded": "破棄",
    "checked": "確認",
    "alone": "確認者なし",
    "issued": "発表",
    "sending": "送信の開始",
    "sent": "送信",
    "seen": "公開サイトで掲載を確認",
    "failed": "作成・送信の失敗",
    "configured": "設定の変更",
    "changed": "発表済みの記録の変更",
    "removed": "掲載の取りやめ",
    "due": "伝達の対象",
    "missed": "伝達の対象（3時間超過のため電話のみ）",
    "renamed": "伝達先の名称の変更",
    "mailed": "メール送信",
    "refused": "メール送信の失敗",
    "resend": "メール再送の指示",
    "passed": "未送信のまま次の発表へ",
    "received": "受信確認",
    "receipt_undone": "受信確認の取消",
    "unanswered": "応答なし",
    "unanswered_undone": "応答なしの取消",
    "trial": "試験メール",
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
        self, at: datetime, who: str, act: str, file: str, drill: bool, detail: str = ""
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

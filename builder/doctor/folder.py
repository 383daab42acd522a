"""Whether `publish_folder` could be sent to. Nothing is left in it."""

import os
from pathlib import Path

from builder.doctor.findings import Finding, Verdict
from builder.hosting.copier import NO_ANSWER_FIX, CopyTask, copier_failure, start_copier
from builder.problems.language import Text

_ANSWER_SECONDS = 30


def the_folder(folder: str, content: Path, out: Path) -> Finding:
    subject = Text("Publishing folder", "公開用フォルダー")
    running = start_copier(CopyTask.TRIAL, folder, content, out, f"doctor-{os.getpid()}")
    try:
        status = running.wait(_ANSWER_SECONDS)
    finally:
        output = running.close()
    if status == 0:
        return Finding(subject, Verdict.WELL, Text("it can be written to.", "書き込めます。"))
    if status is None:
        cause, fix = Text("it does not answer.", "応答がありません"), NO_ANSWER_FIX
    else:
        cause, fix = copier_failure(output)
    return Finding(
        subject,
        Verdict.FAILED,
        Text(f"{folder}: {cause.en}\n{fix.en}", f"{folder}: {cause.ja}。\n{fix.ja}"),
    )

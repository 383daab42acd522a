"""Words that pages, badges, feeds and the CSV must all give alike."""

import re

from builder.model.flood import FloodBulletin
from builder.model.record import ACTIONS, STATUSES, Record
from builder.rules.status import TownStatus

_OPENING = re.compile(r"(【警戒レベル[^】]*】(?:[^　。\n]*?受け持ち区間)?)?\s*(.*)", re.DOTALL)


def level_name(level: int | None) -> str:
    if level is None:
        return "不明"
    return f"警戒レベル{level}{'相当' if level > 2 else ''}" if level else "警戒レベル2未満"


def town_words(status: TownStatus) -> str:
    """A river may be under a bulletin while the stations for this municipality are below 2."""
    if status.level == 0 and not any(cause.entry and cause.entry.level for cause in status.causes):
        return "発表なし"
    return level_name(status.level)


def stamps(record: Record, sample: bool) -> list[str]:
    """Only a real, issued record on a real site is 正規."""
    words = ["下書き"] * record.draft + ["見本"] * sample + [STATUSES[record.status]] * record.drill
    special = isinstance(record, FloodBulletin) and record.special
    return (
        (words or ["正規"])
        + ["臨時"] * special
        + [ACTIONS[record.action]] * (record.action != "issue")
    )


def split_main_text(text: str) -> tuple[str, str]:
    """The form sets a main text's 【level】 and section on a line of their own."""
    match = _OPENING.match(text)
    assert match
    return match[1] or "", match[2]

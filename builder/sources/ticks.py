"""The comments in which a record's file remembers what staff ticked when they issued it.

They are comments and not keys, since they are no part of the record: nothing publishes them,
no digest counts them, and no 訂正 copies them.
"""

import re
from collections.abc import Mapping

_TICK = re.compile(r"(?m)^# 発表時に確認 ([0-9a-f]+)：")


def ticks_in(text: str) -> frozenset[str]:
    return frozenset(_TICK.findall(text))


def with_ticks(text: str, words_by_tick: Mapping[str, str]) -> str:
    """The words are for a person who reads the file."""
    lines = [text.removesuffix("\n")]
    for tick, words in words_by_tick.items():
        lines.append(f"# 発表時に確認 {tick}：{' '.join(words.split())}")
    return "".join(f"{line}\n" for line in lines)

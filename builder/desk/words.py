"""How the desk words levels, ages and problems."""

import re
from collections.abc import Iterable
from datetime import datetime

from builder.checks.alarms import DOUBTS
from builder.drafting.merging import Difference
from builder.model.arrival import EVENT_NAMES
from builder.model.captions import caption_of
from builder.model.places import River
from builder.model.site import Settings
from builder.model.times import span_words
from builder.problems import Problem
from builder.render.wording import state_words
from builder.rules.state import State


def level(state: State) -> str:
    """The public site's words, shortened."""
    return state_words(state, silent=False).replace("警戒", "").replace("相当", "")


def level_number(level: int) -> str:
    return f"レベル{level}" if level else "解除・レベル2未満"


def offer_name(offer: Difference) -> str:
    """A key has a caption, and a row has only its name."""
    first, *rest = offer.path
    steps = rest if first == "stations" and rest else offer.path
    return "の".join(caption_of(step) or step for step in steps if step)


def offered(offer: Difference) -> str:
    if offer.path[-1] == "level" and str(offer.new).isdigit():
        return level_number(int(offer.new))
    if offer.path[-1] == "event":
        return EVENT_NAMES.get(offer.new, "（なし）")
    return _flat(offer.new) or "（なし）"


def _flat(tree: object) -> str:
    if isinstance(tree, dict):
        tree = [value for key, value in tree.items() if key != "code"]
    return " ".join(map(_flat, tree)) if isinstance(tree, list) else str(tree)


def doubts(state: State) -> str:
    return "、".join(DOUBTS[doubt].ja for doubt in state.doubts)


def age(then: datetime, now: datetime) -> str:
    span = abs(now - then)
    length = f"{span.days}日" if span.days > 2 else span_words(span)
    return "たった今" if length == "0分" else length + ("前" if then < now else "後")


def address(settings: Settings, path: str) -> str:
    return settings.address(path) if settings.base_url else f"/site/{path}"


def options(names: Iterable[str]) -> list[tuple[str, str]]:
    return [(name, name) for name in names]


def steps(last: int) -> list[tuple[int, str]]:
    return [(minutes, f"{minutes}分ごと") for minutes in sorted({10, 30, 60, last})]


def lacking(river: River) -> str:
    blind = [gauge.name for gauge in river.stations if gauge.threshold("danger") is None]
    unspelt = [gauge.name for gauge in river.stations if not gauge.reading]
    parts = [
        f"{what}（{'、'.join(names)}）"
        for what, names in (("基準水位", blind), ("よみ", unspelt))
        if names
    ]
    parts += [] if any(office.contact for office in river.offices) else ["問い合わせ先"]
    return f"未入力：{'、'.join(parts)}" if parts else ""


def told(problem: Problem) -> str:
    return captioned(problem.text.ja)


def captioned(text: str) -> str:
    """With the form's captions in place of the file's keys. What staff typed is left as it is."""

    def caption(match: re.Match[str]) -> str:
        own = match[1] and caption_of(match[1])
        return f"「{own}」" if own else match[0]

    text = re.sub(r"「\w+:」と値を書いて", "入力して", text, flags=re.ASCII)
    text = re.sub(r"（[a-z_]+）", "", text)
    return re.sub(r"“[^”]*”|\S*[/.]\w+| ?\b([a-z_]+)\b:? ?", caption, text, flags=re.ASCII)

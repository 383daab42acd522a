"""A municipality's answer in Japanese, for its pages, its data, its feed and the mail alike."""

from collections.abc import Sequence
from typing import NamedTuple

from builder.model.flood import untagged
from builder.model.times import month_time
from builder.render.prose import as_text
from builder.render.wording import (
    PHRASES,
    confirmed_words,
    explained_doubts,
    state_words,
)
from builder.rules.present.answer import Answer
from builder.rules.present.history import Moment
from builder.rules.present.town_rivers import TownRiver
from builder.rules.state import Situation

_NO_LONGER_COVERED = "この川の発表の対象ではなくなりました。安全という意味ではありません。"


class DoubtNotice(NamedTuple):
    rivers: str  # those that it is about
    heading: str  # "" for a river that is only not carried
    body: str


def town_words(answer: Answer) -> str:
    return state_words(answer.state, silent=answer.situation == Situation.NO_BULLETIN)


def town_announcement(answer: Answer) -> str:
    """What a screen reader says when the page renews itself."""
    phrase = PHRASES[answer.level] if answer.level else ""
    return f"{answer.town.name}：{town_words(answer)}。{phrase}"


def doubt_notices(answer: Answer) -> list[DoubtNotice]:
    """The caller adds where to check."""
    return [
        DoubtNotice(
            "、".join(river.area.name for river in rivers),
            "最新の状況を確認できません。" if rivers[0].unconfirmed else "",
            _NO_LONGER_COVERED
            if rivers[0].cause.former
            else explained_doubts(rivers[0].state.doubts, _confirmed(rivers), answer.state),
        )
        for rivers in answer.doubted_rivers
    ]


def _confirmed(rivers: Sequence[TownRiver]) -> str:
    """Each river's own level and time. Among several, only those that warn are given."""
    if len(rivers) == 1:
        return confirmed_words(rivers[0].state, rivers[0].last_confirmed)
    return "、".join(
        f"{river.area.name}の{confirmed_words(river.state, river.last_confirmed)}"
        for river in rivers
        if river.state.last_known
    )


def doubts_text(answer: Answer) -> str:
    return "".join(f"{notice.rivers}：{notice.body}" for notice in doubt_notices(answer))


def headline(answer: Answer) -> str:
    """The level with its river and time, the bulletin's own headline, and the doubts."""
    words = f"{answer.town.name}：{town_words(answer)}。"
    if answer.level and (bulletin := answer.bulletin):
        issued = untagged(as_text(bulletin.summary, bulletin.markup)) or bulletin.title
        source = f"{answer.leading.area.name}、{month_time(bulletin.issued)}発表"
        words += f"「{issued}」（{source}）。"
    if answer.overflowed:
        words += f"{'、'.join(answer.overflowed)}で氾濫が発生しました。"
    return words + doubts_text(answer)


def action(answer: Answer, official_url: str) -> str:
    """It is passed on alone, so it says itself that it is no order."""
    if answer.level:
        words = f"「{PHRASES[answer.level]}」にあたる情報です。これは避難指示ではありません。"
    else:
        words = "安全という意味ではありません。"
    words += f"{answer.town.name}の避難情報を確認してください。"
    if answer.state.doubts:
        words += f"公式の洪水予報（{official_url}）も確認してください。"
    return words


def moment_words(moment: Moment) -> str:
    """The level in a feed entry's title, and its river where that is not the entry's own."""
    words = state_words(moment.state, silent=False)
    if moment.only_on:
        return f"{moment.only_on}については{words}"
    # Beside a doubt, the name would read as that of the river in doubt.
    names_river = moment.higher_on and not moment.state.unconfirmed
    return f"{words}（{'、'.join(moment.higher_on)}）" if names_river else words

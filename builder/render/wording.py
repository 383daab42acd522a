"""Words that pages, badges, feeds and the CSV must all give alike."""

import re
from collections.abc import Sequence

from builder.model.record import ACTIONS, STATUSES, Action, Record
from builder.model.times import month_time
from builder.rules.state import Doubt, Doubts, Situation, State
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import AreaSummary, Entry


def level_name(level: int | None) -> str:
    if level is None:
        return "不明"
    return f"警戒レベル{level}{'相当' if level > 2 else ''}" if level else "警戒レベル2未満"


# Each says why, in words for a frightened reader. They are model-written.
REASONS = {
    Doubt.UNREAD: "新しい発表を受け取れていないか、読み込めていません。",
    Doubt.MISSING: "最新の発表の記録を確認できなくなっています。",
    Doubt.WITHDRAWN: "最新の発表が取り消されました。解除ではありません。",
    Doubt.DISORDER: "発表の番号と日時が合わず、どれが最新か分かりません。",
    Doubt.CONTRADICTION: "発表の中でレベルが食い違っているため、高い方を示しています。",
    Doubt.NAMESAKE: "同じ名前の川か市区町村に、高いレベルの発表が出ています。",
    Doubt.OVERDUE: "3日以上、続報も解除も届いていません。",
    Doubt.NOT_CARRIED: "このサイトに発表が載らない川があります。",
}


# The fixed phrase of the municipality's alert level that each level corresponds to.
PHRASES = {
    5: "命の危険 直ちに安全確保！",
    4: "危険な場所から全員避難",
    3: "危険な場所から高齢者等は避難",
    2: "自らの避難行動を確認",
}
_WITHOUT_A_LEVEL = {
    Situation.UNKNOWN: "不明",
    Situation.BELOW_TWO_IN_DOUBT: "警戒レベル2未満（最新か不明）",
    Situation.NOT_CARRIED: "掲載対象外",
    Situation.PARTLY_CARRIED: "一部の川は対象外",
    Situation.BELOW_TWO: "警戒レベル2未満",
    Situation.NO_BULLETIN: "発表なし",
}


def state_words(state: State, silent: bool = True) -> str:
    """`silent` means that no bulletin is in force, which reads 発表なし rather than "below 2"."""
    if state.last_known:
        return level_name(state.last_known) + ("（最新か不明）" if state.unconfirmed else "")
    return _WITHOUT_A_LEVEL[state.situation(has_bulletin=not silent)]


def announcement(in_force: Sequence[AreaSummary]) -> str:
    """What a screen reader says when a site-wide page renews itself."""
    said = "".join(
        f"{area.name}：{state_words(area.state, silent=False)}。" for area in in_force[:3]
    )
    return said or "掲載している川に、発表中の洪水予報はありません。"


def doubt_words(state: State, known: Entry | None) -> str:
    """For one river, whose last known level comes from `known`. The caller adds where to check."""
    confirmed = confirmed_words(state, known) if known and not known.withdrawn else ""
    return explained_doubts(state.doubts, confirmed, state)


def confirmed_words(state: State, known: Entry | None) -> str:
    if not known:
        return f"{level_name(state.last_known)}（発表日時は不明）" if state.last_known else ""
    level = "解除" if known.level == 0 else level_name(state.last_known)
    return f"{month_time(known.issued)}発表の{level}"


def explained_doubts(doubts: Doubts, confirmed: str, whole: State) -> str:
    """The reasons, what is last known, and what that means for the place whose state is `whole`."""
    reasons = "".join(REASONS[doubt] for doubt in doubts)
    if doubts != (Doubt.NOT_CARRIED,):
        known = f"確認できているのは、{confirmed}です。" if confirmed else ""
        return f"{reasons}{known}いまは変わっているおそれがあります。"
    if not whole.last_known:
        return f"{reasons}安全という意味ではありません。"
    higher = "実際のレベルは、これより高いおそれがあります。" if whole.may_be_higher else ""
    return reasons + higher


def stamps(record: Record, state: RecordState, sample: bool) -> list[str]:
    """Only a real, issued record on a real site is 正規, and only until it is withdrawn or corrected."""
    unreal = []
    if record.draft:
        unreal.append("下書き")
    if sample:
        unreal.append("見本")
    if record.drill:
        unreal.append(STATUSES[record.status])
    special = [*record.stamps] if record.public else [*record.stamps, "非公開"]
    if record.withdrawn or state == RecordState.WITHDRAWN:
        return [*unreal, *special, "取消"]
    if state == RecordState.CORRECTED:
        return [*unreal, *special, "訂正前"]
    amended = [] if record.action == Action.ISSUE else [ACTIONS[record.action]]
    return [*(unreal or ["正規"]), *special, *amended]


def sheet_title(title: str) -> str:
    """JMA's sheet gives level 5 both of its names."""
    return re.sub("氾濫特別警報(?!/)", "氾濫特別警報/氾濫発生情報", title)

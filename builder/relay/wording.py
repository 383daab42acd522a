"""A record as a mail: plain text that says all of it, since a phone may load nothing more."""

from collections.abc import Iterator, Sequence

from builder.model.places import ROLES
from builder.model.record import ACTIONS, Action, MailSection, Record
from builder.model.site import Settings
from builder.model.times import era_time
from builder.render.answer_words import town_words
from builder.render.prose import without_markup
from builder.render.wording import level_name, sheet_title, state_words
from builder.rules.present.answer import Answer
from builder.rules.present.towns import TownStatus
from builder.rules.timeline.issue import Issue, RecordState


def subject(issue: Issue, newer: Issue | None = None, is_back: bool = False) -> str:
    """A phone shows its first twenty characters, so the level or stage leads.

    `newer` is in force in place of the record. Then only its level or stage is given.
    """
    record = issue.record
    action, grade, title = _action(record), _grade(issue), _title(record)
    drill = "訓練" if record.drill else ""
    amendment = ACTIONS[action] if action != Action.ISSUE else ""
    tags = [drill, amendment, grade, "再び有効" if is_back else ""]
    if newer and _grade(newer):
        present = f"現在は{_grade(newer)}"
        tags = [drill, amendment, present] if record.withdrawn else [drill, present, amendment]
    tagged = "".join(f"【{tag}】" for tag in tags if tag)
    return f"{tagged}{title.removesuffix(f'（{grade}）')} {record.number}".strip()


def _action(record: Record) -> str:
    return Action.CORRECTION if record.corrected_serial else record.action


def _grade(issue: Issue) -> str:
    if issue.record.withdrawn:
        return ""
    if issue.table:
        return "解除" if issue.table.level == 0 else level_name(issue.table.level)
    return issue.record.stage_name


def _title(record: Record) -> str:
    if record.withdrawn:  # its title may name the level or stage that no longer holds
        return " ".join(filter(None, (record.area_name, record.series, record.LABEL)))
    return sheet_title(record.title)


def text(
    issue: Issue,
    settings: Settings,
    towns: Sequence[TownStatus],
    body: str,
    newer: Issue | None = None,
    is_back: bool = False,
) -> str:
    record = without_markup(issue.record)
    paragraphs = ["\n".join(_opening(issue, newer, is_back)), *_cautions(issue)]
    said_by_record = list(
        _after_withdrawal(issue, towns) if record.withdrawn else _sections(record, issue, towns)
    )
    notice: list[MailSection] = [("注意事項", [record.notice])]
    is_correction = _action(record) == Action.CORRECTION
    sections = [
        *(notice + said_by_record if is_correction else said_by_record + notice),
        (
            "発表文のページ",
            [settings.address(issue.path)] if record.public and settings.base_url else [],
        ),
        ("問い合わせ先", _contacts(record, settings)),
    ]
    for heading, lines in sections:
        if said := "\n".join(filter(None, lines)):
            paragraphs.append(f"■{heading}\n{said}")
    return "\n\n".join([*paragraphs, f"宛先：{body}"]) + "\n"


def _opening(issue: Issue, newer: Issue | None, is_back: bool) -> Iterator[str]:
    record = issue.record
    if record.drill:
        yield "【訓練】これは訓練です。実際の情報ではありません。"
    if newer and _grade(newer):
        follows = "別の号の取消" if record.withdrawn else "それより前の発表の訂正"
        yield f"現在は{_grade(newer)}です（{newer.record.number}）。以下は、{follows}です。\n"
    if is_back:
        yield "後の発表が取り消されたため、この発表が再び有効です。最新の状況とは限りません。\n"
    yield f"{_title(record)} {record.number}".strip()
    yield f"{era_time(record.issued)} {record.TIME_WORD}"
    if record.updated != record.issued:
        yield f"{era_time(record.updated)} {ACTIONS[record.action]}"
    if record.issuers:
        yield "・".join(record.issuers)


def _cautions(issue: Issue) -> Iterator[str]:
    record = issue.record
    if record.withdrawn:
        yield "この発表は取り消されました。解除ではなく、安全という意味でもありません。"
        if headline := getattr(without_markup(record), "headline", ""):
            yield headline
    elif record.action == Action.CORRECTION:
        newer = "" if issue.state == RecordState.CURRENT else "これより新しい発表が出ています。"
        yield f"先の発表を、次のとおり訂正します。{newer}"
    if not record.public:
        yield "関係機関向けの情報です。一般には公開していません。"


def _contacts(record: Record, settings: Settings) -> list[str]:
    given = [
        f"{ROLES[office.role]}：{office.contact}" for office in record.offices if office.contact
    ]
    return given or list(record.issuers) or [settings.publisher]


def _sections(record: Record, issue: Issue, towns: Sequence[TownStatus]) -> Iterator[MailSection]:
    yield from record.mail_message()
    yield "この発表での市区町村ごとのレベル", _levels(issue, () if record.drill else towns)
    yield from record.mail_details()


def _after_withdrawal(issue: Issue, towns: Sequence[TownStatus]) -> Iterator[MailSection]:
    """A withdrawal states no level, so its readers are given the site's."""
    named = {row.municipality.code for row in issue.table.rows} if issue.table else set()
    if not issue.record.drill:
        answers = (Answer(status) for status in towns if status.town.code in named)
        worst_first = sorted(answers, key=lambda answer: answer.state.urgency)
        lines = [f"{answer.town.name}：{town_words(answer)}" for answer in worst_first]
        yield "市区町村ごとのいまのレベル（ほかの川を含む）", lines


def _levels(issue: Issue, towns: Sequence[TownStatus]) -> Iterator[str]:
    """A higher level or a doubt is named too, or an all-clear would read as the town's own."""
    answers = {status.town.code: Answer(status) for status in towns}
    rows = issue.table.rows if issue.table else ()
    for row in sorted(rows, key=lambda row: -(row.level or 0)):
        yield f"{row.municipality.name}：{level_name(row.level)}"
        if answer := answers.get(row.municipality.code):
            yield from (f"　※{note}" for note in _beyond_this_record(answer, row.level or 0))


def _beyond_this_record(answer: Answer, level: int) -> Iterator[str]:
    for river in answer.rivers:
        if river.state.last_known > level:
            yield f"別の発表（{river.area.name}）では{state_words(river.state)}"
        elif river.unconfirmed:
            yield f"{river.area.name}は、最新の状況を確認できません"
        elif river.state.doubts:
            yield f"{river.area.name}の発表は、含まれていません"

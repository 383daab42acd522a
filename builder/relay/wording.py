"""A record as a mail: plain text that says all of it, since a phone may load nothing more."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from builder.model.arrival import Arrival
from builder.model.fighting import STAGES, FightingWarning
from builder.model.flood import FloodBulletin, FloodedPlace, Station
from builder.model.places import ROLES
from builder.model.record import ACTIONS, Record, StationRecord
from builder.model.reports import Pending, Report, Row
from builder.model.site import Settings
from builder.model.surge import SurgeWarning
from builder.model.times import clock_time, day_time, era_time, month_time
from builder.render.answer_words import town_words
from builder.render.prose import without_markup
from builder.render.wording import level_name, sheet_title, split_main_text, state_words, untagged
from builder.rules.present.answer import Answer
from builder.rules.present.towns import TownStatus
from builder.rules.timeline.issue import Issue

Section = tuple[str, Iterable[str]]


def subject(issue: Issue, newer: Issue | None = None) -> str:
    """A phone shows its first twenty characters, so the level or stage leads.

    `newer` is in force in place of the record. Then only its level or stage is given.
    """
    record = issue.record
    action, grade, title = _action(record), _grade(issue), _title(record)
    drill = "訓練" if record.drill else ""
    amendment = ACTIONS[action] if action != "issue" else ""
    tags = drill, amendment, grade
    if newer and _grade(newer):
        tags = drill, f"現在は{_grade(newer)}", amendment
    tagged = "".join(f"【{tag}】" for tag in tags if tag)
    return f"{tagged}{title.removesuffix(f'（{grade}）')} {record.number}".strip()


def _action(record: Record) -> str:
    return "correction" if record.corrected_serial else record.action


def _grade(issue: Issue) -> str:
    if issue.record.withdrawn:
        return ""
    if issue.table:
        return "解除" if issue.table.level == 0 else level_name(issue.table.level)
    return STAGES.get(getattr(issue.record, "stage", ""), "")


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
) -> str:
    record = without_markup(issue.record)
    paragraphs = ["\n".join(_opening(issue, newer)), *_cautions(issue)]
    own = list(
        _after_withdrawal(issue, towns) if record.withdrawn else _own_sections(record, issue, towns)
    )
    notice: list[Section] = [("注意事項", [record.notice])]
    sections = [
        *(notice + own if _action(record) == "correction" else own + notice),
        (
            "発表文のページ",
            [settings.address(issue.path)] * bool(record.public and settings.base_url),
        ),
        ("問い合わせ先", _contacts(record, settings)),
    ]
    for heading, lines in sections:
        if said := "\n".join(filter(None, lines)):
            paragraphs.append(f"■{heading}\n{said}")
    return "\n\n".join([*paragraphs, f"宛先：{body}"]) + "\n"


def _opening(issue: Issue, newer: Issue | None) -> Iterator[str]:
    record = issue.record
    if record.drill:
        yield "【訓練】これは訓練です。実際の情報ではありません。"
    if newer and _grade(newer):
        yield f"現在は{_grade(newer)}です（{newer.record.number}）。以下は、それより前の発表の訂正です。\n"
    yield f"{_title(record)} {record.number}".strip()
    yield f"{era_time(record.issued)} {'現在' if isinstance(record, Report) else '発表'}"
    if record.updated != record.issued:
        yield f"{era_time(record.updated)} {ACTIONS[record.action]}"
    if record.issuers:
        yield "・".join(record.issuers)


def _cautions(issue: Issue) -> Iterator[str]:
    record = issue.record
    if record.withdrawn:
        yield "この発表は取り消されました。解除ではなく、安全という意味でもありません。"
        yield from filter(
            None, [without_markup(record).summary] * isinstance(record, FloodBulletin)
        )
    elif record.action == "correction":
        is_latest = issue.state == "current"
        yield "先の発表を、次のとおり訂正します。" + "これより新しい発表が出ています。" * (
            not is_latest
        )
    if not record.public:
        yield "関係機関向けの情報です。一般には公開していません。"


def _contacts(record: Record, settings: Settings) -> list[str]:
    given = [f"{ROLES[own.role]}：{own.contact}" for own in record.offices if own.contact]
    return given or list(record.issuers) or [settings.publisher]


def _own_sections(record: Record, issue: Issue, towns: Sequence[TownStatus]) -> Iterator[Section]:
    if isinstance(record, FloodBulletin | Arrival):
        yield "見出し", [untagged(record.headline)]
        yield "主文", _main_text(record)
        yield "この発表での市区町村ごとのレベル", _levels(issue, () if record.drill else towns)
    if isinstance(record, FloodBulletin):
        yield "浸水が想定される地区", _inundation(record)
        yield "水位・流量", map(_readings, record.stations)
        yield "雨量", [record.rainfall.text if record.rainfall else ""]
    if isinstance(record, FightingWarning):
        yield "発表", [record.order, *(sentence for _, sentence in record.numbered)]
        yield "現況", [*record.present_state, record.situation]
        yield "被害状況", [record.damage]
        yield "特記", [record.remarks]
    if isinstance(record, StationRecord):
        yield "水位", _station_reading(record)
    if isinstance(record, SurgeWarning):
        yield "発表", [sentence for _, sentence in record.numbered]
    if isinstance(record, Report):
        for row in record.rows:
            yield row.box.label, _boxes(row, record)


def _after_withdrawal(issue: Issue, towns: Sequence[TownStatus]) -> Iterator[Section]:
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


def _main_text(record: FloodBulletin | Arrival) -> Iterator[str]:
    if isinstance(record, Arrival):
        yield from (*record.sentences, record.text)
    for main in record.texts:
        yield from split_main_text(main.text)
    if isinstance(record, Arrival):
        yield record.remarks


def _inundation(record: FloodBulletin) -> Iterator[str]:
    for overflow in record.overflows:
        yield overflow.site and f"氾濫箇所：{overflow.site}"
        for town in overflow.municipalities:
            yield town.name + f"（{'、'.join(town.districts)}）" * bool(town.districts)
    if water := record.flood_water:
        yield water.text
        for place in water.places:
            yield from _flooded(place)


def _flooded(place: FloodedPlace) -> Iterator[str]:
    yield place.name
    if arrival := place.arrival_label or (place.arrival and f"{day_time(place.arrival)}頃"):
        yield f"　到達：{arrival}"
    bounds = ((place.depth_from, "m以上"), (place.depth_below, "m未満"))
    if depth := "".join(f"{metres}{words}" for metres, words in bounds if metres is not None):
        yield f"　最大浸水深：{depth}"
    if deepest := place.deepest_label or (place.deepest and f"{day_time(place.deepest)}頃"):
        yield f"　最深：{deepest}"


def _readings(station: Station) -> str:
    if not (station.values and station.times):
        return ""
    said = f"{station.name}：{_value(station.values[0], station.unit)}（{clock_time(station.times[0])}現在）"
    if not station.forecasts:
        return said
    time, peak = max(station.forecasts, key=lambda forecast: forecast[1])
    return f"{said}\n　予測の最高：{peak}{station.unit}（{clock_time(time)}）"


def _station_reading(record: StationRecord) -> Iterator[str]:
    if record.gauge and record.observed:
        value = _value(record.water_level, record.gauge.unit)
        yield f"{record.station}：{value}（{clock_time(record.observed)}現在）"
        yield from (f"　{mark.name} {mark.value}{mark.unit}" for mark in record.gauge.marks)


def _boxes(row: Row, record: Report) -> list[str]:
    if not isinstance(row.value, list):
        return [_box(row, record)]
    return [f"{own.box.label}：{said}" for own in row.value if (said := _box(own, record))]


def _box(row: Row, record: Report) -> str:
    value = row.value
    if isinstance(value, Pending):
        next_report = value.next_report or record.next_report
        return f"調査中（次回報告 {month_time(next_report)}）" if next_report else "調査中"
    if isinstance(value, datetime):
        return month_time(value)
    return "" if value is None else _value(value, row.box.unit)


def _value(value: object, unit: str) -> str:
    return f"{value}{unit}" if isinstance(value, Decimal | int) else str(value)

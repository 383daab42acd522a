"""Finds input that would not reach the record, so that none is dropped silently."""

from collections.abc import Iterator

from builder.drafting import districts, flood_drafts
from builder.drafting.previous_bulletin import previous
from builder.drafting.readings import fields_of
from builder.drafting.requests import Act, Area, Request
from builder.model.occasion import Question
from builder.model.stages import one_of
from builder.problems import InvalidError
from builder.problems.language import Text
from builder.sources.text import CONTROL

# The name of a field, and what is wrong in it.
Unusable = Iterator[tuple[str, Text]]

_NO_PLACE = Text(
    "The place of the overflow is missing.\nGive it (--overflow), even roughly. If there is no overflow, leave this out.",
    "氾濫した場所がないため、氾濫の文にできません。\n「氾濫を確認した場所」を入れてください（「○○市内」でもかまいません）。氾濫していなければ、この欄を元に戻します。",
)
_NOT_DOWNSTREAM = Text(
    "The station with the overflow does not cover this municipality.\nCheck the station. To add the municipality, do so in the draft.",
    "氾濫した観測所の対象に、この市区町村はありません。\n場所を入れた欄を確かめてください。市区町村は、文案の画面で足せます。",
)
_NO_OVERFLOW = Text(
    "No confirmed overflow is in force.\nLeave this out.",
    "続いている氾濫がありません。\nチェックを外してください。",
)
_ALREADY_FLOODING = Text(
    "That headline says that flooding is yet to come, but there is an overflow.\nLeave this out.",
    "「氾濫はこれから」という見出しは、氾濫しているときには使えません。\nチェックを外してください。",
)
_NO_RAIN_IN_EMERGENCY = Text(
    "The emergency version has no rainfall.\nLeave out one or the other.",
    "緊急版には雨量が載りません。\nこの欄を空にするか、緊急版のチェックを外してください。",
)
_NO_START = Text(
    "The start of the rainfall period is missing.\nSay when the rain began (--rain-since).",
    "雨量の期間の始めがありません。\n降り始めの日時を入れてください（コマンドでは --rain-since）。",
)
_NO_AMOUNT = Text(
    "The start of the rain is printed only with an amount.\nGive the amount (--rain), or leave this out.",
    "降り始めの日時は、流域平均雨量がないと載りません。\n雨量を入れるか、この欄を空にしてください。",
)
_TWO_AMOUNTS = Text(
    "There are more than two amounts.\nGive two at most.",
    "雨量が3つ以上あります。\n2つまでにしてください。",
)
_ONE_READING = Text(
    "This record has one reading, and no forecast.\nGive the present reading alone.",
    "この発表に載る水位は1つです。\n現況だけを入れてください。",
)
_NO_SUCH_STATION = Text(
    "This station no longer belongs to the area.\nEnter the readings again.",
    "この区域の観測所ではなくなりました。\n水位を入れ直してください。",
)
_NO_NOTE = Text(
    "The correction does not say what was wrong.\nDescribe what is being corrected (--note).",
    "訂正する箇所がありません。\n何を直すのかを書いてください。",
)
_CONTROL_CHARACTER = Text(
    "It has a control character, as an arrow key may leave.\nType it again.",
    "目に見えない制御文字が入っています（矢印キーなどで入ります）。\n入力し直してください。",
)
_NO_SERIAL = Text(
    "The serial is missing.\nGive the serial under which the record was issued (--elsewhere).",
    "番号がありません。\n発表されたとおりの番号を入れてください。",
)


def in_request(area: Area, request: Request) -> Unusable:
    for name, typed in fields_of(request).items():
        if CONTROL.search("".join(typed)):
            yield name, _CONTROL_CHARACTER
    if request.act is Act.CORRECT and not request.note:
        yield "note", _NO_NOTE
    if request.act is Act.ENTER and not request.serial:
        yield "serial", _NO_SERIAL
    if not request.act.has_readings:
        return
    if request.stage and Question.STAGE in request.kind.ASKS:
        try:
            one_of(request.kind.STAGES).parse(request.stage)
        except InvalidError as failure:
            yield "stage", failure.text
    yield from (
        (f"rain:{n}", _TWO_AMOUNTS) for n, amounts in request.rain.items() if len(amounts) > 2
    )
    if Question.FORECASTS in request.kind.ASKS:
        known = {station.name for station in area.stations(request.drill)}
        yield from ((f"values:{n}", _NO_SUCH_STATION) for n in request.values.keys() - known)
        yield from ((f"overflow:{n}", _NO_SUCH_STATION) for n in request.overflows.keys() - known)
        yield from _in_overflow(area, request)
        yield from _in_rainfall(area, request)
    elif Question.READING in request.kind.ASKS and len(request.values.get(request.station, ())) > 1:
        yield "values:", _ONE_READING


def _in_overflow(area: Area, request: Request) -> Unusable:
    before = previous(area, request)
    was_flooding = bool(before and before.record.level == 5)
    still_flooding = bool(before and before.overflowing and not request.receded)
    flooding = still_flooding or bool(request.overflows)
    if request.cause and not flooding:
        yield "cause", _NO_PLACE
    if request.flood_water and not flooding:
        yield "flood_water", _NO_OVERFLOW
    if request.receded and not was_flooding:
        yield "receded", _NO_OVERFLOW
    if request.rain_passed and flooding:
        yield "rain_passed", _ALREADY_FLOODING
    reached = districts.towns_of_new_overflows(area, request)
    for town, typed in districts.changed_districts(area, request).items():
        if not typed or town in reached:
            continue
        if not (before and still_flooding and before.record.overflows):
            yield f"districts:{town}", _NOT_DOWNSTREAM if request.overflows else _NO_PLACE
        elif districts.latest_to_reach(before.record.overflows, before.overflowing, town) is None:
            yield f"districts:{town}", _NOT_DOWNSTREAM


def _in_rainfall(area: Area, request: Request) -> Unusable:
    before = previous(area, request)
    if request.emergency:
        yield from ((f"rain:{name}", _NO_RAIN_IN_EMERGENCY) for name in request.rain)
        if request.rain_text:
            yield "rain_text", _NO_RAIN_IN_EMERGENCY
    elif request.rain and not (request.rain_since or flood_drafts.rain_start(before)):
        yield "rain_since", _NO_START
    if not request.rain and request.rain_since not in (None, flood_drafts.rain_start(before)):
        yield "rain_since", _NO_AMOUNT

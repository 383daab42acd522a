"""`hayami new`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from builder.commands import draft_review, options, prompts
from builder.commands.options import say
from builder.drafting import drafts, revising
from builder.drafting.drills import drills_under_way
from builder.drafting.readings import parse_districts
from builder.drafting.requests import Act, Area, Request, last_reading_time
from builder.drafting.waiting import Draft, waiting_for
from builder.model.kinds import KINDS
from builder.model.notation import composed
from builder.model.occasion import Question
from builder.model.times import parse_time
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.problems import UsageError, quoted
from builder.system.logbook import LogAct

_ALWAYS = {"content", "out", "now"}
_FOR_ANY_DRAFT = _ALWAYS | {"kind", "area", "drill", "real", "revise"}
_FOR_A_CORRECTION = {"of", "note", "station"}
_ANSWERING = {
    Question.FORECASTS: {"values", "step", "districts", "flood_water", "receded", "special", "rain_passed", "emergency", "rain", "rain_text", "rain_since"},
    Question.READING: {"station", "values", "rain"},
    Question.STAGE: {"stage"},
    Question.OVERFLOW: {"overflow", "cause"},
}  # fmt: skip


@click.command(
    "new",
    help=say(
        "Draft a record. Asks for the area and readings if they are not given.",
        "発表文の下書きを作ります。区域や水位を省くと、順にたずねます。",
    ),
)
@click.argument("kind", type=click.Choice([*KINDS, "correction"]), default="flood")
@options.content
@options.out
@options.now
@click.option("--area", help=say("The area's code or name.", "区域のコードか名前。"))
@click.option(
    "--values",
    multiple=True,
    metavar="STATION=5.35,5.52",
    help=say("A station's reading, then its forecasts.", "観測所の現況と、続けて予測。"),
)
@click.option(
    "--observed",
    metavar="TIME",
    callback=options.parsed(parse_time),
    help=say(
        "When it was read. Default: the last full ten minutes.",
        "観測日時。省くと直前の10分ちょうど。",
    ),
)
@click.option(
    "--step",
    default=60,
    type=click.IntRange(1, 1440),
    help=say("Minutes between forecasts.", "予測の間隔（分）。"),
)
@click.option(
    "--overflow",
    multiple=True,
    metavar="STATION=PLACE",
    help=say("A confirmed overflow.", "氾濫を確認した場所。"),
)
@click.option(
    "--cause", default="", help=say("Its cause, such as 越水.", "氾濫の原因（越水など）。")
)
@click.option(
    "--flood-water",
    is_flag=True,
    help=say("Use the wording for 氾濫水の予報.", "氾濫水の予報の文にします。"),
)
@click.option(
    "--receded", is_flag=True, help=say("The overflow has ended.", "氾濫が収まったとき。")
)
@click.option(
    "--station",
    default="",
    help=say("The station of a 水防警報 or 水位到達情報.", "水防警報・水位到達情報の観測所。"),
)
@click.option("--stage", default="", help=say("The stage of a 水防警報.", "水防警報の段階。"))
@click.option(
    "--of",
    default="flood",
    type=click.Choice(list(KINDS)),
    help=say("The kind to correct.", "訂正する発表の種類。"),
)
@click.option("--note", default="", help=say("What a correction changes.", "訂正した箇所。"))
@click.option(
    "--districts",
    multiple=True,
    metavar="TOWN=A,B",
    help=say("The districts that the overflow threatens.", "氾濫で浸水が想定される地区。"),
)
@click.option("--special", is_flag=True, help=say("A 臨時の洪水予報.", "臨時の洪水予報にします。"))
@click.option(
    "--rain-passed",
    is_flag=True,
    help=say(
        "The 臨時 whose headline says that the rain has passed its peak.",
        "「大雨は峠を越えたが」の見出しで、臨時の洪水予報にします。",
    ),
)
@click.option(
    "--emergency",
    is_flag=True,
    help=say("The version with a headline alone.", "見出しだけの緊急版にします。"),
)
@click.option("--rain-text", default="", help=say("The rain, in words.", "雨の状況の文。"))
@click.option(
    "--rain",
    multiple=True,
    metavar="NAME=120,30",
    help=say(
        "A basin's rainfall so far and in 3 hours; or a rain station's hourly and total.",
        "流域の雨量と3時間の見込み。水防警報では、雨量観測所の時間雨量と累加雨量。",
    ),
)
@click.option(
    "--rain-since",
    metavar="TIME",
    callback=options.parsed(parse_time),
    help=say("When the rain began.", "降り始めの日時。"),
)
@click.option("--drill", is_flag=True, help=say("Draft a drill.", "訓練の下書きにします。"))
@click.option(
    "--real",
    is_flag=True,
    help=say("It is real, though a drill is under way.", "訓練中ですが、本物の発表です。"),
)
@click.option(
    "--revise",
    is_flag=True,
    help=say(
        "Draft the waiting record anew, and keep the edits in its file.",
        "作りかけの下書きを作り直します。手で直したところは残ります。",
    ),
)
@click.option(
    "--elsewhere",
    type=(click.IntRange(1, 9999), str),
    metavar="SERIAL TIME",
    help=say(
        "Enter a record that was issued elsewhere, with its own serial and time.",
        "ほかで発表済みのものを、その番号と発表日時で入力します。",
    ),
)
@click.option(
    "--issue",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="DRAFT",
    help=say(
        "Issue this draft, with the clock's time and the next serial.",
        "この下書きを、いまの時刻と次の番号で発表済みにします。",
    ),
)
def command(
    kind: str,
    content: Path,
    out: Path,
    now: datetime | None,
    area: str | None,
    values: tuple[str, ...],
    observed: datetime | None,
    step: int,
    overflow: tuple[str, ...],
    districts: tuple[str, ...],
    rain: tuple[str, ...],
    station: str,
    of: str,
    real: bool,
    revise: bool,
    elsewhere: tuple[int, str] | None,
    issue: Path | None,
    **plain: Any,  # options that are passed to the Request unchanged
) -> None:
    issued = options.clock(now).replace(second=0)
    reader = ContentReader(content, out)
    read = reader.read(issued)
    if issue:
        _name_unused(_ALWAYS | {"issue"})
        return draft_review.issue(reader, read, issue)
    if not (plain["drill"] or real) and (drilling := drills_under_way(read, issued)):
        names = "、".join(drilling)
        question = say(
            f"A drill is under way on {names}. Is this a REAL record, not a drill?",
            f"{names} で訓練中です。これは訓練ではなく、本物の発表ですか？",
        )
        if not click.confirm(question):
            raise UsageError(
                "Nothing was drafted.\nFor a drill, add --drill.",
                "下書きは作りませんでした。\n訓練なら --drill を付けてください。",
            )
    chosen_area = Area.of(read, prompts.area_code(read, area))
    shape = KINDS[of if kind == "correction" else kind]
    names_known = [gauge.name for gauge in chosen_area.stations(plain["drill"])]
    is_of_one_station = Question.READING in shape.ASKS
    if is_of_one_station:
        names_known = chosen_area.station_names(plain["drill"])
    act, serial, dated = Act.NEXT, 0, issued
    if kind == "correction":
        act = Act.CORRECT
    elif elsewhere:
        act, serial, dated = Act.ENTER, elsewhere[0], parse_time(elsewhere[1])
    station = (
        prompts.pick(station, names_known, say("Station", "観測所")) if is_of_one_station else ""
    )
    is_one_unnamed_reading = is_of_one_station and len(values) == 1 and "=" not in values[0]
    typed_readings = _by_station(values, [station] if is_one_unnamed_reading else names_known)
    request = Request(
        kind=shape,
        act=act,
        serial=serial,
        issued=dated,
        observed=observed or last_reading_time(dated),
        observed_is_given=observed is not None,
        station=station,
        values={name: prompts.readings(text) for name, text in typed_readings.items()},
        step_minutes=step,
        overflows=_by_station(overflow, names_known),
        districts={town: parse_districts(text) for town, text in _once(map(_pair, districts))},
        rain={name: prompts.rainfall(text) for name, text in _once(map(_pair, rain))},
        **plain,
    )
    if kind == "correction":
        note = request.note or click.prompt(say("What was wrong", "訂正する箇所"))
        request = replace(request, note=note)
    elif not values:
        request = prompts.completed(chosen_area, request, names_known)
    draft = _drafted(read, chosen_area, request, revise)
    _name_unused(_FOR_ANY_DRAFT | _options_for(request))
    return draft_review.report(reader, read, draft)


def _drafted(content: Content, area: Area, request: Request, revise: bool) -> Draft:
    root, now = content.context.root, content.context.now
    draft = waiting_for(content, area.summary.code, request)
    if draft and revise:
        new, act = revising.revise(area, draft, request, now), LogAct.EDITED
    else:
        new, act = drafts.draft(area, request), LogAct.DRAFTED
        if draft:
            click.echo(
                say(
                    f"The earlier draft {draft.name} is still there. Delete it if it is not needed. Next time, add --revise to change a draft instead of making another.",
                    f"{draft.name} も下書きのままです。不要なら消してください。--revise を付けると、下書きを増やさずに作り直せます。",
                )
            )
        draft = drafts.start(root, request, new.tree, area.known(request.drill))
    draft_review.log(content, act, draft)
    for remark in new.remarks:
        click.echo(remark)
    return Draft(root, draft.name)


def _options_for(request: Request) -> set[str]:
    if request.act is Act.CORRECT:
        return _FOR_A_CORRECTION
    names = {name for question in request.kind.ASKS for name in _ANSWERING[question]}
    if hasattr(request.kind, "observed"):
        names.add("observed")
    if not request.kind.ADDS_TO_BULLETIN:
        names.add("elsewhere")
    return names


def _name_unused(used: set[str]) -> None:
    context = click.get_current_context()
    for option in context.command.params:
        is_given = context.get_parameter_source(option.name or "") is ParameterSource.COMMANDLINE
        if is_given and option.name not in used:
            click.echo(
                say(
                    f"{option.opts[0]} does not apply here, and was not used.",
                    f"{option.opts[0]} はここでは使えないため、反映していません。",
                ),
                err=True,
            )


def _pair(typed: str) -> tuple[str, str]:
    name, _, text = composed(typed).replace("＝", "=").rpartition("=")
    return name, text


def _by_station(pairs: Sequence[str], names: Sequence[str]) -> dict[str, str]:
    what = say("Station", "観測所")
    return dict(_once((prompts.pick(name, names, what), text) for name, text in map(_pair, pairs)))


def _once(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Refuses a name that is given twice, since its second value would replace the first."""
    found = list(pairs)
    for name, count in Counter(name for name, _ in found).items():
        if count > 1:
            raise UsageError(
                f"{quoted(name)} is given twice in one option.\nGive it once, with 、 between the parts.",
                f"{quoted(name)} が同じオプションに2回あります。\n「、」でつないで、1回にしてください。",
            )
    return found

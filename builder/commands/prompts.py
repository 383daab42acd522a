"""What `hayami new` asks for where its options leave something out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import click

from builder.commands.options import say
from builder.drafting import flood_drafts
from builder.drafting.previous_bulletin import previous
from builder.drafting.requests import Area, Request, parse_rain_pair, parse_values
from builder.model.notation import narrow
from builder.model.occasion import Question
from builder.model.places import Gauge
from builder.model.station_names import meant
from builder.model.times import parse_time
from builder.pipeline.content import Content
from builder.problems import ContentError, InvalidError, UsageError, errors_in, quoted

T = TypeVar("T")


def completed(area: Area, request: Request, names: Sequence[str]) -> Request:
    if Question.FORECASTS in request.kind.ASKS:
        observed, step = request.observed, request.step_minutes
        click.echo(
            say(
                f"The reading at {observed:%H:%M}, then forecasts {step} minutes apart:",
                f"{observed:%H:%M} の現況と、{step}分ごとの予測：",
            )
        )
        values = {name: click.prompt(name, "-", value_proc=readings) for name in names}
        return _asked_for_rain_and_contacts(area, replace(request, values=values))
    if Question.READING in request.kind.ASKS and area.river and not request.rain:
        question = say("{}: hourly and total rainfall", "{} の時間雨量と累加雨量")
        rain = {
            r.name: _optional(question.format(r.name), rainfall) for r in area.river.rain_stations
        }
        return replace(request, rain={name: amounts for name, amounts in rain.items() if amounts})
    return request


def _asked_for_rain_and_contacts(area: Area, request: Request) -> Request:
    before = previous(area, request)
    text = request.rain_text or _optional(say("The rain, in words", "雨の状況（文）"), str)
    question = say(
        "{}: rainfall so far, and in the next 3 hours", "{} のこれまでの雨量と、3時間の見込み"
    )
    asked = {
        name: _optional(question.format(name), rainfall)
        for name in (() if request.rain else flood_drafts.basins(area, before))
    }
    rain = {**request.rain, **{name: amounts for name, amounts in asked.items() if amounts}}
    since = request.rain_since or flood_drafts.rain_start(before)
    if rain and not since:
        since = click.prompt(
            say("When the rain began", "降り始めの日時"), value_proc=_understood(parse_time)
        )
    question = say("{}: contact", "{} の問い合わせ先")
    unreachable = [
        office.name for office in flood_drafts.offices(area, request) if not office.contact
    ]
    contacts = {name: _optional(question.format(name), str) or "" for name in unreachable}
    return replace(request, rain_text=text or "", rain=rain, rain_since=since, contacts=contacts)


def _optional(question: str, parse: Callable[[str], T]) -> T | None:
    """An empty answer skips it, and so does the end of a script's input."""
    try:
        answer: T | None = click.prompt(
            question,
            "",
            show_default=False,
            value_proc=lambda typed: parse(typed) if typed.strip() else None,
        )
    except click.Abort as abort:
        if not isinstance(abort.__context__, EOFError):
            raise
        return None
    return answer


def area_code(content: Content, typed: str | None) -> str:
    if not content.present.areas and (errors := errors_in(content.problems)):
        raise ContentError(errors)
    # A retired area may share its name with its successor, so it is found by its code alone.
    areas = [a for a in content.present.areas if not a.retired or narrow(typed or "") == a.code]
    labels = {f"{area.name} ({area.code})": area for area in areas}
    exact = [
        label for label, a in labels.items() if narrow(typed or "") in (a.code, narrow(a.name))
    ]
    return labels[
        exact[0] if len(exact) == 1 else pick(typed or "", list(labels), say("Area", "区域"))
    ].code


def pick(typed: str, names: Sequence[str], what: str) -> str:
    """The one name that matches what was typed. If nothing was typed, staff choose from a list."""
    found = [name for name in names if narrow(typed) == narrow(name)]
    if not found and (station := meant(Gauge(name=typed), (Gauge(name=name) for name in names))):
        return station.name  # written with its operator, as 上橋(国)
    found = found or [name for name in names if narrow(typed) in narrow(name)]
    if len(found) == 1:
        return found[0]
    if typed or not names:
        listed = "、".join((found or names)[:20]) or say(
            "none yet; run hayami import-stations",
            "未登録です。hayami import-stations で登録してください",
        )
        raise UsageError(
            f"{what}: {quoted(typed)} does not match exactly one name.\nChoose from: {listed}",
            f"{what} {quoted(typed)} を1つに決められません。\n候補: {listed}",
        )
    for number, name in enumerate(names, 1):
        click.echo(f"{number:3}  {name}")
    return names[int(click.prompt(what, type=click.IntRange(1, len(names)))) - 1]


def _understood(parse: Callable[[str], T]) -> Callable[[str], T]:
    """At a prompt, what cannot be read is asked for again."""

    def read(typed: str) -> T:
        try:
            return parse(typed)
        except InvalidError as failure:
            raise click.UsageError(str(failure)) from None

    return read


readings = _understood(parse_values)
rainfall = _understood(parse_rain_pair)

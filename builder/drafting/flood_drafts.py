"""The draft of a flood bulletin, from its readings."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

from builder.drafting import criteria, districts, remarks
from builder.drafting.previous_bulletin import Previous, previous
from builder.drafting.requests import Act, Area, NewDraft, Request
from builder.model.flood import Basin, FloodBulletin, Flooding, Overflow, Rain, RainPeriod, Station
from builder.model.places import Municipality, Office, River
from builder.model.plain import plain
from builder.model.record import Record, TextFormat
from builder.rules.bulletin import completion, coverage
from builder.rules.timeline.revisions import name_today

_RAIN_FORECAST = timedelta(hours=3)


def forecast_request(request: Request) -> Request:
    """The same request, made for the area's flood bulletin."""
    return replace(request, kind=FloodBulletin, station="")


def horizon(river: River | None) -> timedelta:
    return timedelta(hours=river.horizon_hours if river else River.horizon_hours)


def offices(area: Area, request: Request) -> tuple[Office, ...]:
    """The river's, with each contact that the last bulletin or the request gives."""
    last = [issue.record for issue in area.issues(request)][-1:]
    known = area.river.offices if area.river else ()
    if last and not known:
        known = last[0].offices
    contacts = {o.name: o.contact for record in last for o in record.offices}
    return tuple(
        replace(o, contact=request.contacts.get(o.name) or o.contact or contacts.get(o.name, ""))
        for o in known
    )


def flood(area: Area, request: Request) -> NewDraft:
    before, name = previous(area, request), area.summary.name
    overflows, kept = districts.continuing_overflows(area, request, before)
    to_tell = [remarks.file_is_gone(entry) for entry in area.lost(request)]
    to_tell += [remarks.districts_kept(town, names) for town, names in kept.items()]
    to_tell += map(
        remarks.districts_widened, districts.widened_for_a_new_overflow(area, request, before)
    )
    stations: list[dict[str, Any]] = []
    headlines: dict[str, str] = {}
    places: dict[str, list[str]] = {}  # of the overflows, by situation
    for known in area.stations(request.drill):
        values, step = request.values.get(known.name, ()), timedelta(minutes=request.step_minutes)
        times = tuple(request.observed + step * n for n in range(len(values)))
        station = replace(known, values=values, times=times)
        key, place = _situation(station, area, request, before, overflows)
        # Without thresholds the level is unknown. 要確認 fails validation, so staff must fill it in.
        blind = station.threshold("danger") is None and station.present is not None
        keys: dict[str, Any] = {
            "name": station.name,
            "level": "要確認" if blind and request.act is not Act.LIFT else 0,
        }
        if key:
            level, headline, text = criteria.SITUATIONS[key]
            places.setdefault(key, []).append(place)
            every_place = "、".join(dict.fromkeys(places[key]))
            headlines[key] = criteria.wording(headline, station, name, every_place, request.cause)
            worded = criteria.wording(text, station, name, place, request.cause)
            keys |= {"level": level, "text": worded}
        stations.append(keys | ({"values": values} if values else {}))
        if (blind or station.present is None) and request.act is not Act.LIFT:
            to_tell.append(remarks.level_unknown(station.name))
    lead = criteria.leading(list(headlines))
    if not (lead or to_tell):
        to_tell.append(remarks.NO_BULLETIN_SUGGESTED)
    tree = area.opening(request) | {
        "level": criteria.SITUATIONS[lead].level if lead else None,
        "headline": f"{name}では、{headlines[lead]}" if lead else None,
    }
    if request.special:
        tree |= {"special": True}
    if request.rain_passed:
        region = "・".join(dict.fromkeys(town.prefecture for town in area.summary.towns)) or name
        tree |= {"special": True, "headline": criteria.RAIN_PASSED_HEADLINE.format(region=region)}
    if not request.emergency:
        tree |= {"observed": request.observed, "step_minutes": request.step_minutes}
        tree |= {"stations": stations, "rainfall": _rainfall(request, before)}
    elif request.values:
        to_tell.append(remarks.READINGS_NOT_PRINTED)
    contacts = offices(area, request)
    optional = {
        "overflows": overflows,
        "flood_water": {"text": ""} if request.flood_water else None,
        "offices": () if area.river and contacts == area.river.offices else contacts,
    }
    return NewDraft(
        plain(tree | {k: v for k, v in optional.items() if v} | {"notice": None}), to_tell
    )


def _situation(
    station: Station,
    area: Area,
    request: Request,
    before: Previous | None,
    overflows: list[Overflow],
) -> tuple[str, str]:
    """Its key, and the place of any overflow. A new overflow is added to `overflows`."""
    course = before.course(station) if before else criteria.Course()
    if request.act is Act.LIFT:
        key = criteria.all_clear(course) if course.level else ""
        return key, ""
    if place := request.overflows.get(station.name, ""):
        typed = {**request.districts, **districts.widened_for_a_new_overflow(area, request, before)}
        towns = tuple(
            Municipality(code=t.code, name=t.name, districts=typed.get(t.name, t.districts))
            for t in station.municipalities
        )
        overflows.append(Overflow(site=place, municipalities=towns))
        return "overflow", place
    last = coverage.find(station, before.record.stations) if before else None
    if before and last and last in before.overflowing and not request.receded:
        covered = {town.key for town in (*station.municipalities, *last.municipalities)}
        sites = [o.site for o in overflows if covered & {town.key for town in o.municipalities}]
        place = "、".join(filter(None, sites)) or f"{station.full_name}の受け持ち区間"
        return "flood_water" if request.flood_water else "overflow_continues", place
    if station.threshold("danger") is None:
        station = replace(station, values=(), times=())
    return criteria.suggest(criteria.outlook(station, course, horizon(area.river)), course), ""


def with_todays_stations(area: Area, written: Record, edition: str) -> Record:
    """A typed bulletin's stations by today's names, without any that has been removed."""
    if not isinstance(written, FloodBulletin) or written.markup == TextFormat.PLAIN:
        return written
    known, register = area.stations(written.drill), area.timeline.register
    renamed = (replace(s, name=name_today(s.name, edition, register)) for s in written.stations)
    stations = tuple(s for s in renamed if s.municipalities or coverage.find(s, known))
    return replace(written, stations=stations)


def reasons(area: Area, record: Record) -> dict[str, str]:
    """By station: the level that the criteria suggest for the record's readings, and why."""
    if not isinstance(record, FloodBulletin):
        return {}
    request = Request(issued=record.issued, observed=record.issued, drill=record.drill)
    before, span, found = previous(area, request), horizon(area.river), {}
    stations = completion.complete_flood(
        record, area.stations(record.drill), before=0, form=""
    ).stations
    for station in stations:
        if station.flooding == Flooding.CONFIRMED:
            found[station.name] = "氾濫が確認されているため、水位にかかわらずレベル5です。"
        elif station.values and station.threshold("danger") is not None:
            course = before.course(station) if before else criteria.Course()
            seen = criteria.outlook(station, course, span)
            level = criteria.SITUATIONS[key].level if (key := criteria.suggest(seen, course)) else 0
            verdict = f"レベル{level}" if level else "解除・レベル2未満"
            found[station.name] = (
                f"{criteria.reason(station, seen, span)}基準からの案は、{verdict}です。"
            )
    return found


def basins(area: Area, before: Previous | None) -> list[str]:
    last = before.record.rainfall if before else None
    named = [basin.name for basin in last.basins] if last else []
    named = named or [rain.basin for rain in (area.river.starting_rain if area.river else ())]
    return list(dict.fromkeys(named)) or [f"{area.summary.name}流域"]


def rain_start(before: Previous | None) -> datetime | None:
    """Fallen rain is counted from the start of the rain, so that carries over."""
    last = before.record.rainfall if before else None
    starts = [period.start for basin in (last.basins if last else ()) for period in basin.periods]
    return min(starts, default=None)


def _rainfall(request: Request, before: Previous | None) -> object:
    observed, start = request.observed, request.rain_since or rain_start(before)
    spans = ((start or observed, observed), (observed, observed + _RAIN_FORECAST))
    found = [
        Basin(
            name=name,
            periods=tuple(
                RainPeriod(start=first, end=last, amount=amount, forecast=first == observed)
                for (first, last), amount in zip(spans, amounts, strict=False)
            ),
        )
        for name, amounts in request.rain.items()
    ]
    return (
        Rain(text=request.rain_text, basins=tuple(found))
        if found or request.rain_text
        else {"text": ""}
    )

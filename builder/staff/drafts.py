"""Drafts of records. A person checks each and marks it issued; none is published before that."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from builder.language import Text
from builder.model.flood import FloodBulletin, Overflow, Station
from builder.model.notation import Gap, narrow
from builder.model.places import Municipality, River
from builder.model.record import Record, Supplement
from builder.problems import UsageError
from builder.rules import coverage, criteria
from builder.rules.history import History, Issue
from builder.sources.yaml_files import shape_keys
from builder.staff.yaml_text import plain

# Keys that a draft leaves out: the river's metadata supplies them, or only a telegram has them.
_NOT_ASKED = {"gauge", "rain", "stations", "texts", "name", "headline"}


class Request(NamedTuple):
    kind: type[Record]
    area: str
    issued: datetime
    observed: datetime
    drill: bool
    station: str
    values: Mapping[str, tuple[Decimal | Gap, ...]]
    step_minutes: int
    overflows: Mapping[str, str]  # station to place
    cause: str
    flood_water: bool
    receded: bool


class Draft(NamedTuple):
    tree: dict[str, Any]
    remarks: list[Text]


def series(history: History, request: Request) -> list[Issue]:
    """The records that the draft will follow, with the latest last."""
    own = [
        issue
        for issue in history.issues
        if type(issue.record) is request.kind
        and issue.record.drill == request.drill
        and narrow(issue.record.series) == narrow(request.station)
    ]
    return sorted(own, key=lambda issue: issue.state == "current")


def _opening(request: Request, earlier: list[Issue], correcting: bool = False) -> dict[str, Any]:
    serial = 1
    if earlier:
        last = earlier[-1].record
        ends = hasattr(last, "stage") or hasattr(last, "level")  # a report's run has no last number
        recent = request.issued - last.issued < timedelta(days=3)
        if correcting or last.withdrawn or (last.in_force if ends else recent):
            serial += next((i.record.serial for i in reversed(earlier) if i.record.serial), 0)
    keys = {"draft": True, "type": request.kind.TYPE, "area": request.area, "serial": serial}
    return keys | {"issued": request.issued} | ({"status": "drill"} if request.drill else {})


def correction(request: Request, history: History, note: str) -> Draft:
    """The procedure corrects by issuing the whole again under the next serial, with a note."""
    earlier = series(history, request)
    if not earlier:
        raise UsageError(
            "There is nothing to correct.\nCheck --area, --of, --station and --drill.",
            "訂正する発表がありません。\n--area・--of・--station・--drill を確かめてください。",
        )
    last = history.sources[earlier[-1].path].value
    tree = plain(last)
    for key in ("sent", "action", "kind_code", "name", "condition"):
        tree.pop(key, None)
    opening = plain(_opening(request, earlier, correcting=True))
    notice = f"{last.number}を訂正します。{note}" + (f"\n\n{last.notice}" if last.notice else "")
    remark = Text(
        f"This is a copy of {last.number}. Correct what was wrong in it.",
        f"{last.number}の写しです。誤っていた箇所を直してください。",
    )
    return Draft(opening | tree | opening | {"notice": notice}, [remark])


def blank_form(request: Request, history: History, given: Mapping[str, str]) -> Draft:
    if request.kind is Supplement:
        return Draft(_attachments(request, history), [])

    def blanks(shape: type) -> dict[str, Any]:
        return {key: blanks(inner) if inner else "" for key, inner in shape_keys(shape).items()}

    tree = {
        k: v for k, v in blanks(request.kind).items() if k not in {*shape_keys(Record), *_NOT_ASKED}
    }
    if "sites" in tree:
        tree["sites"] = [tree["sites"]]
    reading = request.values.get(request.station, ("",))[0]
    known = {
        **given,
        "station": request.station,
        "observed": request.observed,
        "water_level": reading,
    }
    tree |= {key: value for key, value in known.items() if key in tree}
    return Draft(plain(_opening(request, series(history, request)) | tree), [])


def _attachments(request: Request, history: History) -> dict[str, Any]:
    bulletins = series(history, request._replace(kind=FloodBulletin))
    tree = _opening(request, [])
    if bulletins:
        tree |= {"serial": bulletins[-1].record.serial, "issued": bulletins[-1].record.issued}
    return dict(plain(tree | {"attachments": [{"file": "", "title": "", "alt": ""}]}))


def known_stations(river: River | None, history: History, request: Request) -> tuple[Station, ...]:
    bulletins = [i.record for i in history.issues if isinstance(i.record, FloodBulletin)]
    usable = [record for record in bulletins if request.drill or not record.drill]
    return coverage.known_stations(
        river.stations if river else (), usable[-1].stations if usable else ()
    )


def flood(request: Request, river: River | None, history: History, area_name: str) -> Draft:
    earlier = series(history, request)
    sound = [
        i.record for i in earlier if isinstance(i.record, FloodBulletin) and not i.record.withdrawn
    ]
    previous = sound[-1] if sound and sound[-1].in_force else None
    horizon = timedelta(hours=river.horizon_hours if river else River.horizon_hours)
    step = timedelta(minutes=request.step_minutes)
    stations: list[dict[str, Any]] = []
    headlines: dict[str, str] = {}
    overflows = list(previous.overflows) if previous and not request.receded else []
    remarks: list[Text] = []
    for known in known_stations(river, history, request):
        values = request.values.get(known.name, ())
        station = replace(
            known,
            values=values,
            times=tuple(request.observed + step * n for n in range(len(values))),
        )
        before = coverage.find(station, previous.stations) if previous else None
        judged = station.present is not None and station.threshold("danger") is not None
        if not judged:
            remarks.append(
                Text(
                    f"{station.name} has no reading or no thresholds, so its level is not judged. Set it yourself.",
                    f"{station.name} は現況か基準水位がないため、判定していません。レベルを確かめてください。",
                )
            )
        # Without a breakdown, any station may have been the one at the area's level.
        if previous and earlier[-1].table and not earlier[-1].table.breakdown_known and not judged:
            before = replace(before or station, level=previous.level)
        key = criteria.suggest(station if judged else replace(station, values=()), before, horizon)
        place = request.overflows.get(station.name, "")
        if place:
            key = "overflow"
            towns = tuple(Municipality(code=t.code, name=t.name) for t in station.municipalities)
            overflows.append(Overflow(site=place, municipalities=towns))
        elif before and before.flooding == "confirmed" and not request.receded:
            key = "flood_water" if request.flood_water else "overflow_continues"
            place = _overflow_site(before, overflows)
        # A reading that cannot be judged must not pass for "below 2": this word fails the check.
        unjudged = station.present is not None and not judged
        keys: dict[str, Any] = {"name": station.name, "level": "要確認" if unjudged else 0}
        if key:
            level, headline, text = criteria.SITUATIONS[key]
            words = (station, area_name, place, request.cause)
            headlines[key] = criteria.wording(headline, *words)
            keys |= {"level": level, "text": criteria.wording(text, *words)}
        stations.append(keys | ({"values": values} if values else {}))
    lead = criteria.leading(list(headlines))
    if not (lead or remarks):
        remarks.append(
            Text(
                "The criteria suggest no bulletin, so level and headline are left blank.",
                "発表基準に達していないため、level と headline は空欄です。",
            )
        )
    tree = _opening(request, earlier) | {
        "level": criteria.SITUATIONS[lead].level if lead else None,
        "headline": f"{area_name}では、{headlines[lead]}" if lead else None,
        "observed": request.observed,
        "step_minutes": request.step_minutes,
        "stations": stations,
        **({"overflows": overflows} if overflows else {}),
        **({"flood_water": {"text": ""}} if request.flood_water else {}),
        "notice": None,
    }
    return Draft(plain(tree), remarks)


def _overflow_site(station: Station, overflows: list[Overflow]) -> str:
    covered = {town.key for town in station.municipalities}
    sites = [o.site for o in overflows if covered & {town.key for town in o.municipalities}]
    return "、".join(filter(None, sites)) or f"{station.full_name}の受け持ち区間"

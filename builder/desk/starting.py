"""The first screen: starts a draft, or changes the readings of the one that waits."""

from dataclasses import replace
from typing import Any

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

from builder.desk.desk import desk, officer
from builder.drafting import drafts, flood_drafts, revising
from builder.drafting.readings import FLAGS, Fields, read_request
from builder.drafting.requests import Act, Area, FieldsError, Request, last_reading_time
from builder.drafting.waiting import Draft, waiting_for
from builder.model.fighting import STAGES, FightingWarning
from builder.model.flood import FloodBulletin
from builder.model.kinds import KINDS
from builder.model.record import StationRecord
from builder.model.surge import SURGE_STAGES, SurgeWarning
from builder.problems import HayamiError, InvalidError
from builder.problems.language import Text
from builder.system.cache import digest

screens = Blueprint("starting", __name__)
_VERBS = {
    Act.NEXT: "作成",
    Act.LIFT: "解除",
    Act.CORRECT: "訂正",
    Act.WITHDRAW: "取消",
    Act.ENTER: "入力（ほかで発表済み）",
}
_STAGES = {FightingWarning: STAGES, SurgeWarning: SURGE_STAGES}
_LEAST_FORECASTS = 6
_NO_READINGS = Text(
    "There are no readings.\nType them, or - for one that is missing.",
    "水位が入っていません。\n水位を入れてください。欠測なら「-」を入れます。",
)
_NO_TIME = Text(
    "The issue time is missing.\nGive it as it was issued.",
    "発表日時がありません。\n発表されたとおりの日時を入れてください。",
)
_ANOTHERS_DRAFT = Text(
    "Someone else has drafted this since the screen was opened. Nothing of yours is saved.\nSend it again to replace their readings.",
    "この画面を開いた後に、ほかの人が同じ発表の下書きを作るか、変更しました。あなたの入力は、まだ保存していません。\n"
    "あなたの入力で作り直すなら、もう一度ボタンを押します。相手の下書きは、ボードを別のタブで開くと見られます。",
)


@screens.route("/start/<code>/<kind>/<act>", methods=["GET", "POST"])
def start(code: str, kind: str, act: str) -> Response | tuple[str, int]:
    if kind not in KINDS or act not in _VERBS or code not in desk.content.areas:
        abort(404)
    area, now = Area.of(desk.content, code), desk.clock.now().replace(second=0)
    named = next((i for i in area.timeline.issues if i.path == request.args.get("of")), None)
    blank = Request(
        kind=KINDS[kind],
        act=Act(act),
        issued=now,
        observed=last_reading_time(now),
        drill=g.drill,
        station=area.station_today(named) if named else request.form.get("station", ""),
    )
    draft = waiting_for(desk.content, code, blank)
    if draft and request.method == "GET":
        flash("この発表には、作りかけの下書きがあります。その続きを開きました。")
        return redirect(url_for(".readings", name=draft.name), 303)
    return _screen(area, blank, draft)


@screens.route("/readings/<path:name>", methods=["GET", "POST"])
def readings(name: str) -> Response | tuple[str, int]:
    draft = desk.draft(name)
    if not has_readings(draft):
        return redirect(url_for("desk.editing.edit", name=name), 303)
    area = Area.of(desk.content, draft.area)
    return _screen(area, revising.blank_request(draft, desk.clock.now()), draft)


def has_readings(draft: Draft) -> bool:
    """Whether its first screen has anything to go back to."""
    if draft.telegram or not (draft.kind and draft.basis.act.has_readings):
        return False
    return issubclass(draft.kind, FloodBulletin | StationRecord | SurgeWarning)


def _screen(area: Area, blank: Request, draft: Draft | None) -> Response | tuple[str, int]:
    fields, error = revising.current_fields(draft) if draft else {}, ""
    if request.method == "POST":
        # What the form has no field for is kept. A box that is not ticked is not posted.
        kept = {n: t for n, t in fields.items() if n not in FLAGS and not n.startswith("values:")}
        fields = kept | request.form.to_dict(flat=False)
        try:
            name = _drafted(area, _request(area, blank, fields), draft)
            return redirect(url_for("desk.editing.edit", name=name), 303)
        except HayamiError as failure:
            error = str(failure)
            g.faults = failure.faults if isinstance(failure, FieldsError) else {}
    g.typed = MultiDict(fields)
    standing, drafting = area.standing(blank), blank.act.has_readings
    page = render_template(
        "readings.html" if drafting and blank.kind is FloodBulletin else "start.html",
        area=area,
        blank=blank,
        draft=draft,
        verb=_VERBS[blank.act],
        error=error,
        standing=standing,
        # What was typed for one bulletin must not come back under the next.
        version=digest([issue.path for issue in standing], draft and draft.version),
        stages=_STAGES.get(blank.kind, {}) if drafting else {},
        single=drafting and issubclass(blank.kind, StationRecord),
        **_carried_over(area, blank, fields),
    )
    return page, 422 if error else 200


def _request(area: Area, blank: Request, fields: Fields) -> Request:
    stations = [station.name for station in area.stations(g.drill)]
    asked = read_request(fields, blank, stations)
    if blank.act is Act.ENTER and not request.form.get("issued"):
        raise FieldsError({"issued": _NO_TIME})
    needs_readings = blank.kind is FloodBulletin and blank.act.has_readings and stations
    if needs_readings and not (asked.values or asked.overflows or asked.cause or asked.emergency):
        raise FieldsError({f"values:{stations[0]}": _NO_READINGS})
    return asked


def _drafted(area: Area, asked: Request, draft: Draft | None) -> str:
    """A form that is sent again, or after the browser's Back, changes its own draft."""
    who = officer()
    if draft:
        if request.form.get("draft_version") != draft.version and desk.last_hand(draft.name) != who:
            raise InvalidError(*_ANOTHERS_DRAFT)
        new = revising.revise(area, draft, asked, desk.clock.now())
        desk.log_edit(who, draft.name)
    else:
        new, known = drafts.draft(area, asked), request.form.get("known", "").split()
        draft = drafts.start(desk.root, asked, new.tree, known)
        desk.log(who, "drafted", draft.name, g.drill)
    for remark in new.remarks:
        flash(str(remark))
    return draft.name


def _tells_of_a_breach(name: str, typed: list[str]) -> bool:
    """Districts are pre-filled, so they count only if they caused an error."""
    is_refused = name.startswith("districts:") and name in g.get("faults", ())
    return is_refused or (name.startswith(("overflow:", "cause")) and any(typed))


def _carried_over(area: Area, blank: Request, fields: Fields) -> dict[str, Any]:
    request = replace(blank, kind=FloodBulletin, station="")
    before = flood_drafts.previous(area, request)
    stations, last = area.stations(g.drill), before.record if before else None
    steps = [len(station.values) - 1 for station in last.stations] if last else []
    steps += [len(row) - 1 for name, row in fields.items() if name.startswith("values:")]
    rained = [name.removeprefix("rain:") for name in fields if name.startswith("rain:")]
    return {
        "last": last,
        "stations": [(s, before.course(s) if before else None) for s in stations],
        "columns": ["現況", *(f"予測{n + 1}" for n in range(max([_LEAST_FORECASTS, *steps])))],
        "breach_typed": any(_tells_of_a_breach(name, typed) for name, typed in fields.items()),
        "districts": flood_drafts.offered_districts(stations, before),
        "basins": list(dict.fromkeys([*flood_drafts.basins(area, before), *rained])),
        "rain_stations": list(dict.fromkeys([*area.rain_stations, *rained])),
        "rain_since": flood_drafts.rain_start(before),
        "offices": flood_drafts.offices(area, request),
    }

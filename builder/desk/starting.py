"""The first screen: starts a draft, or changes the readings of the one that waits."""

from typing import Any

from flask import Blueprint, abort, flash, g, redirect, render_template, request, url_for
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

from builder.desk.desk import desk, officer
from builder.desk.forms.buttons import Verb, pressed
from builder.desk.forms.conflicts import Joined, joined, posted_tree
from builder.desk.forms.editor import Typing
from builder.drafting import drafts, flood_drafts, revising
from builder.drafting.districts import offered_districts
from builder.drafting.previous_bulletin import previous
from builder.drafting.readings import FLAGS, Fields, fields_of, from_tree, read_request, to_tree
from builder.drafting.requests import Act, Area, FieldsError, Request, last_reading_time
from builder.drafting.waiting import Draft, waiting_for
from builder.model.kinds import KINDS
from builder.model.occasion import Question
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.logbook import LogAct

screens = Blueprint("starting", __name__)
_VERBS = {
    Act.NEXT: "作成",
    Act.LIFT: "解除",
    Act.CORRECT: "訂正",
    Act.WITHDRAW: "取消",
    Act.ENTER: "入力（ほかで発表済み）",
}
_LEAST_FORECASTS = 6
_NO_READINGS = Text(
    "There are no readings.\nType them, or - for one that is missing.",
    "水位が入っていません。\n水位を入れてください。欠測なら「-」を入れます。",
)
_NO_TIME = Text(
    "The issue time is missing.\nGive it as it was issued.",
    "発表日時がありません。\n発表されたとおりの日時を入れてください。",
)


class _ClashError(Exception):
    """The draft that waits has other readings than those that the screen was opened on."""

    def __init__(self, joint: Joined) -> None:
        self.joint = joint


@screens.route("/start/<code>/<kind>/<act>", methods=["GET", "POST"])
def start(code: str, kind: str, act: str) -> Response | tuple[str, int]:
    if kind not in KINDS or act not in _VERBS or code not in desk.content.areas:
        abort(404)
    area, now = Area.of(desk.content, code), desk.clock.now().replace(second=0)
    named = next((i for i in area.timeline.issues if i.path == request.args.get("of")), None)
    station = area.station_today(named) if named else ""
    blank = Request(
        kind=KINDS[kind],
        act=Act(act),
        issued=now,
        observed=last_reading_time(now),
        drill=g.drill,
        station=station or request.form.get("station", ""),
    )
    draft = waiting_for(desk.content, code, blank)
    if draft and request.method == "GET":
        flash("この発表には、作りかけの下書きがあります。その続きを開きました。")
        return redirect(url_for(".readings", name=draft.name), 303)
    return _screen(area, blank, draft, station)


@screens.route("/readings/<path:name>", methods=["GET", "POST"])
def readings(name: str) -> Response | tuple[str, int]:
    draft = desk.draft(name)
    if not draft.has_readings:
        return redirect(url_for("desk.editing.edit", name=name), 303)
    area = Area.of(desk.content, draft.area)
    return _screen(area, revising.blank_request(draft, desk.clock.now()), draft, draft.station)


def _screen(
    area: Area, blank: Request, draft: Draft | None, station: str
) -> Response | tuple[str, int]:
    """`station` is the one that the screen was opened for, if any."""
    opened = fields = revising.current_fields(draft) if draft else {}
    typing, error, clash = Typing.NONE, "", None
    if request.method == "POST":
        opened = from_tree(posted_tree("opened"))
        fields, typing = _posted(opened), Typing.UNSAVED
    if request.method == "POST" and pressed().verb is Verb.SAVE:
        try:
            name = _drafted(area, blank, draft, opened, fields)
            return redirect(url_for("desk.editing.edit", name=name), 303)
        except _ClashError as failure:
            clash = failure.joint
        except HayamiError as failure:
            error = str(failure)
            g.faults = failure.faults if isinstance(failure, FieldsError) else {}
    g.typed = MultiDict(fields)
    asks = blank.kind.ASKS if blank.act.has_readings else ()
    known = request.form["known"].split() if "known" in request.form else area.known(g.drill)
    page = render_template(
        "readings.html" if Question.FORECASTS in asks else "start.html",
        area=area,
        blank=blank,
        draft=draft,
        verb=_VERBS[blank.act],
        error=error,
        clash=clash,
        opened=to_tree(opened),
        typing=typing,
        # The same for every way to this screen, whatever has been issued meanwhile.
        keep=f"{g.drill}/{area.summary.code}/{blank.kind.TYPE}/{blank.act}/{station}",
        known=known,
        arrivals=area.arrived_since(known, g.drill),
        standing=area.standing(blank) if blank.act.has_readings else area.to_amend(blank),
        stages=blank.kind.stage_names() if Question.STAGE in asks else {},
        single=Question.READING in asks,
        **_carried_over(area, blank, fields),
    )
    return page, 422 if error or clash else 200


def _posted(opened: Fields) -> Fields:
    """What the form has no field for is kept. A box that is not ticked is not posted."""
    kept = {n: t for n, t in opened.items() if n not in FLAGS and not n.startswith("values:")}
    return kept | request.form.to_dict(flat=False)


def _request(area: Area, blank: Request, fields: Fields) -> Request:
    stations = [station.name for station in area.stations(g.drill)]
    asked = read_request(fields, blank, stations)
    if blank.act is Act.ENTER and not request.form.get("issued"):
        raise FieldsError({"issued": _NO_TIME})
    needs_readings = Question.FORECASTS in blank.kind.ASKS and blank.act.has_readings and stations
    if needs_readings and not (asked.values or asked.overflows or asked.cause or asked.emergency):
        raise FieldsError({f"values:{stations[0]}": _NO_READINGS})
    return asked


def _drafted(
    area: Area, blank: Request, draft: Draft | None, opened: Fields, fields: Fields
) -> str:
    asked, who = _request(area, blank, fields), officer()
    if draft:
        ours, theirs = fields_of(asked), revising.current_fields(draft)
        if not asked.observed_is_given:
            del ours["observed"]
        joint = joined(to_tree(opened), to_tree(ours), to_tree(theirs))
        if joint.clashes:
            raise _ClashError(joint)
        asked = _request(area, blank, from_tree(joint.tree))
        new = revising.revise(area, draft, asked, desk.clock.now())
        desk.log_edit(who, draft.name)
    else:
        new, known = drafts.draft(area, asked), request.form.get("known", "").split()
        draft = drafts.start(desk.root, asked, new.tree, known)
        desk.log(who, LogAct.DRAFTED, draft.name, g.drill)
    for remark in new.remarks:
        flash(str(remark))
    return draft.name


def _tells_of_a_breach(name: str, typed: list[str]) -> bool:
    """Districts are pre-filled, so they count only if they caused an error."""
    is_refused = name.startswith("districts:") and name in g.get("faults", ())
    return is_refused or (name.startswith(("overflow:", "cause")) and any(typed))


def _carried_over(area: Area, blank: Request, fields: Fields) -> dict[str, Any]:
    request = flood_drafts.forecast_request(blank)
    before = previous(area, request)
    stations, last = area.stations(g.drill), before.record if before else None
    steps = [len(station.values) - 1 for station in last.stations] if last else []
    steps += [len(row) - 1 for name, row in fields.items() if name.startswith("values:")]
    rained = [name.removeprefix("rain:") for name in fields if name.startswith("rain:")]
    return {
        "last": last,
        "stations": [(s, before.course(s) if before else None) for s in stations],
        "columns": ["現況", *(f"予測{n + 1}" for n in range(max([_LEAST_FORECASTS, *steps])))],
        "breach_typed": any(_tells_of_a_breach(name, typed) for name, typed in fields.items()),
        "districts": offered_districts(stations, before),
        "basins": list(dict.fromkeys([*flood_drafts.basins(area, before), *rained])),
        "rain_stations": list(dict.fromkeys([*area.rain_stations, *rained])),
        "rain_since": flood_drafts.rain_start(before),
        "offices": flood_drafts.offices(area, request),
    }

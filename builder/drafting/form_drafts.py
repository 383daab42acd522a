"""The draft of any kind that is filled in like a form: its blank keys, and what the kind proposes."""

from typing import Any, get_origin, get_type_hints

from builder.drafting.requests import Act, Area, NewDraft, Request
from builder.model.notation import station_key
from builder.model.occasion import Occasion
from builder.model.plain import plain
from builder.model.record import Record
from builder.sources.yaml_files import shape_keys

# Keys that a draft leaves out: the river's metadata supplies them, or only a telegram has them.
_NOT_ASKED = {"gauge", "stations", "texts", "name", "headline"}


def form(area: Area, request: Request) -> NewDraft:
    kind = request.kind
    proposal = kind.proposal(_occasion(area, request))
    proposed, unasked = plain(proposal.keys), {*shape_keys(Record), *_NOT_ASKED}
    tree = {}
    for key, blank in _blanks(kind).items():
        if key not in unasked:
            needs_a_row = key in kind.NEEDS and _is_rows(kind, key)
            tree[key] = _filled(blank, proposed.get(key, [{}] if needs_a_row else {}))
    is_private = kind.STARTS_PRIVATE or proposal.keys.get("public") is False
    opening = area.opening(request) | ({"public": False} if is_private else {})
    return NewDraft(plain(opening) | tree, list(proposal.remarks))


def _blanks(shape: type) -> dict[str, Any]:
    return {key: _blanks(inner) if inner else "" for key, inner in shape_keys(shape).items()}


def _is_rows(shape: type, key: str) -> bool:
    return bool(shape_keys(shape)[key]) and get_origin(get_type_hints(shape)[key]) is tuple


def _filled(blank: Any, value: Any) -> Any:
    """Keeps every key that the value leaves out, so that the file shows all the form's boxes."""
    if isinstance(value, list):
        return [_filled(blank, item) for item in value] or ""
    if isinstance(value, dict) and isinstance(blank, dict):
        return {key: _filled(inner, value.get(key, {})) for key, inner in blank.items()}
    return value or blank


def _occasion(area: Area, request: Request) -> Occasion[Record]:
    station, kind = request.station, request.kind
    levels = area.station_levels(request.drill, kind)
    at_station = (n for name, n in levels.items() if station_key(name) == station_key(station))
    return Occasion(
        lifts=request.act is Act.LIFT,
        stage=request.stage,
        station=station,
        observed=request.observed,
        observed_is_given=request.observed_is_given,
        reading=request.values.get(station, (None,))[0],
        rain=request.rain,
        overflow=request.overflows.get(station, ""),
        cause=request.cause,
        gauge=next((gauge for gauge in area.gauges(request.drill) if gauge.name == station), None),
        level_in_force=max(at_station, default=0),
        offices=area.summary.offices,
        earlier=[issue.record for issue in area.timeline.issues if issue.key.kind == kind.TYPE],
        last=area.followed(request),
    )

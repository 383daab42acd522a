"""The event and level that a 水位到達情報's reading suggests."""

from decimal import Decimal

from builder.drafting.requests import Act, Area, NewDraft, Request
from builder.model.arrival import EVENTS
from builder.model.notation import station_key
from builder.problems.language import Text

_RISING = ("advisory", "evacuation", "danger")
_UNDECIDED = Text(
    "The reading suggests no event, so event and level are left blank. Choose them yourself.",
    "水位からは案を出せないため、「到達した水位」とレベルは空欄です。選んでください。",
)
_MAY_OVERFLOW = Text(
    "The reading is at 氾濫発生水位. If an overflow is confirmed, choose 氾濫発生 and level 5, and give its place.",
    "水位が氾濫発生水位に達しています。氾濫を確認したら、「氾濫発生」とレベル5を選び、場所を入れてください。",
)


def arrival(area: Area, request: Request) -> NewDraft:
    """Only the keys that it suggests."""
    if request.act is Act.LIFT:
        return NewDraft({"level": 0, "event": "advisory_lifted"}, [])
    if place := request.overflows.get(request.station):
        keys = {"level": 5, "event": "overflow", "place": place, "cause": request.cause}
        return NewDraft(keys, [])
    gauges = (g for g in area.gauges(request.drill) if g.name == request.station)
    gauge, (reading, *_) = next(gauges, None), request.values.get(request.station, (None,))
    was = _level_in_force(area, request)
    # A falling reading does not tell that an overflow has ended.
    if not (gauge and isinstance(reading, Decimal)) or was == 5:
        return NewDraft({"cause": request.cause}, [_UNDECIDED])
    marks = {key: value for key in _RISING if (value := gauge.threshold(key)) is not None}
    reached = [key for key, value in marks.items() if reading >= value]
    left = [key for key, value in marks.items() if reading < value and EVENTS[key].level <= was]
    if not (reached or left):
        return NewDraft({"cause": request.cause}, [_UNDECIDED])
    level = EVENTS[reached[-1]].level if reached else 0
    event = f"{left[0]}_lifted" if left else reached[-1]
    overflow = gauge.threshold("overflow")
    remarks = [_MAY_OVERFLOW] if overflow is not None and reading >= overflow else []
    return NewDraft({"level": level, "event": event, "cause": request.cause}, remarks)


def _level_in_force(area: Area, request: Request) -> int:
    levels = area.station_levels(request.drill, request.kind)
    return max(
        (n for name, n in levels.items() if station_key(name) == station_key(request.station)),
        default=0,
    )

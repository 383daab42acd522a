"""The levels and wording to offer when a 訂正 changes a bulletin's readings."""

from typing import Any

from builder.drafting import criteria
from builder.drafting.flood_drafts import horizon
from builder.drafting.merging import value_at, with_value
from builder.drafting.previous_bulletin import previous_to
from builder.drafting.requests import Area
from builder.model.flood import FloodBulletin, Flooding, Station
from builder.model.record import Record, TextFormat
from builder.rules.bulletin import completion, coverage
from builder.rules.timeline.issue import Issue

Tree = dict[str, Any]


def reworded(area: Area, correction: Record, copy: Tree) -> Tree:
    """`copy` is the draft as it began. A station whose readings are the same keeps its wording."""
    # A copy of a telegram has JMA's sentences, which ours cannot stand in for.
    if not isinstance(correction, FloodBulletin) or correction.markup == TextFormat.PLAIN:
        return copy
    corrected = _corrected(area, correction)
    if not (corrected and isinstance(corrected.record, FloodBulletin)):
        return copy
    before, name = previous_to(area, corrected), area.summary.name
    stations = completion.complete_flood(
        correction, area.stations(correction.drill), before=0, form=""
    ).stations
    tree, levels, headlines = copy, [], {}
    for station in stations:
        was = coverage.find(station, corrected.record.stations)
        level = was.level if was and was.level else 0
        if _goes_by_its_readings(station, correction):
            course = before.course(station) if before else criteria.Course()
            seen = criteria.outlook(station, course, horizon(area.river))
            key = criteria.suggest(seen, course) or "never_reached"
            situation = criteria.SITUATIONS[key]
            headlines[key] = criteria.wording(situation.headline, station, name)
            is_changed = was and was.values != station.values and (level or situation.level)
            if is_changed and value_at(copy, ("stations", station.name)):
                level, text = situation.level, criteria.wording(situation.text, station, name)
                tree = with_value(tree, ("stations", station.name, "level"), str(level))
                tree = with_value(tree, ("stations", station.name, "text"), text)
        levels.append(level)
    if tree is copy or correction.overflows:
        return tree
    tree = tree | {"level": str(max(levels))}
    lead = criteria.leading(list(headlines))
    if criteria.SITUATIONS[lead].level == max(levels):
        tree |= {"headline": f"{name}では、{headlines[lead]}"}
    return tree


def _corrected(area: Area, correction: FloodBulletin) -> Issue | None:
    """Serials begin again with each flood, so it is the latest that has the serial."""
    series = area.series_of(correction)
    issues = reversed(series.issues) if series else ()
    return next((issue for issue in issues if issue.serial == correction.corrected_serial), None)


def _goes_by_its_readings(station: Station, record: FloodBulletin) -> bool:
    """An overflow is level 5 whatever the reading, and a missing reading lowers nothing."""
    overflows = station.flooding == Flooding.CONFIRMED or (record.overflows and station.level == 5)
    can_be_judged = station.present is not None and station.threshold("danger") is not None
    return can_be_judged and not overflows

"""During an outage of JMA's feed, its areas are in doubt, unless staff are typing their bulletins."""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta

from builder.model.flood import FloodBulletin
from builder.model.site import Outage
from builder.rules.state import Doubt
from builder.rules.timeline.summary import AreaSummary, Entry

_VOUCHES_FOR = timedelta(hours=1)
_NEVER = datetime.max.replace(tzinfo=UTC)


def with_outage(
    areas: Mapping[str, AreaSummary], outage: Outage | None, now: datetime
) -> tuple[dict[str, AreaSummary], datetime]:
    """The areas, and the time at which the clock alone will put another in doubt."""
    if not outage:
        return dict(areas), _NEVER
    result, steady_until = dict(areas), _NEVER
    for code in areas.keys() & set(outage.areas):
        if areas[code].retired:
            continue
        vouched_until = _vouched_until(areas[code], outage.since)
        if vouched_until and now < vouched_until:
            steady_until = min(steady_until, vouched_until)
        else:
            result[code] = areas[code].doubted(Doubt.UNREAD)
    return result, steady_until


def _vouched_until(area: AreaSummary, since: datetime) -> datetime | None:
    typed = [entry for entry in area.alerts if entry.typed and entry.issued > since]
    ends = [entry.issued + _VOUCHES_FOR for entry in typed if _states_level_of(area, entry)]
    return max(ends, default=None)


def _states_level_of(area: AreaSummary, entry: Entry) -> bool:
    """A 水位到達情報 says nothing of the area's flood forecast, nor of a station that it leaves out."""
    if entry.withdrawn:
        return False
    if entry.kind == FloodBulletin.TYPE:
        return True
    has_forecasts = any(other.kind == FloodBulletin.TYPE for other in area.alerts)
    return not (has_forecasts or entry.stations)

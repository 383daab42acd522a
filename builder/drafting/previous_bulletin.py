"""The flood bulletin that a draft goes on from."""

from typing import NamedTuple

from builder.drafting import criteria
from builder.drafting.requests import Act, Area, Request
from builder.model.flood import FloodBulletin, Flooding, Station
from builder.rules.bulletin import coverage, gauge
from builder.rules.timeline.issue import Issue, RecordState


class Previous(NamedTuple):
    """The bulletin that a draft goes on from, with the earlier ones of its flood."""

    issue: Issue  # with the table that the present rests on, if it is in force
    record: FloodBulletin
    flood: list[FloodBulletin]

    @property
    def overflowing(self) -> list[Station]:
        """The stations with a confirmed overflow."""
        stations, overflows = self.record.stations, self.record.overflows
        confirmed = [station for station in stations if station.flooding == Flooding.CONFIRMED]
        if confirmed or not overflows:
            return confirmed
        # The emergency version and reworded text do not say which, so the municipalities tell.
        possible = [s for s in stations if not s.flooding and self.course(s).level == 5]
        flooded = {town.key for overflow in overflows for town in overflow.municipalities}
        within = [s for s in possible if {town.key for town in s.municipalities} <= flooded]
        return within or possible

    def course(self, station: Station) -> criteria.Course:
        last = coverage.find(station, self.record.stations)
        found = (coverage.find(station, record.stations) for record in self.flood)
        bands = [gauge.band(station, s.present) for s in found if s and s.present is not None]
        assert self.issue.table
        columns = self.issue.table.columns
        shown = coverage.find(station, [column.station for column in columns])
        column = next((column for column in columns if column.station is shown), None)
        level = column.level if column else 0
        if level is None:  # it may have been the one at the area's level
            level = self.issue.level or 0
        return criteria.Course(level, last.present if last else None, max(bands, default=level))


def previous(area: Area, request: Request) -> Previous | None:
    """If the newest bulletin is in doubt, this is the highest one that may be in force."""
    standing = area.standing(request)
    if request.act is Act.ENTER:
        standing = [issue for issue in area.issues(request) if issue.placed < request.issued][-1:]
    raised = [issue for issue in standing if issue.table and issue.table.level]
    issue = max(reversed(raised), key=lambda i: i.level or 0, default=None)
    if not (issue and isinstance(issue.record, FloodBulletin)):
        return None
    today = (s.issue for s in area.timeline.standing if s.issue and s.issue.path == issue.path)
    return Previous(next(today, issue), issue.record, _flood_up_to(issue, area.issues(request)))


def previous_to(area: Area, corrected: Issue) -> Previous | None:
    """The bulletin that a 訂正 goes on from: the last sound one before the one that it corrects."""
    issues = area.timeline.series[corrected.key].issues
    for issue in reversed(issues[: issues.index(corrected)]):
        if issue.state == RecordState.SUPERSEDED and not (
            issue.taken_back or issue.record.withdrawn
        ):
            if not (issue.table and issue.table.level and isinstance(issue.record, FloodBulletin)):
                return None
            return Previous(issue, issue.record, _flood_up_to(issue, issues))
    return None


def _flood_up_to(last: Issue, issues: list[Issue]) -> list[FloodBulletin]:
    """Without those that a 訂正 has taken back, whose readings the river may never have had."""
    flood: list[FloodBulletin] = []
    for issue in issues:
        counts = issue.placed <= last.placed and not issue.taken_back
        if counts and isinstance(issue.record, FloodBulletin):
            flood = [*flood, issue.record] if issue.record.level != 0 else []
    return flood

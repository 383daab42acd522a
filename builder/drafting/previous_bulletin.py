"""The flood bulletin that a draft goes on from."""

from typing import NamedTuple

from builder.drafting import criteria
from builder.drafting.requests import Act, Area, Request
from builder.model.flood import FloodBulletin, Station
from builder.rules.bulletin import coverage, gauge
from builder.rules.timeline.issue import Issue


class Previous(NamedTuple):
    """The bulletin that a draft goes on from, with the earlier ones of its flood."""

    issue: Issue  # with the table that the present rests on, if it is in force
    record: FloodBulletin
    flood: list[FloodBulletin]

    @property
    def overflowing(self) -> list[Station]:
        """The stations with a confirmed overflow."""
        stations, overflows = self.record.stations, self.record.overflows
        confirmed = [station for station in stations if station.flooding == "confirmed"]
        if confirmed or not overflows:
            return confirmed
        # The emergency version and reworded text do not say which, so the municipalities tell.
        possible = [s for s in stations if not s.flooding and self.course(s).level == 5]
        flooded = {town.key for overflow in overflows for town in overflow.municipalities}
        within = [s for s in possible if {town.key for town in s.municipalities} <= flooded]
        return within or possible

    def course(self, station: Station) -> criteria.Course:
        own = coverage.find(station, self.record.stations)
        found = (coverage.find(station, record.stations) for record in self.flood)
        bands = [gauge.band(station, s.present) for s in found if s and s.present is not None]
        assert self.issue.table
        columns = self.issue.table.columns
        shown = coverage.find(station, [column.station for column in columns])
        column = next((column for column in columns if column.station is shown), None)
        # A station whose level was not known may have been the one at the area's level.
        level = (
            0 if not column else self.issue.table.level if column.level is None else column.level
        )
        return criteria.Course(
            level or 0, own.present if own else None, max(bands, default=level or 0)
        )


def previous(area: Area, request: Request) -> Previous | None:
    """If the newest bulletin is in doubt, this is the highest one that may be in force."""
    standing = area.standing(request)
    if request.act is Act.ENTER:
        standing = [issue for issue in area.issues(request) if issue.placed < request.issued][-1:]
    raised = [issue for issue in standing if issue.table and issue.table.level]
    issue = max(reversed(raised), key=lambda i: (i.table and i.table.level) or 0, default=None)
    if not (issue and isinstance(issue.record, FloodBulletin)):
        return None
    flood: list[FloodBulletin] = []
    for earlier in area.issues(request):
        if earlier.placed <= issue.placed and isinstance(earlier.record, FloodBulletin):
            flood = [*flood, earlier.record] if earlier.record.level != 0 else []
    today = (s.issue for s in area.timeline.standing if s.issue and s.issue.path == issue.path)
    return Previous(next(today, issue), issue.record, flood)

"""A flood as lists name it, and its report."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from builder.model.places import Municipality, River
from builder.render.flood_csv import flood_csv
from builder.rules.bulletin import coverage
from builder.rules.report.course import TownCourse, steps, town_courses
from builder.rules.report.hydrographs import Hydrograph, hydrographs, with_crests
from builder.rules.report.periods import by_flood
from builder.rules.report.tellings import Telling, tellings
from builder.rules.timeline.issue import Issue, RecordState
from builder.rules.timeline.summary import Entry, entry


class Flood(NamedTuple):
    path: str
    entries: tuple[Entry, ...]  # oldest first
    towns: tuple[Municipality, ...]
    hydrographs: tuple[Hydrograph, ...] = ()  # only on its own page

    @property
    def bulletins(self) -> list[Entry]:
        """One for each bulletin: a telegram and not its typed copy, a 取消 and not what it withdrew."""
        kept = (listed for listed in self.entries if listed.state != RecordState.WITHDRAWN)
        last_in_slot = {(listed.placed, listed.serial): listed for listed in kept}
        return [*last_in_slot.values()]

    @property
    def copies(self) -> list[Entry]:
        """The records that tell of a bulletin a second time, as a typed copy of a telegram does."""
        counted = {bulletin.path for bulletin in self.bulletins}
        return [e for e in self.entries if not (e.path in counted or e.withdrawn)]

    @property
    def issuers(self) -> list[str]:
        return [*dict.fromkeys(name for bulletin in self.bulletins for name in bulletin.issuers)]

    @property
    def overflow_sites(self) -> dict[str, Entry]:
        """Each with the first bulletin that gave it and was not taken back."""
        sites: dict[str, Entry] = {}
        for bulletin in self.bulletins:
            for overflow in bulletin.overflows:
                if overflow.site and not bulletin.taken_back:
                    sites.setdefault(overflow.site, bulletin)
        return sites

    @property
    def peak(self) -> int | None:
        return max((e.level for e in self.bulletins if e.level is not None), default=None)

    @property
    def stamp(self) -> str:
        return self.entries[0].flood

    @property
    def began(self) -> datetime:
        return self.entries[0].placed

    @property
    def lifted(self) -> datetime | None:
        return self.entries[-1].placed if self.entries[-1].level == 0 else None


class FloodReport(NamedTuple):
    """What a flood's page has beyond the flood itself."""

    courses: tuple[TownCourse, ...]
    notices: int  # how many other public records its time has
    timeline: tuple[Telling, ...]  # of its bulletins and those records, oldest first
    bulletins: tuple[Telling, ...]  # the same, without those records and typed copies
    missing: tuple[range, ...]  # serials
    csv: bytes

    def first_at(self, level: int) -> Telling | None:
        return next((told for told in self.bulletins if told.entry.level == level), None)

    def first_with(self, overflow_site: str) -> Telling:
        """`overflow_site` is one of the flood's."""
        return next(
            told
            for told in self.bulletins
            if any(overflow.site == overflow_site for overflow in told.entry.overflows)
        )


def flood_path(area: str, flood: str) -> str:
    return f"rivers/{area}/{flood}/"


def floods(issues: Sequence[Issue]) -> list[Flood]:
    """Oldest first."""
    return [_flood(of_flood) for of_flood in by_flood(issues).values()]


def _flood(issues: Sequence[Issue]) -> Flood:
    bulletins = [issue for issue in issues if issue.state != RecordState.CORRECTED]
    tables = [issue.table for issue in bulletins if issue.table]
    towns = coverage.united(*((row.municipality for row in table.rows) for table in tables))
    return Flood(
        flood_path(bulletins[0].record.area, bulletins[0].flood),
        tuple(map(entry, bulletins)),
        tuple(town for town in towns if town.has_code),
    )


def reported(
    flood: Flood,
    issues: Sequence[Issue],
    notices: Sequence[Issue],
    river: River | None,
    over_by: datetime,
    sample: bool,
) -> tuple[Flood, FloodReport]:
    """The flood with its hydrographs, and its report. `issues` are all of its bulletins' versions."""
    course = steps(issues)
    of_stations = (with_crests(graph, river, over_by) for graph in hydrographs(course, notices))
    graphs = tuple(graph for graph in of_stations if graph.has_values)
    copies = [copy.path for copy in flood.copies]
    timeline = tellings([*issues, *notices])
    counted = {(one.path, one.version) for step in course for one in step.versions}
    report = FloodReport(
        courses=tuple(town_courses(course)),
        notices=len({(notice.key, notice.placed, notice.serial) for notice in notices}),
        timeline=tuple(timeline),
        bulletins=tuple(t for t in timeline if (t.entry.path, t.entry.version) in counted),
        missing=tuple(step.missing_before for step in course if step.missing_before),
        csv=flood_csv([*issues, *notices], copies, graphs, sample),
    )
    return flood._replace(hydrographs=graphs), report

"""Derives one area from its files: its summary, its problems, and the view of each of its pages."""

import pickle
from collections.abc import Collection, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeVar

from builder.checks import area_problems
from builder.checks.alarms import named_in
from builder.checks.places import crests_below_readings, without_readings
from builder.checks.records import outdated_in_public
from builder.model.flood import Overflow
from builder.model.origin import Origin, Sourced
from builder.model.places import Gauge, Municipality, River
from builder.pipeline.archive import extend_archive, read_area
from builder.pipeline.area_files import AreaContext, AreaInput, read_timelines
from builder.pipeline.history import KeptYear, keep_years
from builder.pipeline.steady import Span, steady_span
from builder.pipeline.unregistered import Unregistered, lacking_editions, unregistered
from builder.problems import Fault, Problem
from builder.register.area import Register
from builder.register.comparing import PublishedRegister, register_digest
from builder.register.lines import RegisterLine
from builder.render.area_views import EarlierRecords, area_views, record_views
from builder.render.history import AreaYear, by_fiscal_year, past_notices
from builder.render.standby import register_json
from builder.render.views import FloodView, RecordView, View
from builder.rules.bulletin.overflow import overflows
from builder.rules.timeline import Timeline
from builder.rules.timeline.issue import Issue
from builder.rules.timeline.summary import AreaSummary, area_readings
from builder.sources.attachments import AttachableFile, content_path
from builder.sources.postal import directory
from builder.system.cache import compress, digest

V = TypeVar("V", bound=View)


class DerivedArea(NamedTuple):
    summary: AreaSummary | None  # None if nothing public names the area
    whole_summary: AreaSummary | None  # with the private records too. Never for the site
    problems: tuple[Problem, ...]
    unread: frozenset[str]  # unreadable files that could hold its newest level
    steady: Span  # the period for which this result stays valid
    named_in: dict[str, Origin]  # where the area ("") and each municipality is named
    unspelt: tuple[str, ...]  # names without a reading
    attachments: dict[str, AttachableFile | None]  # each file that was asked for
    pages: dict[str, str]  # the key of each view, by folder
    private_sheets: dict[str, str]  # likewise, of the views that only the office may see
    unregistered: Unregistered
    changed: dict[str, list[RegisterLine]]  # the register's lines for each record that has several
    years: dict[int, KeptYear]  # its parts of history/

    def stands(self, context: AreaContext) -> bool:
        attached = all(context.attachable.get(p) == file for p, file in self.attachments.items())
        return attached and self.steady.covers(context.now)


# The views are by folder, and compressed, because a first build holds them all in memory.
AreaWithViews = tuple[DerivedArea, dict[str, bytes]]


def derive_areas(context: AreaContext, areas: Sequence[AreaInput]) -> list[AreaWithViews]:
    return [derive_area(context, area) for area in areas]


def derive_area(context: AreaContext, area: AreaInput) -> AreaWithViews:
    read = read_area(context, area)
    described, archive, _, timelines = read
    whole, public, private_issues = timelines
    register, now = whole.register, context.now
    missing = unregistered(context, area, timelines, archive.registered)
    views: dict[str, View] = {}
    sample = context.settings.sample
    listed = archive.listed.extended(public.issues, sample)
    problems = [
        *area_problems(whole, described, now, sample, directory()),
        *public.problems,
        *outdated_in_public(timelines),
        *lacking_editions(area, register),
    ]
    summary = public.summary._replace(described=described is not None) if public.summary else None
    recent = {entry.path for entry in (*summary.recent, *summary.drills)} if summary else set()
    named = [issue for issue in public.issues if issue.path in recent]
    towns = _towns_named(register, named)
    if summary:
        words = context.town_readings.added_to(summary.readings, (*summary.towns, *towns))
        summary = summary._replace(readings=words)
        lines = [*register.lines, *missing.lines]
        if not sample:
            summary = summary._replace(
                register=register_digest(PublishedRegister(lines, register.editions))
            )
        published = register_json(lines, register.editions, sample)
        views, unattached = area_views(
            summary, published, listed, public, context.root, context.attachable, sample
        )
        problems += unattached
    private_views, unattached = record_views(
        private_issues, whole, context.root, context.attachable
    )
    views = _with_town_readings(context, views, register)
    private_views = _with_town_readings(context, private_views, register)
    pickled = {folder: pickle.dumps(view) for folder, view in views.items()}
    keys = {folder: digest(data) for folder, data in pickled.items()}
    river_faults = _river_faults(described, views)
    extend_archive(context, area, read, keys, problems, river_faults)
    if described:
        problems += map(
            described.origin.locate, chain(archive.river_faults, *river_faults.values())
        )
    issues = [*public.issues, *private_issues]
    asked = (content_path(a) for issue in issues for a in issue.record.attachments)
    spelt = context.town_readings.added_to(area_readings(register, named), towns)
    spans = [steady_span(whole, now), steady_span(public, now)]
    derived = DerivedArea(
        summary=summary,
        whole_summary=whole.summary,
        problems=tuple(dict.fromkeys((*archive.problems, *problems, *unattached))),
        unread=frozenset(public.unread),
        steady=Span(max(span.start for span in spans), min(span.end for span in spans)),
        named_in=archive.named_in | named_in(described, public),
        unspelt=without_readings(register.river, named, context.glossary | spelt)
        if summary
        else (),
        attachments=archive.attachments | {path: context.attachable.get(path) for path in asked},
        pages=archive.pages | keys,
        private_sheets={path: digest(pickle.dumps(view)) for path, view in private_views.items()},
        unregistered=missing,
        changed=register.changed(),
        years=keep_years(context.cache, area.code, _years(public, listed, sample)),
    )
    wanted = (folder for folder, key in keys.items() if area.unwanted.get(folder) != key)
    return derived, {folder: compress(pickled[folder]) for folder in wanted}


def _river_faults(
    river: Sourced[River] | None, views: Mapping[str, View]
) -> dict[str, list[Fault]]:
    """By the folder of the report that brings them to light."""
    return {
        folder: [*crests_below_readings(river.value, view.flood.hydrographs)]
        for folder, view in views.items()
        if river and isinstance(view, FloodView)
    }


def area_years(context: AreaContext, area: AreaInput) -> dict[int, AreaYear]:
    """For when the cache does not have them."""
    public, sample = read_timelines(context, area).public, context.settings.sample
    return _years(public, EarlierRecords().extended(public.issues, sample), sample)


def _years(public: Timeline, listed: EarlierRecords, sample: bool) -> dict[int, AreaYear]:
    name = public.summary.name if public.summary else ""
    notices = past_notices(public.issues, listed.periods, sample)
    return by_fiscal_year(name, [*listed.history, *notices])


def sheet_views(
    context: AreaContext, area: AreaInput, folders: Collection[str]
) -> dict[str, RecordView]:
    """Returns the views of the area's records in `folders`, including private ones."""
    whole, public, private_issues = read_timelines(context, area)

    def views(issues: list[Issue], of: Timeline) -> dict[str, RecordView]:
        wanted = (issue for issue in issues if issue.path in folders)
        return record_views(wanted, of, context.root, context.attachable)[0]

    found = views(public.issues, public) | views(private_issues, whole)
    return _with_town_readings(context, found, whole.register)


def _with_town_readings(
    context: AreaContext, views: Mapping[str, V], register: Register
) -> dict[str, V]:
    readings = context.town_readings

    def spelt(view: Any) -> Any:
        if isinstance(view, RecordView):
            towns = _towns_named(register, [view.issue])
        elif isinstance(view, FloodView):
            towns = [*view.flood.towns]
        else:
            return view
        return view._replace(readings=readings.added_to(view.readings, towns))

    return {folder: spelt(view) for folder, view in views.items()}


def _towns_named(register: Register, issues: Sequence[Issue]) -> list[Municipality]:
    """By the records' stations and overflows, by their rivers as they stood, and by today's."""
    rivers = [register.river, *map(register.river_of, dict.fromkeys(i.edition for i in issues))]
    lists: list[Gauge | Overflow] = [gauge for river in rivers if river for gauge in river.gauges]
    for issue in issues:
        if issue.table:
            lists += [column.station for column in issue.table.columns]
        lists += overflows(issue.record)
    return [town for listed in lists for town in listed.municipalities]

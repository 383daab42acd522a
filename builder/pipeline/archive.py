"""An area's floods that were lifted long ago, as last derived. A new bulletin does not derive them again."""

import pickle
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from builder.checks.alarms import named_in
from builder.model.origin import Origin, Sourced
from builder.model.places import River
from builder.pipeline.area_files import AreaContext, AreaInput, load_area
from builder.problems import Fault, Problem
from builder.register.area import Register
from builder.register.identity import record_path
from builder.render.area_views import EarlierRecords
from builder.rules.report.periods import notices_by_flood, periods
from builder.rules.timeline import AreaRecords, Timeline, Timelines, stand_alone, timelines
from builder.rules.timeline.lifted import FORECASTS, LiftedFloods, lifted_long_ago
from builder.rules.timeline.summary import Entry, entry
from builder.sources.attachments import AttachableFile, content_path


class Archive(NamedTuple):
    """The first fields are what it was made from, and the rest what came of that."""

    basis: object
    files: dict[str, str]  # the digest of each record's file
    registered: dict[str, object]  # what the register says of each record, by path
    attachments: dict[str, AttachableFile | None]
    area_name: str
    lifted: LiftedFloods
    listed: EarlierRecords
    notices: dict[str, list[Entry]]  # those in each flood's report
    pages: dict[str, str]
    problems: tuple[Problem, ...]
    river_faults: tuple[Fault, ...]  # what its floods show to be wrong in the river's file
    named_in: dict[str, Origin]


NO_ARCHIVE = Archive(
    basis=None,
    files={},
    registered={},
    attachments={},
    area_name="",
    lifted=LiftedFloods(),
    listed=EarlierRecords(),
    notices={},
    pages={},
    problems=(),
    river_faults=(),
    named_in={},
)


class ReadArea(NamedTuple):
    river: Sourced[River] | None
    archive: Archive
    records: AreaRecords  # those that are not in the archive
    timelines: Timelines


def read_area(context: AreaContext, area: AreaInput) -> ReadArea:
    """With its archive, if nothing that it rests on has changed. Otherwise from all of its files."""
    archive = NO_ARCHIVE if area.with_archive else _kept(context, area)
    if archive.files:
        river, records = load_area(context, area, archive.files)
        if _is_undisturbed(archive, context, records):
            found = timelines(records._replace(lifted=archive.lifted), context.now)
            if _still_fits(archive, found):
                return ReadArea(river, archive, records, found)
    river, records = load_area(context, area)
    return ReadArea(river, NO_ARCHIVE, records, timelines(records, context.now))


def _kept(context: AreaContext, area: AreaInput) -> Archive:
    data = context.cache.get(f"archive/{area.code}")
    archive: Archive = pickle.loads(data) if data else NO_ARCHIVE
    digests = {name: file.digest for name, file in area.files.items()}
    attached = all(context.attachable.get(p) == file for p, file in archive.attachments.items())
    return archive if attached and archive.files.items() <= digests.items() else NO_ARCHIVE


def _is_undisturbed(archive: Archive, context: AreaContext, records: AreaRecords) -> bool:
    register, registered = records.register, archive.registered
    return (
        archive.basis == _basis(context, register)
        and stand_alone(records)
        and not any(record_path(sourced.value) in registered for sourced in records.records)
        and (records.sample or all(_said_of(p, register) == said for p, said in registered.items()))
    )


def _basis(context: AreaContext, register: Register) -> object:
    return context.settings.sample, context.readings_digest, repr(register.editions)


def _said_of(path: str, register: Register) -> object:
    last = register.last_built(path, private=False)
    return (last.edition, last.digest, register.history(last)) if last else None


def _still_fits(archive: Archive, found: Timelines) -> bool:
    series, summary = found.public.series.get(FORECASTS), found.public.summary
    has_its_name = summary is not None and summary.name == archive.area_name
    return (
        has_its_name
        and series is not None
        and archive.lifted.still_fits(series)
        and archive.notices == _notices_in(archive.listed, found.public)
    )


def _notices_in(listed: EarlierRecords, timeline: Timeline) -> dict[str, list[Entry]]:
    """Notices are never archived, so one may yet join an old flood's report, or leave it."""
    archived = {period.flood: period for period in listed.periods}
    later = (period for period in periods(timeline.issues) if period.flood not in archived)
    found = notices_by_flood([*archived.values(), *later], timeline.issues)
    return {
        flood: [entry(version) for issue in issues for version in issue.versions]
        for flood, issues in found.items()
        if flood in archived
    }


def extend_archive(
    context: AreaContext,
    area: AreaInput,
    read: ReadArea,
    pages: Mapping[str, str],
    problems: Sequence[Problem],
    river_faults: Mapping[str, Sequence[Fault]],
) -> None:
    """Adds the floods that have grown old since. The last three arguments were just derived.

    `pages` and `river_faults` are by folder.
    """
    _, public, private_issues = read.timelines
    archive, series = read.archive, public.series.get(FORECASTS)
    floods = lifted_long_ago(series, archive.lifted.flood_count) if series else []
    if not (series and floods and public.summary and stand_alone(read.records)):
        return
    paths = {version.key for flood in floods for slot in flood for version in slot.versions}
    if any(issue.path in paths for issue in private_issues):
        return
    issues = [issue for issue in public.issues if issue.path in paths]
    files = {s.origin.file for s in read.records.records if record_path(s.value) in paths}
    asked = [content_path(attached) for issue in issues for attached in issue.record.attachments]
    listed = archive.listed.extended(issues, context.settings.sample)
    folders = paths | {flood.path for flood in listed.floods}
    in_river = (fault for name in river_faults if name in folders for fault in river_faults[name])
    extended = Archive(
        basis=_basis(context, public.register),
        files=archive.files | {name: area.files[name].digest for name in files},
        registered=archive.registered | {i.path: (i.edition, i.digest, i.history) for i in issues},
        attachments=archive.attachments | {path: context.attachable.get(path) for path in asked},
        area_name=public.summary.name,
        lifted=archive.lifted.extended(floods, series, public.sources),
        listed=listed,
        notices=_notices_in(listed, public),
        pages=archive.pages | {name: key for name, key in pages.items() if name in folders},
        problems=(*archive.problems, *(problem for problem in problems if problem.file in files)),
        river_faults=(*archive.river_faults, *in_river),
        named_in=archive.named_in | named_in(None, public._replace(issues=issues)),
    )
    context.cache.put(f"archive/{area.code}", pickle.dumps(extended, pickle.HIGHEST_PROTOCOL))

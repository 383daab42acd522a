"""Works out one area: its summary, its problems, and the view of each of its pages."""

import pickle
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from builder.model.fighting import FightingWarning
from builder.model.origin import Sourced
from builder.model.places import River
from builder.model.record import Record
from builder.model.site import Settings
from builder.pipeline.cache import Cache, digest, pack, unpack
from builder.pipeline.survey import FileFacts
from builder.problems import Fault, HayamiError, InvalidError, Problem
from builder.render import views
from builder.rules import advice
from builder.rules.board import OfficeLog, StageChange, board
from builder.rules.floods import floods
from builder.rules.history import History, Issue, area_history
from builder.rules.status import area_level, urgency
from builder.rules.summary import AreaSummary, area_readings, entry, summarise, unverified
from builder.sources.attachments import Attached, content_path, read_attachment
from builder.sources.folder import read_bytes

ARCHIVE = 0.0  # the rank of what is not in force; lower ranks are published first


class Shared(NamedTuple):
    """What every area is planned with."""

    root: Path
    settings: Settings
    glossary: dict[str, str]
    attachable: dict[str, str]  # path to digest
    cache: Cache | None


class AreaInput(NamedTuple):
    code: str
    key: str
    files: dict[str, FileFacts]
    unreadable: bool
    logs: dict[str, OfficeLog]


class AreaPlan(NamedTuple):
    key: str
    summary: AreaSummary | None  # None if nothing names the area
    problems: tuple[Problem, ...]
    dated: tuple[tuple[datetime, Problem], ...]
    attachments: dict[str, str | None]  # the digest of each file that was asked for
    parts: dict[str, tuple[str, float]]  # by folder: the digest of its view, and its rank


def read_area(shared: Shared, area: AreaInput) -> tuple[Sourced[River] | None, History]:
    key = f"areas/{area.code}"
    stored = shared.cache.get(key) if shared.cache else None
    known = pickle.loads(stored) if stored else {}
    parsed = {
        (name, facts.digest): facts.parsed
        or known.get((name, facts.digest))
        or _parse(shared.root, name, facts)
        for name, facts in area.files.items()
    }
    if shared.cache and parsed.keys() != known.keys():
        shared.cache.put(key, pickle.dumps(parsed))
    loaded = [unpack(data) for data in parsed.values()]
    described = next((s for s in loaded if isinstance(s.value, River)), None)
    river = described.value if described else None
    records: list[Sourced[Record]] = [s for s in loaded if isinstance(s.value, Record)]
    return described, area_history(records, river, shared.settings.publisher)


def plan_area(shared: Shared, area: AreaInput) -> tuple[AreaPlan, dict[str, bytes]]:
    described, history = read_area(shared, area)
    river = described.value if described else None
    problems = history.problems
    if not (river or history.issues):
        return AreaPlan(area.key, None, tuple(problems), (), {}, {}), {}
    unpublic = {s.origin.file for s in history.sources.values() if s.value.drill or s.value.draft}
    unreadable = area.unreadable or any(not p.warning and p.file not in unpublic for p in problems)
    issues = unverified(history.issues) if unreadable else history.issues
    summary = summarise(area.code, river, issues, unreadable)
    problems += advice.record_advice(history, shared.settings.sample)
    problems += advice.reading_advice(
        described, history, shared.glossary | area_readings(river, issues)
    )
    problems += advice.river_advice(described) if described else ()

    level = area_level(summary)
    rank = ARCHIVE if level == 0 else urgency(level)
    standing = {e.path: urgency(e.level) for e in summary.alerts if e.level != 0}
    standing |= {e.path: -1 for e in summary.warnings}
    found: dict[str, tuple[views.View, float]] = {}
    for issue in issues:
        view = _record_view(shared, area, river, history, issue)
        found[issue.path] = (view, standing.get(issue.path, ARCHIVE))
    past = floods(issues)
    for flood in past:
        words = area_readings(river, [i for i in issues if i.path == flood.entries[-1].path])
        live = flood.entries[-1].path in standing
        found[flood.path] = (views.FloodView(flood, summary.name, words), -0.5 if live else ARCHIVE)
    newest_first = [entry(issue) for issue in reversed(issues) if not issue.flood]
    drills = tuple(e for e in newest_first if e.path.startswith("drills/"))
    notices = tuple(e for e in newest_first if not e.path.startswith("drills/"))
    found[f"rivers/{area.code}/"] = (
        views.RiverView(summary, river, tuple(reversed(past)), notices, drills),
        rank,
    )

    asked = (content_path(a) for issue in issues for a in issue.record.attachments)
    plan = AreaPlan(
        area.key,
        summary,
        tuple(problems),
        tuple(advice.dated_advice(history)),
        {path: shared.attachable.get(path) for path in asked},
        {folder: (digest(view), rank) for folder, (view, rank) in found.items()},
    )
    return plan, {folder: pack(view) for folder, (view, _) in found.items()}


def _parse(root: Path, name: str, facts: FileFacts) -> bytes:
    from builder.sources.files import read_file

    try:
        data = read_bytes(root / name)
    except InvalidError:
        data = b""
    if digest(data) != facts.digest or not (sourced := read_file(name, data).sourced):
        raise HayamiError(
            f"{name} changed during the build.\nBuild again.",
            f"ビルド中に {name} が変更されました。\nもう一度ビルドしてください。",
        )
    return pack(sourced)


def _record_view(
    shared: Shared, area: AreaInput, river: River | None, history: History, issue: Issue
) -> views.RecordView:
    record = issue.record
    attached: list[Attached] = []
    for attachment, (origin, index) in zip(
        record.attachments, history.attached_in[issue.path], strict=True
    ):
        try:
            attached.append(read_attachment(shared.root, attachment, shared.attachable))
        except InvalidError as failure:
            history.problems.append(origin.locate(Fault(("attachments", index), failure.text)))
    stages = None
    if isinstance(record, FightingWarning):
        stages = board(record, area.logs.get(StageChange.of(record).office, OfficeLog((), ())))
    return views.RecordView(
        issue,
        area_readings(river, [issue]),
        river.links if river else (),
        tuple(attached),
        history.sources[issue.path].telegram,
        stages,
    )

"""The JSON files, and status.csv. docs/reference/data.md and assets/schema.json describe them."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import is_dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

import orjson

from builder.model.places import Gauge
from builder.model.published import SiteState
from builder.model.site import Settings
from builder.model.thresholds import Mark
from builder.render.answer_words import action, doubts_text, headline, town_words
from builder.render.prose import as_text, without_markup
from builder.render.spreadsheet import CsvCell, spreadsheet
from builder.render.views import HomeView, RecordView
from builder.rules.bulletin.table import Column
from builder.rules.present.answer import Answer
from builder.rules.present.towns import TownStatus
from builder.rules.state import State
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import AreaSummary, Claim, Entry

_LEFT_OUT = {"area", "issued", "sent", "markup", "draft", "attachments", "stations", "step_minutes"}


def to_json(value: object) -> bytes:
    return orjson.dumps(value, _plain, orjson.OPT_PASSTHROUGH_DATACLASS | orjson.OPT_NON_STR_KEYS)


def _plain(value: object) -> object:
    if isinstance(value, Decimal):  # a string keeps the digits issued
        return str(value)
    if isinstance(value, tuple):  # orjson leaves a named one to us
        return list(value)
    if isinstance(value, Gauge):  # crests are no part of a record
        return {key: held for key, held in vars(value).items() if key != "crests"}
    assert is_dataclass(value), value
    return vars(value)


def _revision(*content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:16]


def _said(area: AreaSummary) -> tuple[object, ...]:
    claims = [(c.entry and (c.entry.revision or c.entry.path), *c[1:]) for c in area.claims]
    return (
        area.code,
        area.name,
        area.retired,
        claims,
        [e.revision for e in area.warnings],
        area.warnings_unread,
    )


def revision(areas: Iterable[AreaSummary], unreadable: bool = False) -> str:
    """A hash that changes with the areas' current levels, doubts or text, but not on a rebuild."""
    return _revision(unreadable, [(_said(a), [(t.code, t.name) for t in a.towns]) for a in areas])


def town_revision(status: TownStatus) -> str:
    """A reading is not a fact, and two offices may have different releases of Japan Post's list."""
    town = replace(status.town, reading="")
    return _revision(town, status.state, [_said(area) for area in status.areas])


def record_revision(entry: Entry, area: AreaSummary | None) -> str:
    """Includes the area's doubts, so that an open record page refreshes when they change."""
    return _revision(entry.revision, area.state.doubts if area and entry.has_level else ())


def record_json(view: RecordView, settings: Settings) -> bytes:
    record, table = without_markup(view.issue.record), view.issue.table
    data: dict[str, Any] = {
        "type": record.TYPE,
        "sample": settings.sample,
        "area_code": record.area,
        "issued_at": record.issued,
        "updated_at": record.updated,
        "version": view.issue.version,
        "changed_at": history.changed_at if (history := view.issue.history) else None,
        "title": record.title,
        "path": view.issue.path,
        **{key: value for key, value in vars(record).items() if key not in _LEFT_OUT},
        **({} if record.withdrawn else record.derived()),
        "attachments": [{"file": a.name, "title": a.title, "alt": a.alt} for a in view.attachments],
    }
    if view.board:
        data["board"] = [{"station": name, "stage": stage} for name, stage in view.board.rows]
    if table:
        data |= {
            "level": table.level,
            "breakdown_known": table.breakdown_known,
            "stations": [_station(column) for column in table.columns],
            "municipalities": [
                {
                    "code": r.municipality.code,
                    "name": r.municipality.name,
                    "level": r.level,
                    "mark": r.mark,
                }
                for r in table.rows
            ],
        }
    return to_json(data)


def _station(column: Column) -> dict[str, object]:
    station = column.station
    return {
        "name": station.name,
        "code": station.code,
        "level": column.level,
        "mark": column.mark,
        "flooding": station.flooding or None,
        "rivers": station.rivers,
        "unit": station.unit,
        "thresholds": _marks(station.marks),
        "other_thresholds": _marks(station.other_marks),
        "values": [
            {"at": time, "value": value if isinstance(value, Decimal) else None}
            for time, value in zip(station.times, station.values, strict=False)
        ],
        "municipalities": [town.code for town in station.municipalities],
    }


def _marks(marks: Iterable[Mark]) -> list[dict[str, object]]:
    return [{"key": m.key, "name": m.name, "value": m.value, "unit": m.unit} for m in marks]


def _entry(entry: Entry) -> dict[str, object]:
    return {
        "type": entry.kind,
        "series": entry.series,
        "serial": entry.serial,
        "title": entry.title,
        "headline": as_text(entry.summary, entry.markup),
        "issued_at": entry.issued.isoformat(),
        "updated_at": entry.updated.isoformat(),
        "action": entry.action,
        "issuers": entry.issuers,
        "path": entry.path,
    }


def _claim(claim: Claim, entry: Entry) -> dict[str, object]:
    """The next build reads these keys back, to tell whether the record has gone."""
    return _entry(entry) | {
        "last_known_level": claim.level,
        "municipalities": claim.levels,
        "stations": entry.stations,
        "lost": entry.state == RecordState.LOST,
    }


def _state(state: State) -> dict[str, object]:
    return {
        "level": state.level,
        "uncertain": bool(state.doubts),
        "last_known_level": state.last_known,
        "doubts": state.doubts,
    }


def _town(answer: Answer, settings: Settings) -> dict[str, object]:
    last_record = answer.leading.entry
    stamp = "【見本】" if settings.sample else ""
    return {
        "code": answer.town.code,
        "name": answer.town.name,
        "prefecture": answer.town.prefecture,
        **_state(answer.state),
        "issued_at": last_record.issued.isoformat() if last_record else None,
        "headline": stamp + headline(answer),
        "action": stamp + action(answer, settings.official_url),
        "areas": [
            {
                "code": c.area.code,
                "name": c.area.name,
                **_state(c.state),
                "path": c.entry.path if c.entry else None,
                "through": c.through.code if c.through else None,
                "former": c.former,
            }
            for c in answer.status.causes
        ],
    }


def _area(area: AreaSummary) -> dict[str, object]:
    claims = [_claim(c, c.entry) for c in area.claims if c.entry and c.entry.area == area.code]
    return {
        "code": area.code,
        "name": area.name,
        **_state(area.state),
        "retired": area.retired,
        "register": area.register,
        "latest": [*claims, *map(_entry, area.warnings)],
    }


def status_json(now: datetime, settings: Settings, view: HomeView) -> bytes:
    return to_json(
        {
            "generated_at": now,
            "sample": settings.sample,
            "revisions": [view.state.revision],
            "municipalities": [_town(Answer(status), settings) for status in view.towns],
            "areas": [_area(area) for area in view.areas],
        }
    )


def town_json(now: datetime, settings: Settings, answer: Answer) -> bytes:
    """The site's status.json for one municipality, with its keys at the top as well."""
    town, revisions = _town(answer, settings), [town_revision(answer.status)]
    head = {"generated_at": now, "sample": settings.sample, "revisions": revisions}
    return to_json({**head, **town, "municipalities": [town]})


def latest_json(settings: Settings, revisions: Sequence[str]) -> bytes:
    """Open pages poll this file, so it is small and changes only when a revision does."""
    return to_json({"sample": settings.sample, "revisions": revisions})


def state_of_site(areas: Sequence[AreaSummary], unreadable: bool) -> SiteState:
    listed = [entry.revision for area in areas for entry in (*area.recent, *area.drills)]
    registers = [area.register for area in areas]
    return SiteState.of(revision(areas, unreadable), registers, _revision(listed))


def site_latest_json(settings: Settings, state: SiteState) -> bytes:
    """The site's own also tells a sender whether the host has what was sent."""
    return to_json(
        {
            "sample": settings.sample,
            "revisions": [state.revision],
            "registers": state.registers,
            "listed": state.listed,
        }
    )


def status_csv(settings: Settings, towns: Sequence[TownStatus]) -> bytes:
    headings = [
        "市区町村コード",
        "都道府県",
        "市区町村",
        "レベル",
        "状況",
        "河川",
        "発表日時",
        "備考",
    ]
    return spreadsheet(headings, (_status_row(Answer(status), settings) for status in towns))


def _status_row(answer: Answer, settings: Settings) -> list[CsvCell]:
    town, state, cause = answer.town, answer.state, answer.leading
    notes = ["見本"] if settings.sample else []
    if state.doubts:
        doubt = doubts_text(answer).removeprefix(f"{cause.area.name}：")  # it has a column
        notes += [
            "不明の河川あり",
            f"{doubt}公式の洪水予報（{settings.official_url}）を確認してください。",
        ]
    return [
        town.code,
        town.prefecture,
        town.name,
        "不明" if state.level is None else state.level,
        town_words(answer),
        cause.area.name,
        cause.entry.issued if cause.entry else "",
        "・".join(notes),
    ]

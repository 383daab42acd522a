"""What the parts of a flood bulletin's or 水位到達情報's sheet show. The layouts only word it."""

from collections.abc import Sequence
from typing import NamedTuple

from builder.model.flood import Basin, FloodBulletin, Station
from builder.model.places import Link
from builder.model.site import Settings
from builder.render.lookup_sheet import ShownLookup, shown_lookup
from builder.render.main_texts import HeadedText, headed_texts
from builder.render.sheet_links import default_links
from builder.render.views import RecordView
from builder.rules.bulletin.table import Table
from builder.rules.report.hydrographs import TimedValue
from builder.rules.timeline.issue import RecordState


class MeasuredStation(NamedTuple):
    station: Station
    level: int | None
    readings: list[TimedValue]
    forecasts: list[TimedValue]


class RainTable(NamedTuple):
    headings: tuple[str, ...]
    basins: list[Basin]


class SheetParts(NamedTuple):
    texts: list[HeadedText]
    lookup: ShownLookup
    rain_tables: list[RainTable]
    measured: list[MeasuredStation]
    charged: list[Station]  # those with a 受け持ち区間
    links: Sequence[Link]
    is_brief: bool  # the emergency version, which has a headline and nothing else


def sheet_parts(view: RecordView, table: Table, settings: Settings) -> SheetParts:
    record = view.issue.record
    texts = headed_texts(getattr(record, "texts", ()), table)
    measured = _measured(table)
    rainfall = record.rainfall if isinstance(record, FloodBulletin) else None
    links_to_towns = not record.drill and view.issue.state != RecordState.CORRECTED
    return SheetParts(
        texts=texts,
        lookup=shown_lookup(table, links_to_towns),
        rain_tables=_rain_tables(rainfall.basins) if rainfall else [],
        measured=measured,
        charged=[station for station in getattr(record, "stations", ()) if station.sections],
        links=(view.links + settings.links) or default_links(table.columns),
        is_brief=not (texts or measured or rainfall),
    )


def _measured(table: Table) -> list[MeasuredStation]:
    measured = []
    for column in table.columns:
        station = column.station
        if station.values:
            points = list(zip(station.times, station.values, strict=False))
            measured.append(MeasuredStation(station, column.level, points[:1], points[1:]))
    return measured


def _rain_tables(basins: Sequence[Basin]) -> list[RainTable]:
    """Basins share a table only where they share their periods."""
    tables: dict[tuple[str, ...], list[Basin]] = {}
    for basin in basins:
        tables.setdefault(tuple(period.heading for period in basin.periods), []).append(basin)
    return [RainTable(*table) for table in tables.items()]

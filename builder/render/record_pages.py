"""The files of a record, and of a flood."""

import re
from collections.abc import Sequence
from datetime import UTC

from builder.model.flood import FloodBulletin, untagged
from builder.render import charts, data, views
from builder.render.exported import exported
from builder.render.flood_chart import flood_figure
from builder.render.floods import flood_path
from builder.render.layouts import Layouts, Rendered
from builder.render.prose import without_markup
from builder.render.ruby import remembered_readings
from builder.render.sheet_parts import sheet_parts
from builder.render.standby import source_json
from builder.render.wording import stamps
from builder.rules.timeline.summary import Entry, entry


def figures(view: views.View) -> list[str]:
    """The Plotly figures that the view's page shows, in order."""
    if isinstance(view, views.FloodView):
        return [flood_figure(graph) for graph in view.flood.hydrographs]
    record = view.issue.record if isinstance(view, views.RecordView) else None
    if isinstance(record, FloodBulletin) and record.form == "chart":
        return [charts.level_chart(station) for station in record.stations if station.values]
    return []


def record_pages(layouts: Layouts, view: views.RecordView, svgs: Sequence[str | None]) -> Rendered:
    issue, settings = view.issue, layouts.site.settings
    record, folder = issue.record, issue.path
    name = record.FILE_STEM
    layout = "withdrawn" if record.withdrawn else record.layout
    files = layouts.file(
        f"records/{layout}.html",
        f"{folder}index.html",
        readings=remembered_readings(view.readings, layouts.glossary),
        view=view,
        record=record,
        table=issue.table,
        entry=(listed := entry(issue)),
        revision=data.record_revision(listed, view.area),
        markup=record.markup,
        name=name,
        stamps=stamps(record, issue.state, settings.sample),
        headline=_headline(view),
        flood=flood_path(record.area, issue.flood) if issue.flood else "",
        charts=svgs,
        parts=sheet_parts(view, issue.table, settings) if issue.table else None,
        issued_apart=_is_issued_apart(record.title),
    )
    files[f"{folder}source.json"] = source_json(view, settings)
    # Markup is costly to take out, so the JSON and the telegram share one copy without it.
    plain = without_markup(record)
    plain_view = view._replace(issue=issue._replace(record=plain))
    files[f"{folder}{name}.json"] = data.record_json(plain_view, settings)
    files |= {folder + attached.name: attached.data for attached in view.attachments}
    if isinstance(plain, FloodBulletin):
        files |= _telegram(layouts, view, plain, f"{folder}bulletin.xml")
    return Rendered(files, layouts.sheet(folder, f"{name}.pdf", record.issued))


def _headline(view: views.RecordView) -> str:
    """The title holds the level, so the sheet drops the headline's tag, unless the two disagree."""
    headline = getattr(view.issue.record, "headline", "")
    return headline if view.issue.contradictory else untagged(headline)


def _is_issued_apart(title: str) -> bool:
    """JMA's sheet does not call a 氾濫特別警報 joint. The earlier 氾濫発生情報 was."""
    return "氾濫特別警報" in title


def _telegram(
    layouts: Layouts, view: views.RecordView, record: FloodBulletin, path: str
) -> dict[str, bytes]:
    # Samples and drafts are marked 訓練, so that no system takes their XML for a real warning.
    unreal = (layouts.site.settings.sample or record.draft) and not record.drill
    if not view.telegram:
        status = "drill" if unreal else record.status
        coded = exported(record, view.issue.codes)
        return layouts.file("telegram.xml", path, record=coded, status=status, UTC=UTC)
    if not unreal:
        return {path: view.telegram}
    pattern = r"(<(?:\w+:)?Status\b[^>]*>).*?(</(?:\w+:)?Status>)"
    return {
        path: re.sub(
            pattern, r"\1訓練\2", view.telegram.decode(), count=1, flags=re.DOTALL
        ).encode()
    }


def lost_record_page(layouts: Layouts, lost: Entry) -> dict[str, bytes]:
    path, issued_apart = f"{lost.path}index.html", _is_issued_apart(lost.title)
    return layouts.file("records/lost.html", path, entry=lost, issued_apart=issued_apart)


def flood_pages(layouts: Layouts, view: views.FloodView, svgs: Sequence[str | None]) -> Rendered:
    revision = data.record_revision(view.flood.entries[-1], view.area)
    path = f"{view.flood.path}index.html"
    page = layouts.file(
        "flood.html", path, view.readings, view=view, charts=svgs, revision=revision
    )
    updated = view.flood.entries[-1].updated
    sheet = layouts.sheet(view.flood.path, "report.pdf", updated) if view.with_pdf else None
    return Rendered({f"{view.flood.path}flood.csv": view.report.csv} | page, sheet)

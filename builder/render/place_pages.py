"""The files of a river, a municipality and a prefecture."""

from collections.abc import Sequence
from typing import Any

from builder.render import data, views
from builder.render.answer_words import town_announcement
from builder.render.languages import languages
from builder.render.layouts import FEED_LENGTH, Layouts, Rendered
from builder.render.ruby import Readings
from builder.render.standby import records_json, register_path
from builder.render.town_links import town_links
from builder.render.wording import announcement
from builder.rules.present import history
from builder.rules.present.answer import Answer
from builder.rules.present.river_table import river_table
from builder.rules.present.towns import TownStatus
from builder.rules.timeline.issue import RecordState
from builder.rules.timeline.summary import AreaSummary, Entry, newest
from builder.sources.postal import directory

# In pixels. A table that is taller than its frame scrolls, under its level and its head.
_FRAME_HEIGHT, _ROW_HEIGHT, _TALLEST_FRAME = 380, 50, 780


def river_pages(layouts: Layouts, view: views.RiverView) -> Rendered:
    area = view.area
    folder = f"rivers/{area.code}/"
    context = {
        "view": view,
        "area": area,
        "revision": data.revision([area]),
        "map": layouts.map({town.code: area.state_of(town.code) for town in area.towns}, [area]),
    }
    files = layouts.file("river.html", f"{folder}index.html", area.readings, **context)
    table = river_table(area, directory())
    files |= layouts.file(
        "river_embed.html", f"{folder}embed.html", area.readings, table=table, **context
    )
    files |= layouts.feed(folder, area.name, newest(area.recent, FEED_LENGTH))
    current = {e.path: e for e in (*area.alerts, *view.notices) if e.state == RecordState.CURRENT}
    revisions = [
        data.revision([area]),
        *(data.record_revision(e, area) for e in current.values()),
    ]
    files[f"{folder}latest.json"] = data.latest_json(layouts.site.settings, revisions)
    files[f"{folder}records.json"] = records_json(view, layouts.site.settings)
    if view.register:
        files[register_path(area.code)] = view.register
    return Rendered(files)


def town_pages(layouts: Layouts, view: views.TownView) -> Rendered:
    folder = f"municipalities/{view.status.town.code}/"
    context = town_context(layouts, Answer(view.status))
    files = layouts.file("municipality/index.html", f"{folder}index.html", **context)
    files |= embedded_files(layouts, folder, context)
    tables = _tables_to_frame(view.status)
    files |= layouts.file(
        "municipality/share.html", f"{folder}share.html", tables=tables, **context
    )
    for language in languages(layouts.site.settings):
        path = f"{folder}{language.name}.html"
        files |= layouts.file("municipality/language.html", path, language=language, **context)
    return Rendered(files)


def town_context(layouts: Layouts, answer: Answer) -> dict[str, Any]:
    town = answer.town
    words = _shared_readings(answer.status.areas)
    if town.reading:
        words[town.name] = town.reading
    return {
        **(_for_older_layouts(answer) if layouts.has_site_copies else {}),
        "answer": answer,
        "town": town,
        "links": town_links(town),
        "announce": town_announcement(answer),
        "revision": data.town_revision(answer.status),
        "readings": Readings(words, layouts.glossary),
        "embedded": False,
        "is_example": False,
    }


def embedded_files(layouts: Layouts, folder: str, context: dict[str, Any]) -> dict[str, bytes]:
    """The embed and the badge, which stand in a municipality's own page."""
    framed: dict[str, Any] = context | {"embedded": True}
    embed = layouts.file("municipality/embed.html", f"{folder}embed.html", **framed)
    return embed | layouts.file("municipality/badge.svg", f"{folder}badge.svg", **context)


def _tables_to_frame(status: TownStatus) -> list[tuple[AreaSummary, int]]:
    """Each river whose table has the municipality's row, and a height for its frame."""
    areas = {c.area.code: c.area for c in status.causes if not (c.through or c.former)}
    return [
        (area, min(_FRAME_HEIGHT + _ROW_HEIGHT * len(area.towns), _TALLEST_FRAME))
        for _, area in sorted(areas.items())
    ]


def _for_older_layouts(answer: Answer) -> dict[str, object]:
    """A site's copy of one part of the page may read these, which an older index.html set or was given."""
    return {
        "status": answer.status,
        "state": answer.state,
        "cause": answer.leading,
        "level": answer.level,
        "rivers": answer.rivers,
        "in_force": answer.rivers_in_force,
        "history": history.records(answer.status),
        "map": None,  # an older index.html draws one if it is given
    }


def town_data(layouts: Layouts, status: TownStatus) -> Rendered:
    folder, answer = f"municipalities/{status.town.code}/", Answer(status)
    files = town_feed(layouts, folder, answer)
    files[f"{folder}status.json"] = data.town_json(layouts.now, layouts.site.settings, answer)
    return Rendered(files)


def town_feed(layouts: Layouts, folder: str, answer: Answer, **more: Any) -> dict[str, bytes]:
    town, moments = answer.town, history.moments(answer)
    entries = [_with_whole_level(moment, town.code) for moment in moments]
    return layouts.feed(
        folder, town.name, entries, town.code, answer=answer, moments=moments, **more
    )


def _with_whole_level(moment: history.Moment, town: str) -> Entry:
    """So that a site's copy of an older feed.xml gives the level over all rivers too."""
    return moment.entry._replace(levels={town: moment.state.last_known or moment.state.level})


def prefecture_pages(layouts: Layouts, view: views.PrefectureView) -> Rendered:
    folder = f"prefectures/{view.towns[0].town.code[:2]}/"
    areas = list({area.code: area for status in view.towns for area in status.areas}.values())
    revision = data.revision(areas)
    in_force = sorted((a for a in areas if a.state.alarming), key=lambda a: a.state.urgency)
    states = {status.town.code: status.state for status in view.towns}
    files = layouts.file(
        "prefecture.html",
        f"{folder}index.html",
        view=view,
        revision=revision,
        announce=announcement(in_force),
        map=layouts.map(states, areas, neighbours=view.neighbours),
    )
    return Rendered(
        files | {f"{folder}latest.json": data.latest_json(layouts.site.settings, [revision])}
    )


def _shared_readings(areas: Sequence[AreaSummary]) -> dict[str, str]:
    words: dict[str, str] = {}
    for area in areas:
        for word, reading in area.readings.items():
            words[word] = reading if words.get(word, reading) == reading else ""
    return words

"""The files of a river, a municipality and a prefecture."""

from collections.abc import Sequence

from builder.render import data, views
from builder.render.layouts import FEED_LENGTH, Layouts, Rendered, newest
from builder.render.ruby import Readings
from builder.render.standby import records_json
from builder.render.wording import announcement
from builder.rules.present.towns import TownStatus
from builder.rules.state import highest
from builder.rules.timeline.summary import RECENT, AreaSummary, Entry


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
    files |= layouts.feed(folder, area.name, newest(area.recent, FEED_LENGTH))
    current = {e.path: e for e in (*area.alerts, *view.notices) if e.state == "current"}
    revisions = [
        data.revision([area]),
        *(data.record_revision(e, area) for e in current.values()),
    ]
    files[f"{folder}latest.json"] = data.latest_json(layouts.site.settings, revisions)
    files[f"{folder}records.json"] = records_json(view, layouts.site.settings)
    return Rendered(files)


def town_pages(layouts: Layouts, view: views.TownView) -> Rendered:
    status = view.status
    town, areas = status.town, status.areas
    folder = f"municipalities/{town.code}/"
    words = _shared_readings(areas) | ({town.name: town.reading} if town.reading else {})
    context = {
        "status": status,
        "town": town,
        "history": _history(status),
        "revision": data.town_revision(status),
        "readings": Readings(words, layouts.glossary),
        "map": layouts.map(
            {town.code: status.state}, areas, small=True, neighbours=view.neighbours
        ),
    }
    files: dict[str, bytes] = {}
    for name in ("index.html", "embed.html", "share.html", "badge.svg"):
        files |= layouts.file(f"municipality/{name}", folder + name, None, **context)
    return Rendered(files)


def town_data(layouts: Layouts, status: TownStatus) -> Rendered:
    town = status.town
    folder = f"municipalities/{town.code}/"
    files = layouts.feed(folder, town.name, _history(status), town.code)
    files[f"{folder}status.json"] = data.town_json(layouts.now, layouts.site.settings, status)
    return Rendered(files)


def _history(status: TownStatus) -> list[Entry]:
    """The recent records that name the municipality, each with the level that it gave there."""
    own = status.town.code
    codes = {own, *(cause.through.code for cause in status.causes if cause.through)}
    naming = (e for area in status.areas for e in area.recent if codes & e.levels.keys())
    return [
        e._replace(levels={own: highest(e.levels[code] for code in codes & e.levels.keys())})
        for e in newest(naming, RECENT)
    ]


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

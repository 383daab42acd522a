"""Renders the site-wide pages and data files."""

import re
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import Any

from markupsafe import Markup

from builder.model.times import JST, era_date
from builder.render import data, history, maps, search, views
from builder.render.languages import languages
from builder.render.layouts import FEED_LENGTH, Layouts, Rendered
from builder.render.ruby import once_a_paragraph
from builder.render.standby import standby_json
from builder.render.wording import announcement
from builder.rules.present.towns import TownStatus
from builder.rules.state import Doubt
from builder.rules.timeline.summary import newest


def table_pages(layouts: Layouts, view: views.TableView) -> Rendered:
    latest = max((e.updated for area in view.areas for e in area.alerts), default=None)
    # With no bulletin to date it, the sheet has the day's date, and so is printed once a day at most.
    today = layouts.now.astimezone(JST).replace(hour=0, minute=0, second=0, microsecond=0)
    towns = sorted(view.towns, key=lambda status: status.state.urgency)
    files = layouts.file(
        "hayamihyo.html",
        "hayamihyo/index.html",
        view=view,
        towns=towns,
        raised=[status for status in towns if status.state.alarming],
        partial=[status for status in towns if status.uncertain and not status.state.alarming],
        calm=[status for status in towns if status.state.calm],
        latest=latest,
        made_on=era_date(today),
        map=_whole_map(layouts, view),
        revision=view.state.revision,
    )
    return Rendered(files, layouts.sheet("hayamihyo/", "hayamihyo.pdf", latest or today))


def _by_prefecture(statuses: Iterable[TownStatus]) -> dict[str, list[TownStatus]]:
    """From north to south, as the codes run."""
    found: dict[str, list[TownStatus]] = {}
    for status in sorted(statuses, key=lambda status: status.town.code):
        found.setdefault(status.town.prefecture, []).append(status)
    return found


def home_pages(layouts: Layouts, view: views.HomeView) -> Rendered:
    settings, areas = layouts.site.settings, view.areas
    recent = newest((entry for area in areas for entry in area.recent), FEED_LENGTH)
    ranked = sorted(areas, key=lambda area: area.state.urgency)
    in_force = [area for area in ranked if area.state.alarming]
    raised = (status for status in view.towns if status.state.alarming)
    context: dict[str, Any] = {
        "view": view,
        "recent": recent,
        "map": _whole_map(layouts, view),
        "ranked": ranked,
        "in_force": in_force,
        "raised": sorted(raised, key=lambda status: status.state.urgency),
        "not_carried": [area for area in areas if Doubt.NOT_CARRIED in area.state.doubts],
        "announce": announcement(in_force),
        "prefectures": _by_prefecture(view.towns),
        "by_prefecture": _by_prefecture,
        "warnings": newest((e for area in areas for e in area.warnings), None),
        "drills": newest((entry for area in areas for entry in area.drills), FEED_LENGTH),
        "revision": view.state.revision,
    }
    files = layouts.feed("", "", recent)
    lists = ["", "rivers", "municipalities", "warnings"]
    if context["drills"]:
        lists.append("drills")
    for name in lists:
        path = str(PurePosixPath(name, "index.html"))
        files |= layouts.file(f"{name or 'index'}.html", path, **context)
    for language in languages(settings):
        if language.has_index:
            path = f"{language.name}.html"
            files |= layouts.file("language_index.html", path, language=language, **context)
    if settings.sample:
        files["clock.js"] = search.script("Latest", max((e.updated for e in recent), default=None))
    if settings.base_url:  # a sitemap's addresses must be absolute
        files |= layouts.file("sitemap.xml", "sitemap.xml", **context)
    return Rendered(
        files
        | layouts.file("robots.txt", "robots.txt")
        | {
            "status.json": data.status_json(layouts.now, settings, view),
            "status.csv": data.status_csv(settings, view.towns),
            "latest.json": data.site_latest_json(settings, view.state),
        }
    )


def history_pages(layouts: Layouts, view: views.HistoryView) -> Rendered:
    items = history.in_order_of_time(view.areas)
    floods = [(name, item) for name, item in reversed(items) if item.flood]
    files = {f"history/{view.year}.csv": history.year_csv(items)} if view.year else {}
    path = "history/index.html" if view.is_newest else f"history/{view.year}.html"
    return Rendered(files | layouts.file("history.html", path, view=view, floods=floods))


def standing_pages(layouts: Layouts) -> Rendered:
    # The 404 page is served at any depth, so its links cannot be relative.
    base = re.sub(r"^https?://[^/]*", "", layouts.site.settings.address(""))
    files = layouts.file("404.html", "404.html", root=base)
    files["standby.json"] = standby_json(layouts.site)
    for page in layouts.site.pages:
        from builder.render.markdown import to_html

        body = Markup(once_a_paragraph(to_html(page.body, layouts.glossary, page=True)))
        files |= layouts.file("page.html", f"pages/{page.name}/index.html", page=page, body=body)
    return Rendered(files)


def _whole_map(layouts: Layouts, view: views.HomeView | views.TableView) -> maps.Map | None:
    states, atlas = {status.town.code: status.state for status in view.towns}, layouts.site.atlas
    if atlas and atlas.prefectures:
        return maps.prefecture_map(atlas, states)
    return layouts.map(states, view.areas)


def assets(layouts: Layouts) -> Rendered:
    """CSS files are left out, because each page has its styles inlined."""
    files = layouts.site.files.items()
    return Rendered({p: d for p, d in files if p.startswith("assets/") and not p.endswith(".css")})

"""Turns each view into its files."""

from collections.abc import Sequence

from markupsafe import Markup

from builder.render import place_pages, record_pages, search, site_pages, views
from builder.render.examples import example_pages
from builder.render.layouts import Layouts, Rendered
from builder.render.wall_sheet import wall_sheet


def render(layouts: Layouts, view: views.View, drawn: Sequence[str] = ()) -> Rendered:
    """`drawn` holds the SVG of each of the view's figures, or "" where there is none."""
    svgs = list(map(Markup, drawn))
    match view:
        case views.RecordView():
            return record_pages.record_pages(layouts, view, svgs)
        case views.FloodView():
            return record_pages.flood_pages(layouts, view, svgs)
        case views.RiverView():
            return place_pages.river_pages(layouts, view)
        case views.HistoryView():
            return site_pages.history_pages(layouts, view)
        case views.TownView():
            return place_pages.town_pages(layouts, view)
        case views.TownDataView(status):
            return place_pages.town_data(layouts, status)
        case views.WallSheetView():
            return wall_sheet(layouts, view)
        case views.PrefectureView():
            return place_pages.prefecture_pages(layouts, view)
        case views.TableView():
            return site_pages.table_pages(layouts, view)
        case views.HomeView():
            return site_pages.home_pages(layouts, view)
        case views.SearchView():
            return Rendered({"places.js": search.places_script(view, layouts.glossary)})
        case views.StandingView():
            return site_pages.standing_pages(layouts)
        case views.NeighbourhoodsView(codes):
            return Rendered(search.neighbourhood_scripts(codes))
        case views.ExamplesView():
            return example_pages(layouts)
        case views.AssetsView():
            layouts.try_unused()  # here, since this view is rendered whenever a layout changes
            return site_pages.assets(layouts)

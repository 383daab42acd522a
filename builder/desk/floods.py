"""The floods that the site has had, each with the button that saves it for the files."""

from flask import Blueprint, Response, abort, render_template, request

from builder.desk.desk import desk, require_mode
from builder.desk.flood_papers import FloodPapers
from builder.model.times import fiscal_year_name
from builder.render.floods import flood_path
from builder.render.history import in_order_of_time

screens = Blueprint("floods", __name__, url_prefix="/floods")
screens.add_app_template_filter(fiscal_year_name)


@screens.before_request
def _only_real_ones() -> None:
    require_mode(drill=False)


@screens.get("/")
def every() -> str:
    of_areas = (area.years.items() for area in desk.content.areas.values())
    years = sorted({year for kept in of_areas for year, part in kept if part.floods}, reverse=True)
    year = request.args.get("year", years[0] if years else None, type=int)
    if years and year not in years:
        abort(404)
    items = reversed(in_order_of_time(desk.content.fiscal_year(year)))
    floods = [(name, item.began, item.flood) for name, item in items if item.flood]
    return render_template("floods.html", floods=floods, years=years, year=year)


@screens.get("/rivers/<code>/<stamp>/papers.zip")
def papers(code: str, stamp: str) -> Response:
    content, folder = desk.content, flood_path(code, stamp)
    if code not in content.areas or folder not in content.areas[code].pages:
        abort(404)
    of_flood = FloodPapers(content, code, stamp, desk.logbook.lines())
    files = of_flood.files()  # while no other screen can change them
    return Response(
        of_flood.zipped(files, desk.flood_report(content, folder)),
        mimetype="application/zip",
        headers={
            "Content-Disposition": f"attachment; filename=flood-{code}-{stamp}.zip",
            "Cache-Control": "no-store",
        },
    )

"""Set-up from files: areas and stations from tables, and the boundaries for the maps."""

import io
import shutil
from pathlib import Path, PureWindowsPath

from flask import flash, redirect, render_template, request, send_file, url_for
from werkzeug.wrappers import Response

from builder.desk.desk import desk, last_officer
from builder.desk.setup.editing import saved
from builder.imports.river_files import RiverFiles, carried_rivers
from builder.imports.station_workbook import FILE_NAME, station_workbook
from builder.model.municipal_codes import PREFECTURES
from builder.model.places import River
from builder.problems import UsageError, by_danger, errors_in
from builder.sources.folder import ATLAS
from builder.sources.tables import ENDINGS
from builder.system.logbook import LogAct

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def tables() -> Response | str:
    if request.method == "GET":
        return render_template("setup_tables.html", endings=ENDINGS)
    _uploaded("tables")
    return redirect(url_for(".areas"), 303)


def station_list() -> Response:
    workbook = station_workbook(carried_rivers(desk.root))
    return send_file(io.BytesIO(workbook.data), _XLSX, as_attachment=True, download_name=FILE_NAME)


def boundaries() -> Response | str:
    if request.method == "GET":
        return render_template("setup_map.html")
    from builder.imports.boundaries import import_map  # Shapely is slow to import

    try:
        atlas = import_map(desk.content, _uploaded("map"), request.form.get("credit", "").strip())
    finally:
        shutil.rmtree(desk.private / "map", ignore_errors=True)
    desk.log(last_officer(), LogAct.CONFIGURED, ATLAS, drill=False)
    saved(f"{len(atlas.towns)}市区町村の境界を読み込みました。")
    return redirect(url_for(".boundaries"), 303)


def _uploaded(field: str) -> list[Path]:
    folder = desk.private / field
    shutil.rmtree(folder, ignore_errors=True)
    for number, upload in enumerate(filter(None, request.files.getlist(field))):
        # The name is kept for the messages; a folder each keeps two of one name apart.
        name = "".join(c for c in PureWindowsPath(upload.filename or "").name if c.isprintable())
        (folder / str(number)).mkdir(parents=True)
        upload.save(folder / str(number) / (name[-60:].strip(". ") or "表"))
    return sorted(folder.glob("*/*"))


def areas() -> Response | str:
    files = RiverFiles(desk.root, sorted(desk.private.glob("tables/*/*"), key=lambda p: p.name))
    files.checked([])
    found = files.importer.rivers
    if request.method == "GET":
        listed: dict[str, list[River]] = {}
        for river in found.values():
            _, known = files.existing.get(river.code, ("", river))
            towns = (
                town
                for gauge in (*river.stations, *known.stations)
                for town in gauge.municipalities
            )
            for prefecture in {town.code[:2] for town in towns} or {""}:
                listed.setdefault(prefecture, []).append(river)
        ours = {code for code, (_, river) in files.existing.items() if river.carried}
        ticked = ours | files.importer.in_office_lists
        problems = (p for code in sorted(ticked) for p in files.importer.problems.get(code, ()))
        return render_template(
            "setup_areas.html",
            errors=errors_in(list(problems)),
            listed=[(PREFECTURES.get(key, "その他"), listed[key]) for key in sorted(listed)],
            ticked=ticked,
            edited=files.edited_rivers(),
        )
    ours = found.keys() & request.form.getlist("area")
    if not ours:
        raise UsageError(
            "No area is chosen.\nGo back, and tick yours.",
            "区域が選ばれていません。\n前の画面に戻って、担当する区域にチェックを入れてください。",
        )
    chosen, overwrite = sorted(ours), "overwrite" in request.form
    others = files.other_rivers(chosen, desk.settings.fetch if desk.root.is_dir() else None)
    warnings = files.checked([*chosen, *others])
    warnings += files.write_excerpts(others.values(), overwrite)
    written, conflicts = files.write(chosen, ours, (), overwrite)
    desk.log(
        last_officer(), LogAct.CONFIGURED, "rivers/", drill=False, detail=f"表から{written}区域"
    )
    flash(f"{written}区域を登録しました。" if written else "変わった区域はありません。")
    if names := "、".join(river.name for river in others.values() if not river.carried):
        flash(
            f"同じ市区町村に関わる {names} は、掲載対象外です。"
            "掲載するときは、もう一度表を読み込んで、その区域にチェックを入れてください。"
        )
    river_names = {file: river.name for file, river in files.existing.values()}
    for problem in by_danger([*warnings, *conflicts]):
        flash(f"{river_names.get(problem.file, problem.file)}：{problem.on_a_form}")
    return redirect(url_for(".rivers"), 303)

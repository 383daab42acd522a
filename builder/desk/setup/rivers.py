"""The site's areas: what each still lacks, and its form."""

from itertools import chain, count

from flask import abort, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from builder.desk.desk import desk
from builder.desk.setup.editing import Reply, file_of, saved
from builder.desk.setup.leftovers import are_drills, put_away, records_of
from builder.desk.setup.river_editor import RevisionEditor, RiverEditor
from builder.model.notation import parse_code
from builder.model.places import River
from builder.problems import InvalidError, UsageError
from builder.relay.recipients import read_recipients
from builder.sources.folder import FileRole


def described_rivers() -> list[River]:
    areas = [area for area in desk.content.present.areas if area.described]
    return [river for area in areas if (river := desk.content.timeline(area.code)[0])]


def without_towns(river: River) -> list[str]:
    """A warning at one of these stations would reach no municipality of its own."""
    gauges = river.gauges if river.carried and not river.retired else ()
    return [gauge.name for gauge in gauges if not gauge.municipalities]


def without_thresholds(river: River) -> list[str]:
    """No level can be suggested at these stations."""
    gauges = river.stations if river.carried and not river.retired else ()
    return [gauge.name for gauge in gauges if not gauge.marks]


def _towns(river: River) -> str:
    by_prefecture: dict[str, dict[str, None]] = {}
    for gauge in river.gauges:
        for town in gauge.municipalities:
            by_prefecture.setdefault(town.prefecture, {})[town.name] = None
    return "／".join(f"{name} {'、'.join(towns)}" for name, towns in by_prefecture.items())


def rivers() -> str:
    def problems(river: River) -> list[str]:
        name = file_of(FileRole.RIVER, river.code)
        return [p.text.cause.ja for p in desk.content.problems if p.file == name]

    return render_template(
        "setup_rivers.html",
        rivers=described_rivers(),
        without_towns=without_towns,
        towns=_towns,
        problems=problems,
    )


def river(code: str) -> Reply:
    if not (name := file_of(FileRole.RIVER, code)):
        abort(404)
    return RevisionEditor(name).screen("setup_river.html", _list, new=False)


def remove_river(code: str) -> Response:
    if not (name := file_of(FileRole.RIVER, code)):
        return redirect(_list(), 303)  # as by a second click
    if not are_drills(records := records_of(code)):
        raise UsageError(
            "An area with real records cannot be removed.\nIf no more are issued for it, tick この区域を廃止する.",
            "本物の発表がある区域は、消せません。\n発表を終えるなら、「この区域を廃止する」にチェックを入れます。",
        )
    put_away([*records, name])
    saved("区域を消しました。")
    return redirect(_list(), 303)


def new_river() -> Reply:
    # A code that was once used is not offered, or its recipients would pass to this river.
    bodies = read_recipients(desk.content).by_name.values()
    used = {*desk.content.inputs, *(area for body in bodies for area in body.areas)}
    code = next(free for n in count(1) if (free := f"area{n}") not in used)
    editor = RiverEditor(_free_name(request.form.get("code", code)), "code:\nname:\n")
    blank = {"code": code, "stations": [{}], "offices": [{"name": desk.settings.publisher}]}
    return editor.screen("setup_river.html", _list, blank, new=True)


def _list() -> str:
    return url_for(".rivers")


def _free_name(code: str) -> str:
    try:
        stem = parse_code(code)
    except InvalidError:  # the form says so, and nothing is written
        stem = "new"
    numbered = (f"rivers/{stem}_{number}.yaml" for number in count(2))
    names = chain([f"rivers/{stem}.yaml"], numbered)
    return next(name for name in names if not (desk.root / name).exists())

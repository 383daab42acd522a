"""A municipality's sheet for the wall, which is true all year."""

from collections.abc import Iterator, Sequence

from builder.model.thresholds import THRESHOLDS, Mark
from builder.register.identity import facts_digest
from builder.render.layouts import Layouts, Rendered
from builder.render.qr import wall_qr
from builder.render.views import WallSheetView


def wall_sheet(layouts: Layouts, view: WallSheetView) -> Rendered:
    town, settings = view.town, layouts.site.settings
    folder = f"municipalities/{town.code}/"
    address = settings.address(f"{folder}index.html") if settings.base_url else ""
    rivers = [(river, river.stations) for river in view.rivers]
    marks = [mark for _, stations in rivers for s in stations for mark in s.marks.values()]
    words = {word: to for river in view.rivers for word, to in river.station_list.readings.items()}
    facts = [(river.name, river.coverage.value, stations) for river, stations in rivers]
    files = layouts.file(
        "municipality/sheet.html",
        f"{folder}sheet.html",
        words | ({town.name: town.reading} if town.reading else {}),
        town=town,
        rivers=rivers,
        thresholds=[*_columns(marks)],
        address=address,
        qr=wall_qr(address) if address else "",
        version=facts_digest(town.name, address, facts)[:4].upper(),
    )
    return Rendered(files)


def _columns(marks: Sequence[Mark]) -> Iterator[tuple[str, str, int | None]]:
    """Each threshold that a station has. Where both 水位 and 流量 stand under it, its name says neither."""
    for key, stem, band in THRESHOLDS:
        if names := {mark.name for mark in marks if mark.key == key}:
            yield key, names.pop() if len(names) == 1 else stem, band

"""Small boundaries in GeoJSON, and their import."""

import json

from tests.office import CITY, TOWN, VILLAGE

BESIDE, FAR, ISLAND = "35203", "01202", "35204"
CELLS = {CITY: (131, 34), TOWN: (131.2, 34), VILLAGE: (131.4, 34), BESIDE: (131, 34.2), FAR: (141, 42), ISLAND: (133, 31)}  # fmt: skip


def square(x, y, side=0.2):
    return [[[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]]


def feature(kind, coordinates, **keys):
    return {
        "type": "Feature",
        "properties": keys,
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def geojson(cells=CELLS, key="N03_007", ending="", more=()):
    shapes = [feature("Polygon", square(*at), **{key: code + ending}) for code, at in cells.items()]
    return json.dumps({"type": "FeatureCollection", "features": [*shapes, *more]})


def import_map(office, text, *flags, status=0):
    (office.folder / "a.json").write_text(text, "utf-8")
    return office.run("import-map", office.folder / "a.json", *flags, status=status).output


def shapes(office, page="index.html"):
    return {
        p.get("data-municipality"): p
        for p in office.page(page).xpath("//svg//*[@data-municipality]")
    }

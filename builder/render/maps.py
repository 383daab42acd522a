"""Lays out a map: its panels, the places in each, and which of them are marked and named."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from builder.model.atlas import (
    UNITS_A_DEGREE,
    Atlas,
    Bounds,
    Coordinates,
    Outline,
    Polyline,
    parse_position,
)
from builder.model.municipal_codes import PREFECTURES
from builder.render.map_marks import CHIP, FONT, Chip, MapLabel, Room, Warned
from builder.render.map_projection import Projection, Spot, frames
from builder.rules.state import State, worst
from builder.rules.timeline.summary import AreaSummary

# Two units to a phone's pixel, so that a name is shown there at 12 px.
WIDTH = 680
# A panel's width, least height and greatest height.
_LARGE, _INSET = (WIDTH, 340, 760), (332, 280, 280)
_MOST_INSETS = 6
_LEAST_NATIONAL_FRAME = 4 * UNITS_A_DEGREE  # enough coast to tell where in Japan it is
_MOST_WITH_STATIONS, _FEW_PLACES = 40, 20
_STATION = 18
_URL = re.compile(r"(https?://([\w.-]+)[\w./?#%&=~+:@-]*)", re.ASCII)

States = Mapping[str, State]


class MapPlace(NamedTuple):
    code: str
    name: str
    path: str
    state: State | None  # None where the map says nothing of it
    chip: Chip | None = None
    neighbour: bool = False  # it has a state, but the page is about other places

    @property
    def digit(self) -> Spot | None:
        """The chip's position, or None if it was moved: older map layouts draw no line back."""
        return (self.chip.x, self.chip.y) if self.chip and not self.chip.moved_from else None


class Panel(NamedTuple):
    width: int
    height: int
    places: list[MapPlace]  # in the order of drawing: the worst last, so that its border is on top
    names: list[MapLabel]
    stations: list[Spot]
    rivers: str
    title: str


class Map(NamedTuple):
    panels: list[Panel]  # the main one, then any for places far from it
    absent: list[str]  # the codes that no panel shows
    credit: str
    by_prefecture: bool

    @property
    def credit_parts(self) -> list[tuple[str, str]]:
        """Each piece of text with its link or "". A web address is shown as its host."""
        first, *rest = _URL.split(self.credit)
        parts = [(first, "")]
        for url, host, text in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            parts += [(host, url), (text, "")]
        return parts


class _Subject(NamedTuple):
    """What the panels of one map share. States are by the code of an outline."""

    outlines: Mapping[str, Outline]
    states: States
    neighbours: States
    stations: Mapping[Coordinates, str]
    rivers: Sequence[Polyline]
    by_prefecture: bool = False


def town_map(
    atlas: Atlas,
    states: States,
    areas: Sequence[AreaSummary],
    neighbours: States | None = None,
) -> Map | None:
    """Frames the places in `states`, with any `neighbours` in view and the stations of `areas`."""
    framed, others = _by_outline(atlas, states), _by_outline(atlas, neighbours or {})
    if not framed:
        return None
    stations = {
        point: station.name
        for area in areas
        for station in area.stations
        if (point := parse_position(station.position))
    }
    subject = _Subject(
        outlines=atlas.towns,
        states={code: worst(towns.values()) for code, towns in framed.items()},
        neighbours={
            code: worst(towns.values()) for code, towns in others.items() if code not in framed
        },
        stations=stations if len(framed) <= _MOST_WITH_STATIONS else {},
        rivers=[line for area in areas for line in atlas.rivers.get(area.code, ())],
    )
    projections = _projections(atlas, framed)
    titled = len(projections) > 1 and len({code[:2] for code in framed}) > 1
    panels = [_panel(subject, projection, titled) for projection in projections]
    drawn = {place.code for panel in panels for place in panel.places if place.state}
    absent = sorted(town for town in states if _outline_code(atlas, town) not in drawn)
    pages = {code: _page_code(code, towns) for code, towns in (others | framed).items()}
    for panel in panels:
        panel.places[:] = [p._replace(code=pages.get(p.code, p.code)) for p in panel.places]
    return Map(panels, absent, atlas.full_credit, by_prefecture=False)


def prefecture_map(atlas: Atlas, states: States) -> Map:
    """It frames the prefectures that are warned, or all of them on a calm day."""
    by_prefecture: dict[str, list[State]] = {}
    for town, state in states.items():
        by_prefecture.setdefault(town[:2], []).append(state)
    codes = sorted(by_prefecture.keys() & atlas.prefectures.keys())
    shown = {code: worst(by_prefecture[code]) for code in codes}
    framed = [code for code in codes if shown[code].alarming] or codes
    # Only 沖縄 is too far from the rest to share their panel.
    groups = [c for c in framed if c != "47"], [c for c in framed if c == "47"]
    boxes = [Bounds.around([atlas.prefectures[c].core for c in group]) for group in groups if group]
    subject = _Subject(
        outlines=atlas.prefectures,
        states=shown,
        neighbours={},
        stations={},
        rivers=(),
        by_prefecture=True,
    )
    panels = []
    for box, size in zip(boxes, (_LARGE, _INSET), strict=False):
        least = _LEAST_NATIONAL_FRAME * size[0] / WIDTH
        margin = max((least - box.longer_side) / 2, box.longer_side * 0.06)
        panels.append(_panel(subject, Projection(box.grown(margin), *size), titled=False))
    return Map(
        panels,
        [town for town in states if town[:2] not in codes],
        atlas.full_credit,
        by_prefecture=True,
    )


class Surroundings:
    """Finds the site's other municipalities that a map of some of them has in view."""

    def __init__(self, atlas: Atlas | None, states: States) -> None:
        self._atlas = atlas or Atlas("", {}, {}, {}, {})
        self._towns = _by_outline(self._atlas, states)
        # Indexed by square, because a national site asks for each prefecture at every build.
        self._by_square: dict[Coordinates, list[str]] = {}
        for code in self._towns:
            for square in _squares(self._atlas.towns[code].extent):
                self._by_square.setdefault(square, []).append(code)

    def of(self, towns: Iterable[str]) -> dict[str, State]:
        framed = {_outline_code(self._atlas, town) for town in towns} - {""}
        views = [projection.view for projection in _projections(self._atlas, framed)]
        found = {code for view in views for code in self._within(view)}
        return {
            t: state for code in sorted(found - framed) for t, state in self._towns[code].items()
        }

    def _within(self, view: Bounds) -> list[str]:
        near = {code for square in _squares(view) for code in self._by_square.get(square, ())}
        return [code for code in near if view.meets(self._atlas.towns[code].extent)]


def _squares(box: Bounds) -> list[Coordinates]:
    west, south, east, north = (int(edge * 4 // UNITS_A_DEGREE) for edge in box)
    return [(x, y) for x in range(west, east + 1) for y in range(south, north + 1)]


def _outline_code(atlas: Atlas, town: str) -> str:
    """A ward that has no outline is drawn as its city."""
    return town if town in atlas.towns else atlas.cities.get(town, "")


def _by_outline(atlas: Atlas, states: States) -> dict[str, dict[str, State]]:
    found: dict[str, dict[str, State]] = {}
    for town, state in states.items():
        if code := _outline_code(atlas, town):
            found.setdefault(code, {})[town] = state
    return found


def _page_code(code: str, towns: States) -> str:
    """A city drawn in place of its wards links to the worst ward's page."""
    return code if code in towns else min(towns, key=lambda town: towns[town].urgency)


def _projections(atlas: Atlas, codes: Collection[str]) -> list[Projection]:
    sizes = [_LARGE, *[_INSET] * _MOST_INSETS]
    boxes = frames(atlas.towns, sorted(codes), 0.2)
    return [Projection(box, *size) for box, size in zip(boxes, sizes, strict=False)]


def _panel(subject: _Subject, projection: Projection, titled: bool) -> Panel:
    seen = projection.in_view(subject.outlines)
    known = {**subject.neighbours, **subject.states}
    # The page's own places choose their room first, and among them the worst.
    order = sorted(seen, key=lambda c: (c not in subject.states, known.get(c, State()).urgency, c))
    spots = {
        code: spot for code in order if code in known and (spot := projection.middle(seen[code]))
    }
    room = Room(projection.width, projection.height)

    title = _prefecture_names(spots.keys() & subject.states.keys()) if titled else ""
    if title:
        room.take(FONT * len(title) // 2 + 10, 20, FONT * len(title) + 20, 40)

    warned = {
        c: Warned(spot, seen[c].name, known[c]) for c, spot in spots.items() if known[c].alarming
    }
    chips = room.named_digits(warned) if subject.by_prefecture else room.digits(warned)

    grid = _grid(seen.values(), projection)
    places = [
        MapPlace(
            code=code,
            name=seen[code].name,
            path=projection.path(seen[code].rings, grid, "z"),
            state=known[code] if code in spots else None,
            chip=chips.get(code),
            neighbour=code in spots and code in subject.neighbours,
        )
        for code in order
    ]
    places = [place for place in places if place.path or place.state]
    posts = {projection.point(*point): name for point, name in subject.stations.items()}
    posts = {spot: name for spot, name in posts.items() if room.whole.holds(*spot)}
    labels = (
        [] if subject.by_prefecture else _labels(subject, projection, room, places, spots, posts)
    )
    flows = projection.path(subject.rivers, grid, "")
    return Panel(projection.width, projection.height, places[::-1], labels, [*posts], flows, title)


def _prefecture_names(towns: Iterable[str]) -> str:
    names = [PREFECTURES.get(code, "") for code in sorted({town[:2] for town in towns})]
    return "・".join(names[:2]) + ("など" if names[2:] else "")


def _grid(outlines: Iterable[Outline], projection: Projection) -> int:
    """The more points there are for a panel's size, the coarser they are drawn."""
    points = sum(len(ring) for outline in outlines for ring in outline.rings) // 2
    crowding = points / projection.height
    for grid, crowding_below in ((1, 1), (2, 3), (3, 6)):
        if crowding < crowding_below:
            return grid
    return 4


def _labels(
    subject: _Subject,
    projection: Projection,
    room: Room,
    places: Sequence[MapPlace],
    spots: Mapping[str, Spot],
    posts: Mapping[Spot, str],
) -> list[MapLabel]:
    """The page's own places are named first, then stations, then what is around them."""
    few = len(subject.states) <= _FEW_PLACES

    def name(place: MapPlace) -> MapLabel | None:
        outline = subject.outlines[place.code]
        core = projection.box(outline.core)
        spot = spots.get(place.code) or projection.point(*outline.centre)
        if place.digit:
            return room.label(*spot, place.name, CHIP, room.whole if few else core.grown(FONT / 2))
        # A name that lay mostly over another place would be taken for that one's.
        if 0 < FONT * len(place.name) < 1.5 * (core.east - core.west):
            return room.label(*spot, place.name, 0, core)
        return None

    for spot in posts:
        room.take(*spot, _STATION, _STATION)
    framed = [place for place in places if place.code in subject.states]
    warned = [place for place in framed if subject.states[place.code].alarming]
    # Among many places, the names of calm ones would draw the eye from those that are warned.
    to_name = warned if warned and not few else framed
    labels = [name(place) for place in to_name]
    beside = (room.label(*spot, text, _STATION, room.whole) for spot, text in posts.items())
    labels += [label._replace(station=True) for label in beside if label]
    around = (place for place in places if place.code not in subject.states)
    labels += [name(place) for place in around if few]
    return [label for label in labels if label]

"""What a map frames, marks and names."""

import math
from itertools import combinations

from builder.model.atlas import Atlas, Bounds, Outline
from builder.render import maps
from builder.render.map_marks import CHIP, Room, Warned
from builder.rules.state import State


def outline(name, west, south, side):
    box = Bounds(*(round(n * 10_000) for n in (west, south, west + side, south + side)))
    ring = [box.west, box.south, box.east, box.south, box.east, box.north, box.west, box.north]
    return Outline(
        name, ((box.west + box.east) // 2, (box.south + box.north) // 2), box, box, [ring]
    )


def at(level):
    return State.of(level, ())


def places(drawn):
    return {place.code: place for panel in drawn.panels for place in panel.places}


PREFECTURES = {
    "01": outline("北海道", 141, 42, 3),
    "11": outline("埼玉県", 139, 35.8, 0.3),
    "13": outline("東京都", 139, 35.5, 0.3),
    "14": outline("神奈川県", 139, 35.2, 0.3),
    "47": outline("沖縄県", 127.5, 26, 0.5),
}


def nation(**levels):
    states = {
        f"{code}201": at(levels.get(prefecture.name, 0)) for code, prefecture in PREFECTURES.items()
    }
    return maps.prefecture_map(Atlas("", {}, PREFECTURES, {}, {}), states)


def test_the_nation_frames_and_names_what_is_warned():
    warned = nation(埼玉県=5, 東京都=2)
    chips = {code: place.chip and place.chip.name for code, place in places(warned).items()}
    assert chips == {"11": "埼玉県", "13": "東京都", "14": None}
    assert [panel.names for panel in warned.panels] == [[]]
    assert places(nation()).keys() == PREFECTURES.keys()
    assert places(nation(沖縄県=3)).keys() == {"47"}


def test_a_crowded_place_shares_a_like_digit_or_has_its_own_moved():
    spots = {"a": (300, 5), "b": (310, 5), "c": (320, 4), "d": (325, 2), "edge": (3, 2)}
    chips = Room(680, 400).digits(
        {code: Warned((x, 200), code, at(level)) for code, (x, level) in spots.items()}
    )
    moved = {code: chip.moved_from for code, chip in chips.items()}
    assert moved == {"a": None, "c": (320, 200), "d": (325, 200), "edge": (3, 200)}
    for one, other in combinations(chips.values(), 2):
        assert max(abs(one.x - other.x), abs(one.y - other.y)) > CHIP
    assert all(math.dist(chips["d"][:2], (x, 200)) >= CHIP for x in (300, 310, 320))


def test_a_neighbour_has_its_digit_on_the_part_that_is_in_view():
    towns = {
        "35201": outline("東市", 131, 34, 0.1),
        "35202": outline("西市", 131.1, 33.5, 1),
        "35203": outline("遠市", 133, 34, 0.1),
    }
    atlas, states = Atlas("", towns, {}, {}, {}), {"35201": at(0), "35202": at(5), "35203": at(4)}
    neighbours = maps.Surroundings(atlas, states).of(["35201"])
    assert neighbours == {"35202": at(5)}
    west = places(maps.town_map(atlas, {"35201": at(0)}, [], neighbours))["35202"]
    assert west.neighbour and west.state == at(5) and 550 < west.digit[0] < 680

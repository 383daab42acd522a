"""The file that import-map writes."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from builder.model.atlas import Atlas, Bounds, Outline, Polyline
from builder.sources import file_faults


def read_atlas(data: bytes) -> Atlas:
    try:
        tree = json.loads(data)
        towns, prefectures = (
            {code: _outline(*row) for code, row in tree[key].items()}
            for key in ("towns", "prefectures")
        )
        rivers = {code: _lines(lines) for code, lines in tree["rivers"].items()}
        cities = {ward: city for ward, city in tree["cities"].items() if city in towns}
        credit, river_credit = _text(tree["credit"]), _text(tree.get("river_credit", ""))
        publisher = tree.get("publisher")
        return Atlas(credit, towns, prefectures, rivers, cities, river_credit, publisher)
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise file_faults.damaged_map() from None


def atlas_bytes(atlas: Atlas) -> bytes:
    return json.dumps(atlas._asdict(), ensure_ascii=False, separators=(",", ":")).encode()


def _outline(name: str, centre: Any, core: Any, extent: Any, rings: Any) -> Outline:
    x, y = map(int, centre)
    boxes = Bounds(*map(int, core)), Bounds(*map(int, extent))
    return Outline(_text(name), (x, y), *boxes, _lines(rings))


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value


def _lines(lines: Iterable[list[int]]) -> Sequence[Polyline]:
    lines = list(lines)
    if any(len(line) % 2 or len(line) < 4 or not abs(sum(line)) < 1e15 for line in lines):
        raise ValueError
    return lines

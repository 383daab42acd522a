"""Keeps each area's part of each fiscal year, so that a new bulletin reads no other year's."""

import pickle
from collections.abc import Mapping
from typing import NamedTuple

from builder.render.history import AreaYear
from builder.system.cache import Cache, digest


class KeptYear(NamedTuple):
    key: str  # changes with anything in the area's part of the year
    floods: int


def keep_years(cache: Cache, code: str, years: Mapping[int, AreaYear]) -> dict[int, KeptYear]:
    kept = {}
    for year, part in years.items():
        floods = [(item.began, item.flood) for item in part.items if item.flood]
        records = [record for item in part.items for record in item.records]
        times = [issued for issued, _ in records]
        key = digest(part.name, floods, times, *(rows for _, rows in records))
        if not (cache.get(_entry(code, year)) or b"").startswith(key.encode()):
            cache.put(_entry(code, year), key.encode() + pickle.dumps(part))
        kept[year] = KeptYear(key, len(floods))
    return kept


def kept_year(cache: Cache, code: str, year: int, key: str) -> AreaYear | None:
    """None if the cache has lost it, or holds it as a preview had it."""
    data = cache.get(_entry(code, year)) or b""
    return pickle.loads(data[len(key) :]) if data.startswith(key.encode()) else None


def _entry(code: str, year: int) -> str:
    return f"history/{code}-{year}"

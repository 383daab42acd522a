"""What one build leaves for the next, packed so that a large archive loads quickly."""

import pickle
from typing import NamedTuple

from builder.pipeline.area import AreaPlan
from builder.pipeline.cache import Cache
from builder.pipeline.parts import Published
from builder.pipeline.survey import FileFacts


class Memory(NamedTuple):
    files: dict[str, FileFacts]
    areas: dict[str, AreaPlan]
    published: dict[str, Published]
    made_with: str  # the key of the workshop that made what is published


class Store:
    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._pickled: dict[
            str, tuple[AreaPlan, bytes]
        ] = {}  # an unchanged plan is not pickled again

    def load(self) -> Memory:
        if not (data := self._cache.get("memory")):
            return Memory({}, {}, {}, "")
        names, files, areas, folders, published, made_with = pickle.loads(data)
        self._pickled = {code: (pickle.loads(plan), plan) for code, plan in areas.items()}
        return Memory(
            dict(zip(names, map(FileFacts._make, files), strict=True)),
            {code: plan for code, (plan, _) in self._pickled.items()},
            dict(zip(folders, map(Published._make, published), strict=True)),
            made_with,
        )

    def save(self, memory: Memory) -> None:
        self._pickled = {
            code: known
            if (known := self._pickled.get(code)) and known[0] is plan
            else (plan, pickle.dumps(plan))
            for code, plan in memory.areas.items()
        }
        # Plain tuples pickle several times faster than named ones.
        flat = (
            list(memory.files),
            list(map(tuple, memory.files.values())),
            {code: data for code, (_, data) in self._pickled.items()},
            list(memory.published),
            list(map(tuple, memory.published.values())),
            memory.made_with,
        )
        self._cache.put("memory", pickle.dumps(flat, pickle.HIGHEST_PROTOCOL))

"""Lets a build skip work: a result is reused until the key of its inputs changes."""

import pickle
from collections.abc import Callable, Collection
from typing import Any, Generic, TypeVar

from builder.system.cache import Cache

T = TypeVar("T")


class Memo(Generic[T]):
    """One stage's results by name. They are stored flat, which loads several times faster."""

    def __init__(
        self, cache: Cache, stage: str, flatten: Callable[[T], Any], restore: Callable[[Any], T]
    ) -> None:
        self._cache, self._stage, self._flatten, self._restore = cache, stage, flatten, restore
        kept = cache.get(stage)
        self._stored: dict[str, tuple[object, Any]] = pickle.loads(kept) if kept else {}
        self._results: dict[str, T] = {}
        self._changed: set[str] = set()

    def last(self, name: str) -> T | None:
        """Returns the last stored result, even if it is out of date."""
        return self.get(name, self._stored[name][0]) if name in self._stored else None

    def get(self, name: str, key: object) -> T | None:
        stored = self._stored.get(name)
        if not stored or stored[0] != key:
            return None
        if (result := self._results.get(name)) is None:
            result = self._results[name] = self._restore(stored[1])
        return result

    def put(self, name: str, key: object, result: T) -> T:
        self._stored[name], self._results[name] = (key, self._flatten(result)), result
        self._changed.add(name)
        return result

    def keep_only(self, names: Collection[str]) -> None:
        for name in self._stored.keys() - names:
            del self._stored[name]
            self._results.pop(name, None)
            self._changed.add(name)

    def drop_if(self, is_stale: Callable[[T], bool]) -> None:
        """Such a result is still the `last`, but matches no key."""
        for name in self._stored:
            if (result := self.last(name)) and is_stale(result):
                self._stored[name] = None, self._stored[name][1]

    def save(self) -> None:
        """After saving, new results are restored from their flat form, as the older ones are."""
        if self._changed:
            self._cache.put(self._stage, pickle.dumps(self._stored, pickle.HIGHEST_PROTOCOL))
        while self._changed:
            self._results.pop(self._changed.pop(), None)

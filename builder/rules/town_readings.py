"""The reading of a municipality whose records and rivers give it none."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from builder.model.directory import Directory
from builder.model.places import Municipality


class TownReadings:
    """They come from site.yaml's municipalities, then the glossary, and last Japan Post's list.

    They are added only to what is shown, so no record, edition or digest of facts holds them.
    """

    def __init__(
        self, configured: Iterable[Municipality], glossary: Mapping[str, str], directory: Directory
    ) -> None:
        self._configured = {(town.code, town.name): town.reading for town in configured}
        self._glossary, self._directory = glossary, directory

    def filled(self, town: Municipality, of_rivers: Iterable[Mapping[str, str]]) -> Municipality:
        """`of_rivers` are the words of its rivers, whose files may spell it under `readings`."""
        if town.reading:
            return town
        fallback = self._spellings(town).get(town.name, "")
        given = {words.get(town.name, "") for words in of_rivers} - {"", fallback}
        return town if len(given) > 1 else replace(town, reading=min(given, default=fallback))

    def added_to(self, words: Mapping[str, str], towns: Iterable[Municipality]) -> dict[str, str]:
        """`words` win. A name that two of the places read differently, or may, gets no reading."""
        found: dict[str, str] = {}
        districts: set[str] = set()
        for town in towns:
            districts |= {*town.districts} - {town.name}
            if town.name not in words:
                for name, reading in self._spellings(town).items():
                    found[name] = reading if found.get(name, reading) == reading else ""
        unambiguous = {name: found[name] for name in found if name not in districts}
        return unambiguous | dict(words)

    def _spellings(self, town: Municipality) -> dict[str, str]:
        if reading := self._configured.get((town.code, town.name)):
            return {town.name: reading}
        listed = {town.name: ""} | self._directory.readings(town.code, town.name)
        return {name: self._glossary.get(name) or reading for name, reading in listed.items()}

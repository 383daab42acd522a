"""Writes imported stations into the content folder's river files."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from builder.drafting.yaml_edits import given, rewritten
from builder.imports import station_faults
from builder.imports.excerpts import excerpts
from builder.imports.merging import differences, merged
from builder.imports.stations import Importer
from builder.model.places import River
from builder.model.plain import plain
from builder.model.site import Fetch
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.registering import bind_records
from builder.problems import ContentError, InvalidError, Problem, errors_in
from builder.sources.files import read_file
from builder.sources.folder import FileRole, read_bytes, role, stray, walk
from builder.sources.postal import directory
from builder.sources.station_lists import Tables
from builder.sources.tables import ENDINGS
from builder.sources.text import decode
from builder.sources.yaml_text import yaml_text
from builder.system.cache import digest
from builder.system.clock import Clock
from builder.system.files import replace_file

# It tells staff, and a later import, that the file holds only part of its river.
_EXCERPT = "# 抜粋：このサイトの市区町村に関わる部分だけです。掲載するときは、表からこの区域を取り込み直してください。\n"


class RiverFiles:
    def __init__(self, content: Path, sources: Iterable[Path]) -> None:
        self._content, self._tables = content, Tables()
        for source in sources:
            for path in sorted(source.iterdir()) if source.is_dir() else [source]:
                if path == source or (path.suffix.lower() in ENDINGS and not stray(path.name)):
                    self._tables.read(path, required=path == source)
        self._are_records_bound = False
        self.existing = _existing(content, self._tables.problems)
        known = [river for _, river in self.existing.values()]
        self.importer = Importer(self._tables, known, directory())

    @property
    def problems(self) -> list[Problem]:
        """Of the tables and the rivers' files, whichever areas are chosen."""
        return [*self._tables.problems, *self.importer.problems.get("", ())]

    def checked(self, chosen: Sequence[str]) -> list[Problem]:
        """The warnings about these areas. An error is raised."""
        problems = [
            *self.problems,
            *(p for code in chosen for p in self.importer.problems.get(code, ())),
        ]
        if errors := errors_in(problems):
            raise ContentError(errors)
        if not self.importer.rivers:
            raise station_faults.no_stations()
        return problems

    def is_excerpt(self, code: str) -> bool:
        """Whether the site has a file of the river that holds only part of it."""
        return code in self.existing and _EXCERPT in self._text(self.existing[code][0])

    def edited_rivers(self) -> list[River]:
        """Those that the tables would change, and that change only with `overwrite`."""
        listed = self.importer.rivers
        return [
            old
            for code, (name, old) in self.existing.items()
            if code in listed
            and not _reads_alike(old, merged(old, listed[code]))
            and _is_edited(self._text(name))
        ]

    def other_rivers(self, chosen: Sequence[str], fetch: Fetch | None) -> dict[str, River]:
        """Excerpts of the rivers that share a municipality with these, unless the site has them."""
        # An excerpt is carried only if it is in fetch.areas. Otherwise its bulletins would add
        # municipalities whose other rivers the site does not know.
        listed = fetch.areas if fetch else ()
        return {
            code: replace(river, carried=code in listed)
            for code, river in excerpts(self.importer.rivers, chosen, directory()).items()
            if self._lacks(river)
        }

    def _lacks(self, excerpt: River) -> bool:
        if excerpt.code not in self.existing:
            return True
        _, old = self.existing[excerpt.code]
        if old.carried and not self.is_excerpt(old.code):
            return False
        return not _town_codes(excerpt) <= _town_codes(old)

    def write(
        self,
        chosen: Sequence[str],
        carried: Collection[str],
        left_out: Collection[str],
        overwrite: bool,
    ) -> tuple[int, list[Problem]]:
        """How many were written. `left_out` holds only for an area that is new, or an excerpt."""
        written, problems = 0, list[Problem]()
        for code in chosen:
            river = replace(self.importer.rivers[code], carried=code not in left_out)
            name, changes = "", []
            if code in self.existing:
                name, old = self.existing[code]
                changes = list(differences(old, river))
                if self.is_excerpt(code):
                    river = replace(_filled_out(old, river), carried=old.carried or river.carried)
                else:
                    river = replace(merged(old, river), carried=old.carried or code in carried)
                    if _reads_alike(old, river):
                        continue
            if self._save(river, "", overwrite, problems):
                written += 1
                told = station_faults.threshold_replaced
            else:
                told = station_faults.threshold_kept
            problems += [Problem(name, 1, told(*change), warning=True) for change in changes]
        return written, problems

    def write_excerpts(self, rivers: Iterable[River], overwrite: bool) -> list[Problem]:
        problems: list[Problem] = []
        for river in rivers:
            if river.code in self.existing:
                heading = _EXCERPT if self.is_excerpt(river.code) else ""
                self._save(
                    merged(self.existing[river.code][1], river), heading, overwrite, problems
                )
            else:
                self._save(river, _EXCERPT, overwrite, problems)
        return problems

    def _save(self, river: River, heading: str, overwrite: bool, problems: list[Problem]) -> bool:
        """Whether it was written. If not, the reason is added to `problems`."""
        known = self.existing.get(river.code)
        name = known[0] if known else f"rivers/{river.code}.yaml"
        path, text = self._content / name, _with_checksum(heading + yaml_text(River, plain(river)))
        if path.exists():
            before = self._text(name)
            edited = _is_edited(before)
            if not known or (edited and not overwrite):
                problems.append(station_faults.edited_by_hand(name))
                return False
            try:
                if edited:
                    text = rewritten(before.replace(_EXCERPT, heading), plain(river))
            except InvalidError as failure:
                problems.append(replace(failure.at(name), warning=True))
                return False
        if known:
            self._bind_records()
        path.parent.mkdir(parents=True, exist_ok=True)
        replace_file(path, text.encode())
        return True

    def _bind_records(self) -> None:
        """Once, before any river changes: records that no build has bound keep it as it stands."""
        if not self._are_records_bound:
            now = Clock().now()
            bind_records(ContentReader(self._content).read(now), now)
        self._are_records_bound = True

    def _text(self, name: str) -> str:
        return decode(read_bytes(self._content / name))


def carried_rivers(content: Path) -> list[River]:
    """Those that the site issues for. An excerpt is not one: an import would take it for whole."""
    files = RiverFiles(content, ())
    if errors := errors_in(files.problems):
        raise ContentError(errors)
    rivers = (river for _, (_, river) in sorted(files.existing.items()))
    return [r for r in rivers if r.carried and not (r.retired or files.is_excerpt(r.code))]


def _town_codes(river: River) -> set[str]:
    return {town.code for gauge in river.stations for town in gauge.municipalities}


def _filled_out(excerpt: River, whole: River) -> River:
    """Merged, with the stations in the whole river's order: it is that of the lookup table."""
    river = merged(excerpt, whole)
    order = {gauge.name: place for place, gauge in enumerate(whole.stations)}
    stations = sorted(river.stations, key=lambda gauge: order.get(gauge.name, len(order)))
    return replace(river, stations=tuple(stations))


def _with_checksum(text: str) -> str:
    """The first line lets a later import tell whether a person has edited the file."""
    return f"# import-stations {digest(text)[:12]}\n{text}"


def _is_edited(text: str) -> bool:
    return text != _with_checksum(text.partition("\n")[2])


def _reads_alike(one: River, other: River) -> bool:
    """Compared as text, since 5.3 and 5.30 are printed differently."""
    return bool(given(plain(one)) == given(plain(other)))


def _existing(content: Path, problems: list[Problem]) -> dict[str, tuple[str, River]]:
    found = {}
    for name, _ in walk(content, problems) if content.is_dir() else ():
        if role(name) == FileRole.RIVER:
            try:
                parsed = read_file(name, read_bytes(content / name))
            except InvalidError as failure:
                problems.append(failure.at(name))
                continue
            problems += parsed.problems
            if parsed.sourced:
                found[parsed.area] = (name, parsed.sourced.value)
    return found

"""Groups the content's files by purpose, and reports two files that describe the same thing."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from builder.model.notation import composed
from builder.model.origin import Origin, Sourced
from builder.model.site import Outage, Page, Settings
from builder.model.unread import Unread
from builder.problems import Problem, errors_in
from builder.sources import file_faults
from builder.sources.attachments import AttachableFile
from builder.sources.folder import FileRole, registered_area, role
from builder.system.cache import pack, unpack

# Named once, since every file is asked, and Python looks a member of an enum up slowly.
_WRITTEN_BY_HAYAMI = (FileRole.REGISTER, FileRole.EDITION)
_OF_AN_AREA = (FileRole.RECORD, FileRole.RIVER, *_WRITTEN_BY_HAYAMI)
# An outage note that cannot be read may be about any area, as may a file with no role.
_MAY_HIDE_A_RECORD = (FileRole.OTHER, FileRole.OUTAGE)


class ContentFile(NamedTuple):
    digest: str
    role: FileRole
    area: str
    draft: bool
    found: tuple[Problem, ...]  # the problems found while reading it
    parsed: bytes  # packed; emptied once a valid record is cached with its area

    @classmethod
    def unopened(cls, problem: Problem, digest: str = "") -> "ContentFile":
        """A file that could not be used at all, so only its problem is known."""
        parsed = pack(Sourced(Unread(), Origin(problem.file, {})))
        return cls(
            digest,
            role(problem.file),
            registered_area(problem.file),
            draft=False,
            found=(problem,),
            parsed=parsed,
        )

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Empty for a layout or asset, which must not stop a build. See `look_problems`."""
        return self.found if self.found and self.role != FileRole.OVERRIDE else ()

    @property
    def sound(self) -> bool:
        return not (self.found and errors_in(self.found))

    @property
    def is_hayamis(self) -> bool:
        """Whether it is a register or an edition, which staff do not write."""
        return self.role in _WRITTEN_BY_HAYAMI

    @property
    def news(self) -> bool:
        """Whether it is an issued record that has been read since the last build."""
        return bool(self.parsed) and self.role == FileRole.RECORD and self.sound and not self.draft


Files = dict[str, ContentFile]


def of_role(files: Files, *roles: FileRole) -> Files:
    return {name: file for name, file in files.items() if file.role in roles}


def look_problems(files: Files) -> list[Problem]:
    """The problems of the site's own layouts and assets. An unreadable one is left out."""
    overrides = of_role(files, FileRole.OVERRIDE).values()
    return [problem for file in overrides for problem in file.found]


class SortedFiles(NamedTuple):
    by_area: dict[str, Files]  # its river, records and register; under "" if its area is unknown
    settings: Settings
    glossary: dict[str, str]
    pages: tuple[Page, ...]
    outage: Outage | None
    overrides: dict[str, bytes]  # the site's own layouts and assets, and its map
    attachable: dict[str, AttachableFile]  # by its path in NFC, as a record gives it
    problems: list[Problem]


def sort_files(files: Files, drafts: bool) -> SortedFiles:
    """With `drafts`, a draft that has no errors counts as issued."""
    by_area: dict[str, Files] = {}
    by_role: dict[FileRole, Files] = {}
    for name in sorted(files):
        file = files[name]
        if file.draft and not (drafts and file.sound):
            continue
        if file.role in _OF_AN_AREA or (file.role in _MAY_HIDE_A_RECORD and not file.sound):
            by_area.setdefault(file.area, {})[name] = file
        elif file.sound:
            by_role.setdefault(file.role, {})[name] = file

    def values(role: FileRole) -> dict[str, Any]:
        return {name: unpack(file.parsed).value for name, file in by_role.get(role, {}).items()}

    pages = values(FileRole.PAGE)
    named: dict[str, list[str]] = {}
    for name, page in pages.items():
        named.setdefault(f"pages/{page.name}/", []).append(name)
    for code, area_files in by_area.items():
        rivers = of_role(area_files, FileRole.RIVER)
        named[code] = [name for name, file in rivers.items() if file.sound]
    single = [
        (role, list(by_role.get(role, ()))) for role in (FileRole.SETTINGS, FileRole.GLOSSARY)
    ]
    clashes = {
        problem.file: problem
        for what, names in (*single, *named.items())
        for problem in _clashes(files, names, what)
    }
    return SortedFiles(
        by_area={
            code: kept
            for code, area_files in by_area.items()
            if (kept := _evidence(code, area_files, clashes))
        },
        settings=next(iter(values(FileRole.SETTINGS).values()), Settings()),
        glossary=next(iter(values(FileRole.GLOSSARY).values()), {}),
        pages=tuple({page.name: page for page in pages.values()}.values()),
        outage=next(iter(values(FileRole.OUTAGE).values()), None),
        overrides=values(FileRole.OVERRIDE) | values(FileRole.ATLAS),
        attachable={
            composed(n): AttachableFile(n, file.digest)
            for n, file in by_role.get(FileRole.OTHER, {}).items()
        },
        problems=list(clashes.values()),
    )


def _evidence(code: str, area_files: Files, clashes: Mapping[str, Problem]) -> Files:
    """The area's files. An unreadable river file is left out unless the area has records."""
    area_files = area_files | {
        name: ContentFile.unopened(clashes[name], area_files[name].digest)
        for name in clashes
        if name in area_files
    }
    if code and any(
        file.role != FileRole.RIVER and not file.is_hayamis for file in area_files.values()
    ):
        return area_files
    return {
        name: file for name, file in area_files.items() if file.role != FileRole.RIVER or file.sound
    }


def _clashes(files: Files, names: list[str], what: str) -> Iterator[Problem]:
    for name in names[1:]:
        fault = file_faults.described_twice(what, names[0])
        yield unpack(files[name].parsed).origin.locate(fault)

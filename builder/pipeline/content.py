"""The content as a whole, at one moment."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from builder.checks import alarms, site_faults
from builder.checks.place_faults import missing_readings
from builder.model.origin import Origin
from builder.model.places import River
from builder.model.published import PublishedSite, SiteState
from builder.model.site import PUBLIC_SETTINGS
from builder.pipeline.area_files import AreaContext, AreaInput, read_timelines
from builder.pipeline.areas import DerivedArea, area_years, sheet_views
from builder.pipeline.history import kept_year
from builder.pipeline.unregistered import Unregistered
from builder.problems import Problem
from builder.render.data import state_of_site
from builder.render.history import AreaYear
from builder.render.views import RecordView, Site
from builder.rules.present import Present
from builder.rules.timeline import Timeline
from builder.sources.folder import FileRole
from builder.sources.postal import directory
from builder.sources.sorting import Files, of_role
from builder.system.cache import digest

_FROM_A_HOST = "attachments/attachment-"
_STANDING_ROLES = (
    FileRole.RIVER,
    FileRole.PAGE,
    FileRole.GLOSSARY,
    FileRole.OVERRIDE,
    FileRole.ATLAS,
)


@dataclass(frozen=True)
class Content:
    files: Files
    site: Site
    areas: dict[str, DerivedArea]
    present: Present
    context: AreaContext
    inputs: dict[str, AreaInput]
    published: PublishedSite
    site_problems: list[Problem]
    # By area, even one that has nothing left but its register.
    unregistered: dict[str, Unregistered]
    forgets: bool = False  # records that are gone were removed on purpose

    def timeline(self, code: str) -> tuple[River | None, Timeline]:
        """Includes private records, because the next draft's serial must follow theirs too."""
        whole = read_timelines(self.context, self.inputs[code]).whole
        return whole.register.river, whole

    def sheet_views(self, folders: Collection[str]) -> dict[str, RecordView]:
        """Returns the views of the records in `folders`, public or private."""
        views: dict[str, RecordView] = {}
        for code in {folder.split("/")[1] for folder in folders}:
            views |= sheet_views(self.context, self.inputs[code], folders)
        return views

    def fiscal_year(self, year: int | None) -> tuple[AreaYear, ...]:
        """The part of each area that has records in that year."""
        cache = self.context.cache
        return tuple(
            kept_year(cache, code, year, area.years[year].key)
            or area_years(self.context, self.inputs[code])[year]
            for code, area in sorted(self.areas.items())
            if year is not None and year in area.years
        )

    def holds(self, now: datetime) -> bool:
        """Whether the content is still valid at `now`, assuming that no file has changed."""
        areas_hold = all(area.steady.covers(now) for area in self.areas.values())
        return areas_hold and now < self.present.steady_until

    @cached_property
    def state(self) -> SiteState:
        """Of the site that it gives."""
        return state_of_site(self.present.areas, self.present.unreadable)

    @cached_property
    def files_digest(self) -> str:
        """Of the files that the site is made from, less those that a build itself writes."""
        versions = [
            name + file.digest
            for name, file in sorted(self.files.items())
            if not (file.draft or file.is_hayamis or name.startswith(_FROM_A_HOST))
        ]
        return digest("\0".join(versions))

    @cached_property
    def standing_digest(self) -> str:
        """Of what readers see besides the records. No revision changes with a map or a footer."""
        files = sorted((n, f.digest) for n, f in of_role(self.files, *_STANDING_ROLES).items())
        return digest(files, [getattr(self.site.settings, key) for key in PUBLIC_SETTINGS])

    @property
    def has_settings(self) -> bool:
        return bool(of_role(self.files, FileRole.SETTINGS))

    @property
    def settings_sound(self) -> bool:
        """Without its settings, a sample site could be published as a real one."""
        settings = of_role(self.files, FileRole.SETTINGS).values()
        return len(settings) < 2 and all(file.sound for file in settings)

    @cached_property
    def drafts(self) -> list[Problem]:
        names = sorted(name for name, file in self.files.items() if file.draft)
        return [Origin(name, {}).locate(site_faults.IS_A_DRAFT) for name in names]

    @cached_property
    def problems(self) -> list[Problem]:
        """A draft is not published, so what is wrong in it stops nothing."""
        # If a river's file is unreadable, do not also report that its records name an unknown river.
        broken = unread_river_codes(self.files)
        areas = sorted(self.areas.items())
        areas_named_in = {code: area.named_in[""] for code, area in areas if area.named_in}
        towns_named_in = {town: at for _, area in areas for town, at in area.named_in.items()}
        found = [
            *(problem for file in self.files.values() for problem in file.problems),
            *(
                p
                for code, area in areas
                if area.summary or code not in broken
                for p in area.problems
            ),
            *self.site_problems,
            *alarms.site_problems(self.present, areas_named_in, towns_named_in, directory()),
        ]
        if unspelt := [area for _, area in areas if area.unspelt]:
            names = list(dict.fromkeys(name for area in unspelt for name in area.unspelt))
            found.append(unspelt[0].named_in[""].locate(missing_readings(names)))
        drafts = {draft.file for draft in self.drafts}
        unread = {file for _, area in areas for file in area.unread}
        found = [replace(p, warning=True) if p.file in drafts else p for p in found]
        return sorted(
            {replace(p, urgent=True) if p.file in unread and not p.warning else p for p in found}
        )


def unread_river_codes(files: Files) -> set[str]:
    return {file.area for file in of_role(files, FileRole.RIVER).values() if not file.sound}

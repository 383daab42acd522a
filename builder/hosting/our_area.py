"""What this office has of an area, as it is compared with the host."""

import json
from functools import cached_property

from builder.model.origin import Sourced
from builder.model.published import ListedRecord
from builder.model.record import Record
from builder.pipeline.area_files import AreaInput, load_area
from builder.pipeline.content import Content
from builder.pipeline.registering import removals_due
from builder.register.comparing import PublishedRegister
from builder.register.identity import is_later_listing, record_path
from builder.register.lines import RegisterEvent
from builder.render.area_views import listed_record
from builder.render.standby import source_json
from builder.rules.timeline import AreaRecords, timelines
from builder.sources.folder import FileRole
from builder.sources.sorting import of_role


class OurArea:
    """Its records are loaded only if the registers differ in a way that needs them."""

    def __init__(self, content: Content, code: str) -> None:
        self.code, self._content = code, content
        self._input = content.inputs.get(code) or AreaInput(
            code, files={}, river_unread=False, logs={}, private_logs={}
        )
        files, derived = self._input.files, content.areas.get(code)
        self.river_file = next(
            (n for n, f in content.files.items() if (f.role, f.area) == (FileRole.RIVER, code)), ""
        )
        self.is_register_damaged = any(f.is_hayamis and not f.sound for f in files.values())
        self.pages = derived.pages.keys() if derived else set()
        self.private = derived.private_sheets.keys() - self.pages if derived else set()
        records = set(of_role(files, FileRole.RECORD))
        self.stored = load_area(content.context, self._input, records)[1].register
        self._changed = self.stored.changed()
        missing = content.unregistered.get(code)
        lines = [
            *self.stored.lines,
            *(missing.lines if missing else ()),
            *removals_due(content, code),
        ]
        # As a build would now leave it.
        self.register = PublishedRegister(lines, self.stored.editions)

    def lost(self) -> set[str]:
        """The records that the register has as published, and whose files are gone."""
        built = (line for line in self.register.lines if line.event is not RegisterEvent.STORED)
        last = {line.path: line.event for line in built if not line.private}
        return {path for path, event in last.items() if event is RegisterEvent.VERSION} - self.pages

    def lacks(self, listed: ListedRecord) -> bool:
        """For a record that no register of theirs has: a drill, or one from an earlier release."""
        if listed.path in self.private or listed.path in self._changed:
            return False
        if listed.path not in self.pages:
            return listed.path not in self._content.published.paths
        return is_later_listing(listed, self._listed[listed.path])

    @cached_property
    def _records(self) -> AreaRecords:
        return load_area(self._content.context, self._input)[1]

    @cached_property
    def _listed(self) -> dict[str, ListedRecord]:
        issues = timelines(self._records, self._content.context.now).public.issues
        return {issue.path: listed_record(issue) for issue in issues}

    def files_of(self, path: str) -> list[Sourced[Record]]:
        """The public files at that address, with any that only attach to it."""
        public = (sourced for sourced in self._records.records if sourced.value.public)
        return [sourced for sourced in public if record_path(sourced.value) == path]

    def sources_of(self, path: str) -> list[object]:
        """Its files, as source.json lists them."""
        if path not in self.pages:
            return []
        view = self._content.sheet_views([path])[path]
        listed = json.loads(source_json(view, self._content.site.settings))["files"]
        return listed or [{"telegram": view.telegram.decode()}]

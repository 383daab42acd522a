"""What this office has of an area, as `catch-up` compares it with the host."""

from collections.abc import Mapping, Sequence

from builder.model.published import ListedRecord
from builder.pipeline.area_files import AreaInput, load_area
from builder.pipeline.content import Content
from builder.register import comparing
from builder.register.comparing import Lead, PublishedRegister, RecordComparison
from builder.register.identity import is_later_listing, record_path
from builder.register.lines import Line
from builder.render.area_views import listed_record
from builder.rules.timeline import timelines
from builder.sources.folder import edition_name


class OurArea:
    def __init__(self, content: Content, code: str) -> None:
        self.code = code
        files = content.files.items()
        self.river_file = next((n for n, f in files if (f.role, f.area) == ("river", code)), "")
        area = content.inputs.get(code) or AreaInput(code, {}, False, {}, {})
        self._files = load_area(content.context, area)[1]
        self._timeline = timelines(self._files, content.context.now).public
        self._register = self._timeline.register

    def has_built(self, path: str) -> bool:
        return bool(self._register.versions(path, private=False))

    def compare_rivers(self, theirs: PublishedRegister) -> Lead:
        return comparing.compare_rivers(self._register, theirs)

    def compare_records(self, theirs: PublishedRegister) -> dict[str, RecordComparison]:
        digests = {issue.path: issue.digest for issue in self._timeline.issues}
        return comparing.compare_records(self._register, digests, theirs)

    def lacking(
        self, listed: Sequence[ListedRecord], compared: Mapping[str, RecordComparison]
    ) -> list[str]:
        """Newest first, so that a build meanwhile does not take an old record for the present."""
        ours = {issue.path: listed_record(issue) for issue in self._timeline.issues}
        private = {
            record_path(sourced.value)
            for sourced in self._files.records
            if not sourced.value.public
        }

        def lacks(record: ListedRecord) -> bool:
            if record.path not in ours:
                return record.path not in private
            lead = compared[record.path].lead if record.path in compared else None
            if lead in (Lead.OURS, Lead.THEIRS):
                return lead is Lead.THEIRS
            return is_later_listing(record, ours[record.path])

        return list(dict.fromkeys(record.path for record in listed if lacks(record)))

    def typed_files(self, path: str) -> list[str]:
        """Those that a later version replaces. Telegrams stay, since they never dispute one another."""
        chosen = self._timeline.sources[path].origin.file
        typed = (s for s in self._files.records if s.value.public and not s.telegram)
        return [
            s.origin.file for s in typed if s.origin.file == chosen or record_path(s.value) == path
        ]

    def editions_edited_by(self, theirs: PublishedRegister, later: Sequence[Line]) -> list[str]:
        """The files of those that their later versions rest on, and that they have edited."""
        ours, used = self._register.editions, {line.edition for line in later}
        shared = sorted(used & ours.keys() & theirs.editions.keys())
        return [
            edition_name(self.code, name) for name in shared if ours[name] != theirs.editions[name]
        ]

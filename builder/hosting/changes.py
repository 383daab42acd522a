"""Works out what brings one area of the folder up to the host. Nothing is written here."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from builder.hosting.area_comparison import AreaComparison
from builder.hosting.downloads import (
    DownloadedRecord,
    RecordList,
    as_yaml,
    download_listing,
    download_record,
)
from builder.hosting.host import AbsentError, Host
from builder.model.origin import Origin, Sourced
from builder.model.places import Gauge, River
from builder.model.published import ListedRecord
from builder.pipeline.from_host import AreaChanges
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.register.comparing import RIVER, Lead
from builder.register.identity import distinct
from builder.register.lines import RegisterEvent, RegisterLine
from builder.rules.bulletin import coverage
from builder.sources.folder import edition_name


class AreaCatchUp:
    """Where both offices have changed one thing, it keeps both and gives a caution."""

    def __init__(self, compared: AreaComparison, host: Host, is_late: Callable[[], bool]) -> None:
        self._compared, self._ours, self._theirs = compared, compared.ours, compared.theirs
        self._host, self._is_late = host, is_late
        self._changes = AreaChanges(
            code=self._ours.code, files={}, removed=[], lines=[], editions={}, records=set()
        )
        self._failed: set[str] = set()
        self._leads = {path: one.lead for path, one in compared.differences.items() if one.unseen}
        self._their_last = {line.path: line.event for line in compared.theirs.lines}
        self.failures: list[Text] = []
        self.cautions: list[Text] = []

    def changes(self) -> AreaChanges:
        """Raises for a fault in the whole area. A bad record is noted and skipped."""
        code = self._ours.code
        if not (listing := download_listing(self._host, code)):
            address = f"{self._host.address}/rivers/{code}/records.json"
            raise HayamiError(*(f"{address}: {words}" for words in AbsentError().text))
        if listing.river:
            self._take_river(listing.river)
        for path in self._paths(listing):
            try:
                self._take_record(path, listing.folder)
            except HayamiError as failure:
                self._failed.add(path)
                self.failures.append(failure.text)
        if self._ours.is_register_damaged:  # that is left for a person to look at
            return self._changes
        self._changes.removed.extend(self._edited_editions())
        return self._changes._replace(lines=self._lines(), editions=self._theirs.editions)

    def _lead(self, path: str) -> Lead:
        return self._leads.get(path, Lead.NEITHER)

    def _take_river(self, theirs: River) -> None:
        name, lead, ours = self._ours.river_file, self._lead(RIVER), self._ours.stored.river
        if not name:
            if lead is not Lead.NEITHER or not self._ours.register.lines:
                self._changes.files[f"rivers/{theirs.code}.yaml"] = as_yaml(theirs)
            return
        if lead is Lead.FORKED:
            self.cautions.append(_both_revised(name))
            theirs = _covering_both(ours, theirs) if ours else theirs
        if lead in (Lead.THEIRS, Lead.FORKED) and theirs != ours:
            self._changes.removed.append(name)
            self._changes.files[name] = as_yaml(theirs)

    def _paths(self, listing: RecordList) -> list[str]:
        """Newest first, so that a build meanwhile does not take an old record for the present."""
        # The listing leaves out a record that the sending machine did not have itself.
        newest = [ListedRecord(r.path, r.updated, r.level) for r in self._compared.shown.records]
        listed = [*newest, *listing.records]
        unregistered = (
            r.path for r in listed if r.path not in self._their_last and self._ours.lacks(r)
        )
        wanted = dict.fromkeys((*self._compared.unseen, *unregistered))
        in_order = dict.fromkeys((*(record.path for record in listed), *wanted))
        return [path for path in in_order if path in wanted and path != RIVER]

    def _take_record(self, path: str, folder: str) -> None:
        lead = self._lead(path)
        if lead is Lead.FORKED and self._either_removed(path):
            self.cautions.append(_removed_and_changed(path, self._has_a_level(path)))
            # A level errs high and stays. Anything else may have been made private, and goes.
            is_removed_there = self._is_removed_there(path)
            lead = Lead.THEIRS if is_removed_there != self._has_a_level(path) else Lead.OURS
            self._leads[path] = lead
        if self._is_removed_there(path):
            if lead is Lead.THEIRS:
                self._changes.removed.extend(s.origin.file for s in self._ours.files_of(path))
        elif path in self._compared.lacking or (
            lead is not Lead.OURS and path not in self._ours.private
        ):
            if self._is_late():
                raise HayamiError(*_too_many(path))
            self._take_files(path, download_record(self._host, path, folder), lead)

    def _take_files(self, path: str, theirs: DownloadedRecord, lead: Lead) -> None:
        ours, our_sources = self._ours.files_of(path), self._ours.sources_of(path)
        new = [file for file in theirs.files if file.source not in our_sources]
        their_sources = [file.source for file in theirs.files]
        if lead is Lead.THEIRS and any(source not in their_sources for source in our_sources):
            # A telegram that both have stays under its name, by which fetch knows it.
            shared = {file.data for file in theirs.files} & {sourced.telegram for sourced in ours}
            new = [file for file in theirs.files if file.data not in shared]
            self._changes.removed.extend(s.origin.file for s in ours if s.telegram not in shared)
            ours = []
        elif not new:
            return
        arriving = (Sourced(file.record, Origin(file.name, {}), file.telegram) for file in new)
        records = (s for s in (*ours, *arriving) if not s.value.ADDS_TO_BULLETIN)
        if any(kept.disputed_by for kept in distinct(records).values()):
            self.cautions.append(_both_changed(path))
        self._changes.files.update(theirs.attachments | {file.name: file.data for file in new})
        self._changes.records.add(path)

    def _is_removed_there(self, path: str) -> bool:
        return self._their_last.get(path) is RegisterEvent.REMOVAL

    def _either_removed(self, path: str) -> bool:
        return self._is_removed_there(path) or path not in self._ours.pages

    def _has_a_level(self, path: str) -> bool:
        lines = (*self._ours.register.lines, *self._theirs.lines)
        return any(line.level for line in lines if line.path == path)

    def _lines(self) -> list[RegisterLine]:
        """Their unseen lines, in their order. Where ours leads, its last line is then said again."""
        differences = {
            path: difference
            for path, difference in self._compared.differences.items()
            if difference.unseen and path not in self._failed
        }
        positions = {position for one in differences.values() for position in one.unseen}
        new_here = {path for path in differences if not self._ours.stored.knows(path)}
        lines = [
            line
            for position, line in enumerate(self._theirs.lines)
            if position in positions or line.path in new_here
        ]
        built = (line for line in self._ours.stored.lines if line.event is not RegisterEvent.STORED)
        our_last = {line.path: line for line in built if not line.private}
        leading = (path for path in differences if path != RIVER and self._lead(path) is Lead.OURS)
        return [*lines, *(our_last[path] for path in leading if path in our_last)]

    def _edited_editions(self) -> Iterator[str]:
        """The files of those that their later versions rest on, and that they have edited."""
        later = (line for line in self._lines() if self._lead(line.path) is Lead.THEIRS)
        ours, theirs = self._ours.stored.editions, self._theirs.editions
        for name in sorted({line.edition for line in later} & ours.keys() & theirs.keys()):
            if ours[name] != theirs[name]:
                yield edition_name(self._ours.code, name)


def _covering_both(ours: River, theirs: River) -> River:
    """Ours, with every station and municipality of theirs as well."""

    def widened(gauge: Gauge) -> Gauge:
        other = coverage.find(gauge, theirs.gauges)
        towns = coverage.united(other.municipalities if other else (), gauge.municipalities)
        return replace(gauge, municipalities=towns)

    def both(kept: tuple[Gauge, ...], others: tuple[Gauge, ...]) -> tuple[Gauge, ...]:
        added = (gauge for gauge in others if not coverage.find(gauge, ours.gauges))
        return *map(widened, kept), *added

    return replace(
        ours,
        stations=both(ours.stations, theirs.stations),
        other_stations=both(ours.other_stations, theirs.other_stations),
        retired=ours.retired and theirs.retired,
    )


def _both_revised(name: str) -> Text:
    return Text(
        f"{name} has been revised both here and on the public site. It keeps this office's values, and now has the stations and municipalities of both.\nCompare it with the other office's river, which is the newest file in editions/, and agree on one.",
        f"{name} は、このパソコンと公開サイトの両方で改定されています。こちらの値を残し、観測所と市区町村は両方の分を入れました。\neditions フォルダーの最新のファイル（相手の内容）と見比べ、相手の事務所と確かめてください。",
    )


def _both_changed(path: str) -> Text:
    return Text(
        f"{path} has been changed both here and on the public site. Both are kept, and the site shows the higher level, marked 最新か不明 (may be out of date).\nAgree with the other office, and delete the wrong file. After catch-up, hayami check names both.",
        f"{path} は、このパソコンと公開サイトの両方で変更されています。両方を残し、高い方のレベルを「最新か不明」として表示します。\n相手の事務所と確かめ、誤った方のファイルを消してください。catch-up の後、hayami check で両方の名前が出ます。",
    )


def _removed_and_changed(path: str, is_kept: bool) -> Text:
    result = (
        Text("kept, since it warns", "警戒レベルがあるため残します")
        if is_kept
        else Text("removed", "掲載しません")
    )
    return Text(
        f"One office has removed {path}, and the other has changed it. It is {result.en}.\nAgree with the other office on which is right.",
        f"{path} を、一方の事務所は取りやめ、他方は変更しています。{result.ja}。\nどちらが正しいか、相手の事務所と確かめてください。",
    )


def _too_many(path: str) -> Text:
    return Text(
        f"There was no time to download {path}, so this send takes it off the host.\nAsk the other office to send again, and then run hayami catch-up.",
        f"{path} を取り込む時間がなかったため、この送信で公開サイトから消えます。\n相手の事務所に送り直してもらい、hayami catch-up を実行してください。",
    )

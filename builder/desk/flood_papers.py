"""One flood's papers as a zip, for the office's files. It holds names, so it is only ever downloaded."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import PurePosixPath
from typing import NamedTuple

from builder.model.record import Action
from builder.model.times import JST, era_time
from builder.pipeline.area_files import load_area
from builder.pipeline.build import PrintedReport
from builder.pipeline.content import Content
from builder.pipeline.issued_pdfs import issued_pdfs
from builder.register.area import Register
from builder.register.identity import issued_by_path, record_path
from builder.register.lines import RegisterEvent, RegisterLine
from builder.relay import flood_log
from builder.relay.recipients import read_recipients
from builder.relay.relays import Relays
from builder.render.spreadsheet import CsvCell, spreadsheet
from builder.rules.report.periods import nearest_flood, periods
from builder.rules.timeline import Timeline
from builder.rules.timeline.issue import Issue, RecordState
from builder.sources.attachments import content_path
from builder.system import logbook
from builder.system.logbook import LogAct

_HEADINGS = (
    *("発表日時", "発表", "公開", "版", "作成した日時", "送信した日時", "掲載を確認した日時"),
    *("フォルダー", "PDF", "備考"),
)
_WITH_SECONDS = "%Y/%m/%d %H:%M:%S"
_README = """{name} {began}からの洪水の記録（{now}に保存）

氏名と、公開していない記録を含みます。開示する前に、内容を確かめてください。

{report}
flood.csv       すべての観測値と予測
records.csv     発表の一覧。版ごとに、作成・送信・掲載を確認した日時。空欄は、記録がないものです
relay-log.csv   起案から送信までと、関係機関への伝達の記録
records/        発表ごとの、各版の最初の PDF と、元のファイル（保存した時点のもの）
"""
_AS_PDF = "report.pdf      洪水の報告。公開している記録から作成したもの"
_AS_HTML = "report.html     洪水の報告。PDF を作れなかったため、ブラウザーで開いて印刷してください"


class Paper(NamedTuple):
    """A record of the flood, whether it is public, private or has since been removed."""

    path: str
    issued: datetime
    issue: Issue | None  # None once its file is gone
    versions: list[RegisterLine]

    @property
    def folder(self) -> str:
        return f"records/{PurePosixPath(self.path).name}/"


class FloodPapers:
    def __init__(
        self, content: Content, code: str, stamp: str, log: Sequence[logbook.LogLine]
    ) -> None:
        self._content, self._code, self._log = content, code, log
        timeline = content.timeline(code)[1]
        self._register = timeline.register
        self._papers = _papers(timeline, stamp)
        self._began = next(p.start for p in periods(timeline.issues) if p.flood == stamp)
        self._name = timeline.summary.name if timeline.summary else code

    def files(self) -> dict[str, bytes]:
        """All but the report, by their names in the zip."""
        files = dict(self._sources())
        rows: list[list[CsvCell]] = []
        for paper in self._papers:
            pdfs = issued_pdfs(self._content.context.root, paper.path)
            files |= {paper.folder + name: pdf for name, pdf in pdfs.items()}
            rows += self._rows(paper, [*pdfs])
        lists = {"records.csv": spreadsheet(_HEADINGS, rows), "relay-log.csv": self._relay_log()}
        return lists | dict(sorted(files.items()))

    def zipped(self, files: dict[str, bytes], report: PrintedReport) -> bytes:
        now = self._content.context.now.astimezone(JST)
        readme = _README.format(
            name=self._name,
            began=era_time(self._began),
            now=era_time(now),
            report=_AS_PDF if report.pdf else _AS_HTML,
        )
        first = {"README.txt": readme.replace("\n", "\r\n").encode("utf-8-sig")}
        first |= {"report.pdf": report.pdf} if report.pdf else {"report.html": report.html.encode()}
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as archive:
            for name, held in (first | {"flood.csv": report.csv} | files).items():
                entry = zipfile.ZipInfo(name, now.timetuple()[:6])
                entry.external_attr = 0o600 << 16
                archive.writestr(entry, held, zipfile.ZIP_DEFLATED)
        return data.getvalue()

    def _sources(self) -> Iterator[tuple[str, bytes]]:
        """Every file that a record has in the content, under its path there, with what it attaches."""
        context = self._content.context
        folders = {paper.path: paper.folder for paper in self._papers}
        for sourced in load_area(context, self._content.inputs[self._code])[1].records:
            if folder := folders.get(record_path(sourced.value)):
                attached = map(content_path, sourced.value.attachments)
                for name in (sourced.origin.file, *filter(context.attachable.get, attached)):
                    yield folder + name, (context.root / name).read_bytes()

    def _relay_log(self) -> bytes:
        paths = {paper.path for paper in self._papers}
        relays = Relays(self._content, read_recipients(self._content), self._log)
        of_flood = [relay for relay in relays.of_area(self._code) if relay.issue.path in paths]
        return flood_log.flood_csv(of_flood, self._log)

    def _rows(self, paper: Paper, pdfs: Sequence[str]) -> Iterator[list[CsvCell]]:
        """One for each version."""
        issued = paper.issued
        if paper.issue and not paper.versions:
            record = paper.issue.record
            title, public = f"{record.title} {record.number}", _public(not record.public)
            yield [issued, title, public, *[None] * 4, paper.folder, None, "発表台帳にありません"]
        for number, version in enumerate(paper.versions, 1):
            replaced_at = paper.versions[number].at if number < len(paper.versions) else None
            pdf = next((name for name in pdfs if version.digest[:8] in name), None)
            remarks = [*_remarks(paper, version, self._register)]
            yield [
                *(issued, version.title, _public(version.private), number),
                f"{version.at:{_WITH_SECONDS}}",
                *(self._logged(act, version, replaced_at) for act in (LogAct.SENT, LogAct.SEEN)),
                *(paper.folder, pdf),
                "・".join(remarks if pdf else [*remarks, "PDF の控えなし"]),
            ]

    def _logged(
        self, act: LogAct, version: RegisterLine, replaced_at: datetime | None
    ) -> str | None:
        """When the first send that carried this version ended, or was seen on the public site."""
        for line in self._log:
            if line.act == act and version.path in line.carried and line.time >= version.at:
                is_of_a_later_version = replaced_at is not None and line.time >= replaced_at
                return None if is_of_a_later_version else f"{line.time:{_WITH_SECONDS}}"
        return None


def _papers(timeline: Timeline, stamp: str) -> list[Paper]:
    """Oldest first."""
    register, floods = timeline.register, periods(timeline.issues)
    issues = {issue.path: issue for issue in timeline.issues if not issue.record.drill}
    built = (line.path for line in register.lines if line.event is RegisterEvent.VERSION)
    papers = (_paper(path, issues.get(path), register) for path in dict.fromkeys((*issues, *built)))

    def flood_of(paper: Paper) -> str:
        if not paper.issue:
            return nearest_flood(floods, paper.issued)
        return paper.issue.flood or nearest_flood(floods, paper.issue.placed)

    return sorted((p for p in papers if flood_of(p) == stamp), key=lambda paper: paper.issued)


def _paper(path: str, issue: Issue | None, register: Register) -> Paper:
    versions = [*register.versions(path, private=False), *register.versions(path, private=True)]
    versions.sort(key=lambda line: line.at)
    issued = issue.record.issued if issue else issued_by_path(path) or versions[0].at
    return Paper(path, issued, issue, versions)


def _public(is_private: bool) -> str:
    return "非公開" if is_private else "公開"


def _corrections(issue: Issue) -> set[str]:
    return {one.version for one in issue.versions if one.record.action == Action.CORRECTION}


def _remarks(paper: Paper, version: RegisterLine, register: Register) -> Iterator[str]:
    if version.withdrawn:
        yield "取消"
    elif paper.issue and version.version in _corrections(paper.issue):
        yield "訂正"
    if version is not paper.versions[-1]:
        yield "のちに変更"
    elif not paper.issue:
        is_removed = not (version.private or register.last_built(paper.path, private=False))
        yield "掲載を取りやめ" if is_removed else "元のファイルなし"
    elif paper.issue.state == RecordState.CORRECTED or paper.issue.taken_back:
        yield "のちに訂正"
    elif paper.issue.state == RecordState.WITHDRAWN:
        yield "のちに取消"

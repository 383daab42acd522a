"""Compares each record with the register: is it new, as it was, or changed?"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache

from builder.model.flood import KIND_CODES, FloodBulletin
from builder.model.origin import Sourced
from builder.model.record import Attachment, Record
from builder.register.area import Register
from builder.register.identity import facts_digest
from builder.register.lines import RegisterEvent, RegisterLine
from builder.rules.bulletin import completion
from builder.rules.bulletin.table import Novelty, Table
from builder.rules.timeline.issue import Issue
from builder.system.cache import digest

# Gives the digest of an attachment's bytes.
AttachmentDigest = Callable[[Attachment], str]
_LETTERS = {Novelty.NEW: "n", Novelty.UPDATED: "u", None: "-"}
_MARKS = {letter: mark for mark, letter in _LETTERS.items()}


def with_versions(
    issues: Sequence[Issue],
    sources: Mapping[str, Sourced[Record]],
    register: Register,
    attached: AttachmentDigest,
    now: datetime,
    sample: bool,
) -> tuple[list[Issue], list[RegisterLine]]:
    """Each issue with its digest and history; and a line for each version that the register lacks."""
    found, new_lines = [], []

    @cache
    def river_digest(edition: str) -> str:
        return facts_digest(edition in register.editions and register.editions[edition].river)

    for issue in issues:
        record, source = issue.record, sources[issue.path]
        issue = _with_digest(issue, source, attached)
        if not (sample or record.drill or record.draft):
            last = register.last_built(issue.path, private=not record.public)
            if last and last.digest != issue.digest:
                as_issued = _with_digest(_marked_as(last, issue, source.value), source, attached)
                issue = as_issued if as_issued.digest == last.digest else issue
            line = _line(issue, now)
            issue = issue._replace(history=register.history(line))
            if not last or last.digest != issue.digest:
                written = _written_digest(source, attached, river_digest(issue.edition))
                new_lines.append(line._replace(written=written))
        found.append(issue)
    return found, new_lines


def _written_digest(source: Sourced[Record], attached: AttachmentDigest, river: str) -> str:
    said = digest(source.telegram.replace(b"\r\n", b"\n")) if source.telegram else source.value
    return facts_digest(said, [*map(attached, source.value.attachments)], river)


def _with_digest(issue: Issue, source: Sourced[Record], attached: AttachmentDigest) -> Issue:
    table = issue.table
    columns = [(c.station, c.level, c.mark) for c in table.columns] if table else []
    rows = [(r.municipality.key, r.level, r.mark) for r in table.rows] if table else []
    # A flood bulletin's stations are its table's columns, so they need not count twice.
    record = (
        replace(issue.record, stations=())
        if isinstance(issue.record, FloodBulletin)
        else issue.record
    )
    files = [*map(attached, record.attachments), digest(source.telegram.replace(b"\r\n", b"\n"))]
    return issue._replace(digest=facts_digest(record, columns, rows, files, issue.board))


def _marked_as(line: RegisterLine, issue: Issue, written: Record) -> Issue:
    """With the kind and the marks that it first had, whatever has become of the bulletin before it.

    A record that was built without that bulletin has none noted, so a late arrival completes it.
    """
    record, table = issue.record, issue.table
    if not (isinstance(record, FloodBulletin) and isinstance(written, FloodBulletin) and table):
        return issue
    if len(line.marks) != len(table.columns) + len(table.rows) or not line.marks:
        return issue
    if line.kind_code in KIND_CODES:
        unnamed = replace(
            record, kind_code=written.kind_code, name=written.name, condition=written.condition
        )
        record = completion.with_kind(unnamed, line.kind_code)
    marks = map(_MARKS.get, line.marks)
    columns = tuple(column._replace(mark=next(marks)) for column in table.columns)
    rows = tuple(row._replace(mark=next(marks)) for row in table.rows)
    return issue._replace(
        record=record, table=table._replace(columns=columns, rows=rows, compared=True)
    )


def _line(issue: Issue, now: datetime) -> RegisterLine:
    record, table = issue.record, issue.table
    return RegisterLine(
        event=RegisterEvent.VERSION,
        at=now,
        path=issue.path,
        edition=issue.edition,
        private=not record.public,
        digest=issue.digest,
        version=issue.version,
        title=" ".join(f"{record.title} {record.number}".split()),
        withdrawn=record.withdrawn,
        level=table.level if table else None,
        levels={r.municipality.key: r.level for r in table.rows if r.level} if table else {},
        stage=getattr(record, "stage", ""),
        kind_code=getattr(record, "kind_code", ""),
        marks=_letters(table) if table and table.compared else "",
        board=issue.board,
    )


def _letters(table: Table) -> str:
    marks = [*(column.mark for column in table.columns), *(row.mark for row in table.rows)]
    return "".join(_LETTERS[mark] for mark in marks)

"""What the site would say if a draft were issued, found without writing anything."""

from collections.abc import Mapping
from typing import NamedTuple

from builder.drafting.yaml_edits import rewritten
from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.problems import InvalidError, Problem, gravest_first
from builder.problems.language import Text
from builder.rules.state import Situation, State
from builder.rules.timeline.issue import Issue, RecordState
from builder.sources.files import read_file
from builder.sources.text import decode
from builder.sources.yaml_tree import load_tree

_STILL_A_DRAFT = Text(
    "This file cannot be marked as issued here.\nChange draft: true to draft: false in an editor, and build.",
    "このファイルは、ここでは発表済みにできません。\nメモ帳などで draft: true を draft: false に変えて、サイトを作成してください。",
)


class Change(NamedTuple):
    name: str
    before: State
    after: State

    @property
    def lowers(self) -> bool:
        """Whether the last known level falls. Merely clearing a doubt does not count."""
        return self.after.last_known < self.before.last_known

    @property
    def drops_out(self) -> bool:
        """Whether it was warned, and is then on no river that the site carries."""
        return self.lowers and self.after.situation(has_bulletin=False) == Situation.NOT_CARRIED


class Trial(NamedTuple):
    content: Content
    problems: list[Problem]  # in the record's own file, and the grave ones that it raises elsewhere
    issue: Issue | None  # None where it cannot be published, or has no page of its own
    changes: list[Change]  # for each municipality that it speaks for, worst first


def as_issued(name: str, data: bytes, identity: Mapping[str, str]) -> bytes:
    if name.lower().endswith(".xml"):
        return data
    try:
        text = decode(data)
        tree = load_tree(text)[0]
        keys = {**identity, "draft": "false"}
        return rewritten(text, tree | keys).encode() if isinstance(tree, dict) else data
    except InvalidError:
        return data


def trial(reader: ContentReader, before: Content, name: str, data: bytes) -> Trial:
    """`data` is the file as it would be issued."""
    content = reader.supposing(before, {name: data})
    known = set(before.problems)
    problems = gravest_first(
        p
        for p in content.problems
        if p.file == name or (p not in known and (p.urgent or not p.warning))
    )
    if not (sourced := read_file(name, data).sourced):
        return Trial(content, problems, None, [])
    if sourced.value.draft:
        return Trial(content, [Problem(name, 1, _STILL_A_DRAFT), *problems], None, [])
    timeline = content.timeline(sourced.value.area)[1]
    issue = next((i for i in timeline.issues if timeline.sources[i.path].origin.file == name), None)
    if not (issue and issue.table):
        return Trial(content, problems, issue, [])
    compared = _drilled if issue.record.drill else _real
    changes = compared(before, content, issue)
    return Trial(
        content, problems, issue, sorted(changes, key=lambda c: (c.after.urgency, c.before.urgency))
    )


def _real(before: Content, after: Content, issue: Issue) -> list[Change]:
    was = {status.town.code: status.state for status in before.present.towns}
    in_table = {row.municipality.code for row in issue.table.rows} if issue.table else set()
    return [
        Change(status.town.name, was.get(status.town.code, State()), status.state)
        for status in after.present.towns
        if status.town.code in in_table or status.state != was.get(status.town.code, State())
    ]


def _drilled(before: Content, after: Content, issue: Issue) -> list[Change]:
    """A drill changes no real level, so the levels within the drill are compared."""
    towns = [row.municipality for row in issue.table.rows] if issue.table else []
    return [
        Change(t.name, _in_drill(before, issue, t.code), _in_drill(after, issue, t.code))
        for t in towns
    ]


def _in_drill(content: Content, issue: Issue, town: str) -> State:
    drills = (e for a in content.present.areas if a.code == issue.record.area for e in a.drills)
    standing = (e for e in drills if e.kind == issue.record.TYPE and e.state == RecordState.CURRENT)
    level = max((entry.levels.get(town) or 0 for entry in standing), default=0)
    return State(level, level)

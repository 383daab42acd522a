"""Changes a YAML file, and keeps its comments and whatever else a person wrote in it.

Text whose value is unchanged is copied. What has changed is written by `yaml_text`.
"""

import contextlib
import operator
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import Any

from builder.drafting.yaml_spans import Segment, Spans, is_block
from builder.model.notation import composed
from builder.problems import InvalidError
from builder.sources.yaml_nodes import Alias, Collection, Node, Scalar, parse_yaml
from builder.sources.yaml_text import Quoted, inline, inline_entry, mapping_lines, row_lines
from builder.sources.yaml_tree import load_tree

# Gives the lines of a segment from its value, and whether that is to be written in brackets.
_Writer = Callable[[Any, bool], Iterable[str]]


def rewritten(text: str, tree: dict[str, Any] | list[Any]) -> str:
    """The text, edited so that it reads as `tree`. Only what differs is touched."""
    old = load_tree(text)[0]
    if given(old) == given(tree):
        return text
    # If what an alias refers to has changed or gone, the aliases are written out in full.
    for keeps_aliases in (True, False):
        edited = composed(_edited(text, old, tree, keeps_aliases))
        with contextlib.suppress(InvalidError):
            if given(load_tree(edited)[0]) == given(tree):
                return edited
    raise _unsafe()


def given(tree: Any) -> Any:
    """The tree as it would be read back: blank values are left out."""
    if isinstance(tree, dict):
        return {key: kept for key, value in tree.items() if (kept := given(value))} or ""
    if isinstance(tree, list):
        return list(map(given, tree)) or ""
    return composed(tree) if isinstance(tree, str) else tree


def _edited(text: str, old: Any, new: Any, keeps_aliases: bool) -> str:
    parsed = parse_yaml(text)
    roots = [each.root for each in parsed.documents if not isinstance(each.root, Scalar)]
    if not roots:  # there are only comments so far
        heading = text if text.endswith("\n") or not text else f"{text}\n"
        return heading + "".join(f"{line}\n" for line in _document(new, bracketed=False))
    spans = Spans("\n".join(parsed.lines), roots[0])
    whole = spans.whole(roots[0])
    body = _Editor(spans, keeps_aliases).segment(whole, old, new, _document)
    edited = spans.text[: whole.start] + body + spans.text[whole.end :]
    # The parser was given YAML's own marks for full-width ones. A line that stays gets its own back.
    as_typed = dict(zip(parsed.lines, text.split("\n"), strict=True))
    return "\n".join(as_typed.get(line, line) for line in edited.split("\n"))


class _Editor:
    """Each method gives the new text of a part of the file."""

    def __init__(self, spans: Spans, keeps_aliases: bool) -> None:
        self._spans, self._text = spans, spans.text
        self._keeps_aliases = keeps_aliases

    def segment(self, segment: Segment, old: Any, new: Any, write: _Writer) -> str:
        is_unchanged = old == new or (old == "" and not new)
        if is_unchanged and (self._keeps_aliases or not _has_alias(segment.value)):
            return self._text[segment.start : segment.end]
        if not (new and is_block(segment.value) and type(old) is type(new)):
            return self._written_anew(segment, new, write)
        parts = self._spans.segments(segment.value)
        inner = (
            self._rows(parts, old, new) if isinstance(new, list) else self._keys(parts, old, new)
        )
        return (
            self._text[segment.start : parts[0].start]
            + inner
            + self._text[parts[-1].end : segment.end]
        )

    def _written_anew(self, segment: Segment, new: Any, write: _Writer) -> str:
        """The comments inside a block go with it. Those inside brackets move to above them."""
        if new and isinstance(new, str) and "\n" not in new and _is_quoted(segment.value):
            new = Quoted(new)
        first, *rest = write(new or "", bool(new) and _is_bracketed(segment.value))
        above = (
            []
            if is_block(segment.value)
            else self._spans.comments_below(segment.start, segment.end)
        )
        beside = self._spans.comment_beside(segment.start)
        return _at(segment.column, [*above, first + beside, *rest])

    def _keys(self, entries: list[Segment], old: dict[str, Any], new: dict[str, Any]) -> str:
        """A key that is no longer given is left blank, so that its line keeps its comment."""
        if len(entries) != len(old):  # a key is given twice
            raise _unsafe()
        texts = [
            gap + self.segment(entry, old[key], new.get(key, ""), partial(_entry, key))
            for gap, entry, key in zip(self._gaps(entries), entries, old, strict=True)
        ]
        added = mapping_lines({key: value or "" for key, value in new.items() if key not in old})
        return _at(entries[0].column, ["".join(texts), *added])

    def _rows(self, rows: list[Segment], old: list[Any], new: list[Any]) -> str:
        """A row that moves takes its comments along. One above a row that is removed stays."""
        sources = _sources(old, new)
        above: dict[int, list[str]] = {}
        waiting: list[str] = []
        for index, gap in enumerate(self._gaps(rows)):
            lines = gap.split("\n")[1:-1]
            if index in sources:
                above[index], waiting = waiting + lines, []
            else:
                waiting += filter(str.strip, lines)
        column, lines = rows[0].column, []
        for value, source in zip(new, sources, strict=True):
            if source is None:
                row = _at(column, _row(value, _is_bracketed(rows[-1].value)))
            else:
                lines += above[source]
                row = self.segment(rows[source], old[source], value, _row)
            lines.append(" " * column + row)
        return "\n".join(lines + waiting).lstrip()

    def _gaps(self, segments: list[Segment]) -> list[str]:
        """The text between each and the one before it."""
        return ["", *(self._text[one.end : other.start] for one, other in pairwise(segments))]


def _sources(old: list[Any], new: list[Any]) -> list[int | None]:
    """For each new row, the index of the old row that it was, if any."""
    sources: list[int | None] = [None] * len(new)
    unmatched = dict(enumerate(old))
    for is_same in (operator.eq, _named_alike):
        for index, row in enumerate(new):
            if sources[index] is None:
                source = next((at for at, was in unmatched.items() if is_same(was, row)), None)
                if source is not None:
                    sources[index] = source
                    del unmatched[source]
    # A row that is like no other was typed over the one in its place, unless that went elsewhere.
    in_its_place = 0
    for index, source in enumerate(sources):
        if source is None and in_its_place in unmatched:
            sources[index] = source = in_its_place
            del unmatched[source]
        if source is not None:
            in_its_place = source + 1
    return sources


def _named_alike(one: Any, other: Any) -> bool:
    are_rows = isinstance(one, dict) and isinstance(other, dict)
    return are_rows and "name" in one and one["name"] == other.get("name")


def _has_alias(node: Node) -> bool:
    if isinstance(node, Collection):
        return any(map(_has_alias, node.children))
    return isinstance(node, Alias)


def _is_quoted(node: Node) -> bool:
    return isinstance(node, Scalar) and node.style in ("'", '"') and bool(node.text)


def _is_bracketed(node: Node) -> bool:
    """An empty pair of brackets shows no liking for them."""
    return isinstance(node, Collection) and node.is_bracketed and bool(node.children)


def _document(tree: Any, bracketed: bool) -> Iterable[str]:
    if not tree:
        return [""]
    if isinstance(tree, list):
        return [line for row in tree for line in _row(row, bracketed=True)]
    return [inline(tree)] if bracketed else mapping_lines(tree)


def _entry(key: str, value: Any, bracketed: bool) -> Iterable[str]:
    return [inline_entry(key, value)] if bracketed else mapping_lines({key: value})


def _row(value: Any, bracketed: bool) -> Iterable[str]:
    return [f"- {inline(value)}"] if bracketed else row_lines(value)


def _at(column: int, lines: Iterable[str]) -> str:
    """The first line continues one that has reached that column already."""
    return f"\n{' ' * column}".join(lines)


def _unsafe() -> InvalidError:
    return InvalidError(
        "The file cannot be changed safely here.\nChange it in an editor.",
        "このファイルは、ここでは安全に書き換えられません。\nメモ帳などで直してください。",
    )

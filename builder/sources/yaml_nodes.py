"""The one parser of YAML. It says what is written and where, and leaves the judging to others.

`yaml_tree` reads these nodes strictly, `salvage` picks what it can from those of a refused file,
and `drafting.yaml_edits` finds by them the text to change.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, cast

import yaml

from builder.problems import InvalidError, limits
from builder.sources import yaml_faults
from builder.sources.yaml_typing import retyped

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Position(Protocol):
    index: int  # of a character in the text
    line: int  # counted from 0


@dataclass(slots=True)
class Node:
    start: Position
    end: Position
    anchor: str | None  # the name that it is given, or that an alias refers to
    tag: str | None


@dataclass(slots=True)
class Scalar(Node):
    text: str
    style: str | None  # the quote, | or > that it begins with


@dataclass(slots=True)
class Alias(Node):
    target: Node | None


@dataclass(slots=True)
class Collection(Node):
    is_bracketed: bool
    children: list[Node]


class ListNode(Collection):
    """Its children are its items."""


class MappingNode(Collection):
    """Its children are its keys and values in turn. A key may come twice."""

    @property
    def pairs(self) -> list[tuple[Node, Node]]:
        return list(zip(self.children[::2], self.children[1::2], strict=True))


def resolved(node: Node) -> Node:
    return node.target if isinstance(node, Alias) and node.target else node


class Document(NamedTuple):
    line: int
    root: Node


class ParsedYaml(NamedTuple):
    lines: list[str]  # as retyped: the text that the positions are in
    documents: list[Document]  # as far as they could be parsed
    failure: InvalidError | None


def parse_yaml(text: str) -> ParsedYaml:
    lines, documents = list(retyped(text)), list[Document]()
    try:
        _gather(yaml.parse("\n".join(lines), _LOADER), documents)
    except InvalidError as failure:
        return ParsedYaml(lines, documents, failure)
    except (yaml.YAMLError, UnicodeDecodeError) as failure:  # the latter, for a tag's %-escapes
        return ParsedYaml(lines, documents, _syntax_error(failure))
    return ParsedYaml(lines, documents, None)


def _gather(events: Iterator[Any], documents: list[Document]) -> None:
    """Each node joins its parent as it opens, so what precedes a syntax error is kept."""
    open_nodes: list[Collection] = []
    anchors: dict[str | None, Node] = {}
    document_line = 1
    for event in events:
        if isinstance(event, yaml.NodeEvent):
            node = _node(event, anchors)
            if len(open_nodes) > limits.NESTING:
                raise yaml_faults.nested_too_deeply(node.start.line + 1)
            if open_nodes:
                open_nodes[-1].children.append(node)
            else:
                documents.append(Document(document_line, node))
            if isinstance(node, Collection):
                open_nodes.append(node)
            elif node.anchor and isinstance(node, Scalar):
                anchors[node.anchor] = node
        elif isinstance(event, yaml.CollectionEndEvent):
            node = open_nodes.pop()
            node.end = cast(Position, event.end_mark)
            if node.anchor:  # not before it ends, so that nothing can contain itself
                anchors[node.anchor] = node
        elif isinstance(event, yaml.DocumentStartEvent):
            document_line = event.start_mark.line + 1 if event.start_mark else 1


def _node(event: Any, anchors: dict[str | None, Node]) -> Node:
    start, end, anchor = event.start_mark, event.end_mark, event.anchor
    if isinstance(event, yaml.ScalarEvent):
        return Scalar(start, end, anchor, event.tag, event.value, event.style)
    if isinstance(event, yaml.AliasEvent):
        return Alias(start, end, anchor, None, anchors.get(anchor))
    collection = MappingNode if isinstance(event, yaml.MappingStartEvent) else ListNode
    return collection(start, end, anchor, event.tag, bool(event.flow_style), [])


def _syntax_error(failure: Exception) -> InvalidError:
    mark = getattr(failure, "context_mark", None) or getattr(failure, "problem_mark", None)
    if "block" in (getattr(failure, "context", None) or "block"):
        mark = getattr(failure, "problem_mark", mark)
    cause = getattr(failure, "problem", None) or "unreadable character"
    line = mark.line + 1 if mark else 1
    if "nesting depth" in cause:  # the parser looks ahead, and met its own limit first
        return yaml_faults.nested_too_deeply(line)
    return yaml_faults.not_yaml(cause, line)

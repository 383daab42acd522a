"""YAML to plain lists, dicts and strings. No value is ever converted, so each stays as typed."""

import re
from itertools import pairwise, zip_longest
from typing import Any

from builder.model.notation import composed
from builder.problems import InvalidError, KeyPath, limits
from builder.sources import yaml_faults
from builder.sources.text import CONTROL
from builder.sources.yaml_nodes import (
    Alias,
    ListNode,
    MappingNode,
    Node,
    Scalar,
    parse_yaml,
)
from builder.sources.yaml_typing import unfolded

_NULLS = ("", "~", "null", "Null", "NULL")
_TAGS_OF_TEXT = (None, "!", "tag:yaml.org,2002:str")
_WITH_THOUSANDS = re.compile(r"\d\d?,\d{3}(\.\d+)?")


def load_tree(text: str) -> tuple[Any, dict[KeyPath, int], list[InvalidError]]:
    """The document, the line of each value in it, and the faults that did not stop the reading."""
    parsed = parse_yaml(text)
    reader = _Reader(parsed.lines)
    values: list[Any] = []
    for document in parsed.documents:
        if (value := reader.value(document.root, ())) != "":
            values.append(value)
        if len(values) > 1:
            raise yaml_faults.second_document(document.line)
    if parsed.failure:  # raised last, since a fault above it is often its cause
        raise parsed.failure
    return values[0] if values else {}, reader.lines, reader.faults


def key_of(node: Scalar) -> str:
    return composed(node.text.strip())


class _Reader:
    def __init__(self, source: list[str]) -> None:
        self.lines: dict[KeyPath, int] = {}
        self.faults: list[InvalidError] = []
        self._source = source
        self._anchors: dict[str, tuple[Any, int]] = {}  # each one's value and size
        self._aliases = 0
        self._size = 0

    def value(self, node: Node, key_path: KeyPath) -> Any:
        line = node.start.line + 1
        self.lines.setdefault(key_path, line)
        size_before = self._size
        self._size += 1
        if isinstance(node, Alias):
            return self._alias(node.anchor or "", line)
        if self._size > limits.VALUES:
            raise yaml_faults.too_many_values(line)
        if node.tag not in _TAGS_OF_TEXT:
            raise yaml_faults.tagged(line)
        value: Any
        if isinstance(node, Scalar):
            value = self._scalar(node, line)
        elif isinstance(node, ListNode):
            value = self._list(node, key_path)
        elif isinstance(node, MappingNode):
            value = self._mapping(node, key_path)
        if node.anchor:
            self._anchors[node.anchor] = (value, self._size - size_before)
        return value

    def _scalar(self, node: Scalar, line: int) -> str:
        text = node.text
        if text in _NULLS and not node.style:
            return ""
        if node.end.line > node.start.line and node.style != "|":
            text = unfolded(text, self._source[node.start.line : node.end.line + 1])
        if CONTROL.search(text):
            raise yaml_faults.control_character(line)
        return composed(text)  # an escape may have made a combining mark

    def _alias(self, anchor: str, line: int) -> Any:
        if anchor not in self._anchors:
            raise yaml_faults.unknown_alias(anchor, line)
        value, size = self._anchors[anchor]
        self._aliases += 1
        self._size += size
        if self._aliases > limits.ALIASES:
            raise yaml_faults.too_many_aliases(line)
        if self._size > limits.VALUES:
            raise yaml_faults.too_many_values(line)
        return value

    def _list(self, node: ListNode, key_path: KeyPath) -> list[Any]:
        items = [self.value(item, (*key_path, index)) for index, item in enumerate(node.children)]
        if key_path[-1:] == ("values",):
            self._check_commas(node, items, key_path)
        return items

    def _check_commas(self, node: ListNode, items: list[Any], key_path: KeyPath) -> None:
        for index, (left, right) in enumerate(pairwise(node.children)):
            if right.start.index != left.end.index + 1:
                continue
            if _WITH_THOUSANDS.fullmatch(typed := f"{items[index]},{items[index + 1]}"):
                line = right.start.line + 1
                self.faults.append(yaml_faults.one_number_or_two(key_path, typed, line))

    def _mapping(self, node: MappingNode, key_path: KeyPath) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for key_node, value in zip_longest(node.children[::2], node.children[1::2]):
            line = key_node.start.line + 1
            if not isinstance(key_node, Scalar):
                raise yaml_faults.key_is_no_word(line)
            key = key_of(key_node)
            here = (*key_path, key)
            if key in result:
                self.faults.append(yaml_faults.repeated_key(here, self.lines[here], line))
            self.lines[here] = line
            if value:  # a syntax error may have come between the key and its value
                result[key] = self.value(value, here)
        return result

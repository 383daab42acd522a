"""Where the values and comments of a YAML text begin and end."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from builder.sources.yaml_nodes import Collection, ListNode, Node, Scalar

_COMMENT = re.compile(r"#.*")
_SPACED_COMMENT = re.compile(r" *#+")


class Segment(NamedTuple):
    """A key with its value, or a dash with its item, and the comments that go with it."""

    start: int
    end: int
    column: int
    value: Node


class Spans:
    def __init__(self, text: str, root: Node) -> None:
        self.text = text
        # The text with each scalar as xxx and each comment as ###, so that any - or # is YAML's.
        characters = list(text)
        for start, end in self._scalars(root):
            characters[start:end] = re.sub(".", "x", text[start:end])
        self._marks = _COMMENT.sub(lambda comment: "#" * len(comment[0]), "".join(characters))

    def whole(self, root: Node) -> Segment:
        start = self.segments(root)[0].start if is_block(root) else root.start.index
        return self._segment(start, root)

    def segments(self, block: Node) -> list[Segment]:
        """Of a list or a mapping that is written without brackets."""
        assert isinstance(block, Collection)
        if isinstance(block, ListNode):
            return [self._segment(self._dash_of(item), item) for item in block.children]
        keys, values = block.children[::2], block.children[1::2]
        return [
            self._segment(key.start.index, value) for key, value in zip(keys, values, strict=True)
        ]

    def comment_beside(self, start: int) -> str:
        """The comment on the line of `start`, with the spaces before it."""
        found = _SPACED_COMMENT.search(self._marks, start, self._line_end(start))
        return self.text[found.start() : found.end()] if found else ""

    def comments_below(self, start: int, end: int) -> list[str]:
        """Those on the lines after that of `start`."""
        found = _COMMENT.finditer(self._marks, self._line_end(start), end)
        return [self.text[comment.start() : comment.end()] for comment in found]

    def _segment(self, start: int, value: Node) -> Segment:
        column = start - self.text.rfind("\n", 0, start) - 1
        # A comment below the value goes with it if it is indented as a part of it.
        indented_comments = re.compile(rf"(\n+ {{{column + 1},}}#+)*")
        found = indented_comments.match(self._marks, self._line_end(self._end_of(value)))
        assert found
        return Segment(start, found.end(), column, value)

    def _dash_of(self, item: Node) -> int:
        return self._marks.rindex("-", 0, item.start.index)

    def _end_of(self, node: Node) -> int:
        """The parser ends a block where the next thing begins."""
        if isinstance(node, Collection) and not node.is_bracketed:
            return self._end_of(node.children[-1])
        return len(self.text[: node.end.index].rstrip(" \n"))

    def _line_end(self, position: int) -> int:
        end = self.text.find("\n", position)
        return len(self.text) if end < 0 else end

    def _scalars(self, node: Node) -> Iterator[tuple[int, int]]:
        if isinstance(node, Collection):
            for child in node.children:
                yield from self._scalars(child)
        elif isinstance(node, Scalar) and node.style in ("|", ">"):
            yield self._line_end(node.start.index), node.end.index  # a comment may follow the |
        else:
            yield node.start.index, node.end.index


def is_block(node: Node) -> bool:
    return isinstance(node, Collection) and not node.is_bracketed

"""YAML to plain lists, dicts and strings. No value is ever converted, so each stays as typed."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from builder.model.notation import composed
from builder.problems import InvalidError, Place, limits, quoted
from builder.sources.text import CONTROL
from builder.sources.yaml_typing import retyped, unfolded

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")


def load_tree(text: str) -> tuple[Any, dict[Place, int], list[InvalidError]]:
    """The document, the line of each value in it, and the faults that did not stop the reading."""
    reader = _Reader(list(retyped(text)))
    try:
        return reader.document(), reader.lines, reader.faults
    except (yaml.YAMLError, UnicodeDecodeError) as failure:  # the latter, for a tag's %-escapes
        mark = getattr(failure, "context_mark", None) or getattr(failure, "problem_mark", None)
        if "block" in (getattr(failure, "context", None) or "block"):
            mark = getattr(failure, "problem_mark", mark)
        cause = getattr(failure, "problem", None) or "unreadable character"
        line = mark.line + 1 if mark else 1
        if "nesting depth" in cause:  # the parser looks ahead, and met its own limit first
            reader.check_limits(limits.NESTING + 1, line)
        raise InvalidError(
            f"This is not valid YAML: {cause}.\n"
            'Indent with spaces, close every bracket and quote, and put text that begins with { [ or * in "quotes".',
            "YAML の書き方に誤りがあります。\n"
            '字下げは空白でそろえ、括弧と引用符を閉じ、{ [ * で始まる文章は "…" で囲んでください。',
            line,
        ) from None


class _Reader:
    def __init__(self, source: list[str]) -> None:
        self.source = source
        self.events: Iterator[Any] = yaml.parse("\n".join(source), LOADER)
        self.lines: dict[Place, int] = {}
        self.faults: list[InvalidError] = []
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.aliases = self.size = 0

    def document(self) -> Any:
        documents = []
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                value = self.node(next(self.events), ())
                if value != "":
                    documents.append(value)
                if len(documents) > 1:
                    raise InvalidError(
                        "A second document begins here.\nKeep one record in each file.",
                        "ここから2つ目の文書が始まっています。\n1つのファイルには1件だけ書いてください。",
                        event.start_mark.line + 1 if event.start_mark else 1,
                    )
        return documents[0] if documents else {}

    def node(self, event: Any, place: Place) -> Any:
        line: int = event.start_mark.line + 1
        self.lines.setdefault(place, line)
        before = self.size
        self.size += 1
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event.anchor or "", line)
        if len(place) > limits.NESTING or self.size > limits.VALUES:
            self.check_limits(len(place), line)
        if event.tag not in (None, "!", "tag:yaml.org,2002:str"):
            raise InvalidError(
                'A value begins with the tag mark "!".\nPut the text in "quotes".',
                '値が「!」で始まっています。\n文章は "…" で囲んでください。',
                line,
            )
        if isinstance(event, yaml.ScalarEvent):
            value: Any = "" if not event.style and event.value in _NULLS else event.value
            last = event.end_mark.line + 1 if event.end_mark else line
            if event.style != "|" and last > line:
                value = unfolded(value, self.source[line - 1 : last])
            value = composed(value)  # an escape may have made a combining mark
            if CONTROL.search(value):
                raise InvalidError(
                    "A backslash here makes a control character.\nWrite / in a path, or use 'single quotes'.",
                    "ここの \\ が制御文字になっています。\nパスには / を使うか、'…' で囲んでください。",
                    line,
                )
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self.sequence(place)
        else:
            value = self.mapping(place)
        if event.anchor:
            self.anchors[event.anchor] = (value, self.size - before)
        return value

    def alias(self, anchor: str, line: int) -> Any:
        if anchor not in self.anchors:
            raise InvalidError(
                f'{quoted("*" + anchor)} refers to nothing.\nPut text that begins with * in "quotes".',
                f'{quoted("*" + anchor)} の参照先がありません。\n* で始まる文章は "…" で囲んでください。',
                line,
            )
        value, size = self.anchors[anchor]
        self.aliases += 1
        self.size += size
        self.check_limits(0, line)
        return value

    def check_limits(self, depth: int, line: int) -> None:
        for count, most, en, ja in (
            (depth, limits.NESTING, "levels of nesting", "入れ子の深さ"),
            (self.aliases, limits.ALIASES, "aliases", "エイリアスの数"),
            (self.size, limits.VALUES, "values", "値の数"),
        ):
            if count > most:
                raise InvalidError(
                    f"The file is over the limit of {most:,} {en}.\nMake the file shorter or simpler.",
                    f"{ja}が上限（{most:,}）を超えています。\n単純な形に書き直してください。",
                    line,
                )

    def sequence(self, place: Place) -> list[Any]:
        items: list[Any] = []
        last = None
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            items.append(self.node(event, (*place, len(items))))
            touching = last is not None and event.start_mark.index == last + 1
            if (
                touching
                and place[-1:] == ("values",)
                and re.fullmatch(r"\d\d?,\d{3}(\.\d+)?", f"{items[-2]},{items[-1]}")
            ):
                self.faults.append(
                    InvalidError(
                        f"{items[-2]},{items[-1]} could be one number or two.\nLeave out thousands separators, and put a space after each comma.",
                        f"{items[-2]},{items[-1]} は1つの数とも2つの数とも読めます。\n桁区切りは使わず、値の間のカンマの後に空白を入れてください。",
                        event.start_mark.line + 1,
                        place,
                    )
                )
            last = event.end_mark.index
        return items

    def mapping(self, place: Place) -> dict[str, Any]:
        result: dict[str, Any] = {}
        seen: dict[str, int] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            line = event.start_mark.line + 1
            if not isinstance(event, yaml.ScalarEvent):
                raise InvalidError(
                    'A key must be a word.\nPut text that begins with { or [ in "quotes".',
                    'キーが単語になっていません。\n{ や [ で始まる文章は "…" で囲んでください。',
                    line,
                )
            key = composed(event.value.strip())
            if key in seen:
                self.faults.append(
                    InvalidError(
                        f"{quoted(key)} is given twice, first on line {seen[key]}.\nKeep one.",
                        f"{quoted(key)} が2回あります（最初は{seen[key]}行目）。\n1つにしてください。",
                        line,
                        (*place, key),
                    )
                )
            seen[key] = self.lines[(*place, key)] = line
            result[key] = self.node(next(self.events), (*place, key))
        return result

"""The one writer of YAML, in a form that staff can go on to edit.

It does not use PyYAML's dumper, which cannot write comments and is slow for a river's many codes.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import yaml

from builder.model.labels import captions
from builder.model.notation import composed
from builder.sources.yaml_files import shape_keys

_MISREAD = re.compile(
    r"""[\[\]{},:#"'\t\n\u2028\u2029]  # YAML's own marks
    | ^[&*!|>%@`?~\s] | ^-(\s|$) | \s$
    | ^(null|Null|NULL)$
    | ^[a-z_]+\s*：  # which is read as a key""",
    re.VERBOSE,
)
# A space first would be taken for the indent, and Unicode's own separators for line ends.
_MISREAD_IN_A_BLOCK = re.compile(r"\A[ \t\n]|\n\s+\Z|[\u2028\u2029]")
_TIME = re.compile(r"\d[-\d]* \d+(:\d+)+|\d+(:\d+)+")
_KEYS_OF_CODES = ("area", "areas", "code")


class Quoted(str):
    """Text that is written in quotes even where it needs none."""


def yaml_text(shape: type, tree: Mapping[str, Any], commented: bool = False) -> str:
    """With `commented`, each key has its caption as a comment."""
    lines = mapping_lines(tree, shape if commented else None)
    return composed("".join(f"{line}\n" for line in lines))


def mapping_lines(tree: Mapping[str, Any], captioned_as: Any = None) -> Iterator[str]:
    notes = captions(captioned_as) if captioned_as else {}
    for key, value in tree.items():
        note = f"  # {notes[key]}" if key in notes else ""
        if note and isinstance(value, str) and not 0 < len(value) < 20:
            # What staff type at the end of this line must not land in a comment.
            yield note.strip()
            note = ""
        first, *rest = _entry_lines(key, value, shape_keys(captioned_as).get(key))
        yield first + note
        yield from rest


def _entry_lines(key: str, value: Any, captioned_as: Any) -> Iterator[str]:
    name = _scalar(key)
    if value and isinstance(value, dict):
        yield f"{name}:"
        yield from _indented(mapping_lines(value, captioned_as))
    elif value and isinstance(value, list) and isinstance(value[0], dict):
        yield f"{name}:"
        for row in filter(None, value):
            yield from _indented(row_lines(row, captioned_as))
    elif isinstance(value, str) and _fits_a_block(value):
        yield f"{name}: |" if value.endswith("\n") else f"{name}: |-"
        yield from _indented(value.removesuffix("\n").split("\n"))
    elif value == "":
        yield f"{name}:"
    else:
        yield inline_entry(key, value)


def row_lines(row: Any, captioned_as: Any = None) -> Iterator[str]:
    """One item of a list, with its dash."""
    is_block = row and isinstance(row, dict)
    first, *rest = mapping_lines(row, captioned_as) if is_block else [inline(row)]
    yield f"- {first}"
    yield from _indented(rest)


def inline_entry(key: str, value: Any) -> str:
    return f"{_scalar(key)}: {inline(value, key)}"


def inline(value: Any, key: str = "") -> str:
    """Any value on one line. A key that is blank is left out."""
    if isinstance(value, dict):
        entries = (inline_entry(name, item) for name, item in value.items() if item != "")
        return f"{{{', '.join(entries)}}}"
    if isinstance(value, list):
        return f"[{', '.join(inline(item, key) for item in value)}]"
    return _scalar(value, key)


def _indented(lines: Iterable[str]) -> Iterator[str]:
    return (f"  {line}" for line in lines)


def _fits_a_block(text: str) -> bool:
    """Whether it has several lines, and would read back from a block as it is."""
    return "\n" in text and not _MISREAD_IN_A_BLOCK.search(text)


def _scalar(text: str, key: str = "") -> str:
    if key in _KEYS_OF_CODES and text.isdigit():
        return f'"{text}"'  # other programs would drop a leading zero
    is_misread = not text or (_MISREAD.search(text) and not _TIME.fullmatch(text))
    if is_misread or isinstance(text, Quoted):
        return yaml.dump(str(text), default_style='"', allow_unicode=True, width=1_000_000).strip()
    return text

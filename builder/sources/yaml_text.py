"""The model as YAML that staff can go on to edit."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from builder.model.captions import captions
from builder.model.notation import composed
from builder.sources.yaml_files import shape_keys

_MISREAD = re.compile(
    r"""[\[\]{},:#"'\t\n\u2028\u2029]  # YAML's own marks
    | ^[&*!|>%@`?~\s] | ^-(\s|$) | \s$
    | ^(null|Null|NULL)$
    | ^[a-z_]+\s*：  # which is read as a key""",
    re.VERBOSE,
)
_TIME = re.compile(r"\d[-\d]* \d+(:\d+)+|\d+(:\d+)+")


def yaml_text(shape: type, tree: Mapping[str, Any], commented: bool = False) -> str:
    return composed("".join(f"{line}\n" for line in _lines(shape, tree, commented)))


def _lines(shape: Any, tree: Mapping[str, Any], commented: bool) -> Iterator[str]:
    notes = captions(shape) if commented and shape else {}
    for key, value in tree.items():
        note = f"  # {notes[key]}" if key in notes else ""
        if note and isinstance(value, str) and not 0 < len(value) < 20:
            # What staff type at the end of this line must not land in a comment.
            yield note.strip()
            note = ""
        inner, name = shape_keys(shape).get(key), _scalar(key)
        if isinstance(value, dict):
            yield f"{name}:{'' if value else ' {}'}{note}"
            yield from (f"  {line}" for line in _lines(inner, value, commented))
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            yield f"{name}:{note}"
            for item in filter(None, value):
                for index, line in enumerate(_lines(inner, item, commented)):
                    yield ("    " if index else "  - ") + line
        elif isinstance(value, list):
            yield f"{name}: [{', '.join(map(_scalar, value))}]{note}"
        elif fits_a_block(value):
            yield f"{name}: |-{note}"
            yield from (f"  {line}" for line in value.strip().split("\n"))
        else:
            yield f"{name}: {_scalar(value, key)}".rstrip(" ") + note


def fits_a_block(text: str) -> bool:
    """Whether it has several lines. YAML would take Unicode's own separators for line ends too."""
    return "\n" in text and not re.search("[\u2028\u2029]", text)


def needs_quotes(text: str, key: object = "") -> bool:
    """Whether Hayami's reader, or another program's, would take the bare text for something else."""
    if key in ("area", "code") and text.isdigit():
        return True  # other programs would drop a leading zero
    return bool(_MISREAD.search(text)) and not _TIME.fullmatch(text)


def _scalar(text: str, key: object = "") -> str:
    if not needs_quotes(text, key):
        return text
    if text.isdigit():  # a code, of which a river has many, and yaml.dump is slow
        return f'"{text}"'
    return yaml.dump(text, default_style='"', allow_unicode=True, width=1_000_000).strip()

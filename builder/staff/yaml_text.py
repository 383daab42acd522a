"""The model as YAML that staff can go on to edit."""

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import datetime
from typing import Any

import yaml

from builder.model.reports import Pending
from builder.sources.yaml_files import shape_keys
from builder.staff.captions import captions


def plain(value: Any) -> Any:
    """Dicts, lists and strings, without the keys that hold their default."""
    if isinstance(value, Pending):
        return f"調査中（{plain(value.next_report)}）" if value.next_report else "調査中"
    if is_dataclass(value):
        held = ((field, getattr(value, field.name)) for field in fields(value))
        return {f.name: plain(v) for f, v in held if f.default is MISSING or v != f.default}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(":00")
    return str(value).lower() if isinstance(value, bool) else "" if value is None else str(value)


def yaml_text(shape: type, tree: Mapping[str, Any], commented: bool = False) -> str:
    return "".join(f"{line}\n" for line in _lines(shape, tree, commented))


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
        elif "\n" in value:
            yield f"{name}: |-{note}"
            yield from (f"  {line}" for line in value.strip().split("\n"))
        else:
            # Codes are quoted for the sake of other programs, which would drop a leading zero.
            text = f'"{value}"' if key in ("area", "code") and value.isdigit() else _scalar(value)
            yield f"{name}: {text}".rstrip(" ") + note


def _scalar(text: str) -> str:
    """Quoted only where YAML needs it."""
    special = (
        set(text) & set("[]{},:#\"'\n")
        and not text.replace(":", "").replace("-", "").replace(" ", "").isdigit()
    )
    if text and (
        special or text[0] in "&*!|>%@`?~ " or text in ("-", "null") or text.startswith("- ")
    ):
        return yaml.dump(text, default_style='"', allow_unicode=True, width=1_000_000).strip()
    return text

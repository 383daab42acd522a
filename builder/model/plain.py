"""Turns model objects back into the plain values that staff would type in YAML."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from datetime import datetime
from functools import cache
from typing import Any

from builder.model.reports import Pending


def plain(value: Any) -> Any:
    """Dicts, lists and strings, without the keys that hold their default."""
    if isinstance(value, str):  # most values are, so this is asked first
        return str(value)
    if isinstance(value, Pending):
        return f"調査中（{plain(value.next_report)}）" if value.next_report else "調査中"
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    kind: type = type(value)
    if keys := defaults(kind):
        return {
            key: plain(held)
            for key, default in keys.items()
            if (held := getattr(value, key)) != default
        }
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(":00")
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else str(value)


@cache
def defaults(kind: type) -> dict[str, object]:
    """Empty unless it is a dataclass. A key that must be given has `MISSING`."""
    return {field.name: field.default for field in fields(kind)} if is_dataclass(kind) else {}

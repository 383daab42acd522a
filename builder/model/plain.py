"""Turns model objects back into the plain values that staff would type in YAML."""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import datetime
from typing import Any

from builder.model.reports import Pending


def plain(value: Any) -> Any:
    """Dicts, lists and strings, without the keys that hold their default."""
    if isinstance(value, str):  # most values are, so this is asked first
        return str(value)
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
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else str(value)

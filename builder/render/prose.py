"""Turns a record's text into HTML or plain text. Telegrams are plain, and staff type Markdown."""

import re
from dataclasses import fields, is_dataclass, replace
from functools import cache, lru_cache
from typing import Any, TypeVar, get_args, get_type_hints

from markupsafe import Markup

from builder.model.fields import Typed
from builder.model.record import Record, TextFormat
from builder.render.ruby import Readings

R = TypeVar("R", bound=Record)
# Most headlines are one line without any of this, and then a build need not load Markdown's parser.
_MAY_BE_MARKED_UP = re.compile(r"^[\s!-~]|[\0-\x1f\\`*_\[<|｜]|\s$")


def as_html(text: str, markup: str, readings: Readings, inline: bool = False) -> Markup:
    if markup == TextFormat.PLAIN:
        html = "<br>".join(map(readings.annotate, text.split("\n")))
        return Markup(html if inline or not text else f"<p>{html}</p>")
    from builder.render import markdown  # slow to import, and telegrams do not need it

    convert = markdown.to_inline_html if inline else markdown.to_html
    return Markup(convert(text, readings))


@lru_cache(maxsize=4096)
def as_text(text: str, markup: str) -> str:
    if markup == TextFormat.PLAIN or not _MAY_BE_MARKED_UP.search(text):
        return text
    from builder.render import markdown

    return markdown.to_text(text)


def without_markup(record: R) -> R:
    """The record as JSON and XML carry it."""
    if record.markup == TextFormat.PLAIN:
        return record
    flat: R = _flattened(record, prose=False)
    return replace(flat, markup=TextFormat.PLAIN)


def _flattened(value: Any, prose: bool) -> Any:
    if isinstance(value, str):
        return as_text(value, TextFormat.MARKDOWN) if prose else value
    if isinstance(value, tuple):
        return tuple(_flattened(item, prose) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        shape: type = type(value)
        keys = _prose_keys(shape).items()
        return replace(value, **{key: _flattened(getattr(value, key), flag) for key, flag in keys})
    return value


@cache
def _prose_keys(shape: type) -> dict[str, bool]:
    def holds_prose(hint: Any) -> bool:
        return hint.prose if isinstance(hint, Typed) else any(map(holds_prose, get_args(hint)))

    hints = get_type_hints(shape, include_extras=True)
    return {field.name: holds_prose(hints[field.name]) for field in fields(shape)}

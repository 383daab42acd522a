"""The reference of keys, from the model's fields, their `#:` comments and the desk's labels."""

import inspect
import re
from dataclasses import MISSING, fields
from typing import get_origin, get_type_hints

from builder.model.fields import Shape
from builder.model.kinds import KINDS
from builder.model.labels import labels, typed_as
from builder.model.places import River
from builder.model.record import Record
from builder.model.reports import Report
from builder.model.site import Settings
from builder.model.station_record import StationRecord
from builder.relay.recipients import Recipient
from builder.sources.yaml_files import shape_keys
from tests.docs.pages import anchor

# A report's boxes are left out: its draft holds every one, with its caption.
FILES = {
    Settings: "site (site.yaml)",
    River: "river (rivers/*.yaml)",
    Recipient: "recipient (recipients.yaml)",
    Record: "record (every kind)",
    StationRecord: "station_record (shared keys)",
    **{
        kind: f"{name} ({kind.LABEL})"
        for name, kind in KINDS.items()
        if not issubclass(kind, Report)
    },
}


def reference():
    titles, sections = dict(FILES), []

    def add(shape, heading):
        inner = {}
        for key, found in shape_keys(shape).items():
            if found and found not in titles:
                titles[found] = f"{_short(titles[shape])}.{key}"
                inner[key] = found
        sections.append(f"{heading} {titles[shape]}\n\n{_section(shape, titles)}")
        for found in inner.values():
            add(found, "###")

    for shape in FILES:
        add(shape, "##")
    return "\n\n".join(sections)


def _section(shape, titles):
    base, parts = next(base for base in shape.__mro__[1:] if base in (*titles, Shape)), []
    if base is not Shape:
        parts.append(f"It has the keys of {_link(_short(titles[base]), titles[base])}.")
    if needs := getattr(shape, "NEEDS", ()):
        parts[-1] += f" It needs {' and '.join(f'`{key}`' for key in needs)}."
    return "\n\n".join(filter(None, [*parts, _lines(shape, titles)]))


def _lines(shape, titles):
    """A key with something to explain has a line of its own. The rest share the first line."""
    declared = [field for field in fields(shape) if field.name in inspect.get_annotations(shape)]
    notes = {_name(shape, field, titles): " ".join(_notes(shape, field)) for field in declared}
    plain = ", ".join(name for name, note in notes.items() if not note)
    explained = [f"{name}: {note}" for name, note in notes.items() if note]
    return "\n".join(f"- {line}" for line in (plain, *explained) if line)


def _name(shape, field, titles):
    name = f"**`{field.name}`**" if field.default is MISSING else f"`{field.name}`"
    if inner := shape_keys(shape)[field.name]:
        name = _link(name, titles[inner])
    if label := labels(shape).get(field.name):
        name += f"「{label}」".replace("\\", "\\\\")
    is_list = get_origin(get_type_hints(shape)[field.name]) is tuple
    return f"{name} (list)" if is_list else name


def _notes(shape, field):
    if comment := _comment(shape, field.name):
        yield comment
    typed = typed_as(get_type_hints(shape, include_extras=True)[field.name])
    if typed and typed.choices and not shape_keys(shape)[field.name]:
        yield f"Choices: {', '.join(f'`{key}`（{word}）' for key, word in typed.choices.items())}."
    if field.default is True:
        yield "Default: `true`."
    elif field.default and isinstance(field.default, str | int):
        yield f"Default: `{field.default}`."


def _comment(shape, key):
    found = re.search(rf"((?:    #: .*\n)*)    {key}: ", inspect.getsource(shape))
    return " ".join(line.removeprefix("    #: ") for line in found[1].splitlines())


def _short(title):
    return title.partition(" (")[0]


def _link(words, title):
    return f"[{words}](#{anchor(title)})"

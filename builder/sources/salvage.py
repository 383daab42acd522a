"""Picks what it can out of a record that cannot be read. What is not certain is left blank.

The parser is asked first. Patterns are only for a file that is not YAML or XML at all.
"""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from builder.model import notation
from builder.model.arrival import Arrival
from builder.model.fields import choice
from builder.model.flood import FloodBulletin, kind_level
from builder.model.kinds import TYPE
from builder.model.record import ACTIONS, STATUSES, Action
from builder.model.times import parse_time
from builder.model.unread import Unread
from builder.problems import InvalidError
from builder.sources.jma_names import jma_name
from builder.sources.telegram import FLOOD, WATER_LEVEL, area_item, telegram_kind
from builder.sources.xml_tree import as_utf8, find_all, parse_xml, text_of
from builder.sources.yaml_nodes import ListNode, MappingNode, Node, Scalar, parse_yaml, resolved

T = TypeVar("T")
_KEYS = ("area", "code", "type", "status", "station", "serial", "issued", "action", "draft", "announced_level")  # fmt: skip
# Where a telegram has each key: its path, and a pattern for the same element.
_ELEMENTS = {
    "code": ("Head/EventID", "EventID"),  # used when no area is named, as in telegram.py
    "type": ("Head/InfoKind", "InfoKind"),
    "status": ("Control/Status", r"Control\b(?:(?!</Control)[\s\S]){0,1000}?<Status"),
    "serial": ("Head/Serial", "Serial"),
    "issued": ("Head/ReportDateTime", "ReportDateTime"),
    "action": ("Head/InfoType", "InfoType"),
}
_TELEGRAMS = {FLOOD: FloodBulletin.TYPE, WATER_LEVEL: Arrival.TYPE}
_AREAS_KIND = re.compile(
    r'<Information type="[^"<]*(?:予報区域|発表区間)[^"<]*">\s*<Item>\s*<Kind>'
    r"\s*<Name>([^<]*)</Name>\s*<Code>([^<]*)</Code>"
)
_ADDRESS_IN_NOTE = re.compile(r"(?m)^# '(.*)'$")
_FETCHED = re.compile(r"bulletins/(?:_unfollowed/)?(\d{10,12})/[^/]+")


class _Found(NamedTuple):
    """The record's top-level keys, repeats included. A list or mapping as a value counts as ""."""

    pairs: list[tuple[str, str]]
    records: int = 1

    @property
    def several_records(self) -> bool:
        return self.records > 1 or [key for key, _ in self.pairs].count("serial") > 1

    def value(self, key: str, parse: Callable[[str], T]) -> T | None:
        """None unless every mention of the key can be read, and all agree."""
        try:
            values = {parse(typed.strip()) for name, typed in self.pairs if name == key}
        except InvalidError:
            return None
        return values.pop() if len(values) == 1 else None


def salvage(text: str, file: str = "") -> Unread:
    is_xml = text.lstrip().startswith("<")
    found = _in_xml(text) if is_xml else _without_cut_value(_in_yaml(text), text)
    value = found.value
    area = value("area", notation.parse_code) or value("code", notation.parse_code) or ""
    level = value("announced_level", notation.parse_level) or 0
    # The note that fetch leaves gives JMA's name for the telegram, and so does a file that it stored.
    noted, fetched = _ADDRESS_IN_NOTE.search(text), _FETCHED.fullmatch(file)
    if noted and (name := jma_name(noted[1])):
        return Unread(area=area, kind=_TELEGRAMS[name.kind], issued=name.sent, level=level)
    if not area and fetched and (name := jma_name(file)):
        return Unread(area=fetched[1], kind=_TELEGRAMS[name.kind], issued=name.sent, level=level)
    if found.several_records:
        return Unread(area=area)
    action = Action(str(value("action", choice(ACTIONS).parse) or Action.ISSUE))
    return Unread(
        area=area,
        kind=str(value("type", _kind_of_telegram if is_xml else TYPE.parse) or ""),
        drill=value("status", choice(STATUSES).parse) in ("drill", "test"),
        station=value("station", notation.parse_line) or "",
        serial=value("serial", notation.parse_serial) or 0,
        issued=value("issued", parse_time),
        action=action,
        level=0 if action == Action.CANCEL else level,
    )


def _kind_of_telegram(title: str) -> str:
    return _TELEGRAMS.get(telegram_kind(title), "")


def is_draft(text: str) -> bool:
    """Whether an unreadable file is clearly a draft. If so, it does not put its area in doubt."""
    found = _in_yaml(text)
    return not found.several_records and bool(found.value("draft", notation.parse_flag))


def _in_yaml(text: str) -> _Found:
    """Each document counts as a record, and so does each item of a document that is a list."""
    parsed = parse_yaml(text)
    if parsed.failure:
        return _in_broken_yaml(text)
    items = (resolved(item) for document in parsed.documents for item in _items(document.root))
    records = [item for item in items if isinstance(item, MappingNode)]
    pairs = [
        (_word(key).lower(), _word(value)) for record in records for key, value in record.pairs
    ]
    return _Found([pair for pair in pairs if pair[0] in _KEYS], len(records))


def _items(root: Node) -> list[Node]:
    return root.children if isinstance(root, ListNode) else [root]


def _word(node: Node) -> str:
    node = resolved(node)
    return notation.composed(node.text.strip()) if isinstance(node, Scalar) else ""


def _in_broken_yaml(text: str) -> _Found:
    """The parser stops at the first slip, and the area or the level may be written below it."""
    key = f"({'|'.join(_KEYS)})"
    in_braces = text.lstrip().startswith("{")
    start = rf"(?:^|[{{,])\s*{key}" if in_braces else rf"""^["']?{key}["']?"""
    pairs = re.findall(rf"""(?m){start}[ 　]*[:：][ 　]*["']?([^"'#,{{}}\n]*)""", text)
    # If "draft" appears twice, the other may be a badly indented `draft: false`.
    draft_unsure = text.lower().count("draft") > 1
    return _Found([pair for pair in pairs if not (draft_unsure and pair[0] == "draft")])


def _without_cut_value(found: _Found, text: str) -> _Found:
    """A file that ends in a value may have been cut within it: serial 1 may have been 12."""
    for key, typed in found.pairs[-1:]:
        if re.search(rf"{key}\W*{re.escape(typed)}\Z", text):
            return found._replace(pairs=[*found.pairs[:-1], (key, "")])
    return found


def _in_xml(text: str) -> _Found:
    try:
        root = parse_xml(as_utf8(text))
    except InvalidError:
        return _in_broken_xml(text)
    pairs = [
        (key, text_of(element, "."))
        for key, (path, _) in _ELEMENTS.items()
        for element in find_all(root, f".//{path}")
    ]
    items = [area_item(head) for head in find_all(root, "//Head")]
    pairs += [("area", code) for item in items if (code := text_of(item, "Areas/Area/Code"))]
    pairs += [_announced(text_of(item, "Kind/Name"), text_of(item, "Kind/Code")) for item in items]
    return _Found(pairs, len(items))


def _in_broken_xml(text: str) -> _Found:
    pairs = [
        (key, typed)
        for key, (_, pattern) in _ELEMENTS.items()
        for typed in re.findall(rf"<{pattern}>([^<]*)<", text)
    ]
    return _Found([*pairs, *(_announced(*kind) for kind in _AREAS_KIND.findall(text))])


def _announced(kind_name: str, kind_code: str) -> tuple[str, str]:
    return "announced_level", str(kind_level(kind_code, kind_name) or 0)

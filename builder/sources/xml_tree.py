"""XML read safely: no entities, no network, and values with their line numbers."""

import re
from collections.abc import Callable
from functools import cache
from typing import TypeVar

from lxml import etree

from builder.model.notation import GARBLED, composed
from builder.problems import InvalidError, limits
from builder.problems.language import Text
from builder.sources import telegram_faults
from builder.sources.text import CONTROL

T = TypeVar("T")
Element = etree._Element
_DECLARED = re.compile(r"""\A(<\?xml[^>]*?encoding=["'])[^"']*""")
_HIGH_CONTROL = re.compile(rb"\xc2[\x80-\x9f]")
_STEP = re.compile(r"(?<![^/])[A-Za-z]+")  # a name that begins a path, or follows a slash
_COMPARE = (
    "Compare the file with the telegram as issued, or get it again.",
    "発表された電文と見比べるか、取得し直してください。",
)


def as_utf8(text: str) -> bytes:
    """Also corrects the declared encoding, which an editor may have left wrong."""
    return _DECLARED.sub(
        lambda m: m[0] if m[0].lower().endswith("utf-8") else m[1] + "UTF-8", text.lstrip()
    ).encode()


def parse_xml(data: bytes) -> Element:
    if (at := data.find(b"<!DOCTYPE")) >= 0:
        raise telegram_faults.has_doctype(data.count(b"\n", 0, at) + 1)
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(data, parser)
    except etree.XMLSyntaxError as failure:
        raise telegram_faults.broken_xml(failure.msg, failure.lineno or 1) from None
    if deep := root.xpath("/*" * (limits.NESTING + 1)):
        raise telegram_faults.nested_too_deeply(deep[0].sourceline or 1)
    if _may_need_cleaning(data):
        _clean(root)
    return root


def may_be_garbled(data: bytes) -> bool:
    """Whether the tree of this UTF-8 may hold the mark of a lost character. It spares a search."""
    return GARBLED.encode() in data or _may_need_cleaning(data)


def _may_need_cleaning(data: bytes) -> bool:
    """A character reference may make a combining mark, and XML allows the controls U+007F to U+009F."""
    return b"&#" in data or b"\x7f" in data or bool(_HIGH_CONTROL.search(data))


def _clean(root: Element) -> None:
    def cleaned(text: str) -> str:
        return CONTROL.sub(GARBLED, composed(text))

    for element in root.iter():
        element.text = element.text and cleaned(element.text)
        for name, value in element.items():
            element.set(name, cleaned(str(value)))


def name_of(element: Element) -> str:
    """Without its namespace."""
    return str(element.tag).rpartition("}")[2]


def find_all(parent: Element, path: str) -> list[Element]:
    """`path` is an XPath whose names match in any namespace: within one, JMA's do not clash."""
    return _compiled(path)(parent)


def find(parent: Element, path: str) -> Element | None:
    found = find_all(parent, path)
    return found[0] if found else None


def text_of(parent: Element, path: str) -> str:
    element = find(parent, path)
    return "" if element is None else (element.text or "").strip()


@cache
def _compiled(path: str) -> Callable[[Element], list[Element]]:
    in_any_namespace = _STEP.sub(r"*[local-name()='\g<0>']", path)
    return etree.XPath(in_any_namespace, regexp=False, smart_strings=False)


class Values:
    """Reads typed values, and goes on after a bad one so that all are reported.

    A fault in what sets a level refuses the telegram. A fault in what is only displayed leaves a gap.
    """

    def __init__(self) -> None:
        self.faults: list[InvalidError] = []
        self.warnings: list[InvalidError] = []

    def fail(self, element: Element, en: str, ja: str) -> None:
        self.faults.append(_compare_with_issued(element, en, ja))

    def missing(self, parent: Element, path: str) -> None:
        self.fail(parent, f"{path} is missing.", f"{path} がありません。")

    def warn(self, element: Element, en: str, ja: str) -> None:
        self.warnings.append(_compare_with_issued(element, en, ja))

    def leave_out(self, element: Element, en: str, ja: str) -> None:
        self.warn(element, f"{en} It is left out.", f"{ja}その項目を除いて掲載します。")

    def optional(self, parent: Element, path: str, parse: Callable[[str], T]) -> T | None:
        return _parsed(parent, path, parse, self.fail)

    def displayed(self, parent: Element, path: str, parse: Callable[[str], T]) -> T | None:
        return _parsed(parent, path, parse, self.leave_out)

    def needed(self, parent: Element, path: str, parse: Callable[[str], T]) -> T | None:
        if not text_of(parent, path):
            self.missing(parent, path)
        return self.optional(parent, path, parse)

    def within(self, parent: Element, count: int, most: int, en: str, ja: str) -> None:
        if count > most:
            raise telegram_faults.too_many(Text(en, ja), most, parent.sourceline or 1)


def _parsed(
    parent: Element,
    path: str,
    parse: Callable[[str], T],
    report: Callable[[Element, str, str], None],
) -> T | None:
    element = find(parent, path)
    if element is None or not (text := (element.text or "").strip()):
        return None
    try:
        return parse(text)
    except InvalidError as failure:
        # The parser's own fix is for typed records, so only its cause is kept.
        en, ja = failure.text.cause
        report(element, f"{name_of(element)}: {en}", f"{name_of(element)}: {ja}")
        return None


def _compare_with_issued(element: Element, en: str, ja: str) -> InvalidError:
    return InvalidError(f"{en}\n{_COMPARE[0]}", f"{ja}\n{_COMPARE[1]}", element.sourceline or 1)

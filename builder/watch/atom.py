"""JMA's Atom feed: which flood telegrams it announces, and what span of time it covers."""

import contextlib
import re
from typing import NamedTuple

import httpx

from builder.model.times import parse_time
from builder.problems import InvalidError
from builder.sources.jma_names import jma_name
from builder.sources.telegram import telegram_kind
from builder.sources.xml_tree import Element, find_all, name_of, parse_xml, text_of

SHORT_REACH = 600  # seconds: the short feed is only sure to reach back this far
_FLOOD_TITLE = re.compile("【[^】]+(氾濫|はん濫)(注意|警戒|危険|発生|特別)?(情報|警報|報)")


class Announced(NamedTuple):
    url: str
    kind: str  # FLOOD or WATER_LEVEL; "" if only its words are like a flood telegram's
    words: str
    time: float  # 0 where the entry gives none


class Feed(NamedTuple):
    updated: float
    start: float  # it holds every entry from this time on
    entries: list[Announced]


def read_feed(data: bytes) -> Feed:
    root = parse_xml(data)
    if name_of(root) != "feed":
        raise InvalidError("This is not an Atom feed.", "Atom フィードではありません。")
    updated = parse_time(text_of(root, "updated")).timestamp()
    found = find_all(root, "entry")
    entries = list(filter(None, map(_announced, found)))
    oldest = _time(text_of(found[-1], "updated")) if found else 0
    return Feed(updated, min(updated - SHORT_REACH, oldest or updated), entries)


def _announced(entry: Element) -> Announced | None:
    """Known by its title or by the code in its file's name, since JMA may change either."""
    links = (link.get("href", "") for link in find_all(entry, "link"))
    url = next(filter(None, links), text_of(entry, "id"))  # JMA gives the address in both
    name = jma_name(url)
    kind = name.kind if name else telegram_kind(text_of(entry, "title"))
    words = text_of(entry, "content")
    if not (kind or _FLOOD_TITLE.match(words)):
        return None
    return Announced(url, kind, words, _time(text_of(entry, "updated")) or time_in_name(url))


def _time(typed: str) -> float:
    try:
        return parse_time(typed).timestamp()
    except InvalidError:
        return 0


def file_name(url: str) -> str:
    name = re.sub(r"[^\w.-]", "_", url.rpartition("/")[2], flags=re.ASCII)[-80:]
    name = name if name[:1].isdigit() else f"jma_{name}"
    return f"{name.removesuffix('.xml')}.xml"


def time_in_name(url: str) -> float:
    """0 if the name is not one of JMA's."""
    name = jma_name(url)
    return name.sent.timestamp() if name and name.sent else 0


def on_host(feed: str, link: str) -> str:
    """The link's address, or "" if it is not on the feed's own host."""
    with contextlib.suppress(httpx.InvalidURL):
        home = httpx.URL(feed)
        url = home.join(link)
        if all(
            getattr(url, key) == getattr(home, key)
            for key in ("scheme", "host", "port", "userinfo")
        ):
            return str(url)
    return ""

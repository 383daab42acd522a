"""Pulls flood telegrams from JMA's Atom feed."""

import contextlib
import json
import os
import re
import time
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import httpx

from builder import limits
from builder.language import Text
from builder.model.notation import narrow
from builder.model.site import Fetch
from builder.model.times import parse_time
from builder.problems import HayamiError, InvalidError
from builder.sources.files import UNREAD, read_file
from builder.sources.telegram import FLOOD, WATER_LEVEL
from builder.sources.xml_tree import parse_xml, text_of

_MEMORY = ".hayami-fetch.json"
_FEED_BYTES = 30_000_000
_SECONDS = 20
_PAUSES = (0.5, 2)  # before each retry
_SHORT_REACH = 600  # the short feed is only sure to reach back ten minutes
_REMEMBERED = 20_000


class _Announced(NamedTuple):
    url: str
    words: str


@dataclass
class _Memory:
    """Kept with the content, because JMA asks that no file be fetched twice."""

    areas: list[str] = field(default_factory=list)
    polled: float = 0
    gap_end: float = 0  # the long feed is read until it has reached this time
    validators: dict[str, dict[str, str]] = field(default_factory=dict)
    seen: dict[str, str] = field(default_factory=dict)  # address to the area that it was for


class Haul(NamedTuple):
    stored: list[str]
    failures: list[Text]


class Fetcher:
    def __init__(self, content: Path, settings: Fetch, areas: Mapping[str, str]) -> None:
        """`areas` are the codes to keep, each with its name where that is known."""
        self._content, self._areas = content, areas
        self._short = settings.feed
        self._long = settings.long_feed or re.sub(r"\.xml$", "_l.xml", settings.feed)
        self._memory = _Memory()
        with contextlib.suppress(OSError, ValueError, TypeError):
            self._memory = _Memory(**json.loads((content / _MEMORY).read_bytes()))
        if added := areas.keys() - set(self._memory.areas):
            seen = {url: area for url, area in self._memory.seen.items() if area not in added}
            self._memory = _Memory(seen=seen)
        self._memory.areas = sorted(areas)

    def poll(self, now: datetime) -> Haul:
        memory, haul = self._memory, Haul([], [])
        if now.timestamp() - memory.polled > _SHORT_REACH:
            memory.gap_end = now.timestamp()
        # A redirect could lead to another host, so none is followed.
        with httpx.Client(timeout=_SECONDS, headers={"User-Agent": "hayami"}) as client:
            for feed in dict.fromkeys([self._short, *[self._long] * bool(memory.gap_end)]):
                try:
                    self._read_feed(client, feed, now, haul)
                except HayamiError as failure:
                    haul.failures.append(_about(feed, failure.text))
        memory.seen = dict(list(memory.seen.items())[-_REMEMBERED:])
        _save(self._content / _MEMORY, json.dumps(asdict(memory)).encode())
        return haul

    def _read_feed(self, client: httpx.Client, feed: str, now: datetime, haul: Haul) -> None:
        memory = self._memory
        data, validators = _get(client, feed, _FEED_BYTES, memory.validators.get(feed, {}))
        settled = True
        if data is not None:
            entries, updated = _entries(data)
            for entry in entries:
                settled &= self._take(client, feed, entry, haul)
            # While a file is owed, the feed must be read again even if it has not changed.
            memory.validators[feed] = validators if settled else {}
            # The long feed changes hourly, so it may not yet hold the end of the gap.
            if settled and feed == self._long and updated.timestamp() >= memory.gap_end:
                memory.gap_end = 0
        if not settled:
            memory.gap_end = memory.gap_end or now.timestamp()
        if feed == self._short:
            memory.polled = now.timestamp()

    def _take(self, client: httpx.Client, feed: str, entry: _Announced, haul: Haul) -> bool:
        """Whether the entry is dealt with. One that is not is tried again on the next poll."""
        name = re.sub(r"[^\w.-]", "_", entry.url.rpartition("/")[2], flags=re.ASCII)[-80:]
        name = f"jma_{name}" if not name[:1].isdigit() else name
        name = f"{name.removesuffix('.xml')}.xml"
        stored = (self._content / "bulletins" / area / name for area in self._areas)
        if entry.url in self._memory.seen or any(path.exists() for path in stored):
            return True
        note = self._content / "bulletins" / f"{name}{UNREAD}"
        titled = [
            (len(n), c)
            for c, n in self._areas.items()
            if n and narrow(entry.words).startswith(f"【{narrow(n)}")
        ]
        area, whole = max(titled, default=(0, ""))[1], False
        try:
            url = _on_host(feed, entry.url)
            data = _get(client, url, limits.FILE_BYTES, {})[0] or b""
            parse_xml(data)  # what is cut short may arrive whole next time
            whole = True
            reading = read_file(f"bulletins/{name}", data)
            area = reading.area or area
            if not reading.sourced:
                raise InvalidError(*reading.problems[0].text)
        except HayamiError as failure:
            haul.failures.append(_about(entry.url, failure.text))
            if (
                area in self._areas
            ):  # the site must not pass the bulletin before it off as the latest
                _save(note, f"area: {area}\n# {entry.url!r}\n# {entry.words!r}\n".encode())
            if whole or isinstance(failure, _OffHostError):
                self._memory.seen[entry.url] = area
            return entry.url in self._memory.seen
        if area in self._areas:
            _save(self._content / "bulletins" / area / name, data)
            haul.stored.append(f"bulletins/{area}/{name}")
        note.unlink(missing_ok=True)
        self._memory.seen[entry.url] = area
        return True


class _OffHostError(HayamiError):
    pass


def _about(url: str, text: Text) -> Text:
    url = ascii(url)[1:-1]
    return Text(f"{url}: {text.en}", f"{url}: {text.ja}")


def _on_host(feed: str, link: str) -> str:
    with contextlib.suppress(httpx.InvalidURL):
        home = httpx.URL(feed)
        url = home.join(link)
        if (url.scheme, url.host, url.port, url.userinfo) == (
            home.scheme,
            home.host,
            home.port,
            home.userinfo,
        ):
            return str(url)
    raise _OffHostError(
        "Not fetched: it is not on the feed's own host.",
        "フィードと別のホストにあるため、取得しません。",
    )


def _entries(data: bytes) -> tuple[list[_Announced], datetime]:
    root = parse_xml(data)
    if root.tag != "feed":
        raise InvalidError("This is not an Atom feed.", "Atom フィードではありません。")
    entries = [
        _Announced(link.get("href", ""), text_of(entry, "content"))
        for entry in root.iterfind("entry")
        if text_of(entry, "title") in (FLOOD, WATER_LEVEL)
        and (link := entry.find("link")) is not None
    ]
    return entries, parse_time(text_of(root, "updated"))


def _get(
    client: httpx.Client, url: str, most: int, validators: dict[str, str]
) -> tuple[bytes | None, dict[str, str]]:
    """The body, or None if it has not changed; and the headers for asking that next time."""
    for pause in (*_PAUSES, None):
        try:
            return _download(client, url, most, validators)
        except (httpx.HTTPError, httpx.InvalidURL) as failure:
            status = (
                failure.response.status_code if isinstance(failure, httpx.HTTPStatusError) else 0
            )
            cause = f"HTTP {status}" if status else str(failure) or type(failure).__name__
            if pause is None or 0 < status < 500:
                break
            time.sleep(pause)
    raise HayamiError(f"Could not be fetched ({cause}).", f"取得できません（{cause}）。")


def _download(
    client: httpx.Client, url: str, most: int, validators: dict[str, str]
) -> tuple[bytes | None, dict[str, str]]:
    deadline = time.monotonic() + _SECONDS
    with client.stream("GET", url, headers=validators) as response:
        if response.status_code == 304:
            return None, validators
        response.raise_for_status()
        body = bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            if len(body) > most:
                raise HayamiError(
                    f"It is over the limit of {most // 1000:,} kB.",
                    f"上限（{most // 1000:,} kB）を超えています。",
                )
            if time.monotonic() > deadline:
                raise httpx.ReadTimeout(f"over {_SECONDS} s")
    pairs = (("If-None-Match", "ETag"), ("If-Modified-Since", "Last-Modified"))
    return bytes(body), {
        ask: response.headers[told] for ask, told in pairs if told in response.headers
    }


def _save(path: Path, data: bytes) -> None:
    """By rename, so that a build never reads half a telegram."""
    if not (path.is_file() and path.read_bytes() == data):
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f".hayami-{os.getpid()}")
        partial.write_bytes(data)
        partial.replace(path)

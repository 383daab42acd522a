"""What a built site says is in force: by its status.json or, if that is damaged, by its records."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from builder.model.published import PublishedArea, PublishedRecord, PublishedSite
from builder.model.record import Action
from builder.model.times import JST
from builder.sources.published import DAMAGE, LEVELLED_PATH, read_record, read_status, read_town

# The bytes of a file of the site, or None if there is no such file.
ReadFile = Callable[[str], bytes | None]


class _Recovered(NamedTuple):
    record: PublishedRecord
    area: PublishedArea  # without its records
    sample: bool


def read_built_site(read: ReadFile, files: Iterable[str]) -> PublishedSite:
    paths = frozenset(
        path.removesuffix("index.html")
        for path in files
        if path.endswith("/index.html") and path.startswith(("bulletins/", "notices/"))
    )
    site = read_status(read("status.json") or b"") or _from_records(read, paths)
    return site._replace(paths=paths)


def _from_records(read: ReadFile, paths: Iterable[str]) -> PublishedSite:
    series: dict[tuple[str, ...], list[re.Match[str]]] = {}
    for path in filter(None, map(LEVELLED_PATH.fullmatch, paths)):
        series.setdefault(path.group("area", "kind", "series"), []).append(path)
    areas: dict[str, PublishedArea] = {}
    sample = False
    for (code, *_), listed in series.items():
        for found in _newest(read, listed):
            area = areas.get(code, found.area)
            towns = tuple(dict.fromkeys((*area.towns, *found.area.towns)))
            areas[code] = area._replace(towns=towns, records=(*area.records, found.record))
            sample |= found.sample
    return PublishedSite(areas, sample=sample)


def _newest(read: ReadFile, series: list[re.Match[str]]) -> Iterator[_Recovered]:
    """The last bulletin, and each 訂正 or 取消 after it, since those may be of an earlier one."""
    for path in sorted(series, key=lambda path: (path["stamp"], int(path["serial"])), reverse=True):
        data = read(path[0] + ("notice.json" if path["kind"] else "bulletin.json"))
        if data is None:  # the site's files have been deleted, to start afresh
            continue
        try:
            found = _from_json(data)
        except DAMAGE:
            found = _from_path(path)
        yield found
        if found.record.action == Action.ISSUE:
            return


def _from_json(data: bytes) -> _Recovered:
    keys = json.loads(data)
    rows = [(read_town(row), row["level"] or 0) for row in keys["municipalities"]]
    levels = {town.code: level for town, level in rows if town.has_code}
    as_in_status = {
        "municipalities": levels,
        "stations": (),
        "last_known_level": keys["level"] or 0,
    }
    record = read_record(keys | as_in_status, {}, {"code": keys["area_code"], "level": 0})
    if record.action != Action.ISSUE:  # it must not pass for its original, even at the same time
        record = record._replace(updated=max(record.updated, record.issued + timedelta(seconds=1)))
    towns = tuple(town for town, _ in rows if town.has_code)
    return _Recovered(record, PublishedArea(str(keys["area_name"]), towns, ()), keys["sample"])


def _from_path(path: re.Match[str]) -> _Recovered:
    """Its level is not known. It counts as already lost, so that its absence raises a doubt anyway."""
    issued = datetime.strptime(path["stamp"], "%Y%m%d-%H%M").replace(tzinfo=JST)
    record = PublishedRecord(
        path=path[0],
        kind="water_level" if path["kind"] else "flood",
        series=path["series"] or "",
        serial=int(path["serial"]),
        title=path["area"],
        headline="",
        issuers=(),
        issued=issued,
        updated=issued,
        action=Action.ISSUE,
        stations=(),
        level=0,
        levels={},
        already_lost=True,
    )
    return _Recovered(record, PublishedArea(path["area"], (), ()), sample=False)

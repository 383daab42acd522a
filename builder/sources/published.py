"""Reads a site's status.json, as any release has written it. It may come from a host."""

import json
import re
from datetime import datetime
from typing import Any

from builder.model.fields import choice
from builder.model.municipal_codes import parse_municipal_code
from builder.model.notation import GARBLED, parse_code
from builder.model.places import Municipality
from builder.model.published import (
    RECORD_PATH,
    PublishedArea,
    PublishedRecord,
    PublishedSite,
    SiteState,
)
from builder.model.record import ACTIONS, Action
from builder.model.times import JST
from builder.problems import limits
from builder.sources.text import CONTROL

LEVELLED_PATH = re.compile(
    r"\w+/(?P<area>[^/]+)/(?P<kind>water-level-)?(?P<stamp>\d{8}-\d{4})-(?P<serial>\d+)(-(?P<series>\w+))?/"
)
DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)


def read_status(status: bytes) -> PublishedSite | None:
    """None if it is damaged, which is not the same as a site with nothing in force."""
    try:
        data = json.loads(status)
        return PublishedSite(
            _areas(data),
            sample=bool(data["sample"]),
            generated=_time(data["generated_at"]).timestamp(),
            revision=str(data["revisions"][0]),
        )
    except DAMAGE:
        return None


def read_latest(latest: bytes) -> SiteState | None:
    """None if it is damaged."""
    try:
        data = json.loads(latest)
        return SiteState(
            str(data["revisions"][0]), str(data.get("registers", "")), str(data.get("listed", ""))
        )
    except DAMAGE:
        return None


def parse_record_path(path: str, area: str) -> str:
    """Checked strictly, because the path becomes a link and a folder of the site."""
    if not (match := RECORD_PATH.fullmatch(path)) or match["area"] != area:
        raise ValueError(path)
    return path


def _text(value: str) -> str:
    """It is only displayed, so it is made safe and never refused."""
    return CONTROL.sub(GARBLED, value[: limits.TEXT_LENGTH]).strip()


def _time(value: str) -> datetime:
    time = datetime.fromisoformat(value)
    if not (time.tzinfo and 1900 < time.year < 2300):
        raise ValueError(value)
    return time.astimezone(JST)


def read_town(keys: dict[str, Any]) -> Municipality:
    return Municipality(code=parse_municipal_code(keys["code"]), name=_text(keys["name"]))


def _areas(data: dict[str, Any]) -> dict[str, PublishedArea]:
    towns: dict[str, dict[str, Municipality]] = {}
    levels: dict[str, dict[str, int]] = {}  # the first release gave these by municipality alone
    for town in data["municipalities"]:
        place = read_town(town)
        for cause in town["areas"]:
            if not (cause.get("through") or cause.get("former")):
                towns.setdefault(cause["code"], {})[place.code] = place
                levels.setdefault(cause["path"], {})[place.code] = cause["level"] or 0
    return {
        parse_code(area["code"]): PublishedArea(
            _text(area["name"]),
            tuple(towns.get(area["code"], {}).values()),
            tuple(
                read_record(entry, levels.get(entry["path"], {}), area)
                for entry in area["latest"]
                if entry["type"] in ("flood", "water_level")
            ),
            "not_carried" not in area.get("doubts", ()),
            str(area.get("register", "")),
        )
        for area in data["areas"]
    }


def read_record(
    entry: dict[str, Any], levels: dict[str, int], area: dict[str, Any]
) -> PublishedRecord:
    """`levels` and the area's level stand in for keys that the first release did not write."""
    levels, area_level = entry.get("municipalities", levels), area["level"] or 0
    path = parse_record_path(entry["path"], parse_code(area["code"]))
    series, serial = _series_and_serial(entry)
    return PublishedRecord(
        path=path,
        kind=entry["type"],
        series=series,
        serial=serial,
        title=_text(entry["title"]),
        headline=_text(entry["headline"]),
        issuers=tuple(map(_text, entry.get("issuers", ()))),
        issued=_time(entry["issued_at"]),
        updated=_time(entry.get("updated_at", entry["issued_at"])),
        action=Action(str(choice(ACTIONS).parse(entry.get("action", Action.ISSUE)))),
        stations=tuple(map(_text, entry.get("stations", ()))),
        level=_level(entry.get("last_known_level", max(levels.values(), default=area_level))),
        levels={parse_municipal_code(code): _level(level) for code, level in levels.items()},
        already_lost=bool(entry.get("lost")),
    )


def _series_and_serial(entry: dict[str, Any]) -> tuple[str, int]:
    if "series" in entry:
        return _text(entry["series"]), int(entry["serial"])
    # The first three releases gave them only in the path.
    if not (path := LEVELLED_PATH.fullmatch(entry["path"])):
        raise ValueError(entry["path"])
    return path["series"] or "", int(path["serial"])


def _level(value: object) -> int:
    for level in (0, 2, 3, 4, 5):
        if value == level:
            return level
    raise ValueError(value)

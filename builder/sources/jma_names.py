"""What JMA's name for a telegram's file tells, such as 20230709235731_0_VXKO53_400000.xml."""

import re
from datetime import UTC, datetime
from typing import NamedTuple

from builder.model.municipal_codes import PREFECTURES
from builder.model.times import JST
from builder.sources.telegram import FLOOD, WATER_LEVEL

# VXKP is the code that JMA has announced for the flood telegram's next edition.
_KINDS = {"VXKO": FLOOD, "VXKP": FLOOD, "VXSU": WATER_LEVEL}
_NAME = re.compile(rf"(\d{{14}})_\d+_({'|'.join(_KINDS)})\w\w(?:_(\d{{6}})\b)?", re.ASCII)
# 01 is Hokkaido's code, but JMA's head office puts 010000 on its national products.
_HOKKAIDO_OR_TOKYO = {"01", "13"}


class JmaName(NamedTuple):
    sent: datetime | None
    kind: str
    prefectures: frozenset[str]  # where the issuing weather office may be; empty if it gives none


def jma_name(address: str) -> JmaName | None:
    """None unless the address or path ends in the name of a flood or water-level telegram."""
    if not (name := _NAME.match(address.rpartition("/")[2])):
        return None
    stamp, code, office = name.groups("")
    places = _HOKKAIDO_OR_TOKYO if office == "010000" else {office[:2]}
    return JmaName(_sent(stamp), _KINDS[code], frozenset(PREFECTURES.keys() & places))


def _sent(stamp: str) -> datetime | None:
    try:
        return datetime.strptime(stamp, "%Y%m%d%H%M%S").replace(tzinfo=UTC).astimezone(JST)
    except (ValueError, OverflowError):
        return None

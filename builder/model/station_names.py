"""A station's name may be written with its operator: 上橋(国) is the station 上橋.

Other words in brackets, such as （上流）, are part of the name.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from builder.model.notation import folded, station_key
from builder.model.places import Gauge

G = TypeVar("G", bound=Gauge)
_BRACKETED = re.compile(r"(.+?)\s*[(（\[［【〔]([^(（\[［【〔]+)[)）\]］】〕]")
_STATE = re.compile("国|国交省|国土交通省|直轄")
_OTHER_OPERATORS = re.compile(
    "[都道府県市町村]|東京都|北海道|(大阪|京都)府|..県|(神奈川|和歌山|鹿児島)県|(水|水資源)?機構|気象[庁台]"
)


class StationName(NamedTuple):
    bare: str
    operator: str  # "" where none is written


@lru_cache(maxsize=4096)
def split_operator(name: str) -> StationName:
    if match := _BRACKETED.fullmatch(name):
        operator = folded(match[2]).removesuffix("管理")
        if _STATE.fullmatch(operator):
            return StationName(match[1], "国")
        if _OTHER_OPERATORS.fullmatch(operator):
            return StationName(match[1], operator)
    return StationName(name, "")


def operator_of(gauge: Gauge) -> str:
    written = f"{gauge.name}({gauge.operator})" if gauge.operator else gauge.name
    return split_operator(written).operator


def share_bare_name(one: Gauge, other: Gauge) -> bool:
    return station_key(split_operator(one.name).bare) == station_key(
        split_operator(other.name).bare
    )


def may_be_same(one: Gauge, other: Gauge) -> bool:
    """Whether their names differ at most by an operator, and nothing tells them apart."""
    shorter, longer = sorted((operator_of(one), operator_of(other)), key=len)
    operators_agree = longer.endswith(shorter)  # "" matches any; 県 matches 山口県
    codes_agree = not (one.code and other.code) or one.code == other.code
    return share_bare_name(one, other) and operators_agree and codes_agree


def meant(written: Gauge, known: Iterable[G], beside: Iterable[Gauge] = ()) -> G | None:
    """The known station of that name, or the only one that differs from it by an operator.

    `beside` is the list that it is written in. A list that has both names means two stations.
    """
    possible = [gauge for gauge in known if may_be_same(written, gauge)]
    if exact := [gauge for gauge in possible if gauge.is_among([written.name])]:
        return exact[0]
    if len(possible) != 1:
        return None
    others = (other for other in beside if not other.is_among([written.name]))
    return None if any(may_be_same(other, possible[0]) for other in others) else possible[0]
